// SPDX-License-Identifier: GPL-2.0-only

#include "input/source-text.h"
#include "scenario/reader.h"
#include "scenario/writer.h"

#include <gmock/gmock.h>

namespace ns3::policing::test
{

using testing::HasSubstr;

inline const std::string ONE = "\n[[stations]]\nname = \"a\"\n";

inline std::string
RefusalOf(const std::string& toml, const std::vector<std::string>& assignments = {})
{
    try
    {
        ParseScenario(toml, assignments);
    }
    catch (const InputError& error)
    {
        return error.what();
    }
    return "accepted";
}

TEST(Reader, FillsInTheDefaultsOfTheStandard)
{
    const Scenario b = ParseScenario(ONE);
    EXPECT_EQ(b.groups[0].rateMbps, 11);
    EXPECT_EQ(b.groups[0].access, (Access{{31, 1023, 7}, 2, 0, 0}));
    EXPECT_FALSE(b.qos);
    const Scenario g = ParseScenario("standard = '802.11g'" + ONE + "txop = 1");
    EXPECT_EQ(g.groups[0].rateMbps, 54);
    EXPECT_EQ(g.groups[0].access.cwMin, 15U);
    EXPECT_TRUE(g.qos);
}

TEST(Reader, RefusesWithPlaceKeyAndWhatIsAllowed)
{
    const std::vector<std::pair<std::string, std::string>> cases{
        {"\n[policing]\nalpha = -1" + ONE,
         "scenario:3: policing.alpha = -1 is negative; allowed: a number from 1e-06 to 10"},
        {"duration = nan" + ONE, "scenario:1: duration = nan is not a finite number; allowed"},
        {"duration = 1e9" + ONE, "duration = 1000000000 is too large"},
        {"duration = '10 Mbps'" + ONE, "has a unit that is none of s, "},
        {"rate = '11 MBps'" + ONE, "has a unit that is none of Mb/s, "},
        {"duration = '1,5'" + ONE, "decimal comma"},
        {"duration = 1,5" + ONE, "decimal comma"},
        {"duration = 10s" + ONE, "go in quotes"},
        {"duration = 2020-01-01" + ONE, "duration holds a date or time"},
        {"rate = 54" + ONE,
         "scenario:1: rate = 54 is not a rate of 802.11b; allowed: 1, 2, 5.5, 11"},
        {"standard = '802.11n'\nrate = 54" + ONE, "scenario:2: rate is only for 802.11b, g and a"},
        {"standard = 'wifi'" + ONE, "allowed: \"802.11b\", \"802.11g\""},
        {"fair_cw_max = 15" + ONE, "scenario:1: fair_cw_min = 31 is above fair_cw_max = 15"},
        {"guard_interval = 0.4" + ONE, "scenario:1: guard_interval is only for 802.11n and later"},
        {"standard = '802.11ax'\nlinks = 2" + ONE, "scenario:2: links is only for 802.11be"},
        {"standard = '802.11ax'\nmcs = 12" + ONE, "mcs = 12 is not an MCS of 802.11ax"},
        {"standard = '802.11be'\nlinks = 2" + ONE + "links = [1, 2]",
         "links names link 2, but links = 2 at the top; allowed: 0, 1"},
        {"standard = '802.11be'\nlinks = 2" + ONE + "links = [1, 1]", "repeats a link"},
        {"standard = '802.11be'\nlinks = 2" + ONE + "links = 1\ncheat_links = 0",
         "cheat_links names a link that the group does not use; allowed: 1"},
        {"standard = '802.11ax'\nguard_interval = '400 ns'" + ONE, "allowed: 3.2, 1.6, 0.8 us"},
        {"warmup = 180" + ONE, "scenario:1: warmup = 180 leaves nothing to measure"},
        {"durration = 1" + ONE, "scenario:1: unknown key \"durration\"; did you mean duration?"},
        {"alpha = 0.2" + ONE, "did you mean policing.alpha?"},
        {"[polcing]\nalpha = 0.2" + ONE, "did you mean policing.alpha?"},
        {ONE + "cwmin = 1", "scenario:4: unknown key \"cwmin\"; did you mean cw_min?"},
        {ONE + "duration = 1", "did you mean duration, which belongs outside [[stations]]?"},
        {ONE + "cw_min = 63\ncw_max = 31", "scenario:4: cw_min = 63 is above cw_max = 31"},
        {ONE + "count = 1.5", "count = 1.5 is not a whole number"},
        {ONE + "count = 2000\n[[stations]]\ncount = 8",
         "scenario:6: count = 8 makes 2008 stations"},
        {ONE + "start = 5\nstop = 5", "start and stop do not alternate"},
        {"qos = false" + ONE + "txop = 3", "txop and access_category need QoS"},
        {ONE + "strategy = { kind = 'on-off', onn = 1 }", "did you mean strategy.on?"},
        {ONE + ONE, "name = \"a\" is taken"},
        {"[stations]\ncount = 1", "headed [[stations]]"},
        {"", "there are no stations"},
        {"\n[[stations]]\nname = \"caf\xE9\"", "scenario:3: is not UTF-8"},
        {"standard = \u201C802.11b\u201D" + ONE, "curly"},
        {"a = " + std::string(100000, '['), "nests deeper than the limit of 16"}};
    for (const auto& [toml, message] : cases)
    {
        EXPECT_THAT(RefusalOf(toml), HasSubstr(message));
    }
}

TEST(Reader, WarnsOfWhatIsProbablyNotMeant)
{
    for (const auto& [toml, message] :
         {std::pair{ONE + "cw_min = 16", "scenario:4: cw_min = 16 draws from 0..16"},
          {ONE + "cw_min = 16", "is written cw_min = 15"},
          {"policing.alpha = 1.5" + ONE, "policing.alpha = 1.5 is outside the paper's range"},
          {"duration = 5" + ONE, "policing.update_period = 10 is not shorter than duration = 5"},
          {ONE + "load = 2", "load is only for"}})
    {
        Warnings warnings;
        ReadScenario(Document::Parse(toml, "scenario"), warnings);
        EXPECT_THAT(warnings, testing::ElementsAre(HasSubstr(message)));
    }
}

TEST(Reader, TakesAFileHoweverItWasSavedOrSpelt)
{
    const std::u16string wide = u"\uFEFF# d\u00E9j\u00E0\r\nduration = 20\r\n[[stations]]\r\nname "
                                u"= \"Zo\u00EB\"\r\ntxop = 6.413";
    const std::string littleEndian(reinterpret_cast<const char*>(wide.data()), 2 * wide.size());
    const std::string group = "[[stations]]\nname = \"Zo\u00EB\"\n";
    const std::string clean = "duration = 20.0\n" + group + "txop = 6.413\n";
    for (const std::string& variant :
         {littleEndian,
          littleEndian.substr(2),
          "\xEF\xBB\xBF" + clean,
          "# caf\xE9 in Latin-1\n" + clean,
          "duration = 20\r" + group + "txop\u00A0= '6.413 ms'",
          "duration = '20s'\nrate = '11Mbps'\nstandard = ' 802.11B'\n" + group + "txop = '6413us'",
          "duration = '20000 ms'\npayload = '1 kB'\n" + group + "count = 1.0\ntxop = '0.006413 s'"})
    {
        EXPECT_EQ(CanonicalToml(ParseScenario(variant)), CanonicalToml(ParseScenario(clean)));
    }
}

TEST(Reader, SetOverridesTheFile)
{
    const Scenario scenario = ParseScenario(ONE + "[[stations]]\nname = 'a.b=c'",
                                            {"standard=802.11g",
                                             "policing.alpha = 0.2",
                                             "policing.enabled=False",
                                             "stations.a.start=[0, '1 min']",
                                             "stations.a.stop=30s",
                                             "stations.a.b=c.count=3",
                                             "stations.a.strategy={kind='on-off', on=2}"});
    EXPECT_EQ(scenario.standard->name, "802.11g");
    EXPECT_EQ(scenario.policy.alpha, 0.2);
    EXPECT_FALSE(scenario.policy.enabled);
    EXPECT_EQ(scenario.groups[0].startsS, (std::vector<double>{0, 60}));
    EXPECT_EQ(scenario.groups[0].strategyParameters.at("on"), 2);
    EXPECT_EQ(scenario.groups[1].count, 3U);
    EXPECT_THAT(RefusalOf(ONE, {"stations.b.count=1"}), HasSubstr("NAME is one of: a"));
    EXPECT_THAT(RefusalOf(ONE, {"policing.alpha=0,1"}), HasSubstr("decimal comma"));
    EXPECT_THAT(RefusalOf(ONE, {"alpha"}), HasSubstr("expected KEY=VALUE"));
}

// Seeds and store keys are digests of this text, so a change to it orphans users' stored runs.
TEST(CanonicalToml, HoldsOnlyWhatDiffersFromTheDefaultsAndReadsBack)
{
    const std::string canonical = "policing.alpha = 0.2\nqos = true\nstandard = \"802.11g\"\n"
                                  "[[stations]]\nname = \"a\\\"\"\nstrategy.kind = \"on-off\"\n"
                                  "strategy.on = 1.5\ntxop = 3\n";
    EXPECT_EQ(
        CanonicalToml(ParseScenario("standard = '802.11g'\nrate = 54\n[policing]\nalpha = 0.2\n"
                                    "[[stations]]\ntxop = 3.0\ncw_min = 15\nname = 'a\"'\n"
                                    "strategy = { kind = 'on-off', on = 1.5, off = 30 }")),
        canonical);
    EXPECT_EQ(CanonicalToml(ParseScenario(canonical)), canonical);
}

TEST(SourceText, StopsReadingAtTheSizeLimit)
{
    EXPECT_THROW(ReadBytes("/dev/zero"), InputError);
}

} // namespace ns3::policing::test
