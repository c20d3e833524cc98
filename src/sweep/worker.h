// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_WORKER_H
#define WIFI_POLICING_WORKER_H

#include "sweep/measurement.h"

namespace ns3::policing
{

/// The hidden subcommand of this program that answers MeasureInWorker.
inline const std::string WORKER_COMMAND = "worker";

/**
 * Measure(), in a new process of this program.
 * @throws std::runtime_error with what the process said, if it fails or crashes
 */
std::vector<double> MeasureInWorker(const Experiment& experiment, uint64_t seed);

/// The worker's side: reads the experiment from standard input and prints the values.
void ServeAsWorker();

} // namespace ns3::policing

#endif // WIFI_POLICING_WORKER_H
