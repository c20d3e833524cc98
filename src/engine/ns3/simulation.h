// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_NS3_SIMULATION_H
#define WIFI_POLICING_NS3_SIMULATION_H

#include "engine/engine.h"

namespace ns3::policing::full
{

/// Builds the network, and plays the time before time 0. A process can hold only one at a time.
std::unique_ptr<LiveRun> StartSimulation(const Scenario& scenario, const RunOptions& options);

} // namespace ns3::policing::full

#endif // WIFI_POLICING_NS3_SIMULATION_H
