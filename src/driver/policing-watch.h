// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_WATCH_H
#define POLICING_WATCH_H

#include "policing-controller.h"

#include <cmath>

namespace ns3::policing
{

/// The part of the driver that shows each frame to its sender's detector, and acts on the verdict.
class Watch
{
  public:
    /// Each may be empty. They are called while a frame is being received.
    struct Handlers
    {
        std::function<void(const Sighting&)> sighting;
        std::function<void(const StationAddress&, int64_t timeUs)> alarm;
        std::function<void(const StationAddress&, int64_t timeUs)> expulsion;
    };

    /// What a detector has made of a station since the period began.
    struct Summary
    {
        double nackProbability; ///< the mean over its frames
        double peakScore;       ///< NaN if it was not judged
    };

    /// @param memory has clocks, and outlives the watch @param release frees a station's block
    Watch(SharedMemory& memory, std::function<void(const StationAddress&)> release);

    void SetHandlers(Handlers handlers);

    /// A new scheme, or new parameters, start every station afresh. @throws std::invalid_argument
    void SetPolicy(const Policy& policy);

    void Admit(const StationAddress& station, Word block);
    void Release(const StationAddress& station);
    void SetFairAccess(const StationAddress& station, Word category, const FairAccess& fair);
    bool IsBanned(const StationAddress& station, int64_t nowUs) const;

    /// Fills in what came before the frame, and has it judged. @param aifsn that of its category
    void See(Sighting& frame, int32_t aifsn);

    double NackProbability(const StationAddress& station) const;
    Summary SummaryOf(const StationAddress& station) const;
    void EndPeriod(const Observation& seen);
    void RestartPeriod();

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
        uint16_t sequence{0};
        uint8_t tid{0};
        bool exists{false};
        bool suppressed{false};
        bool single{false}; ///< one MPDU for which it contended
        bool triggered{false};
        bool rts{false}; ///< of its last data
        Word firstGap{layout::NO_GAP};
    };

    struct Subject
    {
        std::unique_ptr<Detector> detector;
        Word block{0};
        Word lastCategory{0}; ///< of a frame for which it contended; else none of the four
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
        uint32_t bans{0};
    };

    void ReadClocks(Stamp& stamp, Sighting& frame);
    static void CompareWithLast(Stamp& last, Sighting& frame);
    void CountIn(Subject& subject, int64_t nowUs);
    void Act(const StationAddress& station, Subject& subject, const Verdict& verdict);
    void Flag(const StationAddress& station, Subject& subject);
    void Ban(const StationAddress& station, Subject& subject);
    void SetNackProbability(Subject& subject, double probability);
    void Restart(Subject& subject, int64_t restUs) const;

    SharedMemory& m_memory;
    std::function<void(const StationAddress&)> m_release;
    Handlers m_handlers;
    Policy m_policy;
    std::map<StationAddress, Subject> m_subjects;
    std::vector<Subject*> m_byBlock;
    int64_t m_nowUs{0};
    uint32_t m_answered{0};
    uint32_t m_failed{0};

    // The stations that are sending are counted anew in each epoch.
    int64_t m_epochEndUs{0};
    uint32_t m_sendersNow{0};
    uint32_t m_sendersBefore{0};
};

} // namespace ns3::policing

#endif // POLICING_WATCH_H
