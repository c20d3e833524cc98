// SPDX-License-Identifier: GPL-2.0-only

// Short runs of the networks of docs/networks.md. The fair rate's noise is about 5% in each.

#include "user-network.h"

#include "ns3/policing-ns3-release.h"

#include <gmock/gmock.h>

namespace ns3::policing::test
{

class InAUsersNetwork : public testing::TestWithParam<const char*>
{
};

INSTANTIATE_TEST_SUITE_P(Each,
                         InAUsersNetwork,
                         testing::Values("spectrum",
                                         "two-bsss",
                                         "fragments",
                                         "fragments-qos",
                                         "no-qos-among-qos",
                                         "two-categories",
                                         "40-mhz",
                                         "four-streams",
                                         "a-msdu"));

inline Trial
Measuring(double seconds)
{
    Trial trial;
    trial.policed = false;
    trial.measuredS = trial.updatePeriodS = seconds;
    return trial;
}

TEST_P(InAUsersNetwork, AHalvedWindowStandsOutAndHonestStationsDoNot)
{
    const UserNetwork& network = FindUserNetwork(GetParam());
    Trial trial = Measuring(12);
    trial.cheat = true;
    const std::vector<Observed> seen = Simulate(network, trial);
    EXPECT_GT(seen[0].rateRatio, 1.6);
    EXPECT_NEAR((seen[1].rateRatio + seen[2].rateRatio + seen[3].rateRatio) / 3, 1, 0.15);
}

TEST(UserNetworks, AStationOf80211bIsHeldToItsOwnWindow)
{
    EXPECT_NEAR(Simulate(FindUserNetwork("b-among-g"), Measuring(8))[0].rateRatio, 1, 0.2);
}

TEST(UserNetworks, AStationThatUsesAllCategoriesIsNotTakenForACheat)
{
    EXPECT_NEAR(Simulate(FindUserNetwork("four-categories"), Measuring(6))[0].rateRatio, 1, 0.15);
}

TEST(UserNetworks, WithholdingAcksSlowsACheatThatFragments)
{
    for (const char* name : {"fragments", "fragments-qos"})
    {
        Trial trial;
        trial.cheat = true;
        trial.updatePeriodS = 0.5;
        trial.warmupS = trial.measuredS = 8;
        const std::vector<Observed> seen = Simulate(FindUserNetwork(name), trial);
        EXPECT_NEAR(seen[0].rateRatio, 1, 0.1) << name;
        EXPECT_LT(seen[0].throughputMbps, seen[1].throughputMbps) << name;
        EXPECT_GT(seen[0].throughputMbps, 0.4 * seen[1].throughputMbps) << name;
    }
}

TEST(UserNetworks, TheApSaysThatItCannotPoliceOfdma)
{
    testing::internal::CaptureStderr();
    Simulate(FindUserNetwork("ofdma"), Measuring(0.01));
    EXPECT_THAT(testing::internal::GetCapturedStderr(),
                testing::HasSubstr("uplink OFDMA is not policed"));
}

TEST(UserNetworks, EveryRateManagerLeavesAHalvedWindowInSight)
{
    for (const UserNetwork& network : UserNetworks())
    {
        if (network.manager != "ConstantRate")
        {
            Trial trial = Measuring(1.5);
            trial.cheat = true;
            const std::vector<Observed> seen = Simulate(network, trial);
            EXPECT_GT(seen[0].rateRatio, 1.4) << network.name;
            EXPECT_LT((seen[1].rateRatio + seen[2].rateRatio + seen[3].rateRatio) / 3, 1.25)
                << network.name;
        }
    }
}

TEST(UserNetworks, TheStockApIsMeasuredOverTheSameSecondsAsThePolicingOne)
{
    const UserNetwork& drifting = FindUserNetwork("Rrpaa");
    Trial trial = Measuring(1);
    trial.warmupS = 0.5;
    const double comparedMbps = Compare(drifting, trial).stockMbps;
    trial.stockAp = true;
    double sumMbps = 0;
    for (const Observed& station : Simulate(drifting, trial))
    {
        sumMbps += station.throughputMbps;
    }
    EXPECT_DOUBLE_EQ(comparedMbps, sumMbps / drifting.stations);
}

TEST(UserNetworks, ABanWaitsForTheEndOfAMultiUserExchange)
{
    if (POLICING_NS3_RELEASE != 37)
    {
        GTEST_SKIP() << "the seed brings that moment about on ns-3.37 only";
    }
    Trial trial;
    trial.measuredS = 5;
    trial.scheme = "robust";
    trial.cheat = true;
    trial.run = 4; // in which the proof comes while the cheat answers a trigger
    const std::vector<Observed> seen = Simulate(FindUserNetwork("ofdma"), trial);
    EXPECT_TRUE(seen[0].disassociated);
}

TEST(UserNetworks, TheRobustSchemeLeavesHonestStationsAlone)
{
    for (const char* name :
         {"expiring-queues", "fragments-qos", "b-among-g", "two-categories", "Aarf"})
    {
        Trial trial;
        trial.scheme = "robust";
        trial.measuredS = 4;
        for (const Observed& station : Simulate(FindUserNetwork(name), trial))
        {
            EXPECT_FALSE(station.disassociated) << name;
        }
    }
}

} // namespace ns3::policing::test
