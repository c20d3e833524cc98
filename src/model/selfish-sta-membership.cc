// SPDX-License-Identifier: GPL-2.0-only

// How a selfish station leaves its AP, falls silent, and comes back.

#include "policing-frames.h"
#include "selfish-sta-wifi-mac.h"

#include "ns3/boolean.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3
{

using namespace policing;

void
SelfishStaWifiMac::Leave()
{
    GoAway();
    SayGoodbye();
}

void
SelfishStaWifiMac::Join()
{
    TakeAddress();
    if (std::exchange(m_away, false) && m_probesActively)
    {
        SetAttribute("ActiveProbing", BooleanValue(true));
    }
}

bool
SelfishStaWifiMac::IsAway() const
{
    return m_away;
}

bool
SelfishStaWifiMac::MaySendData() const
{
    return !m_away && !m_leaving && m_activity == Activity::SENDING;
}

void
SelfishStaWifiMac::GoAway()
{
    if (std::exchange(m_away, true))
    {
        return;
    }
    BooleanValue probesActively;
    GetAttribute("ActiveProbing", probesActively);
    m_probesActively = probesActively.Get();
    if (m_probesActively)
    {
        SetAttribute("ActiveProbing", BooleanValue(false));
    }
}

void
SelfishStaWifiMac::FlushQueues()
{
    for (const AcIndex category : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        compat::LiveQueueOf(*TxopFor(*this, category)).Flush();
    }
    ForgetFramesInFlight();
}

// ns-3 has chosen the frames that follow an RTS, and counts on finding them in the queue.
bool
SelfishStaWifiMac::PutsOffForRts(void (SelfishStaWifiMac::*flushing)())
{
    const auto awaitsCts = [&](const Link& link) {
        const auto categories = {AC_BE, AC_BK, AC_VI, AC_VO};
        return link.sentProtection &&
               std::any_of(categories.begin(), categories.end(), [&](AcIndex one) {
                   return compat::HoldsMedium(*TxopFor(*this, one), IdOf(link));
               });
    };
    if (std::none_of(m_ownLinks.begin(), m_ownLinks.end(), awaitsCts))
    {
        return false;
    }
    m_flushEvent.Cancel();
    m_flushEvent = Simulator::Schedule(MicroSeconds(20), flushing, this);
    return true;
}

/// It has been disassociated on one link, perhaps while it awaits a CTS on another.
void
SelfishStaWifiMac::ForgetQueues()
{
    if (m_ownLinks.size() == 1 || !PutsOffForRts(&SelfishStaWifiMac::ForgetQueues))
    {
        FlushQueues();
    }
}

void
SelfishStaWifiMac::NotifyApLost(Mac48Address)
{
    ForgetQueues();
}

void
SelfishStaWifiMac::FallSilent()
{
    if (m_activity == Activity::SILENT && IsAssociated() && !m_leaving &&
        !PutsOffForRts(&SelfishStaWifiMac::FallSilent))
    {
        FlushQueues();
    }
}

void
SelfishStaWifiMac::SayGoodbye()
{
    if (!m_away || !IsAssociated() || m_leaving || PutsOffForRts(&SelfishStaWifiMac::SayGoodbye))
    {
        return;
    }
    m_leaving = true;
    FlushQueues();
    const uint8_t link = compat::LinkToAp(*this);
    const Mac48Address bssid = compat::BssidOf(*this, link);
    compat::Enqueue(*TxopFor(*this, AC_VO),
                    DisassociationBody(DisassociationReason::LEAVING),
                    DisassociationHeader(compat::AddressOf(*this, link), bssid, bssid));
}

void
SelfishStaWifiMac::FinishLeaving(uint8_t link)
{
    const bool stillSayingGoodbye =
        !compat::LiveQueueOf(*TxopFor(*this, AC_VO)).IsEmpty() ||
        std::any_of(m_ownLinks.begin(), m_ownLinks.end(), [](const Link& own) {
            return own.manager->GetWifiTxTimer().IsRunning();
        });
    if (!stillSayingGoodbye)
    {
        DropAssociation(link);
        m_leaving = IsAssociated();
        TakeAddress();
        ApplyCheat();
    }
}

} // namespace ns3
