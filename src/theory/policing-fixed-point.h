// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_FIXED_POINT_H
#define POLICING_FIXED_POINT_H

#include "policing-backoff.h"

#include <stdexcept>
#include <vector>

namespace ns3::policing
{

/// An iteration did not reach its solution. No approximate answer is given in its place.
class ConvergenceError : public std::runtime_error
{
  public:
    using std::runtime_error::runtime_error;
};

/// Like saturated stations in the multi-class Bianchi model.
struct StationClass
{
    uint32_t count{1};
    Backoff backoff;
    double frameErrorRate{0};
    double nackProbability{0}; ///< P_NACK
};

/**
 * Up to this many classes the solvers are the plain ones, whose last bits stored results have.
 * Beyond it they use the model's structure, which gives the same to about nine digits.
 */
constexpr std::size_t FEW_CLASSES = 16;

/// The solution of the model; the vectors follow the classes.
struct FixedPoint
{
    std::vector<double> attempt;   ///< x_i: the probability that a station sends in a slot
    std::vector<double> collision; ///< f_i: that another one sends in the same slot
    double idle{1};                ///< that nobody sends: 1 - f_v
};

/**
 * Solves x_i = g_i(1 - (1 - f_i)(1 - errors)(1 - P_NACK)) by Newton's method.
 * @throws ConvergenceError if that takes more than maxIterations steps
 */
FixedPoint SolveFixedPoint(const std::vector<StationClass>& classes, unsigned maxIterations = 200);

/// The slots to observe so that f_v is within `precision` with the given confidence.
double SlotsToObserve(double precision, double confidence = 0.95);

} // namespace ns3::policing

#endif // POLICING_FIXED_POINT_H
