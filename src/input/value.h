// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_VALUE_H
#define WIFI_POLICING_VALUE_H

#include "input/input-error.h"

#include "ns3/policing-range.h"

#include <string>
#include <variant>
#include <vector>

namespace ns3::policing
{

/// A value from a file or a flag, before any key has given it a meaning.
struct Value
{
    using List = std::vector<Value>;

    std::variant<bool, double, std::string, List> data;
    std::string origin{}; ///< "file:line", or the flag

    /// As TOML. Reading that back gives the same value to the bit.
    std::string ToToml() const;

    /// ToToml, cut to a length that suits a message.
    std::string Excerpt() const;
};

/// A value does not suit its key. The reader adds where it stands and what is allowed.
struct BadValue
{
    std::string reason;
};

/// The message for that.
InputError Refusal(const std::string& key,
                   const Value& value,
                   const BadValue& bad,
                   const std::string& allowed);

// These throw BadValue.
double ReadNumber(const Value& value, Unit unit);
double ReadNumber(const Value& value, const Range& range);
bool ReadFlag(const Value& value);
const std::string& ReadText(const Value& value);

/// The index of the choice that the value names, in any case and with blanks around it or not.
std::size_t ReadChoice(const Value& value, const std::vector<std::string>& choices);

/// The shortest text that reads back as this number, with no exponent where it is whole.
std::string FormatExact(double number);

} // namespace ns3::policing

#endif // WIFI_POLICING_VALUE_H
