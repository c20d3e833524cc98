// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_KEY_BUILDERS_H
#define WIFI_POLICING_KEY_BUILDERS_H

#include "scenario/keys.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

/// Makes a Key of a field, for each type that fields have.
namespace ns3::policing::key_builders
{

using Names = std::vector<std::string>;

/// The field that a chain of member pointers leads to.
template <auto... MEMBERS>
constexpr auto FIELD = [](auto& owner) -> auto&
{
    return (owner.*....*MEMBERS);
};

template <typename Owner, typename Field>
Key<Owner>
Number(std::string name, Field field, Range range, std::string meaning)
{
    using Type = std::decay_t<decltype(field(std::declval<Owner&>()))>;
    range.whole = range.whole || std::is_integral_v<Type>;
    return {std::move(name),
            std::move(meaning),
            [range] { return range.Describe(); },
            [=](const Value& value, Owner& owner) {
                field(owner) = static_cast<Type>(ReadNumber(value, range));
            },
            [=](const Owner& owner) -> std::optional<Value> {
                const std::optional<double> number = field(owner);
                return number ? std::optional(Value{*number}) : std::nullopt;
            },
            range};
}

template <typename Owner, typename Field>
Key<Owner>
Flag(std::string name, Field field, std::string meaning)
{
    return {std::move(name),
            std::move(meaning),
            [] { return "true or false"; },
            [=](const Value& value, Owner& owner) { field(owner) = ReadFlag(value); },
            [=](const Owner& owner) { return Value{static_cast<bool>(field(owner))}; }};
}

/// A choice among names. The field holds the name, or an enumerator in the order of the names.
template <typename Owner, typename Field>
Key<Owner>
Choice(std::string name, Field field, const std::function<Names()>& names, std::string meaning)
{
    using Type = std::decay_t<decltype(field(std::declval<Owner&>()))>;
    return {std::move(name),
            std::move(meaning),
            [=] { return fmt::format("\"{}\"", fmt::join(names(), "\", \"")); },
            [=](const Value& value, Owner& owner) {
                const Names choices = names();
                const std::size_t index = ReadChoice(value, choices);
                if constexpr (std::is_enum_v<Type>)
                {
                    field(owner) = static_cast<Type>(index);
                }
                else if constexpr (std::is_pointer_v<Type>)
                {
                    field(owner) = &Standards()[index];
                }
                else
                {
                    field(owner) = choices[index];
                }
            },
            [=](const Owner& owner) {
                if constexpr (std::is_enum_v<Type>)
                {
                    return Value{names().at(static_cast<std::size_t>(field(owner)))};
                }
                else if constexpr (std::is_pointer_v<Type>)
                {
                    return Value{field(owner)->name};
                }
                else
                {
                    return Value{field(owner)};
                }
            }};
}

inline std::function<Names()>
OneOf(const Names& names)
{
    return [names] { return names; };
}

template <typename Items>
Names
NamesOf(const Items& items)
{
    Names names;
    for (const auto& item : items)
    {
        names.push_back(item.name);
    }
    return names;
}

} // namespace ns3::policing::key_builders

#endif // WIFI_POLICING_KEY_BUILDERS_H
