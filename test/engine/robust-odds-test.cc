// SPDX-License-Identifier: GPL-2.0-only

// How often the robust scheme proves the cheats that are hardest to prove. These take many runs.

#include "robust.h"

namespace ns3::policing::test
{

/// Beside 12 hidden stations, these starve the worst placed.
inline const std::string NEARER = "[[stations]]\ncount = 5\ndistance = 12\n"
                                  "[[stations]]\ncount = 3\ndistance = 3\n";

/// How often the first station is banned.
inline int
ProofsInTenRuns(const std::string& toml, uint64_t firstSeed = 1)
{
    int proofs = 0;
    for (uint64_t seed = firstSeed; seed < firstSeed + 10; ++seed)
    {
        proofs += RunOn(SlotEngine(), toml, seed)[0].disassociatedAtS ? 1 : 0;
    }
    return proofs;
}

// Only an interview that meets a spell shows it, and a long backoff between spells delays the next.
TEST(RobustOdds, MostlyProvesSpellsOfACapOrOfEarlyDropsSoThatTheyLose)
{
    const std::string length = "duration = 600\nwarmup = 120\n";
    const char* const cap = "cw_max = 191\nstrategy = { kind = 'on-off', on = 2, off = 15 }";
    const char* const drops = "retry_limit = 1\nstrategy = { kind = 'on-off', on = 1, off = 6 }";
    for (const auto& [network, runs, leastProofs] :
         std::vector<std::tuple<OnLinks, int, int>>{{{"", "distance = 30", cap, 19}, 20, 15},
                                                    {{"", "", drops, 29}, 100, 90}})
    {
        const auto& [top, links, keys, fair] = network;
        const auto honest = RunOn(SlotEngine(), Linked(UNPOLICED + length, links, "", fair));
        double taken = 0;
        int proofs = 0;
        for (int seed = 1; seed <= runs; ++seed)
        {
            const auto run = RunOn(SlotEngine(), Linked(ROBUST + length, links, keys, fair), seed);
            taken += run[0].figures[THROUGHPUT_MBPS] / runs;
            proofs += run[0].disassociatedAtS ? 1 : 0;
        }
        EXPECT_GE(proofs, leastProofs) << keys;
        EXPECT_LT(taken, FairMean(honest, THROUGHPUT_MBPS)) << keys;
    }
}

TEST(RobustOdds, MostlyProvesRareResetsAndAMildCapInACrowd)
{
    const std::string resets = "cw_max = 1022\nstrategy = { kind = 'on-off', on = 0.01, off = 3 }";
    for (const auto& [top, links, keys] : std::vector<std::array<std::string, 3>>{
             {"standard = '802.11ax'", "", resets},
             {"standard = '802.11ax'", "rts = true", resets},
             {"standard = '802.11ax'", "", "cw_max = 639"},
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

TEST(RobustOdds, ProvesAMildCheatBesideStationsThatLeadItByRight)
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

TEST(RobustOdds, MostlyProvesACheatThatIsStarvedOrDefersToANeighbour)
{
    const std::string nextDoor =
        "[[stations]]\ncount = 4\nap = 'ap2'\ndistance = 2\n[[aps]]\n[[aps]]\nx = 58\n";
    const char* const beside = "distance = 12\nangle = 0";
    const char* const resets = "cw_max = 1022\nstrategy = { kind = 'on-off', on = 0.01, off = 1 }";
    const char* const shortAifs =
        "aifsn = 0\nstrategy = { kind = 'on-off', on = 0.001, off = 0.003 }";
    for (const auto& [network, company] : std::vector<std::pair<OnLinks, std::string>>{
             {{"standard = '802.11ax'\nmcs = 0", "distance = 30", "cw_max = 767", 11}, NEARER},
             {{"standard = '802.11ax'\nmcs = 0", "distance = 30", resets, 11}, NEARER},
             {{"", "distance = 30", shortAifs, 11}, NEARER},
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

/// The first station stands behind the hidden ones, and gets a frame through every few seconds.
inline std::vector<std::string>
ShutOut(const std::string& top, const std::string& keys)
{
    std::vector<std::string> networks;
    for (const auto& [standard, distance] :
         {std::pair{"standard = '802.11a'\nrate = 6", "\ndistance = 32"},
          std::pair{"standard = '802.11a'\nrate = 6\nrts = true", "\ndistance = 44"},
          std::pair{"standard = '802.11ax'\nmcs = 0", "\ndistance = 38"}})
    {
        networks.push_back(Network(ROBUST + top + standard, keys + distance, 11)
                               .append("distance = 30\n")
                               .append(NEARER));
    }
    return networks;
}

TEST(RobustOdds, MostlyProvesACheatThatIsShutOut)
{
    for (const char* const keys : {"cw_max = 639", "aifsn = 1"})
    {
        for (const std::string& toml : ShutOut("duration = 300\n", keys))
        {
            EXPECT_GT(ProofsInTenRuns(toml), 6) << toml;
        }
    }
    // Its frames come without a Retry bit, and skip many numbers.
    EXPECT_GT(ProofsInTenRuns(ShutOut("duration = 120\n", "retry_limit = 1")[0]), 6);
}

TEST(RobustOdds, GivesAnHonestStationThatIsShutOutWhatItWouldGetUnasked)
{
    const auto sumOf = [](const std::string& toml) {
        double sum = 0;
        for (uint64_t seed = 1; seed <= 12; ++seed)
        {
            const StationResult station = RunOn(SlotEngine(), toml, seed)[0];
            EXPECT_FALSE(station.flaggedAtS) << toml;
            sum += station.figures[THROUGHPUT_MBPS];
        }
        return sum;
    };
    // Each sum is of 500 frames or more, which come in bursts. Delivered, the summoned ones would
    // multiply it.
    for (const std::string& toml : ShutOut("duration = 600\n", ""))
    {
        EXPECT_NEAR(sumOf(toml) / sumOf(UNPOLICED + toml), 1, 0.25) << toml;
    }
}

// The medium is seldom idle here, so long pauses break, and those for all take the whole budget.
TEST(RobustOdds, MostlyProvesACapOrResetsWhereMostStationsAreStarved)
{
    for (const char* const keys :
         {"cw_max = 639", "cw_max = 1022\nstrategy = { kind = 'on-off', on = 0.01, off = 0.2 }"})
    {
        const std::string toml = Linked(ROBUST + "duration = 600\nstandard = '802.11a'\nrate = 6",
                                        "distance = 33",
                                        keys,
                                        11)
                                     .append("[[stations]]\ncount = 5\ndistance = 28\n")
                                     .append("[[stations]]\ncount = 3\ndistance = 3\n");
        EXPECT_GT(ProofsInTenRuns(toml), 5) << toml;
    }
}

TEST(RobustOdds, ProvesSpellsThatMakeAStarvedStationLookBetterPlaced)
{
    for (const char* const spells : {"on = 1, off = 3", "on = 10, off = 25"})
    {
        const std::string keys =
            std::string("cw_max = 31\nstrategy = { kind = 'on-off', ") + spells + " }";
        const std::string toml =
            Linked(ROBUST + "duration = 240\nrts = true", "distance = 30", keys, 11).append(NEARER);
        EXPECT_GT(ProofsInTenRuns(toml), 6) << toml;
    }
}

TEST(RobustOdds, MostlyProvesShortSpellsOfAStarvedStationThatProtectsItsAggregates)
{
    // Few interviews meet a spell, so the first that does must lead to proof within it.
    const std::string toml =
        Linked(ROBUST + "duration = 600\nstandard = '802.11ac'\nmcs = 0\nrts = true",
               "distance = 36",
               "cw_max = 15\nstrategy = { kind = 'on-off', on = 0.25, off = 3 }",
               11)
            .append("[[stations]]\ncount = 5\ndistance = 20\n")
            .append("[[stations]]\ncount = 3\ndistance = 8\n");
    EXPECT_GT(ProofsInTenRuns(toml) + ProofsInTenRuns(toml, 11) + ProofsInTenRuns(toml, 21), 15);
}

TEST(RobustOdds, ProvesABoldCheatThatPassesForAStationThatSeldomFails)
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

TEST(RobustOdds, MostlyProvesACheatBehindAnRtsThatHasMissedABlockAck)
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

TEST(RobustOdds, MostlyProvesASmallFirstWindowInSpellsBehindAnRts)
{
    // Listening shows the first, and only interviews that follow at once show the second.
    for (const char* const keys :
         {"cw_min = 24\nstrategy = { kind = 'on-off', on = 0.7, off = 4 }",
          "cw_min = 28\nstrategy = { kind = 'on-off', on = 2.5, off = 4 }"})
    {
        const std::string toml =
            Linked(ROBUST + "duration = 600\nrts = true", "distance = 30", keys, 3);
        EXPECT_GT(ProofsInTenRuns(toml), 5) << keys;
    }
}

TEST(RobustOdds, MostlyProvesResetsAmongAFewHiddenStations)
{
    // Each switch resets the window, and that is much of what these gain.
    const char* const mild = "cw_min = 29\nstrategy = { kind = 'on-off', on = 0.5, off = 1 }";
    const char* const bare = "cw_max = 1022\nstrategy = { kind = 'on-off', on = 0.01, off = 0.5 }";
    for (const auto& [top, links, keys, fair] :
         std::vector<OnLinks>{{"rts = true", "distance = 30", mild, 3},
                              {"", "distance = 30", bare, 1}})
    {
        const std::string toml =
            Linked((ROBUST + "duration = 600\n").append(top), links, keys, fair);
        EXPECT_GT(ProofsInTenRuns(toml), 5) << toml;
    }
}

} // namespace ns3::policing::test
