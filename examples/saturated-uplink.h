// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SATURATED_UPLINK_H
#define WIFI_POLICING_SATURATED_UPLINK_H

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/network-module.h"

// The part of the example scripts that has nothing to do with policing.

namespace ns3
{

/// Call before any device is made. Each of these two time-outs can pass for an effect of policing.
inline void
DisableTimeouts()
{
    Config::SetDefault("ns3::WifiMacQueue::MaxDelay", TimeValue(Hours(1)));
    Config::SetDefault("ns3::ArpCache::AliveTimeout", TimeValue(Hours(24)));
}

/**
 * Puts all nodes in one spot, and floods the AP with UDP from every station, from 1 s on.
 * @return a PacketSink for each station
 */
inline ApplicationContainer
SaturateUplink(const NetDeviceContainer& ap,
               const NetDeviceContainer& stations,
               uint32_t payloadBytes = 1000,
               const DataRate& offered = DataRate("6Mbps"))
{
    MobilityHelper().InstallAll();
    InternetStackHelper().InstallAll();
    const Ipv4Address apAddress =
        Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign({ap, stations}).GetAddress(0);

    ApplicationContainer sinks;
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        const InetSocketAddress address(apAddress, 9000 + i);
        sinks.Add(PacketSinkHelper("ns3::UdpSocketFactory", address).Install(ap.Get(0)->GetNode()));
        OnOffHelper source("ns3::UdpSocketFactory", address);
        source.SetConstantRate(offered, payloadBytes);
        source.Install(stations.Get(i)->GetNode()).Start(Seconds(1) + MilliSeconds(i));
    }
    return sinks;
}

/// Runs until `end`, and gives each sink's throughput after `warmup`, in Mb/s.
inline std::vector<double>
MeasureThroughput(const ApplicationContainer& sinks, const Time& warmup, const Time& end)
{
    std::vector<double> throughput(sinks.GetN());
    for (const Time& stop : {warmup, end})
    {
        Simulator::Stop(stop - Simulator::Now());
        Simulator::Run();
        for (uint32_t i = 0; i < sinks.GetN(); ++i)
        {
            const auto bytes = StaticCast<PacketSink>(sinks.Get(i))->GetTotalRx();
            const double megabits = static_cast<double>(bytes) * 8e-6;
            throughput[i] = megabits / (end - warmup).GetSeconds() - throughput[i];
        }
    }
    return throughput;
}

} // namespace ns3

#endif // WIFI_POLICING_SATURATED_UPLINK_H
