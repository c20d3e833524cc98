// SPDX-License-Identifier: GPL-2.0-only

// What a cheat puts on the air, long after the first beacons.

#include "bss.h"

#include <gmock/gmock.h>

namespace ns3::policing::test
{

/// A lone cheat on 802.11b, with and without QoS.
class LoneCheat : public testing::TestWithParam<bool>
{
  protected:
    static constexpr int64_t SIFS_US = 10;
    static constexpr int64_t SLOT_US = 20;

    LoneCheat()
    {
        Bss::Flood(cheat, ap);
    }

    /// For its data frames from `seconds` on: the slots since SIFS after the ACK before.
    std::set<int64_t> GapSlots(double seconds) const
    {
        std::set<int64_t> gaps;
        auto before = apAir.frames.begin();
        for (const AirLog::Frame& frame : air.frames)
        {
            while (before + 1 != apAir.frames.end() &&
                   before[1].start <= frame.start + MicroSeconds(4))
            {
                ++before;
            }
            if (frame.header.IsData() && !frame.header.IsRetry() && before->header.IsAck() &&
                frame.start > Seconds(seconds))
            {
                const int64_t gapUs = (frame.start - before->end).GetMicroSeconds() - SIFS_US;
                EXPECT_EQ(gapUs % SLOT_US, 0);
                gaps.insert(gapUs / SLOT_US);
            }
        }
        return gaps;
    }

    static std::set<int64_t> Span(int64_t first, int64_t last)
    {
        std::set<int64_t> all;
        for (int64_t value = first; value <= last; ++value)
        {
            all.insert(value);
        }
        return all;
    }

    const int64_t honestAifsn = GetParam() ? 3 : 2;
    Bss bss{GetParam()};
    Ptr<PolicingApWifiMac> ap = bss.AddAp("Enabled", BooleanValue(false));
    Ptr<SelfishStaWifiMac> cheat = bss.AddSelfish();
    AirLog air{cheat};
    AirLog apAir{ap};
};

INSTANTIATE_TEST_SUITE_P(Qos, LoneCheat, testing::Bool());

TEST_P(LoneCheat, DrawsFromAnyWindowAndCanChangeItsMind)
{
    cheat->SetAttribute("CwMin", UintegerValue(10));
    Bss::RunUntil(4);
    EXPECT_EQ(GapSlots(3), Span(honestAifsn, honestAifsn + 10));

    cheat->SetAttribute("CwMin", UintegerValue(SelfishStaWifiMac::HONEST));
    Bss::RunUntil(6);
    EXPECT_EQ(GapSlots(4.1), Span(honestAifsn, honestAifsn + 31));
}

TEST_P(LoneCheat, WaitsOnlyASifsAfterReassociating)
{
    cheat->SetAttribute("CwMin", UintegerValue(7));
    cheat->SetAttribute("Aifsn", UintegerValue(0));
    Bss::RunUntil(1);
    cheat->Leave();
    Bss::RunUntil(2.5);
    EXPECT_FALSE(cheat->IsAssociated());
    EXPECT_EQ(air.Count(&WifiMacHeader::IsDisassociation), 1);
    EXPECT_LT(air.frames.back().start, Seconds(1.01));
    EXPECT_FALSE(ap->GetWifiRemoteStationManager()->IsAssociated(cheat->GetAddress()));

    cheat->Join();
    Bss::RunUntil(5);
    EXPECT_EQ(GapSlots(4), Span(0, 7));
}

TEST_P(LoneCheat, KeepsItsDoubledWindowAcrossBeacons)
{
    // With every frame lost, the mean time a frame takes shows every window that it goes through.
    const auto deaf = CreateObject<RateErrorModel>();
    deaf->SetRate(1);
    cheat->SetAttribute("CwMin", UintegerValue(15));
    cheat->SetAttribute("CwMax", UintegerValue(511));
    Bss::RunUntil(1);
    ap->GetWifiPhy()->SetPostReceptionErrorModel(deaf);
    Bss::RunUntil(61);
    // From ns-3.44 on, the window is reset after the eighth failure, and not with the frame.
    const double stages = compat::HAS<compat::GetStaRetryCount, Txop> ? 8 : 7;
    const double backoffUs = SLOT_US * (15 + 31 + 63 + 127 + 255 + 511 * (stages - 5)) / 2 / stages;
    const auto waitUs = static_cast<double>(222 + SIFS_US + SLOT_US * honestAifsn);
    const double beaconShare = 0.008;
    EXPECT_NEAR(air.Data(1) / (60e6 * (1 - beaconShare) / (967 + waitUs + backoffUs)), 1, 0.015);

    cheat->SetAttribute("CwMax", UintegerValue(15));
    Bss::RunUntil(66);
    EXPECT_NEAR(air.Data(61) / (5e6 * (1 - beaconShare) / (967 + waitUs + 150)), 1, 0.015);
}

TEST_P(LoneCheat, StretchesItsDurationField)
{
    cheat->SetAttribute("NavExtension", TimeValue(MilliSeconds(2)));
    Bss::RunUntil(1);
    const auto ack = std::find_if(apAir.frames.rbegin(),
                                  apAir.frames.rend(),
                                  [](const auto& frame) { return frame.header.IsAck(); });
    EXPECT_EQ(ack->header.GetDuration(), MilliSeconds(2)) << "what is left of it after the ACK";
}

TEST(SelfishStation, FitsFiveFramesIntoATxopOf6413Microseconds)
{
    Bss bss(true);
    const auto ap = bss.AddAp("Enabled", BooleanValue(false));
    const auto cheat = bss.AddSelfish("TxopLimit", TimeValue(MicroSeconds(6413)));
    const AirLog air(cheat);
    Bss::Flood(cheat, ap, MicroSeconds(1000));
    Bss::RunUntil(5);

    std::vector<int> bursts;
    for (auto frame = air.frames.begin() + 1; frame != air.frames.end(); ++frame)
    {
        const bool continues = frame->start - frame[-1].end == MicroSeconds(10 + 248 + 10);
        if (continues && !bursts.empty())
        {
            ++bursts.back();
        }
        else if (!continues && frame->start > Seconds(3) && !frame->header.IsRetry())
        {
            bursts.push_back(1); // one whose first frame met a beacon goes on with the retry
        }
    }
    bursts.pop_back();
    EXPECT_GT(bursts.size(), 250U);
    EXPECT_THAT(bursts, testing::Each(5));
}

TEST(SelfishStationDeathTest, NeedsQosForATxop)
{
    Bss bss;
    bss.AddSelfish("TxopLimit", TimeValue(MilliSeconds(3)));
    EXPECT_DEATH(Bss::RunUntil(1), "TxopLimit needs QosSupported");
}

} // namespace ns3::policing::test
