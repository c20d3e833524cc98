// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_THEORY_TABLES_H
#define WIFI_POLICING_THEORY_TABLES_H

#include "sweep/sweep.h"

namespace ns3::policing
{

/// Writes suppression.csv (x / x̄ against P_NACK, for several f) and virtual-failure.csv.
void WriteBackoffCurves(const Backoff& backoff, const std::filesystem::path& folder);

/// Writes observation.csv: the analytic engine's observation time at each point of a sweep.
void WriteObservationTimes(const Sweep& sweep, const std::filesystem::path& folder);

} // namespace ns3::policing

#endif // WIFI_POLICING_THEORY_TABLES_H
