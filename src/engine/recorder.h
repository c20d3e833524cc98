// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_RECORDER_H
#define WIFI_POLICING_RECORDER_H

#include "engine/engine.h"
#include "result/delay-histogram.h"

#include "ns3/policing-driver.h"

namespace ns3::policing
{

/// The address of a scenario's station in every engine: the one that ns-3 gives it, after the AP.
StationAddress AddressOfStation(std::size_t index);

/// The same station under another identity; see Tricks.
StationAddress AddressOfStation(std::size_t index, uint16_t identity);

/// The inverse of both.
std::size_t IndexOfStation(const StationAddress& address);

/// Turns an engine's running totals and the driver's reports into figures, the same for all.
class Recorder
{
  public:
    /// What an engine knows of a station at some moment.
    struct Snapshot
    {
        Tally tally; ///< since time 0
        bool associated;
        DelayHistogram* delays{nullptr}; ///< if it has them; emptied here when the warmup ends

        /// If its AP has several. Their payloadBytes only say how to share out those of `tally`.
        std::vector<Tally> links{};
    };

    Recorder(const Scenario& scenario, RunObserver* observer);

    /// When the engine is next to stop and report: the end of the warmup, of a period or the run.
    int64_t NextStopUs() const;

    bool StopEndsPeriod() const;

    /// Whether that stop is the end of the run, where the driver measures but does not update.
    bool StopEndsRun() const;

    /**
     * Reports at NextStopUs().
     * @param reports the driver's, if StopEndsPeriod()
     */
    void Record(const std::vector<Snapshot>& stations, const std::vector<StationReport>& reports);

    /// Whether an AP updates at the ends of the scenario's periods, and not by a clock of its own.
    bool IsInStep(std::size_t ap) const;

    /// An update of an AP that is not in step. At the end of the run it reports as the others do.
    void RecordUpdate(std::size_t ap, int64_t nowUs, const std::vector<StationReport>& reports);

    /// Call whenever a station has just come or gone between two stops, and at time 0.
    void NotifyPresence(int64_t nowUs, const std::vector<Snapshot>& stations);

    /// A detector has flagged a station anew, or disassociated it.
    void NotifyAlarm(std::size_t station, int64_t nowUs);
    void NotifyExpulsion(std::size_t station, int64_t nowUs);

    bool IsFinished() const;

    std::vector<StationResult> Results() const;

  private:
    /// A station's rate ratio over time.
    struct Ratio
    {
        double last{NAN}; ///< of the latest update in this period
        double sum{0};    ///< weighted by the seconds that it was associated
        double associatedS{0};

        void Add(const Observation& seen, double seconds);

        double Mean() const
        {
            return associatedS > 0 ? sum / associatedS : NAN;
        }
    };

    struct LinkTrack
    {
        Tally atPeriodStart;
        Tally atWarmup;
        Ratio ratio;
    };

    struct Track
    {
        Tally atPeriodStart;
        Tally atWarmup;
        std::size_t ap{0};
        Standing inForce;
        Ratio ratio;
        std::vector<LinkTrack> links;
        int64_t updatedUs{0}; ///< when its AP last updated
        double measuredS{0};  ///< how much of the time before that followed the warmup
        double penaltySum{0}; ///< weighted by seconds
        double nackSum{0};
        bool offersTraffic{true};
        bool present{true};
        int64_t presentUs{0};      ///< after the warmup
        double equalShareBytes{0}; ///< of what was delivered in that time
        double delayP99Ms{NAN};
    };

    int64_t PeriodEndUs() const;
    void TakeMeans(const std::vector<StationReport>& reports);
    void Age(Track& track, int64_t nowUs) const;
    void Apply(const std::vector<StationReport>& reports, int64_t nowUs);
    void EndPeriod(const std::vector<Snapshot>& stations,
                   const std::vector<StationReport>& reports);

    RunObserver* m_observer;
    int64_t m_periodUs;
    int64_t m_warmupUs;
    int64_t m_durationUs;
    int64_t m_periodStartUs{0};
    bool m_warm;
    int64_t m_presenceUs{0};     ///< when presence was last noted
    double m_deliveredBytes{0};  ///< by then
    double m_equalShareBytes{0}; ///< of a station that is always there
    std::vector<bool> m_inStep;  ///< by AP
    std::vector<Track> m_tracks;
    std::vector<StationResult> m_period;
};

} // namespace ns3::policing

#endif // WIFI_POLICING_RECORDER_H
