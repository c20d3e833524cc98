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
    : m_phy(phy),
      m_sense(policer, Simulator::Now().GetNanoSeconds())
{
}

void
ChannelMonitor::SetCategories(std::vector<Category> categories)
{
    std::vector<CarrierSense::Category> counted;
    counted.reserve(categories.size());
    for (const Category& category : categories)
    {
        counted.push_back({static_cast<Word>(counted.size()),
                           category.aifsn,
                           category.edca,
                           category.txopLimit.GetNanoSeconds()});
    }
    m_sense.SetCategories(std::move(counted));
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
    const Time now = Simulator::Now();
    if (header.IsCfEnd())
    {
        m_sense.NotifyCfEnd(now.GetNanoSeconds());
    }
    const bool setsNav = !header.IsCfEnd() && header.GetRawDuration() <= MAX_DURATION_FIELD;
    const bool opens = header.IsData() || header.IsRts();
    m_sense.NotifyDecoded(setsNav ? (now + header.GetDuration()).GetNanoSeconds() : 0,
                          opens ? ResponsePreamble(reception.txVector).GetNanoSeconds() : 0);
}

void
ChannelMonitor::NotifyTransmission(WifiConstPsduMap psdus, WifiTxVector txVector, double)
{
    const Time now = Simulator::Now();
    Occupy(now + MicroSeconds(SENSE_DELAY_US),
           now + WifiPhy::CalculateTxDuration(psdus, txVector, m_phy->GetPhyBand()));
    if (!psdus.begin()->second->GetHeader(0).GetAddr1().IsGroup())
    {
        m_sense.NotifyAttempt();
    }
}

// The slot of 802.11g changes as stations of 802.11b come and go.
void
ChannelMonitor::Occupy(Time sensed, Time end)
{
    m_sense.SetTiming({m_phy->GetSifs().GetNanoSeconds(),
                       m_phy->GetSlot().GetNanoSeconds(),
                       SlowestAck(*m_phy).GetNanoSeconds()});
    m_sense.Occupy(sensed.GetNanoSeconds(), end.GetNanoSeconds());
}

} // namespace ns3::policing
