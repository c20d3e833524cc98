// SPDX-License-Identifier: GPL-2.0-only

// What the ns3 and slot engines must both do beyond one 802.11b cell.

#include "running.h"

namespace ns3::policing::test
{

class Networks : public testing::TestWithParam<const char*>
{
  protected:
    const Engine& engine = FindEngine(GetParam());

    double Mbps(const std::string& toml, std::size_t station = 0) const
    {
        return RunOn(engine, toml)[station].figures[THROUGHPUT_MBPS];
    }
};

INSTANTIATE_TEST_SUITE_P(Each, Networks, testing::ValuesIn(SimulatorNames()), [](const auto& info) {
    return info.param;
});

// A cycle is AIFS, 7.5 slots, the PPDU, SIFS and the Block Ack. An MPDU takes 1,072 bytes of it.
TEST_P(Networks, ALoneStationFillsItsAmpdus)
{
    const std::string top = UNPOLICED + "duration = 0.5\nwarmup = 0.1\nbeacon_interval = 60\n";
    const auto expect =
        [&](const std::string& channel, const std::string& keys, int mpdus, double ppduUs) {
            const double cycleUs = 34 + 67.5 + ppduUs + 16 + (mpdus > 1 ? 32 : 28);
            EXPECT_NEAR(Mbps(Network(top + channel, keys, 0)) / (mpdus * 8000 / cycleUs), 1, 0.02)
                << channel << keys;
        };
    expect("standard = '802.11n'", "", 41, 36 + 4 * 1353); // by time
    expect("standard = '802.11n'", "max_ampdu = 0", 1, 36 + 4 * 33);
    expect("standard = '802.11n'\nchannel_width = 40\nstreams = 2",
           "",
           61,
           40 + 4 * 485); // by size
    expect("standard = '802.11ac'\nchannel_width = 80\nmcs = 9",
           "max_ampdu = 9000",
           8,
           36 + 4 * 44);
    expect("standard = '802.11ax'\nchannel_width = 160\nstreams = 4\nmcs = 3",
           "max_ampdu = 20000",
           18,
           68 + 16 * 10);
}

TEST_P(Networks, AStationThatWaitsLessThanAPifsHasOnly20MhzAtEveryGuardInterval)
{
    for (const std::string guard : {"guard_interval = 0.4\n", "guard_interval = 0.8\n"})
    {
        std::string top = UNPOLICED + "standard = '802.11ac'\nduration = 0.3\nwarmup = 0.1\n";
        top += guard;
        const std::string keys = "aifsn = 0\ncw_min = 0";
        EXPECT_NEAR(Mbps(Network(top + "channel_width = 80", keys, 0)) /
                        Mbps(Network(top, keys, 0)),
                    1,
                    0.05)
            << guard;
    }
}

TEST_P(Networks, AFrameErrorCostsOneMpduAndNotItsAmpdu)
{
    const std::string top = UNPOLICED + "duration = 1\nstandard = '802.11n'\nmcs = 3\n";
    const auto lossy = RunOn(engine, Network(top, "frame_error_rate = 0.2", 0))[0];
    EXPECT_NEAR(lossy.figures[THROUGHPUT_MBPS] / Mbps(Network(top, "", 0)), 0.8, 0.03);
    EXPECT_LT(lossy.tally.lost, 0.03 * lossy.tally.attempts);
}

TEST_P(Networks, HiddenStationsCollideUnlessTheyUseRts)
{
    const auto lostShare = [&](const std::string& top, const std::string& distance) {
        const Tally tally =
            RunOn(engine, Network(UNPOLICED + "duration = 3\n" + top, distance, 1) + distance)[0]
                .tally;
        return tally.lost / tally.attempts;
    };
    EXPECT_LT(lostShare("", "distance = 25"), 0.1);
    EXPECT_GT(lostShare("", "distance = 27"), 0.25);
    EXPECT_LT(lostShare("rts = true", "distance = 27"), 0.1);
}

TEST_P(Networks, EachApPolicesItsOwnStationsByItsOwnRules)
{
    const auto run = RunOn(engine, R"(duration = 12
        policing = { update_period = 3, alpha = 0.1 }
        aps = [{ policing.enabled = false }, { x = 0.5 }, { y = 0.5, policing.update_period = 1.3 }]
        stations = [{ cw_min = 15 }, { cw_min = 15, ap = 'ap2' }, { cw_min = 15, ap = 'ap3' },
                    { ap = 'ap2' }])");
    EXPECT_EQ(run[0].tally.suppressed, 0);
    EXPECT_GT(run[0].figures[RATE_RATIO], 1.7);
    EXPECT_GT(run[1].figures[P_NACK], 0.08);
    EXPECT_GT(run[2].figures[P_NACK], run[1].figures[P_NACK]);
    EXPECT_LT(run[3].figures[P_NACK], 0.04);
    for (const std::size_t policed : {1, 2})
    {
        // It sends less while P_NACK is high, so the mean over time is a little above that share.
        const Tally& tally = run[policed].tally;
        EXPECT_NEAR(run[policed].figures[P_NACK],
                    tally.suppressed / (tally.attempts - tally.lost),
                    0.05);
    }
}

TEST_P(Networks, NeighboursShareTheChannelOnlyWithinEarshot)
{
    const auto at = [&](const std::string& metres) {
        return Mbps(UNPOLICED + "duration = 3\naps = [{}, { x = " + metres +
                    " }]\nstations = [{ distance = 20, angle = 90 }, { ap = 'ap2', distance = 20, "
                    "angle = 90 }]");
    };
    EXPECT_NEAR(at("300"), 5.0, 0.1);
    EXPECT_NEAR(at("10"), 2.65, 0.2);
}

TEST_P(Networks, ACheatInVideoGainsThereAndIsMeasuredThere)
{
    const std::string video = "access_category = 'video'\n";
    const auto run =
        RunOn(engine, Network(UNPOLICED + "duration = 6", video + "cw_min = 7") + video);
    EXPECT_GT(run[0].figures[THROUGHPUT_MBPS], 1.5 * FairMean(run, THROUGHPUT_MBPS));
    EXPECT_GT(run[0].figures[RATE_RATIO], 1.5 * FairMean(run, RATE_RATIO));
}

TEST_P(Networks, TheCategoriesOfOneNodeNeverCollideOnTheAir)
{
    const std::string top = UNPOLICED + "duration = 2\nbeacon_interval = 60";
    const auto both = RunOn(engine, Network(top, "other_categories = ['background']", 0))[0];
    EXPECT_EQ(both.tally.lost, 0);
    // The earlier of two backoffs is shorter than one.
    EXPECT_GT(both.figures[THROUGHPUT_MBPS], 1.04 * Mbps(Network(top + "\nqos = true", "", 0)));
}

} // namespace ns3::policing::test
