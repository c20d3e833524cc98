// SPDX-License-Identifier: GPL-2.0-only

#include "cli/warnings.h"

#include <fmt/format.h>

namespace ns3::policing::cli
{

void
PrintWarnings(const Warnings& warnings)
{
    for (const std::string& warning : warnings)
    {
        fmt::print(stderr, "warning: {}\n", warning);
    }
}

} // namespace ns3::policing::cli
