// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_TRAFFIC_RANDOM_H
#define WIFI_POLICING_TRAFFIC_RANDOM_H

#include "engine/arrivals.h"
#include "engine/slot/random.h"

#include <utility>

namespace ns3::policing::slot
{

/// The draws for traffic. Each logarithm is taken one draw early, so that nothing waits for it.
class TrafficRandom
{
  public:
    explicit TrafficRandom(uint64_t seed)
        : m_random(seed)
    {
        Draw();
    }

    /// The next draw, as a uniform and as an exponential number.
    std::pair<double, double> Draw()
    {
        const double uniform = m_random.Uniform();
        return std::exchange(m_next, {uniform, UnitExponential(uniform)});
    }

  private:
    Random m_random;
    std::pair<double, double> m_next;
};

} // namespace ns3::policing::slot

#endif // WIFI_POLICING_TRAFFIC_RANDOM_H
