// SPDX-License-Identifier: GPL-2.0-only

// A MAC's links, and an AP's multi-link peers. Older releases of ns-3 have one link, or no sound
// use for more.

#include "policing-ns3-link.h"

#include <numeric>

namespace ns3::policing::compat
{

std::vector<uint8_t>
LinksOf([[maybe_unused]] const Mac& mac)
{
#if POLICING_NS3_RELEASE >= 40
    return {mac.GetLinkIds().begin(), mac.GetLinkIds().end()};
#elif defined(POLICING_HAS_LINKS)
    std::vector<uint8_t> links(mac.GetNLinks());
    std::iota(links.begin(), links.end(), 0);
    return links;
#else
    return {0};
#endif
}

Ptr<WifiPhy>
PhyOf(const Mac& mac, [[maybe_unused]] uint8_t link)
{
    return mac.GetWifiPhy(POLICING_LINK);
}

Ptr<FrameExchangeManager>
ManagerOf(const Mac& mac, [[maybe_unused]] uint8_t link)
{
    return mac.GetFrameExchangeManager(POLICING_LINK);
}

Ptr<WifiRemoteStationManager>
StationsOf(const Mac& mac, [[maybe_unused]] uint8_t link)
{
    return mac.GetWifiRemoteStationManager(POLICING_LINK);
}

Mac48Address
AddressOf(const Mac& mac, [[maybe_unused]] uint8_t link)
{
#ifdef POLICING_HAS_LINKS
    return ManagerOf(mac, link)->GetAddress();
#else
    return mac.GetAddress();
#endif
}

uint8_t
LinkOf([[maybe_unused]] const Mac& mac, [[maybe_unused]] const FrameExchangeManager& manager)
{
#ifdef POLICING_HAS_LINKS
    return mac.GetLinkIdByAddress(manager.GetAddress()).value_or(0);
#else
    return 0;
#endif
}

std::optional<uint8_t>
LinkOf(const Mac& mac, const WifiPhy& phy)
{
#if POLICING_NS3_RELEASE >= 40
    for (const uint8_t link : mac.GetLinkIds()) // no copy, since this is asked for every frame
#elif defined(POLICING_HAS_LINKS)
    for (uint8_t link = 0; link < mac.GetNLinks(); ++link)
#else
    for (const uint8_t link : {0})
#endif
    {
        if (PeekPointer(PhyOf(mac, link)) == &phy)
        {
            return link;
        }
    }
    return std::nullopt;
}

uint8_t
LinkToAp([[maybe_unused]] const StaWifiMac& station)
{
#if POLICING_NS3_RELEASE >= 40
    return *station.GetSetupLinkIds().begin();
#else
    return 0;
#endif
}

void
WatchRadios([[maybe_unused]] Mac& mac, [[maybe_unused]] const std::function<void()>& action)
{
#ifdef POLICING_HAS_MULTI_LINK
    using Moved = std::conditional_t<POLICING_NS3_RELEASE == 44,
                                     Callback<void, uint8_t, Ptr<WifiPhy>>,
                                     Callback<void, uint8_t, Ptr<WifiPhy>, bool>>;
    mac.TraceConnectWithoutContext("EmlsrLinkSwitch", Moved([action](auto&&...) { action(); }));
#endif
}

Mac48Address
DeviceOf([[maybe_unused]] const Mac& ap, Mac48Address station)
{
#ifdef POLICING_HAS_MULTI_LINK
    if (ap.GetNLinks() > 1)
    {
        return ap.GetMldAddress(station).value_or(station);
    }
#endif
    return station;
}

Peer
PeerOf(const Mac& ap, Mac48Address station, [[maybe_unused]] uint8_t link)
{
    Peer peer{DeviceOf(ap, station)};
#ifdef POLICING_HAS_MULTI_LINK
    peer.severalLinks = peer.device != station;
    peer.singleRadio = StationsOf(ap, link)->GetEmlsrEnabled(station);
    peer.dozes = StationsOf(ap, link)->IsInPsMode(station);
#endif
    return peer;
}

Mac48Address
DeviceAsking(const Mac& ap, const WifiPsdu& request)
{
    Mac48Address device = DeviceOf(ap, request.GetHeader(0).GetAddr2());
#ifdef POLICING_HAS_MULTI_LINK
    const auto read = [&](auto body) {
        request.GetPayload(0)->PeekHeader(body);
        if (const auto& element = body.template Get<MultiLinkElement>())
        {
            device = element->GetMldMacAddress();
        }
    };
    if (ap.GetNLinks() > 1)
    {
        request.GetHeader(0).IsAssocReq() ? read(MgtAssocRequestHeader())
                                          : read(MgtReassocRequestHeader());
    }
#endif
    return device;
}

std::optional<Mac48Address>
AddressOn([[maybe_unused]] const Mac& ap, Mac48Address device, [[maybe_unused]] uint8_t link)
{
#ifdef POLICING_HAS_MULTI_LINK
    if (ap.GetNLinks() > 1)
    {
        const WifiRemoteStationManager& known = *StationsOf(ap, link);
        const auto address =
            ap.GetMldAddress(device) ? known.GetAffiliatedStaAddress(device) : device;
        const bool there =
            address && (known.IsAssociated(*address) || known.IsWaitAssocTxOk(*address));
        return there ? address : std::nullopt;
    }
#endif
    return device;
}

} // namespace ns3::policing::compat
