// SPDX-License-Identifier: GPL-2.0-only

#include "cli/command-line.h"

int
main(int argc, char** argv)
{
    return ns3::policing::RunCommandLine(argc, argv);
}
