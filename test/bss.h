// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_BSS_H
#define WIFI_POLICING_BSS_H

#include "ns3/core-module.h"
#include "ns3/mobility-helper.h"
#include "ns3/packet-socket-client.h"
#include "ns3/packet-socket-helper.h"
#include "ns3/wifi-policing-module.h"
#include "ns3/yans-wifi-helper.h"

namespace ns3::policing::test
{

/// Later releases take a Time, whose unit is a nanosecond.
inline void
SetGuardInterval(WifiTxVector& txVector, double guardUs)
{
    txVector.SetGuardInterval(decltype(txVector.GetGuardInterval())(std::lround(1000 * guardUs)));
}

/// Devices on one channel, all in one spot, without IP. Builds on every supported ns-3.
class Bss
{
  public:
    explicit Bss(bool qos = false,
                 WifiStandard standard = WIFI_STANDARD_80211b,
                 const std::string& mode = "DsssRate11Mbps")
        : helper(wifi, phy, Ssid("test"), qos)
    {
        Config::SetDefault("ns3::WifiMacQueue::MaxDelay", TimeValue(Hours(1)));
        wifi.SetStandard(standard);
        wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", StringValue(mode));
        phy.SetChannel(YansWifiChannelHelper::Default().Create());
    }

    ~Bss()
    {
        Simulator::Destroy();
    }

    Bss(const Bss&) = delete;
    Bss& operator=(const Bss&) = delete;

    static Ptr<Node> NewNode()
    {
        auto node = CreateObject<Node>();
        MobilityHelper().Install(node);
        PacketSocketHelper().Install(node);
        return node;
    }

    template <typename Mac>
    Ptr<Mac> Adopt(const NetDeviceContainer& installed)
    {
        m_streams += WifiPolicingHelper::AssignStreams(installed, m_streams);
        return DynamicCast<Mac>(StaticCast<WifiNetDevice>(installed.Get(0))->GetMac());
    }

    template <typename... Attributes>
    Ptr<PolicingApWifiMac> AddAp(Attributes&&... attributes)
    {
        return Adopt<PolicingApWifiMac>(helper.InstallAp(NewNode(), attributes...));
    }

    template <typename... Attributes>
    Ptr<SelfishStaWifiMac> AddSelfish(Attributes&&... attributes)
    {
        return Adopt<SelfishStaWifiMac>(helper.InstallSelfish(NewNode(), attributes...));
    }

    template <typename... Attributes>
    Ptr<StaWifiMac> AddFair(Attributes&&... attributes)
    {
        return Adopt<StaWifiMac>(helper.InstallFair(NewNode(), attributes...));
    }

    /// Offers frames as long as 1,000 bytes of UDP, by default faster than 802.11b carries them.
    static void Flood(const Ptr<WifiMac>& from,
                      const Ptr<WifiMac>& to,
                      const Time& interval = MicroSeconds(1200))
    {
        PacketSocketAddress address;
        address.SetSingleDevice(from->GetDevice()->GetIfIndex());
        address.SetPhysicalAddress(to->GetAddress());
        address.SetProtocol(1);
        const auto client = CreateObject<PacketSocketClient>();
        client->SetAttribute("MaxPackets", UintegerValue(0));
        client->SetAttribute("PacketSize", UintegerValue(1028));
        client->SetAttribute("Interval", TimeValue(interval));
        client->SetRemote(address);
        client->SetStartTime(Seconds(0.5));
        from->GetDevice()->GetNode()->AddApplication(client);
    }

    static void RunUntil(double seconds)
    {
        Simulator::Stop(Seconds(seconds) - Simulator::Now());
        Simulator::Run();
    }

    WifiHelper wifi;
    YansWifiPhyHelper phy;
    WifiPolicingHelper helper;

  private:
    int64_t m_streams{0};
};

/// What a MAC puts on the air.
class AirLog
{
  public:
    struct Frame
    {
        Time start;
        Time end;
        WifiMacHeader header;
    };

    explicit AirLog(const Ptr<WifiMac>& mac)
        : m_phy(StaticCast<WifiNetDevice>(mac->GetDevice())->GetPhy())
    {
        m_phy->TraceConnectWithoutContext("PhyTxPsduBegin", MakeCallback(&AirLog::Record, this));
    }

    /// The frames from `seconds` on of which a test such as &WifiMacHeader::IsData holds.
    double Count(bool (WifiMacHeader::*is)() const, double seconds = 0) const
    {
        return static_cast<double>(
            std::count_if(frames.begin(), frames.end(), [&](const Frame& frame) {
                return (frame.header.*is)() && frame.start >= Seconds(seconds);
            }));
    }

    double Data(double seconds = 0) const
    {
        return Count(&WifiMacHeader::IsData, seconds);
    }

    std::vector<Frame> frames;

  private:
    void Record(WifiConstPsduMap psdus, WifiTxVector txVector, double)
    {
        const Time now = Simulator::Now();
        frames.push_back({now,
                          now + WifiPhy::CalculateTxDuration(psdus, txVector, m_phy->GetPhyBand()),
                          psdus.begin()->second->GetHeader(0)});
    }

    Ptr<WifiPhy> m_phy;
};

} // namespace ns3::policing::test

#endif // WIFI_POLICING_BSS_H
