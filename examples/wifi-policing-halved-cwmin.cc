// SPDX-License-Identifier: GPL-2.0-only

// One station with half the standard CWmin, two fair ones, and an AP that polices them.
// Prints the throughputs of the last minute, and writes each update to halved-cwmin.csv.

#include "saturated-uplink.h"

#include "ns3/wifi-policing-module.h"
#include "ns3/yans-wifi-helper.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    DisableTimeouts();
    CommandLine().Parse(argc, argv); // try --ns3::PolicingApWifiMac::Enabled=false

    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211b);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue("DsssRate11Mbps"));
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());

    NodeContainer fairNodes;
    fairNodes.Create(2);
    const WifiPolicingHelper policing(wifi, phy);
    const NetDeviceContainer ap = policing.InstallAp(CreateObject<Node>());
    const NetDeviceContainer stations(
        policing.InstallSelfish(CreateObject<Node>(), "CwMin", UintegerValue(15)),
        policing.InstallFair(fairNodes));
    WifiPolicingHelper::AssignStreams({ap, stations}, 0);
    WifiPolicingHelper::EnableCsv("halved-cwmin.csv", ap);

    const std::vector<double> throughput =
        MeasureThroughput(SaturateUplink(ap, stations), Seconds(90), Seconds(150));
    std::cout << "selfish " << throughput[0] << " Mb/s\n"
              << "fair " << (throughput[1] + throughput[2]) / 2 << " Mb/s each\n";
    Simulator::Destroy();
    return 0;
}
