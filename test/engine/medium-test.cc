// SPDX-License-Identifier: GPL-2.0-only

// What the radios of a site make of frames that overlap. The expected values are ns-3.37's.

#include "engine/slot/site/medium.h"
#include "running.h"

namespace ns3::policing::test
{

/// The stations of a scenario and then its APs, whose frames a test begins and ends.
class Air
{
  public:
    explicit Air(const std::string& toml)
        : m_scenario(ParseScenario(toml)),
          m_frames(m_scenario, m_scenario.groups[0], AccessCategory::BEST_EFFORT),
          m_agenda(m_scenario.StationCount() + m_scenario.AccessPoints().size())
    {
        while (m_nodes.size() < m_scenario.StationCount() + m_scenario.AccessPoints().size())
        {
            m_nodes.emplace_back(m_nodes.size(), m_scenario, m_agenda);
        }
        m_medium.emplace(m_scenario, slot::site::Island::Whole(m_scenario), m_nodes, m_random);
    }

    const slot::site::LinkFrames& Frames() const
    {
        return m_frames;
    }

    void Begin(slot::NodeId sender,
               int64_t startUs,
               int64_t lengthUs,
               uint32_t mpdus = 1,
               bool isData = true)
    {
        slot::site::Ppdu& ppdu = m_nodes[sender].ppdu;
        ppdu.Become(slot::site::FrameType::DATA,
                    slot::NOBODY,
                    isData ? m_frames.data : m_frames.control,
                    startUs,
                    lengthUs,
                    0);
        ppdu.mpdus = mpdus;
        m_medium->Begin(
            m_nodes[sender],
            [](auto&) {},
            [](auto&, int64_t) {});
    }

    /// Returns a bit for each MPDU that the last node decoded.
    uint64_t End(slot::NodeId sender)
    {
        uint64_t decoded = 0;
        m_medium->End(
            m_nodes[sender],
            [&](const auto& node, auto intact) {
                for (uint32_t mpdu = 0;
                     &node == &m_nodes.back() && mpdu < m_nodes[sender].ppdu.mpdus;
                     ++mpdu)
                {
                    decoded |= uint64_t{intact.Has(mpdu)} << mpdu;
                }
            },
            [](auto&) {});
        return decoded;
    }

    void SendCfEnd(slot::NodeId sender, int64_t startUs)
    {
        Begin(sender, startUs, 50, 1, false);
        m_nodes[sender].ppdu.type = slot::site::FrameType::CF_END;
        End(sender);
    }

    void Answer(slot::NodeId id)
    {
        m_medium->NotifyAnswered(id);
    }

    const slot::site::Ear& EarOf(slot::NodeId id) const
    {
        return m_nodes[id].ear;
    }

  private:
    Scenario m_scenario;
    slot::site::LinkFrames m_frames;
    slot::Random m_random{1};
    slot::site::Agenda m_agenda;
    std::vector<slot::site::Node> m_nodes;
    std::optional<slot::site::Medium> m_medium;
};

TEST(Medium, ASenderIgnoresAFrameThatItMissedUntilAnotherArrives)
{
    Air air("standard = '802.11g'\n[[stations]]\ncount = 2\ndistance = 20");
    air.Begin(2, 0, 3000);
    for (const int64_t startUs : {2, 500})
    {
        air.Begin(0, startUs, 300);
        air.End(0);
        EXPECT_FALSE(air.EarOf(0).busy) << startUs;
    }
    air.Begin(0, 1000, 300);
    air.Begin(1, 1100, 300);
    air.End(0);
    air.End(1);
    EXPECT_TRUE(air.EarOf(0).busy);
}

TEST(Medium, AFrameThatItReceivesRemindsItOfOneThatItMissed)
{
    Air air("standard = '802.11g'\nstations = [{ distance = 20 }, { distance = 2 }]");
    air.Begin(0, 0, 3000);
    air.Begin(2, 2, 100);
    air.End(2);
    ASSERT_FALSE(air.EarOf(2).busy);
    air.Begin(1, 200, 100);
    ASSERT_EQ(air.End(1), 1U);
    air.Begin(2, 310, 40);
    air.End(2);
    EXPECT_TRUE(air.EarOf(2).busy);
}

TEST(Medium, OnAWideChannelAnAxSenderForgetsOnlyWhatMarkedASubchannel)
{
    const auto defers = [](int widthMhz, int metres) {
        Air air("standard = '802.11ax'\nchannel_width = " + std::to_string(widthMhz) +
                "\n[[stations]]\ndistance = " + std::to_string(metres));
        air.Begin(0, 0, 300);
        air.Begin(1, 100, 3000);
        air.End(0);
        return air.EarOf(0).busy;
    };
    EXPECT_TRUE(defers(40, 25));  // -72.6 dBm
    EXPECT_FALSE(defers(40, 22)); // -70.9 dBm
    EXPECT_TRUE(defers(80, 22));
    EXPECT_FALSE(defers(80, 15)); // -65.9 dBm
    EXPECT_TRUE(defers(160, 15));
    EXPECT_TRUE(defers(20, 15));
    EXPECT_TRUE(defers(40, 10)); // -60.7 dBm, which its energy alone gives away
}

TEST(Medium, ALostHeaderHidesShorterFramesToo)
{
    Air air("standard = '802.11a'\nstations = [{ distance = 40 }, { distance = 5 }, { distance = "
            "45 }]");
    air.Begin(0, 0, 100);
    air.Begin(1, 10, 1000);
    air.End(0);
    air.Begin(2, 200, 100);
    EXPECT_FALSE(air.EarOf(3).busy);
    air.End(2);
    air.Begin(2, 950, 100);
    EXPECT_TRUE(air.EarOf(3).busy);
}

TEST(Medium, OfTwoFramesAlikeSeveralAntennasFavourNoStation)
{
    Air air("standard = '802.11ac'\nstreams = 4\n[[stations]]\ncount = 2");
    const auto firstStationsWins = [&] {
        int wins = 0;
        for (int64_t startUs = 0; startUs < 400'000; startUs += 1000)
        {
            air.Begin(2, startUs, 50, 1, false);
            air.End(2);
            air.Begin(0, startUs + 100, 50, 1, false);
            air.Begin(1, startUs + 100, 50, 1, false);
            wins += air.EarOf(2).lockedOn->sender == 0 ? 1 : 0;
            air.End(0);
            air.End(1);
        }
        return wins;
    };
    EXPECT_NEAR(firstStationsWins(), 200, 40);
    air.Answer(1);
    EXPECT_EQ(firstStationsWins(), 0);
}

TEST(Medium, OfTwoFramesAlikeAfterACfEndSeveralAntennasTakeTheFirstStations)
{
    Air air("standard = '802.11ac'\nstreams = 4\n[[stations]]\ncount = 2");
    for (int64_t startUs = 0; startUs < 20'000; startUs += 1000)
    {
        air.SendCfEnd(2, startUs);
        air.Begin(1, startUs + 100, 50, 1, false);
        air.Begin(0, startUs + 100, 50, 1, false);
        EXPECT_EQ(air.EarOf(2).lockedOn->sender, 0);
        air.End(0);
        air.End(1);
    }
}

TEST(Medium, OfTwoFramesAlikeSeveralAntennasTakeTheNearerByAHair)
{
    Air air("standard = '802.11ac'\nstreams = 4\nstations = [{ distance = 40.000002 }, { distance "
            "= 40 }]");
    air.Begin(0, 0, 50, 1, false);
    air.Begin(1, 2, 50, 1, false);
    EXPECT_EQ(air.EarOf(2).lockedOn->sender, 1);
}

TEST(Medium, WhatEndsWithinFourMicrosecondsDrownsNoPreamble)
{
    for (const int64_t overlapUs : {4, 5})
    {
        Air air("standard = '802.11a'\nstations = [{ distance = 5 }, { distance = 10 }]");
        air.Begin(2, 0, 50);
        air.Begin(0, 20, 80); // which the AP cannot lock on to, as it is sending
        air.End(2);
        air.Begin(1, 100 - overlapUs, 200);
        air.End(0);
        EXPECT_EQ(air.End(1), overlapUs == 4 ? 1U : 0U);
    }
}

TEST(Medium, OnlyTheLastMpduOfAnAggregateHasThePadding)
{
    Air air("standard = '802.11ax'\nchannel_width = 80\nstreams = 4\nmcs = 9\npayload = 300\n"
            "[[stations]]\ncount = 2");
    const int64_t preambleUs = air.Frames().data.preambleUs;
    ASSERT_EQ(air.Frames().dataUs[3] - preambleUs, 16); // one symbol, of which the MPDUs fill 6 us
    air.Begin(0, 0, air.Frames().dataUs[3], 3);
    air.Begin(1, preambleUs + 6, 100);
    EXPECT_EQ(air.End(0), 0b011U);
}

TEST(Medium, AWideFrameFadesOutSoonerThanANarrowOne)
{
    // At 170 m a signal is at -97.6 dBm. ns-3 ignores it below -101 dBm for each 20 MHz.
    Air air("standard = '802.11ac'\nchannel_width = 80\naps = [{}, { x = 170 }]\n[[stations]]");
    air.Begin(1, 0, 100);
    EXPECT_EQ(air.EarOf(2).energy, 0);
    air.End(1);
    air.Begin(1, 200, 100, 1, false);
    EXPECT_GT(air.EarOf(2).energy, 0);
}

} // namespace ns3::policing::test
