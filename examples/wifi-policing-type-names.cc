// SPDX-License-Identifier: GPL-2.0-only

// An ordinary ns-3 script, in which only the names of two MAC types are new. The station turns
// selfish after 20 s and honest again after 70 s, and the AP's trace source shows its P_NACK.

#include "saturated-uplink.h"

#include "ns3/wifi-module.h"

using namespace ns3;

namespace
{

void
PrintNackProbability(Mac48Address station, double probability)
{
    std::cout << Simulator::Now().GetSeconds() << " s " << station << ' ' << probability << '\n';
}

void
SetCwMin(uint32_t cwMin)
{
    Config::Set("/NodeList/1/DeviceList/0/Mac/$ns3::SelfishStaWifiMac/CwMin", UintegerValue(cwMin));
}

} // namespace

int
main(int argc, char* argv[])
{
    DisableTimeouts();
    CommandLine().Parse(argc, argv);

    NodeContainer nodes;
    nodes.Create(3);
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211b);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue("DsssRate11Mbps"));
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());

    WifiMacHelper apMac;
    apMac.SetType("ns3::PolicingApWifiMac", "Alpha", DoubleValue(0.2));
    const NetDeviceContainer ap = wifi.Install(phy, apMac, nodes.Get(0));
    WifiMacHelper stationMac;
    stationMac.SetType("ns3::SelfishStaWifiMac");
    NetDeviceContainer stations = wifi.Install(phy, stationMac, nodes.Get(1));
    stationMac.SetType("ns3::StaWifiMac");
    stations.Add(wifi.Install(phy, stationMac, nodes.Get(2)));
    SaturateUplink(ap, stations);

    Config::ConnectWithoutContext(
        "/NodeList/0/DeviceList/0/Mac/$ns3::PolicingApWifiMac/NackProbability",
        MakeCallback(&PrintNackProbability));
    Simulator::Schedule(Seconds(20), &SetCwMin, 15);
    Simulator::Schedule(Seconds(70), &SetCwMin, 31);
    Simulator::Stop(Seconds(121));
    Simulator::Run();
    Simulator::Destroy();
    return 0;
}
