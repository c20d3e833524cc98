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
}

// ns-3 has chosen the frames that follow an RTS, and counts on finding them in the queue.
bool
SelfishStaWifiMac::PutsOffForRts(void (SelfishStaWifiMac::*flushing)())
{
    const auto categories = {AC_BE, AC_BK, AC_VI, AC_VO};
    if (!m_sentProtection || std::none_of(categories.begin(), categories.end(), [&](AcIndex one) {
            return compat::HoldsMedium(*TxopFor(*this, one));
        }))
    {
        return false;
    }
    m_flushEvent.Cancel();
    m_flushEvent = Simulator::Schedule(MicroSeconds(20), flushing, this);
    return true;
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
    const Mac48Address bssid = compat::BssidOf(*this);
    compat::Enqueue(*TxopFor(*this, AC_VO),
                    DisassociationBody(DisassociationReason::LEAVING),
                    DisassociationHeader(GetAddress(), bssid, bssid));
}

void
SelfishStaWifiMac::FinishLeaving()
{
    const bool stillSayingGoodbye = !compat::LiveQueueOf(*TxopFor(*this, AC_VO)).IsEmpty() ||
                                    GetFrameExchangeManager()->GetWifiTxTimer().IsRunning();
    if (!stillSayingGoodbye)
    {
        DropAssociation();
        m_leaving = IsAssociated();
        TakeAddress();
        ApplyCheat(0);
    }
}

} // namespace ns3
