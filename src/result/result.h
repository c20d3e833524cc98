// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_RESULT_H
#define WIFI_POLICING_RESULT_H

#include "ns3/policing-detector.h"
#include "ns3/policing-strategy.h"

#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

namespace ns3::policing
{

/// The metrics that a station has in each update period too. NaN marks one that was not measured.
enum Figure : std::size_t
{
    ATTEMPTS_PER_S,
    THROUGHPUT_MBPS,
    RATE_RATIO,
    PENALTY,
    P_NACK,
    FIGURES
};

inline constexpr std::array<const char*, FIGURES> FIGURE_NAMES{"attempts_per_s",
                                                               "throughput_mbps",
                                                               "rate_ratio",
                                                               "penalty",
                                                               "p_nack"};

using Figures = std::array<double, FIGURES>;

/// What has become of a station's transmissions. The analytic engine gives expected values.
struct Tally
{
    double attempts{0};
    double acknowledged{0};
    double suppressed{0};
    double lost{0};
    double payloadBytes{0};   ///< delivered, in either direction
    double phyRateSumMbps{0}; ///< over its attempts
    double attemptsAtRate{0}; ///< those at its group's `rate`, which rate control may leave
    double airtimeS{0};       ///< of all that it sent
    double servedFrames{0};   ///< those of its traffic that were acknowledged or dropped
    double delaySumS{0};      ///< over those frames

    Tally& operator+=(const Tally& more)
    {
        return *this = *this - (Tally() - more);
    }

    Tally operator-(const Tally& earlier) const
    {
        return {attempts - earlier.attempts,
                acknowledged - earlier.acknowledged,
                suppressed - earlier.suppressed,
                lost - earlier.lost,
                payloadBytes - earlier.payloadBytes,
                phyRateSumMbps - earlier.phyRateSumMbps,
                attemptsAtRate - earlier.attemptsAtRate,
                airtimeS - earlier.airtimeS,
                servedFrames - earlier.servedFrames,
                delaySumS - earlier.delaySumS};
    }
};

/// The Figures that differ from link to link.
inline constexpr std::array<Figure, 3> LINK_FIGURES{ATTEMPTS_PER_S, THROUGHPUT_MBPS, RATE_RATIO};

/// One station over one stretch of time: an update period, or all that follows the warmup.
struct StationResult
{
    Figures figures{};
    Tally tally;
    bool associated{false};                 ///< at the end
    std::optional<double> disassociatedAtS; ///< when the AP first disassociated it

    // Only for all that follows the warmup.
    double delayMs{NAN};
    double delayP99Ms{NAN};
    double airtimeShare{NAN};
    double presence{1};    ///< the share of the time for which it was associated
    double entitlement{1}; ///< its equal share of what was carried meanwhile, over a stayer's

    // For the whole run.
    std::optional<double> flaggedAtS{}; ///< when the scheme first judged it a cheat
    double alarms{0};                   ///< how often it did so anew
    double peakScore{NAN};              ///< the most that the scheme compared with its threshold
    double associatedS{0};

    std::vector<Figures> links{}; ///< if its AP has several; only LINK_FIGURES are set
};

/// The metrics that a station has only over a whole run.
struct RunMetric
{
    const char* name;
    double StationResult::*value;
};

inline constexpr std::array<RunMetric, 3> RUN_METRICS{
    {{"delay_ms", &StationResult::delayMs},
     {"delay_p99_ms", &StationResult::delayP99Ms},
     {"airtime_share", &StationResult::airtimeShare}}};

/// What the analytic engine knows beyond a run.
struct Analysis
{
    std::vector<double> equilibriumNackProbability; ///< by group
    std::optional<double> largestStableAlpha;
    double observationTimeS{0};
};

struct RunResult
{
    std::vector<StationResult> stations;
    std::size_t sharedMemoryBytes{0}; ///< 0 where no firmware ran
    std::optional<Analysis> analysis;
};

/// Gets what happens during a run, so that a result need not grow with its length.
class RunObserver
{
  public:
    virtual ~RunObserver() = default;

    /// An update period, or what there was of the last one. Penalties are those in force in it.
    virtual void OnPeriod(double /* endS */, const std::vector<StationResult>& /* stations */)
    {
    }

    /// The shared memory as the driver finds it at an update.
    virtual void OnMemory(double /* timeS */, const SharedMemory& /* memory */)
    {
    }

    /// The same for any of the scenario's APs. Those after the first go unheard by default.
    virtual void OnMemoryOf(std::size_t ap, double timeS, const SharedMemory& memory)
    {
        if (ap == 0)
        {
            OnMemory(timeS, memory);
        }
    }

    /// The same for any of an AP's links. Those after the first go unheard by default.
    virtual void OnMemoryOn(std::size_t ap, uint8_t link, double timeS, const SharedMemory& memory)
    {
        if (link == 0)
        {
            OnMemoryOf(ap, timeS, memory);
        }
    }

    /// Whether the engine is to call OnSighting, which takes time.
    virtual bool WantsSightings() const
    {
        return false;
    }

    /// A frame has reached a station's AP. @param move what the station is really doing
    virtual void OnSighting(std::size_t /* station */,
                            const Sighting& /* frame */,
                            const Move& /* move */)
    {
    }

    /// A station sends at another PHY rate than it did last.
    virtual void OnPhyRate(double /* timeS */, std::size_t /* station */, double /* rateMbps */)
    {
    }
};

} // namespace ns3::policing

#endif // WIFI_POLICING_RESULT_H
