// SPDX-License-Identifier: GPL-2.0-only

#include "policing-channel-monitor.h"

#include "policing-frames.h"

#include "ns3/simulator.h"

namespace ns3::policing
{
namespace
{

/// The longest that an EIFS allows for an ACK (802.11-2020, Table 10-8).
Time
SlowestAck(const WifiPhy& phy)
{
    return MicroSeconds(phy.GetPhyBand() == WIFI_PHY_BAND_2_4GHZ ? 304 : 44);
}

/// Larger values of the field are not durations (802.11-2020 9.2.4.2).
constexpr uint16_t MAX_DURATION_FIELD = 32767;

} // namespace

ChannelMonitor::ChannelMonitor(Policer& policer, const Ptr<WifiPhy>& phy)
    : m_phy(phy),
      m_sense(policer, Simulator::Now().GetNanoSeconds()),
      m_lookout(policer.GetLookout())
{
}

void
ChannelMonitor::SetCategories(std::vector<Category> categories)
{
    std::vector<CarrierSense::Category> counted;
    std::vector<Lookout::Wait> waits;
    counted.reserve(categories.size());
    for (const Category& category : categories)
    {
        counted.push_back({static_cast<Word>(counted.size()),
                           category.aifsn,
                           category.edca,
                           category.txopLimit.GetNanoSeconds()});
        waits.push_back({category.aifsn, category.edca, category.txopLimit.GetMicroSeconds()});
    }
    m_sense.SetCategories(std::move(counted));
    if (m_lookout != nullptr)
    {
        m_lookout->SetWaits(waits);
    }
}

void
ChannelMonitor::DiscardPendingSlots()
{
    m_sense.DiscardPendingSlots(Simulator::Now().GetNanoSeconds());
}

void
ChannelMonitor::NotifySignal(Time duration)
{
    if (duration.IsStrictlyPositive())
    {
        const Time now = Simulator::Now();
        Occupy(now, now + duration);
        m_sense.NotifyAttempt();
        if (m_lookout != nullptr)
        {
            m_lookout->Hear(now.GetMicroSeconds(), (now + duration).GetMicroSeconds());
        }
    }
}

void
ChannelMonitor::NotifyPayload(Time duration)
{
    ++m_ppduNumber;
    m_payloadStart = Simulator::Now();
    m_payloadEnd = m_payloadStart + duration;
    NotifySignal(duration);
}

void
ChannelMonitor::NotifyReception(const MacTap::Reception& reception)
{
    if (!reception.endsPpdu)
    {
        return;
    }
    const WifiMacHeader& header = reception.psdu.GetHeader(0);
    const Time now = Simulator::Now();
    const bool resetsNav = header.IsCfEnd() || IsRelease(header);
    if (resetsNav)
    {
        m_sense.NotifyCfEnd(now.GetNanoSeconds());
    }
    const bool setsNav = !resetsNav && header.GetRawDuration() <= MAX_DURATION_FIELD;
    const bool opens = header.IsData() || header.IsRts();
    m_sense.NotifyDecoded(setsNav ? (now + header.GetDuration()).GetNanoSeconds() : 0,
                          opens ? ResponsePreamble(reception.txVector).GetNanoSeconds() : 0);
    if (m_lookout != nullptr)
    {
        if (resetsNav)
        {
            header.IsCfEnd() ? m_lookout->NotifyCfEnd() : m_lookout->NotifyRelease();
        }
        m_lookout->NotifyDecoded(setsNav ? now.GetMicroSeconds() + header.GetRawDuration() : 0);
    }
}

void
ChannelMonitor::NotifyDrop(Ptr<const Packet>, WifiPhyRxfailureReason reason)
{
    switch (reason)
    {
    case RXING:
    case TXING:
    case BUSY_DECODING_PREAMBLE:
    case PREAMBLE_DETECT_FAILURE:
    case PREAMBLE_DETECTION_PACKET_SWITCH:
    case FRAME_CAPTURE_PACKET_SWITCH:
        m_lookout->NotifyExtraSignal(Simulator::Now().GetMicroSeconds());
        break;
    default:
        break;
    }
}

void
ChannelMonitor::NotifyTransmission(WifiConstPsduMap psdus, WifiTxVector txVector, double)
{
    const Time now = Simulator::Now();
    const Time end = now + WifiPhy::CalculateTxDuration(psdus, txVector, m_phy->GetPhyBand());
    Occupy(now + MicroSeconds(SENSE_DELAY_US), end);
    const WifiMacHeader& header = psdus.begin()->second->GetHeader(0);
    const bool toOne = !header.GetAddr1().IsGroup() && !IsRelease(header);
    if (toOne)
    {
        m_sense.NotifyAttempt();
    }
    if (m_lookout != nullptr)
    {
        const bool responds = header.IsAck() || header.IsCts() || header.IsBlockAck();
        m_lookout->Send(now.GetMicroSeconds(),
                        end.GetMicroSeconds(),
                        toOne && !responds,
                        CategoryOf(header));
        if (header.IsCfEnd())
        {
            m_lookout->NotifyNavReset();
        }
    }
}

// The slot of 802.11g changes as stations of 802.11b come and go.
void
ChannelMonitor::Occupy(Time sensed, Time end)
{
    m_sense.SetTiming({m_phy->GetSifs().GetNanoSeconds(),
                       m_phy->GetSlot().GetNanoSeconds(),
                       SlowestAck(*m_phy).GetNanoSeconds()});
    if (m_lookout != nullptr)
    {
        m_lookout->SetTiming(m_phy->GetSifs().GetMicroSeconds(),
                             m_phy->GetSlot().GetMicroSeconds());
    }
    m_sense.Occupy(sensed.GetNanoSeconds(), end.GetNanoSeconds());
}

} // namespace ns3::policing
