// SPDX-License-Identifier: GPL-2.0-only

// The robust scheme, which bans a station on proof. docs/robust.md has the method.

#include "policing-airtime-budget.h"
#include "policing-built-in-schemes.h"
#include "policing-interviews.h"
#include "policing-losses.h"
#include "policing-refusals.h"

#include "ns3/policing-branch-hints.h"
#include "ns3/policing-portable-math.h"

#include <utility>

namespace ns3::policing::built_in
{
namespace
{

using namespace robust;
using layout::VIDEO;

constexpr double PROVEN_SCORE = 100; ///< so that any usual threshold flags a station that is banned

/// Whether an A-MPDU and its response overrun the TXOP. A single MPDU may.
bool
OverrunsTxop(const Sighting& frame)
{
    constexpr int64_t SHORTEST_RESPONSE_US = 40;
    return frame.txopLimitUs > 0 && frame.aggregate && !frame.continues && !frame.triggered &&
           frame.burstUs + SHORTEST_RESPONSE_US > frame.txopLimitUs;
}

/// Whether it suggests that the sender has missed an answer.
bool
Repeats(const Sighting& frame)
{
    return frame.request || (frame.repeats && frame.retry);
}

/// What the detectors of one link know together.
struct Cell
{
    std::array<Pace::Field, 4> fields; ///< by category
    uint32_t answered{0}; ///< best-effort and background frames; a call's say nothing of a crowd
};

/// The case against a station in one access category.
class Case
{
  public:
    Case(const Sighting& first, Cell& cell)
        : m_cell(cell),
          m_fair(first.fair),
          m_window(static_cast<float>(first.fair.backoff.Window(0))),
          m_interviews(first.fair.backoff),
          m_pace(cell.fields[first.category]),
          m_answeredThen(cell.answered),
          m_lastUs(first.endUs),
          m_reviewUs(first.endUs)
    {
    }

    bool IsUnder(const FairAccess& fair) const
    {
        return fair.backoff == m_fair.backoff && fair.edca == m_fair.edca;
    }

    /// Weighs the gap before a frame, intact or not.
    void Time(const Sighting& frame)
    {
        WeighEarliness(frame);
        if (Rarely(frame.bareRts))
        {
            m_refusals.Hold(frame);
        }
        else if (Rarely(m_refusals.AreHeld()))
        {
            for (const Sighting& held : m_refusals.Release(frame))
            {
                TimeGap(held);
            }
            if (m_refusals.HasStoppedDoubling())
            {
                m_interviews.ExpectSpell();
            }
        }
        else
        {
            if (Rarely(m_interviews.AreUnderWay()))
            {
                m_refusals.NotifyAnswer(frame);
            }
            TimeGap(frame);
        }
    }

    /// @param used a bit for each category that the station has used
    const Verdict& Judge(const Sighting& frame, unsigned used)
    {
        const float seconds = static_cast<float>(frame.endUs - m_lastUs) * 1e-6F;
        m_lastUs = frame.endUs;
        m_firstGaps.Age(seconds);
        m_wholeBackoffs.Age(seconds);
        m_offences.Age(seconds);
        m_earlyOrRepeated.Age(seconds);

        if (used != 1U << frame.category)
        {
            m_refusals.Forgo();
        }
        if (frame.request)
        {
            m_refusals.Doubt();
        }
        if (Rarely((frame.overhangUs > 0 && m_excusedUs == 0) || OverrunsTxop(frame)))
        {
            m_offences.Add(true);
        }
        Time(frame);
        WeighWholeBackoff(frame);
        const bool failed = m_losses.Add(frame) || frame.afterFailure;
        if (!(frame.first || frame.afterSuppression || frame.continues || frame.triggered ||
              frame.summoned))
        {
            m_pace.Add(static_cast<float>(frame.sureSlots) / m_window, failed);
        }

        m_awaitsGap = !frame.suppressed;
        m_gapIsAsked = frame.opensInterview;
        m_excusedUs = ExcusedUs(frame);
        // A summons acknowledges nothing of an A-MPDU, and a missed Block Ack shows as a request.
        m_wasRetry = frame.retry && !(frame.summoned && frame.aggregate);
        m_protects = frame.aggregate ? frame.rts : m_protects;
        if (frame.txopLimitUs > 0 && frame.startUs >= m_txopEndUs)
        {
            m_txopEndUs = frame.endUs - frame.burstUs + frame.txopLimitUs;
        }
        m_own += frame.suppressed || frame.summoned ? 0 : 1;
        m_heldUs += frame.endUs - frame.startUs;
        if (Rarely(frame.endUs >= m_dueUs || frame.summoned || ++m_unreviewed == REVIEW_FRAMES))
        {
            Review(frame, used >= 1U << VIDEO);
        }
        return m_verdict;
    }

  private:
    // Sums cost more than bets, so they wait for this long or this many frames.
    static constexpr int64_t REVIEW_US = 200'000;
    static constexpr uint32_t REVIEW_FRAMES = 8;

    static constexpr double USUAL_BAN_S = 60;

    void TimeGap(const Sighting& frame)
    {
        // Within its TXOP, a station needs no backoff.
        if (std::exchange(m_awaitsGap, false) && frame.firstGap != Sighting::NO_GAP &&
            frame.startUs >= m_txopEndUs)
        {
            // If someone else ended the gap, the station may have drowned them out had it started
            // too. So it is taken to have let that slot pass.
            const int32_t slots = std::max(0, frame.firstGap) + (frame.endsFirstGap ? 0 : 1);
            const Draw draw{m_window, static_cast<float>(slots), frame.endsFirstGap};
            m_firstGaps.Add(draw);
            m_cutGaps.Add(draw, m_window, m_window);
            if (Rarely(m_gapIsAsked))
            {
                m_interviews.WeighFirst(draw);
            }
        }
        if (Rarely(frame.asked || frame.opensInterview || m_interviews.AreUnderWay()))
        {
            m_interviews.Follow(frame);
            m_dueUs = 0;
        }
    }

    /// Of the burst so far. After a missed answer, a new TXOP can look like the old one going on.
    int64_t ExcusedUs(const Sighting& frame) const
    {
        const int64_t beforeUs = frame.burstUs - (frame.endUs - frame.startUs);
        return !frame.continues ? 0 : (Repeats(frame) || m_wasRetry ? beforeUs : m_excusedUs);
    }

    /**
     * A station that misses its answer starts to count sooner. It then repeats itself, unless that
     * was its last retry. So an early frame after a retry counts only against the repeated ones.
     */
    void WeighEarliness(const Sighting& frame)
    {
        // Beside a neighbour it may miss the CTS after its ACK, from which the AP times that gap.
        const bool early = frame.IsEarly() && m_awaitsGap && !m_gapIsAsked && !frame.bareRts &&
                           !Repeats(frame) && frame.burstUs - ExcusedUs(frame) > frame.txopLimitUs;
        if (Rarely(early || (Repeats(frame) && !frame.afterSuppression)))
        {
            m_earlyOrRepeated.Add(early);
        }
        m_offences.Add(early && !m_wasRetry);
    }

    /**
     * The AP's count of idle slots is the station's own only if that hears everyone. And it sees
     * only the backoffs that end in no collision, of which slower rivals leave it the short ones.
     */
    void WeighWholeBackoff(const Sighting& frame)
    {
        const bool sound = frame.allHearAll && !frame.slowerRivals && !frame.singleRadio;
        if (std::exchange(m_wholeAreSound, sound) && !sound)
        {
            m_wholeBackoffs = {};
            m_retries = {};
        }
        if (!sound)
        {
            return;
        }
        // A Block Ack or another link leaves Retry bits that tell of no failure here.
        if (const Backoff& fair = m_fair.backoff;
            (frame.afterFailure || frame.ObservedBackoff()) && !frame.repeats && !frame.first &&
            frame.txopLimitUs == 0 && fair.retryLimit != FairAccess::UNLIMITED_RETRIES &&
            !frame.severalLinks)
        {
            m_retries.Add(m_window,
                          static_cast<float>(fair.Window(1)),
                          frame.afterFailure && frame.retry,
                          static_cast<float>(frame.idleSlots));
        }
        // Under DCF, a draw of zero meets nobody, and so is seen too often.
        const int64_t least = m_fair.edca ? 0 : 1;
        const std::optional<uint32_t> backoff = frame.ObservedBackoff();
        if (const int64_t slots = int64_t{backoff.value_or(0)} - frame.heededSlots - least;
            backoff && slots >= 0 && frame.startUs >= m_txopEndUs)
        {
            // The first few slots meet fewer rivals too, so no bet may single them out.
            const float window = m_window - static_cast<float>(least);
            m_wholeBackoffs.Add({window, std::max(static_cast<float>(slots), window / 8), true});
        }
    }

    void Review(const Sighting& frame, bool streams)
    {
        const float seconds = static_cast<float>(frame.endUs - m_reviewUs) * 1e-6F;
        m_reviewUs = frame.endUs;
        m_dueUs = frame.endUs + REVIEW_US;
        m_unreviewed = 0;
        const double kept = std::max(0.0F, 1 - seconds / MEMORY_S);
        m_own *= kept;
        m_all = kept * (m_all + (m_cell.answered - std::exchange(m_answeredThen, m_cell.answered)));
        m_watchedS = kept * m_watchedS + seconds;
        m_pace.Review(static_cast<float>(kept), m_interviews.Defers());
        // A saturated station that loses its collisions may get a quarter of the mean. One that
        // sends less still has little to send, and is paused no longer for that.
        const double turns = std::max(m_own, m_all / frame.stations / 4) + 1;
        m_interviews.Age(frame.endUs,
                         seconds,
                         static_cast<float>(std::exchange(m_heldUs, 0)) * 1e-6F,
                         {frame.backlog ? m_watchedS / turns : 0,
                          m_losses.IsShutOut() ? 1 : m_pace.Crowding(),
                          frame.pausesAlone,
                          streams});
        m_retries.Age(seconds);
        m_cutGaps.AgeUntil(frame.endUs);

        const float wealth = std::max({m_offences.Wealth(),
                                       m_earlyOrRepeated.Wealth(),
                                       m_firstGaps.Wealth(),
                                       m_cutGaps.Wealth(),
                                       m_interviews.Wealth(),
                                       m_wholeBackoffs.Wealth(),
                                       m_retries.Wealth()});
        if (wealth >= PROOF)
        {
            m_verdict = {false, PROVEN_SCORE, Response::DISASSOCIATE};
            // It may have cheated for as long as the evidence reaches back.
            m_verdict.banTimes = std::max(1.0, m_watchedS / USUAL_BAN_S);
            return;
        }
        const double score = wealth > MEMORY_S ? Log(wealth / MEMORY_S) / Log(PROOF / MEMORY_S) : 0;
        m_verdict = {false, score, Response::NONE};
        const Suspicion& suspicion = m_pace.GetSuspicion();
        const double highest =
            std::max({suspicion.firstWindow, suspicion.laterWindows, double{wealth / MEMORY_S}});
        // Behind an RTS a Block Ack is hardly ever missed, and some stations never recover from a
        // few. So the AP withholds the CTS instead, where that is fair.
        const bool atRts = m_protects && m_refusals.AreFair(m_interviews.Defers());
        const bool spared =
            m_protects && !atRts && !m_refusals.HasStoppedDoubling() && highest < Suspicion::SURE;
        // The windows of voice and video hardly grow, so there is nothing to ask.
        // A single radio resets its window when it turns to another link, which the AP may miss.
        if (frame.category < VIDEO && !spared && !frame.singleRadio)
        {
            m_verdict.question =
                m_losses.IsShutOut()
                    ? m_interviews.Summons(suspicion, wealth / MEMORY_S)
                    : m_interviews.Wish(suspicion, atRts && !m_refusals.IsKnownToDouble());
            m_verdict.question.atRts = atRts;
        }
    }

    const Cell& m_cell;
    FairAccess m_fair;
    float m_window;

    Offences m_offences{1e-5F, 50};        ///< only a glitch makes an honest frame look like one
    Offences m_earlyOrRepeated{0.02F, 40}; ///< a missed answer seldom makes a frame early
    ShortBackoffs m_firstGaps;
    Spells<CUTS> m_cutGaps;
    ShortBackoffs m_wholeBackoffs;
    ShortRetries m_retries;
    Interviews m_interviews;
    Refusals m_refusals;
    Pace m_pace;
    Losses m_losses;
    uint32_t m_answeredThen;
    double m_own{0};      ///< answered frames, fading
    double m_all{0};      ///< those of the cell
    double m_watchedS{0}; ///< the time that they took

    bool m_awaitsGap{false};
    bool m_gapIsAsked{false};
    bool m_wholeAreSound{false};
    bool m_wasRetry{false};
    bool m_protects{false}; ///< its A-MPDUs with an RTS
    int64_t m_excusedUs{0}; ///< of its present burst, which may have been another TXOP
    int64_t m_txopEndUs{0};
    int64_t m_lastUs;
    int64_t m_reviewUs;
    int64_t m_heldUs{0}; ///< its airtime since then
    int64_t m_dueUs{0};
    uint32_t m_unreviewed{0};
    Verdict m_verdict;
};

class Robust : public Detector
{
  public:
    explicit Robust(const ParameterValues& values)
        : m_threshold(values.at("threshold")),
          m_airtime{AirtimeBudget(values.at("video_share")),
                    AirtimeBudget(values.at("voice_share"))}
    {
    }

    bool HasOwnResponse() const override
    {
        return true;
    }

    void Share(std::any& common) override
    {
        if (!common.has_value())
        {
            common = m_cell;
        }
        m_cell = std::any_cast<std::shared_ptr<Cell>>(common);
    }

    [[gnu::flatten]] Verdict Judge(const Sighting& frame) override
    {
        std::unique_ptr<Case>& own = m_cases[frame.category];
        if (!own || !own->IsUnder(frame.fair))
        {
            m_used |= 1U << frame.category;
            own = std::make_unique<Case>(frame, *m_cell);
        }
        m_cell->answered += !frame.suppressed && !frame.summoned && frame.category < VIDEO;
        Verdict verdict = own->Judge(frame, m_used);
        if (frame.category >= VIDEO && !frame.triggered)
        {
            AirtimeBudget& airtime = m_airtime[frame.category - VIDEO];
            airtime.Book(frame);
            if (airtime.IsSpent())
            {
                verdict = {false, PROVEN_SCORE, Response::DISASSOCIATE};
            }
        }
        verdict.cheats = verdict.score > m_threshold;
        return verdict;
    }

    void Glimpse(const Sighting& damaged) override
    {
        if (const std::unique_ptr<Case>& own = m_cases[damaged.category])
        {
            own->Time(damaged);
        }
    }

  private:
    double m_threshold;
    std::shared_ptr<Cell> m_cell{std::make_shared<Cell>()};
    std::array<std::unique_ptr<Case>, 4> m_cases;
    unsigned m_used{0};
    std::array<AirtimeBudget, 2> m_airtime;
};

} // namespace

void
AddRobust(Registry<Detector>& schemes)
{
    schemes.Add<Robust>("robust",
                        {{"voice_share",
                          0.15,
                          Range{0, 1},
                          "the share of the time that one station may fill with voice"},
                         {"video_share", 0.4, Range{0, 1}, "likewise with video"},
                         {"threshold",
                          1,
                          Range{0, 1e9},
                          "the score above which a station is flagged; it changes nothing else"}});
}

} // namespace ns3::policing::built_in
