// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_NS3_COMPAT_H
#define POLICING_NS3_COMPAT_H

#include "ns3/ap-wifi-mac.h"
#include "ns3/channel-access-manager.h"
#include "ns3/frame-exchange-manager.h"
#include "ns3/ht-frame-exchange-manager.h"
#include "ns3/mac-rx-middle.h"
#include "ns3/mgt-headers.h"
#include "ns3/qos-txop.h"
#include "ns3/recipient-block-ack-agreement.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy-listener.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"

#include <memory>
#include <type_traits>

// Every difference between releases of ns-3 is in this file. They install no version macro by
// default, so a feature is told by its declaration, or else by a macro that came with it.
// __has_include would not do: it also finds the headers of a second ns-3 in /usr/include.
#ifdef REGULAR_WIFI_MAC_H // until 3.35
#define POLICING_HAS_REGULAR_WIFI_MAC
#endif
#ifdef WIFI_MPDU_H // from 3.37 on, with WifiMpdu and several links
#define POLICING_HAS_LINKS
#endif
#ifdef WIFI_TXOP_NS_LOG_APPEND_CONTEXT // from 3.42 on
#define POLICING_OVERRIDES_ASSIGN_STREAMS override
#else
#define POLICING_OVERRIDES_ASSIGN_STREAMS
#endif

// The generation of ns-3, which scripts may test too.
#ifdef POLICING_HAS_REGULAR_WIFI_MAC
#define POLICING_NS3_MINOR 35
#elif defined(WIFI_UNITS_H)
#define POLICING_NS3_MINOR 48 // 3.43 and later
#else
#define POLICING_NS3_MINOR 37 // 3.36 to 3.42
#endif

namespace ns3::policing::compat
{

#ifdef POLICING_HAS_REGULAR_WIFI_MAC
using Mac = RegularWifiMac;
inline constexpr WifiStandard STANDARD_AX = WIFI_STANDARD_80211ax_5GHZ;
#else
using Mac = WifiMac;
inline constexpr WifiStandard STANDARD_AX = WIFI_STANDARD_80211ax;
#endif

#ifdef POLICING_HAS_LINKS
using Mpdu = WifiMpdu;
#else
using Mpdu = WifiMacQueueItem;
#endif

/// Whether `Expression<Type>` compiles.
template <template <typename> class Expression, typename Type, typename = void>
inline constexpr bool HAS = false;

template <template <typename> class Expression, typename Type>
inline constexpr bool HAS<Expression, Type, std::void_t<Expression<Type>>> = true;

/// The type of a member function's parameter. Only for use within decltype.
template <std::size_t INDEX, typename Result, typename Class, typename... Parameters>
std::tuple_element_t<INDEX, std::tuple<Parameters...>> ParameterOf(
    Result (Class::*)(Parameters...));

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
#ifdef POLICING_HAS_REGULAR_WIFI_MAC
    const WifiPhyStandard standard = mac.GetWifiPhy()->GetPhyStandard();
    return {standard != WIFI_PHY_STANDARD_80211p,
            standard == WIFI_PHY_STANDARD_80211b,
            standard >= WIFI_PHY_STANDARD_80211n};
#else
    const WifiStandard standard = mac.GetWifiPhy()->GetStandard();
    bool policeable = standard <= WIFI_STANDARD_80211ax && standard != WIFI_STANDARD_80211p;
#ifdef POLICING_HAS_LINKS
    policeable = policeable && standard != WIFI_STANDARD_80211ad && mac.GetNLinks() == 1;
#endif
    return {policeable, standard == WIFI_STANDARD_80211b, standard >= WIFI_STANDARD_80211n};
#endif
}

/// The one link of a MAC or a Txop, for the calls that take a link from 3.37 on.
#ifndef POLICING_HAS_LINKS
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

inline void
StartBackoff(Txop& txop, uint32_t slots)
{
    txop.StartBackoffNow(slots POLICING_AND_LINK);
}

/// Has the channel access manager look again at when the next backoff ends.
inline void
ReconsiderAccess(Mac& mac)
{
    if (mac.GetFrameExchangeManager()->GetWifiTxTimer().IsRunning())
    {
        return;
    }
#ifdef POLICING_HAS_REGULAR_WIFI_MAC
    struct Access : Mac
    {
        using Mac::m_channelAccessManager;
    };

    (mac.*&Access::m_channelAccessManager)->NotifyAckTimeoutResetNow();
#else
    mac.GetChannelAccessManager(POLICING_LINK)->NotifyAckTimeoutResetNow();
#endif
}

/// Txop::GetBackoffSlots, which older releases keep protected.
inline uint32_t
BackoffOf(const Txop& txop)
{
    struct Access : Txop
    {
        using Txop::GetBackoffSlots;
    };

    return (txop.*&Access::GetBackoffSlots)(POLICING_LINK);
}

/// A handler of a Txop's BackoffTrace, which names the link from 3.37 on.
template <typename Owner>
#ifdef POLICING_HAS_LINKS
using BackoffHandler = void (Owner::*)(uint32_t, uint8_t);
#else
using BackoffHandler = void (Owner::*)(uint32_t);
#endif

/// Txop::GetCw, which older releases keep protected.
inline uint32_t
WindowOf(const Txop& txop)
{
    struct Access : Txop
    {
        using Txop::GetCw;
    };

    return (txop.*&Access::GetCw)(POLICING_LINK);
}

template <typename Type>
using GetStaRetryCount = decltype(&Type::GetStaRetryCount);

/// The failures since the window was last reset. From 3.44 on they decide when it next is.
template <typename AnyTxop>
std::size_t
FailuresOf(const AnyTxop& txop)
{
    if constexpr (HAS<GetStaRetryCount, AnyTxop>)
    {
        return txop.GetStaRetryCount(0);
    }
    else
    {
        return 0;
    }
}

template <typename Type>
using AccessParamsValue = typename Type::UintAccessParamsMapValue;

/**
 * One EDCA parameter as an AP advertises it. From 3.42 on that can differ from the AP's own.
 * @param attribute such as CwMinsForSta
 */
template <typename Ap, typename Value>
Value
Advertised([[maybe_unused]] const Ap& ap,
           [[maybe_unused]] const char* attribute,
           [[maybe_unused]] AcIndex category,
           Value own)
{
    if constexpr (HAS<AccessParamsValue, Ap>)
    {
        std::conditional_t<std::is_same_v<Value, Time>,
                           typename Ap::TimeAccessParamsMapValue,
                           typename Ap::UintAccessParamsMapValue>
            lists;
        ap.GetAttribute(attribute, lists);
        for (const auto& [listed, byLink] : lists.Get())
        {
            if (listed == category)
            {
                return static_cast<Value>(byLink.front());
            }
        }
    }
    return own;
}

template <typename Type>
using SetMaxModulation = decltype(&Type::SetMaxModulationClassSupported);

/// In 3.41 and 3.42, an 802.11b PHY takes every frame at 5.5 or 11 Mb/s for noise. This mends it.
template <typename Phy>
void
ReceiveAllOf80211b([[maybe_unused]] Phy& phy)
{
    if constexpr (HAS<SetMaxModulation, Phy> && POLICING_NS3_MINOR == 37)
    {
        if (phy.GetMaxModulationClassSupported() == WIFI_MOD_CLASS_DSSS)
        {
            phy.SetMaxModulationClassSupported(WIFI_MOD_CLASS_HR_DSSS);
        }
    }
}

inline void
Enqueue(Txop& txop, const Ptr<Packet>& body, const WifiMacHeader& header)
{
#ifndef POLICING_HAS_LINKS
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

template <typename Type>
using SetFrameRetryLimit = decltype(&Type::SetFrameRetryLimit);

/// The attempts that a frame gets. From 3.44 on the MAC holds the limit, and not its manager.
template <typename AnyMac>
void
SetRetryLimit(AnyMac& mac, uint32_t attempts)
{
    if constexpr (HAS<SetFrameRetryLimit, AnyMac>)
    {
        mac.SetFrameRetryLimit(attempts);
    }
    else
    {
        mac.GetWifiRemoteStationManager()->SetMaxSsrc(attempts);
        mac.GetWifiRemoteStationManager()->SetMaxSlrc(attempts);
    }
}

template <typename Type>
using SetTos = decltype(&Type::SetTos);

/// Marks a socket's packets. Before 3.42, connecting takes the mark from the peer's address.
template <typename AnySocket, typename InetAddress>
void
SetTypeOfService(AnySocket* socket, InetAddress& peer, uint8_t typeOfService)
{
    if constexpr (HAS<SetTos, InetAddress>)
    {
        peer.SetTos(typeOfService);
    }
    else if (socket != nullptr)
    {
        socket->SetIpTos(typeOfService);
    }
}

/**
 * Address 3 for a Disassociation frame to a station. Before 3.43 a stock StaWifiMac aborts the
 * simulation on that frame, unless this field holds its own address and makes it look away.
 */
inline Mac48Address
DisassociationAddress3(Mac48Address bssid, Mac48Address station)
{
    return POLICING_NS3_MINOR == 48 ? bssid : station;
}

/// 3.35 gives an association up when the first try of its response is lost, though a retry arrives.
inline void
ConfirmAssociation([[maybe_unused]] ApWifiMac& ap, [[maybe_unused]] const Mpdu& acknowledged)
{
#ifndef POLICING_HAS_LINKS
    MgtAssocResponseHeader response;
    acknowledged.GetPacket()->PeekHeader(response);
    if (response.GetStatusCode().IsSuccess())
    {
        ap.GetWifiRemoteStationManager()->RecordGotAssocTxOk(acknowledged.GetHeader().GetAddr1());
    }
#endif
}

/**
 * Call this before an AP sees an association request. From 3.43 to 3.47 an AP keeps the association
 * IDs of stations that have left or are asking again, and aborts when it hands one out anew.
 */
class AssociationIds : ApWifiMac
{
  public:
    static void FreeUnused(ApWifiMac& ap, Mac48Address asking)
    {
        Free<AssociationIds>(ap, asking, 0);
    }

  private:
    template <typename Self, typename Ap>
    static auto Free(Ap& ap, Mac48Address asking, int)
        -> std::void_t<decltype(&Self::m_aidToMldOrLinkAddress)>
    {
        const bool again = ap.GetWifiRemoteStationManager()->IsAssociated(asking);
        auto& holders = ap.*&Self::m_aidToMldOrLinkAddress;
        for (auto id = holders.begin(); id != holders.end();)
        {
            const bool unused =
                (again && id->second == asking) || ap.GetStaList(0).count(id->first) == 0;
            id = unused ? holders.erase(id) : std::next(id);
        }
    }

    template <typename Self, typename Ap>
    static void Free(Ap&, Mac48Address, long)
    {
    }
};

/**
 * Call this before a MAC sees an MPDU of an A-MPDU for it. In 3.37 a Block Ack agreement waits for
 * the ACK of its ADDBA Response. If that is lost, the recipient acknowledges each MPDU, and aborts.
 */
class BlockAckAgreements : HtFrameExchangeManager
{
  public:
    static void Confirm(FrameExchangeManager& recipient, const WifiMacHeader& header)
    {
        Confirm<BlockAckAgreements>(recipient, header, 0);
    }

  private:
    template <typename Self>
    static auto Confirm(FrameExchangeManager& recipient, const WifiMacHeader& header, int)
        -> std::void_t<decltype(&Self::m_pendingAgreements)>
    {
        if (auto* const manager = dynamic_cast<HtFrameExchangeManager*>(&recipient))
        {
            // It stays pending too, since the ACK of a retry must find it there.
            const auto& pending = manager->*&Self::m_pendingAgreements;
            if (const auto found = pending.find({header.GetAddr2(), header.GetQosTid()});
                found != pending.end())
            {
                (manager->*&Self::m_agreements).insert(*found);
            }
        }
    }

    template <typename Self>
    static void Confirm(FrameExchangeManager&, const WifiMacHeader&, long)
    {
    }
};

/// A StaWifiMac that can be barred from sending data, and made to drop its association.
class StaWifiMacBase : public StaWifiMac
{
  public:
#ifdef POLICING_HAS_REGULAR_WIFI_MAC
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
#ifdef POLICING_HAS_LINKS
        CancelWatchdog(GetLink(0), 0);
#endif
#ifndef POLICING_HAS_REGULAR_WIFI_MAC
        NotifyChannelSwitching(POLICING_LINK);
#endif
    }

  private:
    /// Until 3.40 it switches the PHY off and on, which leaves it deaf if that cuts a preamble.
    template <typename Link>
    static auto CancelWatchdog(Link& link, int) -> decltype(link.beaconWatchdog.Cancel())
    {
        link.beaconWatchdog.Cancel();
    }

    template <typename Link>
    static void CancelWatchdog(Link&, ...)
    {
    }
};

#undef POLICING_LINK
#undef POLICING_AND_LINK

/// Overrides NotifyRxEndError, whatever its parameters are.
template <typename Method>
class IgnoringErrors;

template <typename... Parameters>
class IgnoringErrors<void (WifiPhyListener::*)(Parameters...)> : public WifiPhyListener
{
  public:
    void NotifyRxEndError(Parameters...) final
    {
    }
};

/// A WifiPhyListener reduced to carrier sense.
class CarrierListener : public IgnoringErrors<decltype(&WifiPhyListener::NotifyRxEndError)>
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

#ifndef POLICING_HAS_LINKS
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
template <typename Handle = decltype(ParameterOf<0>(&WifiPhyStateHelper::RegisterListener))>
auto
ListenerHandle(const std::shared_ptr<WifiPhyListener>& listener)
{
    if constexpr (std::is_pointer_v<Handle>)
    {
        return listener.get();
    }
    else
    {
        return listener;
    }
}

/// The guard interval as WifiTxVector takes it: in nanoseconds, and from 3.43 on as a Time.
template <typename Device>
auto
GuardIntervalFor(const WifiMode& mode, const Device& device)
{
    if constexpr (std::is_class_v<decltype(WifiTxVector().GetGuardInterval())>)
    {
        return GetGuardIntervalForMode(mode, device);
    }
    else
    {
        return ConvertGuardIntervalToNanoSeconds(mode, device);
    }
}

template <typename TxVector>
uint32_t
GuardIntervalNs(const TxVector& txVector)
{
    if constexpr (std::is_class_v<decltype(txVector.GetGuardInterval())>)
    {
        return static_cast<uint32_t>(txVector.GetGuardInterval().GetNanoSeconds());
    }
    else
    {
        return txVector.GetGuardInterval();
    }
}

/// The type of a channel's width in MHz, which became a double in 3.43.
using ChannelWidth = decltype(std::declval<WifiPhy>().GetChannelWidth());

} // namespace ns3::policing::compat

#endif // POLICING_NS3_COMPAT_H
