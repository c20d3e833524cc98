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
             {"", "", "retry_limit = 1\nstrategy = { kind = 'on-off', on = 1, off = 6 }", 29},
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
        // A cheat in spells is proven late in a few runs, so its gain is a mean.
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

// Only an interview that meets a spell shows it, and a long backoff between spells delays the next.
TEST(RobustScheme, MostlyProvesACapInSpellsAmongHiddenStations)
{
    const std::string length = "duration = 600\nwarmup = 120\n";
    const std::string keys = "cw_max = 191\nstrategy = { kind = 'on-off', on = 2, off = 15 }";
    const auto honest = RunOn(SlotEngine(), Linked(UNPOLICED + length, "distance = 30", "", 19));
    double taken = 0;
    int proofs = 0;
    for (uint64_t seed = 1; seed <= 20; ++seed)
    {
        const auto run =
            RunOn(SlotEngine(), Linked(ROBUST + length, "distance = 30", keys, 19), seed);
        taken += run[0].figures[THROUGHPUT_MBPS] / 20;
        proofs += run[0].disassociatedAtS ? 1 : 0;
    }
    EXPECT_GE(proofs, 15);
    EXPECT_LT(taken, FairMean(honest, THROUGHPUT_MBPS));
}

TEST(RobustScheme, MostlyProvesRareResetsAndAMildCapInACrowd)
{
    const std::string resets = "cw_max = 1022\nstrategy = { kind = 'on-off', on = 0.01, off = 3 }";
    for (const auto& [top, links, keys] : std::vector<std::array<std::string, 3>>{
             {"standard = '802.11ax'", "", resets},
             {"standard = '802.11ax'", "rts = true", resets},
             {"rate = 1", "", resets},
             {"rate = 1\nqos = true\n" + CALL, "", resets},
             {"qos = true", "", "cw_max = 255\nother_categories = 'background'"},
             {"rate = 1", "", "cw_max = 399"}})
    {
        const std::string network =
            Linked((ROBUST + "duration = 600\n").append(top), links, keys, 29);
        int proofs = 0;
        for (uint64_t seed = 1; seed <= 20; ++seed)
        {
            const auto stations = RunOn(SlotEngine(), network, seed);
            proofs += stations[stations.size() - 30].disassociatedAtS ? 1 : 0;
        }
        EXPECT_GT(proofs, 10) << network;
    }
}

TEST(RobustScheme, ProvesAMildCheatBesideStationsThatLeadItByRight)
{
    const auto others = [](int count, const std::string& keys) {
        return "[[stations]]\ncount = " + std::to_string(count) + '\n' + keys + '\n';
    };
    const std::string near = others(2, "distance = 2");
    const std::string rings = others(10, "distance = 10") + others(6, "distance = 5") + near;
    const std::string nextDoor =
        others(4, "ap = 'b'\ndistance = 2") + "[[aps]]\nname = 'a'\n[[aps]]\nname = 'b'\nx = 58\n";
    for (const auto& [network, company] : std::vector<std::pair<OnLinks, std::string>>{
             {{"", "distance = 20", "cw_min = 28", 5}, near},
             {{"standard = '802.11ax'\nmcs = 3", "distance = 20", "cw_min = 13", 5}, near},
             {{"", "distance = 20", "cw_max = 511", 9}, rings},
             {{"", "distance = 20\nrts = true", "cw_min = 24", 9}, rings},
             {{"", "distance = 30", "cw_max = 511", 7}, near},
             {{"", "frame_error_rate = 0.3", "cw_max = 511", 9}, others(20, "")},
             {{"", "distance = 20", "cw_min = 28", 17},
              others(12, "traffic = 'poisson'\nload = 0.03")},
             {{"", "distance = 12\nangle = 0", "cw_min = 24", 3}, nextDoor}})
    {
        const auto& [top, links, keys, fair] = network;
        const std::string toml =
            Linked((ROBUST + "duration = 600\n").append(top), links, keys, fair).append(company);
        const auto run = RunOn(SlotEngine(), toml);
        EXPECT_TRUE(run[0].disassociatedAtS) << toml;
        EXPECT_TRUE(std::none_of(run.begin() + 1, run.end(), [](const StationResult& station) {
            return station.flaggedAtS.has_value();
        })) << toml;
    }
}

/// How often the first station is banned.
inline int
ProofsInTenRuns(const std::string& toml)
{
    int proofs = 0;
    for (uint64_t seed = 1; seed <= 10; ++seed)
    {
        proofs += RunOn(SlotEngine(), toml, seed)[0].disassociatedAtS ? 1 : 0;
    }
    return proofs;
}

TEST(RobustScheme, MostlyProvesACheatThatIsStarvedOrDefersToANeighbour)
{
    const std::string nearer = "[[stations]]\ncount = 5\ndistance = 12\n"
                               "[[stations]]\ncount = 3\ndistance = 3\n";
    const std::string nextDoor =
        "[[stations]]\ncount = 4\nap = 'ap2'\ndistance = 2\n[[aps]]\n[[aps]]\nx = 58\n";
    const char* const beside = "distance = 12\nangle = 0";
    const char* const resets = "cw_max = 1022\nstrategy = { kind = 'on-off', on = 0.01, off = 1 }";
    const char* const shortAifs =
        "aifsn = 0\nstrategy = { kind = 'on-off', on = 0.001, off = 0.003 }";
    for (const auto& [network, company] : std::vector<std::pair<OnLinks, std::string>>{
             {{"standard = '802.11ax'\nmcs = 0", "distance = 30", "cw_max = 767", 11}, nearer},
             {{"standard = '802.11ax'\nmcs = 0", "distance = 30", resets, 11}, nearer},
             {{"", "distance = 30", shortAifs, 11}, nearer},
             {{"", beside, "cw_min = 27\nretry_limit = 1", 3}, nextDoor},
             {{"", beside, "cw_max = 31", 3}, nextDoor},
             {{"standard = '802.11ax'\nmcs = 3", beside, "cw_min = 11", 3}, nextDoor}})
    {
        const auto& [top, links, keys, fair] = network;
        const std::string toml =
            Linked((ROBUST + "duration = 600\n").append(top), links, keys, fair).append(company);
        EXPECT_GT(ProofsInTenRuns(toml), 5) << toml;
    }
}

TEST(RobustScheme, ProvesSpellsThatMakeAStarvedStationLookBetterPlaced)
{
    for (const char* const spells : {"on = 1, off = 3", "on = 10, off = 25"})
    {
        const std::string keys =
            std::string("cw_max = 31\nstrategy = { kind = 'on-off', ") + spells + " }";
        const std::string toml =
            Linked(ROBUST + "duration = 240\nrts = true", "distance = 30", keys, 11) +
            "[[stations]]\ncount = 5\ndistance = 12\n[[stations]]\ncount = 3\ndistance = 3\n";
        EXPECT_GT(ProofsInTenRuns(toml), 6) << toml;
    }
}

TEST(RobustScheme, ProvesABoldCheatThatPassesForAStationThatSeldomFails)
{
    const std::string network =
        Linked(ROBUST + "duration = 300\nrts = true",
               "distance = 30",
               "cw_max = 31\nstrategy = { kind = 'on-off', on = 1.6, off = 0.75, silent = false }",
               3);
    for (uint64_t seed = 1; seed <= 10; ++seed)
    {
        EXPECT_TRUE(RunOn(SlotEngine(), network, seed)[0].disassociatedAtS) << seed;
    }
}

TEST(RobustScheme, MostlyProvesACheatBehindAnRtsThatHasMissedABlockAck)
{
    // Errors make each station miss one early on.
    for (const char* const keys :
         {"cw_max = 639", "cw_max = 31\nstrategy = { kind = 'on-off', on = 3, off = 10 }"})
    {
        const std::string toml =
            Linked(ROBUST + "duration = 600\nstandard = '802.11ax'\nmcs = 5\nrts = true",
                   "frame_error_rate = 0.3",
                   keys,
                   7);
        EXPECT_GT(ProofsInTenRuns(toml), 5) << keys;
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
