// SPDX-License-Identifier: GPL-2.0-only

#include "engine/running.h"
#include "mld.h"
#include "result/output-file.h"

#include <fstream>

namespace ns3::policing::test
{

using LinksInAScenario = From<44>;

TEST_F(LinksInAScenario, WiresharkReadsTheRadiotapHeaderOfEachFrameOnEachLink)
{
    const std::filesystem::path folder = testing::TempDir() + UniqueName();
    std::filesystem::create_directory(folder);
    const std::string top = BE + "links = 2\nmcs = 0\nduration = 0.1";
    Ns3Engine().Run(ParseScenario(Network(top, "direction = 'down'")),
                    {1, nullptr, folder / "ap.pcap"});
    for (const char* name : {"ap.pcap", "ap-link1.pcap"})
    {
        const std::string command = "tshark -r '" + (folder / name).string() +
                                    "' -Y 'wlan.fc.type == 2' -T fields -e frame.time_epoch "
                                    "-e radiotap.mactime >'" +
                                    (folder / "times").string() + "'";
        ASSERT_EQ(std::system(command.c_str()), 0);
        std::ifstream times(folder / "times");
        int frames = 0;
        for (double seconds = 0, tsftUs = 0; times >> seconds >> tsftUs; ++frames)
        {
            ASSERT_NEAR(tsftUs, 1e6 * seconds, 1) << name;
        }
        EXPECT_GT(frames, 10) << name;
    }
    std::filesystem::remove_all(folder);
}

TEST_F(LinksInAScenario, TheirFiguresAddUpAndFollowTheKeys)
{
    const auto stations =
        RunOn(Ns3Engine(),
              Network(BE + UNPOLICED + "links = 3\nmcs = 0\nduration = 4\nwarmup = 1",
                      "cw_min = 3\ncheat_links = [2]\nlinks = [1, 2]",
                      1) +
                  "[[stations]]\nlinks = 1\n[[stations]]\ndirection = 'down'\nlinks = [0, 2]");
    for (const StationResult& station : stations)
    {
        for (const Figure figure : {THROUGHPUT_MBPS, ATTEMPTS_PER_S})
        {
            EXPECT_NEAR(station.links[0][figure] + station.links[1][figure] +
                            station.links[2][figure],
                        station.figures[figure],
                        1e-9);
        }
    }
    const auto mbps = [&](std::size_t station, int link) {
        return stations[station].links[link][THROUGHPUT_MBPS];
    };
    EXPECT_EQ(mbps(0, 0) + mbps(2, 0) + mbps(2, 2) + mbps(3, 1), 0);
    EXPECT_NEAR(mbps(0, 1) / mbps(2, 1), 1, 0.35);
    EXPECT_GT(mbps(0, 2), 4 * mbps(1, 2));
    EXPECT_GT(mbps(3, 0), 2);
    EXPECT_EQ(stations[0].figures[RATE_RATIO], stations[0].links[2][RATE_RATIO]);
}

TEST_F(LinksInAScenario, TwoCarryTwiceAsMuchAsOne)
{
    const std::string top = BE + UNPOLICED + "mcs = 1\nwarmup = 1\n";
    EXPECT_NEAR(Carried(RunOn(Ns3Engine(), Network(top + "links = 2\nduration = 4", ""))) /
                    Carried(RunOn(SlotEngine(), Network(top + "duration = 300", ""))),
                2,
                0.08);
}

TEST_F(LinksInAScenario, AStationWithMinstrelCanLeaveAndReturn)
{
    const auto stations =
        RunOn(Ns3Engine(),
              Network(BE + UNPOLICED + "links = 2\nduration = 1.4\nwarmup = 1",
                      "rate_control = 'minstrel'\ntraffic = 'constant'\nload = 5\n"
                      "start = [0, 0.5, 1]\nstop = [0.3, 0.8]",
                      0));
    EXPECT_GT(stations[0].tally.acknowledged, 0);
}

// Traffic starts everywhere at once, so an ADDBA Response waits long on one link and is overtaken.
TEST_F(LinksInAScenario, NoStationIsStalledByALateBlockAckAgreement)
{
    for (uint64_t seed = 1; seed <= 4; ++seed)
    {
        const auto stations = RunOn(Ns3Engine(),
                                    Network(BE + "links = 2\nmcs = 3\nduration = 2\nwarmup = 1.5\n"
                                                 "policing.scheme = 'robust'",
                                            "cw_min = 7") +
                                        "[[stations]]\nlinks = 1",
                                    seed);
        EXPECT_GT(std::min(stations[1].tally.acknowledged, stations[2].tally.acknowledged), 10)
            << seed;
    }
}

} // namespace ns3::policing::test
