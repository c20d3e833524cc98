// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_DELAY_HISTOGRAM_H
#define WIFI_POLICING_DELAY_HISTOGRAM_H

#include "ns3/policing-branch-hints.h"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <utility>
#include <vector>

namespace ns3::policing
{

/// Delays in bins that are at most 3% wide, so that its size does not follow their number.
class DelayHistogram
{
  public:
    void Add(int64_t delayUs, uint64_t times = 1)
    {
        // A float's exponent and leading bits are a logarithmic scale.
        const auto delay = static_cast<float>(std::max<int64_t>(delayUs, 1));
        uint32_t bits = 0;
        std::memcpy(&bits, &delay, sizeof bits);
        const uint32_t bin = ((bits - BITS_OF_ONE) >> BITS_DROPPED) & m_binMask;
        if (Rarely(delayUs > m_longestUs))
        {
            m_longestUs = delayUs;
            Grow(bin);
        }
        // Each is counted at the next call, or later loads would wait for this bin's address.
        m_counts[std::exchange(m_lastBin, bin)] += std::exchange(m_lastTimes, times);
    }

    /// The delay that this share of them do not exceed; NaN if there are none.
    double QuantileMs(double share) const;

    void Clear()
    {
        m_counts.clear();
        m_longestUs = INT64_MIN;
        m_lastTimes = m_lastBin = 0;
    }

    /// From now on it has no quantiles, and touches only one bin, which stays in the cache.
    void Disable()
    {
        Clear();
        m_binMask = 0;
    }

  private:
    static constexpr uint32_t BITS_OF_ONE = 0x3F800000;
    static constexpr uint32_t BITS_DROPPED = 18; ///< which leaves 32 bins for each doubling

    void Grow(uint32_t bin);

    std::vector<uint64_t> m_counts;
    int64_t m_longestUs{INT64_MIN};
    uint32_t m_binMask{UINT32_MAX};
    uint32_t m_lastBin{0};
    uint64_t m_lastTimes{0};
};

} // namespace ns3::policing

#endif // WIFI_POLICING_DELAY_HISTOGRAM_H
