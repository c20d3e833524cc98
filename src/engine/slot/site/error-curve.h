// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SITE_ERROR_CURVE_H
#define WIFI_POLICING_SITE_ERROR_CURVE_H

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <limits>
#include <vector>

namespace ns3::policing::slot::site
{

double FromDecibels(double decibels);

/// How fast one modulation and code lose frames as the SINR falls, in ns-3's default error models.
class ErrorCurve
{
  public:
    /// For 802.11n and later. MCS 10 and 11 are for one stream on 20 MHz.
    static const ErrorCurve& OfMcs(uint32_t mcs);

    static const ErrorCurve& OfRate(double rateMbps, bool dsss);

    /// The SINR, as a ratio, from which nothing is lost.
    double SafeSinr() const
    {
        return std::max(m_short.safeSinr, m_long.safeSinr);
    }

    /// A stretch of so many bytes survives with the probability exp(-bytes times this).
    double LossPerByte(double sinr, double bytes) const
    {
        const Table& table = bytes < LONG_BYTES ? m_short : m_long;
        const int64_t bin = BinOf(sinr) - table.firstBin;
        if (bin < 0)
        {
            return std::numeric_limits<double>::infinity();
        }
        return bin < static_cast<int64_t>(table.losses.size()) ? table.losses[bin] : 0;
    }

  private:
    static constexpr int BITS_DROPPED = 45; ///< which leaves bins of 0.02 dB
    static constexpr double LONG_BYTES = 400;

    struct Table
    {
        explicit Table(const int* readings);

        double safeSinr;
        int64_t firstBin;
        std::vector<float> losses;
    };

    explicit ErrorCurve(std::size_t row);
    static const ErrorCurve& OfRow(std::size_t row);

    /// A double's exponent and leading bits are a logarithmic scale.
    static int64_t BinOf(double sinr)
    {
        int64_t bits = 0;
        std::memcpy(&bits, &sinr, sizeof bits);
        return bits >> BITS_DROPPED;
    }

    Table m_short;
    Table m_long;
};

} // namespace ns3::policing::slot::site

#endif // WIFI_POLICING_SITE_ERROR_CURVE_H
