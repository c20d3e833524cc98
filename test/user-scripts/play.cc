// SPDX-License-Identifier: GPL-2.0-only

#include "script.h"

#include "ns3/core-module.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/policing-frames.h"
#include "ns3/rectangle.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/wifi-policing-helper.h"
#include "ns3/yans-wifi-helper.h"

namespace ns3::policing::test
{
namespace
{

class Player
{
  public:
    Player(const Script& script, bool stock)
        : m_script(script),
          m_stock(stock)
    {
        RngSeedManager::SetRun(script.run);
        m_wifi.SetStandard(script.standard);
        ChooseManager();
        ConnectChannel();

        m_devices.Add(Install(stock ? "ns3::ApWifiMac" : "ns3::PolicingApWifiMac",
                              script.policing,
                              {{}, true}));
        MobilityHelper().Install(m_nodes.Get(0));
        for (const Script::Station& station : script.stations)
        {
            AddStation(station);
        }
        WifiPolicingHelper::AssignStreams(m_devices, 1000);
        InternetStackHelper().Install(m_nodes);
        m_addresses = Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(m_devices);
        for (uint32_t node = 1; node < m_nodes.GetN(); ++node)
        {
            for (const Script::Flow& flow : script.stations[node - 1].flows)
            {
                AddFlow(flow, flow.up ? node : 0, flow.up ? 0 : node);
            }
        }
        MacOf(0)->TraceConnectWithoutContext("Disassociation",
                                             MakeCallback(&Player::OnDisassociation, this));
    }

    Outcome Run()
    {
        Simulator::Stop(Seconds(m_script.durationS));
        Simulator::Run();
        for (uint32_t i = 0; i < m_sinks.GetN(); ++i)
        {
            m_outcome.deliveredBytes += DynamicCast<PacketSink>(m_sinks.Get(i))->GetTotalRx();
        }
        Simulator::Destroy();
        return m_outcome;
    }

  private:
    Ptr<WifiMac> MacOf(uint32_t node) const
    {
        return DynamicCast<WifiNetDevice>(m_devices.Get(node))->GetMac();
    }

    void ChooseManager()
    {
        const std::string type = "ns3::" + m_script.manager + "WifiManager";
        m_wifi.SetRemoteStationManager(type);
        if (m_script.manager == "ConstantRate")
        {
            const std::map<WifiStandard, std::pair<const char*, const char*>> modes{
                {WIFI_STANDARD_80211b, {"DsssRate11Mbps", "DsssRate1Mbps"}},
                {WIFI_STANDARD_80211g, {"ErpOfdmRate12Mbps", "ErpOfdmRate6Mbps"}},
                {WIFI_STANDARD_80211a, {"OfdmRate12Mbps", "OfdmRate6Mbps"}},
                {WIFI_STANDARD_80211n, {"HtMcs1", "HtMcs0"}},
                {WIFI_STANDARD_80211ac, {"VhtMcs0", "VhtMcs0"}},
                {WIFI_STANDARD_80211ax, {"HeMcs0", "HeMcs0"}},
                {WIFI_STANDARD_80211be, {"HeMcs0", "HeMcs0"}}};
            const auto [data, control] = modes.at(m_script.standard);
            m_wifi.SetRemoteStationManager(type,
                                           "DataMode",
                                           StringValue(data),
                                           "ControlMode",
                                           StringValue(control));
        }
    }

    void ConnectChannel()
    {
        const auto loss = CreateObject<LogDistancePropagationLossModel>();
        if (m_script.fading)
        {
            loss->SetNext(CreateObject<NakagamiPropagationLossModel>());
        }
        loss->AssignStreams(0);
        const auto yans = YansWifiChannelHelper::Default().Create();
        yans->SetPropagationLossModel(loss);
        m_yans.SetChannel(yans);
        const auto spectrum = CreateObject<MultiModelSpectrumChannel>();
        spectrum->AddPropagationLossModel(loss);
        spectrum->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
        m_spectrum.SetChannel(spectrum);
        if (m_script.links > 1)
        {
            m_bands.emplace(m_script.links, m_script.widthMhz, loss);
        }
        if (m_script.widthMhz > 0)
        {
            const StringValue settings("{0, " + std::to_string(m_script.widthMhz) +
                                       ", BAND_5GHZ, 0}");
            m_yans.Set("ChannelSettings", settings);
            m_spectrum.Set("ChannelSettings", settings);
        }
    }

    Ptr<NetDevice> Install(const char* type, const Attributes& attributes, const Gear& gear)
    {
        WifiMacHelper mac;
        mac.SetType(type,
                    "Ssid",
                    SsidValue(Ssid("bss")),
                    "QosSupported",
                    BooleanValue(m_script.qos));
        for (const auto& [name, value] : m_stock ? Attributes() : attributes)
        {
            mac.SetType(type, name, StringValue(value));
        }
        for (const auto& [name, value] : m_script.ofdma) // a station ignores it
        {
            mac.SetMultiUserScheduler("ns3::RrMultiUserScheduler", name, StringValue(value));
        }
        if (m_script.activeProbing && m_nodes.GetN() > 0)
        {
            mac.SetType(type, "ActiveProbing", BooleanValue(true));
        }
        const auto node = CreateObject<Node>();
        m_nodes.Add(node);
        const WifiPhyHelper& phy =
            m_script.spectrum ? static_cast<WifiPhyHelper&>(m_spectrum) : m_yans;
        const auto device = DynamicCast<WifiNetDevice>(
            (m_bands ? m_bands->Install(m_wifi, mac, gear, node) : m_wifi.Install(phy, mac, node))
                .Get(0));
        for (uint8_t link = 0; m_script.rts && link < device->GetNPhys(); ++link)
        {
            device->GetRemoteStationManager(link)->SetRtsCtsThreshold(0);
        }
        return device;
    }

    void AddStation(const Script::Station& station)
    {
        const bool selfish = station.selfish && !m_stock;
        m_devices.Add(Install(selfish ? "ns3::SelfishStaWifiMac" : "ns3::StaWifiMac",
                              station.cheat,
                              station.gear));
        const uint32_t node = m_nodes.GetN() - 1;
        if (station.dozes)
        {
            LetDoze(MacOf(node));
        }
        MobilityHelper mobility;
        if (station.speedMps > 0)
        {
            const std::string speed =
                "ns3::ConstantRandomVariable[Constant=" + std::to_string(station.speedMps) + ']';
            mobility.SetMobilityModel("ns3::RandomWalk2dMobilityModel",
                                      "Mode",
                                      StringValue("Time"),
                                      "Speed",
                                      StringValue(speed),
                                      "Bounds",
                                      RectangleValue({-80, 80, -80, 80}));
        }
        const auto place = CreateObject<ListPositionAllocator>();
        place->Add(
            Vector(station.distanceM * std::cos(node), station.distanceM * std::sin(node), 0));
        mobility.SetPositionAllocator(place);
        mobility.Install(m_nodes.Get(node));
        for (std::size_t i = 0; selfish && i < station.togglesS.size(); ++i)
        {
            Simulator::Schedule(Seconds(station.togglesS[i]),
                                i % 2 == 0 ? &SelfishStaWifiMac::Leave : &SelfishStaWifiMac::Join,
                                DynamicCast<SelfishStaWifiMac>(MacOf(node)));
        }
    }

    void AddFlow(const Script::Flow& flow, uint32_t from, uint32_t to)
    {
        const char* const protocol = flow.tcp ? "ns3::TcpSocketFactory" : "ns3::UdpSocketFactory";
        InetSocketAddress sink(m_addresses.GetAddress(to), 5000 + m_sinks.GetN());
        m_sinks.Add(PacketSinkHelper(protocol, sink).Install(m_nodes.Get(to)));
        compat::SetTypeOfService<Socket>(nullptr, sink, flow.typeOfService);
        OnOffHelper helper(protocol, sink);
        helper.SetConstantRate(DataRate(std::llround(flow.loadMbps * 1e6)), flow.packetBytes);
        const Ptr<Application> source = helper.Install(m_nodes.Get(from)).Get(0);
        source->SetAttributeFailSafe("Tos", UintegerValue(flow.typeOfService));
        source->SetStartTime(Seconds(0.5 + 0.013 * m_sinks.GetN()));
    }

    void OnDisassociation(Mac48Address station)
    {
        ++m_outcome.disassociations;
        for (uint32_t node = 1; node < m_nodes.GetN(); ++node)
        {
            const auto isFull = [&](AcIndex category) {
                return TxopFor(*MacOf(node), category)->GetWifiMacQueue()->GetNPackets() >= 100;
            };
            m_outcome.withFullQueue +=
                MacOf(node)->GetAddress() == station &&
                (isFull(AC_BE) || isFull(AC_BK) || isFull(AC_VI) || isFull(AC_VO));
        }
    }

    const Script& m_script;
    bool m_stock;
    WifiHelper m_wifi;
    YansWifiPhyHelper m_yans;
    SpectrumWifiPhyHelper m_spectrum;
    std::optional<Bands> m_bands;
    NodeContainer m_nodes; ///< the AP first
    NetDeviceContainer m_devices;
    Ipv4InterfaceContainer m_addresses;
    ApplicationContainer m_sinks;
    Outcome m_outcome;
};

} // namespace

Outcome
Play(const Script& script, bool stock)
{
    return Player(script, stock).Run();
}

} // namespace ns3::policing::test
