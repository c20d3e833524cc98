// SPDX-License-Identifier: GPL-2.0-only

#include "input/document.h"
#include "input/toml-library.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <regex>
#include <sstream>

namespace ns3::policing
{
namespace
{

std::string
Quoted(const std::string& text)
{
    std::ostringstream quoted;
    quoted << toml::toml_formatter(toml::value<std::string>(text),
                                   toml::format_flags::allow_unicode_strings);
    return quoted.str();
}

/// A --set brings text, since it cannot know its key's type. This writes 7 and not "7".
std::string
Typed(const std::string& key, const Value& value)
{
    const auto* text = std::get_if<std::string>(&value.data);
    static const std::regex PLAIN("true|false|-?(0|[1-9][0-9]{0,11})([.][0-9]{1,12})?");
    const bool isText = key == "name" || key == "ap" || key == "model_version";
    return text != nullptr && !isText && text->size() < 32 && std::regex_match(*text, PLAIN)
               ? *text
               : value.ToToml();
}

} // namespace

// Numbers are not left to toml++, which writes 10 as 10.0 and 0.1 with 17 digits: seeds follow from
// this text.
std::string
Value::ToToml() const
{
    if (const auto* flag = std::get_if<bool>(&data))
    {
        return *flag ? "true" : "false";
    }
    if (const auto* number = std::get_if<double>(&data))
    {
        return FormatExact(*number);
    }
    if (const auto* text = std::get_if<std::string>(&data))
    {
        return Quoted(*text);
    }
    std::vector<std::string> items;
    for (const Value& item : std::get<List>(data))
    {
        items.push_back(item.ToToml());
    }
    return fmt::format("[{}]", fmt::join(items, ", "));
}

std::string
Document::ToToml() const
{
    std::string text;
    const auto append = [&](const char* heading, const Section& section, bool quoteKeys) {
        text += heading;
        for (const auto& [key, value] : section.entries)
        {
            const bool quoted = quoteKeys && key.find('.') != std::string::npos;
            text += fmt::format("{} = {}\n", quoted ? Quoted(key) : key, Typed(key, value));
        }
    };
    append("", top, false);
    for (const Section& ap : aps)
    {
        append("\n[[aps]]\n", ap, false);
    }
    for (const Section& group : groups)
    {
        append("\n[[stations]]\n", group, false);
    }
    if (sweep)
    {
        append("\n[sweep]\n", *sweep, true);
    }
    return text;
}

} // namespace ns3::policing
