// SPDX-License-Identifier: GPL-2.0-only

// What the answers of a station prove.

#include "policing-interviews.h"

#include <numeric>

namespace ns3::policing::robust
{
namespace
{

constexpr uint32_t LONG_RETRY_LIMIT = 4; ///< the lower of the standard's two defaults

// Writing a window's bounds resets it, and only an interview that lasts can show that.
constexpr float RESETS_PER_S = 1;
constexpr float MOST_RESET_CHANCE = 0.25F; ///< or a long pause would excuse rarer resets

} // namespace

Interviews::Interviews(const Backoff& fair)
    : m_fair(fair),
      m_leastLimit(std::min(fair.retryLimit, LONG_RETRY_LIMIT)),
      m_longest(std::min<uint32_t>(fair.retryLimit - 1, MOST_WITHHELD))
{
    // At least far enough to show a station that gives up too soon.
    while (m_deepest < m_longest &&
           (m_deepest + 1 < m_leastLimit || fair.Window(m_deepest) <= fair.cwMax))
    {
        ++m_deepest;
    }
}

void
Interviews::Follow(const Sighting& frame)
{
    const float stageS = AreUnderWay() ? static_cast<float>(frame.endUs - m_failedUs) * 1e-6F : 0;
    const bool paused =
        m_failures == PAUSE_AFTER && stageS > PauseBudget::FEWEST_UNITS * PauseBudget::UNIT_S;
    // In a pause, or once someone else has ended its gap, the others had the channel.
    const float silentS = frame.endsFirstGap && !paused ? stageS : 0;
    // A summons adds its own silence.
    const float summonsS = frame.summoned && frame.opensInterview ? PauseBudget::UNIT_S : 0;
    (m_wantsBrief ? m_briefS : m_deepS) +=
        summonsS + std::max(silentS, static_cast<float>(frame.endUs - frame.startUs) * 1e-6F);
    m_heldS = frame.opensInterview ? 0 : m_heldS;
    const bool single = !frame.aggregate && !frame.request && !frame.severalLinks;
    if (!frame.asked && !AreUnderWay())
    {
        m_sentSingly = single;
    }
    else
    {
        FollowFailure(frame, stageS, paused);
        m_sentSingly &= single && frame.asked && !frame.opensInterview;
    }
    AgeSpells(frame.endUs);
}

/// A frame that fails, or follows one that did. @param stageS the time since that
void
Interviews::FollowFailure(const Sighting& frame, float stageS, bool paused)
{
    m_lostCount = (m_lostCount && AreUnderWay()) || frame.firstGap == Sighting::NO_GAP;
    if (!AreUnderWay())
    {
        m_sequence = frame.sequence;
        m_rateMbps = frame.rateMbps;
        m_sinceDrop = 0;
        m_sinceReset = {1};
        m_lostCount |= frame.retry && !frame.aggregate;
        m_pauses.NotifyInterview();
    }
    else
    {
        m_sinceDrop = frame.oldest == m_lastSequence ? m_sinceDrop + 1 : 0;
        Weigh(frame, paused);
    }
    if (paused)
    {
        m_pauses.NotifyPause(stageS, !m_lostCount && frame.oldest != m_sequence);
    }
    m_stageS = stageS;
    m_failedUs = frame.endUs;
    m_lastSequence = frame.oldest;
    m_adapts |= !frame.request && frame.rateMbps > 0 && frame.rateMbps < m_rateMbps;
    m_failures = frame.asked && m_failures < MOST_WITHHELD ? m_failures + 1 : 0;
}

void
Interviews::WeighFirst(const Draw& draw)
{
    if (!m_defers)
    {
        m_byStage[POOLED].Add(draw);
        m_cuts.Add(draw, draw.window, draw.window);
    }
}

void
Interviews::Weigh(const Sighting& frame, bool paused)
{
    // A station may start afresh once it gives up on a frame: at its retry limit, or under Block
    // Ack at any time, unless it sends single frames. Such a gap counts only as far as it helps.
    const bool underBlockAck = frame.request || m_fair.retryLimit == FairAccess::UNLIMITED_RETRIES;
    const bool mayGiveUp =
        m_failures >= m_leastLimit || m_lostCount || (underBlockAck && !m_sentSingly);
    const bool sameFrame = ((m_sequence - frame.oldest) & 0xFFF) < 0x800;
    // Likewise after a pause, in which it may have missed a frame and counted some slots.
    const bool exact = frame.endsFirstGap && (sameFrame || !mayGiveUp) && !paused;

    // A request does not show that it has reached a retry limit, so no bet is made on the slots
    // that a window could have since.
    const uint32_t excused =
        frame.request && m_failures >= m_leastLimit ? m_fair.Window(m_failures - m_leastLimit) : 0;
    const int64_t slots = std::max(0, frame.firstGap) + (exact ? 0 : 1) - int64_t{excused};
    const Draw draw{static_cast<float>(m_fair.Window(m_failures) - excused),
                    static_cast<float>(slots),
                    exact};
    // No gap may be left out for being long, or the rest would look short.
    const bool counts = frame.firstGap != Sighting::NO_GAP && !(m_lostCount && frame.request) &&
                        slots >= 0 && draw.window > 0;
    WeighResets(counts ? draw : Draw{0, 0, false});
    if (!counts)
    {
        return;
    }
    const auto window = static_cast<float>(m_fair.Window(m_failures));
    if (!m_defers || m_failures >= SURE_RELAYS)
    {
        m_byStage[POOLED].Add(draw);
        m_cuts.Add(draw, window, static_cast<float>((m_fair.cwMin + 1) << m_failures));
    }
    m_byStage[std::min(m_failures, m_deepest)].Add(draw);
    m_caps.Add(draw, window, static_cast<float>(m_fair.cwMax + 1));
    // A frame that expires gets a new number too, but leaves the window as it is.
    m_drops *= mayGiveUp ? 1 : OddsOfStage(draw, m_sinceDrop);

    // With a frame to send, only a busy medium makes it outwait its window. Such gaps have ruined
    // the gamblers so far, who therefore start afresh, once.
    if (!m_defers && (sameFrame || !mayGiveUp) && !paused && !m_lostCount &&
        frame.firstGap > int64_t{m_fair.Window(m_failures)})
    {
        m_defers = true;
        m_byStage[POOLED] = {};
    }
}

/// The likelihood ratio of a draw from the window of an earlier stage.
float
Interviews::OddsOfStage(const Draw& draw, uint32_t stage) const
{
    return draw.OddsOfLacking(static_cast<float>(m_fair.Window(m_failures)) -
                              static_cast<float>(m_fair.Window(stage)));
}

// The forward algorithm, for a station whose window is reset at random times.
void
Interviews::WeighResets(const Draw& draw)
{
    const float reset = std::min(MOST_RESET_CHANCE, RESETS_PER_S * m_stageS);
    for (uint32_t since = m_failures; since > 0; --since)
    {
        m_sinceReset[since] = ((1 - reset) * m_sinceReset[since - 1] + (since == 1 ? reset : 0)) *
                              OddsOfStage(draw, since);
    }
    m_sinceReset[0] = 0;
    const float odds = std::accumulate(m_sinceReset.begin(), m_sinceReset.end(), 0.0F);
    for (float& chance : m_sinceReset)
    {
        chance /= odds;
    }
    m_resets *= odds;
}

void
Interviews::ExpectSpell()
{
    m_caps.ExpectBold();
}

void
Interviews::AgeSpells(int64_t nowUs)
{
    m_caps.AgeUntil(nowUs);
    m_cuts.AgeUntil(nowUs);
}

void
Interviews::Age(int64_t nowUs, float seconds, float heldS, const PauseBudget::Lot& lot)
{
    m_heldS += heldS;
    m_pauses.Earn(seconds, m_resets / MEMORY_S, lot);
    AgeSpells(nowUs);
    const float faded = std::min(seconds / MEMORY_S, 1.0F);
    m_briefS -= faded * m_briefS;
    m_deepS -= faded * m_deepS;
    m_resets = Aged(m_resets, seconds);
    m_drops = Aged(m_drops, seconds);
    for (ShortBackoffs& evidence : m_byStage)
    {
        evidence.Age(seconds);
    }
}

uint16_t
Interviews::Leader() const
{
    const auto* const richest = std::max_element(
        m_byStage.data(),
        m_byStage.data() + m_deepest + 1,
        [](const auto& one, const auto& other) { return one.Wealth() < other.Wealth(); });
    return static_cast<uint16_t>(richest - m_byStage.data());
}

float
Interviews::Wealth() const
{
    return std::max(
        {m_byStage[Leader()].Wealth(), m_resets, m_caps.Wealth(), m_cuts.Wealth(), m_drops});
}

} // namespace ns3::policing::robust
