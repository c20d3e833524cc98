// SPDX-License-Identifier: GPL-2.0-only

#include "cli/support.h"

#include <dlfcn.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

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
Execute(const std::filesystem::path& program, const std::vector<std::string>& arguments)
{
    std::vector<std::string> words{program.string()};
    words.insert(words.end(), arguments.begin(), arguments.end());
    std::vector<char*> argv(words.size() + 1, nullptr);
    std::transform(words.begin(), words.end(), argv.begin(), [](auto& word) {
        return word.data();
    });

    std::fflush(stdout);
    pid_t child = 0;
    if (const int error = posix_spawn(&child, argv[0], nullptr, nullptr, argv.data(), environ))
    {
        throw std::system_error(error, std::generic_category(), "cannot run " + words[0]);
    }
    int status = 0;
    return waitpid(child, &status, 0) == child && WIFEXITED(status) ? WEXITSTATUS(status) : 1;
}

int
ExecutePlotter(const std::vector<std::string>& arguments)
{
    return Execute(DataFolder() / "scripts" / "plot", arguments);
}

} // namespace ns3::policing::cli
