// SPDX-License-Identifier: GPL-2.0-only

// How a --set, or a point of a sweep, changes a document.

#include "input/document.h"

#include "ns3/policing-strategy.h"

#include <algorithm>
#include <boost/algorithm/string.hpp>
#include <boost/locale/encoding_utf.hpp>
#include <fmt/format.h>

namespace ns3::policing
{
namespace
{

const std::string GROUP_PREFIX = "stations.";
const std::string AP_PREFIX = "aps.";
const std::string SWEEP_PREFIX = "sweep.";

template <typename Predicate>
void
EraseIf(Section& section, Predicate predicate)
{
    auto& entries = section.entries;
    entries.erase(std::remove_if(entries.begin(), entries.end(), predicate), entries.end());
}

bool
Takes(const StrategyKind& kind, const std::string& key)
{
    return std::any_of(kind.parameters.begin(), kind.parameters.end(), [&](const auto& parameter) {
        return key == "strategy." + parameter.name;
    });
}

/// A strategy that is replaced takes its own parameters with it. Misspelt ones stay to be reported.
void
DropOtherParameters(Section& group, const Value& chosen)
{
    const auto* name = std::get_if<std::string>(&chosen.data);
    EraseIf(group, [&](const auto& entry) {
        bool ofAny = false;
        bool ofChosen = false;
        for (const StrategyKind& kind : StrategyKinds())
        {
            const bool isChosen =
                name != nullptr && boost::iequals(boost::trim_copy(*name), kind.name);
            ofAny = ofAny || Takes(kind, entry.first);
            ofChosen = ofChosen || (isChosen && Takes(kind, entry.first));
        }
        return ofAny && !ofChosen;
    });
}

/// The swept key that an entry of [sweep] belongs to. A range's parts stand as KEY.from and so on.
std::string
SweptKeyOf(const std::string& path)
{
    for (const std::string part : {".from", ".to", ".step", ".steps", ".scale"})
    {
        if (boost::ends_with(path, part))
        {
            return path.substr(0, path.size() - part.size());
        }
    }
    return path;
}

/// New values replace a key's list or range where it stands. A part of a range keeps the others.
void
ReplaceSwept(Section& sweep, const std::string& path, const Section& values)
{
    std::string key = SweptKeyOf(path);
    const std::string part = path.substr(key.size());
    const auto isOfKey = [&](const auto& entry) {
        const std::string other = SweptKeyOf(entry.first);
        return other == key || other == key + ".kind" || other + ".kind" == key;
    };
    auto& entries = sweep.entries;
    const auto first = std::find_if(entries.begin(), entries.end(), isOfKey);
    auto place = first - entries.begin();
    if (first != entries.end() && values.entries.front().first != ".kind")
    {
        key = SweptKeyOf(first->first); // as `together` may spell it
    }
    EraseIf(sweep, [&](const auto& entry) {
        return isOfKey(entry) && (part.empty() || entry.first == key || entry.first == key + part);
    });
    for (const auto& [leaf, value] : values.entries)
    {
        const std::string name = key + part += leaf;
        if (sweep.Find(name) == nullptr)
        {
            entries.emplace(entries.begin() + place++, name, value);
        }
        sweep.Set(name, value);
    }
}

std::vector<std::string>
GroupNames(const Document& document)
{
    std::vector<std::string> names;
    while (names.size() < document.groups.size())
    {
        names.push_back(document.GroupName(names.size()));
    }
    return names;
}

std::vector<std::string>
ApNames(const Document& document)
{
    std::vector<std::string> names;
    while (names.size() < document.aps.size())
    {
        names.push_back(document.ApName(names.size()));
    }
    return names;
}

/// Reads a key as PREFIX NAME.KEY, if it has that prefix.
std::pair<std::optional<std::size_t>, std::string>
LocateAmong(const std::vector<std::string>& names,
            const std::string& prefix,
            const char* what,
            const std::string& key,
            const std::string& origin)
{
    if (!boost::starts_with(key, prefix))
    {
        return {std::nullopt, key};
    }
    // A name may hold dots itself, so the longest one that fits is meant.
    const std::string rest = key.substr(prefix.size());
    std::optional<std::size_t> best;
    for (std::size_t i = 0; i < names.size(); ++i)
    {
        if (boost::starts_with(rest, names[i] + '.') &&
            (!best || names[i].size() > names[*best].size()))
        {
            best = i;
        }
    }
    if (!best)
    {
        throw InputError(
            fmt::format("{}: {} names no {}; allowed: {}NAME.KEY, where NAME is one of: {}",
                        origin,
                        key,
                        what,
                        prefix,
                        names.empty() ? "(the file has none)" : boost::join(names, ", ")));
    }
    return {best, rest.substr(names[*best].size() + 1)};
}

} // namespace

std::string
Unabridged(const std::string& key)
{
    return key == "strategy" ? "strategy.kind" : key;
}

std::pair<std::optional<std::size_t>, std::string>
Document::Locate(const std::string& key, const std::string& origin) const
{
    auto place = LocateAmong(GroupNames(*this), GROUP_PREFIX, "group of stations", key, origin);
    place.second = place.first ? Unabridged(place.second) : key;
    return place;
}

std::pair<std::optional<std::size_t>, std::string>
Document::LocateAp(const std::string& key, const std::string& origin) const
{
    return LocateAmong(ApNames(*this), AP_PREFIX, "AP", key, origin);
}

const Value*
Document::Find(const std::string& key) const
{
    if (const auto [ap, leaf] = LocateAp(key, ""); ap)
    {
        return aps[*ap].Find(leaf);
    }
    const auto [group, leaf] = Locate(key, "");
    return (group ? groups[*group] : top).Find(leaf);
}

void
Document::Override(const std::string& key, const Value& value)
{
    if (boost::starts_with(key, SWEEP_PREFIX))
    {
        sweep = sweep.value_or(Section{value.origin, {}});
        ReplaceSwept(*sweep, key.substr(SWEEP_PREFIX.size()), {value.origin, {{"", value}}});
        return;
    }
    if (const auto [ap, leaf] = LocateAp(key, value.origin); ap)
    {
        aps[*ap].Set(leaf, value);
        return;
    }
    const auto [group, leaf] = Locate(key, value.origin);
    (group ? groups[*group] : top).Set(leaf, value);
    if (group && leaf == "strategy.kind")
    {
        DropOtherParameters(groups[*group], value);
    }
}

void
Document::Override(const std::string& assignment)
{
    const std::string origin = "--set " + Value{assignment}.Excerpt();
    // A name may hold "=", so the search for that starts after it.
    std::size_t keyEnd = 0;
    for (const auto& [table, names] :
         {std::pair{GROUP_PREFIX, GroupNames(*this)}, {AP_PREFIX, ApNames(*this)}})
    {
        for (const std::string& name : names)
        {
            const std::string prefix = table + name + '.';
            keyEnd = std::max(keyEnd, boost::starts_with(assignment, prefix) ? prefix.size() : 0);
        }
    }
    const std::size_t equals = assignment.find('=', keyEnd);
    if (equals == std::string::npos)
    {
        throw InputError(origin + ": expected KEY=VALUE, as in policing.alpha=0.2");
    }
    if (boost::locale::conv::utf_to_utf<char>(assignment) != assignment)
    {
        throw InputError(origin + ": is not UTF-8, and its code page cannot be told");
    }
    const std::string key = boost::trim_copy(assignment.substr(0, equals));
    const std::string text = boost::trim_copy(assignment.substr(equals + 1));

    // What the shell has stripped of its quotes, such as 802.11g or 10s, is text.
    const bool bracketed = !text.empty() && (text[0] == '[' || text[0] == '{');
    const bool quoted = !text.empty() && (text[0] == '"' || text[0] == '\'');
    const Section values = ParseValue(bracketed || quoted ? text : Value{text}.ToToml(), origin);
    if (sweep && boost::starts_with(key, SWEEP_PREFIX))
    {
        ReplaceSwept(*sweep, key.substr(SWEEP_PREFIX.size()), values);
        return;
    }
    for (const auto& [path, value] : values.entries)
    {
        Override(key + path, value);
    }
}

} // namespace ns3::policing
