// SPDX-License-Identifier: GPL-2.0-only

#include "policing-stability.h"

#include "policing-root.h"

#include <Eigen/Eigenvalues>

namespace ns3::policing
{
namespace
{

/// Below this, a P_NACK is the solvers' rounding around an honest station's zero.
constexpr double NEGLIGIBLE = 1e-7;

/// Moves all penalties at once, as Algorithm 1 does, each with a gain that halves on overshoot.
std::vector<StationClass>
RelaxTogether(std::vector<StationClass> classes, const RateRatios& ratios)
{
    constexpr int MAX_STEPS = 5000;
    std::vector<double> gains(classes.size(), 0.1);
    std::vector<double> lastExcess(classes.size(), 0);
    for (int step = 0; step < MAX_STEPS; ++step)
    {
        const std::vector<double> seen = ratios(classes);
        bool resting = true;
        for (std::size_t k = 0; k < classes.size(); ++k)
        {
            double& nackProbability = classes[k].nackProbability;
            const double excess = (seen[k] - 1) / (seen[k] + 1);
            const bool pinned = nackProbability == (excess > 0 ? 1 : 0);
            if (!pinned)
            {
                resting = resting && std::abs(excess) < 1e-10;
                gains[k] *= excess * lastExcess[k] < 0 ? 0.5 : 1.2;
                gains[k] = std::clamp(gains[k], 1e-4, 1e4);
                nackProbability = std::clamp(nackProbability + gains[k] * excess, 0.0, 1.0);
                lastExcess[k] = excess;
            }
        }
        if (resting)
        {
            for (StationClass& stations : classes)
            {
                stations.nackProbability *= stations.nackProbability < NEGLIGIBLE ? 0 : 1;
            }
            return classes;
        }
    }
    throw ConvergenceError("the equilibrium penalties did not converge in " +
                           std::to_string(MAX_STEPS) + " steps");
}

} // namespace

std::vector<StationClass>
FindEquilibrium(std::vector<StationClass> classes, const RateRatios& ratios)
{
    if (classes.size() > FEW_CLASSES)
    {
        return RelaxTogether(std::move(classes), ratios);
    }
    constexpr int MAX_ROUNDS = 500;
    for (int round = 0; round < MAX_ROUNDS; ++round)
    {
        double largestMove = 0;
        for (std::size_t k = 0; k < classes.size(); ++k)
        {
            const double before = classes[k].nackProbability;
            const double root = FallingRoot([&](double nackProbability) {
                classes[k].nackProbability = nackProbability;
                return ratios(classes)[k] - 1;
            });
            classes[k].nackProbability = root < NEGLIGIBLE ? 0 : root;
            largestMove = std::max(largestMove, std::abs(classes[k].nackProbability - before));
        }
        if (largestMove < 1e-9)
        {
            return classes;
        }
    }
    throw ConvergenceError("the equilibrium penalties did not converge in " +
                           std::to_string(MAX_ROUNDS) + " rounds");
}

std::optional<double>
LargestStableAlpha(const std::vector<StationClass>& equilibrium, const RateRatios& ratios)
{
    // Each station has a penalty of its own, so like stations can also swing against each other.
    // Splitting one off from each class brings those modes into the Jacobian.
    std::vector<StationClass> classes;
    std::vector<std::size_t> controlled;
    for (StationClass stations : equilibrium)
    {
        if (stations.count > 0 && stations.nackProbability > 0 && stations.nackProbability < 1)
        {
            if (stations.count > 1)
            {
                controlled.push_back(classes.size());
                classes.push_back(stations);
                --classes.back().count;
                stations.count = 1;
            }
            controlled.push_back(classes.size());
        }
        classes.push_back(stations);
    }
    if (controlled.empty())
    {
        return std::nullopt;
    }

    const auto size = static_cast<Eigen::Index>(controlled.size());
    const std::vector<double> atRest = ratios(classes);
    Eigen::MatrixXd jacobian(size, size);
    for (Eigen::Index column = 0; column < size; ++column)
    {
        auto nudged = classes;
        double& nackProbability = nudged[controlled[column]].nackProbability;
        const double step = nackProbability < 0.5 ? 1e-6 : -1e-6;
        nackProbability += step;
        const std::vector<double> moved = ratios(nudged);
        for (Eigen::Index row = 0; row < size; ++row)
        {
            jacobian(row, column) = (moved[controlled[row]] - atRest[controlled[row]]) / step;
        }
    }

    // p <- p + alpha (x / x̄ - 1) is stable while |1 + alpha lambda| < 1 for every eigenvalue.
    const Eigen::ArrayXcd eigenvalues = jacobian.eigenvalues().array();
    return std::max(0.0, (-2 * eigenvalues.real() / eigenvalues.abs2()).minCoeff());
}

} // namespace ns3::policing
