// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_BASELINE_H
#define WIFI_POLICING_BASELINE_H

#include "engine/engine.h"

namespace ns3::policing
{

/// A run against the same network with everyone honest. NaN where that carries nothing.
struct Comparison
{
    std::vector<double> gains;      ///< by group
    double honestLoss;              ///< with the AP as the scenario has it
    double policingCost;            ///< with policing off
    std::vector<double> netGains{}; ///< likewise, by group
};

/// The groups that have the keys of another, but not its prospects: they stand elsewhere in the
/// ring, and so hear other neighbours, or decode other frames of a collision.
std::vector<std::size_t> GroupsApartByPlace(const Scenario& twin);

/// Does the runs that the comparison needs, if any, with the same seed.
Comparison CompareWithHonestPlay(const Engine& engine,
                                 const Scenario& scenario,
                                 uint64_t seed,
                                 const std::vector<StationResult>& stations);

} // namespace ns3::policing

#endif // WIFI_POLICING_BASELINE_H
