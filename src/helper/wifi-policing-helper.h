// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_HELPER_H
#define WIFI_POLICING_HELPER_H

#include "ns3/policing-ap-wifi-mac.h"
#include "ns3/selfish-sta-wifi-mac.h"
#include "ns3/ssid.h"
#include "ns3/wifi-helper.h"
#include "ns3/wifi-mac-helper.h"

namespace ns3
{

/**
 * @ingroup wifi
 *
 * Installs a policing AP and its stations as one BSS, and traces the AP to CSV. The Install
 * methods take further attributes of the MAC as pairs of name and value.
 */
class WifiPolicingHelper
{
  public:
    /// The two helpers must outlive this one.
    WifiPolicingHelper(const WifiHelper& wifi,
                       const WifiPhyHelper& phy,
                       const Ssid& ssid = Ssid("policed"),
                       bool qos = false);

    template <typename... Attributes>
    NetDeviceContainer InstallAp(const Ptr<Node>& node, Attributes&&... attributes) const
    {
        return Install("ns3::PolicingApWifiMac", NodeContainer(node), attributes...);
    }

    template <typename... Attributes>
    NetDeviceContainer InstallSelfish(const NodeContainer& nodes, Attributes&&... attributes) const
    {
        return Install("ns3::SelfishStaWifiMac", nodes, attributes...);
    }

    /// Installs stock stations.
    template <typename... Attributes>
    NetDeviceContainer InstallFair(const NodeContainer& nodes, Attributes&&... attributes) const
    {
        return Install("ns3::StaWifiMac", nodes, attributes...);
    }

    /// The policing MAC of a device, or null if it has another.
    static Ptr<PolicingApWifiMac> GetApMac(const Ptr<NetDevice>& device);

    /// Writes a row for each station, link and update of every policing AP among the devices.
    static void EnableCsv(const std::string& filename, const NetDeviceContainer& devices);

    /// WifiHelper::AssignStreams, and the policing APs' own. Returns the number of streams used.
    static int64_t AssignStreams(const NetDeviceContainer& devices, int64_t stream);

  private:
    template <typename... Attributes>
    NetDeviceContainer Install(const std::string& type,
                               const NodeContainer& nodes,
                               Attributes&... attributes) const
    {
        WifiMacHelper mac;
        mac.SetType(type,
                    "Ssid",
                    SsidValue(m_ssid),
                    "QosSupported",
                    BooleanValue(m_qos),
                    attributes...);
        return m_wifi.Install(m_phy, mac, nodes);
    }

    const WifiHelper& m_wifi;
    const WifiPhyHelper& m_phy;
    Ssid m_ssid;
    bool m_qos;
};

} // namespace ns3

#endif // WIFI_POLICING_HELPER_H
