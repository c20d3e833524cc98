// SPDX-License-Identifier: GPL-2.0-only

#include "policing-ap-link.h"

namespace ns3::policing
{

ApLink::ApLink(ApWifiMac& ap,
               const Policy& policy,
               const FairRules& rules,
               std::size_t memoryBytes,
               bool watching)
    : id(rules.link),
      policer(policy, rules.Windows(false), memoryBytes, watching),
      monitor(std::make_shared<ChannelMonitor>(policer, compat::PhyOf(ap, id))),
      attempts(std::make_unique<AttemptClassifier>(*monitor, ap.GetQosSupported())),
      m_phy(compat::PhyOf(ap, id)),
      m_state(m_phy->GetState())
{
    monitor->SetCategories(rules.Waits());
    m_state->RegisterListener(compat::ListenerHandle(monitor));
    m_phy->TraceConnectWithoutContext(
        "PhyTxPsduBegin",
        MakeCallback(&ChannelMonitor::NotifyTransmission, monitor.get()));
    if (Lookout* const lookout = policer.GetLookout())
    {
        m_sightings = std::make_unique<SightingMaker>(ap, id, *lookout, *monitor);
        m_interviewer = std::make_unique<Interviewer>(ap, id, *lookout, *monitor);
        m_phy->TraceConnectWithoutContext("PhyRxDrop",
                                          MakeCallback(&ChannelMonitor::NotifyDrop, monitor.get()));
        m_state->TraceConnectWithoutContext("RxError", MakeCallback(&ApLink::NotifyDamaged, this));
    }
}

void
ApLink::Configure(const Policy& policy, const FairRules& rules)
{
    policer.GetDriver().Configure(policy, rules.Windows(attempts->SawSeveralCategories()));
    monitor->SetCategories(rules.Waits());
}

void
ApLink::Stop()
{
    m_state->UnregisterListener(compat::ListenerHandle(monitor));
    m_phy->TraceDisconnectWithoutContext(
        "PhyTxPsduBegin",
        MakeCallback(&ChannelMonitor::NotifyTransmission, monitor.get()));
    m_phy->TraceDisconnectWithoutContext("PhyRxDrop",
                                         MakeCallback(&ChannelMonitor::NotifyDrop, monitor.get()));
    m_state->TraceDisconnectWithoutContext("RxError", MakeCallback(&ApLink::NotifyDamaged, this));
    m_sightings = nullptr;
    m_interviewer = nullptr;
    attempts = nullptr;
    monitor = nullptr;
    m_phy = nullptr;
    m_state = nullptr;
}

bool
ApLink::Sight(const MacTap::Reception& reception, bool fragment, bool answered)
{
    const bool asks = m_sightings && m_sightings->Notify(reception, fragment, answered);
    if (asks)
    {
        m_interviewer->Ask();
    }
    return asks;
}

bool
ApLink::IsSummoned(const MacTap::Reception& reception) const
{
    return m_sightings && m_sightings->IsSummoned(reception.psdu.GetHeader(0));
}

void
ApLink::NotifyDamaged(Ptr<const Packet> psdu, double)
{
    if (m_sightings->NotifyDamaged(*psdu))
    {
        m_interviewer->Ask();
    }
}

} // namespace ns3::policing
