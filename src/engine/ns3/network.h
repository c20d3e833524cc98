// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_NETWORK_H
#define WIFI_POLICING_NETWORK_H

#include "scenario/scenario.h"

#include "ns3/ipv4-address.h"
#include "ns3/policing-ap-wifi-mac.h"

namespace ns3::policing::full
{

/// A node with its one Wi-Fi device.
struct Host
{
    Ptr<WifiNetDevice> device;
    Ipv4Address address;
    std::vector<uint8_t> links{0}; ///< the scenario's link of each of the device's PHYs
};

/// The APs and stations of a scenario, with IP on top and no traffic yet.
struct Network
{
    Host ap;
    Ptr<PolicingApWifiMac> apMac;
    std::vector<Host> stations;
    int64_t nextStream{0}; ///< the first random stream that is still free

    std::vector<Host> aps{};         ///< all of them; `ap` and `apMac` are the first
    std::vector<std::size_t> apOf{}; ///< by station

    const Host& ApOf(std::size_t station) const
    {
        return aps[apOf[station]];
    }
};

/// @param pcapPath where to capture at the first AP, the others beside it; empty for nowhere
Network BuildNetwork(const Scenario& scenario, const std::string& pcapPath);

AcIndex ToAcIndex(AccessCategory category);

} // namespace ns3::policing::full

#endif // WIFI_POLICING_NETWORK_H
