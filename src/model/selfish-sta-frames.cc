// SPDX-License-Identifier: GPL-2.0-only

// What a selfish station does about each frame that it sends or receives.

#include "policing-frames.h"
#include "policing-strategy-player.h"
#include "policing-trick-player.h"
#include "selfish-sta-wifi-mac.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("SelfishStaWifiMac");

using namespace policing;

namespace
{

bool
AnnouncesAp(const WifiMacHeader& header)
{
    return header.IsBeacon() || header.IsProbeResp();
}

/**
 * ns-3 has no seam for a frame's Duration, Retry bit or sequence number. Its frame exchange manager
 * sets them last, and WifiMac makes that object itself, so no subclass can take its place. But the
 * PHY's PhyTxPsduBegin trace passes the very PSDU that receivers get, which was not made const.
 */
Ptr<WifiPsdu>
ForRewritingOnItsWayOut(const WifiConstPsduMap& psdus)
{
    return ConstCast<WifiPsdu>(psdus.begin()->second);
}

} // namespace

void
SelfishStaWifiMac::OnTransmission(std::size_t radio, WifiConstPsduMap psdus, WifiTxVector, double)
{
    const uint8_t link = compat::LinkOf(*this, *m_radios[radio].phy).value_or(0);
    const Ptr<WifiPsdu> psdu = ForRewritingOnItsWayOut(psdus);
    const WifiMacHeader& header = psdu->GetHeader(0);
    LinkAt(link).sentProtection = header.IsRts() || header.IsCts();
    if (m_player)
    {
        m_player->NotifySent(header, link);
    }
    if (!CheatsOn(link))
    {
        return;
    }
    // A Block Ack window would not survive it, nor would a fragmented frame.
    if (const auto& player = m_radios[radio].trickPlayer;
        player && header.IsData() && CategoryOf(header) == m_category &&
        !compat::TraitsOf(*this).blockAck && !header.IsMoreFragments() &&
        header.GetFragmentNumber() == 0)
    {
        player->Forge(psdu->GetHeader(0));
    }
    Time extension;
    if (header.IsData() && CategoryOf(header) == m_category)
    {
        extension = CheatOn(link).navExtension;
    }
    else if (header.IsRts()) // of any category, since ns-3 does not yet say whose it is
    {
        extension = MicroSeconds(m_tricks.rtsExtensionUs);
    }
    if (extension.IsStrictlyPositive())
    {
        psdu->SetDuration(std::min(psdu->GetDuration() + extension, MicroSeconds(MAX_NAV_US)));
    }
}

bool
SelfishStaWifiMac::AdmitFrame(const WifiMacHeader& header)
{
    const uint8_t id = m_receivingLink;
    const bool addressed = header.GetAddr1() == compat::AddressOf(*this, id);
    if (m_player && addressed)
    {
        m_player->NotifyAddressed(header, id);
    }
    const bool mayAsk = (header.IsRts() && addressed) ||
                        (LinkAt(id).sentProtection ? header.IsAck() && addressed : header.IsCts());
    for (const Radio& radio : m_radios)
    {
        if (radio.trickPlayer && mayAsk && LinkAt(id).manager->GetWifiTxTimer().IsRunning())
        {
            radio.trickPlayer->NotifyAsked(id);
        }
    }
    if (!header.IsMgt())
    {
        return true;
    }
    if (m_leaving && !IsAssociated())
    {
        m_leaving = false;
        TakeAddress();
    }
    if (AnnouncesAp(header) && (m_away || m_leaving))
    {
        if (m_leaving)
        {
            // The end of a beacon is a moment at which the PHY is sure to be between frames.
            m_finishLeavingEvent =
                Simulator::ScheduleNow(&SelfishStaWifiMac::FinishLeaving, this, id);
        }
        return false;
    }
    if (header.IsDisassociation() && addressed && header.GetAddr2() == compat::BssidOf(*this, id) &&
        IsAssociated() && !m_leaving)
    {
        NS_LOG_DEBUG("Disassociated by " << header.GetAddr2());
        GoAway();
        m_leaving = true;
        ForgetQueues();
    }
    // With the honest values in place, whatever is there after the frame is what the AP asks for.
    for (Link& link : m_ownLinks)
    {
        link.failuresBeforeFrame = compat::FailuresOf(*TxopFor(*this, m_category), IdOf(link));
        link.windowBeforeFrame = compat::WindowOf(*TxopFor(*this, m_category), IdOf(link));
        if (GetQosSupported())
        {
            WriteAccess(link.honest, IdOf(link));
        }
    }
    return true;
}

// With AIFS = SIFS its next frame would start together with a response that it owes, or with the
// next frame of another category's TXOP.
void
SelfishStaWifiMac::YieldToOwnFrame(const WifiMacHeader& received)
{
    if (CheatOn(m_receivingLink).aifsn != 0)
    {
        return;
    }
    bool sendsAnyway = !received.IsAck() && !received.IsCts() && !received.IsBlockAck();
    for (const AcIndex category : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        sendsAnyway |= GetQosSupported() && category != m_category &&
                       compat::HoldsMedium(*TxopFor(*this, category), m_receivingLink);
    }
    if (sendsAnyway)
    {
        compat::AccessManagerOf(*this, m_receivingLink).NotifyNavStartNow(MicroSeconds(1));
    }
}

void
SelfishStaWifiMac::AfterFrame(const WifiMacHeader& header)
{
    if (header.GetAddr1() == compat::AddressOf(*this, m_receivingLink))
    {
        YieldToOwnFrame(header);
    }
    if (!header.IsMgt())
    {
        return;
    }
    if (GetQosSupported())
    {
        ReadHonestAccess();
        ApplyCheat();
        for (const Link& link : m_ownLinks)
        {
            RestoreWindow(link);
        }
    }
    if (header.IsAssocResp() && IsAssociated()) // its links may have new IDs
    {
        PlayTricks();
        WarnOfIdleCheatLinks();
    }
    if (m_away)
    {
        SayGoodbye(); // an association that was under way when it left may just have completed
    }
}

} // namespace ns3
