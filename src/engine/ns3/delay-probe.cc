// SPDX-License-Identifier: GPL-2.0-only

#include "engine/ns3/delay-probe.h"

#include "engine/ns3/radios.h"

#include "ns3/policing-frames.h"
#include "ns3/simulator.h"

namespace ns3::policing::full
{

DelayProbe::DelayProbe(const Ptr<WifiNetDevice>& sender, Mac48Address receiver, AcIndex category)
    : m_receiver(receiver)
{
    Watch(sender, category);
    for (const Ptr<WifiPhy>& phy : sender->GetPhys())
    {
        phy->TraceConnectWithoutContext(
            "PhyTxPsduBegin",
            MakeCallback(&DelayProbe::OnTransmission, this).Bind(m_bytesByRadio.size()));
        m_bytesByRadio.push_back(0);
    }
    if (m_bytesByRadio.size() > 1)
    {
        sender->GetMac()->TraceConnectWithoutContext(
            "AckedMpdu",
            MakeCallback(&DelayProbe::OnAcknowledged, this));
    }
}

void
DelayProbe::Watch(const Ptr<WifiNetDevice>& sender, AcIndex category)
{
    const Ptr<WifiMacQueue> queue = TxopFor(*sender->GetMac(), category)->GetWifiMacQueue();
    queue->TraceConnectWithoutContext("Enqueue", MakeCallback(&DelayProbe::OnEnqueue, this));
    queue->TraceConnectWithoutContext("Dequeue", MakeCallback(&DelayProbe::OnDequeue, this));
}

void
DelayProbe::OnEnqueue(Ptr<const WifiMpdu> mpdu)
{
    if (mpdu->GetHeader().HasData() && IsSameNode(mpdu->GetHeader().GetAddr1(), m_receiver))
    {
        m_queued[mpdu->GetPacket()->GetUid()] = {Simulator::Now()};
    }
}

void
DelayProbe::OnTransmission(std::size_t radio, WifiConstPsduMap psdus, WifiTxVector, double)
{
    for (const auto& mpdu : *psdus.begin()->second)
    {
        const auto found = m_queued.find(mpdu->GetPacket()->GetUid());
        if (found != m_queued.end() && !found->second.sent)
        {
            const Time departure = m_lastDeparture[CategoryOf(mpdu->GetHeader())];
            found->second = {std::max(found->second.since, departure), true};
        }
        if (found != m_queued.end())
        {
            found->second.radio = radio;
        }
    }
}

void
DelayProbe::OnAcknowledged(Ptr<const WifiMpdu> mpdu)
{
    if (const auto found = m_queued.find(mpdu->GetPacket()->GetUid()); found != m_queued.end())
    {
        m_bytesByRadio[found->second.radio] += mpdu->GetPacketSize();
    }
}

void
DelayProbe::OnDequeue(Ptr<const WifiMpdu> mpdu)
{
    if (!mpdu->GetHeader().HasData())
    {
        return;
    }
    m_lastDeparture[CategoryOf(mpdu->GetHeader())] = Simulator::Now();
    const auto frame = m_queued.extract(mpdu->GetPacket()->GetUid());
    if (frame && frame.mapped().sent)
    {
        const Time delay = Simulator::Now() - frame.mapped().since;
        ++m_tally.servedFrames;
        m_tally.delaySumS += delay.GetSeconds();
        m_histogram.Add(delay.GetMicroSeconds());
    }
}

const Tally&
DelayProbe::Read() const
{
    return m_tally;
}

DelayHistogram&
DelayProbe::GetHistogram()
{
    return m_histogram;
}

} // namespace ns3::policing::full
