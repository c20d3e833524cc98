// SPDX-License-Identifier: GPL-2.0-only

// ns-3 hardly expects a station to leave its AP. This lets one, at both ends.

#include "policing-ns3-link.h"

#include "ns3/simulator.h"

namespace ns3::policing::compat
{

#ifdef POLICING_HAS_MULTI_LINK
namespace
{

constexpr uint8_t TIDS = 8;

// The one public way to StaWifiMac::Disassociated() also wipes what a link knows of its AP, which
// EMLSR and Minstrel go on using. But an explicit instantiation may name a private member.
void Disassociate(StaWifiMac& station);

template <void (StaWifiMac::*METHOD)()>
struct Disassociator
{
    friend void Disassociate(StaWifiMac& station)
    {
        (station.*METHOD)();
    }
};

template struct Disassociator<&StaWifiMac::Disassociated>;

} // namespace
#endif

void
StaWifiMacBase::NotifyConstructionCompleted()
{
    StaWifiMac::NotifyConstructionCompleted();
    TraceConnectWithoutContext("MacTx", MakeCallback(&Offers::Notify, &m_offers));
}

#ifdef POLICING_HAS_REGULAR_WIFI_MAC
void
StaWifiMacBase::Enqueue(Ptr<Packet> packet, Mac48Address to)
{
    MaySendData() ? StaWifiMac::Enqueue(packet, to) : NotifyTxDrop(packet);
}
#else
bool
StaWifiMacBase::CanForwardPacketsTo(Mac48Address to) const
{
#ifdef POLICING_HAS_MULTI_LINK
    if (!m_offers.Take() && GetNLinks() > 1)
    {
        return true;
    }
#endif
    return MaySendData() && StaWifiMac::CanForwardPacketsTo(to);
}
#endif

// 3.35 has no call for this, and gets there by missing the beacons that are kept from it.
void
StaWifiMacBase::DropAssociation([[maybe_unused]] uint8_t link)
{
#if POLICING_NS3_RELEASE >= 37 && POLICING_NS3_RELEASE <= 40
    // It would switch the PHY off and on, which leaves it deaf if that cuts a preamble.
    GetLink(link).beaconWatchdog.Cancel();
#endif
#ifdef POLICING_HAS_MULTI_LINK
    if (GetNLinks() > 1)
    {
        Disassociate(*this);
        return;
    }
#endif
#ifndef POLICING_HAS_REGULAR_WIFI_MAC
    NotifyChannelSwitching(POLICING_LINK);
#endif
}

// With several links, ns-3 aborts if a Block Ack reports a frame that is no longer queued.
void
StaWifiMacBase::ForgetFramesInFlight()
{
#ifdef POLICING_HAS_MULTI_LINK
    for (const uint8_t link : GetLinkIds())
    {
        const std::optional<Mac48Address> ap = GetMldAddress(GetBssid(link));
        for (uint8_t tid = 0; ap && GetNLinks() > 1 && tid < TIDS; ++tid)
        {
            GetQosTxop(tid)->GetBaManager()->NeedBarRetransmission(tid, *ap); // which drops those
        }
    }
#endif
}

// An association at 6 GHz wipes the MCSs of the other links until their next beacon. A station that
// has been there before has a rate manager that still counts on them.
void
StaWifiMacBase::KeepRatesOfOtherLinks([[maybe_unused]] const WifiPsdu& received)
{
#if POLICING_NS3_RELEASE >= 45
    if (!received.GetHeader(0).IsAssocResp() || !IsAssociated() || GetNLinks() == 1)
    {
        return;
    }
    MgtAssocResponseHeader response;
    received.GetPayload(0)->PeekHeader(response);
    const auto& links = response.Get<MultiLinkElement>();
    for (std::size_t i = 0; links && i < links->GetNPerStaProfileSubelements(); ++i)
    {
        const auto& link = links->GetPerStaProfile(i);
        if (GetLinkIds().count(link.GetLinkId()) != 0)
        {
            RecordCapabilities(link.GetAssocResponse(), link.GetStaMacAddress(), link.GetLinkId());
        }
    }
#endif
}

void
ApWifiMacBase::NotifyConstructionCompleted()
{
    ApWifiMac::NotifyConstructionCompleted();
#ifdef POLICING_HAS_MULTI_LINK
    TraceConnectWithoutContext("MacTx", MakeCallback(&Offers::Notify, &m_offers));
    TraceConnectWithoutContext("AssociatedSta", MakeCallback(&ApWifiMacBase::NotifyReturn, this));
#endif
}

void
ApWifiMacBase::PrepareDeparture([[maybe_unused]] Mac48Address device, [[maybe_unused]] uint8_t link)
{
#ifdef POLICING_HAS_MULTI_LINK
    if (!GetQosSupported()) // such an AP aborts when a station's power save ends
    {
        StationsOf(*this, link)->SetPsMode(device, false);
    }
    if (GetNLinks() > 1)
    {
        m_departed[device] = link;
        // A frame to a single radio comes after a trigger, which needs an association ID.
        for (const uint8_t any : GetLinkIds())
        {
            if (StationsOf(*this, any)->GetEmlsrEnabled(device))
            {
                m_singleRadios.emplace(device, any);
                StationsOf(*this, any)->SetEmlsrEnabled(device, false);
                UnblockUnicastTxOnLinks(WifiQueueBlockedReason::USING_OTHER_EMLSR_LINK,
                                        device,
                                        {any});
            }
        }
        Simulator::ScheduleNow(&ApWifiMacBase::DropFramesFor, this, device);
    }
#endif
}

#ifdef POLICING_HAS_MULTI_LINK
bool
ApWifiMacBase::CanForwardPacketsTo(Mac48Address to) const
{
    const bool offered = m_offers.Take();
    return ApWifiMac::CanForwardPacketsTo(to) || (!offered && m_departed.count(to) != 0);
}

// ns-3's station comes back with EMLSR as it was, and does not say so.
void
ApWifiMacBase::NotifyReturn(uint16_t, Mac48Address station)
{
    const Mac48Address device = DeviceOf(*this, station);
    for (const uint8_t link : GetLinkIds())
    {
        if (AddressOn(*this, device, link) && m_singleRadios.erase({device, link}) != 0)
        {
            StationsOf(*this, link)->SetEmlsrEnabled(device, true);
        }
    }
}

Mac48Address
ApWifiMacBase::DoGetLocalAddress(const Mac48Address& station) const
{
    const auto departed = m_departed.find(station);
    const uint8_t last = departed == m_departed.end() ? 0 : departed->second;
    return AddressOf(*this, IsAssociated(station).value_or(last));
}

void
ApWifiMacBase::DropFramesFor(Mac48Address device)
{
    for (uint8_t tid = 0; tid < TIDS && !IsAssociated(device); ++tid)
    {
        const Ptr<QosTxop> txop = GetQosTxop(tid);
        while (const auto mpdu = txop->GetWifiMacQueue()->PeekByTidAndAddress(tid, device))
        {
            // ns-3 has chosen the frames that follow a CTS, and counts on finding them there.
            if (std::any_of(GetLinkIds().begin(), GetLinkIds().end(), [&](uint8_t link) {
                    const WifiTxTimer& timer = ManagerOf(*this, link)->GetWifiTxTimer();
                    return HoldsMedium(*txop, link) &&
                           !(timer.IsRunning() &&
                             (timer.GetReason() == WifiTxTimer::WAIT_BLOCK_ACK ||
                              timer.GetReason() == WifiTxTimer::WAIT_NORMAL_ACK));
                }))
            {
                Simulator::Schedule(MicroSeconds(20), &ApWifiMacBase::DropFramesFor, this, device);
                return;
            }
            txop->GetWifiMacQueue()->Remove(mpdu);
        }
    }
}
#endif

} // namespace ns3::policing::compat
