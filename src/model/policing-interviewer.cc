// SPDX-License-Identifier: GPL-2.0-only

#include "policing-interviewer.h"

#include "policing-frames.h"

#include "ns3/simulator.h"
#include "ns3/wifi-utils.h"

namespace ns3::policing
{

Interviewer::Interviewer(compat::Mac& ap, uint8_t link, Lookout& lookout, ChannelMonitor& monitor)
    : m_ap(ap),
      m_link(link),
      m_lookout(lookout),
      m_monitor(monitor),
      m_phy(compat::PhyOf(ap, link))
{
    m_phy->TraceConnectWithoutContext("PhyTxPsduBegin",
                                      MakeCallback(&Interviewer::NotifyTransmission, this));
}

Interviewer::~Interviewer()
{
    m_next.Cancel();
    m_phy->TraceDisconnectWithoutContext("PhyTxPsduBegin",
                                         MakeCallback(&Interviewer::NotifyTransmission, this));
}

void
Interviewer::Ask()
{
    Plan(m_phy->GetSifs());
}

void
Interviewer::NotifyTransmission(WifiConstPsduMap psdus, WifiTxVector txVector, double)
{
    const WifiMacHeader& header = psdus.begin()->second->GetHeader(0);
    if (!m_lookout.WantsCts(Simulator::Now().GetMicroSeconds()) ||
        (!header.IsAck() && !header.IsBlockAck()))
    {
        return;
    }
    const Time delay = WifiPhy::CalculateTxDuration(psdus, txVector, m_phy->GetPhyBand()) +
                       m_phy->GetSifs() + m_phy->GetSlot();
    if (m_lookout.WantsCts((Simulator::Now() + delay + CtsDuration()).GetMicroSeconds()))
    {
        Plan(delay);
    }
}

Time
Interviewer::CtsDuration() const
{
    return WifiPhy::CalculateTxDuration(GetCtsSize(),
                                        compat::CtsToSelfVector(m_ap, m_link),
                                        m_phy->GetPhyBand());
}

void
Interviewer::Plan(Time delay)
{
    m_next.Cancel();
    m_next = Simulator::Schedule(delay, &Interviewer::SendCts, this);
}

void
Interviewer::SendCts()
{
    if (!m_phy->IsStateIdle())
    {
        return;
    }
    const Time now = Simulator::Now();
    const Time end = now + CtsDuration();
    const Lookout::Cts plan = m_lookout.SendCts(now.GetMicroSeconds(), end.GetMicroSeconds());
    const Time silence =
        MicroSeconds(std::max<int64_t>(0, plan.silenceEndUs - end.GetMicroSeconds()));
    const Time silenceEnd = end + silence;
    compat::AccessManagerOf(m_ap, m_link).NotifyNavStartNow(silenceEnd - now);
    if (plan.pauses)
    {
        Plan(silenceEnd - now);
    }
    WifiMacHeader cts;
    cts.SetType(WIFI_MAC_CTL_CTS);
    cts.SetDsNotFrom();
    cts.SetDsNotTo();
    cts.SetNoMoreFragments();
    cts.SetNoRetry();
    const auto receiver = plan.receiver
                              ? compat::AddressOn(m_ap, ToMac48Address(*plan.receiver), m_link)
                              : std::nullopt;
    cts.SetAddr1(receiver.value_or(compat::AddressOf(m_ap, m_link)));
    cts.SetDuration(silence);
    m_phy->Send(Create<WifiPsdu>(Create<Packet>(), cts), compat::CtsToSelfVector(m_ap, m_link));
    m_monitor.NotifySilence(silenceEnd);
}

} // namespace ns3::policing
