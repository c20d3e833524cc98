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
    const Time now = Simulator::Now();
    if ((!header.IsAck() && !header.IsBlockAck()) || now == m_announced ||
        !m_lookout.WantsNotice(now.GetMicroSeconds(), 0))
    {
        return;
    }
    const Time delay = WifiPhy::CalculateTxDuration(psdus, txVector, m_phy->GetPhyBand()) +
                       m_phy->GetSifs() + m_phy->GetSlot();
    if (m_lookout.WantsNotice((now + delay).GetMicroSeconds(), Lengths().ctsUs))
    {
        Plan(delay);
    }
}

Lookout::NoticeLengths
Interviewer::Lengths() const
{
    const WifiTxVector txVector = compat::CtsToSelfVector(m_ap, m_link);
    const auto lengthUs = [&](uint32_t bytes) {
        return WifiPhy::CalculateTxDuration(bytes, txVector, m_phy->GetPhyBand()).GetMicroSeconds();
    };
    return {lengthUs(GetCtsSize()),
            lengthUs(GetRtsSize()),
            WifiPhy::CalculatePhyPreambleAndHeaderDuration(txVector).GetMicroSeconds()};
}

void
Interviewer::Plan(Time delay)
{
    m_next.Cancel();
    m_next = Simulator::Schedule(delay, &Interviewer::Announce, this);
}

/// Follows the medium through a pause, to take it ahead of the stations once their NAV runs short.
void
Interviewer::AwaitRenewal()
{
    const int64_t nowUs = Simulator::Now().GetMicroSeconds();
    const int64_t waitUs = m_lookout.PriorityUs() - nowUs;
    if (waitUs == 0 && m_lookout.RenewsPause(nowUs) && m_phy->IsStateIdle() &&
        !compat::ManagerOf(m_ap, m_link)->GetWifiTxTimer().IsRunning())
    {
        Announce();
    }
    else if (m_lookout.IsPausing(nowUs))
    {
        // No frame is as short as a slot, so none passes unseen, not even a CF-End.
        const Time step = m_phy->GetDelayUntilIdle() + m_phy->GetSlot();
        m_next = Simulator::Schedule(waitUs > 0 ? Min(MicroSeconds(waitUs), step) : step,
                                     &Interviewer::AwaitRenewal,
                                     this);
    }
}

void
Interviewer::Announce()
{
    if (!m_phy->IsStateIdle())
    {
        AwaitRenewal();
        return;
    }
    const Time now = Simulator::Now();
    m_announced = now;
    const int64_t nowUs = now.GetMicroSeconds();
    const Lookout::Notice notice = m_lookout.Announce(nowUs, Lengths());
    const Time silence = MicroSeconds(std::max(notice.silenceEndUs, notice.endUs) - nowUs);
    const bool resetsNav = notice.kind == Lookout::Notice::RTS;
    ChannelAccessManager& access = compat::AccessManagerOf(m_ap, m_link);
    resetsNav ? access.NotifyNavResetNow(silence) : access.NotifyNavStartNow(silence);
    if (notice.nextUs > 0)
    {
        Plan(MicroSeconds(notice.nextUs - nowUs));
    }
    const Mac48Address nobody = ToMac48Address(NO_STATION);
    const auto receiver = notice.receiver
                              ? compat::AddressOn(m_ap, ToMac48Address(*notice.receiver), m_link)
                              : std::nullopt;
    WifiMacHeader header;
    constexpr std::array TYPES{WIFI_MAC_CTL_CTS,
                               WIFI_MAC_CTL_RTS,
                               WIFI_MAC_CTL_ACK,
                               WIFI_MAC_CTL_RTS};
    header.SetType(TYPES.at(notice.kind));
    header.SetDsNotFrom();
    header.SetDsNotTo();
    header.SetNoMoreFragments();
    header.SetNoRetry();
    header.SetAddr1(receiver.value_or(nobody));
    if (header.IsRts())
    {
        const bool relays = notice.kind == Lookout::Notice::RELAY;
        header.SetAddr2(relays ? compat::AddressOf(m_ap, m_link) : nobody);
    }
    header.SetDuration(MicroSeconds(std::max<int64_t>(0, notice.navEndUs - notice.endUs)));
    m_phy->Send(Create<WifiPsdu>(Create<Packet>(), header), compat::CtsToSelfVector(m_ap, m_link));
    m_monitor.NotifySilence(now + silence, resetsNav);
    if (resetsNav && notice.nextUs == 0)
    {
        AwaitRenewal();
    }
}

} // namespace ns3::policing
