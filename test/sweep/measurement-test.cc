// SPDX-License-Identifier: GPL-2.0-only

#include "scenario/reader.h"
#include "sweep/run-identity.h"

#include <gtest/gtest.h>

namespace ns3::policing::test
{

/// Gives the first station 4 Mb/s if it cheats and the others 1, or else 2 to all; 2.5 unpoliced.
class ScriptedEngine : public Engine
{
  public:
    std::string Name() const override
    {
        return "scripted";
    }

    std::string ModelVersion() const override
    {
        return version;
    }

    std::optional<std::string> Unmodelled(const Scenario&) const override
    {
        return std::nullopt;
    }

    RunResult Run(const Scenario& scenario, const RunOptions& options) const override
    {
        const bool cheats = !scenario.IsHonest(scenario.groups[0]);
        const double honest = scenario.policy.enabled ? 2 : 2.5;
        std::vector<StationResult> stations(3);
        double endS = 0;
        for (const double nackProbability : {0.0, 0.5, 0.2, 0.32, 0.29, 0.31})
        {
            stations[0].figures[RATE_RATIO] = 1;
            stations[0].figures[P_NACK] = nackProbability;
            if (options.observer != nullptr)
            {
                options.observer->OnPeriod(endS += 10, stations);
            }
        }
        for (StationResult& station : stations)
        {
            station.figures[THROUGHPUT_MBPS] = cheats ? 1 : honest;
        }
        stations[0].figures[THROUGHPUT_MBPS] = cheats ? 4 : honest;
        return {stations, 0, std::nullopt};
    }

    std::string version{"1"};
};

inline const std::string CHEAT_AND_TWO = "[[stations]]\ncw_min = 7\n[[stations]]\ncount = 2\n";

TEST(Measurement, WorksOutEachMetricAsDocumented)
{
    const ScriptedEngine engine;
    const Measurement run(2,
                          DecodeValues(EncodeValues(
                              Measure({ParseScenario(CHEAT_AND_TWO), &engine, true, true}, 1))));
    EXPECT_DOUBLE_EQ(run.Get(0, JAIN), 36.0 / (3 * 18));
    EXPECT_DOUBLE_EQ(run.Get(0, UTILITY), std::log(4));
    EXPECT_DOUBLE_EQ(run.Get(0, SETTLING_TIME_S), 30);
    EXPECT_DOUBLE_EQ(run.Get(0, OVERSHOOT), 0.2);
    EXPECT_DOUBLE_EQ(run.Get(0, GAIN), 2);
    EXPECT_DOUBLE_EQ(run.Get(1, HONEST_LOSS), 0.5);
    EXPECT_DOUBLE_EQ(run.Get(0, POLICING_COST), 0.6);
    EXPECT_DOUBLE_EQ(run.Get(0, HIGHEST_P_NACK), 0.5);
    EXPECT_EQ(run.Periods(), 6U);
    EXPECT_EQ(run.Get(1, 0, P_NACK), 0.5);
}

TEST(Measure, ComparesAStationWithItsOwnPlaceWhereThatMatters)
{
    // The first of this ring stands beside the neighbour, and the second far from it.
    const Scenario scenario = ParseScenario(R"(duration = 5
        policing.enabled = false
        aps = [{}, { x = 65 }]
        stations = [{ distance = 20 }, { distance = 20 }, { ap = "ap2", count = 3 }])");
    const Measurement run(3, Measure({scenario, &SlotEngine()}, 1));
    EXPECT_LT(2 * run.Get(0, THROUGHPUT_MBPS), run.Get(1, THROUGHPUT_MBPS));
    EXPECT_EQ(run.Get(0, NET_GAIN), 1);
    EXPECT_EQ(run.Get(1, GAIN), 1);
}

TEST(Measure, APlaceMattersWhereAllHearAllToo)
{
    // A bystander decodes the nearer of two colliding frames, so it matters who stands beside it.
    const Scenario scenario = ParseScenario(R"(duration = 20
        policing.enabled = false
        stations = [{ count = 6, distance = 6 },
                    { count = 4, distance = 6, access_category = "background" },
                    { distance = 6 }])");
    const Measurement run(3, Measure({scenario, &SlotEngine()}, 1));
    EXPECT_NE(run.Get(0, THROUGHPUT_MBPS), run.Get(2, THROUGHPUT_MBPS));
    EXPECT_DOUBLE_EQ(run.Get(0, NET_GAIN), 1);
    EXPECT_DOUBLE_EQ(run.Get(2, NET_GAIN), 1);
}

TEST(RunIdentity, SeedsFollowTheScenarioAloneAndKeysTheModelToo)
{
    ScriptedEngine engine;
    const RunIdentity plain({ParseScenario(CHEAT_AND_TWO), &engine});
    engine.version = "2";
    const RunIdentity respelt({ParseScenario("duration = '3 min'\n" + CHEAT_AND_TWO), &engine});
    const RunIdentity longer({ParseScenario("duration = 181\n" + CHEAT_AND_TWO), &engine});
    EXPECT_EQ(plain.Seed(1), respelt.Seed(1));
    EXPECT_NE(plain.Key(1), respelt.Key(1));
    EXPECT_NE(plain.Seed(1), plain.Seed(2));
    EXPECT_NE(plain.Seed(1), longer.Seed(1));
    EXPECT_LT(plain.Seed(1), SEED_LIMIT);
}

} // namespace ns3::policing::test
