// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SIMULATION_H
#define WIFI_POLICING_SIMULATION_H

#include "engine/engine.h"

namespace ns3::policing::slot
{

/// Which of the engine's two models plays a scenario.
enum class Detail
{
    EXCHANGES,  ///< a Cell, for the scenarios that it suits
    FRAMES,     ///< a Site
    EVERY_FRAME ///< a Site without its short cuts, against which to test them
};

RunResult Simulate(const Scenario& scenario, const RunOptions& options, Detail detail);

} // namespace ns3::policing::slot

#endif // WIFI_POLICING_SIMULATION_H
