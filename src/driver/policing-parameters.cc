// SPDX-License-Identifier: GPL-2.0-only

#include "policing-parameters.h"

#include <boost/algorithm/string/trim.hpp>
#include <cmath>
#include <sstream>
#include <stdexcept>

namespace ns3::policing
{
namespace
{

double
ParseValue(const Parameter& parameter, const std::string& text)
{
    std::istringstream stream(text);
    stream.imbue(std::locale::classic());
    const std::optional<Range>& range = parameter.range;
    double value = text == "true" ? 1 : 0;
    const bool allowed = range ? stream >> value && stream.eof() && value >= range->least &&
                                     value <= range->most &&
                                     (!range->whole || value == std::floor(value))
                               : text == "true" || text == "false";
    if (!allowed)
    {
        throw std::invalid_argument(parameter.name + '=' + text + " is not allowed; allowed: " +
                                    (range ? range->Describe() : "true or false"));
    }
    return value;
}

} // namespace

ParameterValues
DefaultsOf(const std::vector<Parameter>& parameters)
{
    ParameterValues defaults;
    for (const Parameter& parameter : parameters)
    {
        defaults[parameter.name] = parameter.byDefault;
    }
    return defaults;
}

ParameterValues
ParseParameters(const std::string& owner,
                const std::vector<Parameter>& parameters,
                const std::string& text)
{
    ParameterValues values = DefaultsOf(parameters);
    std::istringstream items(text);
    for (std::string item; std::getline(items, item, ',');)
    {
        const std::size_t equals = item.find('=');
        const std::string key = boost::trim_copy(item.substr(0, equals));
        const auto found = std::find_if(parameters.begin(), parameters.end(), [&](auto& one) {
            return one.name == key;
        });
        if (found == parameters.end() || equals == std::string::npos)
        {
            std::string message = '"' + item;
            message.append("\" sets no parameter of ").append(owner).append("; allowed:");
            for (const Parameter& parameter : parameters)
            {
                message.append(" ").append(parameter.name).append("=VALUE");
            }
            throw std::invalid_argument(parameters.empty() ? message + " none" : message);
        }
        values[key] = ParseValue(*found, boost::trim_copy(item.substr(equals + 1)));
    }
    return values;
}

} // namespace ns3::policing
