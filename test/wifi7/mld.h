// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_MLD_H
#define WIFI_POLICING_MLD_H

#include "bands.h"
#include "bss.h"

#include <gmock/gmock.h>

namespace ns3::policing::test
{

inline const std::string BE = "standard = '802.11be'\n";

using Settings = std::map<std::string, std::string>;

/// An AP of 802.11be and its stations, with ns-3's defaults but for the lowest MCS.
class MultiLinkBss
{
  public:
    explicit MultiLinkBss(const Settings& policing, unsigned links = 2)
        : m_bands(links)
    {
        ap = Install<PolicingApWifiMac>(policing, {{}, true});
        ap->TraceConnectWithoutContext(
            "FlaggedOnLink",
            Callback<void, Mac48Address, uint8_t>(
                [this](Mac48Address station, uint8_t link) { flagged.emplace(station, link); }));
        ap->GetDevice()->SetReceiveCallback(NetDevice::ReceiveCallback(
            [this](Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address& from) {
                return ++delivered[Mac48Address::ConvertFrom(from)] > 0;
            }));
    }

    ~MultiLinkBss()
    {
        Simulator::Destroy();
    }

    MultiLinkBss(const MultiLinkBss&) = delete;
    MultiLinkBss& operator=(const MultiLinkBss&) = delete;

    /// From 0.5 s on, it offers more than the links carry.
    template <typename Mac = SelfishStaWifiMac>
    Ptr<Mac> AddBusy(const Settings& settings = {}, const Gear& gear = {})
    {
        const Ptr<Mac> station = Install<Mac>(settings, gear);
        Bss::Flood(station, ap, MicroSeconds(600));
        return station;
    }

    template <typename Mac>
    Ptr<Mac> Install(const Settings& settings, const Gear& gear = {})
    {
        WifiHelper wifi;
        wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                     "DataMode",
                                     StringValue("HeMcs0"));
        WifiMacHelper mac;
        mac.SetType(Mac::GetTypeId().GetName());
        for (const auto& [name, value] : settings)
        {
            mac.SetType(Mac::GetTypeId().GetName(), name, StringValue(value));
        }
        const NetDeviceContainer devices = m_bands.Install(wifi, mac, gear, Bss::NewNode());
        m_streams += WifiPolicingHelper::AssignStreams(devices, m_streams);
        return DynamicCast<Mac>(StaticCast<WifiNetDevice>(devices.Get(0))->GetMac());
    }

    Ptr<PolicingApWifiMac> ap;
    std::map<Mac48Address, int> flagged; ///< with the link on which it first was
    std::map<Mac48Address, int> delivered;

  private:
    Bands m_bands;
    int64_t m_streams{0};
};

/// Skips a test on an ns-3 that lacks its subject.
template <int RELEASE>
class From : public testing::Test
{
    void SetUp() override
    {
        if (POLICING_NS3_RELEASE < RELEASE)
        {
            GTEST_SKIP() << "needs ns-3." << RELEASE;
        }
    }
};

} // namespace ns3::policing::test

#endif // WIFI_POLICING_MLD_H
