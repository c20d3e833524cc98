// SPDX-License-Identifier: GPL-2.0-only

#include "policing-fixed-point.h"

#include "policing-portable-math.h"

#include <Eigen/LU>
#include <boost/math/distributions/normal.hpp>

namespace ns3::policing
{
namespace
{

using Eigen::Index;
using Eigen::VectorXd;

constexpr Index NOBODY = -1;

/// The probability that no station sends, leaving out one station of class `without`.
double
Silence(const std::vector<StationClass>& classes, const VectorXd& attempt, Index without)
{
    double silence = 1;
    for (Index k = 0; k < attempt.size(); ++k)
    {
        const uint32_t count = classes[k].count;
        silence *= Power(1 - attempt[k], k == without && count > 0 ? count - 1 : count);
    }
    return silence;
}

VectorXd
Residual(const std::vector<StationClass>& classes, const VectorXd& attempt)
{
    return VectorXd::NullaryExpr(attempt.size(), [&](Index k) {
        const StationClass& own = classes[k];
        const double failure = Either(1 - Silence(classes, attempt, k),
                                      Either(own.frameErrorRate, own.nackProbability));
        return attempt[k] - own.backoff.AttemptProbability(failure);
    });
}

VectorXd
NewtonStep(const std::vector<StationClass>& classes, const VectorXd& attempt)
{
    const VectorXd residual = Residual(classes, attempt);
    Eigen::MatrixXd jacobian(attempt.size(), attempt.size());
    for (Index k = 0; k < attempt.size(); ++k)
    {
        VectorXd nudged = attempt;
        nudged[k] *= 1 - 1e-7;
        jacobian.col(k) = (residual - Residual(classes, nudged)) / (attempt[k] - nudged[k]);
    }
    VectorXd step = jacobian.fullPivLu().solve(residual);
    VectorXd next = attempt;
    for (int halvings = 0; halvings < 30; ++halvings, step /= 2)
    {
        next = (attempt - step).cwiseMax(attempt / 10).cwiseMin(1.0);
        if (Residual(classes, next).norm() < residual.norm())
        {
            break;
        }
    }
    return next;
}

} // namespace

FixedPoint
SolveFixedPoint(const std::vector<StationClass>& classes, unsigned maxIterations)
{
    // g(1) is the least that a station can send, so the search starts below every solution.
    VectorXd attempt = VectorXd::NullaryExpr(static_cast<Index>(classes.size()), [&](Index k) {
        return classes[k].backoff.AttemptProbability(1);
    });
    for (unsigned iteration = 0; !(Residual(classes, attempt).norm() < 1e-13); ++iteration)
    {
        if (iteration == maxIterations)
        {
            throw ConvergenceError("the Bianchi fixed point did not converge in " +
                                   std::to_string(maxIterations) + " steps");
        }
        attempt = NewtonStep(classes, attempt);
    }

    FixedPoint point;
    point.idle = Silence(classes, attempt, NOBODY);
    for (Index k = 0; k < attempt.size(); ++k)
    {
        point.attempt.push_back(attempt[k]);
        point.collision.push_back(1 - Silence(classes, attempt, k));
    }
    return point;
}

double
SlotsToObserve(double precision, double confidence)
{
    const double z = boost::math::quantile(boost::math::normal(), (1 + confidence) / 2);
    return Power(z / (2 * precision), 2);
}

} // namespace ns3::policing
