// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_CONSISTENCY_H
#define WIFI_POLICING_CONSISTENCY_H

#include "scenario/reader.h"

namespace ns3::policing
{

bool NeedsQos(const Group& group);

/**
 * Checks the values of a scenario against each other.
 * @param document the one that it was read from, for the places in messages
 * @throws InputError
 */
void CheckConsistency(const Scenario& scenario, const Document& document, Warnings& warnings);

} // namespace ns3::policing

#endif // WIFI_POLICING_CONSISTENCY_H
