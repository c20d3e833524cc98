// SPDX-License-Identifier: GPL-2.0-only

#include "bss.h"

#include "ns3/error-model.h"
#include "ns3/mobility-model.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/wifi-utils.h"

#include <gmock/gmock.h>

namespace ns3::policing::test
{

/// Connects a lambda to a trace source with these parameters.
template <typename... Parameters, typename Function>
void
Watch(const Ptr<Object>& object, const char* trace, Function function)
{
    ASSERT_TRUE(object->TraceConnectWithoutContext(trace, Callback<void, Parameters...>(function)));
}

const TimeValue EVERY_SECOND(Seconds(1));

TEST(PolicingAp, DropsWhatItSuppressesAndTracesItAll)
{
    Bss bss;
    const auto ap = bss.AddAp("UpdatePeriod", EVERY_SECOND, "Alpha", DoubleValue(0.2));
    const auto cheat = bss.AddSelfish("CwMin", UintegerValue(7));
    const AirLog apAir(ap);
    double delivered = 0;
    double suppressed = 0;
    std::map<std::string, double> last;
    Watch<Ptr<const Packet>>(ap, "MacRx", [&](auto) { ++delivered; });
    Watch<Mac48Address>(ap, "Suppression", [&](auto) { ++suppressed; });
    double counted = 0;
    Watch<Mac48Address, double>(ap, "AttemptRate", [&](auto, double rate) { counted += rate; });
    for (const char* trace : {"Penalty", "NackProbability", "AttemptRate", "FairRate"})
    {
        Watch<Mac48Address, double>(ap, trace, [&, trace](auto, double v) { last[trace] = v; });
    }
    Bss::Flood(cheat, ap);
    Bss::RunUntil(12.000001);

    EXPECT_GT(suppressed, 1000);
    EXPECT_NEAR(delivered, apAir.Count(&WifiMacHeader::IsAck, 0.5), 1);
    EXPECT_EQ(counted, delivered + suppressed);
    EXPECT_EQ(last["Penalty"], ap->GetPenalty(cheat->GetAddress()));
    EXPECT_EQ(last["NackProbability"], last["Penalty"]);
    EXPECT_NEAR(last["AttemptRate"] / last["FairRate"], 1, 0.4);
}

TEST(PolicingAp, AdvertisesItsRulesAndGoesByWhatABeaconCanCarry)
{
    Bss bss(true);
    const auto ap = bss.AddAp("FairCwMin",
                              UintegerValue(20),
                              "FairCwMax",
                              UintegerValue(31),
                              "FairAifsn",
                              UintegerValue(7));
    const auto station = bss.AddFair();
    Bss::Flood(station, ap);
    testing::internal::CaptureStderr();
    Bss::RunUntil(0.5);
    EXPECT_THAT(testing::internal::GetCapturedStderr(),
                testing::HasSubstr("so the fair one is 15"));
    ap->RestartUpdatePeriod();
    Bss::RunUntil(4);

    const Ptr<Txop> txop = station->GetQosTxop(0);
    EXPECT_EQ(std::tuple(txop->GetMinCw(), txop->GetMaxCw(), txop->GetAifsn()),
              std::tuple(15, 31, 7));
    EXPECT_NEAR(ap->Measure().at(0).seen.rateRatio, 1, 0.03);
}

TEST(PolicingAp, OutlivesAStockStationThatIgnoresItsDisassociation)
{
    Bss bss;
    const auto ap = bss.AddAp("UpdatePeriod", TimeValue(Seconds(0.5)));
    const auto stock = bss.AddFair();
    stock->GetTxop()->SetMinCw(3);
    stock->GetTxop()->SetMaxCw(3);
    std::vector<Mac48Address> expelled;
    Watch<Mac48Address>(ap, "Disassociation", [&](auto station) { expelled.push_back(station); });
    const AirLog air(stock);
    const AirLog apAir(ap);
    Bss::Flood(stock, ap);
    Bss::RunUntil(6);
    EXPECT_EQ(expelled, std::vector{stock->GetAddress()});
    EXPECT_EQ(apAir.Count(&WifiMacHeader::IsDisassociation), 1);
    EXPECT_GT(air.Data(5), 100);
    EXPECT_EQ(apAir.Count(&WifiMacHeader::IsAck, 5), 0);
}

TEST(PolicingAp, AnswersManagementFramesFromAStationThatGetsNoOtherAck)
{
    Bss bss;
    const auto ap = bss.AddAp("UpdatePeriod", EVERY_SECOND, "Alpha", DoubleValue(1));
    const auto cheat = bss.AddSelfish("CwMax", UintegerValue(1));
    const AirLog air(cheat);
    Bss::Flood(cheat, ap);
    Bss::RunUntil(2.5);
    ASSERT_GT(ap->GetPenalty(cheat->GetAddress()), 1);
    cheat->Leave();
    cheat->Join();
    Bss::RunUntil(3.5);
    EXPECT_TRUE(cheat->IsAssociated());
    EXPECT_EQ(air.Count(&WifiMacHeader::IsDisassociation), 1);
    EXPECT_EQ(air.Count(&WifiMacHeader::IsAssocReq, 2.5), 1);
}

/// Loses every ACK from half a second on.
class AckLoss : public ErrorModel
{
    bool DoCorrupt(Ptr<Packet> packet) override
    {
        // Later releases show only the body of a frame, and an ACK has none.
        const uint32_t bytes = packet->GetSize();
        return (bytes == GetAckSize() || bytes == 0) && Simulator::Now() >= Seconds(0.5);
    }

    void DoReset() override
    {
    }
};

TEST(PolicingAp, TakesAggregatesThoughItNeverHeardThatItsAgreementArrived)
{
    Bss bss(true, compat::STANDARD_AX, "HeMcs7");
    const auto ap = bss.AddAp("Enabled", BooleanValue(false));
    ap->GetWifiPhy()->SetPostReceptionErrorModel(CreateObject<AckLoss>());
    const auto station = bss.AddFair();
    const AirLog apAir(ap);
    int delivered = 0;
    Watch<Ptr<const Packet>>(ap, "MacRx", [&](const Ptr<const Packet>&) { ++delivered; });
    Bss::Flood(station, ap, MicroSeconds(200));
    Bss::RunUntil(1);
    EXPECT_GT(apAir.Count(&WifiMacHeader::IsAction), 1);
    EXPECT_NEAR(delivered, 2500, 100);
}

TEST(PolicingAp, PolicesItsOwnBssBesideAnother)
{
    Bss bss;
    const SsidValue other(Ssid("other"));
    const auto strict = bss.AddAp("UpdatePeriod", EVERY_SECOND);
    const auto neighbour = bss.AddAp("UpdatePeriod", EVERY_SECOND, "Ssid", other);
    const auto cheat = bss.AddSelfish("CwMin", UintegerValue(15));
    const auto fair = bss.AddFair("Ssid", other);
    const AirLog cheatAir(cheat);
    const AirLog fairAir(fair);
    Bss::Flood(cheat, strict);
    Bss::Flood(fair, neighbour);
    Bss::RunUntil(30);
    EXPECT_NEAR(cheatAir.Data(12) / fairAir.Data(12), 1, 0.05);
    EXPECT_EQ(neighbour->GetPenalty(cheat->GetAddress()), 0);
    EXPECT_LT(neighbour->GetPenalty(fair->GetAddress()), 0.05);
}

TEST(PolicingAp, CountsAFragmentBurstOnce)
{
    Bss bss;
    const auto ap = bss.AddAp("UpdatePeriod", TimeValue(Hours(1)));
    const auto station = bss.AddFair();
    station->GetWifiRemoteStationManager()->SetFragmentationThreshold(400);
    Bss::Flood(station, ap);
    Bss::RunUntil(1);
    ap->RestartUpdatePeriod();
    Bss::RunUntil(11);
    EXPECT_NEAR(ap->Measure().at(0).seen.rateRatio, 1, 0.05);
}

TEST(PolicingAp, TheRobustSchemeTakesNoDamagedFragmentForAnEarlyFrame)
{
    Bss bss;
    const auto ap = bss.AddAp("Scheme", StringValue("robust"));
    const auto errors = CreateObject<RateErrorModel>();
    errors->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
    errors->SetRate(0.2);
    ap->GetWifiPhy()->SetPostReceptionErrorModel(errors);
    const auto station = bss.AddFair();
    station->GetWifiRemoteStationManager()->SetFragmentationThreshold(400);
    Watch<Mac48Address>(ap, "Flagged", [](Mac48Address) { ADD_FAILURE(); });
    AirLog air(station);
    Bss::Flood(station, ap);
    Bss::RunUntil(5);
    EXPECT_GT(air.Data(4), 100);
}

TEST(PolicingAp, TracesAStationOnlyWhileItIsWithThisAp)
{
    Bss bss;
    const auto first = bss.AddAp("UpdatePeriod", EVERY_SECOND);
    const auto second = bss.AddAp("UpdatePeriod", EVERY_SECOND);
    const auto roamer = bss.AddFair();
    const auto place = [](const Ptr<WifiMac>& mac, double metres) {
        mac->GetDevice()->GetNode()->GetObject<MobilityModel>()->SetPosition({metres, 0, 0});
    };
    place(second, 1000);
    std::map<Mac48Address, std::string> traced;
    for (const auto& ap : {first, second})
    {
        Watch<const std::vector<StationReport>&>(
            ap,
            "Update",
            [&text = traced[ap->GetAddress()]](const auto& reports) {
                text += std::to_string(reports.size());
            });
    }
    Bss::Flood(roamer, first, MilliSeconds(50));
    Bss::RunUntil(2.1);
    place(roamer, 1000);
    Bss::RunUntil(6.1);
    place(roamer, 0);
    Bss::RunUntil(10.1);
    EXPECT_THAT(traced[first->GetAddress()], testing::MatchesRegex("111.00..11"));
    EXPECT_THAT(traced[second->GetAddress()], testing::MatchesRegex("00..111.00"));
}

TEST(PolicingAp, SaysSoIfTheRunEndsBeforeItsFirstUpdate)
{
    testing::internal::CaptureStderr();
    {
        Bss bss;
        bss.AddAp();
        Bss::RunUntil(1);
    }
    EXPECT_THAT(testing::internal::GetCapturedStderr(), testing::HasSubstr("nobody was policed"));
}

TEST(PolicingAp, DoesNotCountAnswersToItsTriggers)
{
    const Bss lifetime;
    const auto channel = CreateObject<MultiModelSpectrumChannel>();
    SpectrumWifiPhyHelper phy;
    phy.SetChannel(channel);
    phy.Set("ChannelSettings", StringValue("{36, 20, BAND_5GHZ, 0}"));
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211ax);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", StringValue("HeMcs7"));
    WifiMacHelper mac;
    mac.SetType("ns3::PolicingApWifiMac");
    mac.SetMultiUserScheduler("ns3::RrMultiUserScheduler",
                              "EnableUlOfdma",
                              BooleanValue(true),
                              "EnableBsrp",
                              BooleanValue(false),
                              "AccessReqInterval",
                              TimeValue(MilliSeconds(1)));
    const auto ap = WifiPolicingHelper::GetApMac(wifi.Install(phy, mac, Bss::NewNode()).Get(0));
    mac.SetType("ns3::StaWifiMac");
    double triggered = 0;
    double contended = 0;
    for (int i = 0; i < 2; ++i)
    {
        const auto device =
            StaticCast<WifiNetDevice>(wifi.Install(phy, mac, Bss::NewNode()).Get(0));
        Bss::Flood(device->GetMac(), ap, MicroSeconds(200));
        Bss::Flood(ap, device->GetMac(), MilliSeconds(10));
        Watch<WifiConstPsduMap, WifiTxVector, double>(
            device->GetPhy(),
            "PhyTxPsduBegin",
            [&](const auto& psdus, const auto& txVector, double) {
                const WifiMacHeader& header = psdus.begin()->second->GetHeader(0);
                (txVector.IsUlMu() ? triggered : contended) +=
                    header.IsData() || header.IsBlockAckReq() ? 1 : 0;
            });
    }
    Bss::RunUntil(3);
    const std::vector<StationReport> reports = ap->Measure();
    const double counted = reports.at(0).frames + reports.at(1).frames;
    EXPECT_LE(counted, contended);
    EXPECT_GT(counted + triggered, contended) << "too few triggers to tell";
}

TEST(PolicingAp, MovesToTheLargeMemoryAndSaysSo)
{
    Bss bss;
    const auto ap = bss.AddAp();
    for (int i = 0; i < 21; ++i)
    {
        bss.AddFair();
    }
    testing::internal::CaptureStderr();
    Bss::RunUntil(2);
    EXPECT_NE(testing::internal::GetCapturedStderr().find("more than 20 stations"),
              std::string::npos);
    EXPECT_EQ(ap->Measure().size(), 21U);
}

TEST(PolicingApDeathTest, StopsIfAStationDoesNotFitAFixedMemory)
{
    Bss bss(true);
    bss.AddAp("GrowMemory", BooleanValue(false));
    for (int i = 0; i < 11; ++i)
    {
        bss.AddFair();
    }
    EXPECT_DEATH(Bss::RunUntil(2), "does not fit the firmware's memory, which holds 10");
}

TEST(PolicingApDeathTest, StopsOnAStandardThatItCannotPolice)
{
    Bss bss(true, WIFI_STANDARD_80211p, "OfdmRate6MbpsBW10MHz");
    bss.AddAp();
    EXPECT_DEATH(Bss::RunUntil(1), "cannot police this standard");
}

TEST(PolicingApDeathTest, StopsOnAnUnknownEstimator)
{
    Bss bss;
    bss.AddAp("Estimator", StringValue("guess"));
    EXPECT_DEATH(Bss::RunUntil(1), "\"guess\" is not one of: printed virtual-mac");
}

} // namespace ns3::policing::test
