// SPDX-License-Identifier: GPL-2.0-only

#include "policing-channel-monitor.h"

#include "ns3/simulator.h"

namespace ns3::policing
{
namespace
{

/// Responses to every OFDM format are sent as plain OFDM (802.11-2020 10.6.6.5).
Time
ResponsePreamble(const WifiTxVector& txVector)
{
    const WifiModulationClass modulation = txVector.GetModulationClass();
    const bool dsss = modulation == WIFI_MOD_CLASS_DSSS || modulation == WIFI_MOD_CLASS_HR_DSSS;
    return dsss ? WifiPhy::CalculatePhyPreambleAndHeaderDuration(txVector) : MicroSeconds(20);
}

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
    : m_policer(policer),
      m_phy(phy),
      m_busyEnd(Simulator::Now())
{
}

void
ChannelMonitor::SetCategories(std::vector<Category> categories)
{
    m_categories = std::move(categories);
}

void
ChannelMonitor::DiscardPendingSlots()
{
    m_slotsBefore = {};
    m_busyEnd = std::max(m_busyEnd, Simulator::Now());
}

void
ChannelMonitor::NotifySignal(Time duration)
{
    if (duration.IsStrictlyPositive())
    {
        const Time now = Simulator::Now();
        Occupy(now, now + duration);
        m_attempted = true;
    }
}

void
ChannelMonitor::NotifyPayload(Time duration)
{
    ++m_ppduNumber;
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
    if (header.IsCfEnd())
    {
        m_navEnd = Simulator::Now();
    }
    else if (header.GetRawDuration() <= MAX_DURATION_FIELD)
    {
        m_navEnd = std::max(m_navEnd, Simulator::Now() + header.GetDuration());
    }
    if (!m_decoded && (header.IsData() || header.IsRts()))
    {
        // Among mixed standards the shortest, or the faster stations would seem to count too much.
        const Time preamble = ResponsePreamble(reception.txVector);
        m_responsePreamble =
            m_responsePreamble.IsZero() ? preamble : std::min(m_responsePreamble, preamble);
    }
    m_decoded = true;
}

void
ChannelMonitor::NotifyTransmission(WifiConstPsduMap psdus, WifiTxVector txVector, double)
{
    const Time now = Simulator::Now();
    Occupy(now + MicroSeconds(SENSE_DELAY_US),
           now + WifiPhy::CalculateTxDuration(psdus, txVector, m_phy->GetPhyBand()));
    m_attempted = m_attempted || !psdus.begin()->second->GetHeader(0).GetAddr1().IsGroup();
}

bool
ChannelMonitor::IsWithinTxop(Word category) const
{
    return m_busyEnd - m_exchangeStart <= m_categories[category].txopLimit;
}

void
ChannelMonitor::Occupy(Time sensed, Time end)
{
    const Time sifs = m_phy->GetSifs();
    const Time slot = m_phy->GetSlot();
    // Whatever follows within less than a PIFS is a response or the rest of a burst.
    if (sensed >= m_busyEnd + sifs + slot)
    {
        ReportExchange();
        for (std::size_t i = 0; i < m_categories.size(); ++i)
        {
            // A station does not heed the NAV that it set itself, so where TXOPs are allowed a
            // fair one may count down through what is left of its own.
            const Category& category = m_categories[i];
            const Time idleSince =
                category.txopLimit.IsZero() ? std::max(m_busyEnd, m_navEnd) : m_busyEnd;
            const Time sinceAifs = sensed - idleSince - sifs - slot * category.aifsn;
            m_slotsBefore[i] =
                CountdownSlots(sinceAifs.GetNanoSeconds(), slot.GetNanoSeconds(), category.edca);
        }
        m_exchangeStart = sensed;
    }
    m_busyEnd = std::max(m_busyEnd, end);
}

void
ChannelMonitor::ReportExchange()
{
    const bool collided = m_attempted && !m_decoded;
    for (std::size_t i = 0; m_exchangeNumber > 0 && i < m_categories.size(); ++i)
    {
        m_policer.CountExchange(static_cast<Word>(i), m_slotsBefore[i], m_aftermath, collided);
    }
    m_aftermath = {};
    if (collided)
    {
        const Time sifs = m_phy->GetSifs();
        const Time slot = m_phy->GetSlot();
        m_aftermath = {(sifs + slot + m_responsePreamble).GetMicroSeconds(),
                       (sifs + SlowestAck(*m_phy)).GetMicroSeconds(),
                       slot.GetMicroSeconds()};
    }
    ++m_exchangeNumber;
    m_attempted = false;
    m_decoded = false;
}

} // namespace ns3::policing
