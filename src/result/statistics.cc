// SPDX-License-Identifier: GPL-2.0-only

#include "result/statistics.h"

#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <map>

namespace ns3::policing
{
namespace
{

double
StudentFactor(std::size_t degrees)
{
    thread_local std::map<std::size_t, double> known;
    double& factor = known[degrees];
    if (factor == 0)
    {
        // Cut to nine decimals, which every C library agrees on.
        const boost::math::students_t distribution(static_cast<double>(degrees));
        factor = std::round(boost::math::quantile(distribution, 0.975) * 1e9) / 1e9;
    }
    return factor;
}

} // namespace

void
Estimate::Add(double sample)
{
    if (std::isnan(sample))
    {
        return;
    }
    ++m_count;
    if (std::isinf(sample) || std::isinf(m_mean))
    {
        m_mean += sample;
        m_squares = NAN;
        return;
    }
    const double step = sample - m_mean;
    m_mean += step / static_cast<double>(m_count);
    m_squares += step * (sample - m_mean);
}

double
Estimate::Mean() const
{
    return m_count == 0 ? NAN : m_mean;
}

double
Estimate::Ci95() const
{
    if (m_count < 2)
    {
        return NAN;
    }
    const auto count = static_cast<double>(m_count);
    return StudentFactor(m_count - 1) * std::sqrt(m_squares / (count - 1) / count);
}

} // namespace ns3::policing
