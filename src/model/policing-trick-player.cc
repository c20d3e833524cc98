// SPDX-License-Identifier: GPL-2.0-only

#include "policing-trick-player.h"

#include "ns3/double.h"
#include "ns3/simulator.h"
#include "ns3/threshold-preamble-detection-model.h"

#include <utility>

namespace ns3::policing
{

TrickPlayer::TrickPlayer(compat::Mac& mac,
                         const Ptr<Txop>& txop,
                         const Ptr<WifiPhy>& phy,
                         std::function<bool(uint8_t)> cheatsOn)
    : m_mac(mac),
      m_txop(txop),
      m_phy(phy),
      m_cheatsOn(std::move(cheatsOn)),
      m_onBackoff(MakeCallback(
          static_cast<compat::BackoffHandler<TrickPlayer>>(&TrickPlayer::NotifyBackoff),
          this))
{
    m_txop->TraceConnectWithoutContext("BackoffTrace", m_onBackoff);
}

TrickPlayer::~TrickPlayer()
{
    m_redraw.Cancel();
    m_txop->TraceDisconnectWithoutContext("BackoffTrace", m_onBackoff);
}

std::optional<uint8_t>
TrickPlayer::ActiveLink() const
{
    const std::optional<uint8_t> link = compat::LinkOf(m_mac, *m_phy);
    return link && m_cheatsOn(*link) ? link : std::nullopt;
}

void
TrickPlayer::Set(const Tricks& tricks)
{
    const std::optional<double> wantedDbm = ActiveLink() ? tricks.carrierSenseDbm : std::nullopt;
    if (std::exchange(m_carrierSenseDbm, wantedDbm) != wantedDbm)
    {
        constexpr double PREAMBLE_DBM = -82;
        constexpr double ENERGY_DBM = -62;
        const DoubleValue threshold(wantedDbm.value_or(PREAMBLE_DBM));
        m_phy->SetPreambleDetectionModel(
            CreateObjectWithAttributes<ThresholdPreambleDetectionModel>("MinimumRssi", threshold));
        m_phy->SetAttributeFailSafe("CcaSensitivity", threshold); // from 3.37 on
        m_phy->SetCcaEdThreshold(std::max(ENERGY_DBM, threshold.Get()));
    }
    m_tricks = tricks;
}

double
TrickPlayer::NextFraction(double& last)
{
    constexpr double GOLDEN_RATIO = 0.6180339887498949;
    return last = std::fmod(last + GOLDEN_RATIO, 1);
}

// ns-3 starts its own backoff right after this trace, so ours has to follow in an event.
template <typename... Link>
void
TrickPlayer::NotifyBackoff(uint32_t slots, Link... named)
{
    const auto link = static_cast<uint8_t>((0 + ... + named));
    if (ActiveLink() != link)
    {
        return;
    }
    const uint32_t window = compat::WindowOf(*m_txop, link) + 1;
    m_asked = std::exchange(m_justAsked, false) ? m_asked + 1 : 0;
    const bool behaves = m_asked > 0 && m_tricks.whileAsked;
    m_cuts =
        m_tricks.keptBackoff < 1 && window == compat::EdcaOf(*m_txop, link).cwMin + 1 && !behaves;
    if (m_tricks.backoff || behaves)
    {
        const uint32_t own =
            m_tricks.Draw(window, (slots + NextFraction(m_drawFraction)) / window, m_asked);
        m_redraw = Simulator::ScheduleNow(&TrickPlayer::Redraw, this, own, link);
    }
}

void
TrickPlayer::Redraw(uint32_t slots, uint8_t link)
{
    compat::StartBackoff(*m_txop, slots, link);
    compat::ReconsiderAccess(m_mac, link);
}

// The channel access manager has heard of the signal first, and brought the counter up to date.
void
TrickPlayer::NotifySignal(Time duration)
{
    if (duration.IsStrictlyPositive() && std::exchange(m_cuts, false))
    {
        if (const std::optional<uint8_t> link = ActiveLink())
        {
            compat::StartBackoff(*m_txop,
                                 m_tricks.Shortened(compat::BackoffOf(*m_txop, *link)),
                                 *link);
        }
    }
}

void
TrickPlayer::NotifyPayload(Time duration)
{
    NotifySignal(duration);
}

void
TrickPlayer::Forge(WifiMacHeader& header)
{
    uint16_t step = m_skipped;
    if (header.IsRetry())
    {
        const bool hides = NextFraction(m_lieFraction) < m_tricks.hiddenRetries;
        hides ? header.SetNoRetry() : header.SetRetry();
        step = hides && m_tricks.renumbers ? 1 : 0; // the header still has the earlier steps
        m_skipped += step;
    }
    if (m_tricks.feignsRetries)
    {
        header.SetRetry();
    }
    header.SetSequenceNumber((header.GetSequenceNumber() + step) & 0xFFF);
}

} // namespace ns3::policing
