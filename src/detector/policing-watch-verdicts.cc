// SPDX-License-Identifier: GPL-2.0-only

// What follows a verdict: questions, withheld answers, alarms and bans.

#include "policing-watch.h"

#include "ns3/policing-branch-hints.h"
#include "ns3/policing-station-table.h"

namespace ns3::policing
{
namespace
{

using namespace layout;

constexpr double LONGEST_BAN_S = 1e9;

/// After so long, a station that has sent no data loses its turn to be asked.
constexpr int64_t PATIENCE_US = 10'000'000;

/// One whose frames begin no interview, such as fragments, loses it sooner.
constexpr int64_t PATIENCE_WITH_A_SENDER_US = 2'000'000;

/// Of the airtime that an interview did not use, as while it waited for a starved station.
constexpr double MOST_SAVED_US = 50'000;

/// The wait after a summons that went unanswered, as one may by chance. Each further one
/// quadruples it, since the station has then left, or has little to send.
constexpr double FIRST_REST_US = 1e6;

} // namespace

bool
Watch::IsBanned(const StationAddress& station, int64_t nowUs) const
{
    const auto found = m_subjects.find(station);
    return found != m_subjects.end() && nowUs < found->second.bannedUntilUs;
}

/// Returns whether the firmware has been given the question.
bool
Watch::Ask(const Subject& subject, const Sighting& frame, const Question& question, int32_t aifsn)
{
    if (question.withheld > PLAN_MASK || question.pauses > 0xFF ||
        question.pauseAfter > question.withheld ||
        !(question.airtimeShare >= 0 && question.airtimeShare <= 1))
    {
        throw std::domain_error("the scheme \"" + m_policy.scheme +
                                "\" gave a Question with withheld above 15, pauses above 255, "
                                "pauseAfter above withheld, or an airtimeShare that is not from 0 "
                                "to 1");
    }
    // The highest wish holds the next turn, or those that send most often would take every one.
    const Word waiting = m_memory[ASKED_BLOCK];
    const bool precedes = m_wantedBlock == subject.block || question.airtimeShare > m_wantedShare ||
                          (question.airtimeShare == m_wantedShare && waiting == NO_BLOCK) ||
                          m_nowUs > m_turnEndUs;
    const bool chains = question.chained && m_wantedBlock == subject.block && waiting == NO_BLOCK;
    if (!precedes || (m_nowUs < m_interviewEndUs && !chains) || subject.block == NO_BLOCK ||
        !m_policy.enabled)
    {
        return false;
    }
    m_turnEndUs = waiting == subject.block && m_wantedBlock == waiting
                      ? std::min(m_turnEndUs, m_nowUs + PATIENCE_WITH_A_SENDER_US)
                      : m_nowUs + PATIENCE_US;
    m_wantedBlock = subject.block;
    m_wantedShare = question.airtimeShare;
    const auto takenUs =
        static_cast<double>(std::min(m_nowUs, m_interviewEndUs) - m_interviewStartUs);
    const double earnedUs =
        question.airtimeShare * static_cast<double>(m_nowUs - m_interviewStartUs);
    if (question.airtimeShare == 0 || earnedUs < takenUs)
    {
        return false;
    }
    m_unpaidUs = static_cast<int64_t>(
        question.airtimeShare < 1 ? std::max(takenUs - earnedUs, -MOST_SAVED_US) : takenUs);
    // The two slots more stand for the SIFS, which is never longer.
    const int64_t silenceUs = (frame.fair.backoff.Window(1) + aifsn + 2) * frame.slotUs;
    m_memory[ASKED_BLOCK] = subject.block;
    m_memory[ASKED_STATE] = frame.category | (question.atRts ? AT_RTS : 0) |
                            (question.relayed ? RELAYED : 0) | (question.summons ? SUMMONS : 0);
    m_memory[PLAN] = question.withheld |
                     (question.withheld - question.pauseAfter) << PAUSE_AT_SHIFT |
                     question.pauses << PAUSES_SHIFT;
    m_memory[SILENCE_US] = static_cast<Word>(std::min<int64_t>(silenceUs, LONGEST_SILENCE_US));
    return true;
}

void
Watch::KeepSummons(Subject& subject, const Sighting& frame, const Question& question, int32_t aifsn)
{
    // Only a station with a backlog goes on after its interview. Another would miss those frames.
    if (frame.summoned && !frame.opensInterview && !frame.asked && !frame.afterSuppression)
    {
        subject.unanswered = 0;
        subject.summonsDueUs = 0;
    }
    if (question.summons && question.withheld > 0)
    {
        subject.summons = std::make_unique<Summons>(Summons{question, frame, aifsn});
        m_summonsDueUs = HasSummons() ? 0 : m_nowUs + 1; // so that HasSummons() gives warning
    }
    else if (subject.summons && subject.summons->frame.category == frame.category)
    {
        subject.summons = nullptr;
    }
}

/// The stations that cannot renew their wishes with a frame bid for the turn with anyone's.
void
Watch::Summon()
{
    m_summonsDueUs = -LONG_AGO;
    for (auto& [station, subject] : m_subjects)
    {
        if (const Summons* const summons = subject.summons.get())
        {
            if (m_nowUs >= subject.summonsDueUs && (m_memory[ASKED_STATE] & SUMMONS) == 0 &&
                Ask(subject, summons->frame, summons->question, summons->aifsn))
            {
                subject.summonsDueUs =
                    m_nowUs +
                    static_cast<int64_t>(std::ldexp(FIRST_REST_US, 2 * subject.unanswered++));
            }
            m_summonsDueUs = std::min(m_summonsDueUs, subject.summonsDueUs);
        }
    }
}

void
Watch::SetNackProbability(Subject& subject, double probability)
{
    if (probability == subject.nackProbability)
    {
        return;
    }
    if (!(probability >= 0 && probability <= 1))
    {
        throw std::domain_error("the scheme \"" + m_policy.scheme +
                                "\" gave a P_NACK that is not from 0 to 1");
    }
    subject.OnEachLink([&](Subject& link) {
        link.nackProbability = probability;
        if (link.block != NO_BLOCK)
        {
            link.watch->m_memory[link.block + NACK_THRESHOLD] = NackThreshold(probability);
        }
    });
}

void
Watch::Act(const StationAddress& station, Subject& subject, const Verdict& verdict)
{
    subject.peakScore = std::max(subject.peakScore, verdict.score);
    Response response = verdict.response.value_or(Response::NONE);
    double probability = verdict.nackProbability;
    if (verdict.cheats)
    {
        Flag(station, subject);
        if (!verdict.response)
        {
            response = m_policy.response;
            probability = m_policy.suppression;
            Restart(subject, ToMicroseconds(m_policy.holdS));
        }
    }
    probability = response == Response::SUPPRESS ? probability : 0;
    if (Rarely(subject.next != &subject))
    {
        subject.wantedProbability = verdict.response ? probability : 0;
        subject.OnEachLink([&](const Subject& link) {
            probability = std::max(probability, link.wantedProbability);
        });
    }
    SetNackProbability(subject, probability);
    if (response == Response::DISASSOCIATE)
    {
        Ban(station, subject, verdict.banTimes);
    }
}

void
Watch::Flag(const StationAddress& station, Subject& subject)
{
    const bool anew = m_nowUs >= subject.flaggedUntilUs;
    subject.OnEachLink(
        [&](Subject& link) { link.flaggedUntilUs = m_nowUs + ToMicroseconds(m_policy.holdS); });
    if (anew && m_handlers.alarm)
    {
        m_handlers.alarm(station, m_nowUs);
    }
}

// The ban settles its account, so it comes back to a new detector.
void
Watch::Ban(const StationAddress& station, Subject& subject, double times)
{
    if (!m_policy.enabled)
    {
        return;
    }
    if (!(times >= 0))
    {
        throw std::domain_error("the scheme \"" + m_policy.scheme +
                                "\" gave a banTimes that is not 0 or more");
    }
    const int64_t banUs =
        ToMicroseconds(std::min(LONGEST_BAN_S, std::ldexp(m_policy.banS * times, subject.bans)));
    subject.OnEachLink([](Subject& link) { ++link.bans; });
    if (!m_policy.disassociate)
    {
        Restart(subject, banUs);
        SetNackProbability(subject, 1);
        return;
    }
    Restart(subject, 0);
    subject.OnEachLink([&](Subject& link) { link.bannedUntilUs = m_nowUs + banUs; });
    m_release(station);
    if (m_handlers.expulsion)
    {
        m_handlers.expulsion(station, m_nowUs);
    }
}

void
Watch::Restart(Subject& subject, int64_t restUs) const
{
    subject.OnEachLink([&](Subject& link) {
        link.detector =
            m_policy.UsesDetector()
                ? Schemes().Create(m_policy.scheme, m_policy.ParametersOf(m_policy.scheme))
                : nullptr;
        if (link.detector)
        {
            link.detector->Share(link.watch->m_common);
        }
        link.summons = nullptr;
        link.restUntilUs = m_nowUs + restUs;
        link.wantedProbability = 0;
    });
}

double
Watch::NackProbability(const StationAddress& station) const
{
    return m_policy.enabled ? m_subjects.at(station).nackProbability : 0;
}

Watch::Summary
Watch::SummaryOf(const StationAddress& station) const
{
    const Subject& subject = m_subjects.at(station);
    return {m_policy.enabled && subject.frames > 0 ? subject.nackSum / subject.frames
                                                   : NackProbability(station),
            subject.peakScore > -HUGE_VAL ? subject.peakScore : NAN};
}

void
Watch::EndPeriod(const Observation& seen)
{
    for (const Watch* const link : m_links) // this one may have been silent for long
    {
        m_nowUs = std::max(m_nowUs, link->m_nowUs);
    }
    Subject& subject = m_subjects.at(seen.station);
    if (subject.block != NO_BLOCK && m_nowUs >= subject.restUntilUs)
    {
        if (const std::optional<Verdict> verdict = subject.detector->EndPeriod(seen))
        {
            Act(seen.station, subject, *verdict);
        }
    }
}

void
Watch::RestartPeriod()
{
    for (auto& [station, subject] : m_subjects)
    {
        subject.frames = subject.nackSum = 0;
        subject.peakScore = -HUGE_VAL;
    }
}

} // namespace ns3::policing
