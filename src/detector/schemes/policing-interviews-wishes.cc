// SPDX-License-Identifier: GPL-2.0-only

// What the AP wants to ask a station next, and how much.

#include "policing-interviews.h"

#include "ns3/policing-portable-math.h"

namespace ns3::policing::robust
{
namespace
{

constexpr double USUAL_SHARE = 0.006; ///< honest stations may lose 1%, and leads add to it
constexpr double MOST_SHARE = 0.2;    ///< a proof then takes seconds

/// Wealth that has grown so many times is a lead, which the AP follows with more airtime.
constexpr double LEAD = 4;

// A spell may soon end, so the next interview follows at once, and later ones wait the longer.
constexpr float LIKELY_CAP = 0.25F;
constexpr float RAISED_CUT = 2; ///< two honest brief interviews in five reach that

/// The credit for a pause is of no use without an interview, so it multiplies the odds by this.
constexpr double ODDS_FOR_A_PAUSE = 3;

// Odds for each unit of starvation. They must outbid the leads that better places give by right.
constexpr double CWMIN_IF_STARVED = 16;
constexpr double CAP_IF_STARVED = 200;
constexpr double RESETS_IF_STARVED = 80; ///< less, since a pause doubles the cost

/// For each unit of shortfall. Such a station gains nearly all that a cap takes off its window.
constexpr double MILD_CAP_IF_SHORT = 120;

/// The airtime that a question has lately taken counts against it, or a few stations that lead by
/// right could shield the others.
double
Weariness(double spentS)
{
    constexpr double ENOUGH_S = 0.06; // one to four deep interviews, which leave a quarter
    return (1 + spentS / ENOUGH_S) * (1 + spentS / ENOUGH_S);
}

/**
 * A bold cheat can pass for a station that seldom fails, and one interview would show it. So nobody
 * holds the channel for long unasked.
 */
double
Overdue(double heldS)
{
    constexpr double E_FOLD_S = 3; // then such interviews take at most about a fifth of the budget
    constexpr double MOST = 20;    // which outbids all but evidence
    return Exp(std::min(heldS / E_FOLD_S, MOST));
}

} // namespace

/// Of the airtime, for a question whose evidence has grown so many times.
double
Interviews::Share(double growth, double odds) const
{
    // A rate manager takes withheld answers for a bad link, and needs several times as long as the
    // interview to recover.
    const double usual = m_adapts ? USUAL_SHARE / 4 : USUAL_SHARE;
    return growth > LEAD ? std::min(usual * growth / LEAD, MOST_SHARE)
                         : usual * growth * odds / (1 + growth * odds);
}

/// The early backoffs are the cheap ones, and each shows a small CWmin as well as a later one does.
uint16_t
Interviews::BriefDepth() const
{
    constexpr uint16_t USEFUL = 3; // backoffs, as many as without relays
    return m_defers ? std::min<uint16_t>(SURE_RELAYS - 1 + USEFUL, m_longest) : m_leastLimit - 1;
}

Question
Interviews::BriefQuestion(const Suspicion& suspicion) const
{
    constexpr double CHEAPER = 2; // than a deep one on 802.11ax, and more so on 802.11b
    // A few long backoffs ruin the bold gamblers, and the AP then moves on. Half, since the
    // luckiest of several overstates the evidence.
    const double growth =
        std::max(m_byStage[POOLED].Richest(ShortBackoffs::BOLD) / 2, m_cuts.Wealth()) / MEMORY_S;
    // Few of its waits are short if it defers, so a small CWmin shows in all of them.
    const double lead = std::max(suspicion.firstWindow, m_defers ? suspicion.laterWindows : 0);
    const double odds =
        CHEAPER * lead * (1 + CWMIN_IF_STARVED * suspicion.starvation) * Overdue(m_heldS) +
        suspicion.surge;
    return {BriefDepth(), Share(growth, odds / Weariness(m_briefS))};
}

Question
Interviews::DeepQuestion(const Suspicion& suspicion) const
{
    const bool mayPause = m_pauses.AllowsOne() && m_longest > PAUSE_AFTER &&
                          m_fair.Window(PAUSE_AFTER) < m_fair.Window(PAUSE_AFTER + 1);
    const uint16_t leader = Leader();
    const float stage = m_byStage[leader].Wealth();
    // A cap on the last window shows in few backoffs, so the AP follows any one gambler there.
    const float wealth = std::max(
        {stage, m_byStage[m_deepest].Richest(), mayPause ? m_resets : 0, m_caps.Wealth(), m_drops});
    const double growth = wealth / MEMORY_S;
    const bool hasLead = growth > LEAD;
    // One long backoff refutes every cap that pays well, and the AP then moves on.
    const ShortBackoffs& last = m_byStage[m_deepest];
    const double unrefuted = std::min(last.Richest(ShortBackoffs::DRASTIC) / MEMORY_S, 1.0F);
    const double mild = last.Richest(ShortBackoffs::FIRM) / MEMORY_S;
    const double ofCap =
        unrefuted * (suspicion.laterWindows + CAP_IF_STARVED * suspicion.starvation) +
        mild * MILD_CAP_IF_SHORT * suspicion.shortfall;
    const double ofResets =
        ODDS_FOR_A_PAUSE * suspicion.laterWindows + RESETS_IF_STARVED * suspicion.starvation;
    // A pause that silences the whole cell waits for a lead, or for odds that luck seldom gives.
    // Among starved stations a good place gives those too, and one such pause takes a minute's
    // share.
    const bool affordable =
        m_pauses.SparesTheOthers() ||
        (suspicion.laterWindows >= Suspicion::SURE && suspicion.starvation == 0);
    const bool pauses = mayPause && (hasLead ? wealth == m_resets : affordable);
    // Growth counts twice, so that interviews which add to it make up for their own airtime.
    const double odds = (ofCap + (pauses ? ofResets : 0)) * growth;
    const double share = Share(growth, odds / Weariness(m_deepS));
    if (pauses)
    {
        return {m_longest, share, PAUSE_AFTER, m_pauses.Units(hasLead)};
    }
    if (hasLead && (wealth == m_drops || (wealth == stage && leader == POOLED)))
    {
        return {BriefDepth(), share};
    }
    return {hasLead && wealth == stage ? leader : m_longest, share};
}

Question
Interviews::Wish(const Suspicion& suspicion, bool longest)
{
    // Short backoffs suggest a cap too, which must not break the brief ones off.
    const bool goesOn = m_wantsBrief && m_cuts.Raise() > RAISED_CUT;
    const Question brief = goesOn ? Question{BriefDepth(), 1} : BriefQuestion(suspicion);
    const bool inSpell = m_caps.Chance() > LIKELY_CAP;
    const Question deep = inSpell ? Question{m_longest, 1} : DeepQuestion(suspicion);
    m_wantsBrief = goesOn || brief.airtimeShare > deep.airtimeShare;
    Question question = m_wantsBrief ? brief : deep;
    question.withheld = longest ? m_longest : question.withheld;
    question.relayed = m_defers;
    // A few interviews prove or refute a cap. Those on a CWmin would shut the others out for long.
    question.chained = inSpell;
    return question;
}

Question
Interviews::Summons(Suspicion suspicion, double growth)
{
    // It may have too few waits to show how starved it is.
    suspicion.starvation = std::max(suspicion.starvation, 1.0);
    suspicion.shortfall = std::max(suspicion.shortfall, 1.0);
    Question question = Wish(suspicion, true);
    // The rest of each silence shows first gaps, which it would otherwise hardly have.
    question.airtimeShare = std::max(question.airtimeShare, Share(growth, 0));
    question.summons = true;
    return question;
}

} // namespace ns3::policing::robust
