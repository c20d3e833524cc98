// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_WRITER_H
#define WIFI_POLICING_WRITER_H

#include "input/value.h"
#include "scenario/scenario.h"

namespace ns3::policing
{

using Entries = std::vector<std::pair<std::string, Value>>;

/// The values of a scenario under their keys.
struct ScenarioEntries
{
    Entries top;
    std::vector<Entries> groups;
    std::vector<Entries> aps{};
};

/// @param withDefaults false leaves out what a file need not say
ScenarioEntries EntriesOf(const Scenario& scenario, bool withDefaults);

/**
 * A file that reads back as this scenario. It leaves out defaults, so that it stays the same when
 * later releases add keys: sweeps derive their seeds from it.
 */
std::string CanonicalToml(const Scenario& scenario);

/// A text for each group, which is the same for groups whose stations are alike.
std::vector<std::string> KindsOfGroups(const Scenario& scenario);

} // namespace ns3::policing

#endif // WIFI_POLICING_WRITER_H
