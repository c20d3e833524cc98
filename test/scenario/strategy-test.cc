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

} // namespace ns3::policing::test
