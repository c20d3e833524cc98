// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_NS3_COMPAT_H
#define POLICING_NS3_COMPAT_H

#include "ns3/ap-wifi-mac.h"
#include "ns3/channel-access-manager.h"
#include "ns3/frame-exchange-manager.h"
#include "ns3/ht-frame-exchange-manager.h"
#include "ns3/mac-rx-middle.h"
#include "ns3/mgt-headers.h"
#include "ns3/policing-ns3-release.h"
#include "ns3/qos-txop.h"
#include "ns3/recipient-block-ack-agreement.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy-listener.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <type_traits>
#include <utility>

// One interface to every release of ns-3. The files policing-ns3-*.cc implement it by subject.

// The build takes POLICING_NS3_RELEASE, such as 37, from ns-3's own version number.
#if POLICING_NS3_RELEASE <= 35
#define POLICING_HAS_REGULAR_WIFI_MAC
#endif
#if POLICING_NS3_RELEASE >= 37 // with WifiMpdu and several links
#define POLICING_HAS_LINKS
#endif
#if POLICING_NS3_RELEASE >= 44 // each link then counts its own failures, as 802.11be says
#define POLICING_HAS_MULTI_LINK
#endif
#if POLICING_NS3_RELEASE >= 48 // stations then really sleep
#define POLICING_HAS_POWER_SAVE
#endif
#if POLICING_NS3_RELEASE >= 42
#define POLICING_OVERRIDES_ASSIGN_STREAMS override
#else
#define POLICING_OVERRIDES_ASSIGN_STREAMS
#endif

/// The generation of ns-3: 35, 37 for 3.36 to 3.42, or 48 for all later ones.
#define POLICING_NS3_MINOR (POLICING_NS3_RELEASE <= 35 ? 35 : POLICING_NS3_RELEASE <= 42 ? 37 : 48)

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

template <typename Type>
using GetStaRetryCount = decltype(&Type::GetStaRetryCount);

/// The type of a channel's width in MHz, which became a double in 3.43.
using ChannelWidth = decltype(std::declval<WifiPhy>().GetChannelWidth());

// The MAC.

/// What the policer needs to know of the standard that a MAC runs.
struct StandardTraits
{
    bool policeable; ///< 802.11a, b, g, n, ac, ax or be; several links need ns-3.44
    bool dsssOnly;   ///< 802.11b
    bool blockAck;   ///< 802.11n or later
};

StandardTraits TraitsOf(const Mac& mac);
Mac48Address BssidOf(const Mac& mac, uint8_t link = 0);

/// Hands a frame to the upper MAC as if it had arrived.
void Deliver(MacRxMiddle& rxMiddle,
             const Ptr<Packet>& body,
             const WifiMacHeader& header,
             uint8_t link = 0);

/// The attempts that a frame gets.
void SetRetryLimit(Mac& mac, uint32_t attempts);

/// One EDCA parameter as an AP advertises it. @param attribute such as CwMinsForSta
template <typename Value>
Value Advertised(const ApWifiMac& ap,
                 const char* attribute,
                 AcIndex category,
                 Value own,
                 uint8_t link = 0);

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
 * Tells a packet that is offered to a multi-link MAC from ns-3's own checks. Both ask
 * CanForwardPacketsTo(), and the checks abort if a peer has left with an exchange unfinished.
 */
class Offers
{
  public:
    /// Connect this to the trace MacTx.
    void Notify(Ptr<const Packet>)
    {
        m_pending = true;
    }

    /// Whether CanForwardPacketsTo() is now being asked about such a packet. Call it just once.
    bool Take() const
    {
        return std::exchange(m_pending, false);
    }

  private:
    mutable bool m_pending{false};
};

/// A StaWifiMac that can be barred from sending data, and made to drop its association.
class StaWifiMacBase : public StaWifiMac
{
  public:
#ifdef POLICING_HAS_REGULAR_WIFI_MAC
    void Enqueue(Ptr<Packet> packet, Mac48Address to) override;
#else
    bool CanForwardPacketsTo(Mac48Address to) const override;
#endif

  protected:
    void NotifyConstructionCompleted() override;
    virtual bool MaySendData() const = 0;
    void DropAssociation(uint8_t link = 0);

    /// Call this after its queues have been flushed.
    void ForgetFramesInFlight();

    /// Call this with each frame that the MAC has dealt with.
    void KeepRatesOfOtherLinks(const WifiPsdu& received);

  private:
    Offers m_offers;
};

/// An ApWifiMac that outlives the departure of a station, even with several links.
class ApWifiMacBase : public ApWifiMac
{
#ifdef POLICING_HAS_MULTI_LINK
  public:
    bool CanForwardPacketsTo(Mac48Address to) const override;

  private:
    Mac48Address DoGetLocalAddress(const Mac48Address& station) const override;
    void DropFramesFor(Mac48Address device);
    void NotifyReturn(uint16_t associationId, Mac48Address station);

    Offers m_offers;
    std::map<Mac48Address, uint8_t> m_departed;                ///< each with a link that it had
    std::set<std::pair<Mac48Address, uint8_t>> m_singleRadios; ///< where those had EMLSR
#endif

  protected:
    void NotifyConstructionCompleted() override;

    /// Call this before the AP gets a station's goodbye, or its request to begin anew.
    void PrepareDeparture(Mac48Address device, uint8_t link);
};

// Links. Association renumbers those of a station as its AP does, so it may have no link 0.

std::vector<uint8_t> LinksOf(const Mac& mac);

/// Null while a station with EMLSR has no radio there.
Ptr<WifiPhy> PhyOf(const Mac& mac, uint8_t link);

Ptr<FrameExchangeManager> ManagerOf(const Mac& mac, uint8_t link);
Ptr<WifiRemoteStationManager> StationsOf(const Mac& mac, uint8_t link);
Mac48Address AddressOf(const Mac& mac, uint8_t link);
uint8_t LinkOf(const Mac& mac, const FrameExchangeManager& manager);
std::optional<uint8_t> LinkOf(const Mac& mac, const WifiPhy& phy);

/// One of those that an associated station has set up.
uint8_t LinkToAp(const StaWifiMac& station);

/// Calls `action` whenever a station with EMLSR has moved a radio.
void WatchRadios(Mac& mac, const std::function<void()>& action);

/// What an AP knows of a station from its association, and from the modes that it announces.
struct Peer
{
    Mac48Address device; ///< of a multi-link device as a whole
    bool severalLinks{false};
    bool singleRadio{false};
    bool dozes{false};
};

/// @param station its address on that link
Peer PeerOf(const Mac& ap, Mac48Address station, uint8_t link);

/// Peer::device, given any of its addresses.
Mac48Address DeviceOf(const Mac& ap, Mac48Address station);

/// The same for the sender of an association request, which may be under a new link address.
Mac48Address DeviceAsking(const Mac& ap, const WifiPsdu& request);

/// A device's address on a link. On one of several, only if it is associated there or about to be.
std::optional<Mac48Address> AddressOn(const Mac& ap, Mac48Address device, uint8_t link);

// Channel access.

/// The EDCA parameters of one category on one link.
struct Edca
{
    uint32_t cwMin;
    uint32_t cwMax;
    uint8_t aifsn;
    Time txopLimit;
};

Edca EdcaOf(const Txop& txop, uint8_t link);

/// A new bound resets the window.
void SetEdca(Txop& txop, const Edca& edca, uint8_t link);

ChannelAccessManager& AccessManagerOf(Mac& mac, uint8_t link = 0);

/// How to send a CTS that answers no RTS, on the primary channel.
WifiTxVector CtsToSelfVector(Mac& mac, uint8_t link = 0);

/// Has that look again at when the next backoff ends.
void ReconsiderAccess(Mac& mac, uint8_t link = 0);

uint32_t WindowOf(const Txop& txop, uint8_t link = 0);
void ResetWindow(Txop& txop, uint8_t link = 0);
void DoubleWindow(Txop& txop, uint8_t link = 0);
uint32_t BackoffOf(const Txop& txop, uint8_t link = 0);
void StartBackoff(Txop& txop, uint32_t slots, uint8_t link = 0);
bool HoldsMedium(const Txop& txop, uint8_t link = 0);
void Enqueue(Txop& txop, const Ptr<Packet>& body, const WifiMacHeader& header);

/// The failures since the window was last reset. From 3.44 on they decide when it next is.
std::size_t FailuresOf(const Txop& txop, uint8_t link = 0);

/// A handler of a Txop's BackoffTrace, which names the link from 3.37 on.
template <typename Owner>
#ifdef POLICING_HAS_LINKS
using BackoffHandler = void (Owner::*)(uint32_t, uint8_t);
#else
using BackoffHandler = void (Owner::*)(uint32_t);
#endif

// Cures for faults of ns-3. policing-ns3-faults.cc says what each fault is.

/// A Txop's queue, without the frames that have expired.
WifiMacQueue& LiveQueueOf(Txop& txop);

void ReceiveAllOf80211b(WifiPhy& phy);
Mac48Address DisassociationAddress3(Mac48Address bssid, Mac48Address station);
void ConfirmAssociation(ApWifiMac& ap, const Mpdu& acknowledged);

/// For a MAC that may start before a PIFS has passed.
void KeepPrimaryChannelUsable(Mac& mac);

/// Call this before the MAC sends anything.
void DeferExpiry(Mac& mac);

/// Whether the MAC must not see this frame, since it would answer an RTS that it should ignore.
bool WouldAnswerUnderNav(const Mac& mac, const WifiMacHeader& header);

/// Call this before the AP gets a multi-user scheduler.
void LetSchedulerForget(ApWifiMac& ap);

/// Whether an AP must wait before it lets a station go.
bool MayBeTriggering(ApWifiMac& ap);

struct AssociationIds
{
    /// Call this before an AP sees an association request.
    static void FreeUnused(ApWifiMac& ap, Mac48Address asking);
};

struct BlockAckAgreements
{
    /// Call this before a MAC sees an MPDU of an A-MPDU for it.
    static void Confirm(FrameExchangeManager& recipient, const WifiMacHeader& header);

    /// Call this before a MAC sees a management frame. Returns whether it should.
    static bool KeepFresh(Mac& mac, const WifiPsdu& frame, uint8_t link);
};

// The PHY.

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

} // namespace ns3::policing::compat

#endif // POLICING_NS3_COMPAT_H
