// SPDX-License-Identifier: GPL-2.0-only

#include "scenario/reader.h"

#include "input/input-error.h"
#include "scenario/consistency.h"
#include "scenario/keys.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace ns3::policing
{
namespace
{

template <typename Owner>
std::vector<std::string>
NamesOf(const std::vector<Key<Owner>>& keys, const std::string& prefix = "")
{
    std::vector<std::string> names;
    names.reserve(keys.size());
    for (const Key<Owner>& key : keys)
    {
        names.push_back(prefix + key.name);
    }
    return names;
}

/// The message for an unknown key. The nearest may be in another table: TOML puts a key that
/// follows [[stations]] into that group, whatever was meant.
InputError
UnknownKey(const std::string& key, const Value& value, const Group* group)
{
    const std::string strategy = group != nullptr ? group->strategy : Group().strategy;
    std::vector<std::string> owners;
    for (const StrategyKind& kind : StrategyKinds())
    {
        const std::vector<std::string> names = NamesOf(GroupKeys(kind.name));
        if (group != nullptr && std::find(names.begin(), names.end(), key) != names.end())
        {
            owners.push_back(kind.name);
        }
    }
    if (!owners.empty())
    {
        return InputError{fmt::format("{}: {} is not for the strategy \"{}\"; allowed with "
                                      "strategy.kind = \"{}\"",
                                      value.origin,
                                      key,
                                      strategy,
                                      fmt::join(owners, "\" or \""))};
    }
    const std::vector<std::string> inGroups = NamesOf(GroupKeys(strategy));
    const std::vector<std::string> atTop = NamesOf(ScenarioKeys());
    std::vector<std::string> known = group != nullptr ? inGroups : atTop;
    const std::vector<std::string>& elsewhere = group != nullptr ? atTop : inGroups;
    const std::size_t here = known.size();
    known.insert(known.end(), elsewhere.begin(), elsewhere.end());

    const std::string nearest = Nearest(key, known);
    const bool misplaced = static_cast<std::size_t>(std::find(known.begin(), known.end(), nearest) -
                                                    known.begin()) >= here;
    const char* home = group != nullptr ? ", which belongs outside [[stations]]"
                                        : ", which belongs in [[stations]]";
    const bool ofStrategy = group != nullptr && key.rfind("strategy.", 0) == 0;
    return InputError{fmt::format("{}: unknown key {}{}; did you mean {}{}?",
                                  value.origin,
                                  Value{key}.Excerpt(),
                                  ofStrategy ? " for the strategy \"" + strategy + '"' : "",
                                  nearest,
                                  misplaced ? home : "")};
}

InputError
UnknownApKey(const std::string& key, const Value& value)
{
    const std::vector<std::string> atTop = NamesOf(ScenarioKeys());
    return InputError{fmt::format("{}: unknown key {} in [[aps]]; {}",
                                  value.origin,
                                  Value{key}.Excerpt(),
                                  std::find(atTop.begin(), atTop.end(), key) != atTop.end()
                                      ? "it belongs above the first table, and holds for all APs"
                                      : "did you mean " + Nearest(key, NamesOf(ApKeys())) + '?')};
}

template <typename Owner>
const Key<Owner>*
FindKey(const std::vector<Key<Owner>>& keys, const std::string& name)
{
    const auto found =
        std::find_if(keys.begin(), keys.end(), [&](const auto& key) { return key.name == name; });
    return found == keys.end() ? nullptr : &*found;
}

template <typename Owner>
void
ReadKey(const Key<Owner>& key, const Section& section, Owner& owner)
{
    const Value* value = section.Find(key.name);
    try
    {
        if (value != nullptr)
        {
            key.read(*value, owner);
        }
    }
    catch (const BadValue& bad)
    {
        throw Refusal(key.name, *value, bad, key.allowed());
    }
}

template <typename Owner>
void
ReadSection(const std::vector<Key<Owner>>& keys, const Section& section, Owner& owner)
{
    for (const auto& [name, value] : section.entries)
    {
        const Key<Owner>* key = FindKey(keys, name);
        if (key == nullptr)
        {
            if constexpr (std::is_same_v<Owner, Group>)
            {
                throw UnknownKey(name, value, &owner);
            }
            throw std::is_same_v<Owner, AccessPoint> ? UnknownApKey(name, value)
                                                     : UnknownKey(name, value, nullptr);
        }
        ReadKey(*key, section, owner);
    }
}

template <typename Owner>
void
WarnOfIdleKeys(const std::vector<Key<Owner>>& keys,
               const Section& section,
               const Scenario& scenario,
               const Owner& owner,
               Warnings& warnings)
{
    for (const auto& [name, value] : section.entries)
    {
        const Key<Owner>& key = *FindKey(keys, name);
        if (key.AppliesIn(scenario, owner))
        {
            continue;
        }
        const std::string message =
            fmt::format("{}: {} is only for {}", value.origin, name, key.appliesTo);
        // Running at another rate than the one asked for would give a plausible wrong number.
        if (name == "rate" || name == "mcs")
        {
            throw InputError(
                fmt::format("{}; allowed here: {}", message, name == "mcs" ? "rate" : "mcs"));
        }
        const bool setsRate = name == "channel_width" || name == "streams" ||
                              name == "guard_interval" ||
                              (name == "links" && std::is_same_v<Owner, Scenario>);
        if (setsRate && key.write(owner)->ToToml() != key.write(Owner())->ToToml())
        {
            throw InputError(message);
        }
        warnings.push_back(message + ", and is ignored");
    }
}

Group
ReadGroup(const Document& document, std::size_t index, const Scenario& scenario, Warnings& warnings)
{
    const Section& section = document.groups[index];

    // These two decide the defaults and the other keys.
    Group first;
    ReadKey(*FindKey(GroupKeys(Group().strategy), "access_category"), section, first);
    ReadKey(*FindKey(GroupKeys(Group().strategy), "strategy.kind"), section, first);

    Group group = scenario.DefaultGroup(first.category);
    group.name = document.GroupName(index);
    group.strategy = first.strategy;
    group.strategyParameters = FindStrategyKind(group.strategy).Defaults();
    ReadSection(GroupKeys(group.strategy), section, group);
    WarnOfIdleKeys(GroupKeys(group.strategy), section, scenario, group, warnings);
    return group;
}

} // namespace

Scenario
ReadScenario(const Document& document, Warnings& warnings)
{
    Scenario scenario;
    ReadKey(*FindKey(ScenarioKeys(), "standard"), document.top, scenario);
    scenario = Scenario::For(*scenario.standard);
    ReadSection(ScenarioKeys(), document.top, scenario);

    if (document.aps.size() > MAX_APS)
    {
        throw InputError(fmt::format("{}: too many [[aps]]; allowed: up to {}",
                                     document.aps.back().origin,
                                     MAX_APS));
    }
    for (std::size_t index = 0; index < document.aps.size(); ++index)
    {
        AccessPoint ap = scenario.DefaultAp();
        ap.name = document.ApName(index);
        ReadSection(ApKeys(), document.aps[index], ap);
        WarnOfIdleKeys(ApKeys(), document.aps[index], scenario, ap, warnings);
        scenario.aps.push_back(ap);
    }
    WarnOfIdleKeys(ScenarioKeys(), document.top, scenario, scenario, warnings);

    if (document.groups.size() > layout::MAX_STATIONS)
    {
        throw InputError(fmt::format("{}: too many [[stations]]; allowed: up to {}",
                                     document.groups.back().origin,
                                     layout::MAX_STATIONS));
    }
    for (std::size_t index = 0; index < document.groups.size(); ++index)
    {
        const Group group = ReadGroup(document, index, scenario, warnings);
        if (document.top.Find("qos") == nullptr && (NeedsQos(group) || scenario.fairTxopMs > 0))
        {
            scenario.qos = true;
        }
        scenario.groups.push_back(group);
    }
    CheckConsistency(scenario, document, warnings);
    return scenario;
}

Scenario
ParseScenario(const std::string& toml, const std::vector<std::string>& assignments)
{
    Document document = Document::Parse(toml, "scenario");
    for (const std::string& assignment : assignments)
    {
        document.Override(assignment);
    }
    Warnings ignored;
    return ReadScenario(document, ignored);
}

} // namespace ns3::policing
