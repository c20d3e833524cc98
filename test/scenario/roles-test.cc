// SPDX-License-Identifier: GPL-2.0-only

#include "property.h"
#include "scenario/reader.h"
#include "scenario/writer.h"
#include "sweep/run-identity.h"

namespace ns3::policing::test
{

inline std::string
AnyLineOf(const std::vector<std::string>& lines)
{
    return lines[Pick(0, static_cast<int>(lines.size()))] + '\n';
}

PROPERTY(Roles, NobodyWhoKeepsTheRulesIsACheat)
{
    std::string toml = "qos = true\nstandard = '" + Standards()[Pick(0, 7)].name + "'\n";
    toml +=
        AnyLineOf({"", "fair_cw_min = 63", "fair_cw_max = 31", "fair_aifsn = 3", "fair_txop = 2"});
    for (int groups = Pick(1, 5); groups > 0; --groups)
    {
        const int category = Pick(0, 4);
        toml += "[[stations]]\naccess_category = '" + CategoryNames()[category] + "'\n";
        toml += AnyLineOf(
            {"", "other_categories = '" + CategoryNames()[(category + Pick(1, 4)) % 4] + "'"});
        toml += AnyLineOf({"", "traffic = 'video'", "traffic = 'tcp'", "direction = 'down'"});
        toml += category >= 2 ? AnyLineOf({"", "txop = 1"}) : "";
        toml += AnyLineOf({"", "retry_limit = 4", "retry_limit = 20", "rts = true"});
        toml += AnyLineOf(
            {"", "", "strategy = 'on-off'", "strategy = 'hit-and-run'", "role = 'honest'"});
    }
    RC_LOG(toml);
    const Scenario scenario = ParseScenario(toml);
    for (const Group& group : scenario.groups)
    {
        RC_ASSERT(!scenario.IsCheat(group));
    }
    RC_ASSERT(CanonicalToml(scenario.HonestTwin()) == CanonicalToml(scenario));
}

TEST(Roles, ACheatPlaysFairInItsCategoryUnlessTheCategoryIsTheCheat)
{
    for (const auto& [keys, category] : {std::pair{"cw_min = 1", AccessCategory::VOICE},
                                         {"txop = 4", AccessCategory::VOICE},
                                         {"retry_limit = 3", AccessCategory::VOICE},
                                         {"strategy = 'alternating'", AccessCategory::VOICE},
                                         {"role = 'cheat'", AccessCategory::BEST_EFFORT}})
    {
        const Scenario scenario =
            ParseScenario("[[stations]]\naccess_category = 'voice'\n" + std::string(keys));
        const Scenario twin = scenario.HonestTwin();
        EXPECT_TRUE(scenario.IsCheat(scenario.groups[0])) << keys;
        EXPECT_TRUE(twin.IsHonest(twin.groups[0])) << keys;
        EXPECT_EQ(twin.groups[0].category, category) << keys;
    }
}

TEST(Roles, ATxopOfZeroBreaksALimitOnlyWithAggregation)
{
    for (const auto& [standard, keys, cheats] : {std::tuple{"802.11a", "", false},
                                                 {"802.11ax", "max_ampdu = 0", false},
                                                 {"802.11ax", "", true}})
    {
        const Scenario scenario =
            ParseScenario("fair_txop = 1.5\nstandard = '" + std::string(standard) +
                          "'\n[[stations]]\ntxop = 0\n" + keys);
        EXPECT_EQ(scenario.IsCheat(scenario.groups[0]), cheats) << standard << keys;
    }
}

// A store that holds runs with a wrong label has them under the key without a role.
TEST(Roles, AGroupThatWasMislabelledIsStoredAsIfDeclaredHonest)
{
    const auto keyOf = [](const std::string& keys) {
        return RunIdentity({ParseScenario("[[stations]]\n" + keys), &SlotEngine(), true, false})
            .Key(1);
    };
    for (const std::string keys : {"access_category = 'voice'",
                                   "access_category = 'video'\ntxop = 1",
                                   "strategy = 'on-off'"})
    {
        EXPECT_EQ(keyOf(keys), keyOf(keys + "\nrole = 'honest'")) << keys;
    }
    for (const std::string keys : {"", "access_category = 'background'", "retry_limit = 4"})
    {
        EXPECT_NE(keyOf(keys), keyOf(keys + "\nrole = 'honest'")) << keys;
    }
}

} // namespace ns3::policing::test
