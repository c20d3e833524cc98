// SPDX-License-Identifier: GPL-2.0-only

#include "bss.h"

#ifdef HAS_CONFIG_STORE
#include "ns3/config-store.h"
#endif

#include <filesystem>
#include <fstream>
#include <gmock/gmock.h>

namespace ns3::policing::test
{

inline std::string
Slurp(const std::string& path)
{
    std::ostringstream text;
    text << std::ifstream(path).rdbuf();
    return text.str();
}

const std::array<const char*, 2> MAC_TYPES{"ns3::PolicingApWifiMac", "ns3::SelfishStaWifiMac"};

TEST(Attributes, AreInTheReferenceWithTheirHelp)
{
    const std::string reference = Slurp(TEST_FOLDER "/../docs/module.md");
    for (const char* type : MAC_TYPES)
    {
        const TypeId tid = TypeId::LookupByName(type);
        for (std::size_t i = 0; i < tid.GetAttributeN(); ++i)
        {
            const TypeId::AttributeInformation attribute = tid.GetAttribute(i);
            const std::string initial =
                attribute.originalInitialValue->SerializeToString(attribute.checker);
            EXPECT_THAT(reference,
                        testing::HasSubstr("| `" + attribute.name + "` | " + initial + " | " +
                                           attribute.help + " |"));
        }
        for (std::size_t i = 0; i < tid.GetTraceSourceN(); ++i)
        {
            const TypeId::TraceSourceInformation trace = tid.GetTraceSource(i);
            EXPECT_THAT(reference, testing::HasSubstr("| `" + trace.name + "` | " + trace.help));
        }
    }
}

#ifdef HAS_CONFIG_STORE
TEST(Attributes, AllComeThroughConfigStore)
{
    const std::map<std::string, std::string> values{{"Enabled", "false"},
                                                    {"Scheme", "cusum"},
                                                    {"SchemeParameters", "gamma=0.8"},
                                                    {"Response", "suppress"},
                                                    {"Radio", "commodity"},
                                                    {"SuppressionProbability", "0.5"},
                                                    {"Hold", "+3e+09ns"},
                                                    {"Ban", "+4e+09ns"},
                                                    {"ControlLawParameters", ""},
                                                    {"Alpha", "0.25"},
                                                    {"UpdatePeriod", "+2e+09ns"},
                                                    {"ControlLaw", "credit"},
                                                    {"Estimator", "printed"},
                                                    {"Disassociate", "false"},
                                                    {"DisassociationPeriods", "5"},
                                                    {"Surcharge", "true"},
                                                    {"FairCwMin", "63"},
                                                    {"FairCwMax", "255"},
                                                    {"FairAifsn", "5"},
                                                    {"FairRetryLimit", "4"},
                                                    {"MemorySize", "8192"},
                                                    {"GrowMemory", "false"},
                                                    {"AccessCategory", "video"},
                                                    {"CwMin", "3"},
                                                    {"CwMax", "9"},
                                                    {"Aifsn", "1"},
                                                    {"TxopLimit", "+3.2e+06ns"},
                                                    {"NavExtension", "+1e+06ns"},
                                                    {"CheatLinks", "0"},
                                                    {"Strategy", "on-off"},
                                                    {"StrategyParameters", "on=5,off=20"}};
    const std::string path = testing::TempDir() + "defaults" + std::to_string(getpid());
    std::ofstream file(path);
    for (const char* type : MAC_TYPES)
    {
        const TypeId tid = TypeId::LookupByName(type);
        for (std::size_t i = 0; i < tid.GetAttributeN(); ++i)
        {
            file << "default " << tid.GetAttributeFullName(i) << " \""
                 << values.at(tid.GetAttribute(i).name) << "\"\n";
        }
    }
    file.close();
    Config::SetDefault("ns3::ConfigStore::Filename", StringValue(path));
    Config::SetDefault("ns3::ConfigStore::Mode", StringValue("Load"));
    ConfigStore().ConfigureDefaults();
    std::filesystem::remove(path);

    Bss bss(true);
    const auto ap = bss.AddAp();
    const auto cheat = bss.AddSelfish();
    Bss::RunUntil(1);
    for (const auto& [name, expected] : values)
    {
        StringValue value;
        EXPECT_TRUE(ap->GetAttributeFailSafe(name, value) ||
                    cheat->GetAttributeFailSafe(name, value));
        EXPECT_EQ(value.Get(), expected) << name;
    }
    EXPECT_EQ(ap->GetSharedMemory().Bytes(), 8192U);
    EXPECT_EQ(cheat->GetQosTxop(AC_VI)->GetMaxCw(0), 9U);
    EXPECT_EQ(cheat->GetQosTxop(AC_BE)->GetMaxCw(0), 255U); // as the AP advertises
    Config::Reset();
}
#endif

} // namespace ns3::policing::test
