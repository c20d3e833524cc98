// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SETTLING_H
#define WIFI_POLICING_SETTLING_H

#include <cstddef>
#include <cstdint>
#include <vector>

namespace ns3::policing
{

/// How far from its final value P_NACK may be once it counts as settled.
constexpr double SETTLING_BAND = 0.05;

/// How a group's P_NACK came to rest. docs/results.md has the method.
struct Transient
{
    enum class Verdict
    {
        TOO_SHORT, ///< there were too few periods to tell
        UNSETTLED,
        SETTLED
    };

    Verdict verdict;
    double timeS{0};
    double overshoot{0};
};

/// A group's P_NACK over a run, in memory that grows only with the logarithm of its length.
class Course
{
  public:
    /// One update period. @param rateRatio NaN if there was none
    void Add(double seconds, double nackProbability, double rateRatio);

    Transient Analyse() const;

  private:
    /// Sums over consecutive periods.
    struct Span
    {
        double periods{0};
        double seconds{0};
        double sum{0};
        double squares{0};
        double steps{0}; ///< the changes from the period before
        double stepSquares{0};
        double ratios{0};
        double ratioPeriods{0};
        double highest{0};

        Span& operator+=(const Span& more);
        double Mean() const;
    };

    /// The shortest span that ends before `end` and has this many periods. Moves `end` to its
    /// start.
    Span TakeLast(std::size_t& end, double periods) const;

    static bool IsAtRest(const Span& last, const Span& before);

    /// The first span from which P_NACK leaves the band only as far as its noise explains.
    std::size_t Arrival(double finalValue, double noise) const;

    std::vector<Span> m_spans;
    double m_periods{0};
    double m_last{0};
};

} // namespace ns3::policing

#endif // WIFI_POLICING_SETTLING_H
