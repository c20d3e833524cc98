// SPDX-License-Identifier: GPL-2.0-only

#include "result/delay-histogram.h"

#include <cmath>
#include <numeric>

namespace ns3::policing
{

void
DelayHistogram::Grow(uint32_t bin)
{
    constexpr uint32_t USUAL_BINS = 768; // up to 17 s, so that few ever move
    m_counts.reserve(std::max(bin + 1, USUAL_BINS));
    m_counts.resize(bin + 1);
}

double
DelayHistogram::QuantileMs(double share) const
{
    const auto edgeUs = [](uint32_t bin) {
        const uint32_t bits = (bin << BITS_DROPPED) + BITS_OF_ONE;
        float edge = 0;
        std::memcpy(&edge, &bits, sizeof edge);
        return static_cast<double>(edge);
    };
    double rank = share * std::accumulate(m_counts.begin(), m_counts.end(), 1.0 * m_lastTimes);
    for (uint32_t bin = 0; m_binMask != 0 && bin < m_counts.size(); ++bin)
    {
        const auto count =
            static_cast<double>(m_counts[bin] + (bin == m_lastBin ? m_lastTimes : 0));
        if (count > 0 && rank <= count)
        {
            const double delayUs = edgeUs(bin) + (edgeUs(bin + 1) - edgeUs(bin)) * rank / count;
            return std::min(delayUs, static_cast<double>(m_longestUs)) / 1000;
        }
        rank -= count;
    }
    return NAN;
}

} // namespace ns3::policing
