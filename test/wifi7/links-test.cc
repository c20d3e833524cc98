// SPDX-License-Identifier: GPL-2.0-only

#include "mld.h"

namespace ns3::policing::test
{

using SeveralLinks = From<44>;
using testing::ElementsAre;
using testing::Pair;

inline const Settings ONLY_MEASURING{{"Enabled", "false"}};
inline const Settings ROBUST{{"Scheme", "robust"}};

inline std::map<int, uint32_t>
CwMinsOf(const Ptr<WifiMac>& mac)
{
    std::map<int, uint32_t> windows;
    for (const uint8_t link : compat::LinksOf(*mac))
    {
        windows[link] = compat::EdcaOf(*TxopFor(*mac, AC_BE), link).cwMin;
    }
    return windows;
}

inline bool
IsKnownOnAnyLink(const PolicingApWifiMac& ap, const Ptr<WifiMac>& station)
{
    const std::vector<uint8_t> links = compat::LinksOf(ap);
    return std::any_of(links.begin(), links.end(), [&](uint8_t link) {
        return compat::AddressOn(ap, station->GetAddress(), link).has_value();
    });
}

TEST_F(SeveralLinks, ACheatKeepsItsWindowOnAllLinksOrOnThoseNamed)
{
    MultiLinkBss bss(ONLY_MEASURING, 3);
    using Selfish = SelfishStaWifiMac;
    const auto all = bss.Install<Selfish>({{"CwMin", "7"}});
    const auto named = bss.Install<Selfish>({{"CwMin", "7"}, {"CheatLinks", "0,2"}});
    const auto renumbered = bss.Install<Selfish>({{"CwMin", "7"}, {"CheatLinks", "1"}}, {{1, 0}});
    const auto hopper = bss.Install<Selfish>(
        {{"CwMin", "7"}, {"Strategy", "hop-links"}, {"StrategyParameters", "dwell=1"}});
    Bss::RunUntil(0.9);
    EXPECT_THAT(CwMinsOf(all), ElementsAre(Pair(0, 7), Pair(1, 7), Pair(2, 7)));
    EXPECT_THAT(CwMinsOf(named), ElementsAre(Pair(0, 7), Pair(1, 15), Pair(2, 7)));
    EXPECT_THAT(CwMinsOf(hopper), ElementsAre(Pair(0, 7), Pair(1, 15), Pair(2, 15)));
    for (const auto& [link, window] : CwMinsOf(renumbered))
    {
        EXPECT_EQ(compat::BssidOf(*renumbered, link), compat::AddressOf(*bss.ap, link));
        EXPECT_EQ(window, link == 1 ? 7U : 15U);
    }
    named->SetAttribute("CheatLinks", StringValue("1"));
    Bss::RunUntil(1.5);
    EXPECT_THAT(CwMinsOf(named), ElementsAre(Pair(0, 15), Pair(1, 7), Pair(2, 15)));
    EXPECT_THAT(CwMinsOf(hopper), ElementsAre(Pair(0, 15), Pair(1, 7), Pair(2, 15)));
}

TEST_F(SeveralLinks, EachLinkHasItsOwnRulesAndFairRate)
{
    MultiLinkBss bss(ONLY_MEASURING);
    compat::SetEdca(*TxopFor(*bss.ap, AC_BE), {63, 1023, 3, {}}, 1);
    const auto honest = bss.AddBusy<StaWifiMac>();
    const auto cheat = bss.AddBusy({{"CwMin", "15"}}); // which is fair on link 0 alone
    Bss::RunUntil(1);
    bss.ap->RestartUpdatePeriod();
    Bss::RunUntil(7);
    const std::vector<StationReport> reports = bss.ap->Measure();
    ASSERT_EQ(reports.size(), 4U);
    for (const StationReport& report : reports)
    {
        const bool cheats =
            ToMac48Address(report.seen.station) == cheat->GetAddress() && report.link == 1;
        EXPECT_NEAR(report.seen.rateRatio, cheats ? 4.2 : 1, cheats ? 1 : 0.2) << +report.link;
        EXPECT_TRUE(report.decides || !cheats);
    }
}

/// Follows the frames of a station whose answers are withheld, and its window on each link.
class Victim
{
  public:
    Victim(const Ptr<WifiMac>& station, PolicingApWifiMac& ap)
        : m_txop(TxopFor(*station, AC_BE))
    {
        for (const uint8_t link : compat::LinksOf(*station))
        {
            compat::PhyOf(*station, link)
                ->TraceConnectWithoutContext("PhyTxPsduBegin",
                                             MakeCallback(&Victim::Send, this).Bind(link));
        }
        station->TraceConnectWithoutContext("AckedMpdu", MakeCallback(&Victim::Learn, this));
        ap.TraceConnectWithoutContext("SuppressionOnLink", MakeCallback(&Victim::Withhold, this));
    }

    int doublings{0};
    int answersMeanwhile{0}; ///< frames acknowledged while some others were withheld

  private:
    void Send(uint8_t link, WifiConstPsduMap psdus, WifiTxVector, double)
    {
        if (const uint32_t before = std::exchange(m_windowWithheld[link], 0);
            before > 0 && before < 1023)
        {
            EXPECT_EQ(compat::WindowOf(*m_txop, link), 2 * before + 1);
            ++doublings;
        }
        m_onAir[link].clear();
        for (const auto& mpdu : *psdus.begin()->second)
        {
            m_onAir[link].push_back(mpdu->GetPacket()->GetUid());
            m_withheld.erase(m_onAir[link].back());
        }
    }

    void Withhold(Mac48Address, uint8_t link)
    {
        m_withheld.insert(m_onAir[link].begin(), m_onAir[link].end());
        m_windowWithheld[link] = compat::WindowOf(*m_txop, link);
    }

    void Learn(Ptr<const compat::Mpdu> acknowledged)
    {
        EXPECT_EQ(m_withheld.count(acknowledged->GetPacket()->GetUid()), 0U);
        answersMeanwhile += m_windowWithheld[0] > 0 || m_windowWithheld[1] > 0 ? 1 : 0;
    }

    Ptr<Txop> m_txop;
    std::array<std::vector<uint64_t>, 2> m_onAir;
    std::array<uint32_t, 2> m_windowWithheld{};
    std::set<uint64_t> m_withheld;
};

TEST_F(SeveralLinks, ABlockAckOnAnotherLinkNeitherReportsAWithheldFrameNorResetsTheWindow)
{
    for (const char* requests : {"true", "false"})
    {
        MultiLinkBss bss({{"UpdatePeriod", "100s"}, {"Enabled", "true"}});
        const auto station = bss.AddBusy();
        TxopFor(*station, AC_BE)
            ->SetAttribute("UseExplicitBarAfterMissedBlockAck", StringValue(requests));
        Bss::RunUntil(1);
        const Victim victim(station, *bss.ap);
        bss.ap->SetPenalty(station->GetAddress(), 0.4);
        Bss::RunUntil(3);
        EXPECT_GT(victim.doublings, 100);
        EXPECT_GT(victim.answersMeanwhile, 100);
        bss.ap->Measure();
    }
}

TEST_F(SeveralLinks, CheatingOnOneLinkCostsAPenaltyOnBothThatOutlastsAReturn)
{
    MultiLinkBss bss(Settings{{"UpdatePeriod", "1s"}});
    const auto cheat = bss.AddBusy({{"CwMin", "3"}, {"CheatLinks", "1"}});
    bss.AddBusy<StaWifiMac>();
    Bss::RunUntil(3.1);
    EXPECT_EQ(bss.flagged.at(cheat->GetAddress()), 1);
    cheat->Leave();
    Bss::RunUntil(3.5);
    EXPECT_FALSE(IsKnownOnAnyLink(*bss.ap, cheat));
    const double penalty = bss.ap->GetPenalty(cheat->GetAddress());
    EXPECT_GT(penalty, 0.2);
    cheat->Join();
    Bss::RunUntil(3.99);
    for (const uint8_t link : {0, 1})
    {
        const SharedMemory& memory = bss.ap->GetSharedMemoryOn(link);
        const Word block = FindStation(memory, ToStationAddress(cheat->GetAddress()));
        ASSERT_NE(block, NO_BLOCK);
        EXPECT_EQ(memory[block + layout::NACK_THRESHOLD], NackThreshold(penalty));
    }
}

TEST_F(SeveralLinks, ABanForOneLinkKeepsTheDeviceOffAllUntilItEnds)
{
    for (const bool emlsr : {false, true})
    {
        SCOPED_TRACE(emlsr);
        MultiLinkBss bss({{"Scheme", "robust"}, {"Ban", "4s"}});
        const auto cheat = bss.AddBusy({{"CwMin", "3"}, {"CheatLinks", "1"}}, {{}, emlsr});
        bss.AddBusy<StaWifiMac>();
        double nowS = 0;
        while (!cheat->IsAway() && nowS < 10)
        {
            Bss::RunUntil(nowS += 0.25);
        }
        EXPECT_THAT(bss.flagged, ElementsAre(Pair(cheat->GetAddress(), 1)));
        cheat->SetAttribute("CwMin", UintegerValue(15));
        cheat->Join();
        const int before = bss.delivered[cheat->GetAddress()];
        Bss::RunUntil(nowS + 3.5);
        EXPECT_FALSE(IsKnownOnAnyLink(*bss.ap, cheat));
        EXPECT_EQ(bss.delivered[cheat->GetAddress()], before);
        Bss::RunUntil(nowS + 7);
        EXPECT_GT(bss.delivered[cheat->GetAddress()], before + 200);
    }
}

TEST_F(SeveralLinks, RobustBansTheCheatsOfAMixedCellAndNobodyElse)
{
    MultiLinkBss bss(ROBUST);
    std::vector<Ptr<StaWifiMac>> honest;
    for (const Gear& gear : {Gear(), {{}, true}, {{1}}, {{0}, false, true}})
    {
        honest.push_back(bss.AddBusy<StaWifiMac>({}, gear));
    }
    const std::vector cheats{bss.AddBusy({{"CwMin", "7"}}),
                             bss.AddBusy({{"CwMin", "7"}, {"Strategy", "hop-links"}}),
                             bss.AddBusy({{"CwMin", "7"}}, {{1}, false, true})};
    // EMLSR's deaf spells leave only first gaps as proof. To lose, a cheat that doubles its
    // throughput must be banned before it has played for the 60 s that a ban lasts.
    double nowS = 15;
    for (const auto& cheat : cheats)
    {
        for (; !cheat->IsAway() && nowS < 60; ++nowS)
        {
            Bss::RunUntil(nowS);
        }
        EXPECT_TRUE(cheat->IsAway()) << cheat->GetAddress();
    }
    for (const auto& station : honest)
    {
        EXPECT_EQ(bss.flagged.count(station->GetAddress()), 0U);
        EXPECT_GT(bss.delivered[station->GetAddress()], 1000);
    }
}

} // namespace ns3::policing::test
