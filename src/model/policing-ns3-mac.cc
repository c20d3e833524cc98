// SPDX-License-Identifier: GPL-2.0-only

// How the MACs differ between releases of ns-3.

#include "policing-ns3-link.h"

namespace ns3::policing::compat
{

StandardTraits
TraitsOf(const Mac& mac)
{
#ifdef POLICING_HAS_REGULAR_WIFI_MAC
    const WifiPhyStandard standard = mac.GetWifiPhy()->GetPhyStandard();
    return {standard != WIFI_PHY_STANDARD_80211p,
            standard == WIFI_PHY_STANDARD_80211b,
            standard >= WIFI_PHY_STANDARD_80211n};
#else
    const WifiStandard standard = mac.GetDevice()->GetPhy()->GetStandard();
    bool policeable = standard != WIFI_STANDARD_80211p;
#ifdef POLICING_HAS_LINKS
    policeable = policeable && standard != WIFI_STANDARD_80211ad &&
                 (mac.GetNLinks() == 1 || POLICING_NS3_RELEASE >= 44);
#endif
    return {policeable, standard == WIFI_STANDARD_80211b, standard >= WIFI_STANDARD_80211n};
#endif
}

Mac48Address
BssidOf(const Mac& mac, [[maybe_unused]] uint8_t link)
{
    return mac.GetBssid(POLICING_LINK);
}

void
Deliver(MacRxMiddle& rxMiddle,
        const Ptr<Packet>& body,
        const WifiMacHeader& header,
        [[maybe_unused]] uint8_t link)
{
    rxMiddle.Receive(Create<Mpdu>(body, header) POLICING_AND_LINK);
}

void
SetRetryLimit(Mac& mac, uint32_t attempts)
{
#if POLICING_NS3_RELEASE >= 44
    mac.SetFrameRetryLimit(attempts);
#else
    mac.GetWifiRemoteStationManager()->SetMaxSsrc(attempts);
    mac.GetWifiRemoteStationManager()->SetMaxSlrc(attempts);
#endif
}

// From 3.42 on, an AP can advertise other values than its own.
template <typename Value>
Value
Advertised([[maybe_unused]] const ApWifiMac& ap,
           [[maybe_unused]] const char* attribute,
           [[maybe_unused]] AcIndex category,
           Value own,
           [[maybe_unused]] uint8_t link)
{
#if POLICING_NS3_RELEASE >= 42
    std::conditional_t<std::is_same_v<Value, Time>,
                       ApWifiMac::TimeAccessParamsMapValue,
                       ApWifiMac::UintAccessParamsMapValue>
        lists;
    ap.GetAttribute(attribute, lists);
    for (const auto& [listed, byLink] : lists.Get())
    {
        if (listed == category)
        {
            return static_cast<Value>(*std::next(byLink.begin(), link));
        }
    }
#endif
    return own;
}

template uint8_t Advertised(const ApWifiMac&, const char*, AcIndex, uint8_t, uint8_t);
template uint32_t Advertised(const ApWifiMac&, const char*, AcIndex, uint32_t, uint8_t);
template Time Advertised(const ApWifiMac&, const char*, AcIndex, Time, uint8_t);

} // namespace ns3::policing::compat
