// SPDX-License-Identifier: GPL-2.0-only

// Cures for faults of ns-3. docs/releases.md lists them for users.

#include "policing-frames.h"
#include "policing-ns3-link.h"

#include "ns3/boolean.h"
#include "ns3/multi-user-scheduler.h"
#include "ns3/simulator.h"

#ifdef POLICING_HAS_LINKS
#include "ns3/eht-configuration.h"
#endif
#ifdef POLICING_HAS_MULTI_LINK
#include "ns3/mgt-action-headers.h"
#endif

namespace ns3::policing::compat
{

#ifdef POLICING_HAS_LINKS
namespace
{

/// Stands between a channel access manager and its frame exchange manager.
class WidthFloor : public FrameExchangeManager
{
  public:
    WidthFloor(const Ptr<FrameExchangeManager>& real, ChannelWidth least)
        : m_real(real),
          m_least(least)
    {
    }

    bool StartTransmission(Ptr<Txop> txop, ChannelWidth allowedWidth) override
    {
        return m_real->StartTransmission(txop, allowedWidth > 0 ? allowedWidth : m_least);
    }

    void NotifyInternalCollision(Ptr<Txop> txop) override
    {
        m_real->NotifyInternalCollision(txop);
    }

    void NotifySwitchingStartNow(Time duration) override
    {
        m_real->NotifySwitchingStartNow(duration);
    }

  private:
    /// All that NotifySleepNow() and NotifyOffNow() do, which are not virtual.
    void Reset() override
    {
        if (m_real)
        {
            m_real->NotifyOffNow();
        }
    }

    void DoDispose() override
    {
        m_real = nullptr;
        FrameExchangeManager::DoDispose();
    }

    Ptr<FrameExchangeManager> m_real;
    ChannelWidth m_least;
};

#ifdef POLICING_HAS_MULTI_LINK
/// The TID of an ADDBA Request or Response, if the frame is one.
template <typename Body>
std::optional<uint8_t>
TidIn(const WifiMpdu& frame, WifiActionHeader::BlockAckActionValue kind)
{
    if (!frame.GetHeader().IsAction())
    {
        return std::nullopt;
    }
    const Ptr<Packet> packet = frame.GetPacket()->Copy();
    const auto [category, action] = WifiActionHeader::Remove(packet);
    if (category != WifiActionHeader::BLOCK_ACK || action.blockAck != kind)
    {
        return std::nullopt;
    }
    Body body;
    packet->PeekHeader(body);
    return body.GetTid();
}

void
Withdraw(Ptr<WifiMacQueue> queue, Ptr<WifiMpdu> frame)
{
    if (frame->IsQueued() && frame->IsInFlight())
    {
        Simulator::Schedule(MicroSeconds(10), &Withdraw, queue, frame);
    }
    else if (frame->IsQueued())
    {
        queue->DequeueIfQueued({frame});
    }
}
#endif

} // namespace
#endif

// From 3.37 on, such a MAC is allowed a width of 0, on which most rate managers and PHYs abort.
void
KeepPrimaryChannelUsable([[maybe_unused]] Mac& mac)
{
#ifdef POLICING_HAS_LINKS
    BooleanValue emlsr; // which needs the real manager
    if (const auto eht = mac.GetDevice()->GetEhtConfiguration(); eht && mac.GetNLinks() > 1)
    {
        eht->GetAttributeFailSafe("EmlsrActivated", emlsr);
    }
    if (!TraitsOf(mac).blockAck || emlsr.Get())
    {
        return;
    }
    for (const uint8_t link : LinksOf(mac))
    {
        // This one keeps its MCS on a narrower channel, where 802.11ac may not have it.
        const bool cannotNarrow = StationsOf(mac, link)->GetInstanceTypeId().GetName() ==
                                  "ns3::ThompsonSamplingWifiManager";
        const ChannelWidth least = cannotNarrow ? PhyOf(mac, link)->GetChannelWidth() : 20;
        AccessManagerOf(mac, link).SetupFrameExchangeManager(
            CreateObject<WidthFloor>(ManagerOf(mac, link), least));
    }
#endif
}

// From 3.37 on, a queue counts its expired frames until it is full. Before 3.40, Flush() crashes on
// them.
WifiMacQueue&
LiveQueueOf(Txop& txop)
{
    WifiMacQueue& queue = *txop.GetWifiMacQueue();
#ifdef POLICING_HAS_LINKS
    queue.WipeAllExpiredMpdus();
#endif
    return queue;
}

// 3.37 tells its Block Ack manager of an expired frame from inside any call to the queue, and so
// erases the list entry that the manager itself is working on. Later releases do as this does.
void
DeferExpiry([[maybe_unused]] Mac& mac)
{
#if POLICING_NS3_RELEASE == 37
    for (const AcIndex category : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        if (const Ptr<QosTxop> txop = mac.GetQosTxop(category))
        {
            const auto discard = &BlockAckManager::NotifyDiscardedMpdu;
            const Ptr<BlockAckManager> manager = txop->GetBaManager();
            WifiMacQueue& queue = *txop->GetWifiMacQueue();
            queue.TraceDisconnectWithoutContext("Expired", MakeCallback(discard, manager));
            queue.TraceConnectWithoutContext(
                "Expired",
                Callback<void, Ptr<const Mpdu>>(
                    [discard, later = PeekPointer(manager)](Ptr<const Mpdu> expired) {
                        Simulator::ScheduleNow(discard, later, expired);
                    }));
        }
    }
#endif
}

// Up to 3.37, a QoS station takes whoever sends an RTS for the holder of the TXOP, and answers it
// whatever its NAV. That answer would keep all others silent through its pause.
bool
WouldAnswerUnderNav(const Mac& mac, const WifiMacHeader& header)
{
    return POLICING_NS3_RELEASE <= 37 && IsRelease(header) && header.GetAddr1() == mac.GetAddress();
}

// From 3.48 on, an AP announces that a station leaves while that still counts as associated. So its
// multi-user scheduler keeps the station, and aborts when another gets the association ID.
void
LetSchedulerForget([[maybe_unused]] ApWifiMac& ap)
{
#if POLICING_NS3_RELEASE >= 48
    ap.TraceConnectWithoutContext(
        "DeAssociatedSta",
        Callback<void, uint16_t, Mac48Address>([&ap](uint16_t, Mac48Address station) {
            for (const uint8_t link : LinksOf(ap))
            {
                if (const auto address = AddressOn(ap, station, link))
                {
                    StationsOf(ap, link)->RecordDisassociated(*address);
                }
            }
        }));
#endif
}

// An AP aborts if a station loses its association ID in the middle of a multi-user exchange,
// such as begins each one with EMLSR.
bool
MayBeTriggering(ApWifiMac& ap)
{
    const std::vector<uint8_t> links = LinksOf(ap);
    return std::any_of(links.begin(), links.end(), [&](uint8_t link) {
        const WifiPhy& phy = *PhyOf(ap, link);
        const WifiTxTimer& timer = ManagerOf(ap, link)->GetWifiTxTimer();
#ifdef POLICING_HAS_MULTI_LINK
        if (timer.IsRunning() && timer.GetReason() == WifiTxTimer::WAIT_CTS_AFTER_MU_RTS)
        {
            return true;
        }
#endif
        return ap.GetObject<MultiUserScheduler>() &&
               (timer.IsRunning() || Simulator::Now() <= phy.GetLastRxEndTime() + phy.GetSifs());
    });
}

// In 3.41 and 3.42, an 802.11b PHY takes every frame at 5.5 or 11 Mb/s for noise.
void
ReceiveAllOf80211b([[maybe_unused]] WifiPhy& phy)
{
#if POLICING_NS3_RELEASE == 41 || POLICING_NS3_RELEASE == 42
    if (phy.GetMaxModulationClassSupported() == WIFI_MOD_CLASS_DSSS)
    {
        phy.SetMaxModulationClassSupported(WIFI_MOD_CLASS_HR_DSSS);
    }
#endif
}

// Before 3.43 a stock StaWifiMac aborts the simulation on a Disassociation frame, unless this field
// holds its own address and makes it look away.
Mac48Address
DisassociationAddress3(Mac48Address bssid, Mac48Address station)
{
    return POLICING_NS3_RELEASE >= 43 ? bssid : station;
}

// 3.35 gives an association up when the first try of its response is lost, though a retry arrives.
void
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

// From 3.43 to 3.47 an AP keeps the association IDs of stations that have left or are asking again,
// and aborts when it hands one out anew.
void
AssociationIds::FreeUnused([[maybe_unused]] ApWifiMac& ap, [[maybe_unused]] Mac48Address asking)
{
#if POLICING_NS3_RELEASE >= 43 && POLICING_NS3_RELEASE <= 47
    struct Access : ApWifiMac
    {
        using ApWifiMac::m_aidToMldOrLinkAddress;
    };

    const bool again = ap.IsAssociated(asking).has_value();
    const std::vector<uint8_t> links = LinksOf(ap);
    auto& holders = ap.*&Access::m_aidToMldOrLinkAddress;
    for (auto id = holders.begin(); id != holders.end();)
    {
        const bool unused = (again && id->second == DeviceOf(ap, asking)) ||
                            std::none_of(links.begin(), links.end(), [&](uint8_t link) {
                                return ap.GetStaList(link).count(id->first) != 0;
                            });
        id = unused ? holders.erase(id) : std::next(id);
    }
#endif
}

// In 3.37 a Block Ack agreement waits for the ACK of its ADDBA Response. If that is lost, the
// recipient acknowledges each MPDU, and aborts.
void
BlockAckAgreements::Confirm([[maybe_unused]] FrameExchangeManager& recipient,
                            [[maybe_unused]] const WifiMacHeader& header)
{
#if POLICING_NS3_RELEASE == 37
    struct Access : HtFrameExchangeManager
    {
        using HtFrameExchangeManager::m_agreements;
        using HtFrameExchangeManager::m_pendingAgreements;
    };

    if (auto* const manager = dynamic_cast<HtFrameExchangeManager*>(&recipient))
    {
        // It stays pending too, since the ACK of a retry must find it there.
        const auto& pending = manager->*&Access::m_pendingAgreements;
        if (const auto found = pending.find({header.GetAddr2(), header.GetQosTid()});
            found != pending.end())
        {
            (manager->*&Access::m_agreements).insert(*found);
        }
    }
#endif
}

// An ADDBA Response can arrive after that to a later request, above all on another link. The sender
// then forgets which frames have been acknowledged, and its window never moves again.
bool
BlockAckAgreements::KeepFresh([[maybe_unused]] Mac& mac,
                              [[maybe_unused]] const WifiPsdu& frame,
                              [[maybe_unused]] uint8_t link)
{
#ifdef POLICING_HAS_MULTI_LINK
    const WifiMpdu& mpdu = **frame.begin();
    if (!mac.GetEhtConfiguration() || frame.GetAddr1() != AddressOf(mac, link))
    {
        return true;
    }
    const auto responseTo = [](const WifiMpdu& any) {
        return TidIn<MgtAddBaResponseHeader>(any, WifiActionHeader::BLOCK_ACK_ADDBA_RESPONSE);
    };
    const Mac48Address peer = frame.GetAddr2();
    const std::optional<Mac48Address> device = mac.GetMldAddress(peer);
    if (const auto tid = responseTo(mpdu))
    {
        return !mac.GetBaAgreementEstablishedAsOriginator(peer, *tid);
    }
    // A stock peer would not know to refuse one.
    if (const auto tid =
            TidIn<MgtAddBaRequestHeader>(mpdu, WifiActionHeader::BLOCK_ACK_ADDBA_REQUEST))
    {
        const Ptr<WifiMacQueue> queue = mac.GetQosTxop(*tid)->GetWifiMacQueue();
        for (const uint8_t any : LinksOf(mac))
        {
            const Mac48Address to =
                device ? StationsOf(mac, any)->GetAffiliatedStaAddress(*device).value_or(peer)
                       : peer;
            WifiMacHeader header(WIFI_MAC_MGT_ACTION);
            header.SetAddr1(to);
            const auto id =
                WifiMacQueueContainer::GetQueueId(Create<WifiMpdu>(Create<Packet>(), header));
            for (Ptr<WifiMpdu> queued; (queued = queue->PeekByQueueId(id, queued));)
            {
                if (responseTo(*queued) == tid)
                {
                    Simulator::ScheduleNow(&Withdraw, queue, queued);
                }
            }
        }
    }
#endif
    return true;
}

} // namespace ns3::policing::compat
