// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_PLATFORM_H
#define WIFI_POLICING_PLATFORM_H

#include <cstdio>
#include <filesystem>

namespace ns3::policing
{

// All that only Linux has. On other POSIX systems each function does the nearest thing.

/// The cores that this process may use.
unsigned AvailableCores();

/// Where a system cannot tell OwnProgram(), it comes from this name, which is argv[0].
void RememberProgramName(const char* name);

/// A path, or a name on PATH, that starts this program again.
std::filesystem::path OwnProgram();

/// Has this process killed when its parent ends, where the system can do that.
void DieWithParent();

/// An empty file without a name, in memory where possible; null on failure.
std::FILE* OpenScratchFile();

} // namespace ns3::policing

#endif // WIFI_POLICING_PLATFORM_H
