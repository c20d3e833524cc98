// SPDX-License-Identifier: GPL-2.0-only

// Plays drawn scripts, each in a process of its own, and tells the module's crashes from ns-3's.

#include "script.h"

#include "ns3/command-line.h"

#include <csignal>
#include <cstring>
#include <dlfcn.h>
#include <execinfo.h>
#include <iostream>
#include <set>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace ns3::policing::test;

namespace
{

/// What a child leaves for its parent.
struct Ending
{
    Outcome outcome;
    std::array<char, 2000> crash; ///< the innermost functions of ns-3 or the module
};

Ending&
SharedEnding()
{
    static void* const memory =
        mmap(nullptr, sizeof(Ending), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    return *static_cast<Ending*>(memory);
}

/// An abort is known by the function that calls it. A bad pointer may come from further out.
void
NoteCrash(int signal)
{
    std::array<void*, 40> frames{};
    const int depth = backtrace(frames.data(), frames.size());
    auto& crash = SharedEnding().crash;
    for (int i = 0, left = signal == SIGABRT ? 1 : 5; i < depth && left > 0; ++i)
    {
        Dl_info where{};
        if (dladdr(frames[i], &where) != 0 && where.dli_sname != nullptr &&
            std::strstr(where.dli_sname, "3ns3") != nullptr)
        {
            const std::size_t used = std::strlen(crash.data());
            std::snprintf(&crash[used], crash.size() - used, " %s", where.dli_sname);
            --left;
        }
    }
    _exit(1);
}

/// Returns how it failed, or nothing. A sanitizer's finding or a hang is told by its exit status.
std::string
PlayApart(const Script& script, bool stock, unsigned patienceS)
{
    SharedEnding() = {};
    std::cout.flush();
    const pid_t child = fork();
    if (child == 0)
    {
        alarm(patienceS);
        std::signal(SIGSEGV, NoteCrash);
        std::signal(SIGABRT, NoteCrash);
        SharedEnding().outcome = Play(script, stock);
        std::exit(0);
    }
    int status = 1;
    waitpid(child, &status, 0);
    return status == 0 ? "" : "status " + std::to_string(status) + SharedEnding().crash.data();
}

/// Whether ns-3's own MACs crash in this way, in this script or one of its seeds or variants.
bool
StockFailsAlike(Script script, const std::string& failure, unsigned patienceS)
{
    static std::set<std::string> seen;
    for (int tries = 0; tries < 8 && seen.count(failure) == 0; ++tries, script.run += 1000)
    {
        seen.insert(PlayApart(script, true, patienceS));
        // Without the cheat, it takes distance to make a station miss its beacons.
        for (Script::Station& station : script.stations)
        {
            station.speedMps = tries < 2 ? station.speedMps : 25;
        }
    }
    return seen.count(failure) > 0 && failure.find("3ns3") != std::string::npos;
}

} // namespace

int
main(int argc, char** argv)
{
    uint64_t first = 1;
    uint64_t count = 6;
    unsigned patienceS = 600;
    bool modern = false;
    ns3::CommandLine line;
    line.AddValue("modern", "Draw 802.11be, several links and power save too", modern);
    line.AddValue("first", "The number of the first script", first);
    line.AddValue("count", "How many scripts to play", count);
    line.AddValue("patience", "Seconds after which a script counts as hung", patienceS);
    line.Parse(argc, argv);

    unsigned clean = 0;
    unsigned withFullQueue = 0;
    unsigned faultsOfNs3 = 0;
    for (uint64_t number = first; number < first + count; ++number)
    {
        const Script script = modern ? DrawModernScript(number) : DrawScript(number);
        const std::string failure = PlayApart(script, false, patienceS);
        if (failure.empty())
        {
            ++clean;
            withFullQueue += SharedEnding().outcome.withFullQueue > 0 ? 1 : 0;
            continue;
        }
        const bool ofNs3 = StockFailsAlike(script, failure, patienceS);
        faultsOfNs3 += ofNs3 ? 1 : 0;
        std::cout << "script " << number << (ofNs3 ? " fails as stock MACs do, " : " FAILS, ")
                  << failure << '\n'
                  << script.Describe() << "\n\n";
    }
    const uint64_t failed = count - clean - faultsOfNs3;
    std::cout << clean << " passed, " << failed << " failed, and " << faultsOfNs3
              << " fail as stock MACs do. In " << withFullQueue
              << ", a station was disassociated with a full queue.\n";
    return failed == 0 && clean > 0 ? 0 : 1;
}
