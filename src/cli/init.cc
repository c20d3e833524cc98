// SPDX-License-Identifier: GPL-2.0-only

#include "cli/subcommands.h"
#include "host/data-folder.h"
#include "input/input-error.h"
#include "input/source-text.h"
#include "result/output-file.h"

#include <fmt/format.h>

namespace ns3::policing::cli
{

int
Init(const std::string& file)
{
    const std::string starter = ReadBytes(DataFolder() / "examples" / "scenarios" / "starter.toml");
    if (file.empty())
    {
        fmt::print("{}", starter);
        return 0;
    }
    const std::filesystem::path path(file);
    if (std::filesystem::exists(std::filesystem::symlink_status(path)))
    {
        throw InputError(file + ": exists already, and is left as it is; choose another name");
    }
    if (path.has_parent_path())
    {
        MakeFolder(path.parent_path());
    }
    WriteFile(path, starter);
    fmt::print("wrote {}\n", file);
    return 0;
}

} // namespace ns3::policing::cli
