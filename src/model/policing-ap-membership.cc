// SPDX-License-Identifier: GPL-2.0-only

#include "policing-ap-link.h"
#include "policing-ap-wifi-mac.h"
#include "policing-frames.h"

#include "ns3/config.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3
{

// Who is policed: stations come by association, and go by roaming or by being disassociated.

using namespace policing;

// A station that roams says no goodbye. As in a real network, its old AP hears of it from the new
// one (802.11-2020 4.5.3.4).
void
PolicingApWifiMac::WatchAssociations()
{
    TraceConnectWithoutContext("AssociatedSta",
                               MakeCallback(&PolicingApWifiMac::NotifyAssociation, this));
    TraceConnectWithoutContext("AckedMpdu", MakeCallback(&PolicingApWifiMac::NotifyAcked, this));
    TraceConnectWithoutContext("DroppedMpdu",
                               MakeCallback(&PolicingApWifiMac::NotifyDropped, this));
    const auto aps = Config::LookupMatches("/NodeList/*/DeviceList/*/$ns3::WifiNetDevice/Mac");
    for (std::size_t i = 0; i < aps.GetN(); ++i)
    {
        if (const auto ap = DynamicCast<ApWifiMac>(aps.Get(i)); ap && PeekPointer(ap) != this)
        {
            ap->TraceConnectWithoutContext("AckedMpdu",
                                           MakeCallback(&PolicingApWifiMac::NotifyOtherAp, this));
        }
    }
}

/// Whether a frame for the AP may go on, as far as its sender's membership goes.
bool
PolicingApWifiMac::AdmitMember(const MacTap::Reception& reception, Mac48Address station)
{
    const WifiMacHeader& header = reception.psdu.GetHeader(0);
    if (header.IsDisassociation())
    {
        GetDriver().Release(ToStationAddress(station));
        PrepareDeparture(station, reception.link);
        if (m_policed.size() > 1) // or before ns-3.48 it would stay on its other links, unpoliced
        {
            Simulator::ScheduleNow(&PolicingApWifiMac::Forget, this, station);
        }
    }
    if (header.IsAssocReq() || header.IsReassocReq())
    {
        const auto isBanned = [&](Mac48Address address) {
            return GetDriver().IsBanned(ToStationAddress(address),
                                        Simulator::Now().GetMicroSeconds());
        };
        if (isBanned(station) || isBanned(compat::DeviceAsking(*this, reception.psdu)))
        {
            return false;
        }
        m_untold.erase(station);
        PrepareDeparture(station, reception.link); // its goodbye may have been lost
        compat::AssociationIds::FreeUnused(*this, header.GetAddr2());
    }
    // It is awake now, and stays so for as long as it gets no answer.
    if (const auto untold = m_untold.find(station);
        untold != m_untold.end() && AttemptClassifier::IsContended(reception))
    {
        if (!std::exchange(untold->second, true))
        {
            SendDisassociation(header.GetAddr2(), reception.link);
        }
        if (compat::PeerOf(*this, header.GetAddr2(), reception.link).dozes)
        {
            Simulator::ScheduleNow(&PolicingApWifiMac::Forget, this, station);
        }
        return false;
    }
    return true;
}

void
PolicingApWifiMac::NotifyAcked(Ptr<const compat::Mpdu> acknowledged)
{
    const WifiMacHeader& header = acknowledged->GetHeader();
    if (header.IsAssocResp() || header.IsReassocResp())
    {
        compat::ConfirmAssociation(*this, *acknowledged);
    }
    if (header.IsDisassociation())
    {
        const Mac48Address station = compat::DeviceOf(*this, header.GetAddr1());
        if (m_untold.erase(station) != 0)
        {
            Simulator::ScheduleNow(&PolicingApWifiMac::Forget, this, station);
        }
    }
}

void
PolicingApWifiMac::NotifyDropped(WifiMacDropReason, Ptr<const compat::Mpdu> dropped)
{
    const WifiMacHeader& header = dropped->GetHeader();
    if (const auto untold = m_untold.find(compat::DeviceOf(*this, header.GetAddr1()));
        header.IsDisassociation() && untold != m_untold.end())
    {
        untold->second = false;
        Simulator::ScheduleNow(&PolicingApWifiMac::Forget, this, untold->first);
    }
}

void
PolicingApWifiMac::NotifyOtherAp(Ptr<const compat::Mpdu> acknowledged)
{
    const WifiMacHeader& header = acknowledged->GetHeader();
    if (header.IsAssocResp() || header.IsReassocResp())
    {
        const Mac48Address station = compat::DeviceOf(*this, header.GetAddr1());
        GetDriver().Release(ToStationAddress(station));
        m_roamed.insert(station);
    }
}

// ApWifiMac reports no association for a station that it never saw go.
void
PolicingApWifiMac::TakeBackIfRoamed(Mac48Address station, uint8_t link)
{
    if (m_roamed.count(station) != 0 && compat::StationsOf(*this, link)->IsAssociated(station))
    {
        NotifyAssociation(0, station);
    }
}

void
PolicingApWifiMac::NotifyAssociation(uint16_t, Mac48Address address)
{
    const Mac48Address station = compat::DeviceOf(*this, address);
    const StationAddress key = ToStationAddress(station);
    m_roamed.erase(station);
    m_usesQos[station] = std::nullopt;
    for (const auto& link : m_policed)
    {
        const std::optional<Mac48Address> there = compat::AddressOn(*this, station, link->id);
        if (!there)
        {
            continue;
        }
        Policer& policer = link->policer;
        if (!policer.GetDriver().Admit(key))
        {
            const Word capacity = policer.GetMemory()[layout::CAPACITY];
            NS_ABORT_MSG_UNLESS(m_growMemory && policer.AdmitGrowing(key),
                                "PolicingApWifiMac: station "
                                    << station
                                    << " does not fit the firmware's memory, which holds "
                                    << capacity << ". Raise MemorySize or set GrowMemory");
            Warn("more than " + std::to_string(capacity) +
                 " stations; the firmware now uses a memory of " +
                 std::to_string(policer.GetMemory().Bytes()) + " bytes, which the real card lacks");
        }
        if (const std::optional<FairAccess> own = ReadFairRules(link->id).OwnWindow(*there, true))
        {
            policer.GetDriver().SetOwnAccess(key, own);
        }
    }
}

// Before 802.11n an association does not say whether a station has QoS, but its data frames do. One
// QoS frame settles it, or a station could use QoS and still claim the shorter wait of DCF.
void
PolicingApWifiMac::LearnOfQos(const WifiMacHeader& header, Mac48Address station, ApLink& link)
{
    const auto known = m_usesQos.find(station);
    if (known == m_usesQos.end() || known->second == true || !header.HasData())
    {
        return;
    }
    const bool assumed = known->second.value_or(true);
    known->second = header.IsQosData();
    if (assumed != header.IsQosData())
    {
        link.policer.GetDriver().SetOwnAccess(
            ToStationAddress(station),
            ReadFairRules(link.id).OwnWindow(header.GetAddr2(), header.IsQosData()));
    }
}

void
PolicingApWifiMac::Expel(Mac48Address station)
{
    if (compat::MayBeTriggering(*this))
    {
        Simulator::Schedule(GetWifiPhy()->GetSlot(), &PolicingApWifiMac::Expel, this, station);
        return;
    }
    std::optional<std::tuple<bool, uint8_t, Mac48Address>> best; // a link on which it is awake
    for (const uint8_t link : compat::LinksOf(*this))
    {
        if (const std::optional<Mac48Address> address = compat::AddressOn(*this, station, link))
        {
            const std::tuple way(compat::PeerOf(*this, *address, link).dozes, link, *address);
            best = std::min(best.value_or(way), way);
        }
    }
    if (best)
    {
        const auto [dozes, link, address] = *best;
        SendDisassociation(address, link);
        // Only for a member does the AP hold a frame back, and announce it in beacons.
        dozes ? void(m_untold[station] = true) : Forget(station);
    }
    m_disassociationTrace(station);
}

void
PolicingApWifiMac::SendDisassociation(Mac48Address address, uint8_t link)
{
    const Mac48Address bssid = compat::AddressOf(*this, link);
    compat::Enqueue(
        *TxopFor(*this, AC_VO),
        DisassociationBody(DisassociationReason::UNSPECIFIED),
        DisassociationHeader(bssid, address, compat::DisassociationAddress3(bssid, address)));
}

// ApWifiMac forgets a station only when that station says goodbye, so say it in its name.
void
PolicingApWifiMac::Forget(Mac48Address station)
{
    if (compat::MayBeTriggering(*this))
    {
        Simulator::Schedule(GetWifiPhy()->GetSlot(), &PolicingApWifiMac::Forget, this, station);
        return;
    }
    for (const uint8_t link : compat::LinksOf(*this))
    {
        if (const std::optional<Mac48Address> address = compat::AddressOn(*this, station, link))
        {
            PrepareDeparture(station, link);
            const Mac48Address bssid = compat::AddressOf(*this, link);
            compat::Deliver(*m_rxMiddle,
                            DisassociationBody(DisassociationReason::LEAVING),
                            DisassociationHeader(*address, bssid, bssid),
                            link);
        }
    }
}

} // namespace ns3
