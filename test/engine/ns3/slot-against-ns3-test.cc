// SPDX-License-Identifier: GPL-2.0-only

#include "bss.h"
#include "engine/running.h"
#include "engine/slot/radio.h"
#include "host/version.h"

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

} // namespace ns3::policing::test
