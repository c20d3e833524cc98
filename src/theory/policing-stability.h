// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_STABILITY_H
#define POLICING_STABILITY_H

#include "policing-fixed-point.h"

#include <functional>
#include <optional>

namespace ns3::policing
{

/// What the controller sees: x / x̄ of each class, given the classes with their P_NACK.
using RateRatios = std::function<std::vector<double>(const std::vector<StationClass>&)>;

/**
 * The classes with the P_NACK at which Algorithm 1 rests: 0 for a class at or below the fair rate,
 * 1 for one that suppression cannot slow to it, and otherwise the value that gives x = x̄.
 * @throws ConvergenceError
 */
std::vector<StationClass> FindEquilibrium(std::vector<StationClass> classes,
                                          const RateRatios& ratios);

/**
 * The alpha above which that equilibrium is unstable, from the eigenvalues of the closed loop's
 * Jacobian. Empty if no class has 0 < P_NACK < 1, since no alpha can then upset it.
 */
std::optional<double> LargestStableAlpha(const std::vector<StationClass>& equilibrium,
                                         const RateRatios& ratios);

} // namespace ns3::policing

#endif // POLICING_STABILITY_H
