// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_READER_H
#define WIFI_POLICING_READER_H

#include "input/document.h"
#include "scenario/scenario.h"

namespace ns3::policing
{

using Warnings = std::vector<std::string>;

/**
 * The scenario that a document describes. Its [sweep] table, if any, plays no part.
 * @param warnings gets what is allowed but probably not meant
 * @throws InputError with the place, the key and what is allowed
 */
Scenario ReadScenario(const Document& document, Warnings& warnings);

/// The scenario in a TOML text with these --set assignments, ignoring warnings.
Scenario ParseScenario(const std::string& toml, const std::vector<std::string>& assignments = {});

} // namespace ns3::policing

#endif // WIFI_POLICING_READER_H
