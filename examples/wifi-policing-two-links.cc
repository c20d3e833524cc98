// SPDX-License-Identifier: GPL-2.0-only

// An 802.11be AP with two links, two fair stations, and one that halves its CWmin on link 1 alone.
// Prints the throughputs, and the link on which the cheat is caught. It needs ns-3.44 or later.

#include "saturated-uplink.h"

#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/wifi-policing-module.h"

using namespace ns3;

#ifdef POLICING_HAS_MULTI_LINK
namespace
{

void
PrintFlag(Mac48Address station, uint8_t link)
{
    std::cout << station << " is flagged on link " << +link << " at " << Now().As(Time::S) << '\n';
}

} // namespace

int
main(int argc, char* argv[])
{
    DisableTimeouts();
    Config::SetDefault("ns3::PolicingApWifiMac::Scheme", StringValue("robust"));
    CommandLine().Parse(argc, argv); // try --ns3::PolicingApWifiMac::Enabled=false

    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211be);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue("EhtMcs0"));
    SpectrumWifiPhyHelper phy(2);
    phy.Set(0, "ChannelSettings", StringValue("{0, 20, BAND_5GHZ, 0}"));
    phy.Set(1, "ChannelSettings", StringValue("{0, 20, BAND_6GHZ, 0}"));
    phy.AddChannel(CreateObject<MultiModelSpectrumChannel>(), WIFI_SPECTRUM_5_GHZ);
    phy.AddChannel(CreateObject<MultiModelSpectrumChannel>(), WIFI_SPECTRUM_6_GHZ);

    const WifiPolicingHelper policing(wifi, phy);
    const NetDeviceContainer ap = policing.InstallAp(CreateObject<Node>());
    // clang-format off
    const NetDeviceContainer cheat = policing.InstallSelfish(NodeContainer(1),
                                                             "CwMin", UintegerValue(7),
                                                             "CheatLinks", StringValue("1"));
    // clang-format on
    const NetDeviceContainer stations(cheat, policing.InstallFair(NodeContainer(2)));
    WifiPolicingHelper::AssignStreams({ap, stations}, 0);
    WifiPolicingHelper::GetApMac(ap.Get(0))->TraceConnectWithoutContext("FlaggedOnLink",
                                                                        MakeCallback(&PrintFlag));

    const std::vector<double> throughput =
        MeasureThroughput(SaturateUplink(ap, stations, 1000, DataRate("12Mbps")),
                          Seconds(5),
                          Seconds(10));
    std::cout << "selfish " << throughput[0] << " Mb/s\n"
              << "fair " << (throughput[1] + throughput[2]) / 2 << " Mb/s each\n";
    Simulator::Destroy();
    return 0;
}
#else
int
main()
{
    std::cerr << "Several links need ns-3.44 or later.\n";
    return 1;
}
#endif
