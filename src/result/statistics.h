// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_STATISTICS_H
#define WIFI_POLICING_STATISTICS_H

#include <cstddef>

namespace ns3::policing
{

/// The mean of independent runs, with its Student-t 95% interval. NaN stands for "none".
class Estimate
{
  public:
    /// A NaN is no sample, and is passed over.
    void Add(double sample);

    double Mean() const;

    /// Half the width of the interval; NaN below two samples.
    double Ci95() const;

  private:
    std::size_t m_count{0};
    double m_mean{0};
    double m_squares{0};
};

} // namespace ns3::policing

#endif // WIFI_POLICING_STATISTICS_H
