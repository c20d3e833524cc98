// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_PARAMETERS_H
#define POLICING_PARAMETERS_H

#include "policing-range.h"

#include <map>
#include <optional>
#include <vector>

namespace ns3::policing
{

/// A number that a detector, control law or strategy declares. It becomes a scenario key.
struct Parameter
{
    std::string name;
    double byDefault;
    std::optional<Range> range; ///< none for true or false, which arrive as 1 and 0
    std::string meaning;
};

using ParameterValues = std::map<std::string, double>;

ParameterValues DefaultsOf(const std::vector<Parameter>& parameters);

/**
 * The defaults, with the changes in a text such as "on=5,off=20,silent=true".
 * @param owner what messages call the thing that has these parameters
 * @throws std::invalid_argument that says what is allowed
 */
ParameterValues ParseParameters(const std::string& owner,
                                const std::vector<Parameter>& parameters,
                                const std::string& text);

} // namespace ns3::policing

#endif // POLICING_PARAMETERS_H
