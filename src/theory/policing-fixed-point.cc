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

/// Silence() without each class in turn.
VectorXd
Silences(const std::vector<StationClass>& classes, const VectorXd& attempt)
{
    const Index size = attempt.size();
    if (classes.size() <= FEW_CLASSES)
    {
        return VectorXd::NullaryExpr(size, [&](Index k) { return Silence(classes, attempt, k); });
    }
    // Products from both ends, since a class that always sends cannot be divided out.
    VectorXd silences(size);
    VectorXd whole(size);
    double before = 1;
    for (Index k = 0; k < size; ++k)
    {
        const uint32_t count = classes[k].count;
        const double others = Power(1 - attempt[k], std::max(count, 1U) - 1);
        whole[k] = count > 0 ? others * (1 - attempt[k]) : 1;
        silences[k] = before * others;
        before *= whole[k];
    }
    double after = 1;
    for (Index k = size - 1; k >= 0; --k)
    {
        silences[k] *= after;
        after *= whole[k];
    }
    return silences;
}

double
AttemptsAmid(const StationClass& own, double silence)
{
    return own.backoff.AttemptProbability(
        Either(1 - silence, Either(own.frameErrorRate, own.nackProbability)));
}

VectorXd
Residual(const std::vector<StationClass>& classes, const VectorXd& attempt)
{
    const VectorXd silences = Silences(classes, attempt);
    return VectorXd::NullaryExpr(attempt.size(), [&](Index k) {
        return attempt[k] - AttemptsAmid(classes[k], silences[k]);
    });
}

VectorXd
SolveDense(const std::vector<StationClass>& classes,
           const VectorXd& attempt,
           const VectorXd& residual)
{
    Eigen::MatrixXd jacobian(attempt.size(), attempt.size());
    for (Index k = 0; k < attempt.size(); ++k)
    {
        VectorXd nudged = attempt;
        nudged[k] *= 1 - 1e-7;
        jacobian.col(k) = (residual - Residual(classes, nudged)) / (attempt[k] - nudged[k]);
    }
    return jacobian.fullPivLu().solve(residual);
}

/// Classes meet only in the chance of silence, so the Jacobian is a diagonal plus u v', which the
/// Sherman-Morrison formula solves in linear time.
VectorXd
SolveRankOne(const std::vector<StationClass>& classes,
             const VectorXd& attempt,
             const VectorXd& residual)
{
    constexpr double NUDGE = 1e-7;
    const VectorXd silences = Silences(classes, attempt);
    VectorXd scaledResidual(attempt.size());
    VectorXd scaledU(attempt.size());
    double vResidual = 0;
    double vU = 0;
    for (Index k = 0; k < attempt.size(); ++k)
    {
        const StationClass& own = classes[k];
        const double u =
            (AttemptsAmid(own, silences[k]) - AttemptsAmid(own, silences[k] * (1 - NUDGE))) / NUDGE;
        const double quiet = std::max(1 - attempt[k], 1e-12);
        const double diagonal = 1 - (own.count > 0 ? u / quiet : 0);
        scaledResidual[k] = residual[k] / diagonal;
        scaledU[k] = u / diagonal;
        vResidual += own.count / quiet * scaledResidual[k];
        vU += own.count / quiet * scaledU[k];
    }
    return scaledResidual - scaledU * (vResidual / (1 + vU));
}

VectorXd
NewtonStep(const std::vector<StationClass>& classes, const VectorXd& attempt)
{
    const VectorXd residual = Residual(classes, attempt);
    VectorXd step = classes.size() <= FEW_CLASSES ? SolveDense(classes, attempt, residual)
                                                  : SolveRankOne(classes, attempt, residual);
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
    const VectorXd silences = Silences(classes, attempt);
    for (Index k = 0; k < attempt.size(); ++k)
    {
        point.attempt.push_back(attempt[k]);
        point.collision.push_back(1 - silences[k]);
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
