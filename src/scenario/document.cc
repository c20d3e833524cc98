// SPDX-License-Identifier: GPL-2.0-only

#include "scenario/document.h"

#include "scenario/input-error.h"
#include "scenario/source-text.h"

#include <algorithm>
#include <boost/algorithm/string.hpp>
#include <fmt/format.h>
#include <sstream>

// Malformed input breaks assertions of toml++ 3.3 on its way to a proper error, and with NDEBUG
// they become assumptions for the optimiser. So they are neither checked nor assumed.
#undef NDEBUG
#define TOML_ENABLE_FORMATTERS 0
#define TOML_ASSERT(condition) static_cast<void>(0)
#include <toml++/toml.h>

namespace ns3::policing
{
namespace
{

using Place = std::function<std::string(const toml::node&)>;

const std::string GROUP_PREFIX = "stations.";
const std::string SWEEP_PREFIX = "sweep.";

/// strategy = "NAME" is short for strategy = { kind = "NAME" }.
std::string
Unabridged(const std::string& key)
{
    return key == "strategy" ? "strategy.kind" : key;
}

Value
Convert(const toml::node& node, const std::string& key, const Place& locate)
{
    if (const auto* flag = node.as_boolean())
    {
        return {flag->get(), locate(node)};
    }
    if (const auto* whole = node.as_integer())
    {
        return {static_cast<double>(whole->get()), locate(node)};
    }
    if (const auto* number = node.as_floating_point())
    {
        return {number->get(), locate(node)};
    }
    if (const auto* text = node.as_string())
    {
        return {text->get(), locate(node)};
    }
    if (const auto* array = node.as_array())
    {
        Value::List items;
        for (const toml::node& item : *array)
        {
            items.push_back(Convert(item, key, locate));
        }
        return {std::move(items), locate(node)};
    }
    throw InputError(
        fmt::format("{}: {} holds {}; allowed: numbers, text, true, false and lists of "
                    "them. Groups of stations are written [[stations]]",
                    locate(node),
                    key,
                    node.is_table() ? "a list of tables" : "a date or time"));
}

using Leaves = std::vector<std::pair<std::string, const toml::node*>>;

void
CollectLeaves(const toml::table& table, const std::string& prefix, Leaves& leaves)
{
    for (const auto& [key, node] : table)
    {
        const std::string path = prefix + std::string(key.str());
        if (node.is_table() && (!node.as_table()->empty() || path == "policing"))
        {
            CollectLeaves(*node.as_table(), path + '.', leaves);
        }
        else
        {
            leaves.emplace_back(Unabridged(path), &node);
        }
    }
}

Section
Flatten(const toml::table& table, const Place& locate)
{
    constexpr std::size_t MAX_KEYS = 1000;
    Leaves leaves;
    CollectLeaves(table, "", leaves);
    if (leaves.size() > MAX_KEYS)
    {
        throw InputError(fmt::format("{}: a table has over {} keys", locate(table), MAX_KEYS));
    }
    std::sort(leaves.begin(), leaves.end(), [](const auto& a, const auto& b) {
        return a.second->source().begin < b.second->source().begin;
    });
    Section section{locate(table), {}};
    for (const auto& [key, node] : leaves)
    {
        if (section.Find(key) != nullptr)
        {
            throw InputError(fmt::format("{}: {} is given twice", locate(*node), key));
        }
        // An empty table stands as an empty list, which no key takes: a misspelt one is reported.
        section.Set(key,
                    node->is_table() ? Value{Value::List{}, locate(*node)}
                                     : Convert(*node, key, locate));
    }
    return section;
}

toml::table
ParseToml(const std::string& text, const std::string& name)
{
    try
    {
        return toml::parse(text);
    }
    catch (const toml::parse_error& error)
    {
        std::istringstream lines(text);
        std::string line;
        for (auto left = error.source().begin.line; left > 0 && std::getline(lines, line); --left)
        {
        }
        const std::string hint = SyntaxHint(line);
        throw InputError(fmt::format("{}:{}: cannot read {}: {}{}",
                                     name,
                                     error.source().begin.line,
                                     Value{boost::trim_copy(line)}.Excerpt(),
                                     error.description(),
                                     hint.empty() ? "" : " (" + hint + ")"));
    }
}

} // namespace

const Value*
Section::Find(const std::string& key) const
{
    const auto found = std::find_if(entries.begin(), entries.end(), [&](const auto& entry) {
        return entry.first == key;
    });
    return found == entries.end() ? nullptr : &found->second;
}

void
Section::Set(const std::string& key, Value value)
{
    for (auto& entry : entries)
    {
        if (entry.first == key)
        {
            entry.second = std::move(value);
            return;
        }
    }
    entries.emplace_back(key, std::move(value));
}

Document
Document::Load(const std::string& path, const std::vector<std::string>& assignments)
{
    Document document = Parse(ReadBytes(path), path);
    for (const std::string& assignment : assignments)
    {
        document.Override(assignment);
    }
    return document;
}

Document
Document::Parse(const std::string& bytes, const std::string& name)
{
    toml::table root = ParseToml(NormaliseToml(bytes, name), name);
    const Place locate = [&](const toml::node& node) {
        return fmt::format("{}:{}", name, node.source().begin.line);
    };
    Document document;
    if (const toml::node* stations = root.get("stations"))
    {
        if (!stations->is_array_of_tables())
        {
            throw InputError(locate(*stations) +
                             ": stations must be groups, each headed [[stations]] in double "
                             "brackets");
        }
        for (const toml::node& group : *stations->as_array())
        {
            document.groups.push_back(Flatten(*group.as_table(), locate));
        }
        root.erase("stations");
    }
    if (const toml::node* sweep = root.get("sweep"))
    {
        if (!sweep->is_table())
        {
            throw InputError(locate(*sweep) + ": sweep must be one table, headed [sweep]");
        }
        document.sweep = Flatten(*sweep->as_table(), locate);
        root.erase("sweep");
    }
    document.top = Flatten(root, locate);
    document.top.origin = name;
    return document;
}

std::string
Document::GroupName(std::size_t index) const
{
    const Value* name = groups[index].Find("name");
    const auto* text = name != nullptr ? std::get_if<std::string>(&name->data) : nullptr;
    return text != nullptr ? *text : fmt::format("group{}", index + 1);
}

std::pair<std::optional<std::size_t>, std::string>
Document::Locate(const std::string& key, const std::string& origin) const
{
    if (!boost::starts_with(key, GROUP_PREFIX))
    {
        return {std::nullopt, key};
    }
    // A name may hold dots itself, so the longest one that fits is meant.
    const std::string rest = key.substr(GROUP_PREFIX.size());
    std::vector<std::string> names;
    std::optional<std::size_t> best;
    for (std::size_t i = 0; i < groups.size(); ++i)
    {
        names.push_back(GroupName(i));
        if (boost::starts_with(rest, names[i] + '.') &&
            (!best || names[i].size() > names[*best].size()))
        {
            best = i;
        }
    }
    if (!best)
    {
        throw InputError(fmt::format("{}: {} names no group of stations; allowed: "
                                     "stations.NAME.KEY, where NAME is one of: {}",
                                     origin,
                                     key,
                                     fmt::join(names, ", ")));
    }
    return {best, Unabridged(rest.substr(names[*best].size() + 1))};
}

void
Document::Override(const std::string& key, const Value& value)
{
    if (boost::starts_with(key, SWEEP_PREFIX))
    {
        sweep = sweep.value_or(Section{value.origin, {}});
        sweep->Set(key.substr(SWEEP_PREFIX.size()), value);
        return;
    }
    const auto [group, leaf] = Locate(key, value.origin);
    (group ? groups[*group] : top).Set(leaf, value);
}

void
Document::Override(const std::string& assignment)
{
    const std::string origin = "--set " + Value{assignment}.Excerpt();
    // A group's name may hold "=", so the search for that starts after it.
    std::size_t keyEnd = 0;
    for (std::size_t i = 0; i < groups.size(); ++i)
    {
        const std::string prefix = GROUP_PREFIX + GroupName(i) + '.';
        keyEnd = boost::starts_with(assignment, prefix) ? std::max(keyEnd, prefix.size()) : keyEnd;
    }
    const std::size_t equals = assignment.find('=', keyEnd);
    if (equals == std::string::npos)
    {
        throw InputError(origin + ": expected KEY=VALUE, as in policing.alpha=0.2");
    }
    const std::string key = boost::trim_copy(assignment.substr(0, equals));
    const std::string text = boost::trim_copy(assignment.substr(equals + 1));

    // What the shell has stripped of its quotes, such as 802.11g or 10s, is text.
    const bool bracketed = !text.empty() && (text[0] == '[' || text[0] == '{');
    const bool quoted = !text.empty() && (text[0] == '"' || text[0] == '\'');
    const std::string toml = bracketed || quoted ? text : Value{text}.ToToml();
    const toml::table parsed = ParseToml(NormaliseToml("v = " + toml, origin), origin);
    if (parsed.size() != 1)
    {
        throw InputError(origin + ": expected one value");
    }
    if (sweep && boost::starts_with(key, SWEEP_PREFIX))
    {
        // New values replace a range, whose parts stand as KEY.from and so on.
        const std::string part = key.substr(SWEEP_PREFIX.size()) + '.';
        const auto isPart = [&](const auto& entry) {
            return boost::starts_with(entry.first, part);
        };
        auto& entries = sweep->entries;
        entries.erase(std::remove_if(entries.begin(), entries.end(), isPart), entries.end());
    }
    const Section values = Flatten(parsed, [&](const toml::node&) { return std::string(origin); });
    for (const auto& [path, value] : values.entries)
    {
        Override(key + path.substr(1), value);
    }
}

} // namespace ns3::policing
