// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_INTERVIEWS_H
#define POLICING_INTERVIEWS_H

#include "policing-evidence.h"
#include "policing-pace.h"
#include "policing-pause-budget.h"
#include "policing-spells.h"

#include "ns3/policing-detector.h"

namespace ns3::policing::robust
{

/// What a station's interviews have shown, and how much the AP wants another.
class Interviews
{
  public:
    explicit Interviews(const Backoff& fair);

    /// Whether the station's last frame was asked, so that its next first gap is an answer.
    bool AreUnderWay() const
    {
        return m_failures > 0;
    }

    /// Whether its countdown has stopped for someone whom the AP neither hears nor silences.
    bool Defers() const
    {
        return m_defers;
    }

    /// Call with each frame that opens one, is asked or follows one that was, intact or not.
    void Follow(const Sighting& frame);

    /// The backoff after an answered frame that opened one.
    void WeighFirst(const Draw& draw);

    /// Its window may have stopped doubling just now, which is no evidence yet.
    void ExpectSpell();

    /// @param heldS how much of that time its own frames took
    void Age(int64_t nowUs, float seconds, float heldS, const PauseBudget::Lot& lot);
    float Wealth() const;

    /// @param longest whether only the longest interview is of use, whatever it looks for
    Question Wish(const Suspicion& suspicion, bool longest);

    /// The wish for a station that is shut out. @param growth of its evidence of any kind
    Question Summons(Suspicion suspicion, double growth);

  private:
    static constexpr uint16_t MOST_WITHHELD = 6; ///< the standard's retry limit is 7
    static constexpr uint16_t POOLED = 0;

    /// A reset after so many failures leaves four more backoffs from a quarter of the window.
    static constexpr uint16_t PAUSE_AFTER = 2;

    /// A relay misses those that are sending just then, one time in three. So many seldom all do.
    static constexpr uint16_t SURE_RELAYS = 3;

    void FollowFailure(const Sighting& frame, float stageS, bool paused);
    void Weigh(const Sighting& frame, bool paused);
    void WeighResets(const Draw& draw);
    void AgeSpells(int64_t nowUs);
    float OddsOfStage(const Draw& draw, uint32_t stage) const;
    uint16_t Leader() const;

    // In policing-interviews-wishes.cc, with Wish().
    double Share(double growth, double odds) const;
    uint16_t BriefDepth() const;
    Question BriefQuestion(const Suspicion& suspicion) const;
    Question DeepQuestion(const Suspicion& suspicion) const;

    Backoff m_fair;
    uint16_t m_leastLimit;
    uint16_t m_longest;    ///< the most answers that can be withheld without a drop
    uint16_t m_deepest{0}; ///< the fewest that reach the last window

    /// By the failures before a backoff. A small CWmin shows in all, so the first pools them.
    std::array<ShortBackoffs, MOST_WITHHELD + 1> m_byStage;
    Spells<CAPS> m_caps;
    Spells<CUTS> m_cuts;
    float m_resets{MEMORY_S}; ///< evidence that something resets its window now and then
    float m_drops{MEMORY_S};  ///< that it gives up on a frame too soon, and starts afresh
    float m_briefS{0};        ///< the airtime of such interviews, fading
    float m_deepS{0};
    float m_heldS{0}; ///< its own airtime, since an interview was last opened
    bool m_wantsBrief{false};
    bool m_adapts{false}; ///< its rate falls when answers go missing
    bool m_defers{false};
    PauseBudget m_pauses;

    // The present one.
    uint16_t m_failures{0};
    uint16_t m_sequence{0};
    uint16_t m_lastSequence{0};
    uint16_t m_sinceDrop{0};  ///< failures since it began its present frame
    bool m_lostCount{false};  ///< a hidden signal may have covered another of its attempts
    bool m_sentSingly{false}; ///< from the answered frame before it on, so no Block Ack is at stake
    double m_rateMbps{0};
    int64_t m_failedUs{0};
    float m_stageS{0};                                   ///< between its last two failures
    std::array<float, MOST_WITHHELD + 1> m_sinceReset{}; ///< the chance of so many failures since
};

} // namespace ns3::policing::robust

#endif // POLICING_INTERVIEWS_H
