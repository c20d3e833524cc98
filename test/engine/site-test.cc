// SPDX-License-Identifier: GPL-2.0-only

// The slot engine's frame-level model, and its parts.

#include "engine/slot/cell/cell.h"
#include "engine/slot/simulation.h"
#include "engine/slot/site/agenda.h"
#include "engine/slot/site/queue.h"
#include "property.h"
#include "running.h"
#include "study/validation/random-networks.h"

namespace ns3::policing::test
{

PROPERTY(Agenda, GivesTheEarliestEntry)
{
    const int nodes = *rc::gen::element(1, 2, 4, 7, 64, 65, 300);
    slot::site::Agenda agenda(nodes);
    std::vector<std::tuple<int64_t, bool, int>> entries(nodes, {slot::site::NO_TIME, true, 0});
    for (int step = Pick(1, 200); step > 0; --step)
    {
        const int id = Pick(0, nodes);
        const bool endsFrame = Pick(0, 2) == 0;
        entries[id] = {Pick(0, 30), !endsFrame, id};
        slot::site::Agenda::Line line(agenda, id);
        endsFrame ? line.SetFrameEnd(std::get<0>(entries[id])) : line.Set(std::get<0>(entries[id]));
        const auto first = agenda.First();
        RC_ASSERT(std::tuple(first.TimeUs(), !first.EndsFrame(), int{first.Id()}) ==
                  *std::min_element(entries.begin(), entries.end()));
    }
}

/// What a link needs beside itself.
struct LinkParts
{
    std::string standard{"802.11n"};
    Scenario scenario = ParseScenario("standard = '" + standard + "'\n[[stations]]");
    slot::site::LinkFrames frames{scenario, scenario.groups[0], AccessCategory::BEST_EFFORT};
    slot::site::Deliveries deliveries{};
};

PROPERTY(Link, DeliversEachPacketOnceWhateverIsLost)
{
    using namespace slot::site;
    const bool wide = Pick(0, 1) == 1;
    LinkParts parts{wide ? "802.11be" : "802.11n"};
    Link link(0, parts.frames, parts.deliveries);
    slot::Random random(Pick(0, 1000));
    const uint64_t packets = Pick(1, wide ? 5000 : 400);
    for (uint64_t packet = 0; packet < packets; ++packet)
    {
        link.Enqueue(0);
    }
    while (link.Queued() > 0)
    {
        RC_ASSERT(link.Sendable() > 0U && link.Sendable() <= (wide ? 1024U : 64U));
        const uint32_t mpdus = 1 + random.Below(link.Sendable());
        link.Send(mpdus, 0);
        Losses lost;
        for (uint32_t mpdu = 0; mpdu < mpdus; ++mpdu)
        {
            lost[mpdu] = random.Below(4) == 0;
        }
        link.Receive({mpdus, &lost});
        random.Below(3) == 0 ? link.MissAck() : static_cast<void>(link.Acknowledge(1));
        RC_ASSERT(parts.deliveries.served + link.Queued() == packets);
        RC_ASSERT(parts.deliveries.served <= parts.deliveries.packets);
    }
    RC_ASSERT(parts.deliveries.packets == packets);
}

TEST(Queue, AMissedRequestClearsTheRetriesOnlyIfNoFrameIsOut)
{
    using namespace slot::site;
    LinkParts parts;
    Queue queue;
    queue.window = queue.firstWindow = 16;
    queue.lastWindow = 1024;
    Link& link = queue.links.emplace_back(0, parts.frames, parts.deliveries);
    for (int packet = 0; packet < 4; ++packet)
    {
        link.Enqueue(0);
    }
    link.Send(2, 0);
    queue.MissBlockAck(link, false);
    queue.MissBlockAck(link, true);
    EXPECT_EQ(std::pair(queue.retries, queue.window), std::pair(2U, 64U));
    link.Acknowledge(1);
    link.Drop(2);
    ASSERT_TRUE(link.OwesRequest());
    queue.MissBlockAck(link, true);
    EXPECT_EQ(std::pair(queue.retries, queue.window), std::pair(0U, 16U));
}

TEST(Link, KeepsAMissedRequestUntilItHasAPacketAgain)
{
    using namespace slot::site;
    LinkParts parts;
    Link link(0, parts.frames, parts.deliveries);
    link.Enqueue(0);
    link.Send(1, 0);
    link.MissAck();
    link.Drop(1);
    EXPECT_TRUE(link.HasFrame());
    link.MissBlockAck();
    EXPECT_FALSE(link.HasFrame());
    link.Enqueue(2);
    EXPECT_TRUE(link.OwesRequest());
}

// The two models share little but the policer, so each checks the other.
TEST(Site, AgreesWithTheCellWhereThatApplies)
{
    const std::string top = "duration = 1500\nwarmup = 100\n";
    for (const std::string& toml :
         {Network(top, "cw_min = 15"),
          Network(top + "rts = true", "aifsn = 0\nframe_error_rate = 0.2", 5),
          Network(top, "txop = 4") + "[[stations]]\ndirection = 'down'\nrate = 5.5",
          Network(top, "distance = 2") + "distance = 8",
          Network(top, "traffic = 'poisson'\nload = 1.2\npayload = 300"),
          Network(top, "access_category = 'video'\ncw_min = 7") + "access_category = 'video'",
          Network(top, "access_category = 'voice'\ntraffic = 'poisson'\nload = 2")})
    {
        SCOPED_TRACE(toml);
        const Scenario scenario = ParseScenario(toml);
        ASSERT_TRUE(slot::cell::Suits(scenario));
        const auto cell = slot::Simulate(scenario, {}, slot::Detail::EXCHANGES).stations;
        const auto site = slot::Simulate(scenario, {}, slot::Detail::FRAMES).stations;
        for (const Figure figure : {THROUGHPUT_MBPS, ATTEMPTS_PER_S})
        {
            EXPECT_NEAR(site[0].figures[figure] / cell[0].figures[figure], 1, 0.03);
            EXPECT_NEAR(FairMean(site, figure) / FairMean(cell, figure), 1, 0.03);
        }
        EXPECT_NEAR(site[0].figures[P_NACK], cell[0].figures[P_NACK], 0.02);
        EXPECT_NEAR(site[0].delayMs / cell[0].delayMs, 1, 0.05);
    }
}

PROPERTY(Site, KeepsItsBooksInAnyNetworkWithAnyStrategy)
{
    const std::vector<std::string> moves{
        "",
        "strategy=hit-and-run strategy.on=0.003 strategy.off=0.002",
        "strategy=on-off strategy.on=0.01 strategy.off=0.013",
        "strategy=inflate-duration",
        "strategy=ignore-acks aifsn=0",
        "cw_min=0 cw_max=0 aifsn=0 traffic=poisson"};
    const validation::Trial trial = validation::DrawNetwork(Pick(1000, 100000))
                                        .trial.With(validation::SELFISH, 2, moves[Pick(0, 6)])
                                        .Lasting(0, 1.5);
    const bool upgrades = trial.ToScenario().standard->HasLongSymbols() && Pick(0, 2) == 0;
    const Scenario scenario = (upgrades ? trial.With("standard=802.11be") : trial).ToScenario();
    const std::vector<Station> stations = scenario.Stations();
    const RunResult run = slot::Simulate(scenario, {}, slot::Detail::FRAMES);
    for (std::size_t i = 0; i < stations.size(); ++i)
    {
        const StationResult& station = run.stations[i];
        RC_ASSERT(station.airtimeShare < 1.02);
        RC_ASSERT(!(station.delayMs < 0));
        if (scenario.groups[stations[i].group].direction == Direction::UP)
        {
            const double mostPackets =
                scenario.standard->blockAckWindow * (station.tally.attempts + 1);
            RC_ASSERT(station.tally.payloadBytes <=
                      mostPackets * scenario.groups[stations[i].group].payloadBytes);
        }
    }
}

TEST(Site, AnApThatLosesAHeaderCountsNoIdleSlotsInTheRestOfThatFrame)
{
    const auto stations = RunOn(SlotEngine(), "duration = 300\n" + UNPOLICED + R"(
        aps = [{}, { x = 45 }, { y = 70 }]
        stations = [{ count = 2, rate = 5.5, distance = 25, payload = 1400, aifsn = 1 },
                    { count = 2, rate = 2, distance = 4, frame_error_rate = 0.05, ap = 'ap2' },
                    { rate = 1, distance = 4, payload = 1400, ap = 'ap3' }])");
    EXPECT_NEAR(stations[1].figures[RATE_RATIO], 9.66, 0.76); // ns-3.37, four runs of 30 s
}

} // namespace ns3::policing::test
