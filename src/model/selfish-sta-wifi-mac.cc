// SPDX-License-Identifier: GPL-2.0-only

#include "selfish-sta-wifi-mac.h"

#include "policing-frames.h"

#include "ns3/boolean.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("SelfishStaWifiMac");
NS_OBJECT_ENSURE_REGISTERED(SelfishStaWifiMac);

using namespace policing;

namespace
{

constexpr int64_t TXOP_UNIT_US = 32;
constexpr int64_t MAX_NAV_US = 32767;

bool
AnnouncesAp(const WifiMacHeader& header)
{
    return header.IsBeacon() || header.IsProbeResp();
}

} // namespace

template <auto FIELD, typename Value>
void
SelfishStaWifiMac::SetCheat(Value value)
{
    m_cheat.*FIELD = value;
    if (m_honest)
    {
        ApplyCheat(0);
    }
}

template <auto FIELD, typename Value>
Value
SelfishStaWifiMac::GetCheat() const
{
    return m_cheat.*FIELD;
}

TypeId
SelfishStaWifiMac::GetTypeId()
{
    using Self = SelfishStaWifiMac;
    static const TypeId tid =
        TypeId("ns3::SelfishStaWifiMac")
            .SetParent<StaWifiMac>()
            .SetGroupName("WifiPolicing")
            .AddConstructor<Self>()
            .AddAttribute("CwMin",
                          "The first backoff is drawn from 0..CwMin; 65535 to be honest.",
                          UintegerValue(HONEST),
                          MakeUintegerAccessor(&Self::SetCheat<&Access::cwMin, uint32_t>,
                                               &Self::GetCheat<&Access::cwMin, uint32_t>),
                          MakeUintegerChecker<uint32_t>(0, HONEST))
            .AddAttribute("CwMax",
                          "The window stops doubling here, and CwMin is cut to it; 65535 to be "
                          "honest.",
                          UintegerValue(HONEST),
                          MakeUintegerAccessor(&Self::SetCheat<&Access::cwMax, uint32_t>,
                                               &Self::GetCheat<&Access::cwMax, uint32_t>),
                          MakeUintegerChecker<uint32_t>(0, HONEST))
            .AddAttribute("Aifsn",
                          "The slots waited after SIFS, up to 255; 65535 to be honest.",
                          UintegerValue(HONEST),
                          MakeUintegerAccessor(&Self::SetCheat<&Access::aifsn, uint32_t>,
                                               &Self::GetCheat<&Access::aifsn, uint32_t>),
                          MakeUintegerChecker<uint32_t>(0, HONEST))
            .AddAttribute("TxopLimit",
                          "How long it keeps the medium, rounded down to 32 us; needs QoS. "
                          "Negative to be honest.",
                          TimeValue(Access().txopLimit),
                          MakeTimeAccessor(&Self::SetCheat<&Access::txopLimit, Time>,
                                           &Self::GetCheat<&Access::txopLimit, Time>),
                          MakeTimeChecker(Time::Min(), MicroSeconds(MAX_NAV_US)))
            .AddAttribute("NavExtension",
                          "What it adds to the Duration field of its data frames.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&Self::m_navExtension),
                          MakeTimeChecker(Seconds(0), MicroSeconds(MAX_NAV_US)));
    return tid;
}

void
SelfishStaWifiMac::NotifyConstructionCompleted()
{
    StaWifiMac::NotifyConstructionCompleted();
    MacTap::Install(
        *this,
        {[this] { Start(); },
         [this](const MacTap::Reception& frame) { return AdmitFrame(frame.psdu.GetHeader(0)); },
         [this](const WifiPsdu& psdu) { AfterFrame(psdu.GetHeader(0)); },
         [this] { m_finishLeavingEvent.Cancel(); }});
}

void
SelfishStaWifiMac::Start()
{
    m_honest = ReadAccess();
    ApplyCheat(0);
    GetWifiPhy()->TraceConnectWithoutContext("PhyTxPsduBegin",
                                             MakeCallback(&SelfishStaWifiMac::StretchNav, this));
}

SelfishStaWifiMac::Access
SelfishStaWifiMac::ReadAccess() const
{
    const Ptr<Txop> txop = TxopFor(*this, AC_BE);
    return {txop->GetMinCw(), txop->GetMaxCw(), txop->GetAifsn(), txop->GetTxopLimit()};
}

void
SelfishStaWifiMac::WriteAccess(const Access& access)
{
    const Ptr<Txop> txop = TxopFor(*this, AC_BE);
    txop->SetMinCw(access.cwMin);
    txop->SetMaxCw(access.cwMax);
    txop->SetAifsn(static_cast<uint8_t>(access.aifsn));
    txop->SetTxopLimit(access.txopLimit);
}

// Setting a bound resets the window, so it is then doubled back up to `window`. Otherwise every
// beacon would cancel the backoff that the AP's suppression had built up.
void
SelfishStaWifiMac::ApplyCheat(uint32_t window)
{
    NS_ABORT_MSG_IF(m_cheat.aifsn > 255 && m_cheat.aifsn != HONEST,
                    "SelfishStaWifiMac: Aifsn is at most 255");
    NS_ABORT_MSG_IF(m_cheat.txopLimit.IsStrictlyPositive() && !GetQosSupported(),
                    "SelfishStaWifiMac: TxopLimit needs QosSupported on the station and the AP");
    const auto pick = [](uint32_t cheat, uint32_t honest) {
        return cheat == HONEST ? honest : cheat;
    };
    Access access = *m_honest;
    access.cwMin = pick(m_cheat.cwMin, access.cwMin);
    access.cwMax = pick(m_cheat.cwMax, std::max(access.cwMax, access.cwMin));
    access.cwMin = std::min(access.cwMin, access.cwMax);
    access.aifsn = pick(m_cheat.aifsn, access.aifsn);
    if (!m_cheat.txopLimit.IsStrictlyNegative())
    {
        access.txopLimit =
            MicroSeconds(m_cheat.txopLimit.GetMicroSeconds() / TXOP_UNIT_US * TXOP_UNIT_US);
    }
    WriteAccess(access);

    Txop& txop = *TxopFor(*this, AC_BE);
    for (uint32_t cw = compat::WindowOf(txop); cw < std::min(window, access.cwMax); cw = 2 * cw + 1)
    {
        compat::DoubleWindow(txop);
    }
}

// ns-3 has no hook for the Duration field, so it is rewritten as the frame reaches the PHY.
void
SelfishStaWifiMac::StretchNav(WifiConstPsduMap psdus, WifiTxVector, double)
{
    const Ptr<WifiPsdu> psdu = ConstCast<WifiPsdu>(psdus.begin()->second);
    if (m_navExtension.IsStrictlyPositive() && psdu->GetHeader(0).IsData())
    {
        psdu->SetDuration(std::min(psdu->GetDuration() + m_navExtension, MicroSeconds(MAX_NAV_US)));
    }
}

bool
SelfishStaWifiMac::AdmitFrame(const WifiMacHeader& header)
{
    if (!header.IsMgt())
    {
        return true;
    }
    m_leaving = m_leaving && IsAssociated();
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
    m_windowBeforeFrame = compat::WindowOf(*TxopFor(*this, AC_BE));
    if (GetQosSupported())
    {
        WriteAccess(*m_honest);
    }
    return true;
}

void
SelfishStaWifiMac::AfterFrame(const WifiMacHeader& header)
{
    if (!header.IsMgt())
    {
        return;
    }
    if (GetQosSupported())
    {
        m_honest = ReadAccess();
        ApplyCheat(m_windowBeforeFrame);
    }
    if (m_away)
    {
        SayGoodbye(); // an association that was under way when it left may just have completed
    }
}

void
SelfishStaWifiMac::Leave()
{
    NS_LOG_FUNCTION(this);
    GoAway();
    SayGoodbye();
}

void
SelfishStaWifiMac::Join()
{
    NS_LOG_FUNCTION(this);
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
    return !m_away && !m_leaving;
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
        TxopFor(*this, category)->GetWifiMacQueue()->Flush();
    }
}

void
SelfishStaWifiMac::SayGoodbye()
{
    if (!IsAssociated() || m_leaving)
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
    const bool stillSayingGoodbye = !TxopFor(*this, AC_VO)->GetWifiMacQueue()->IsEmpty() ||
                                    GetFrameExchangeManager()->GetWifiTxTimer().IsRunning();
    if (!stillSayingGoodbye)
    {
        DropAssociation();
        m_leaving = IsAssociated();
        ApplyCheat(0);
    }
}

} // namespace ns3
