// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_TRAFFIC_RANDOM_H
#define WIFI_POLICING_TRAFFIC_RANDOM_H

#include "engine/arrivals.h"
#include "engine/slot/random.h"

#include <array>

namespace ns3::policing::slot
{

/// The draws for traffic. Their logarithms are taken in batches, so that they overlap in the CPU.
class TrafficRandom
{
  public:
    struct Draw
    {
        double uniform;
        double exponential;
    };

    explicit TrafficRandom(uint64_t seed)
        : m_random(seed)
    {
    }

    const Draw& Next()
    {
        if (m_used == m_batch.size())
        {
            for (Draw& draw : m_batch)
            {
                draw.uniform = m_random.Uniform();
                draw.exponential = UnitExponential(draw.uniform);
            }
            m_used = 0;
        }
        return m_batch[m_used++];
    }

  private:
    Random m_random;
    std::array<Draw, 64> m_batch{};
    std::size_t m_used{m_batch.size()};
};

} // namespace ns3::policing::slot

#endif // WIFI_POLICING_TRAFFIC_RANDOM_H
