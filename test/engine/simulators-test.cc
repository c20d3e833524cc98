// SPDX-License-Identifier: GPL-2.0-only

// What the ns3 and slot engines must both do.

#include "running.h"

namespace ns3::policing::test
{

class Simulators : public OnAnEngine
{
};

INSTANTIATE_TEST_SUITE_P(Each,
                         Simulators,
                         testing::ValuesIn(SimulatorNames()),
                         [](const auto& info) { return info.param; });

// The values are from an independent trial on ns-3.37, which shares no code with this project.
// Its TXOP values are those of a network with hardly any beacons: see docs/validation.md.
TEST_P(Simulators, GivesTheReferenceValuesUnpoliced)
{
    struct Reference
    {
        const char* keys;
        const char* top;
        std::array<double, 4> values; // attempts a second and Mb/s, of the cheat and a fair one
    };

    for (const auto& [keys, top, values] :
         {Reference{"", "duration = 40", {252, 1.80, 252, 1.80}},
          {"cw_min = 15", "duration = 40", {405, 2.94, 187, 1.27}},
          {"cw_min = 15\ncw_max = 15", "duration = 40", {432, 3.14, 175, 1.17}},
          {"aifsn = 0", "duration = 40", {312, 2.28, 225, 1.60}},
          {"txop = 6.413", "duration = 100\nbeacon_interval = 60", {655, 5.19, 61, 0.44}}})
    {
        SCOPED_TRACE(keys);
        const auto run = RunOn(engine, Network(UNPOLICED + top, keys));
        EXPECT_NEAR(run[0].figures[ATTEMPTS_PER_S] / values[0], 1, 0.05);
        EXPECT_NEAR(run[0].figures[THROUGHPUT_MBPS] / values[1], 1, 0.05);
        EXPECT_NEAR(FairMean(run, ATTEMPTS_PER_S) / values[2], 1, 0.05);
        EXPECT_NEAR(FairMean(run, THROUGHPUT_MBPS) / values[3], 1, 0.05);
    }
    for (const auto& [fair, each] : {std::pair{0, 5.01}, {7, 0.655}, {19, 0.243}})
    {
        const auto run = RunOn(engine, Network(UNPOLICED + "duration = 6\nwarmup = 1", "", fair));
        const double sum = run[0].figures[THROUGHPUT_MBPS] +
                           (fair == 0 ? 0 : fair * FairMean(run, THROUGHPUT_MBPS));
        EXPECT_NEAR(sum / (fair + 1) / each, 1, 0.05) << fair + 1 << " stations";
    }
}

TEST_P(Simulators, BringsAHalvedWindowBackWithAndWithoutRts)
{
    for (const std::string top : {"rts = false", "rts = true\nqos = true"})
    {
        const auto run =
            RunOn(engine,
                  Network(top + "\nduration = 70\nwarmup = 20\npolicing.update_period = 2",
                          "cw_min = 15"));
        EXPECT_NEAR(run[0].figures[ATTEMPTS_PER_S] / FairMean(run, ATTEMPTS_PER_S), 1, 0.05);
        EXPECT_LT(run[0].figures[THROUGHPUT_MBPS], 0.8 * FairMean(run, THROUGHPUT_MBPS));
        EXPECT_NEAR(run[0].tally.suppressed / (run[0].tally.suppressed + run[0].tally.acknowledged),
                    run[0].figures[P_NACK],
                    0.02);
    }
}

TEST_P(Simulators, ExpelsAStationWithoutExponentialBackoff)
{
    const auto run = RunOn(engine,
                           Network("duration = 16\nwarmup = 13\npolicing.update_period = 1",
                                   "cw_min = 15\ncw_max = 15"));
    EXPECT_FALSE(run[0].associated);
    EXPECT_LT(run[0].disassociatedAtS.value(), 13);
    EXPECT_EQ(run[0].tally.attempts, 0);
    EXPECT_TRUE(run[1].associated);
}

TEST_P(Simulators, KeepsThePenaltyOfAStationThatLeavesAndReturns)
{
    struct Course : RunObserver
    {
        void OnPeriod(double, const std::vector<StationResult>& stations) override
        {
            periods.push_back(stations[0]);
        }

        std::vector<StationResult> periods;
    } course;

    engine.Run(ParseScenario(Network("duration = 16\npolicing.update_period = 2",
                                     "cw_min = 7\nstart = [2, 12]\nstop = 7")),
               {1, &course});
    ASSERT_EQ(course.periods.size(), 8U);
    EXPECT_EQ(course.periods[0].tally.attempts, 0);
    EXPECT_FALSE(course.periods[4].associated);
    EXPECT_EQ(course.periods[5].tally.attempts, 0);
    EXPECT_GT(course.periods[4].figures[PENALTY], 0.3);
    EXPECT_EQ(course.periods[6].figures[PENALTY], course.periods[4].figures[PENALTY]);
    EXPECT_GT(course.periods[6].tally.suppressed, 50);
    EXPECT_TRUE(course.periods[7].associated);
}

TEST_P(Simulators, DeliversTheLoadThatIsOffered)
{
    for (const std::string traffic :
         {"'constant'", "'poisson'", "'video'", "'constant'\ndirection = 'down'"})
    {
        const auto run =
            RunOn(engine, Network("duration = 20", "load = 1.5\ntraffic = " + traffic, 0));
        EXPECT_NEAR(run[0].figures[THROUGHPUT_MBPS], 1.5, 0.075) << traffic;
        EXPECT_EQ(run[0].figures[P_NACK], 0);
    }
    const auto run = RunOn(engine,
                           Network("duration = 30",
                                   "traffic = 'on-off'\nload = 2\non_time = 0.01\noff_time = 0.03",
                                   0));
    EXPECT_NEAR(run[0].figures[THROUGHPUT_MBPS], 0.5, 0.075);
}

TEST_P(Simulators, LosesTheShareOfFramesThatItIsToldTo)
{
    const Tally tally =
        RunOn(engine, Network("duration = 10", "frame_error_rate = 0.2", 0))[0].tally;
    EXPECT_NEAR(tally.lost / tally.attempts, 0.2, 0.025);
}

TEST_P(Simulators, LetsTheNearStationCapture)
{
    const auto run =
        RunOn(engine, Network(UNPOLICED + "duration = 10", "distance = 2") + "distance = 8");
    EXPECT_LT(run[0].tally.lost / run[0].tally.attempts, 0.01);
    EXPECT_GT(run[1].tally.lost / run[1].tally.attempts, 0.08);
}

TEST_P(Simulators, CutsTheWarmupAndTheLastPeriodWhereTheyFall)
{
    const auto attempts = [&](const std::string& top) {
        return RunOn(engine, Network("policing.update_period = 1\n" + top, "cw_min = 15"))[0]
            .tally.attempts;
    };
    EXPECT_EQ(attempts("duration = 1.3") + attempts("warmup = 1.3\nduration = 2.5"),
              attempts("duration = 2.5"));
}

// A lone station's frame takes a DIFS, a backoff, 966 us of data, a SIFS and 248 us of ACK.
TEST_P(Simulators, GivesALoneStationItsDelayAndAirtime)
{
    const StationResult lone =
        RunOn(engine, Network("duration = 8\nbeacon_interval = 60", "", 0))[0];
    constexpr double WITHOUT_BACKOFF_MS = (50 + 966 + 10 + 248) / 1000.0;
    EXPECT_NEAR(lone.delayMs, WITHOUT_BACKOFF_MS + 15.5 * 0.02, 0.01);
    EXPECT_NEAR(lone.delayP99Ms, WITHOUT_BACKOFF_MS + 31 * 0.02, 0.02);
    EXPECT_NEAR(lone.airtimeShare, 0.966 / lone.delayMs, 0.005);
}

TEST_P(Simulators, CountsTheAirtimeAndDelayOfFramesThatFail)
{
    const StationResult deaf =
        RunOn(engine, Network("duration = 20", "frame_error_rate = 1\nretry_limit = 4", 0))[0];
    EXPECT_NEAR(deaf.airtimeShare, deaf.figures[ATTEMPTS_PER_S] * 966e-6, 0.002);
    EXPECT_NEAR(deaf.delayMs, 4000 / deaf.figures[ATTEMPTS_PER_S], 0.1);
}

TEST_P(Simulators, LeavesUnmeasuredWhatAStationNeverDid)
{
    const auto run =
        RunOn(engine, Network("duration = 3\nwarmup = 2", "stop = 1", 1) + "traffic = 'none'");
    EXPECT_TRUE(std::isnan(run[0].figures[RATE_RATIO]));
    EXPECT_EQ(run[1].figures[RATE_RATIO], 0) << "it was there, and measured as silent";
    EXPECT_TRUE(std::isnan(run[0].delayMs) && std::isnan(run[1].delayP99Ms));
}

TEST_P(Simulators, PolicesBeyondTheCardsMemory)
{
    const Scenario scenario =
        ParseScenario(Network("duration = 1.5\npolicing.update_period = 1", "cw_min = 1", 24));
    const RunResult run = engine.Run(scenario, {});
    EXPECT_EQ(run.sharedMemoryBytes, layout::LARGE_BYTES);
    EXPECT_GT(run.stations[0].tally.suppressed, 0);
}

} // namespace ns3::policing::test
