// SPDX-License-Identifier: GPL-2.0-only

#include "policing-portable-math.h"

#include <algorithm>
#include <boost/math/constants/constants.hpp>
#include <cmath>

namespace ns3::policing
{

using boost::math::double_constants::ln_two;
using boost::math::double_constants::one_div_root_two;

double
Log(double x)
{
    int exponent = 0;
    double mantissa = std::frexp(x, &exponent);
    const int doublings = mantissa < one_div_root_two ? 1 : 0; // a branch would be unpredictable
    mantissa += mantissa * doublings;
    exponent -= doublings;
    // log m = 2 atanh s, and |s| < 0.172 makes eleven terms enough for a double.
    const double s = (mantissa - 1) / (mantissa + 1);
    double series = 0;
#pragma GCC unroll 11 // so that the divisions are done by the compiler
    for (int odd = 21; odd > 0; odd -= 2)
    {
        series = series * (s * s) + 1.0 / odd;
    }
    return 2 * s * series + exponent * ln_two;
}

double
Exp(double x)
{
    x = std::clamp(x, -800.0, 800.0);
    const double halvings = std::round(x / ln_two);
    const double rest = x - halvings * ln_two;
    double series = 1;
    for (int order = 14; order > 0; --order)
    {
        series = 1 + series * rest / order;
    }
    return std::ldexp(series, static_cast<int>(halvings));
}

double
Power(double base, unsigned exponent)
{
    double result = 1;
    for (; exponent != 0; exponent >>= 1U, base *= base)
    {
        if ((exponent & 1U) != 0)
        {
            result *= base;
        }
    }
    return result;
}

} // namespace ns3::policing
