// SPDX-License-Identifier: GPL-2.0-only

#include "user-network.h"

#include "ns3/core-module.h"
#include "ns3/mobility-helper.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/policing-frames.h"
#include "ns3/socket.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/wifi-policing-helper.h"
#include "ns3/yans-wifi-helper.h"

namespace ns3::policing::test
{
namespace
{

constexpr uint32_t PAYLOAD_BYTES = 1000;
constexpr double TRAFFIC_START_S = 0.5;

/// Keeps a queue of frames for one receiver filled. @param always add a few, however full it is
void
TopUp(Ptr<WifiNetDevice> from,
      Mac48Address to,
      uint8_t priority,
      uint32_t backlog,
      Time interval,
      bool always)
{
    const auto queue = TxopFor(*from->GetMac(), QosUtilsMapTidToAc(priority))->GetWifiMacQueue();
    for (uint32_t queued = always ? backlog - 4 : queue->GetNPackets(); queued < backlog; ++queued)
    {
        const auto packet = Create<Packet>(PAYLOAD_BYTES);
        SocketPriorityTag tag;
        tag.SetPriority(priority);
        packet->AddPacketTag(tag);
        from->Send(packet, to, 1);
    }
    Simulator::Schedule(interval, &TopUp, from, to, priority, backlog, interval, always);
}

class Builder
{
  public:
    Builder(const UserNetwork& network, const Trial& trial)
        : m_network(network),
          m_trial(trial),
          m_phy(network.spectrum ? static_cast<WifiPhyHelper&>(m_spectrum) : m_yans)
    {
        m_yans.SetChannel(YansWifiChannelHelper::Default().Create());
        const auto channel = CreateObject<MultiModelSpectrumChannel>();
        channel->AddPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
        m_spectrum.SetChannel(channel);
        if (Aggregates())
        {
            m_phy.Set("ChannelSettings",
                      StringValue("{0, " + std::to_string(network.widthMhz) + ", BAND_5GHZ, 0}"));
        }
        for (const char* name :
             {"Antennas", "MaxSupportedTxSpatialStreams", "MaxSupportedRxSpatialStreams"})
        {
            m_phy.Set(name, UintegerValue(network.streams));
        }
    }

    bool Aggregates() const
    {
        return m_network.standard >= WIFI_STANDARD_80211n;
    }

    Ptr<WifiNetDevice> AddAp(unsigned bss)
    {
        WifiMacHelper mac;
        mac.SetType("ns3::ApWifiMac");
        if (!m_trial.stockAp)
        {
            // clang-format off
            mac.SetType("ns3::PolicingApWifiMac",
                        "Enabled", BooleanValue(m_trial.policed),
                        "Scheme", StringValue(m_trial.scheme),
                        "Alpha", DoubleValue(m_trial.alpha),
                        "UpdatePeriod", TimeValue(Seconds(m_trial.updatePeriodS)));
            // clang-format on
        }
        if (m_network.ofdma)
        {
            // clang-format off
            mac.SetMultiUserScheduler("ns3::RrMultiUserScheduler",
                                      "EnableUlOfdma", BooleanValue(true),
                                      "EnableBsrp", BooleanValue(false),
                                      "AccessReqInterval", TimeValue(MilliSeconds(2)));
            // clang-format on
        }
        return Install(mac,
                       m_trial.stockAp ? "ns3::ApWifiMac" : "ns3::PolicingApWifiMac",
                       bss,
                       {{}, true});
    }

    Ptr<WifiNetDevice> AddStation(unsigned index)
    {
        const bool old = index < m_network.oldStations;
        const bool cheats = index == 0 && m_trial.cheat;
        const auto device = Install(WifiMacHelper(),
                                    cheats ? "ns3::SelfishStaWifiMac" : "ns3::StaWifiMac",
                                    index % m_network.bsss,
                                    m_network.gear.empty() ? Gear() : m_network.gear[index],
                                    old);
        const Ptr<WifiMac> mac = device->GetMac();
        mac->SetAttribute("MaxMissedBeacons", UintegerValue(1'000'000));
        if (cheats)
        {
            mac->SetAttribute("CwMin", UintegerValue(TxopFor(*mac, AC_BE)->GetMinCw() / 2));
            for (const auto& [name, value] : m_trial.cheatAttributes)
            {
                mac->SetAttribute(name, StringValue(value));
            }
        }
        if (m_network.amsdu)
        {
            mac->SetAttribute("BE_MaxAmsduSize", UintegerValue(3839));
        }
        if (m_network.fragmentBytes > 0 && (index == 0 || !m_network.onlyFirstFragments))
        {
            device->GetRemoteStationManager()->SetFragmentationThreshold(m_network.fragmentBytes);
        }
        return device;
    }

  private:
    Ptr<WifiNetDevice> Install(WifiMacHelper mac,
                               const char* type,
                               unsigned bss,
                               const Gear& gear,
                               bool old = false)
    {
        const bool dsss = old && m_network.standard == WIFI_STANDARD_80211g;
        WifiHelper wifi;
        wifi.SetStandard(dsss ? WIFI_STANDARD_80211b : m_network.standard);
        wifi.SetRemoteStationManager("ns3::" + m_network.manager + "WifiManager");
        if (m_network.manager == "ConstantRate")
        {
            const std::string mode = gear.ax ? "HeMcs0" : m_network.mode;
            wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                         "DataMode",
                                         StringValue(dsss ? "DsssRate11Mbps" : mode));
        }
        mac.SetType(type,
                    "Ssid",
                    SsidValue(Ssid("bss" + std::to_string(bss))),
                    "QosSupported",
                    BooleanValue(m_network.qos && !old));
        const auto node = CreateObject<Node>();
        MobilityHelper().Install(node);
        const NetDeviceContainer devices = m_network.gear.empty()
                                               ? wifi.Install(m_phy, mac, node)
                                               : m_bands.Install(wifi, mac, gear, node);
        constexpr int64_t STREAMS_OF_A_NODE = 100;
        WifiPolicingHelper::AssignStreams(devices, STREAMS_OF_A_NODE * node->GetId());
        return StaticCast<WifiNetDevice>(devices.Get(0));
    }

    const UserNetwork& m_network;
    const Trial& m_trial;
    YansWifiPhyHelper m_yans;
    SpectrumWifiPhyHelper m_spectrum;
    WifiPhyHelper& m_phy;
    Bands m_bands{2};
};

/// Sums up what the APs receive and report after the warmup.
class Meter
{
  public:
    explicit Meter(const Trial& trial)
        : m_trial(trial)
    {
    }

    void Watch(const Ptr<WifiNetDevice>& ap)
    {
        ap->SetReceiveCallback(MakeCallback(&Meter::Receive, this));
        if (const auto mac = WifiPolicingHelper::GetApMac(ap))
        {
            mac->TraceConnectWithoutContext("Update", MakeCallback(&Meter::Update, this));
            mac->TraceConnectWithoutContext("Disassociation",
                                            MakeCallback(&Meter::Disassociate, this));
            Simulator::Schedule(Seconds(TRAFFIC_START_S),
                                &PolicingApWifiMac::RestartUpdatePeriod,
                                mac);
        }
    }

    std::map<Mac48Address, Observed> stations;

  private:
    bool IsWarm() const
    {
        return Simulator::Now() > Seconds(TRAFFIC_START_S + m_trial.warmupS);
    }

    bool Receive(Ptr<NetDevice>, Ptr<const Packet> packet, uint16_t, const Address& from)
    {
        stations[Mac48Address::ConvertFrom(from)].throughputMbps +=
            IsWarm() ? packet->GetSize() * 8e-6 / m_trial.measuredS : 0;
        return true;
    }

    void Disassociate(Mac48Address station)
    {
        stations[station].disassociated = true;
    }

    void Update(const std::vector<StationReport>& reports)
    {
        const double weight = IsWarm() ? m_trial.updatePeriodS / m_trial.measuredS : 0;
        for (const StationReport& report : reports)
        {
            if (!report.decides)
            {
                continue;
            }
            Observed& station = stations[ToMac48Address(report.seen.station)];
            station.rateRatio += weight * report.Overall().rateRatio;
            station.nackProbability +=
                weight * report.meanNackProbability.value_or(report.standing.NackProbability());
        }
    }

    const Trial& m_trial;
};

} // namespace

std::vector<Observed>
Simulate(const UserNetwork& network, const Trial& trial)
{
    RngSeedManager::SetRun(trial.run);
    Config::SetDefault("ns3::WifiMacQueue::MaxDelay",
                       TimeValue(network.overloaded ? MilliSeconds(50) : Hours(1)));
    Builder builder(network, trial);
    Meter meter(trial);
    std::vector<Ptr<WifiNetDevice>> aps;
    for (unsigned bss = 0; bss < network.bsss; ++bss)
    {
        meter.Watch(aps.emplace_back(builder.AddAp(bss)));
    }
    std::vector<Mac48Address> addresses;
    for (unsigned index = 0; index < network.stations; ++index)
    {
        const Ptr<WifiNetDevice> station = builder.AddStation(index);
        addresses.push_back(station->GetMac()->GetAddress());
        const Ptr<WifiNetDevice> ap = aps[index % aps.size()];
        for (const uint8_t priority :
             index < network.allCategories ? network.priorities : std::vector<uint8_t>{0})
        {
            Simulator::Schedule(Seconds(TRAFFIC_START_S) + MicroSeconds(100 * index),
                                [=, &builder] {
                                    const uint32_t backlog = builder.Aggregates() ? 128 : 16;
                                    TopUp(station,
                                          ap->GetMac()->GetAddress(),
                                          priority,
                                          backlog,
                                          MilliSeconds(2),
                                          network.overloaded);
                                });
        }
        if (network.ofdma)
        {
            // The scheduler triggers only stations with which the AP has exchanged data.
            Simulator::Schedule(Seconds(TRAFFIC_START_S), [=, to = addresses.back()] {
                TopUp(ap, to, 0, 2 * index + 2, Hours(1), false);
            });
        }
    }
    Simulator::Stop(Seconds(TRAFFIC_START_S + trial.warmupS + trial.measuredS) + MicroSeconds(1));
    Simulator::Run();
    Simulator::Destroy();

    std::vector<Observed> observed;
    observed.reserve(addresses.size());
    for (const Mac48Address& address : addresses)
    {
        observed.push_back(meter.stations[address]);
    }
    return observed;
}

} // namespace ns3::policing::test
