// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_WORKER_H
#define WIFI_POLICING_WORKER_H

#include "host/process.h"
#include "sweep/measurement.h"

namespace ns3::policing
{

/**
 * Measure(), in a new process of this program.
 * @throws std::runtime_error with what the process said, if it fails or crashes
 */
std::vector<double> MeasureInWorker(const Experiment& experiment, uint64_t seed);

/// The worker's side: the answer to a request of MeasureInWorker.
std::string Serve(const std::string& request);

/// Serve(), from standard input to standard output.
void ServeAsWorker();

} // namespace ns3::policing

#endif // WIFI_POLICING_WORKER_H
