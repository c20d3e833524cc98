// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_ROOT_H
#define POLICING_ROOT_H

#include <boost/math/tools/toms748_solve.hpp>

namespace ns3::policing
{

/**
 * The probability at which a falling function crosses zero: 0 if it starts at or below zero,
 * and 1 if it never gets there.
 */
template <typename Function>
double
FallingRoot(Function function, unsigned bits = 48)
{
    const double atZero = function(0.0);
    if (atZero <= 0)
    {
        return 0;
    }
    const double atOne = function(1.0);
    if (atOne >= 0)
    {
        return 1;
    }
    boost::uintmax_t iterations = 200;
    const auto [low, high] =
        boost::math::tools::toms748_solve(function,
                                          0.0,
                                          1.0,
                                          atZero,
                                          atOne,
                                          boost::math::tools::eps_tolerance<double>(bits),
                                          iterations);
    return (low + high) / 2;
}

} // namespace ns3::policing

#endif // POLICING_ROOT_H
