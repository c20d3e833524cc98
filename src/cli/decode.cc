// SPDX-License-Identifier: GPL-2.0-only

#include "cli/subcommands.h"
#include "input/input-error.h"
#include "input/source-text.h"

#include "ns3/policing-memory-decoder.h"

#include <fmt/format.h>

namespace ns3::policing::cli
{

int
Decode(const std::vector<std::string>& images)
{
    for (const std::string& path : images)
    {
        const std::string bytes = ReadBytes(path, layout::LARGE_BYTES);
        try
        {
            const auto memory = SharedMemory::FromImage({bytes.begin(), bytes.end()});
            fmt::print("{}: {}", path, DecodeMemory(memory));
        }
        catch (const std::invalid_argument& error)
        {
            throw InputError(fmt::format("{}: {}", path, error.what()));
        }
    }
    return 0;
}

} // namespace ns3::policing::cli
