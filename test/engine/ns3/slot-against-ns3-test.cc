// SPDX-License-Identifier: GPL-2.0-only

#include "bss.h"
#include "engine/running.h"
#include "engine/slot/cell/radio.h"
#include "engine/slot/site/error-curve.h"
#include "host/version.h"
#include "scenario/mcs-airtime.h"

#include "ns3/table-based-error-rate-model.h"

namespace ns3::policing::test
{

inline std::string
ModeName(const Standard& standard, double rateMbps)
{
    const std::string rate = rateMbps == 5.5 ? "5_5" : FormatExact(rateMbps);
    return (standard.dsss ? "DsssRate" : (standard.erp ? "ErpOfdmRate" : "OfdmRate")) + rate +
           "Mbps";
}

/// Beacons and the 802.11b error model vary with the release and how it was built.
class SlotFollowsNs337 : public testing::Test
{
    void SetUp() override
    {
        if (Ns3Version() != std::string("3.37"))
        {
            GTEST_SKIP() << "needs ns-3.37";
        }
    }
};

TEST_F(SlotFollowsNs337, InAirtime)
{
    const std::array codes{WIFI_STANDARD_80211b, WIFI_STANDARD_80211g, WIFI_STANDARD_80211a};
    for (std::size_t index = 0; index < codes.size(); ++index)
    {
        const Standard& standard = Standards()[index];
        const Airtime airtime(standard);
        bool qos = false;
        for (const double rate : standard.ratesMbps)
        {
            SCOPED_TRACE(ModeName(standard, rate));
            Bss bss(qos = !qos, codes[index], ModeName(standard, rate));
            const SsidValue ssid((Ssid(SCENARIO_SSID)));
            const auto ap = bss.AddAp("Ssid", ssid, "Enabled", BooleanValue(false));
            const auto station = bss.AddFair("Ssid", ssid);
            const AirLog apAir(ap);
            const AirLog air(station);
            Bss::Flood(station, ap, MilliSeconds(50));
            Bss::RunUntil(0.6);
            const auto last = [](const AirLog& log, bool (WifiMacHeader::*is)() const) {
                const auto frame = std::find_if(log.frames.rbegin(),
                                                log.frames.rend(),
                                                [&](auto& one) { return (one.header.*is)(); });
                return (frame->end - frame->start).GetMicroSeconds();
            };
            EXPECT_EQ(last(air, &WifiMacHeader::IsData), airtime.Data(1000, rate, qos));
            EXPECT_EQ(last(apAir, &WifiMacHeader::IsAck), airtime.Ack(rate));
            EXPECT_EQ(last(apAir, &WifiMacHeader::IsBeacon), airtime.Beacon(qos));
            EXPECT_EQ(station->GetWifiPhy()->GetSlot(), MicroSeconds(standard.slotUs));
            EXPECT_EQ(station->GetWifiPhy()->GetPifs(), MicroSeconds(airtime.RecoveryPifs()));
        }
    }
}

TEST_F(SlotFollowsNs337, InWhereHalfOfTheFramesDecode)
{
    const auto model = CreateObject<TableBasedErrorRateModel>();
    for (const Standard& standard : {Standards()[0], Standards()[2]})
    {
        for (const double rate : standard.ratesMbps)
        {
            WifiTxVector txVector;
            txVector.SetMode(WifiMode(ModeName(standard, rate)));
            const double sinr = std::pow(10, slot::DecodingThresholdDb(rate, standard.dsss) / 10);
            EXPECT_NEAR(model->GetChunkSuccessRate(txVector.GetMode(), txVector, sinr, 8512),
                        0.5,
                        0.1)
                << rate;
        }
    }
}

TEST_F(SlotFollowsNs337, InTheAirtimeOfEveryMcs)
{
    for (const auto& [index, format, preamble] : {std::tuple{3, "HtMcs", WIFI_PREAMBLE_HT_MF},
                                                  {4, "VhtMcs", WIFI_PREAMBLE_VHT_SU},
                                                  {5, "HeMcs", WIFI_PREAMBLE_HE_SU}})
    {
        const Standard& standard = Standards()[index];
        for (uint16_t width = 20; width <= standard.widestMhz; width *= 2)
        {
            for (uint8_t streams = 1; streams <= 4; ++streams)
            {
                for (const uint32_t mcs : standard.Mcss(width, streams))
                {
                    const WifiMode mode(format +
                                        std::to_string(mcs + (index == 3 ? 8 * (streams - 1) : 0)));
                    for (const double guardUs : standard.GuardIntervalsUs())
                    {
                        WifiTxVector
                            txVector(mode, 0, preamble, {}, streams, streams, 0, width, true);
                        SetGuardInterval(txVector, guardUs);
                        const McsAirtime airtime(standard, mcs, width, streams, guardUs);
                        for (const uint32_t bytes : {67, 1066, 7777, 65535})
                        {
                            const Time exact =
                                WifiPhy::CalculateTxDuration(bytes, txVector, WIFI_PHY_BAND_5GHZ);
                            ASSERT_EQ(airtime.Ppdu(bytes), (exact.GetNanoSeconds() + 500) / 1000)
                                << txVector;
                        }
                    }
                }
            }
        }
    }
}

TEST_F(SlotFollowsNs337, InTheBeaconsOfLaterStandards)
{
    const std::array codes{WIFI_STANDARD_80211n, WIFI_STANDARD_80211ac, WIFI_STANDARD_80211ax};
    for (std::size_t index = 0; index < codes.size(); ++index)
    {
        Bss bss(true, codes[index], "HtMcs0");
        bss.phy.Set("ChannelSettings", StringValue("{36, 20, BAND_5GHZ, 0}"));
        const AirLog air(
            bss.AddAp("Ssid", SsidValue(Ssid(SCENARIO_SSID)), "Enabled", BooleanValue(false)));
        Bss::RunUntil(0.2);
        EXPECT_EQ(air.frames.at(0).end - air.frames.at(0).start,
                  MicroSeconds(Airtime(Standards()[3 + index]).Beacon(true)));
    }
}

TEST_F(SlotFollowsNs337, InHowFramesOfAnyLengthAreLost)
{
    using slot::site::ErrorCurve;
    std::map<std::string, const ErrorCurve*> curves;
    for (const Standard& standard : {Standards()[0], Standards()[2]})
    {
        for (const double rate : standard.ratesMbps)
        {
            curves[ModeName(standard, rate)] = &ErrorCurve::OfRate(rate, standard.dsss);
        }
    }
    for (uint32_t mcs = 0; mcs <= 11; ++mcs)
    {
        curves["HeMcs" + std::to_string(mcs)] = &ErrorCurve::OfMcs(mcs);
    }
    const auto model = CreateObject<TableBasedErrorRateModel>();
    for (const auto& [name, curve] : curves)
    {
        WifiTxVector txVector;
        txVector.SetMode(WifiMode(name));
        SetGuardInterval(txVector, name[0] == 'H' ? 3.2 : 0.8);
        for (const int bytes : {14, 200, 1066})
        {
            // Each curve lies within 0.3 dB of ns-3's.
            for (double sinr = curve->SafeSinr() / 20; sinr < curve->SafeSinr(); sinr *= 1.2)
            {
                const auto success = [&](double ratio) {
                    return model->GetChunkSuccessRate(txVector.GetMode(),
                                                      txVector,
                                                      ratio,
                                                      8 * bytes);
                };
                const double ours = std::exp(-bytes * curve->LossPerByte(sinr, bytes));
                ASSERT_GE(ours, success(sinr / 1.072) - 1e-3)
                    << name << ' ' << bytes << ' ' << sinr;
                ASSERT_LE(ours, success(sinr * 1.072) + 1e-3)
                    << name << ' ' << bytes << ' ' << sinr;
            }
        }
    }
}

} // namespace ns3::policing::test
