// SPDX-License-Identifier: GPL-2.0-only

#include "scenario/reader.h"
#include "scenario/station-script.h"

#include <gtest/gtest.h>

namespace ns3::policing::test
{

using Moves = std::vector<std::tuple<Activity, uint32_t, double>>;

/// The activity, CWmin and end of a cheat's first moves, at these loss rates.
inline Moves
Play(const std::string& keys, const std::vector<double>& losses)
{
    const Scenario scenario = ParseScenario("[[stations]]\ncw_min = 29\n" + keys);
    StationScript script(scenario, scenario.groups[0]);
    Moves moves;
    double nowS = 0;
    uint64_t attempts = 0;
    uint64_t acknowledged = 0;
    for (const double loss : losses)
    {
        const Move move = script.Next(ToMicroseconds(nowS), attempts, acknowledged);
        moves.emplace_back(move.activity, move.access.cwMin, nowS = move.untilS);
        attempts += 1000;
        acknowledged += std::lround(1000 * (1 - loss));
    }
    return moves;
}

constexpr Activity SENDS = Activity::SENDING;
constexpr Activity AWAY = Activity::AWAY;

TEST(Strategy, KeepsToItsGroupsTimes)
{
    EXPECT_EQ(Play("start = [5, 20]\nstop = [10, 30]", {0, 0, 0, 0, 0}),
              (Moves{{AWAY, 29, 5},
                     {SENDS, 29, 10},
                     {AWAY, 29, 20},
                     {SENDS, 29, 30},
                     {AWAY, 29, FOREVER}}));
    EXPECT_EQ(Play("start = [0, 20]\nstop = 10", {0, 0, 0}),
              (Moves{{SENDS, 29, 10}, {AWAY, 29, 20}, {SENDS, 29, FOREVER}}));
}

TEST(Strategy, CyclesAtAnyPhase)
{
    EXPECT_EQ(Play("strategy = { kind = 'on-off', on = 10, off = 30, phase = 35 }", {0, 0, 0}),
              (Moves{{SENDS, 29, 5}, {SENDS, 31, 35}, {SENDS, 29, 45}}));
    EXPECT_EQ(Play("strategy = { kind = 'on-off', silent = true }", {0, 0}),
              (Moves{{SENDS, 29, 10}, {Activity::SILENT, 29, 40}}));
    EXPECT_EQ(Play("strategy = 'hit-and-run'", {0, 0}), (Moves{{SENDS, 29, 10}, {AWAY, 29, 40}}));
}

TEST(Strategy, WatchfulRetreatsWhenMoreAcksGoMissing)
{
    EXPECT_EQ(Play("strategy = 'watchful'", {0.1, 0.1, 0.11, 0.2, 0}),
              (Moves{{SENDS, 31, 10},
                     {SENDS, 30, 20},
                     {SENDS, 29, 30},
                     {SENDS, 29, 40},
                     {SENDS, 30, 50}}));
}

TEST(Strategy, TakesTurnsWithinItsGroup)
{
    const Scenario scenario = ParseScenario("[[stations]]\ncw_min = 7\nstrategy = 'take-turns'");
    for (const uint32_t member : {0, 1})
    {
        StationScript script(scenario, scenario.groups[0], member);
        for (const uint32_t second : {0, 1, 2})
        {
            EXPECT_EQ(script.Next(second * 1'000'000, 0, 0).access.cwMin,
                      second % 2 == member ? 7U : 31U);
        }
    }
}

TEST(Strategy, TakesANewIdentityEachTimeThatItLeaves)
{
    const Scenario scenario =
        ParseScenario("[[stations]]\nstrategy = { kind = 'fresh-address', on = 1, off = 1 }");
    StationScript script(scenario, scenario.groups[0]);
    for (const int second : {0, 1, 2, 3, 4})
    {
        EXPECT_EQ(script.Next(second * 1'000'000, 0, 0).tricks.identity, (second + 1) / 2);
    }
}

TEST(Strategy, AsABanditFollowsTheWindowThatPaysBest)
{
    const Scenario scenario = ParseScenario("[[stations]]\nstrategy = 'bandit'");
    StationScript script(scenario, scenario.groups[0]);
    uint64_t acknowledged = 0;
    int64_t nowUs = 0;
    for (const uint32_t best : {17, 8})
    {
        int chosen = 0;
        for (int round = 0; round < 400; ++round, nowUs += 2'000'000)
        {
            const uint32_t cwMin = script.Next(nowUs, acknowledged, acknowledged).access.cwMin;
            acknowledged += cwMin == best ? 300 : 200;
            chosen += round >= 300 && cwMin == best ? 1 : 0;
        }
        EXPECT_GT(chosen, 50) << best;
    }
}

} // namespace ns3::policing::test
