// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SUMMARY_H
#define WIFI_POLICING_SUMMARY_H

#include "sweep/sweep.h"

namespace ns3::policing
{

/// Writes the sweep into a folder as RESOLVED_SWEEP.
void WriteResolved(const Sweep& sweep, const Engine& engine, const std::filesystem::path& folder);

/**
 * Writes that, summary.csv, runs.csv and, if the sweep keeps them, series.csv. They depend on
 * which runs the store has, and not on how they got there.
 */
void WriteSummary(const Sweep& sweep,
                  const Engine& engine,
                  StoreReader& store,
                  const std::filesystem::path& folder);

} // namespace ns3::policing

#endif // WIFI_POLICING_SUMMARY_H
