// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_AXIS_VALUES_H
#define WIFI_POLICING_AXIS_VALUES_H

#include "scenario/reader.h"

namespace ns3::policing
{

/**
 * The values that one key of a [sweep] table takes, each checked and in its usual spelling.
 * @param spec a list or a single value under "", or a range's from, to, step or steps, and scale
 * @param options the table's other keys, in case this is a misspelling of one
 * @throws InputError
 */
Value::List AxisValues(const Document& document,
                       const std::string& key,
                       const Section& spec,
                       const std::vector<std::string>& options,
                       Warnings& warnings);

} // namespace ns3::policing

#endif // WIFI_POLICING_AXIS_VALUES_H
