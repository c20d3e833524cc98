// SPDX-License-Identifier: GPL-2.0-only

#include "engine/slot/site/error-curve.h"

#include "ns3/policing-portable-math.h"

#include <array>
#include <boost/math/constants/constants.hpp>
#include <map>

namespace ns3::policing::slot::site
{
namespace
{

constexpr double LN_TEN = boost::math::double_constants::ln_ten;

/// Losses a byte, as powers of ten. They are closer where short frames begin to be lost for sure.
constexpr std::array<double, 16>
    EXPONENTS{-7, -6.5, -6, -5.5, -5, -4.5, -4, -3.5, -3, -2.5, -2, -1.5, -1, -0.75, -0.5, 0};
constexpr std::size_t LEVELS = EXPONENTS.size();

// The SINR, in hundredths of a dB, at which ns-3.37 has each of those losses. A test compares the
// curves with ns-3's.
// clang-format off
constexpr std::array<std::array<int, LEVELS>, 19> READINGS{{
    {245, 245, 233, 197, 147, 120, 88, 47, 6, -33, -90, -159, -267, -316, -349, -349},
    {534, 534, 500, 485, 448, 422, 389, 348, 309, 264, 211, 141, 53, -28, -49, -49},
    {794, 794, 781, 745, 699, 673, 638, 596, 555, 513, 460, 393, 300, 229, 201, 201},
    {1134, 1134, 1100, 1075, 1038, 995, 951, 911, 863, 809, 746, 669, 556, 503, 403, 401},
    {1445, 1445, 1433, 1397, 1347, 1306, 1264, 1225, 1180, 1130, 1068, 990, 889, 853, 803, 801},
    {1926, 1925, 1871, 1829, 1787, 1741, 1693, 1644, 1591, 1533, 1461, 1373, 1255, 1203, 1152, 1151},
    {2026, 2025, 1994, 1955, 1913, 1875, 1826, 1777, 1725, 1664, 1595, 1512, 1402, 1318, 1301, 1301},
    {2188, 2188, 2161, 2125, 2078, 2033, 1981, 1931, 1874, 1812, 1739, 1650, 1530, 1452, 1401, 1401},
    {2588, 2588, 2561, 2520, 2453, 2400, 2351, 2297, 2241, 2176, 2098, 2009, 1871, 1793, 1751, 1751},
    {2726, 2725, 2696, 2667, 2591, 2550, 2498, 2446, 2392, 2332, 2260, 2173, 2051, 1958, 1902, 1901},
    {3393, 3361, 3327, 3289, 3249, 3205, 3156, 3101, 3040, 2968, 2884, 2781, 2647, 2562, 2457, 2130},
    {3583, 3551, 3517, 3480, 3440, 3396, 3348, 3294, 3233, 3164, 3084, 2989, 2874, 2807, 2729, 2530},
    {3982, 3949, 3913, 3875, 3833, 3787, 3736, 3678, 3613, 3536, 3445, 3330, 3176, 3074, 2942, 2435},
    {4177, 4144, 4109, 4071, 4030, 3985, 3935, 3879, 3816, 3744, 3659, 3559, 3434, 3359, 3271, 3035},
    // 9 Mb/s of 802.11a and g, and then the four rates of 802.11b.
    {506, 476, 444, 410, 373, 334, 290, 242, 188, 128, 59, -21, -117, -172, -236, -387},
    {-99, -129, -161, -195, -232, -272, -317, -367, -424, -489, -565, -657, -775, -847, -935, -1182},
    {385, 353, 319, 281, 241, 196, 146, 90, 27, -47, -134, -240, -375, -458, -557, -818},
    {622, 592, 559, 525, 487, 445, 400, 349, 291, 223, 143, 44, -86, -170, -274, -594},
    {923, 893, 860, 826, 788, 747, 701, 650, 592, 524, 444, 345, 215, 131, 27, -293},
}};

// For the first ten MCSs, ns-3 has other measurements for long frames.
constexpr std::array<std::array<int, LEVELS>, 10> LONG_READINGS{{
    {252, 239, 202, 185, 148, 120, 85, 43, 5, -48, -99, -99, -99, -99, -99, -99},
    {569, 541, 502, 486, 448, 423, 387, 344, 303, 252, 201, 201, 201, 201, 201, 201},
    {833, 798, 772, 739, 698, 671, 636, 593, 549, 502, 451, 451, 451, 451, 451, 451},
    {1185, 1147, 1115, 1080, 1040, 997, 953, 912, 860, 802, 751, 751, 751, 751, 751, 751},
    {1493, 1449, 1427, 1389, 1346, 1303, 1268, 1222, 1170, 1107, 1101, 1101, 1101, 1101, 1101, 1101},
    {1959, 1920, 1876, 1834, 1789, 1742, 1693, 1641, 1582, 1509, 1451, 1451, 1451, 1451, 1451, 1451},
    {2071, 2040, 1998, 1951, 1915, 1871, 1826, 1774, 1716, 1653, 1601, 1601, 1601, 1601, 1601, 1601},
    {2194, 2155, 2129, 2087, 2042, 1995, 1948, 1897, 1845, 1774, 1751, 1751, 1751, 1751, 1751, 1751},
    {2637, 2596, 2552, 2509, 2455, 2404, 2352, 2298, 2233, 2157, 2101, 2101, 2101, 2101, 2101, 2101},
    {2747, 2725, 2689, 2645, 2598, 2548, 2498, 2444, 2385, 2310, 2251, 2251, 2251, 2251, 2251, 2251},
}};
// clang-format on

} // namespace

double
FromDecibels(double decibels)
{
    return Exp(decibels / 10 * LN_TEN);
}

ErrorCurve::ErrorCurve(std::size_t row)
    : m_short(READINGS[row].data()),
      m_long((row < LONG_READINGS.size() ? LONG_READINGS[row] : READINGS[row]).data())
{
}

ErrorCurve::Table::Table(const int* readings)
    : safeSinr(FromDecibels(readings[0] / 100.0)),
      firstBin(BinOf(FromDecibels(readings[LEVELS - 1] / 100.0)) + 1)
{
    std::size_t level = LEVELS - 1;
    for (int64_t bin = firstBin; bin < BinOf(safeSinr); ++bin)
    {
        const int64_t middle = (2 * bin + 1) << (BITS_DROPPED - 1);
        double sinr = 0;
        std::memcpy(&sinr, &middle, sizeof sinr);
        const double reading = 1000 * Log(sinr) / LN_TEN;
        while (reading > readings[level - 1])
        {
            --level;
        }
        const double between =
            (reading - readings[level]) / (readings[level - 1] - readings[level]);
        const double exponent =
            EXPONENTS[level] + between * (EXPONENTS[level - 1] - EXPONENTS[level]);
        losses.push_back(static_cast<float>(Exp(exponent * LN_TEN)));
    }
}

const ErrorCurve&
ErrorCurve::OfRow(std::size_t row)
{
    static const std::vector<ErrorCurve> CURVES = [] {
        std::vector<ErrorCurve> curves;
        while (curves.size() < READINGS.size())
        {
            curves.push_back(ErrorCurve(curves.size()));
        }
        return curves;
    }();
    return CURVES.at(row);
}

const ErrorCurve&
ErrorCurve::OfMcs(uint32_t mcs)
{
    return OfRow(mcs);
}

const ErrorCurve&
ErrorCurve::OfRate(double rateMbps, bool dsss)
{
    static const std::map<double, std::size_t> DSSS{{1, 15}, {2, 16}, {5.5, 17}, {11, 18}};
    static const std::map<double, std::size_t>
        OFDM{{6, 0}, {9, 14}, {12, 1}, {18, 2}, {24, 3}, {36, 4}, {48, 5}, {54, 6}};
    return OfRow((dsss ? DSSS : OFDM).at(rateMbps));
}

} // namespace ns3::policing::slot::site
