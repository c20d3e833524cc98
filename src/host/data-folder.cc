// SPDX-License-Identifier: GPL-2.0-only

#include "host/data-folder.h"

#include "host/process.h"

#include <dlfcn.h>

namespace ns3::policing
{

// Found from this library and not from the program, which may be a user's own.
std::filesystem::path
DataFolder()
{
    Dl_info library{};
    dladdr(reinterpret_cast<void*>(&DataFolder), &library);
    const std::filesystem::path start = std::filesystem::canonical(library.dli_fname);
    for (auto folder = start; folder != folder.root_path();)
    {
        folder = folder.parent_path();
        if (auto data = folder / "share" / "wifi-policing";
            std::filesystem::exists(data / "scripts"))
        {
            return data;
        }
    }
    throw std::runtime_error("share/wifi-policing is missing from the folders above " +
                             start.string());
}

int
ExecutePlotter(const std::vector<std::string>& arguments)
{
    return Execute(DataFolder() / "scripts" / "plot", arguments);
}

} // namespace ns3::policing
