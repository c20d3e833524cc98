// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_RANDOM_H
#define WIFI_POLICING_RANDOM_H

#include <cstdint>

namespace ns3::policing::slot
{

/**
 * SplitMix64 (Steele, Lea and Flood, 2014). The standard's distributions differ between
 * libraries, and its engines cost as much as the rest of a frame.
 */
class Random
{
  public:
    explicit Random(uint64_t seed)
        : m_state(seed)
    {
        m_state = Bits(); // so that neighbouring seeds start far apart in the sequence
    }

    uint64_t Bits()
    {
        uint64_t bits = m_state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// From 0 to count - 1, for a count of up to 2^16.
    uint32_t Below(uint32_t count)
    {
        return static_cast<uint32_t>(((Bits() >> 16) * count) >> 48);
    }

    /// From [0, 1).
    double Uniform()
    {
        return static_cast<double>(Bits() >> 11) * 0x1p-53;
    }

  private:
    uint64_t m_state;
};

} // namespace ns3::policing::slot

#endif // WIFI_POLICING_RANDOM_H
