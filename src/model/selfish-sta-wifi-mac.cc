// SPDX-License-Identifier: GPL-2.0-only

#include "selfish-sta-wifi-mac.h"

#include "policing-frames.h"
#include "policing-strategy-player.h"
#include "policing-trick-player.h"

#include <utility>

namespace ns3
{

using namespace policing;

namespace
{

constexpr int64_t TXOP_UNIT_US = 32;

} // namespace

void
SelfishStaWifiMac::NotifyConstructionCompleted()
{
    StaWifiMacBase::NotifyConstructionCompleted();
    MacTap::Install(*this,
                    {[this] { Start(); },
                     [this](const MacTap::Reception& frame) {
                         m_receivingLink = frame.link;
                         return AdmitFrame(frame.psdu.GetHeader(0));
                     },
                     [this](const WifiPsdu& psdu) {
                         KeepRatesOfOtherLinks(psdu);
                         AfterFrame(psdu.GetHeader(0));
                     },
                     [this] { Stop(); }});
}

void
SelfishStaWifiMac::Start()
{
    NS_ABORT_MSG_IF(
        m_category != AC_BE && !GetQosSupported(),
        "SelfishStaWifiMac: AccessCategory needs QosSupported on the station and the AP");
    for (const uint8_t link : compat::LinksOf(*this))
    {
        const Ptr<WifiPhy> phy = compat::PhyOf(*this, link);
        phy->TraceConnectWithoutContext(
            "PhyTxPsduBegin",
            MakeCallback(&SelfishStaWifiMac::OnTransmission, this).Bind(m_radios.size()));
        m_radios.push_back({phy, phy->GetState()});
        m_ownLinks.push_back({compat::ManagerOf(*this, link)});
    }
    if (m_ownLinks.size() > 1) // it would send that data with no link to address it on
    {
        TraceConnectWithoutContext("DeAssoc", MakeCallback(&SelfishStaWifiMac::NotifyApLost, this));
    }
    ReadHonestAccess();
    ApplyCheat();
    compat::KeepPrimaryChannelUsable(*this);
    PlayTricks();
    if (m_strategy != "fixed" || !m_strategyParameters.empty())
    {
        StartStrategy();
    }
}

void
SelfishStaWifiMac::Stop()
{
    m_finishLeavingEvent.Cancel();
    m_flushEvent.Cancel();
    m_player = nullptr;
    for (const Radio& radio : std::exchange(m_radios, {}))
    {
        if (radio.trickPlayer)
        {
            radio.state->UnregisterListener(compat::ListenerHandle(radio.trickPlayer));
        }
    }
    m_ownLinks.clear();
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
    StrategyPlayer::Hooks hooks{
        [this, toSettings] { return toSettings(Resolve(m_cheat, m_ownLinks.front().honest)); },
        [this, toSettings] { return toSettings(m_ownLinks.front().honest); },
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
    // What is honest in the move goes on following the AP's beacons, link by link.
    const auto unlessHonest = [](uint32_t chosen, uint32_t honest, uint32_t given) {
        return chosen == honest && given != honest ? HONEST : chosen;
    };
    const Access& fair = m_ownLinks.front().honest;
    const policing::Access& chosen = move.access;
    const Time txopLimit = MicroSeconds(chosen.TxopUs());
    m_move = {unlessHonest(chosen.cwMin, fair.cwMin, m_cheat.cwMin),
              unlessHonest(chosen.cwMax, fair.cwMax, m_cheat.cwMax),
              unlessHonest(chosen.aifsn, fair.aifsn, m_cheat.aifsn),
              txopLimit == fair.txopLimit && m_cheat.txopLimit != fair.txopLimit
                  ? Access().txopLimit
                  : txopLimit,
              MicroSeconds(ToMicroseconds(chosen.navExtensionMs / 1000))};
    ApplyCheat();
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

uint8_t
SelfishStaWifiMac::IdOf(const Link& link) const
{
    return compat::LinkOf(*this, *link.manager);
}

SelfishStaWifiMac::Link&
SelfishStaWifiMac::LinkAt(uint8_t id)
{
    return *std::find_if(m_ownLinks.begin(), m_ownLinks.end() - 1, [&](const Link& link) {
        return IdOf(link) == id;
    });
}

bool
SelfishStaWifiMac::CheatsOn(uint8_t link) const
{
    if (m_cheatLinks.empty())
    {
        return !m_tricks.hop || m_tricks.HoldOn(link, compat::LinksOf(*this));
    }
    return m_tricks.HoldOn(link, m_cheatLinks);
}

SelfishStaWifiMac::Access
SelfishStaWifiMac::CheatOn(uint8_t link) const
{
    return CheatsOn(link) ? m_move.value_or(m_cheat) : Access();
}

void
SelfishStaWifiMac::ReadHonestAccess()
{
    for (Link& link : m_ownLinks)
    {
        const compat::Edca edca = compat::EdcaOf(*TxopFor(*this, m_category), IdOf(link));
        link.honest = {edca.cwMin, edca.cwMax, edca.aifsn, edca.txopLimit, {}};
    }
}

void
SelfishStaWifiMac::WriteAccess(const Access& access, uint8_t link)
{
    compat::SetEdca(
        *TxopFor(*this, m_category),
        {access.cwMin, access.cwMax, static_cast<uint8_t>(access.aifsn), access.txopLimit},
        link);
}

SelfishStaWifiMac::Access
SelfishStaWifiMac::Resolve(const Access& cheat, const Access& honest) const
{
    NS_ABORT_MSG_IF(cheat.aifsn > 255 && cheat.aifsn != HONEST,
                    "SelfishStaWifiMac: Aifsn is at most 255");
    NS_ABORT_MSG_IF(cheat.txopLimit.IsStrictlyPositive() && !GetQosSupported(),
                    "SelfishStaWifiMac: TxopLimit needs QosSupported on the station and the AP");
    const auto pick = [](uint32_t own, uint32_t fair) { return own == HONEST ? fair : own; };
    Access access = honest;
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

void
SelfishStaWifiMac::ApplyCheat()
{
    for (const Link& link : m_ownLinks)
    {
        WriteAccess(Resolve(CheatOn(IdOf(link)), link.honest), IdOf(link));
    }
}

// Setting a bound resets the window, so it is then doubled back up. Otherwise every beacon would
// cancel the backoff that the AP's suppression had built up.
void
SelfishStaWifiMac::RestoreWindow(const Link& link)
{
    Txop& txop = *TxopFor(*this, m_category);
    const uint8_t id = IdOf(link);
    const uint32_t window = std::min(link.windowBeforeFrame, compat::EdcaOf(txop, id).cwMax);
    for (uint32_t cw = compat::WindowOf(txop, id); cw < window; cw = 2 * cw + 1)
    {
        compat::DoubleWindow(txop, id);
    }
    for (std::size_t done = compat::FailuresOf(txop, id); done < link.failuresBeforeFrame; ++done)
    {
        compat::DoubleWindow(txop, id);
    }
}

} // namespace ns3
