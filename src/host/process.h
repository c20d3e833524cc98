// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_PROCESS_H
#define WIFI_POLICING_PROCESS_H

#include <filesystem>
#include <string>
#include <vector>

namespace ns3::policing
{

/// The hidden subcommand with which this program starts itself as a worker.
inline const std::string WORKER_COMMAND = "worker";

/// Runs a program to its end. @return its exit status, or 1 if a signal ended it
int Execute(const std::filesystem::path& program, const std::vector<std::string>& arguments);

/**
 * Runs a program to its end with this on its standard input. @return its standard output
 * @throws std::runtime_error with what it said on standard error, if it fails or crashes
 */
std::string Ask(const std::filesystem::path& program,
                const std::vector<std::string>& arguments,
                const std::string& input);

/// One word for a POSIX shell.
std::string ShellQuoted(const std::string& word);

} // namespace ns3::policing

#endif // WIFI_POLICING_PROCESS_H
