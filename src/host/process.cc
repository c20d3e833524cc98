// SPDX-License-Identifier: GPL-2.0-only

#include "host/process.h"

#include "host/platform.h"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <boost/algorithm/string/trim.hpp>
#include <cstring>
#include <memory>
#include <spawn.h>
#include <sys/wait.h>

extern char** environ; // NOLINT: POSIX puts it in no header

namespace ns3::policing
{
namespace
{

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

/// Files, where pipes would stall once a sibling process inherited their other end.
File
ScratchFile(const std::string& contents = "")
{
    File file(OpenScratchFile(), &std::fclose);
    if (!file || std::fputs(contents.c_str(), file.get()) < 0 ||
        std::fseek(file.get(), 0, SEEK_SET) != 0)
    {
        throw std::system_error(errno, std::generic_category(), "cannot talk to another process");
    }
    return file;
}

std::string
Contents(const File& file)
{
    std::rewind(file.get());
    std::string text;
    std::string chunk(1 << 16, '\0');
    while (const std::size_t size = std::fread(chunk.data(), 1, chunk.size(), file.get()))
    {
        text.append(chunk, 0, size);
    }
    return boost::trim_copy(text);
}

/// @param streams its standard input, output and error; none for ours. @return waitpid's status
int
Spawn(const std::filesystem::path& program,
      std::vector<std::string> words,
      const std::vector<std::FILE*>& streams)
{
    words.insert(words.begin(), program.string());
    std::vector<char*> argv(words.size() + 1, nullptr);
    std::transform(words.begin(), words.end(), argv.begin(), [](auto& word) {
        return word.data();
    });

    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    pid_t child = 0;
    if (error == 0)
    {
        for (int i = 0; error == 0 && i < static_cast<int>(streams.size()); ++i)
        {
            error = posix_spawn_file_actions_adddup2(&actions, fileno(streams[i]), i);
        }
        error = error != 0 ? error
                           : posix_spawnp(&child, argv[0], &actions, nullptr, argv.data(), environ);
        posix_spawn_file_actions_destroy(&actions);
    }
    int status = 0;
    while (error == 0 && waitpid(child, &status, 0) < 0)
    {
        error = errno == EINTR ? 0 : errno;
    }
    if (error != 0)
    {
        throw std::system_error(error, std::generic_category(), "cannot run " + words[0]);
    }
    return status;
}

} // namespace

int
Execute(const std::filesystem::path& program, const std::vector<std::string>& arguments)
{
    std::fflush(stdout);
    const int status = Spawn(program, arguments, {});
    return WIFEXITED(status) ? WEXITSTATUS(status) : 1;
}

std::string
Ask(const std::filesystem::path& program,
    const std::vector<std::string>& arguments,
    const std::string& input)
{
    const File request = ScratchFile(input);
    const File output = ScratchFile();
    const File errors = ScratchFile();
    const int status = Spawn(program, arguments, {request.get(), output.get(), errors.get()});
    if (status != 0)
    {
        const std::string said = Contents(errors);
        throw std::runtime_error((WIFSIGNALED(status)
                                      ? "killed by signal " + std::to_string(WTERMSIG(status))
                                      : "exit status " + std::to_string(WEXITSTATUS(status))) +
                                 (said.empty() ? "" : ": " + said));
    }
    return Contents(output);
}

std::string
ShellQuoted(const std::string& word)
{
    const bool plain = !word.empty() && std::all_of(word.begin(), word.end(), [](unsigned char c) {
        return (c < 0x80 && std::isalnum(c) != 0) || std::strchr("_-+=./,:", c) != nullptr;
    });
    return plain ? word : '\'' + boost::replace_all_copy(word, "'", "'\\''") + '\'';
}

} // namespace ns3::policing
