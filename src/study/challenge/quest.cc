// SPDX-License-Identifier: GPL-2.0-only

#include "study/challenge/quest.h"

#include "scenario/writer.h"

#include <fmt/format.h>

namespace ns3::policing::challenge
{
namespace
{

/// Returns whether the store had all that the quest wanted.
bool
TakeStep(Quest& quest, StoreReader& store)
{
    std::vector<Runs> results;
    for (const Point& point : quest.Wanted())
    {
        if (results.emplace_back(ReadRuns(store, point)).size() < point.runs)
        {
            return false;
        }
    }
    quest.Advance(results);
    return true;
}

} // namespace

Point
PointOf(const Scenario& scenario, const Engine& engine, uint32_t runs, bool baseline)
{
    return {{scenario, &engine, baseline},
            runs,
            "<(echo " + ShellQuoted(CanonicalToml(scenario)) + ')'};
}

std::optional<Scenario>
PlayableScenario(const Document& document, const Engine& engine)
{
    try
    {
        Warnings ignored;
        const Scenario scenario = ReadScenario(document, ignored);
        return engine.Unmodelled(scenario) || engine.Lacks(scenario) ? std::nullopt
                                                                     : std::optional(scenario);
    }
    catch (const InputError&)
    {
        return std::nullopt;
    }
}

std::vector<Point>
Replay(const std::vector<Quest*>& quests, StoreReader& store)
{
    std::vector<Point> wanted;
    for (Quest* const quest : quests)
    {
        while (!quest->Wanted().empty() && TakeStep(*quest, store))
        {
        }
        wanted.insert(wanted.end(), quest->Wanted().begin(), quest->Wanted().end());
    }
    return wanted;
}

void
Pursue(const std::vector<Quest*>& quests, const std::filesystem::path& store, unsigned jobs)
{
    for (;;)
    {
        StoreReader stored(store);
        const std::vector<Point> wanted = Replay(quests, stored);
        if (wanted.empty())
        {
            return;
        }
        uint64_t left = 0;
        for (const Quest* const quest : quests)
        {
            left += quest->RunsLeft();
        }
        const Batch batch{wanted.size(),
                          [&](std::size_t index) { return wanted[index]; },
                          fmt::format("of about {} runs", left)};
        if (const uint64_t failed = CompleteBatch(batch, store, jobs))
        {
            throw std::runtime_error(fmt::format("{} runs failed; the others are kept", failed));
        }
    }
}

} // namespace ns3::policing::challenge
