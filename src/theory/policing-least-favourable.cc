// SPDX-License-Identifier: GPL-2.0-only

#include "policing-least-favourable.h"

#include "policing-portable-math.h"
#include "policing-root.h"

#include <algorithm>
#include <utility>

namespace ns3::policing
{
namespace
{

/// The sums of r^x and of x r^x over 0..cw. Their closed forms are 0/0 at r = 1.
std::pair<double, double>
Sums(uint32_t cw, double ratio)
{
    std::pair<double, double> sums{0, 0};
    double term = 1;
    for (uint32_t x = 0; x <= cw; ++x, term *= ratio)
    {
        sums.first += term;
        sums.second += x * term;
    }
    return sums;
}

double
RatioFor(uint32_t cw, double share)
{
    const auto shortfall = [&](double ratio) {
        const auto [mass, moment] = Sums(cw, ratio);
        return share * cw / 2 - moment / mass;
    };
    return cw == 0 ? 1 : FallingRoot(shortfall);
}

} // namespace

LeastFavourableLaw::LeastFavourableLaw(uint32_t cw, double share)
    : m_cw(cw),
      m_ratio(RatioFor(cw, share)),
      m_logRatio(Log(m_ratio)),
      m_atZero(Log((cw + 1) / Sums(cw, m_ratio).first))
{
}

uint32_t
LeastFavourableLaw::Quantile(double uniform) const
{
    const double x = m_ratio == 1 ? uniform * (m_cw + 1)
                                  : Log(1 - uniform * (1 - Power(m_ratio, m_cw + 1))) / m_logRatio;
    return std::min(static_cast<uint32_t>(x), m_cw);
}

} // namespace ns3::policing
