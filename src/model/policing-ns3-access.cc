// SPDX-License-Identifier: GPL-2.0-only

// How channel access differs between releases of ns-3. Older ones keep some of it protected.

#include "policing-ns3-link.h"

namespace ns3::policing::compat
{

Edca
EdcaOf(const Txop& txop, [[maybe_unused]] uint8_t link)
{
    return {txop.GetMinCw(POLICING_LINK),
            txop.GetMaxCw(POLICING_LINK),
            txop.GetAifsn(POLICING_LINK),
            txop.GetTxopLimit(POLICING_LINK)};
}

void
SetEdca(Txop& txop, const Edca& edca, [[maybe_unused]] uint8_t link)
{
    txop.SetMinCw(edca.cwMin POLICING_AND_LINK);
    txop.SetMaxCw(edca.cwMax POLICING_AND_LINK);
    txop.SetAifsn(edca.aifsn POLICING_AND_LINK);
    txop.SetTxopLimit(edca.txopLimit POLICING_AND_LINK);
}

ChannelAccessManager&
AccessManagerOf(Mac& mac, [[maybe_unused]] uint8_t link)
{
#ifdef POLICING_HAS_LINKS
    return *mac.GetChannelAccessManager(link);
#else
    struct Access : Mac
    {
        using Mac::m_channelAccessManager;
    };

    return *(mac.*&Access::m_channelAccessManager);
#endif
}

WifiTxVector
CtsToSelfVector(Mac& mac, uint8_t link)
{
#if POLICING_NS3_RELEASE >= 49
    return StationsOf(mac, link)->GetCtsToSelfTxVector(MHz_u{20});
#else
    return StationsOf(mac, link)->GetCtsToSelfTxVector();
#endif
}

void
ReconsiderAccess(Mac& mac, uint8_t link)
{
    if (!ManagerOf(mac, link)->GetWifiTxTimer().IsRunning())
    {
        AccessManagerOf(mac, link).NotifyAckTimeoutResetNow();
    }
}

uint32_t
WindowOf(const Txop& txop, [[maybe_unused]] uint8_t link)
{
    struct Access : Txop
    {
        using Txop::GetCw;
    };

    return (txop.*&Access::GetCw)(POLICING_LINK);
}

void
ResetWindow(Txop& txop, [[maybe_unused]] uint8_t link)
{
    txop.ResetCw(POLICING_LINK);
}

void
DoubleWindow(Txop& txop, [[maybe_unused]] uint8_t link)
{
    txop.UpdateFailedCw(POLICING_LINK);
}

uint32_t
BackoffOf(const Txop& txop, [[maybe_unused]] uint8_t link)
{
    struct Access : Txop
    {
        using Txop::GetBackoffSlots;
    };

    return (txop.*&Access::GetBackoffSlots)(POLICING_LINK);
}

void
StartBackoff(Txop& txop, uint32_t slots, [[maybe_unused]] uint8_t link)
{
    txop.StartBackoffNow(slots POLICING_AND_LINK);
}

bool
HoldsMedium(const Txop& txop, [[maybe_unused]] uint8_t link)
{
    return txop.GetAccessStatus(POLICING_LINK) == Txop::GRANTED;
}

void
Enqueue(Txop& txop, const Ptr<Packet>& body, const WifiMacHeader& header)
{
#ifndef POLICING_HAS_LINKS
    txop.Queue(body, header);
#else
    txop.Queue(Create<Mpdu>(body, header));
#endif
}

std::size_t
FailuresOf([[maybe_unused]] const Txop& txop, [[maybe_unused]] uint8_t link)
{
#if POLICING_NS3_RELEASE >= 44
    return txop.GetStaRetryCount(link);
#else
    static_assert(!HAS<GetStaRetryCount, Txop>);
    return 0;
#endif
}

} // namespace ns3::policing::compat
