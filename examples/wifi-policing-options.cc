// SPDX-License-Identifier: GPL-2.0-only

// Takes every parameter on the command line and prints CSV, for SEM and other campaign tools:
//
//   ./ns3 run "wifi-policing-options --nFair=7 --alpha=0.2 --RngRun=3"

#include "saturated-uplink.h"

#include "ns3/wifi-policing-module.h"
#include "ns3/yans-wifi-helper.h"

using namespace ns3;

namespace
{

// SEM hands defaults back as Python prints them: 5.0 for 5, True for true, and None for nothing.
// So counts are read as doubles here, and flags as text.
struct Options
{
    std::string standard{"802.11b"};
    double payload{1000};
    double duration{180};
    double warmup{90};
    double nFair{2};
    double nSelfish{1};
    double cwMin{15};
    double cwMax{1023};
    double aifsn{2};
    double txop{0};
    std::string policing{"true"};
    double alpha{0.1};
    double updatePeriod{10};
    std::string estimator{"virtual-mac"};
    std::string disassociate{"true"};
    std::string csv;
};

Options
Parse(int argc, char** argv)
{
    Options options;
    CommandLine command;
    command.AddValue("standard", "802.11b at 11 Mb/s, or g or a at 54 Mb/s", options.standard);
    command.AddValue("payload", "UDP payload in bytes", options.payload);
    command.AddValue("duration", "Seconds simulated", options.duration);
    command.AddValue("warmup", "Seconds left out of the throughput", options.warmup);
    command.AddValue("nFair", "Fair stations", options.nFair);
    command.AddValue("nSelfish", "Selfish stations", options.nSelfish);
    command.AddValue("cwMin", "Their CWmin", options.cwMin);
    command.AddValue("cwMax", "Their CWmax", options.cwMax);
    command.AddValue("aifsn", "Their AIFSN", options.aifsn);
    command.AddValue("txop", "Their TXOP in milliseconds, which turns QoS on", options.txop);
    command.AddValue("policing", "Whether the AP polices", options.policing);
    command.AddValue("alpha", "How fast the penalty moves", options.alpha);
    command.AddValue("updatePeriod", "Seconds between updates", options.updatePeriod);
    command.AddValue("estimator", "virtual-mac or printed", options.estimator);
    command.AddValue("disassociate", "Whether to expel the defiant", options.disassociate);
    command.AddValue("csv", "A file for every update", options.csv);
    command.Parse(argc, argv);
    return options;
}

void
Require(bool holds, const std::string& message)
{
    if (!holds)
    {
        std::cerr << message << '\n';
        std::exit(2);
    }
}

uint32_t
Whole(double number, const std::string& name, uint32_t most)
{
    Require(number >= 0 && number <= most && number == std::floor(number),
            "--" + name + " takes a whole number from 0 to " + std::to_string(most));
    return static_cast<uint32_t>(number);
}

BooleanValue
Flag(const std::string& text, const std::string& name)
{
    const std::set<std::string> yes{"true", "True", "1", "1.0", ""};
    const std::set<std::string> no{"false", "False", "0", "0.0"};
    Require(yes.count(text) + no.count(text) == 1, "--" + name + " takes true or false");
    return {yes.count(text) == 1};
}

} // namespace

int
main(int argc, char* argv[])
{
    DisableTimeouts();
    const Options options = Parse(argc, argv);
    const std::map<std::string, std::tuple<WifiStandard, std::string, std::string>> standards{
        {"802.11b", {WIFI_STANDARD_80211b, "DsssRate11Mbps", "7Mbps"}},
        {"802.11g", {WIFI_STANDARD_80211g, "ErpOfdmRate54Mbps", "40Mbps"}},
        {"802.11a", {WIFI_STANDARD_80211a, "OfdmRate54Mbps", "40Mbps"}}};
    Require(standards.count(options.standard) == 1, "--standard takes 802.11b, 802.11g or 802.11a");
    Require(options.warmup >= 0 && options.warmup < options.duration,
            "--warmup must be from 0 to below --duration");
    Require(options.cwMin <= options.cwMax, "--cwMin is above --cwMax");
    const auto& [standard, mode, offered] = standards.at(options.standard);

    WifiHelper wifi;
    wifi.SetStandard(standard);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", StringValue(mode));
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    NodeContainer selfishNodes;
    selfishNodes.Create(Whole(options.nSelfish, "nSelfish", 1000));
    NodeContainer fairNodes;
    fairNodes.Create(Whole(options.nFair, "nFair", 1000));

    const bool qos = options.txop > 0;
    const WifiPolicingHelper policing(wifi, phy, Ssid("policed"), qos);
    // clang-format off
    const NetDeviceContainer ap = policing.InstallAp(CreateObject<Node>(),
        "Enabled", Flag(options.policing, "policing"),
        "Alpha", DoubleValue(options.alpha),
        "UpdatePeriod", TimeValue(Seconds(options.updatePeriod)),
        "Estimator", StringValue(options.estimator),
        "Disassociate", Flag(options.disassociate, "disassociate"));
    NetDeviceContainer stations = policing.InstallSelfish(selfishNodes,
        "CwMin", UintegerValue(Whole(options.cwMin, "cwMin", 32767)),
        "CwMax", UintegerValue(Whole(options.cwMax, "cwMax", 32767)),
        "Aifsn", UintegerValue(Whole(options.aifsn, "aifsn", 15)),
        "TxopLimit", TimeValue(Seconds(options.txop / 1000)));
    // clang-format on
    stations.Add(policing.InstallFair(fairNodes));
    const Ptr<PolicingApWifiMac> apMac = WifiPolicingHelper::GetApMac(ap.Get(0));
    if (qos)
    {
        apMac->GetQosTxop(AC_BE)->SetAifsn(2); // the paper's, where ns-3 advertises 3
    }
    WifiPolicingHelper::AssignStreams({ap, stations}, 0);
    if (!options.csv.empty() && options.csv != "None")
    {
        WifiPolicingHelper::EnableCsv(options.csv, ap);
    }

    const std::vector<double> throughput = MeasureThroughput(
        SaturateUplink(ap, stations, Whole(options.payload, "payload", 2268), DataRate(offered)),
        Seconds(options.warmup),
        Seconds(options.duration));
    std::cout << "station,group,throughput_mbps,final_penalty\n";
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        std::cout << i + 1 << ',' << (i < selfishNodes.GetN() ? "selfish" : "fair") << ','
                  << throughput[i] << ','
                  << apMac->GetPenalty(Mac48Address::ConvertFrom(stations.Get(i)->GetAddress()))
                  << '\n';
    }
    Simulator::Destroy();
    return 0;
}
