// SPDX-License-Identifier: GPL-2.0-only

#include "policing-stage-correlation.h"

#include "policing-portable-math.h"

#include <Eigen/LU>

namespace ns3::policing
{
namespace
{

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// The symmetric C with drift C + C drift' + source = 0.
MatrixXd
SolveLyapunov(const MatrixXd& drift, const MatrixXd& source)
{
    const Index size = drift.rows();
    const auto packed = [](Index a, Index b) {
        return std::max(a, b) * (std::max(a, b) + 1) / 2 + std::min(a, b);
    };
    const Index unknowns = size * (size + 1) / 2;
    MatrixXd system = MatrixXd::Zero(unknowns, unknowns);
    VectorXd right(unknowns);
    for (Index a = 0; a < size; ++a)
    {
        for (Index b = 0; b <= a; ++b)
        {
            right[packed(a, b)] = -source(a, b);
            for (Index k = 0; k < size; ++k)
            {
                system(packed(a, b), packed(k, b)) += drift(a, k);
                system(packed(a, b), packed(a, k)) += drift(b, k);
            }
        }
    }
    // Full pivoting is unblocked, so the order of its sums does not follow the cache size.
    const VectorXd solution = system.fullPivLu().solve(right);
    return MatrixXd::NullaryExpr(size, size, [&](Index a, Index b) {
        return solution[packed(a, b)];
    });
}

} // namespace

std::vector<double>
StageSuccessFactors(const Backoff& backoff, bool countsBusySlots, double failure)
{
    const Index stages = backoff.retryLimit;
    std::vector<double> factors(stages, 1.0);
    // With a window of two or less a station may send in every slot: there is nothing to expand in.
    if (failure <= 0 || failure >= 1 || backoff.Window(0) <= 2)
    {
        return factors;
    }

    VectorXd hazard(stages);    // attempts per slot in each stage
    VectorXd occupancy(stages); // share of slots spent in each stage
    for (Index stage = 0; stage < stages; ++stage)
    {
        hazard[stage] = 2.0 / (backoff.Window(stage) + (countsBusySlots ? 1 : 0));
        occupancy[stage] = Power(failure, stage) / hazard[stage];
    }
    occupancy /= occupancy.sum();
    const VectorXd attempts = occupancy.cwiseProduct(hazard);
    const double success = 1 - failure;
    const double others = Log(success) / Log(1 - attempts.sum());

    MatrixXd drift = MatrixXd::Zero(stages, stages);
    VectorXd push = VectorXd::Zero(stages); // how occupancy moves when another station sends
    for (Index stage = 0; stage < stages; ++stage)
    {
        const Index next = (stage + 1) % stages;
        drift(stage, stage) -= hazard[stage];
        drift(0, stage) += hazard[stage] * success;
        drift(next, stage) += hazard[stage] * failure;
        push[next] += success * attempts[stage];
        push[0] -= success * attempts[stage];
    }
    drift += std::max(0.0, others - 1) * push * hazard.transpose();
    // Occupancies sum to one, which leaves the drift singular along a mode that carries no noise.
    drift.colwise() -= occupancy;

    const VectorXd excess = attempts - attempts.sum() * occupancy;
    const MatrixXd covariance = SolveLyapunov(
        drift,
        push * excess.transpose() + excess * push.transpose() + push * push.transpose());
    for (Index stage = 0; stage < stages; ++stage)
    {
        // A stage this rare is rounding noise in the solution, and has no weight in any sum.
        if (occupancy[stage] > 1e-9)
        {
            factors[stage] = Exp(-others * covariance.col(stage).dot(hazard) / occupancy[stage]);
        }
    }
    return factors;
}

} // namespace ns3::policing
