// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_ESTIMATOR_H
#define POLICING_ESTIMATOR_H

#include "policing-registry.h"

#include "ns3/policing-backoff.h"

namespace ns3::policing
{

/// How the standard, or the AP's own beacons, tell a station of one access category to contend.
struct FairAccess
{
    /// Stands for no retry limit: later attempts are too rare to matter.
    static constexpr uint32_t UNLIMITED_RETRIES = 16;

    Backoff backoff;
    bool edca{false}; ///< its counter moves in busy slots too

    /// The AP can decode one of two equally strong frames, as with a wide channel or two antennas.
    bool captures{false};

    /// Some station contends in several access categories, which never collide on the air.
    bool severalCategories{false};

    bool operator==(const FairAccess& other) const
    {
        return backoff == other.backoff && edca == other.edca && captures == other.captures &&
               severalCategories == other.severalCategories;
    }
};

/// Slots in which a fair station counts down, and how many of them ended in a transmission.
struct SlotCount
{
    double slots{0};
    double busy{0};
};

/// One reading of a bank of channel counters; layout::ChannelCounter describes each.
struct ChannelSample
{
    double exchanges{0};
    double collisions{0};
    double earlyCollisions{0};
    SlotCount all;
    SlotCount timeout; ///< the part of `all` within an ACK timeout of a collision
    SlotCount eifs;    ///< the part of `all` after that, and within an EIFS of the collision
};

/// Estimates the fair rate, x̄. One object serves one access category of an AP.
class FairRateEstimator
{
  public:
    virtual ~FairRateEstimator() = default;

    /// The frames that a fair saturated station would have got to the AP during the sample.
    virtual double FairFrames(const ChannelSample& sample, const FairAccess& fair) = 0;
};

/// The estimators by name: "virtual-mac", and "printed" for the paper's formula as it stands.
Registry<FairRateEstimator>& Estimators();

} // namespace ns3::policing

#endif // POLICING_ESTIMATOR_H
