// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_RESULT_H
#define WIFI_POLICING_RESULT_H

#include "ns3/policing-shared-memory.h"

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace ns3::policing
{

/// The figures that every result gives for a station.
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
                attemptsAtRate - earlier.attemptsAtRate};
    }
};

/// One station over one stretch of time: an update period, or all that follows the warmup.
struct StationResult
{
    Figures figures{};
    Tally tally;
    bool associated{false};                 ///< at the end
    std::optional<double> disassociatedAtS; ///< when the AP first disassociated it
};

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

    /// A station sends at another PHY rate than it did last.
    virtual void OnPhyRate(double /* timeS */, std::size_t /* station */, double /* rateMbps */)
    {
    }
};

} // namespace ns3::policing

#endif // WIFI_POLICING_RESULT_H
