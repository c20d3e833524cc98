// SPDX-License-Identifier: GPL-2.0-only

#include "cli/warnings.h"

#include "host/frontend.h"

namespace ns3::policing::cli
{

void
PrintWarnings(const Warnings& warnings)
{
    for (const std::string& warning : warnings)
    {
        Frontend::Current().Warn(warning);
    }
}

} // namespace ns3::policing::cli
