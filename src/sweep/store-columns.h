// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_STORE_COLUMNS_H
#define WIFI_POLICING_STORE_COLUMNS_H

#include "sweep/measurement.h"

namespace ns3::policing
{

/// What the values in the lines of one log are. Any other release's are found by their names.
struct StoreColumns
{
    std::vector<std::string> metrics;
    std::vector<std::string> series;

    /// Those that this release writes.
    static StoreColumns Current();

    /// Those that format 1 has without naming them.
    static StoreColumns OfFormat1();

    /// Whether every current one is among them.
    bool AreComplete() const;

    /**
     * Stored values as those of a Measurement, with NaN for what they lack.
     * @throws std::runtime_error if their number does not fit
     */
    std::vector<double> ToCurrent(const std::vector<double>& stored, std::size_t groups) const;
};

/// The number of groups in a line of format 1, which does not say it.
std::size_t GroupsInFormat1(const std::vector<double>& stored);

/// Empties what format 1 measured wrongly in this scenario, and adds what follows from the rest.
void RepairFormat1(const Experiment& experiment, std::vector<double>& values);

} // namespace ns3::policing

#endif // WIFI_POLICING_STORE_COLUMNS_H
