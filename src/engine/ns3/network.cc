// SPDX-License-Identifier: GPL-2.0-only

#include "engine/ns3/network.h"

#include "engine/ns3/ap-rate-manager.h"
#include "engine/ns3/capture.h"
#include "engine/ns3/internet.h"
#include "engine/ns3/radios.h"
#include "engine/ns3/scheme-attributes.h"
#include "engine/ns3/sender-error-model.h"
#include "scenario/mcs-airtime.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/he-configuration.h"
#include "ns3/ht-configuration.h"
#include "ns3/policing-frames.h"
#include "ns3/policing-mac-tap.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-policing-helper.h"

#ifdef POLICING_HAS_POWER_SAVE
#include "ns3/default-power-save-manager.h"
#endif

#include <fmt/format.h>
#include <fmt/ranges.h>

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
                                                             {"802.11ax", WIFI_STANDARD_80211ax},
                                                             {"802.11be", WIFI_STANDARD_80211be}};
    return BY_NAME.at(standard.name);
}

WifiMode
LegacyMode(const Standard& standard, double rateMbps, uint8_t link = 0)
{
    const char* const ofdm = standard.erp || link == Radios::ERP_LINK ? "ErpOfdm" : "Ofdm";
    const std::string rate = rateMbps == 5.5 ? "5_5" : fmt::format("{}", rateMbps);
    return {fmt::format("{}Rate{}Mbps", standard.dsss ? "Dsss" : ofdm, rate)};
}

LinkModes
ModesOf(const Scenario& scenario, const Group& group, uint8_t link = 0)
{
    const Standard& standard = *scenario.standard;
    if (!standard.Aggregates())
    {
        return {LegacyMode(standard, group.rateMbps),
                LegacyMode(standard, Airtime(standard).ControlRate(group.rateMbps))};
    }
    static const std::map<std::string, std::string> FORMATS{{"802.11n", "Ht"},
                                                            {"802.11ac", "Vht"},
                                                            {"802.11ax", "He"},
                                                            {"802.11be", "Eht"}};
    const std::string& format = FORMATS.at(standard.name);
    const uint32_t index = group.mcs + (format == "Ht" ? 8 * (scenario.streams - 1) : 0);
    return {WifiMode(fmt::format("{}Mcs{}", format, index)),
            LegacyMode(standard, RtsRateMbps(group.mcs), link)};
}

/// ns-3 would number a device's links among the devices, where no engine expects them.
void
Renumber(const Host& host, std::size_t number)
{
    WifiMac& mac = *host.device->GetMac();
    const auto address = [&](std::size_t identity) {
        const auto octet = [](std::size_t value) { return static_cast<uint8_t>(value); };
        return ToMac48Address(
            AddressFromOctets({0, 0, 0, octet(identity), octet(number >> 8), octet(number)}));
    };
    mac.SetAddress(address(0));
    for (std::size_t own = 0; own < host.links.size(); ++own)
    {
        FrameExchangeManager& manager = *mac.GetFrameExchangeManager(own);
        const Mac48Address renumbered = address(host.links.size() > 1 ? own + 1 : 0);
        if (manager.GetBssid() == manager.GetAddress())
        {
            manager.SetBssid(renumbered);
        }
        manager.SetAddress(renumbered);
    }
}

void
AllowDozing([[maybe_unused]] const Host& station)
{
#ifdef POLICING_HAS_POWER_SAVE
    const auto mac = DynamicCast<StaWifiMac>(station.device->GetMac());
    mac->SetPowerSaveManager(CreateObject<DefaultPowerSaveManager>());
    for (const uint8_t link : compat::LinksOf(*mac))
    {
        mac->SetPowerSaveMode({true, link});
    }
#endif
}

/// All are equally long, and so are the beacons.
Ssid
SsidOf(std::size_t ap)
{
    return {ap == 0 ? SCENARIO_SSID : fmt::format("ap{:0{}}", ap + 1, SCENARIO_SSID.size() - 2)};
}

void
ChooseRateManager(WifiHelper& wifi, const Scenario& scenario, const Group& group)
{
    if (group.rateControl == RateControl::MINSTREL)
    {
        wifi.SetRemoteStationManager(scenario.standard->Aggregates() ? "ns3::MinstrelHtWifiManager"
                                                                     : "ns3::MinstrelWifiManager");
        return;
    }
    const LinkModes modes = ModesOf(scenario, group);
    wifi.SetRemoteStationManager(ApRateManager::GetTypeId().GetName(),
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
Finish(const NetDeviceContainer& installed,
       const Scenario& scenario,
       const std::vector<uint8_t>& links,
       bool rts)
{
    const auto device = StaticCast<WifiNetDevice>(installed.Get(0));
    const Access honest = scenario.HonestAccess();
    for (const uint8_t own : compat::LinksOf(*device->GetMac()))
    {
        device->GetRemoteStationManager(own)->SetRtsCtsThreshold(
            rts ? 0 : std::numeric_limits<uint32_t>::max());
        compat::SetEdca(*TxopFor(*device->GetMac(), AC_BE),
                        {honest.cwMin,
                         honest.cwMax,
                         static_cast<uint8_t>(honest.aifsn),
                         MicroSeconds(honest.TxopUs())},
                        own);
    }
    compat::SetRetryLimit(*device->GetMac(), Backoff().retryLimit);
    // ns-3 drops what has queued for 500 ms, which would pass for an effect of policing. The
    // sources bound the queues instead.
    for (const AcIndex category : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        const Ptr<WifiMacQueue> queue = TxopFor(*device->GetMac(), category)->GetWifiMacQueue();
        queue->SetMaxDelay(Days(1000));
        queue->SetMaxSize(QueueSize(PACKETS, std::numeric_limits<int32_t>::max()));
    }
    if (const Ptr<HeConfiguration> he = device->GetHeConfiguration())
    {
        he->SetGuardInterval(NanoSeconds(std::lround(scenario.guardIntervalUs * 1000)));
    }
    else if (const Ptr<HtConfiguration> ht = device->GetHtConfiguration())
    {
        ht->SetAttribute("ShortGuardIntervalSupported",
                         BooleanValue(scenario.guardIntervalUs < 0.8));
    }
    return {device, {}, links};
}

void
SetMaxAmpdu(const Host& host, AccessCategory category, uint32_t bytes)
{
    const char* const prefix = std::array{"BE", "BK", "VI", "VO"}[ToAcIndex(category)];
    host.device->GetMac()->SetAttribute(fmt::format("{}_MaxAmpduSize", prefix),
                                        UintegerValue(bytes));
}

/// An AP accepts as much as it would send in any category, so one that it does not use says how
/// much.
void
LimitAggregation(const Scenario& scenario, std::size_t index, const Host& ap)
{
    std::map<AccessCategory, uint32_t> sent;
    uint32_t accepted = scenario.DefaultGroup().maxAmpduBytes;
    for (const Group& group : scenario.groups)
    {
        for (const AccessCategory category : group.Categories())
        {
            const uint32_t bytes = scenario.MaxAmpduBytes(group, category);
            if (scenario.ApOf(group) == index && group.direction == Direction::DOWN)
            {
                sent[category] = bytes;
            }
            accepted = std::max(accepted, bytes);
        }
    }
    using Category = AccessCategory;
    for (const auto spare :
         {Category::VIDEO, Category::BEST_EFFORT, Category::BACKGROUND, Category::VOICE})
    {
        if (sent.emplace(spare, accepted).second)
        {
            break;
        }
    }
    for (const auto& [category, bytes] : sent)
    {
        SetMaxAmpdu(ap, category, bytes);
    }
}

Host
InstallAp(const Scenario& scenario, std::size_t index, WifiHelper& wifi, Radios& radios)
{
    const AccessPoint ap = scenario.AccessPoints()[index];
    const Policy& policy = ap.policy;
    const bool fitsOnCard = [&] {
        SharedMemory card;
        FormatMemory(card, scenario.qos ? 4 : 1, policy.UsesDetector());
        std::size_t members = 0;
        for (const Group& group : scenario.groups)
        {
            members += scenario.ApOf(group) == index ? group.count : 0;
        }
        return members <= card[layout::CAPACITY];
    }();
    const LinkModes modes = ModesOf(scenario, scenario.DefaultGroup());
    wifi.SetRemoteStationManager(ApRateManager::GetTypeId().GetName(),
                                 "DataMode",
                                 WifiModeValue(modes.data));
    const std::vector<uint8_t> links = scenario.LinksOf({});
    const WifiPolicingHelper helper(wifi, radios.On(links), SsidOf(index), scenario.qos);
    // clang-format off
    Host host = Finish(helper.InstallAp(NodeAt(ap.x, ap.y),
        "Enabled", BooleanValue(policy.enabled),
        "Alpha", DoubleValue(policy.alpha),
        "UpdatePeriod", TimeValue(Days(1000)), // until the traffic starts
        "ControlLaw", StringValue(policy.controlLaw),
        "Estimator", StringValue(policy.estimator),
        "Disassociate", BooleanValue(policy.disassociate),
        "DisassociationPeriods", UintegerValue(policy.disassociationPeriods),
        "Surcharge", BooleanValue(policy.surcharge),
        "FairCwMin", UintegerValue(scenario.fairCwMin),
        "FairCwMax", UintegerValue(scenario.fairCwMax),
        "FairAifsn", UintegerValue(scenario.fairAifsn),
        "MemorySize", UintegerValue(fitsOnCard ? layout::CARD_BYTES : layout::LARGE_BYTES)),
        scenario, links, scenario.rts);
    // clang-format on
    SetScheme(*host.device->GetMac(), policy);
    if (scenario.standard->Aggregates())
    {
        LimitAggregation(scenario, index, host);
    }
    return host;
}

Host
InstallStation(const Scenario& scenario, const Station& station, WifiHelper& wifi, Radios& radios)
{
    const Group& group = scenario.groups[station.group];
    ChooseRateManager(wifi, scenario, group);
    const std::vector<uint8_t> links = scenario.LinksOf(group);
    const WifiPolicingHelper helper(wifi, radios.On(links), SsidOf(station.ap), scenario.qos);
    const AccessPoint ap = scenario.AccessPoints()[station.ap];
    const NodeContainer node(NodeAt(ap.x + station.x, ap.y + station.y));
    // A station that gave up on missed beacons would pass for one that policing had slowed.
    const UintegerValue patience(100'000'000);
    const StringValue category(CategoryNames()[ToAcIndex(group.category)]);
    const bool stock = scenario.IsHonest(group) && group.StaysThroughout();
    Host host = Finish(
        stock
            ? helper.InstallFair(node, "MaxMissedBeacons", patience)
            : helper.InstallSelfish(node, "MaxMissedBeacons", patience, "AccessCategory", category),
        scenario,
        links,
        group.rts);
    if (!stock && links.size() > 1)
    {
        const std::string named = fmt::format("{}", fmt::join(scenario.CheatLinksOf(group), ","));
        host.device->GetMac()->SetAttribute("CheatLinks", StringValue(named));
    }
    if (group.powerSave)
    {
        AllowDozing(host);
    }
    if (scenario.standard->Aggregates())
    {
        SetMaxAmpdu(host, group.category, group.maxAmpduBytes);
    }
    if (stock && scenario.qos)
    {
        // Only for the tap's cures of a lost Block Ack agreement, and of an answer under a NAV.
        MacTap::Install(*DynamicCast<compat::Mac>(host.device->GetMac()),
                        {[] {}, [](const MacTap::Reception&) { return true; }, nullptr, [] {}});
    }
    return host;
}

/// One end of a link, which has the MAC's own number for it.
struct End
{
    WifiMac& mac;
    uint8_t link;
};

void
SetModes(const End& own, const End& peer, const LinkModes& modes)
{
    const Ptr<WifiRemoteStationManager> manager = compat::StationsOf(own.mac, own.link);
    manager->SetAttributeFailSafe("ControlMode", WifiModeValue(modes.control));
    if (const auto byPeer = DynamicCast<ApRateManager>(manager))
    {
        byPeer->SetModes(compat::AddressOf(peer.mac, peer.link), modes);
    }
}

/// Sets the rates and the frame errors between each station and its AP.
void
SetUpLinks(const Scenario& scenario, Network& network)
{
    const auto newErrors = [&] {
        const auto errors = CreateObject<SenderErrorModel>();
        errors->SetStream(network.nextStream++);
        return errors;
    };
    std::vector<Ptr<SenderErrorModel>> errorsAtAp(network.aps.size() * scenario.links);
    std::generate(errorsAtAp.begin(), errorsAtAp.end(), newErrors);
    const std::vector<Station> stations = scenario.Stations();
    for (std::size_t i = 0; i < stations.size(); ++i)
    {
        const Group& group = scenario.groups[stations[i].group];
        const Host& host = network.stations[i];
        for (std::size_t radio = 0; radio < host.links.size(); ++radio)
        {
            const uint8_t link = host.links[radio];
            const End station{*host.device->GetMac(), static_cast<uint8_t>(radio)};
            const End ap{*network.ApOf(i).device->GetMac(), link};
            SetModes(ap, station, ModesOf(scenario, group, link));
            SetModes(station, ap, ModesOf(scenario, group, link));
            if (group.frameErrorRate > 0)
            {
                const bool up = group.direction == Direction::UP;
                const End& sender = up ? station : ap;
                const End& receiver = up ? ap : station;
                const Ptr<SenderErrorModel> errors =
                    up ? errorsAtAp[stations[i].ap * scenario.links + link] : newErrors();
                errors->AddSender(*sender.mac.GetWifiPhy(sender.link),
                                  compat::AddressOf(receiver.mac, receiver.link),
                                  group.frameErrorRate,
                                  group.errorBurst);
                receiver.mac.GetWifiPhy(receiver.link)->SetPostReceptionErrorModel(errors);
            }
        }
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
    Radios radios(scenario);
    WifiHelper wifi;
    wifi.SetStandard(ToWifiStandard(*scenario.standard));

    // The stations come right after the first AP, which gives them the addresses of all engines.
    Network network;
    network.aps.push_back(InstallAp(scenario, 0, wifi, radios));
    if (network.aps[0].device->GetMac()->GetAddress() != Mac48Address("00:00:00:00:00:01"))
    {
        throw std::logic_error("the ns3 engine needs ns-3 to itself, but devices exist");
    }
    NetDeviceContainer devices;
    const auto add = [&](const Host& host) {
        devices.Add(host.device);
        if (scenario.links > 1)
        {
            Renumber(host, devices.GetN());
        }
    };
    add(network.aps[0]);
    for (const Station& station : scenario.Stations())
    {
        add(network.stations.emplace_back(InstallStation(scenario, station, wifi, radios)));
        network.apOf.push_back(station.ap);
    }
    while (network.aps.size() < scenario.aps.size())
    {
        add(network.aps.emplace_back(InstallAp(scenario, network.aps.size(), wifi, radios)));
    }
    network.nextStream = WifiPolicingHelper::AssignStreams(devices, 0);
    SetUpLinks(scenario, network);
    InstallInternet(network, devices);
    network.ap = network.aps.front();
    network.apMac = WifiPolicingHelper::GetApMac(network.ap.device);
    if (!pcapPath.empty())
    {
        Capture(network, pcapPath);
    }
    return network;
}

} // namespace ns3::policing::full
