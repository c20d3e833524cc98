// SPDX-License-Identifier: GPL-2.0-only

#include "cli/subcommands.h"

int
ns3::policing::cli::MakeFigures(const FiguresArguments&)
{
    return 1;
}
