// SPDX-License-Identifier: GPL-2.0-only

// APs that cannot hear each other, which the slot engine plays one after another.

#include "engine/slot/random.h"
#include "engine/slot/simulation.h"
#include "engine/slot/site/island.h"
#include "running.h"

#include <gmock/gmock.h>

namespace ns3::policing::test
{

using testing::ElementsAre;

TEST(Islands, JoinApsThroughAnyChainOfTheFaintestSignals)
{
    // A signal fades out at 221 m. The fifth AP reaches the third only through its station.
    const auto islands = slot::site::IslandsOf(ParseScenario(R"(
        aps = [{}, { x = 5000 }, { x = 440 }, { x = 220 }, { x = 690 }, { x = 5222 }]
        stations = [{ ap = 'ap2', angle = 180 }, { ap = 'ap5', distance = 30, angle = 180 }, {}])"));
    ASSERT_EQ(islands.size(), 3U);
    EXPECT_THAT(islands[0].aps, ElementsAre(0, 2, 3, 4));
    EXPECT_THAT(islands[0].stations, ElementsAre(1, 2));
    EXPECT_THAT(islands[1].aps, ElementsAre(1));
    EXPECT_THAT(islands[1].stations, ElementsAre(0));
    EXPECT_THAT(islands[2].aps, ElementsAre(5));
    EXPECT_THAT(islands[2].stations, ElementsAre());
}

TEST(Islands, EachPlaysExactlyAsItWouldAlone)
{
    for (const std::string scheme : {"paper", "robust"})
    {
        const std::string top =
            "duration = 8\npolicing.update_period = 1\npolicing.scheme = '" + scheme + "'\n";
        const std::array<std::string, 3> groups{
            "cw_min = 7\ndistance = 30\nstart = [0.5, 4]\nstop = [3, 7]",
            "count = 2\ndistance = 30\nstart = 0.2",
            "direction = 'down'\nstart = 2"};
        std::string alone = top;
        std::string together = top + "aps = [{}, { x = 1000 }]\n";
        for (const std::string& keys : groups)
        {
            alone += "[[stations]]\n" + keys + '\n';
            together += "[[stations]]\n[[stations]]\nap = 'ap2'\n" + keys + '\n';
        }
        const auto both = RunOn(SlotEngine(), together, 3);
        slot::Random seeds(3);
        seeds.Bits();
        const auto own =
            slot::Simulate(ParseScenario(alone), {seeds.Bits()}, slot::Detail::FRAMES).stations;
        const std::array places{1, 3, 4, 6};
        for (std::size_t i = 0; i < places.size(); ++i)
        {
            const StationResult& one = both[places[i]];
            EXPECT_EQ(one.tally.payloadBytes, own[i].tally.payloadBytes) << scheme << i;
            EXPECT_EQ(one.tally.suppressed, own[i].tally.suppressed) << scheme << i;
            EXPECT_EQ(one.delayMs, own[i].delayMs) << scheme << i;
        }
        EXPECT_GT(own[0].tally.suppressed, 0) << scheme;
    }
}

TEST(Islands, AQuietOneSendsEachPacketWhenItArrives)
{
    const std::string traffic = "traffic = 'poisson'\nload = 0.1\n";
    const auto stations = RunOn(SlotEngine(),
                                "duration = 100\naps = [{}, { x = 1000 }]\n[[stations]]\n" +
                                    traffic + "[[stations]]\nap = 'ap2'\n" + traffic);
    const double aloneMs =
        RunOn(SlotEngine(), "duration = 100\n[[stations]]\n" + traffic)[0].delayMs;
    for (const StationResult& station : stations)
    {
        EXPECT_NEAR(station.figures[THROUGHPUT_MBPS], 0.1, 0.01);
        EXPECT_NEAR(station.delayMs, aloneMs, 0.02 * aloneMs);
    }
}

TEST(Islands, AHundredGiveWhatOneDoes)
{
    std::string toml = "duration = 5\n" + UNPOLICED;
    for (int ap = 1; ap <= 100; ++ap)
    {
        const std::string number = std::to_string(ap);
        toml.append("[[aps]]\nx = ").append(number).append("000\n");
        toml.append("[[stations]]\ncount = 3\nap = 'ap").append(number).append("'\n");
    }
    const auto alone = RunOn(SlotEngine(), Network("duration = 500\n" + UNPOLICED, ""));
    EXPECT_NEAR(FairMean(RunOn(SlotEngine(), toml), THROUGHPUT_MBPS) /
                    FairMean(alone, THROUGHPUT_MBPS),
                1,
                0.01);
}

} // namespace ns3::policing::test
