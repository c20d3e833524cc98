// SPDX-License-Identifier: GPL-2.0-only

// What the robust scheme spares honest stations.

#include "robust.h"

namespace ns3::policing::test
{

TEST(RobustScheme, FlagsNoHonestStationAndCostsUnderOnePercent)
{
    for (const auto& [top, links, keys, fair] : std::vector<OnLinks>{
             {"", "", "", 199},
             {"", "", "frame_error_rate = 0.3", 7},
             {"", "frame_error_rate = 0.3\nretry_limit = 4", "", 7},
             {"", "distance = 30", "", 2},
             {"standard = '802.11a'\nrate = 6", "distance = 36\nretry_limit = 4", "", 2},
             {"policing.radio = 'commodity'", "angle = 0", "distance = 20", 3},
             {"", "", "other_categories = 'background'", 3},
             {"standard = '802.11ax'\nmcs = 2", "rts = true\nframe_error_rate = 0.3", "", 7},
             {"standard = '802.11ax'\nfair_txop = 1.5", "", "", 1}})
    {
        const std::string network =
            Linked(std::string("duration = 300\n") + top, links, keys, fair);
        // Among hidden stations, one run's luck is as large as the cost.
        double policed = 0;
        double unpoliced = 0;
        for (uint64_t seed = 1; seed <= 8; ++seed)
        {
            const auto run = RunOn(SlotEngine(), ROBUST + network, seed);
            for (const StationResult& station : run)
            {
                ASSERT_FALSE(station.flaggedAtS) << network;
            }
            policed += Carried(run);
            unpoliced += Carried(RunOn(SlotEngine(), UNPOLICED + network, seed));
        }
        EXPECT_GT(policed / unpoliced, 0.99) << network;
    }
}

TEST(RobustScheme, BlamesNobodyForUnequalCompany)
{
    const std::string top = ROBUST + "duration = 120\nstandard = '802.11g'\nrate = 6\n";
    const auto besideALongNav = RunOn(SlotEngine(), Network(top, "nav_extension = 1.2", 1));
    EXPECT_TRUE(besideALongNav[0].disassociatedAtS);
    EXPECT_FALSE(besideALongNav[1].flaggedAtS);

    const auto hiddenPair = RunOn(SlotEngine(),
                                  Network(top, "rts = true\ndistance = 30\nangle = 0", 1) +
                                      "distance = 30\nangle = 180");
    EXPECT_FALSE(hiddenPair[0].flaggedAtS || hiddenPair[1].flaggedAtS);
}

TEST(RobustScheme, BlamesNoStationThatCollidesWithBackgroundTrafficAfterLongBackoffsOnly)
{
    const std::string top = ROBUST + "duration = 600\nstandard = '802.11a'";
    EXPECT_FALSE(
        RunOn(SlotEngine(), Network(top, "", 12) + "access_category = 'background'")[0].flaggedAtS);
}

TEST(RobustScheme, ChargesAStreamNothingForItsRts)
{
    const std::string stream = "access_category = 'video'\ntraffic = 'video'\nload = 2\nrts = true";
    EXPECT_TRUE(RunOn(SlotEngine(), Network(ROBUST + "duration = 300", stream))[0].associated);
}

TEST(RobustScheme, HoldsAStreamToItsBudgetOnlyWhileOthersGoShort)
{
    const auto banned = [](const std::string& others) {
        const std::string stream = "access_category = 'video'\ntraffic = 'constant'\nload = 5.5";
        return RunOn(SlotEngine(), Network(ROBUST + "duration = 60", stream) + others)[0]
            .disassociatedAtS.has_value();
    };
    EXPECT_FALSE(banned("traffic = 'poisson'\nload = 0.01"));
    EXPECT_TRUE(banned(""));
}

TEST(RobustScheme, GoesOnAskingAtTheRtsOfAStationWhoseFirstWindowItSuspects)
{
    // Brief interviews would seldom show that it doubles, and it would then miss Block Acks.
    const std::string network =
        Network(ROBUST + "standard = '802.11ax'\nrts = true",
                "cw_min = 7\nstrategy = { kind = 'on-off', on = 10, off = 30 }",
                29);
    for (uint64_t seed = 1; seed <= 10; ++seed)
    {
        const auto until = [&](double seconds) {
            const std::string duration = "duration = " + std::to_string(seconds) + '\n';
            return RunOn(SlotEngine(), duration + network, seed)[0];
        };
        // Once it is proven, its frames go unanswered until it learns of its ban.
        EXPECT_EQ(until(until(300).flaggedAtS.value_or(300) - 0.01).tally.suppressed, 0) << seed;
    }
}

TEST(RobustScheme, ItsQuestionsDoNotFavourAStationThatProtectsItsAggregates)
{
    const std::string network = Network("duration = 600\nstandard = '802.11ax'", "rts = true", 7);
    const auto othersMbps = [&](const std::string& top) {
        return FairMean(RunOn(SlotEngine(), top + network), THROUGHPUT_MBPS);
    };
    EXPECT_NEAR(othersMbps(ROBUST) / othersMbps(UNPOLICED), 1, 0.02);
}

TEST(RobustScheme, ItsQuestionsDoNotKeepAStationFromDoublingAgain)
{
    // Now and then the first misses so many Block Acks that it stops doubling for a while.
    const std::string network = "duration = 600\nstandard = '802.11ac'\nmcs = 0\nrts = true\n"
                                "[[stations]]\ndistance = 36\nangle = 100\n"
                                "[[stations]]\ndistance = 32\nangle = 275\n"
                                "[[stations]]\ndistance = 12\nangle = 281\n";
    const auto secondMbps = [&](const std::string& top) {
        double sum = 0;
        for (uint64_t seed = 1; seed <= 30; ++seed)
        {
            sum += RunOn(SlotEngine(), top + network, seed)[1].figures[THROUGHPUT_MBPS];
        }
        return sum;
    };
    EXPECT_NEAR(secondMbps(ROBUST) / secondMbps(UNPOLICED), 1, 0.05);
}

TEST_P(OnBothEngines, TheRobustSchemeBlamesNoStationThatHasMissedTooManyBlockAcks)
{
    // Whole A-MPDUs are lost in bursts, after which ns-3.37 gives up at each unanswered RTS.
    const std::string keys = "rts = true\nframe_error_rate = 0.2\nerror_burst = 30\n";
    const std::string top = "duration = 40\nstandard = '802.11n'\nmcs = 1\n";
    EXPECT_FALSE(RunOn(engine, Network(ROBUST + top, keys))[0].flaggedAtS);
}

TEST(RobustScheme, BlamesNoStationWhoseBackgroundTrafficCutsItsBackoffsShort)
{
    const std::string network = Linked(ROBUST + "duration = 600\nstandard = '802.11ac'",
                                       "other_categories = 'background'",
                                       "",
                                       3);
    for (uint64_t seed = 1; seed <= 5; ++seed)
    {
        for (const StationResult& station : RunOn(SlotEngine(), network, seed))
        {
            EXPECT_FALSE(station.flaggedAtS) << seed;
        }
    }
}

TEST(RobustScheme, BlamesNoStationForAnRtsOfItsOtherCategory)
{
    for (const std::string other : {"background", "video", "voice"})
    {
        const std::string keys = "rts = true\nother_categories = '" + other + "'\n";
        const std::string top = "duration = 300\nstandard = '802.11ax'\n"
                                "policing.robust = { voice_share = 1, video_share = 1 }";
        EXPECT_FALSE(RunOn(SlotEngine(), Network(ROBUST + top, keys))[0].flaggedAtS) << other;
    }
}

} // namespace ns3::policing::test
