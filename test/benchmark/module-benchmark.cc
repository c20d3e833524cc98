// SPDX-License-Identifier: GPL-2.0-only

#include "bss.h"
#include "measuring.h"

namespace ns3::policing::test
{
namespace
{

double
HonestNetworkSeconds(const char* apType, int64_t stations, const char* scheme)
{
    Config::SetDefault("ns3::PolicingApWifiMac::Scheme", StringValue(scheme));
    Bss bss;
    WifiMacHelper mac;
    mac.SetType(apType, "Ssid", SsidValue(Ssid("test")));
    const auto ap = bss.Adopt<ApWifiMac>(bss.wifi.Install(bss.phy, mac, Bss::NewNode()));
    for (int64_t i = 0; i < stations; ++i)
    {
        // Just saturated, so that the time goes on frames and not on packets that are dropped.
        Bss::Flood(bss.AddFair(), ap, MicroSeconds(1400 * stations));
    }
    return CpuSeconds([] { Bss::RunUntil(11); });
}

/// The two APs take turns, so that a change in the machine's speed falls on both.
void
PolicingApOverStockAp(benchmark::State& state, const char* scheme)
{
    for ([[maybe_unused]] const auto iteration : state)
    {
        std::vector<double> ratios(9);
        for (double& ratio : ratios)
        {
            ratio = HonestNetworkSeconds("ns3::PolicingApWifiMac", state.range(0), scheme) /
                    HonestNetworkSeconds("ns3::ApWifiMac", state.range(0), scheme);
        }
        std::sort(ratios.begin(), ratios.end());
        state.counters["median_ratio"] = ratios[ratios.size() / 2];
    }
}

BENCHMARK_CAPTURE(PolicingApOverStockAp, paper, "paper")->Iterations(1)->Arg(1)->Arg(3)->Arg(8);
BENCHMARK_CAPTURE(PolicingApOverStockAp, robust, "robust")->Iterations(1)->Arg(1)->Arg(3)->Arg(8);

} // namespace
} // namespace ns3::policing::test
