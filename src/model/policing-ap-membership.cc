// SPDX-License-Identifier: GPL-2.0-only

#include "policing-ap-wifi-mac.h"
#include "policing-fair-rules.h"
#include "policing-frames.h"

#include "ns3/config.h"
#include "ns3/simulator.h"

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

void
PolicingApWifiMac::NotifyAcked(Ptr<const compat::Mpdu> acknowledged)
{
    if (acknowledged->GetHeader().IsAssocResp() || acknowledged->GetHeader().IsReassocResp())
    {
        compat::ConfirmAssociation(*this, *acknowledged);
    }
}

void
PolicingApWifiMac::NotifyOtherAp(Ptr<const compat::Mpdu> acknowledged)
{
    const WifiMacHeader& header = acknowledged->GetHeader();
    if (header.IsAssocResp() || header.IsReassocResp())
    {
        m_policer->GetDriver().Release(ToStationAddress(header.GetAddr1()));
        m_roamed.insert(header.GetAddr1());
    }
}

// ApWifiMac reports no association for a station that it never saw go.
void
PolicingApWifiMac::TakeBackIfRoamed(Mac48Address station)
{
    if (m_roamed.count(station) != 0 && GetWifiRemoteStationManager()->IsAssociated(station))
    {
        NotifyAssociation(0, station);
    }
}

void
PolicingApWifiMac::NotifyAssociation(uint16_t, Mac48Address station)
{
    m_roamed.erase(station);
    Driver& driver = m_policer->GetDriver();
    const StationAddress address = ToStationAddress(station);
    if (!driver.Admit(address))
    {
        const Word capacity = GetSharedMemory()[layout::CAPACITY];
        NS_ABORT_MSG_UNLESS(m_growMemory && m_policer->AdmitGrowing(address),
                            "PolicingApWifiMac: station "
                                << station << " does not fit the firmware's memory, which holds "
                                << capacity << ". Raise MemorySize or set GrowMemory");
        Warn("more than " + std::to_string(capacity) +
             " stations; the firmware now uses a memory of " +
             std::to_string(GetSharedMemory().Bytes()) + " bytes, which the real card lacks");
    }
    m_usesQos[station] = std::nullopt;
    if (const std::optional<FairAccess> own = ReadFairRules().OwnWindow(station, true))
    {
        driver.SetOwnAccess(address, own);
    }
}

// Before 802.11n an association does not say whether a station has QoS, but its data frames do. One
// QoS frame settles it, or a station could use QoS and still claim the shorter wait of DCF.
void
PolicingApWifiMac::LearnOfQos(const WifiMacHeader& header)
{
    const auto known = m_usesQos.find(header.GetAddr2());
    if (known == m_usesQos.end() || known->second == true || !header.HasData())
    {
        return;
    }
    const bool assumed = known->second.value_or(true);
    known->second = header.IsQosData();
    if (assumed != header.IsQosData())
    {
        m_policer->GetDriver().SetOwnAccess(
            ToStationAddress(known->first),
            ReadFairRules().OwnWindow(known->first, header.IsQosData()));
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
    const Mac48Address bssid = GetAddress();
    compat::Enqueue(
        *TxopFor(*this, AC_VO),
        DisassociationBody(DisassociationReason::UNSPECIFIED),
        DisassociationHeader(bssid, station, compat::DisassociationAddress3(bssid, station)));
    // ApWifiMac forgets a station only when that station says goodbye, so say it in its name.
    compat::Deliver(*m_rxMiddle,
                    DisassociationBody(DisassociationReason::LEAVING),
                    DisassociationHeader(station, bssid, bssid));
    m_disassociationTrace(station);
}

} // namespace ns3
