// SPDX-License-Identifier: GPL-2.0-only

#include "engine/running.h"

namespace ns3::policing::test
{

TEST(Ns3Engine, PolicesBlockAckOnEveryStandard)
{
    for (const std::string standard : {"802.11n", "802.11ac", "802.11ax"})
    {
        const auto run = RunOn(Ns3Engine(),
                               Network("duration = 14\nwarmup = 6\npolicing.update_period = 1\n"
                                       "standard = '" +
                                           standard + "'",
                                       "cw_min = 7",
                                       1));
        EXPECT_GT(run[0].figures[P_NACK], 0.15) << standard;
        EXPECT_LT(run[0].figures[THROUGHPUT_MBPS], run[1].figures[THROUGHPUT_MBPS]) << standard;
        EXPECT_GT(run[1].tally.payloadBytes / run[1].tally.acknowledged, 10'000) << "no A-MPDU";
    }
}

TEST(Ns3Engine, TakesVoiceWithinItsParametersForHonest)
{
    const auto run =
        RunOn(Ns3Engine(),
              Network("duration = 12\npolicing.update_period = 4", "access_category = 'voice'", 1));
    EXPECT_GT(run[0].figures[THROUGHPUT_MBPS], 5 * run[1].figures[THROUGHPUT_MBPS]);
    EXPECT_LT(run[0].figures[P_NACK], 0.03);
}

TEST(Ns3Engine, CarriesTcpBothWays)
{
    const auto run = RunOn(Ns3Engine(),
                           Network("duration = 10", "traffic = 'tcp'", 1) +
                               "traffic = 'tcp'\ndirection = 'down'");
    EXPECT_GT(run[0].figures[THROUGHPUT_MBPS], 1);
    EXPECT_GT(run[1].figures[THROUGHPUT_MBPS], 1);
    EXPECT_GT(run[1].tally.attempts, 500) << "the receiver's TCP acknowledgements";
}

TEST(Ns3Engine, TransfersWholeFilesForWebTraffic)
{
    const auto run = RunOn(
        Ns3Engine(),
        Network("duration = 10", "traffic = 'web'\nfile_size = '123456 B'\noff_time = 1e6", 0));
    EXPECT_EQ(run[0].tally.payloadBytes, 123456);
}

TEST(Ns3Engine, TracesTheRatesThatMinstrelPicks)
{
    struct Rates : RunObserver
    {
        void OnPhyRate(double, std::size_t, double rateMbps) override
        {
            seen.insert(rateMbps);
        }

        std::set<double> seen;
    } rates;

    const Scenario scenario =
        ParseScenario(Network("duration = 5", "rate_control = 'minstrel'", 0));
    const Tally tally = Ns3Engine().Run(scenario, {1, &rates}).stations[0].tally;
    EXPECT_GT(rates.seen.size(), 1U);
    EXPECT_GT(tally.attemptsAtRate / tally.attempts, 0.8);
    EXPECT_LT(tally.attemptsAtRate, tally.attempts);
}

} // namespace ns3::policing::test
