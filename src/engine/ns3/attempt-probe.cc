// SPDX-License-Identifier: GPL-2.0-only

#include "engine/ns3/attempt-probe.h"

#include "ns3/policing-frames.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3::policing::full
{
namespace
{

/// 802.11n numbers its MCSs on through the streams.
uint32_t
McsOfOneStream(const WifiMode& mode)
{
    return mode.GetMcsValue() % (mode.GetModulationClass() == WIFI_MOD_CLASS_HT ? 8 : 16);
}

Mac48Address
SenderOf(const WifiMpdu& mpdu)
{
    return mpdu.GetHeader().GetAddr2();
}

Mac48Address
SenderOf(const WifiPsdu& psdu)
{
    return psdu.GetAddr2();
}

} // namespace

template <typename Frame>
void
AttemptProbe::OnTimeout(uint8_t, Ptr<const Frame> frame, const WifiTxVector&)
{
    if (m_manager && SenderOf(*frame) != m_manager->GetAddress())
    {
        return;
    }
    if (std::exchange(m_awaiting, false) && !m_suppressed)
    {
        m_tally.lost += m_unanswered;
    }
}

AttemptProbe::AttemptProbe(const Ptr<WifiNetDevice>& station,
                           double groupRateMbps,
                           std::function<void(double)> onRateChange,
                           uint8_t radio)
    : m_onRateChange(std::move(onRateChange)),
      m_groupRateMbps(groupRateMbps),
      m_phy(station->GetPhy(radio)),
      m_manager(station->GetNPhys() > 1 ? station->GetMac()->GetFrameExchangeManager(radio)
                                        : nullptr)
{
    const Ptr<WifiMac> mac = station->GetMac();
    m_phy->TraceConnectWithoutContext("PhyTxPsduBegin",
                                      MakeCallback(&AttemptProbe::OnTransmission, this));
    mac->TraceConnectWithoutContext("AckedMpdu", MakeCallback(&AttemptProbe::OnAcknowledged, this));
    mac->TraceConnectWithoutContext("MpduResponseTimeout",
                                    MakeCallback(&AttemptProbe::OnTimeout<WifiMpdu>, this));
    mac->TraceConnectWithoutContext("PsduResponseTimeout",
                                    MakeCallback(&AttemptProbe::OnTimeout<WifiPsdu>, this));
}

void
AttemptProbe::OnTransmission(WifiConstPsduMap psdus, WifiTxVector txVector, double)
{
    m_tally.airtimeS +=
        WifiPhy::CalculateTxDuration(psdus, txVector, m_phy->GetPhyBand()).GetSeconds();
    if (m_answered && std::exchange(m_awaiting, false))
    {
        m_tally.acknowledged += m_unanswered;
    }
    const WifiMacHeader& header = psdus.begin()->second->GetHeader(0);
    if (!header.IsData() && !header.IsBlockAckReq() && !IsPsPoll(header))
    {
        return;
    }
    if (header.HasData() && (m_rateMbps == 0 || !(txVector.GetMode() == m_mode)))
    {
        m_mode = txVector.GetMode();
        m_rateMbps = static_cast<double>(m_mode.GetDataRate(txVector)) / 1e6;
        m_onRateChange(m_rateMbps);
    }
    m_tally += Attempt();
    // An A-MPDU may leave it to a request to ask for the answer, and then shares its fate.
    m_unanswered = (m_awaiting && !m_suppressed ? m_unanswered : 0) + 1;
    m_awaiting = true;
    m_suppressed = false;
    m_answered = IsPsPoll(header); // unless it times out, since the MAC reports no answer to it
}

void
AttemptProbe::OnAcknowledged(Ptr<const WifiMpdu>)
{
    const bool onThisLink = !m_manager || m_phy->GetLastRxEndTime() == Simulator::Now();
    if (onThisLink && !(m_manager && m_suppressed) && std::exchange(m_awaiting, false))
    {
        m_tally.acknowledged += m_unanswered;
    }
}

void
AttemptProbe::Begin()
{
    m_tally.airtimeS = 0;
}

void
AttemptProbe::SetGroupMcs(uint32_t mcs)
{
    m_groupMcs = mcs;
}

void
AttemptProbe::NotifySuppression()
{
    m_tally.suppressed += m_unanswered;
    m_suppressed = true;
}

void
AttemptProbe::NotifyBlockAck()
{
    m_answered = true;
}

Tally
AttemptProbe::Attempt() const
{
    const bool atRate = m_groupMcs
                            ? m_rateMbps > 0 && m_mode.GetModulationClass() >= WIFI_MOD_CLASS_HT &&
                                  McsOfOneStream(m_mode) == *m_groupMcs
                            : m_rateMbps == m_groupRateMbps;
    return {1, 0, 0, 0, 0, m_rateMbps, atRate ? 1.0 : 0.0};
}

Tally
AttemptProbe::Read() const
{
    Tally settled = m_tally;
    for (int i = 0; m_awaiting && !m_suppressed && i < m_unanswered; ++i)
    {
        settled = settled - Attempt();
    }
    return settled;
}

} // namespace ns3::policing::full
