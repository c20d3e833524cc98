// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_WATCH_H
#define POLICING_WATCH_H

#include "policing-detector.h"

#include "ns3/policing-driver.h"

namespace ns3::policing
{

/// Shows each frame on a link to its sender's detector, and acts on the verdict on every link.
class Watch final : public FrameJudge
{
  public:
    /// Each may be empty. They are called while a frame is being received.
    struct Handlers
    {
        std::function<void(const Sighting&)> sighting;
        std::function<void(const StationAddress&, int64_t timeUs)> alarm;
        std::function<void(const StationAddress&, int64_t timeUs)> expulsion;
    };

    /// @param memory has clocks, and outlives the watch @param release frees a station's block
    Watch(SharedMemory& memory, std::function<void(const StationAddress&)> release);

    void SetHandlers(Handlers handlers);

    /// As Driver::SetLinks().
    void SetLinks(std::vector<Watch*> links)
    {
        m_links = std::move(links);
    }

    Watch* AsWatch() override
    {
        return this;
    }

    void SetPolicy(const Policy& policy) override;
    void Admit(const StationAddress& station, Word block) override;
    void Release(const StationAddress& station) override;
    void SetFairAccess(const StationAddress& station,
                       Word category,
                       const FairAccess& fair) override;
    bool IsBanned(const StationAddress& station, int64_t nowUs) const override;

    /**
     * Fills in what came before the frame, and has it judged.
     * @param aifsn that of its category
     * @param edca whether the AP advertises that, so that a station without QoS does not know it
     */
    void See(Sighting& frame, int32_t aifsn, bool edca = true);

    /// See(), for a damaged frame. Returns whether its sender is one of the AP's stations.
    bool Glimpse(Sighting& frame, int32_t aifsn, bool edca);

    /// These slots were idle, but only `owner` could count them.
    void NotifyHeeded(const StationAddress& owner, Word category, Word slots);

    void NotifyOverhang(const StationAddress& station, int64_t overhangUs);

    /// An interview has kept the others silent from `startUs`, and does until `endUs`.
    void NotifyInterview(int64_t startUs, int64_t endUs)
    {
        m_interviewStartUs = startUs - m_unpaidUs;
        m_interviewEndUs = endUs;
    }

    /// Whether a detector's wish for one stands, or did until lately.
    bool HasSummons() const
    {
        return m_summonsDueUs < -LONG_AGO;
    }

    RadioKind GetRadio() const
    {
        return m_policy.radio;
    }

    double NackProbability(const StationAddress& station) const override;
    Summary SummaryOf(const StationAddress& station) const override;
    void EndPeriod(const Observation& seen) override;
    void RestartPeriod() override;

  private:
    static constexpr int64_t LONG_AGO = std::numeric_limits<int64_t>::min() / 2;

    /// A station's last frame in one category, and the clocks at that time.
    struct Stamp
    {
        FairAccess fair;
        uint32_t idleSlots{0};
        uint32_t sureSlots{0};
        uint32_t contestedSlots{0};
        uint32_t collisions{0};
        uint32_t lateStarts{0};
        uint32_t blindUs{0};
        uint32_t heededSlots{0};
        uint8_t promptness{0}; ///< a bit for each of its last frames that came without a pause
        uint16_t sequence{0};
        uint8_t tid{0};
        bool exists{false};
        bool suppressed{false};
        bool single{false}; ///< one MPDU for which it contended
        bool triggered{false};
        bool rts{false}; ///< of its last data
        Word firstGap{layout::NO_GAP};
    };

    /// A wish to ask a station that stands while it is silent.
    struct Summons
    {
        Question question;
        Sighting frame; ///< its last
        int32_t aifsn{0};
    };

    struct Subject
    {
        std::unique_ptr<Detector> detector;
        std::unique_ptr<Summons> summons;
        Word block{0};
        Word lastCategory{0}; ///< of a frame for which it contended; else none of the four
        uint16_t overhangUs{0};
        uint32_t answeredThen{0};
        uint32_t failedThen{0};
        int64_t epochEndUs{0}; ///< of the census in which it was last counted
        int64_t restUntilUs{LONG_AGO};
        double nackProbability{0};
        double nackSum{0};
        double frames{0};
        double peakScore{-HUGE_VAL};
        std::array<Stamp, 4> stamps{};
        int64_t flaggedUntilUs{LONG_AGO};
        int64_t bannedUntilUs{LONG_AGO};
        int bans{0};
        int unanswered{0}; ///< summonses in a row that found no backlog
        int64_t summonsDueUs{0};

        double wantedProbability{0}; ///< the P_NACK that its detector on this link last asked for
        Watch* watch{nullptr};
        Subject* next{nullptr}; ///< the same station on the AP's next link, in a ring

        template <typename Action>
        void OnEachLink(const Action& action)
        {
            Subject* link = this;
            do
            {
                action(*link);
                link = link->next;
            } while (link != this);
        }
    };

    Subject& Enrol(const StationAddress& station);
    Subject* Find(const StationAddress& station);
    void ReadClocks(Stamp& stamp, Sighting& frame);
    void NoteBacklog(Stamp& last, Sighting& frame);
    bool Ask(const Subject& subject,
             const Sighting& frame,
             const Question& question,
             int32_t aifsn);
    void KeepSummons(Subject& subject,
                     const Sighting& frame,
                     const Question& question,
                     int32_t aifsn);
    void Summon();
    static void CompareWithLast(Stamp& last, Sighting& frame);
    void CountIn(Subject& subject, bool contends);
    void Act(const StationAddress& station, Subject& subject, const Verdict& verdict);
    void Flag(const StationAddress& station, Subject& subject);
    void Ban(const StationAddress& station, Subject& subject, double times);
    void SetNackProbability(Subject& subject, double probability);
    void Restart(Subject& subject, int64_t restUs) const;

    SharedMemory& m_memory;
    std::function<void(const StationAddress&)> m_release;
    Handlers m_handlers;
    Policy m_policy;
    std::any m_common; ///< to its detectors
    std::map<StationAddress, Subject> m_subjects;
    std::vector<Subject*> m_byBlock;
    std::vector<Watch*> m_links{this};
    int64_t m_nowUs{0};
    uint32_t m_answered{0};
    uint32_t m_failed{0};
    std::array<uint32_t, 4> m_heededSlots{};
    int64_t m_backlogUs{LONG_AGO};

    // The last interview, and the question that is next.
    int64_t m_interviewStartUs{0};
    int64_t m_interviewEndUs{0};
    int64_t m_unpaidUs{0}; ///< of those that it followed at once; below 0, what they saved
    Word m_wantedBlock{0};
    int64_t m_turnEndUs{0};
    double m_wantedShare{0};
    int64_t m_summonsDueUs{-LONG_AGO}; ///< the earliest of any station

    // The stations that are sending are counted anew in each epoch.
    int64_t m_epochEndUs{0};
    uint32_t m_sendersNow{0};
    uint32_t m_sendersBefore{0};
};

} // namespace ns3::policing

#endif // POLICING_WATCH_H
