// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_RADIOS_H
#define WIFI_POLICING_RADIOS_H

#include "scenario/scenario.h"

#include "ns3/yans-wifi-helper.h"

namespace ns3::policing::full
{

/// Gives a device a PHY on each of some of a scenario's links. ns-3's Yans helper makes only one.
class Radios : public WifiPhyHelper
{
  public:
    /// The link at 2.4 GHz, whose older frames are those of 802.11g.
    static constexpr uint8_t ERP_LINK = 2;

    /// Makes the channels.
    explicit Radios(const Scenario& scenario);

    /// Chooses the links of the devices that are installed from now on.
    const Radios& On(std::vector<uint8_t> links);

    std::vector<Ptr<WifiPhy>> Create(Ptr<Node> node, Ptr<WifiNetDevice> device) const override;

  private:
    std::vector<YansWifiPhyHelper> m_byLink;
    std::vector<uint8_t> m_chosen;
};

/// Whether two addresses are of one node. Those of its links differ only in the middle octets.
bool IsSameNode(Mac48Address one, Mac48Address other);

} // namespace ns3::policing::full

#endif // WIFI_POLICING_RADIOS_H
