// SPDX-License-Identifier: GPL-2.0-only

#include "policing-virtual-mac.h"

#include "ns3/policing-portable-math.h"
#include "ns3/policing-root.h"
#include "ns3/policing-stage-correlation.h"

#include <cmath>
#include <mutex>
#include <tuple>

namespace ns3::policing
{
namespace
{

/// A sample, reduced to what bears on one fair station.
struct Channel
{
    SlotCount counted;       ///< the slots that it counts if it never collides
    SlotCount missed;        ///< the slots that each of its collisions takes out of those
    double quietTimeouts{1}; ///< the share of ACK timeouts in which nobody else started
    double earlyFailure{0};  ///< the collision probability of an attempt with no backoff
};

/// What one frame costs the station on average, from its first attempt to its last.
struct FrameCost
{
    double slots{0};
    double contendedAttempts{0}; ///< attempts at the end of a counted slot
    double failures{0};
    double delivered{0};
};

/// The summed attempt rate of all stations, in a form that adds up over stations.
double
Hazard(const SlotCount& count)
{
    return -Log(1 - count.busy / count.slots);
}

bool
HasIdleSlots(const SlotCount& count)
{
    return count.busy < count.slots;
}

/// The least hazard that the bystanders of a collision make if all of them are counting down.
double
BystanderHazard(const SlotCount& ordinary, const Backoff& backoff)
{
    if (!HasIdleSlots(ordinary) || ordinary.busy == 0 || backoff.Window(0) < 2)
    {
        return 0;
    }
    const double hazard = Hazard(ordinary);
    const double idle = 1 - ordinary.busy / ordinary.slots;
    const double colliders = hazard * (1 - idle) / (1 - idle * (1 + hazard));
    return hazard + colliders * Log(1 - 2.0 / (backoff.Window(0) + 1));
}

/**
 * The share of stations that count down in a window after collisions. One that locked on to a
 * colliding frame waits an EIFS, which the AP can only tell by how quiet the window is.
 */
double
ShareCounting(const SlotCount& window, double bystanderHazard)
{
    if (!HasIdleSlots(window) || bystanderHazard <= 0)
    {
        return 1;
    }
    return std::min(1.0, Hazard(window) / bystanderHazard);
}

Channel
Reduce(const ChannelSample& sample, const FairAccess& fair)
{
    const SlotCount ordinary{sample.all.slots - sample.timeout.slots - sample.eifs.slots,
                             sample.all.busy - sample.timeout.busy - sample.eifs.busy};
    // The window after a collision is also quiet when a station with small windows took part.
    const double bystanderHazard =
        fair.severalCategories ? 0 : BystanderHazard(ordinary, fair.backoff);
    const double inTimeout = ShareCounting(sample.timeout, bystanderHazard);
    const double inEifs = ShareCounting(sample.eifs, bystanderHazard);

    Channel channel;
    channel.counted = {ordinary.slots + inTimeout * sample.timeout.slots +
                           inEifs * sample.eifs.slots,
                       ordinary.busy + inTimeout * sample.timeout.busy + inEifs * sample.eifs.busy};
    if (sample.collisions > 0)
    {
        channel.missed = {inTimeout * sample.timeout.slots / sample.collisions,
                          inTimeout * sample.timeout.busy / sample.collisions};
        channel.quietTimeouts = std::max(0.0, 1 - sample.timeout.busy / sample.collisions);
    }
    if (sample.earlyCollisions > 0)
    {
        const double earlyAttempts = sample.exchanges - sample.all.busy + sample.earlyCollisions;
        channel.earlyFailure = 2 * sample.earlyCollisions / earlyAttempts;
    }
    return channel;
}

/// `factors` corrects the chance of success in each stage; empty for none.
FrameCost
CostOfFrame(const Channel& channel,
            const FairAccess& fair,
            double failure,
            const std::vector<double>& factors)
{
    FrameCost cost;
    double reached = 1;
    for (uint32_t stage = 0; stage < fair.backoff.retryLimit; ++stage)
    {
        const double window = fair.backoff.Window(stage);
        const double contendedFailure =
            factors.empty() ? failure : std::max(0.0, 1 - (1 - failure) * factors[stage]);
        // A DCF station that draws zero sends before anyone else has counted a slot, unless the
        // others were counting while it sat out an ACK timeout.
        const double zeroDraw = fair.edca ? 0 : 1 / window;
        const double exposed = stage == 0 ? 0 : channel.quietTimeouts;
        const double zeroFailure =
            exposed * contendedFailure + (1 - exposed) * channel.earlyFailure;

        cost.slots += reached * (fair.edca ? window + 1 : window - 1) / 2;
        cost.contendedAttempts += reached * (1 - zeroDraw);
        reached *= (1 - zeroDraw) * contendedFailure + zeroDraw * zeroFailure;
        cost.failures += reached;
    }
    cost.delivered = 1 - reached;
    return cost;
}

/// How many frames the station gets through in the sample, delivered or dropped.
double
FramesServed(const Channel& channel, const FrameCost& cost)
{
    return channel.counted.slots / (cost.slots + cost.failures * channel.missed.slots);
}

/// f_1: the paper's 1 - f_v = (1 - g(f_1))(1 - f_1), over the slots that the station counts.
double
SolveFailure(const Channel& channel, const FairAccess& fair, const std::vector<double>& factors)
{
    const auto excessBusy = [&](double failure) {
        const FrameCost cost = CostOfFrame(channel, fair, failure, factors);
        const double busyPerFrame = channel.counted.busy / FramesServed(channel, cost) -
                                    cost.failures * channel.missed.busy;
        return busyPerFrame / cost.slots - Either(cost.contendedAttempts / cost.slots, failure);
    };
    return FallingRoot(excessBusy, 20);
}

/**
 * The highest f_1 that fits the collisions that the AP saw. The paper's equation takes every
 * overlap of two attempts for the loss of both, which capture and internal collisions disprove.
 */
double
MostFailure(const ChannelSample& sample,
            const Channel& channel,
            const FairAccess& fair,
            const std::vector<double>& factors)
{
    if (fair.captures && HasIdleSlots(sample.all) && sample.all.busy > 0)
    {
        const double decoded = sample.all.busy - (sample.collisions - sample.earlyCollisions);
        const auto excessLoss = [&](double failure) {
            const double own = fair.backoff.AttemptProbability(failure);
            const double attempts =
                own < 1 ? sample.all.slots * Hazard(sample.all) * own / -Log(1 - own) : decoded;
            return attempts * (1 - failure) - decoded;
        };
        return FallingRoot(excessLoss, 20);
    }
    if (fair.severalCategories)
    {
        const auto spareCollisions = [&](double failure) {
            const FrameCost cost = CostOfFrame(channel, fair, failure, factors);
            return sample.collisions - FramesServed(channel, cost) * cost.failures;
        };
        return FallingRoot(spareCollisions, 20);
    }
    return 1;
}

/**
 * Shifts failures from retries to first attempts, until those fail as often as they overlap. What
 * is captured is mostly a retry: a Block Ack Request, which is far sturdier than an A-MPDU.
 */
void
CreditCapturesToRetries(double overlap, double failure, std::vector<double>& factors)
{
    if (failure <= 0 || failure >= overlap)
    {
        return;
    }
    const double firstFailure = std::min(overlap, failure / (1 - failure));
    const double retrySuccess = firstFailure * (1 - failure) / failure;
    for (std::size_t stage = 0; stage < factors.size(); ++stage)
    {
        factors[stage] *= (stage == 0 ? 1 - firstFailure : retrySuccess) / (1 - failure);
    }
}

/// With many stages these take milliseconds, so all APs and runs of a process share them.
std::vector<double>
SharedSuccessFactors(const FairAccess& fair, double failure)
{
    static std::mutex mutex;
    static std::map<std::tuple<uint32_t, uint32_t, uint32_t, bool, double>, std::vector<double>>
        known;
    const std::lock_guard lock(mutex);
    const Backoff& backoff = fair.backoff;
    std::vector<double>& factors =
        known[{backoff.cwMin, backoff.cwMax, backoff.retryLimit, fair.edca, failure}];
    if (factors.empty())
    {
        factors = StageSuccessFactors(backoff, fair.edca, failure);
    }
    return factors;
}

} // namespace

double
VirtualMacEstimator::FairFrames(const ChannelSample& sample, const FairAccess& fair)
{
    const Channel channel = Reduce(sample, fair);
    if (channel.counted.slots <= 0)
    {
        return 0;
    }
    std::vector<double> factors = SuccessFactors(
        fair,
        std::min(SolveFailure(channel, fair, {}), MostFailure(sample, channel, fair, {})));
    const double overlap = SolveFailure(channel, fair, factors);
    const double failure = std::min(overlap, MostFailure(sample, channel, fair, factors));
    if (fair.captures)
    {
        CreditCapturesToRetries(overlap, failure, factors);
    }
    const FrameCost cost = CostOfFrame(channel, fair, failure, factors);
    return FramesServed(channel, cost) * cost.delivered;
}

const std::vector<double>&
VirtualMacEstimator::SuccessFactors(const FairAccess& fair, double failure)
{
    constexpr double STEP = 0.02;
    if (!(fair == m_cachedFor))
    {
        m_successFactors.clear();
        m_cachedFor = fair;
    }
    const long step = std::lround(failure / STEP);
    std::vector<double>& factors = m_successFactors[step];
    if (factors.empty())
    {
        factors = SharedSuccessFactors(fair, static_cast<double>(step) * STEP);
    }
    return factors;
}

} // namespace ns3::policing
