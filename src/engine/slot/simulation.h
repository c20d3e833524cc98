// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SIMULATION_H
#define WIFI_POLICING_SIMULATION_H

#include "engine/engine.h"

namespace ns3::policing::slot
{

/// Which of the engine's two models plays a scenario.
enum class Detail
{
    EXCHANGES, ///< a Cell, for the scenarios that it suits
    FRAMES     ///< a Site
};

/// @param takesShortCuts false changes only the speed, and is what the short cuts are tested
/// against
RunResult Simulate(const Scenario& scenario,
                   const RunOptions& options,
                   Detail detail,
                   bool takesShortCuts = true);

std::unique_ptr<LiveRun> StartSimulation(const Scenario& scenario,
                                         const RunOptions& options,
                                         Detail detail);

} // namespace ns3::policing::slot

#endif // WIFI_POLICING_SIMULATION_H
