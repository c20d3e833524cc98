// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_BACKOFF_H
#define POLICING_BACKOFF_H

#include <algorithm>
#include <cstdint>

namespace ns3::policing
{

/// Binary exponential backoff. As in the standard, a backoff is drawn from 0..CW.
struct Backoff
{
    uint32_t cwMin{31};     ///< the paper's W - 1
    uint32_t cwMax{1023};   ///< the paper's 2^m W - 1
    uint32_t retryLimit{7}; ///< attempts a frame, the paper's R + 1

    /// How many backoff values there are to draw from after `stage` failures.
    uint32_t Window(uint32_t stage) const
    {
        const uint64_t doubled = (uint64_t{cwMin} + 1) << std::min(stage, 31U);
        return static_cast<uint32_t>(std::min(doubled, uint64_t{cwMax} + 1));
    }

    /// The paper's g(f): attempts per slot of a saturated station that fails with probability f.
    double AttemptProbability(double failure) const;

    /// The paper's f_v: the share of busy slots when a saturated station fails with f_1.
    double VirtualFailure(double failure) const;

    /// The f_1 that gives this f_v; 0 below g(0), where there is no root.
    double FailureFromVirtual(double virtualFailure) const;

    bool operator==(const Backoff& other) const
    {
        return cwMin == other.cwMin && cwMax == other.cwMax && retryLimit == other.retryLimit;
    }
};

/// The probability that an attempt is lost to either of two independent causes.
inline double
Either(double first, double second)
{
    return 1 - (1 - first) * (1 - second);
}

} // namespace ns3::policing

#endif // POLICING_BACKOFF_H
