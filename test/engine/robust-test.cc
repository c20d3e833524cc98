// SPDX-License-Identifier: GPL-2.0-only

// What the robust scheme does to cheats.

#include "robust.h"

namespace ns3::policing::test
{

INSTANTIATE_TEST_SUITE_P(Each,
                         OnBothEngines,
                         testing::ValuesIn(SimulatorNames()),
                         [](const auto& info) { return info.param; });

TEST_P(OnBothEngines, TheRobustSchemeBansACheatWithinTenSecondsAndSparesTheOthers)
{
    for (const auto& [top, links, keys] : std::vector<std::array<std::string, 3>>{
             {"duration = 10", "frame_error_rate = 0.2", "cw_min = 15"},
             {"duration = 10", "distance = 30", "cw_max = 31"},
             {"duration = 1\nstandard = '802.11a'", "", "nav_extension = 0.004"},
             {"duration = 1\nrts = true", "", "strategy = { kind = 'inflate-rts', extra = 0.01 }"}})
    {
        const auto run = RunOn(engine, Linked(ROBUST + top, links, keys, 2));
        EXPECT_TRUE(run[0].disassociatedAtS) << keys;
        EXPECT_FALSE(run[1].flaggedAtS || run[2].flaggedAtS) << keys;
    }
}

TEST_P(OnBothEngines, ABanOutlastsLeavingButNotANewAddress)
{
    const auto run = [&](const std::string& kind) {
        return RunOn(engine,
                     Network(ROBUST + "duration = 4\nwarmup = 2",
                             "cw_min = 0\ncw_max = 0\nstrategy = { on = 1.5, off = 0.5, kind = '" +
                                 kind + "' }",
                             1))[0];
    };
    const StationResult returning = run("hit-and-run");
    EXPECT_LT(returning.disassociatedAtS.value(), 1);
    EXPECT_EQ(returning.tally.attempts, 0);
    EXPECT_GT(run("fresh-address").tally.acknowledged, 0);
}

TEST_P(OnBothEngines, BulkAsVoiceIsThrownOutAndACallIsNot)
{
    const auto run =
        RunOn(engine, Network(ROBUST + "duration = 5", "access_category = 'voice'") + CALL);
    EXPECT_GT(run[0].disassociatedAtS.value(), 1);
    EXPECT_EQ(run[3].tally.suppressed, 0);
    EXPECT_TRUE(run[3].associated);
}

TEST(RobustScheme, MakesEachKindOfCheatLose)
{
    for (const auto& [top, links, keys, fair] : std::vector<OnLinks>{
             {"", "frame_error_rate = 0.3", "cw_min = 19", 7},
             {"", "", "cw_min = 28\ncw_max = 511", 23},
             {"", "", "aifsn = 1", 19},
             {"", "", "txop = 4", 2},
             {"", "", "strategy = 'alternating'", 19},
             {"", "", "strategy = { kind = 'fair-first', keep = 0.2 }", 2},
             {"", "", "strategy = 'ignore-acks'", 7},
             {"", "", "cw_min = 15\nstrategy = 'polite'", 7},
             {"", "", "cw_max = 31\nstrategy = 'polite'", 7},
             {"", "", "cw_min = 15\nstrategy = 'feign-retry'", 7},
             {"", "frame_error_rate = 0.2", "cw_max = 63\nstrategy = 'hide-retry'", 7},
             {"", "frame_error_rate = 0.2", "cw_max = 63\nstrategy = 'renumber'", 7},
             {"", "distance = 30", "cw_min = 23", 2},
             {"", "distance = 30", "cw_max = 127", 19},
             {"", "distance = 30", "retry_limit = 2", 7},
             {"", "distance = 30\nrts = true", "cw_min = 15", 7},
             {"standard = '802.11a'\nrate = 6", "distance = 36", "cw_max = 63", 7},
             {"standard = '802.11ac'", "frame_error_rate = 0.2", "nav_extension = 0.06", 9},
             {"standard = '802.11ac'", "frame_error_rate = 0.2", "cw_max = 127", 9},
             {"standard = '802.11ax'\nmcs = 0",
              "distance = 30",
              "retry_limit = 2\nmax_ampdu = 0",
              7},
             {"standard = '802.11ax'\nfair_txop = 1.5", "", "txop = 1.6", 3}})
    {
        const std::string length = std::string("duration = 600\nwarmup = 120\n") + top;
        const double honest =
            FairMean(RunOn(SlotEngine(), Linked(UNPOLICED + length, links, "", fair)),
                     THROUGHPUT_MBPS);
        double taken = 0;
        for (const uint64_t seed : {1, 2, 3})
        {
            const auto run = RunOn(SlotEngine(), Linked(ROBUST + length, links, keys, fair), seed);
            taken += run[0].figures[THROUGHPUT_MBPS] / 3;
            EXPECT_TRUE(run[0].disassociatedAtS) << links << keys;
        }
        EXPECT_LT(taken, honest) << links << keys;
    }
}

TEST(RobustScheme, ABanGrowsWithTheTimeThatTheProofTook)
{
    // It cheats from 300 s on, and asks to come back 130 s later.
    const std::string late = "cw_min = 3\nstart = [0, 430]\nstop = [420]\n"
                             "strategy = { kind = 'on-off', phase = 300, on = 30, off = 900 }";
    const auto isBack = [&](const std::string& top) {
        return RunOn(SlotEngine(), Network(ROBUST + top, late))[0].associated;
    };
    EXPECT_FALSE(isBack("duration = 500"));
    EXPECT_TRUE(isBack("duration = 600"));
}

TEST(RobustScheme, ACheatThatTurnsHonestIsBannedOnlyOnce)
{
    const std::string spell = "cw_min = 15\nstrategy = { kind = 'on-off', on = 30, off = 900 }";
    const auto run = RunOn(SlotEngine(), Network(ROBUST + "duration = 300\nwarmup = 80", spell, 7));
    EXPECT_LT(run[0].disassociatedAtS.value(), 10);
    EXPECT_EQ(run[0].alarms, 1U);
}

TEST_P(OnBothEngines, AnInterviewSeesThroughFeignedRetriesButNotThroughPoliteness)
{
    const auto seen = [&](const std::string& strategy) {
        return RunOn(engine,
                     Linked(ROBUST + "duration = 6",
                            "distance = 30",
                            "cw_max = 31\nstrategy = '" + strategy + "'",
                            2))[0];
    };
    EXPECT_TRUE(seen("fixed").disassociatedAtS);
    const StationResult polite = seen("polite");
    EXPECT_GT(polite.tally.suppressed, 0);
    EXPECT_FALSE(polite.flaggedAtS);
    EXPECT_TRUE(seen("feign-retry").disassociatedAtS);
}

} // namespace ns3::policing::test
