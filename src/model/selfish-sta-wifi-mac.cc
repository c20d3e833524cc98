// SPDX-License-Identifier: GPL-2.0-only

#include "selfish-sta-wifi-mac.h"

#include "policing-frames.h"
#include "policing-strategy-player.h"
#include "policing-trick-player.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("SelfishStaWifiMac");

using namespace policing;

namespace
{

constexpr int64_t TXOP_UNIT_US = 32;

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
SelfishStaWifiMac::NotifyConstructionCompleted()
{
    StaWifiMac::NotifyConstructionCompleted();
    MacTap::Install(
        *this,
        {[this] { Start(); },
         [this](const MacTap::Reception& frame) { return AdmitFrame(frame.psdu.GetHeader(0)); },
         [this](const WifiPsdu& psdu) { AfterFrame(psdu.GetHeader(0)); },
         [this] {
             m_finishLeavingEvent.Cancel();
             m_flushEvent.Cancel();
             m_player = nullptr;
             if (m_trickPlayer)
             {
                 m_phyState->UnregisterListener(compat::ListenerHandle(m_trickPlayer));
             }
             m_trickPlayer = nullptr;
             m_phyState = nullptr;
         }});
}

void
SelfishStaWifiMac::Start()
{
    NS_ABORT_MSG_IF(
        m_category != AC_BE && !GetQosSupported(),
        "SelfishStaWifiMac: AccessCategory needs QosSupported on the station and the AP");
    m_honest = ReadAccess();
    ApplyCheat(0);
    compat::KeepPrimaryChannelUsable(*this);
    GetWifiPhy()->TraceConnectWithoutContext(
        "PhyTxPsduBegin",
        MakeCallback(&SelfishStaWifiMac::OnTransmission, this));
    PlayTricks();
    if (m_strategy != "fixed" || !m_strategyParameters.empty())
    {
        StartStrategy();
    }
}

void
SelfishStaWifiMac::StartStrategy()
{
    const auto toSettings = [](const Access& access) {
        return policing::Access{{access.cwMin, access.cwMax},
                                access.aifsn,
                                access.txopLimit.GetSeconds() * 1000,
                                access.navExtension.GetSeconds() * 1000};
    };
    StrategyPlayer::Hooks hooks{[this, toSettings] { return toSettings(Resolve(m_cheat)); },
                                [this, toSettings] { return toSettings(*m_honest); },
                                [this](const Move& move) { Play(move); }};
    m_player = std::make_shared<StrategyPlayer>(m_strategy,
                                                m_strategyParameters,
                                                GetQosSupported(),
                                                std::move(hooks));
    m_player->Play();
}

void
SelfishStaWifiMac::Play(const Move& move)
{
    // What the move leaves as it is goes on following the AP's beacons.
    const auto unlessHonest = [](uint32_t chosen, uint32_t honest, uint32_t given) {
        return chosen == honest && given == HONEST ? HONEST : chosen;
    };
    const policing::Access& chosen = move.access;
    const Time txopLimit = MicroSeconds(chosen.TxopUs());
    m_move = {unlessHonest(chosen.cwMin, m_honest->cwMin, m_cheat.cwMin),
              unlessHonest(chosen.cwMax, m_honest->cwMax, m_cheat.cwMax),
              unlessHonest(chosen.aifsn, m_honest->aifsn, m_cheat.aifsn),
              txopLimit == m_honest->txopLimit && m_cheat.txopLimit.IsStrictlyNegative()
                  ? m_cheat.txopLimit
                  : txopLimit,
              MicroSeconds(ToMicroseconds(chosen.navExtensionMs / 1000))};
    ApplyCheat(0);
    if (std::exchange(m_retryLimit, chosen.retryLimit) != chosen.retryLimit)
    {
        compat::SetRetryLimit(*this, m_retryLimit);
    }

    SetTricks(move.tricks);

    const Activity before = std::exchange(m_activity, move.activity);
    if (before == m_activity)
    {
        return;
    }
    if (m_activity == Activity::AWAY)
    {
        Leave();
    }
    else if (before == Activity::AWAY)
    {
        Join();
    }
    else
    {
        FallSilent();
    }
}

SelfishStaWifiMac::Access
SelfishStaWifiMac::ReadAccess() const
{
    const Ptr<Txop> txop = TxopFor(*this, m_category);
    return {txop->GetMinCw(), txop->GetMaxCw(), txop->GetAifsn(), txop->GetTxopLimit(), {}};
}

void
SelfishStaWifiMac::WriteAccess(const Access& access)
{
    const Ptr<Txop> txop = TxopFor(*this, m_category);
    txop->SetMinCw(access.cwMin);
    txop->SetMaxCw(access.cwMax);
    txop->SetAifsn(static_cast<uint8_t>(access.aifsn));
    txop->SetTxopLimit(access.txopLimit);
}

SelfishStaWifiMac::Access
SelfishStaWifiMac::Resolve(const Access& cheat) const
{
    NS_ABORT_MSG_IF(cheat.aifsn > 255 && cheat.aifsn != HONEST,
                    "SelfishStaWifiMac: Aifsn is at most 255");
    NS_ABORT_MSG_IF(cheat.txopLimit.IsStrictlyPositive() && !GetQosSupported(),
                    "SelfishStaWifiMac: TxopLimit needs QosSupported on the station and the AP");
    const auto pick = [](uint32_t own, uint32_t honest) { return own == HONEST ? honest : own; };
    Access access = *m_honest;
    access.cwMin = pick(cheat.cwMin, access.cwMin);
    access.cwMax = pick(cheat.cwMax, std::max(access.cwMax, access.cwMin));
    access.cwMin = std::min(access.cwMin, access.cwMax);
    access.aifsn = pick(cheat.aifsn, access.aifsn);
    if (!cheat.txopLimit.IsStrictlyNegative())
    {
        access.txopLimit =
            MicroSeconds(cheat.txopLimit.GetMicroSeconds() / TXOP_UNIT_US * TXOP_UNIT_US);
    }
    access.navExtension = cheat.navExtension;
    return access;
}

// Setting a bound resets the window, so it is then doubled back up to `window`. Otherwise every
// beacon would cancel the backoff that the AP's suppression had built up.
void
SelfishStaWifiMac::ApplyCheat(uint32_t window)
{
    const Access access = Resolve(m_move ? *m_move : m_cheat);
    WriteAccess(access);

    Txop& txop = *TxopFor(*this, m_category);
    for (uint32_t cw = compat::WindowOf(txop); cw < std::min(window, access.cwMax); cw = 2 * cw + 1)
    {
        compat::DoubleWindow(txop);
    }
}

void
SelfishStaWifiMac::OnTransmission(WifiConstPsduMap psdus, WifiTxVector, double)
{
    const Ptr<WifiPsdu> psdu = ForRewritingOnItsWayOut(psdus);
    m_sentProtection = psdu->GetHeader(0).IsRts() || psdu->GetHeader(0).IsCts();
    if (m_player)
    {
        m_player->NotifySent(psdu->GetHeader(0));
    }
    const WifiMacHeader& header = psdu->GetHeader(0);
    // A Block Ack window would not survive it, nor would a fragmented frame.
    if (m_trickPlayer && header.IsData() && CategoryOf(header) == m_category &&
        !compat::TraitsOf(*this).blockAck && !header.IsMoreFragments() &&
        header.GetFragmentNumber() == 0)
    {
        m_trickPlayer->Forge(psdu->GetHeader(0));
    }
    Time extension;
    if (header.IsData() && CategoryOf(header) == m_category)
    {
        extension = (m_move ? *m_move : m_cheat).navExtension;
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
    if (m_player && header.GetAddr1() == GetAddress())
    {
        m_player->NotifyAddressed(header);
    }
    if (m_trickPlayer && header.IsCts() && !m_sentProtection &&
        GetFrameExchangeManager()->GetWifiTxTimer().IsRunning())
    {
        m_trickPlayer->NotifyAsked();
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
            m_finishLeavingEvent = Simulator::ScheduleNow(&SelfishStaWifiMac::FinishLeaving, this);
        }
        return false;
    }
    if (header.IsDisassociation() && header.GetAddr1() == GetAddress() &&
        header.GetAddr2() == compat::BssidOf(*this) && IsAssociated() && !m_leaving)
    {
        NS_LOG_DEBUG("Disassociated by " << header.GetAddr2());
        GoAway();
        FlushQueues();
        m_leaving = true;
    }
    // With the honest values in place, whatever is there after the frame is what the AP asks for.
    m_failuresBeforeFrame = compat::FailuresOf(*TxopFor(*this, m_category));
    m_windowBeforeFrame = compat::WindowOf(*TxopFor(*this, m_category));
    if (GetQosSupported())
    {
        WriteAccess(*m_honest);
    }
    return true;
}

// With AIFS = SIFS its next frame would start together with a response that it owes, or with the
// next frame of another category's TXOP.
void
SelfishStaWifiMac::YieldToOwnFrame(const WifiMacHeader& received)
{
    if ((m_move ? *m_move : m_cheat).aifsn != 0)
    {
        return;
    }
    bool sendsAnyway = !received.IsAck() && !received.IsCts() && !received.IsBlockAck();
    for (const AcIndex category : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        sendsAnyway |= GetQosSupported() && category != m_category &&
                       compat::HoldsMedium(*TxopFor(*this, category));
    }
    if (sendsAnyway)
    {
        compat::AccessManagerOf(*this).NotifyNavStartNow(MicroSeconds(1));
    }
}

void
SelfishStaWifiMac::AfterFrame(const WifiMacHeader& header)
{
    if (header.GetAddr1() == GetAddress())
    {
        YieldToOwnFrame(header);
    }
    if (!header.IsMgt())
    {
        return;
    }
    if (GetQosSupported())
    {
        m_honest = ReadAccess();
        ApplyCheat(m_windowBeforeFrame);
        Txop& txop = *TxopFor(*this, m_category);
        for (std::size_t done = compat::FailuresOf(txop); done < m_failuresBeforeFrame; ++done)
        {
            compat::DoubleWindow(txop);
        }
    }
    if (m_away)
    {
        SayGoodbye(); // an association that was under way when it left may just have completed
    }
}

} // namespace ns3
