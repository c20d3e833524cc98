// SPDX-License-Identifier: GPL-2.0-only

#include "scenario/keys.h"

#include "cli/subcommands.h"
#include "result/table.h"

#include <fmt/format.h>

namespace ns3::policing::cli
{
namespace
{

template <typename Owner>
void
PrintKeys(const std::vector<Key<Owner>>& keys, const Owner& defaults, std::size_t first = 0)
{
    Table table({"key", "default", "allowed", "meaning"});
    for (std::size_t i = first; i < keys.size(); ++i)
    {
        const Key<Owner>& key = keys[i];
        table.AddRow({'`' + key.name + '`',
                      key.defaultNote.empty() ? key.write(defaults)->ToToml() : key.defaultNote,
                      key.allowed(),
                      key.meaning + (key.appliesTo.empty() ? "" : " (" + key.appliesTo + ")")});
    }
    fmt::print("{}", first < keys.size() ? '\n' + table.ToMarkdown() : "");
}

} // namespace

int
ListKeys()
{
    const Scenario scenario;
    fmt::print("### The top level and `[policing]`\n");
    PrintKeys(ScenarioKeys(), scenario);
    fmt::print("\n### `[[aps]]`\n\nAn AP also takes every `policing.` key, which then holds for it "
               "alone.\n");
    std::vector<Key<AccessPoint>> own;
    std::copy_if(ApKeys().begin(), ApKeys().end(), std::back_inserter(own), [](const auto& key) {
        return key.name.rfind("policing.", 0) != 0;
    });
    PrintKeys(own, scenario.DefaultAp());
    Group group = scenario.DefaultGroup();
    const std::vector<Key<Group>>& common = GroupKeys(group.strategy);
    fmt::print("\n### `[[stations]]`\n");
    PrintKeys(common, group);
    for (const StrategyKind& kind : StrategyKinds())
    {
        fmt::print("\n#### Strategy `{}`\n\nIt {}.\n", kind.name, kind.meaning);
        group.strategyParameters = kind.Defaults();
        PrintKeys(GroupKeys(kind.name), group, common.size());
    }
    return 0;
}

} // namespace ns3::policing::cli
