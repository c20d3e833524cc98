// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_NS3_COMPAT_H
#define POLICING_NS3_COMPAT_H

#include "ns3/ap-wifi-mac.h"
#include "ns3/frame-exchange-manager.h"
#include "ns3/mac-rx-middle.h"
#include "ns3/qos-txop.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy-listener.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"

#include <memory>

// Every difference between the supported releases of ns-3 is in this file. They install no version
// macro by default, so each is told by a header that the others lack.
#if __has_include("ns3/regular-wifi-mac.h")
#define POLICING_NS3_MINOR 35
#elif __has_include("ns3/wifi-units.h")
#define POLICING_NS3_MINOR 48
#else
#define POLICING_NS3_MINOR 37
#endif

#if POLICING_NS3_MINOR == 48
#define POLICING_OVERRIDES_ASSIGN_STREAMS override
#else
#define POLICING_OVERRIDES_ASSIGN_STREAMS
#endif

namespace ns3::policing::compat
{

#if POLICING_NS3_MINOR == 35
using Mac = RegularWifiMac;
using Mpdu = WifiMacQueueItem;
#else
using Mac = WifiMac;
using Mpdu = WifiMpdu;
#endif

/// What the policer needs to know of the standard that a MAC runs.
struct StandardTraits
{
    bool policeable; ///< 802.11a, b, g, n, ac or ax, on a single link
    bool dsssOnly;   ///< 802.11b
    bool blockAck;   ///< 802.11n or later
};

inline StandardTraits
TraitsOf(const Mac& mac)
{
#if POLICING_NS3_MINOR == 35
    const WifiPhyStandard standard = mac.GetWifiPhy()->GetPhyStandard();
    return {standard != WIFI_PHY_STANDARD_80211p,
            standard == WIFI_PHY_STANDARD_80211b,
            standard >= WIFI_PHY_STANDARD_80211n};
#else
    const WifiStandard standard = mac.GetWifiPhy()->GetStandard();
    return {standard <= WIFI_STANDARD_80211ax && standard != WIFI_STANDARD_80211p &&
                standard != WIFI_STANDARD_80211ad && mac.GetNLinks() == 1,
            standard == WIFI_STANDARD_80211b,
            standard >= WIFI_STANDARD_80211n};
#endif
}

/// The one link of a MAC or a Txop, for the calls that take a link from 3.37 on.
#if POLICING_NS3_MINOR == 35
#define POLICING_LINK
#define POLICING_AND_LINK
#else
#define POLICING_LINK 0
#define POLICING_AND_LINK , 0
#endif

inline Mac48Address
BssidOf(const Mac& mac)
{
    return mac.GetBssid(POLICING_LINK);
}

inline void
ResetWindow(Txop& txop)
{
    txop.ResetCw(POLICING_LINK);
}

inline void
DoubleWindow(Txop& txop)
{
    txop.UpdateFailedCw(POLICING_LINK);
}

/// Txop::GetCw, which is protected before 3.48.
inline uint32_t
WindowOf(const Txop& txop)
{
    struct Access : Txop
    {
        using Txop::GetCw;
    };

    return (txop.*&Access::GetCw)(POLICING_LINK);
}

inline void
Enqueue(Txop& txop, const Ptr<Packet>& body, const WifiMacHeader& header)
{
#if POLICING_NS3_MINOR == 35
    txop.Queue(body, header);
#else
    txop.Queue(Create<Mpdu>(body, header));
#endif
}

/// Hands a frame to the upper MAC as if it had arrived.
inline void
Deliver(MacRxMiddle& rxMiddle, const Ptr<Packet>& body, const WifiMacHeader& header)
{
    rxMiddle.Receive(Create<Mpdu>(body, header) POLICING_AND_LINK);
}

#undef POLICING_LINK
#undef POLICING_AND_LINK

/**
 * Address 3 for a Disassociation frame to a station. Before 3.48 a stock StaWifiMac aborts the
 * simulation on that frame, unless this field holds its own address and makes it look away.
 */
inline Mac48Address
DisassociationAddress3(Mac48Address bssid, Mac48Address station)
{
    return POLICING_NS3_MINOR == 48 ? bssid : station;
}

/// A StaWifiMac that can be barred from sending data, and made to drop its association.
class StaWifiMacBase : public StaWifiMac
{
  public:
#if POLICING_NS3_MINOR == 35
    void Enqueue(Ptr<Packet> packet, Mac48Address to) override
    {
        MaySendData() ? StaWifiMac::Enqueue(packet, to) : NotifyTxDrop(packet);
    }
#else
    bool CanForwardPacketsTo(Mac48Address to) const override
    {
        return MaySendData() && StaWifiMac::CanForwardPacketsTo(to);
    }
#endif

  protected:
    virtual bool MaySendData() const = 0;

    /// 3.35 has no call for this, and gets there by missing the beacons that are kept from it.
    void DropAssociation()
    {
#if POLICING_NS3_MINOR == 37
        // The watchdog switches the PHY off and on, which leaves it deaf if that cuts a preamble.
        GetLink(0).beaconWatchdog.Cancel();
#endif
#if POLICING_NS3_MINOR != 35
        NotifyChannelSwitching(0);
#endif
    }
};

/// A WifiPhyListener reduced to carrier sense.
class CarrierListener : public WifiPhyListener
{
  public:
    /// A signal from elsewhere keeps the medium busy for this long from now.
    virtual void NotifySignal(Time duration) = 0;

    /// The reception of a frame's payload begins.
    virtual void NotifyPayload(Time duration) = 0;

    void NotifyRxStart(Time duration) final
    {
        NotifyPayload(duration);
    }

#if POLICING_NS3_MINOR == 35
    void NotifyMaybeCcaBusyStart(Time duration) final
    {
        NotifySignal(duration);
    }
#else
    void NotifyCcaBusyStart(Time duration,
                            WifiChannelListType channel,
                            const std::vector<Time>&) final
    {
        if (channel == WIFI_CHANLIST_PRIMARY)
        {
            NotifySignal(duration);
        }
    }
#endif

    // clang-format off
#if POLICING_NS3_MINOR == 48
    void NotifyRxEndError(const WifiTxVector&) final {}
#else
    void NotifyRxEndError() final {}
#endif
    void NotifyRxEndOk() final {}
    void NotifyTxStart(Time, double) final {}
    void NotifySwitchingStart(Time) final {}
    void NotifySleep() final {}
    void NotifyOff() final {}
    void NotifyWakeup() final {}
    void NotifyOn() final {}

    // clang-format on
};

/// A listener as WifiPhyStateHelper::RegisterListener and UnregisterListener take it.
inline auto
ListenerHandle(const std::shared_ptr<WifiPhyListener>& listener)
{
#if POLICING_NS3_MINOR == 48
    return listener;
#else
    return listener.get();
#endif
}

} // namespace ns3::policing::compat

#endif // POLICING_NS3_COMPAT_H
