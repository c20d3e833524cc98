// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_LEAST_FAVOURABLE_H
#define POLICING_LEAST_FAVOURABLE_H

#include <cstdint>

namespace ns3::policing
{

/// The law p(x) ~ r^x on 0..cw. Of all laws with its mean, it is the hardest to tell from uniform.
class LeastFavourableLaw
{
  public:
    /// @param share its mean, over the uniform law's cw / 2; above 0 and up to 1
    LeastFavourableLaw(uint32_t cw, double share);

    /// r
    double Ratio() const
    {
        return m_ratio;
    }

    /// The logarithm of p(x) over the uniform law's.
    double LogLikelihoodRatio(uint32_t x) const
    {
        return m_atZero + x * m_logRatio;
    }

    /// The x at which its distribution function passes `uniform`, which is from [0, 1).
    uint32_t Quantile(double uniform) const;

  private:
    uint32_t m_cw;
    double m_ratio;
    double m_logRatio;
    double m_atZero;
};

} // namespace ns3::policing

#endif // POLICING_LEAST_FAVOURABLE_H
