// SPDX-License-Identifier: GPL-2.0-only

#include "engine/ns3/network.h"

#include "engine/ns3/ap-rate-manager.h"
#include "engine/ns3/sender-error-model.h"
#include "engine/recorder.h"

#include "ns3/arp-cache.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/error-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/policing-frames.h"
#include "ns3/string.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-policing-helper.h"
#include "ns3/yans-wifi-helper.h"

#include <fmt/format.h>

namespace ns3::policing::full
{
namespace
{

WifiStandard
ToWifiStandard(const Standard& standard)
{
    static const std::map<std::string, WifiStandard> BY_NAME{{"802.11b", WIFI_STANDARD_80211b},
                                                             {"802.11g", WIFI_STANDARD_80211g},
                                                             {"802.11a", WIFI_STANDARD_80211a},
                                                             {"802.11n", WIFI_STANDARD_80211n},
                                                             {"802.11ac", WIFI_STANDARD_80211ac},
                                                             {"802.11ax", WIFI_STANDARD_80211ax}};
    return BY_NAME.at(standard.name);
}

WifiMode
LegacyMode(const Standard& standard, double rateMbps)
{
    const char* const ofdm = standard.erp ? "ErpOfdm" : "Ofdm";
    const std::string rate = rateMbps == 5.5 ? "5_5" : fmt::format("{}", rateMbps);
    return {fmt::format("{}Rate{}Mbps", standard.dsss ? "Dsss" : ofdm, rate)};
}

LinkModes
ModesOf(const Standard& standard, const Group& group)
{
    if (!standard.Aggregates())
    {
        return {LegacyMode(standard, group.rateMbps),
                LegacyMode(standard, Airtime(standard).ControlRate(group.rateMbps))};
    }
    static const std::map<std::string, std::string> FORMATS{{"802.11n", "Ht"},
                                                            {"802.11ac", "Vht"},
                                                            {"802.11ax", "He"}};
    return {WifiMode(fmt::format("{}Mcs{}", FORMATS.at(standard.name), group.mcs)),
            LegacyMode(standard, group.mcs < 3 ? 6 : 24)};
}

void
ChooseRateManager(WifiHelper& wifi, const Standard& standard, const Group& group)
{
    if (group.rateControl == RateControl::MINSTREL)
    {
        wifi.SetRemoteStationManager(standard.Aggregates() ? "ns3::MinstrelHtWifiManager"
                                                           : "ns3::MinstrelWifiManager");
        return;
    }
    const LinkModes modes = ModesOf(standard, group);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 WifiModeValue(modes.data),
                                 "ControlMode",
                                 WifiModeValue(modes.control));
}

Ptr<Node>
NodeAt(double x, double y)
{
    const auto position = CreateObject<ConstantPositionMobilityModel>();
    position->SetPosition({x, y, 0});
    auto node = CreateObject<Node>();
    node->AggregateObject(position);
    return node;
}

Host
Finish(const NetDeviceContainer& installed, const Scenario& scenario, bool rts)
{
    const auto device = StaticCast<WifiNetDevice>(installed.Get(0));
    const Ptr<WifiRemoteStationManager> manager = device->GetRemoteStationManager();
    manager->SetRtsCtsThreshold(rts ? 0 : std::numeric_limits<uint16_t>::max());
    compat::SetRetryLimit(*device->GetMac(), Backoff().retryLimit);
    // ns-3 drops what has queued for 500 ms, which would pass for an effect of policing. The
    // sources bound the queues instead.
    for (const AcIndex category : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        const Ptr<WifiMacQueue> queue = TxopFor(*device->GetMac(), category)->GetWifiMacQueue();
        queue->SetMaxDelay(Days(1000));
        queue->SetMaxSize(QueueSize(PACKETS, std::numeric_limits<int32_t>::max()));
    }
    const Ptr<Txop> bestEffort = TxopFor(*device->GetMac(), AC_BE);
    bestEffort->SetMinCw(scenario.HonestAccess().cwMin);
    bestEffort->SetAifsn(scenario.HonestAccess().aifsn);
    return {device, {}};
}

Host
InstallAp(const Scenario& scenario, WifiHelper& wifi, const WifiPolicingHelper& helper)
{
    const Policy& policy = scenario.policy;
    const std::size_t roomOnCard = [&] {
        SharedMemory card;
        FormatMemory(card, scenario.qos ? 4 : 1);
        return card[layout::CAPACITY];
    }();
    const LinkModes modes = ModesOf(*scenario.standard, scenario.DefaultGroup());
    wifi.SetRemoteStationManager(ApRateManager::GetTypeId().GetName(),
                                 "DataMode",
                                 WifiModeValue(modes.data));
    // clang-format off
    return Finish(helper.InstallAp(NodeAt(0, 0),
        "Enabled", BooleanValue(policy.enabled),
        "Alpha", DoubleValue(policy.alpha),
        "UpdatePeriod", TimeValue(Days(1000)), // until the traffic starts
        "ControlLaw", StringValue(policy.controlLaw),
        "Estimator", StringValue(policy.estimator),
        "Disassociate", BooleanValue(policy.disassociate),
        "DisassociationPeriods", UintegerValue(policy.disassociationPeriods),
        "Surcharge", BooleanValue(policy.surcharge),
        "FairCwMin", UintegerValue(scenario.fairCwMin),
        "MemorySize", UintegerValue(scenario.StationCount() > roomOnCard ? layout::LARGE_BYTES
                                                                         : layout::CARD_BYTES)),
        scenario, scenario.rts);
    // clang-format on
}

Host
InstallStation(const Scenario& scenario,
               const Station& station,
               WifiHelper& wifi,
               const WifiPolicingHelper& helper)
{
    const Group& group = scenario.groups[station.group];
    ChooseRateManager(wifi, *scenario.standard, group);
    const NodeContainer node(NodeAt(station.x, station.y));
    // A station that gave up on missed beacons would pass for one that policing had slowed.
    const UintegerValue patience(100'000'000);
    const bool stock = scenario.IsHonest(group) && group.StaysThroughout();
    return Finish(stock ? helper.InstallFair(node, "MaxMissedBeacons", patience)
                        : helper.InstallSelfish(node, "MaxMissedBeacons", patience),
                  scenario,
                  group.rts);
}

void
PinNeighbour(const Ptr<ArpCache>& cache, Ipv4Address address, const Address& hardware)
{
    ArpCache::Entry* entry = cache->Add(address);
    entry->SetMacAddress(hardware);
    entry->MarkPermanent();
}

Ptr<ArpCache>
ArpCacheOf(const Host& host)
{
    return host.device->GetNode()->GetObject<Ipv4L3Protocol>()->GetInterface(1)->GetArpCache();
}

/// IPv4 with no queue discipline and no ARP, whose requests the AP could suppress.
void
InstallInternet(Network& network, const NetDeviceContainer& devices)
{
    NodeContainer nodes;
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        nodes.Add(devices.Get(i)->GetNode());
    }
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.SetRoutingHelper(Ipv4StaticRoutingHelper());
    internet.Install(nodes);
    network.nextStream += internet.AssignStreams(nodes, network.nextStream);
    const Ipv4InterfaceContainer interfaces =
        Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(devices);
    TrafficControlHelper().Uninstall(devices);

    network.ap.address = interfaces.GetAddress(0);
    for (std::size_t i = 0; i < network.stations.size(); ++i)
    {
        Host& station = network.stations[i];
        station.address = interfaces.GetAddress(i + 1);
        PinNeighbour(ArpCacheOf(network.ap), station.address, station.device->GetAddress());
        // A station's cache is flushed each time that its link comes up or goes down.
        station.device->AddLinkChangeCallback(
            Callback<void>([cache = ArpCacheOf(station),
                            address = network.ap.address,
                            hardware = network.ap.device->GetAddress()] {
                PinNeighbour(cache, address, hardware);
            }));
    }
}

} // namespace

AcIndex
ToAcIndex(AccessCategory category)
{
    return std::array{AC_BE, AC_BK, AC_VI, AC_VO}.at(static_cast<std::size_t>(category));
}

Network
BuildNetwork(const Scenario& scenario, const std::string& pcapPath)
{
    const Standard& standard = *scenario.standard;
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    if (standard.Aggregates())
    {
        phy.Set("ChannelSettings", StringValue("{36, 20, BAND_5GHZ, 0}"));
    }
    WifiHelper wifi;
    wifi.SetStandard(ToWifiStandard(standard));
    const WifiPolicingHelper helper(wifi, phy, Ssid(SCENARIO_SSID), scenario.qos);

    Network network;
    network.ap = InstallAp(scenario, wifi, helper);
    network.apMac = WifiPolicingHelper::GetApMac(network.ap.device);
    NetDeviceContainer devices(network.ap.device);
    const auto errors = CreateObject<SenderErrorModel>();
    for (const Station& station : scenario.Stations())
    {
        const Group& group = scenario.groups[station.group];
        const Host host = InstallStation(scenario, station, wifi, helper);
        const Mac48Address address = host.device->GetMac()->GetAddress();
        if (ToStationAddress(address) != AddressOfStation(devices.GetN() - 1))
        {
            throw std::logic_error("the ns3 engine needs ns-3 to itself, but devices exist");
        }
        DynamicCast<ApRateManager>(network.ap.device->GetRemoteStationManager())
            ->SetModes(address, ModesOf(standard, group));
        if (group.frameErrorRate > 0)
        {
            errors->AddSender(*host.device->GetPhy(), group.frameErrorRate);
            network.ap.device->GetPhy()->SetPostReceptionErrorModel(errors);
        }
        network.stations.push_back(host);
        devices.Add(host.device);
    }
    network.nextStream = WifiPolicingHelper::AssignStreams(devices, 0);
    errors->SetStream(network.nextStream++);
    InstallInternet(network, devices);

    if (!pcapPath.empty())
    {
        phy.SetPcapDataLinkType(WifiPhyHelper::DLT_IEEE802_11_RADIO);
        phy.EnablePcap(pcapPath, network.ap.device, true, true);
    }
    return network;
}

} // namespace ns3::policing::full
