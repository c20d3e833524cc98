// SPDX-License-Identifier: GPL-2.0-only

#include "engine/ns3/attempt-probe.h"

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

} // namespace

template <typename Frame>
void
AttemptProbe::OnTimeout(uint8_t, Ptr<const Frame>, const WifiTxVector&)
{
    if (std::exchange(m_awaiting, false) && !m_suppressed)
    {
        ++m_tally.lost;
    }
}

AttemptProbe::AttemptProbe(const Ptr<WifiNetDevice>& station,
                           double groupRateMbps,
                           std::function<void(double)> onRateChange)
    : m_onRateChange(std::move(onRateChange)),
      m_groupRateMbps(groupRateMbps),
      m_band(station->GetPhy()->GetPhyBand())
{
    const Ptr<WifiMac> mac = station->GetMac();
    station->GetPhy()->TraceConnectWithoutContext(
        "PhyTxPsduBegin",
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
    m_tally.airtimeS += WifiPhy::CalculateTxDuration(psdus, txVector, m_band).GetSeconds();
    if (m_awaiting && m_answered)
    {
        OnAcknowledged(nullptr);
    }
    const WifiMacHeader& header = psdus.begin()->second->GetHeader(0);
    if (!header.IsData() && !header.IsBlockAckReq())
    {
        return;
    }
    if (header.IsData() && (m_rateMbps == 0 || !(txVector.GetMode() == m_mode)))
    {
        m_mode = txVector.GetMode();
        m_rateMbps = static_cast<double>(m_mode.GetDataRate(txVector)) / 1e6;
        m_onRateChange(m_rateMbps);
    }
    m_tally += Attempt();
    m_awaiting = true;
    m_suppressed = false;
    m_answered = false;
}

void
AttemptProbe::OnAcknowledged(Ptr<const WifiMpdu>)
{
    if (std::exchange(m_awaiting, false))
    {
        ++m_tally.acknowledged;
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
    ++m_tally.suppressed;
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
    return m_awaiting && !m_suppressed ? m_tally - Attempt() : m_tally;
}

} // namespace ns3::policing::full
