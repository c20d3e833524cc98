// SPDX-License-Identifier: GPL-2.0-only

#include "host/platform.h"

#include <algorithm>
#include <csignal>
#include <thread>

#if defined(__linux__) && !defined(WIFI_POLICING_POSIX_ONLY)
#define USE_LINUX_CALLS
#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#endif

namespace ns3::policing
{
namespace
{

std::filesystem::path g_program;

} // namespace

unsigned
AvailableCores()
{
#ifdef USE_LINUX_CALLS
    if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    {
        return CPU_COUNT(&allowed);
    }
#endif
    return std::max(1U, std::thread::hardware_concurrency());
}

void
RememberProgramName(const char* name)
{
    g_program = name;
    g_program = g_program.has_parent_path() ? std::filesystem::absolute(g_program) : g_program;
}

std::filesystem::path
OwnProgram()
{
#ifdef USE_LINUX_CALLS
    return "/proc/self/exe"; // still the same program if a build replaces the file
#else
    return g_program;
#endif
}

void
DieWithParent()
{
#ifdef USE_LINUX_CALLS
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
}

std::FILE*
OpenScratchFile()
{
#ifdef USE_LINUX_CALLS
    const int descriptor = memfd_create("wifi-policing", MFD_CLOEXEC);
    return descriptor < 0 ? nullptr : fdopen(descriptor, "w+");
#else
    return std::tmpfile();
#endif
}

} // namespace ns3::policing
