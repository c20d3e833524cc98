// SPDX-License-Identifier: GPL-2.0-only

#include "scenario/writer.h"

#include "scenario/keys.h"

#include <algorithm>
#include <fmt/format.h>

namespace ns3::policing
{
namespace
{

template <typename Owner>
Entries
Write(const std::vector<Key<Owner>>& keys,
      const Scenario& scenario,
      const Owner& owner,
      const Owner* defaults)
{
    Entries entries;
    for (const Key<Owner>& key : keys)
    {
        const auto value = key.AppliesIn(scenario, owner) ? key.write(owner) : std::nullopt;
        const auto usual = defaults != nullptr ? key.write(*defaults) : std::nullopt;
        if (value && !(usual && usual->ToToml() == value->ToToml()))
        {
            entries.emplace_back(key.name, *value);
        }
    }
    return entries;
}

} // namespace

ScenarioEntries
EntriesOf(const Scenario& scenario, bool withDefaults)
{
    // The keys that decide the other defaults are measured against the plain default.
    Scenario usual = Scenario::For(*scenario.standard);
    usual.standard = Scenario().standard;
    ScenarioEntries entries{
        Write(ScenarioKeys(), scenario, scenario, withDefaults ? nullptr : &usual),
        {}};
    for (const Group& group : scenario.groups)
    {
        Group plain = scenario.DefaultGroup(group.category);
        plain.category = Group().category;
        plain.strategyParameters = FindStrategyKind(group.strategy).Defaults();
        entries.groups.push_back(
            Write(GroupKeys(group.strategy), scenario, group, withDefaults ? nullptr : &plain));
    }
    AccessPoint plainAp = scenario.DefaultAp();
    plainAp.name.clear();
    for (const AccessPoint& ap : scenario.aps)
    {
        entries.aps.push_back(Write(ApKeys(), scenario, ap, withDefaults ? nullptr : &plainAp));
    }
    return entries;
}

std::string
CanonicalToml(const Scenario& scenario)
{
    std::string text;
    const auto append = [&](Entries entries) {
        std::sort(entries.begin(), entries.end(), [](const auto& a, const auto& b) {
            return a.first < b.first;
        });
        for (const auto& [key, value] : entries)
        {
            text += fmt::format("{} = {}\n", key, value.ToToml());
        }
    };
    const ScenarioEntries entries = EntriesOf(scenario, false);
    append(entries.top);
    for (const Entries& ap : entries.aps)
    {
        text += "[[aps]]\n";
        append(ap);
    }
    for (const Entries& group : entries.groups)
    {
        text += "[[stations]]\n";
        append(group);
    }
    return text;
}

std::vector<std::string>
KindsOfGroups(const Scenario& scenario)
{
    std::vector<std::string> kinds;
    for (const Entries& entries : EntriesOf(scenario, false).groups)
    {
        std::string& kind = kinds.emplace_back();
        for (const auto& [key, value] : entries)
        {
            kind += key == "name" || key == "count" || key == "role" ? "" : key + value.ToToml();
        }
    }
    return kinds;
}

} // namespace ns3::policing
