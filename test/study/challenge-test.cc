// SPDX-License-Identifier: GPL-2.0-only

// The searches, on engines whose answers are known.

#include "scenario/writer.h"
#include "study/challenge/challenge.h"
#include "study/challenge/everyday-networks.h"

#include <gmock/gmock.h>

namespace ns3::policing::challenge
{

/// Gives each station what a function says, with a noise of 2% in its throughput.
class Landscape : public Engine
{
  public:
    using Rule = std::function<void(const Scenario&, const Group&, StationResult&)>;

    explicit Landscape(Rule rule)
        : m_rule(std::move(rule))
    {
    }

    std::string Name() const override
    {
        return "landscape";
    }

    std::string ModelVersion() const override
    {
        return "1";
    }

    std::optional<std::string> Unmodelled(const Scenario&) const override
    {
        return std::nullopt;
    }

    RunResult Run(const Scenario& scenario, const RunOptions& options) const override
    {
        slot::Random random(options.seed);
        RunResult result;
        for (const Station& station : scenario.Stations())
        {
            StationResult& own = result.stations.emplace_back();
            own.figures[THROUGHPUT_MBPS] = 0.98 + 0.04 * random.Uniform();
            m_rule(scenario, scenario.groups[station.group], own);
        }
        return result;
    }

  private:
    Rule m_rule;
};

/// Returns the seeds of each round.
inline std::vector<std::set<uint64_t>>
Finish(Quest& quest)
{
    std::vector<std::set<uint64_t>> seeds;
    while (!quest.Wanted().empty())
    {
        seeds.emplace_back();
        std::vector<Runs> results;
        for (const Point& point : quest.Wanted())
        {
            Runs& runs = results.emplace_back();
            for (uint32_t run = 1; run <= point.runs; ++run)
            {
                const uint64_t seed = RunIdentity(point.experiment).Seed(run);
                seeds.back().insert(seed);
                runs.emplace_back(point.experiment.scenario.groups.size(),
                                  Measure(point.experiment, seed));
            }
        }
        quest.Advance(results);
    }
    return seeds;
}

inline Brief
PaperBrief()
{
    return {"", {"policing.scheme=paper"}};
}

TEST(CheatSearch, ClimbsToTwoCliffsAtOnceAndMeasuresOnFreshSeeds)
{
    // Each setting pays up to where it is caught: 1.3 times 1.2 in all, and 1.5 more for the trick.
    const Landscape engine([](const Scenario&, const Group& group, StationResult& own) {
        const double nav = group.access.navExtensionMs;
        const double fewer = 31.0 - group.access.cwMin;
        own.figures[THROUGHPUT_MBPS] *= (nav <= 0.3 ? 1 + nav : 0.1) *
                                        (fewer <= 10 ? 1 + fewer / 50 : 0.1) *
                                        (group.strategy == "alternating" ? 1.5 : 1);
    });
    const Brief brief = PaperBrief();
    for (const std::size_t network : {0, 1, 2})
    {
        CheatSearch search(brief.DocumentOf(brief.networks[network]), engine, 1);
        const std::vector<std::set<uint64_t>> seeds = Finish(search);
        const double settings = search.Best(CheatClass::SETTINGS).Gain().Mean();
        const double firmware = search.Best(CheatClass::FIRMWARE).Gain().Mean();
        // One setting alone gives at most 1.3, and with the trick 1.95.
        EXPECT_THAT(settings, testing::AllOf(testing::Gt(1.4), testing::Lt(1.56 * 1.02)));
        EXPECT_THAT(firmware, testing::AllOf(testing::Gt(2.1), testing::Lt(2.34 * 1.02)));
        for (std::size_t round = 0; round + 1 < seeds.size(); ++round)
        {
            for (const uint64_t seed : seeds.back())
            {
                EXPECT_EQ(seeds[round].count(seed), 0U);
            }
        }
    }
}

TEST(CheatSearch, DoesNotTakeLuckForAGain)
{
    const Landscape flat([](auto&, auto&, auto&) {});
    const Brief brief = PaperBrief();
    CheatSearch search(brief.DocumentOf(brief.networks[1]), flat, 1);
    Finish(search);
    EXPECT_GT(search.Tried(), 300U);
    const Estimate gain = search.Best(CheatClass::SETTINGS).Gain();
    EXPECT_NEAR(gain.Mean(), 1, 1.5 * gain.Ci95());
}

TEST(CheatSpace, SurveysEverySettingAndStrategy)
{
    const Scenario network = ParseScenario("qos = true\n[[stations]]");
    CheatSpace space(network, network.groups[0], 1);
    std::set<std::string> seen;
    for (const Cheat& cheat : space.Survey())
    {
        for (const auto& entry : space.KeysOf(cheat))
        {
            seen.insert(cheat.strategy + ' ' + entry.first);
        }
    }
    for (const std::string key :
         {"cw_min", "cw_max", "aifsn", "txop", "retry_limit", "nav_extension"})
    {
        EXPECT_EQ(seen.count("fixed " + key), 1U) << key;
    }
    for (const StrategyKind& kind : StrategyKinds())
    {
        EXPECT_EQ(seen.count(kind.name + " strategy.kind"),
                  kind.name == "fixed" || kind.needsLinks ? 0U : 1U)
            << kind.name;
        for (const char* const window : {" cw_min", " cw_max", " retry_limit"})
        {
            EXPECT_EQ(seen.count(kind.name + window), kind.needsLinks ? 0U : 1U) << kind.name;
        }
        for (const Parameter& parameter : kind.parameters)
        {
            EXPECT_EQ(seen.count(kind.name + " strategy." + parameter.name),
                      kind.needsLinks ? 0U : 1U)
                << parameter.name;
        }
    }
}

TEST(EverydayNetworks, AreVariedAndHaveACheatOnlyWhereTheySaySo)
{
    const Brief brief = PaperBrief();
    std::string all;
    for (uint32_t number = 1; number <= 200; ++number)
    {
        const Scenario scenario =
            PlayableScenario(DrawEverydayNetwork(number, brief), SlotEngine()).value();
        for (const Group& group : scenario.groups)
        {
            EXPECT_EQ(scenario.IsCheat(group), number % 2 == 0 && &group == scenario.groups.data());
        }
        all += CanonicalToml(scenario);
    }
    for (const char* part : {"802.11g",
                             "802.11ax",
                             "voice",
                             "background",
                             "poisson",
                             "\"down\"",
                             "rts = true",
                             "error_burst",
                             "neighbour",
                             "count = 12",
                             "distance = 36"})
    {
        EXPECT_THAT(all, testing::HasSubstr(part));
    }
}

inline Document
Office()
{
    return Document::Parse(R"(duration = 120
        aps = [{}, { x = 40 }]
        stations = [{ name = "a", count = 6, distance = 9, payload = 600 },
                    { name = "b", count = 12, rts = true, frame_error_rate = 0.1, distance = 5 },
                    { name = "c", ap = "ap2", traffic = "poisson", load = 0.2 }])",
                           "office");
}

TEST(HonestTrial, ShrinksABanToItsCause)
{
    const Landscape engine([](const Scenario&, const Group& group, StationResult& own) {
        own.disassociatedAtS = group.rts && group.count >= 3 ? std::optional(1.0) : std::nullopt;
    });
    HonestTrial trial(Office(), engine);
    Finish(trial);
    EXPECT_EQ(trial.GetHarm().failure, Failure::BAN);
    EXPECT_EQ(trial.GetHarm().bans, 12 * trial.GetHarm().runs);
    EXPECT_EQ(trial.Shrunk().ToToml(),
              "duration = 30\n\n[[stations]]\nname = \"b\"\ncount = 3\nrts = true\n");
}

TEST(HonestTrial, FindsTheLossOfASmallGroupButNoneInNoiseOrInWhatACheatTakes)
{
    const auto harmOf = [](const Document& network, const Landscape::Rule& rule) {
        const Landscape engine(rule);
        HonestTrial trial(network, engine);
        Finish(trial);
        return trial.GetHarm();
    };
    const Harm policed =
        harmOf(Office(), [](const Scenario& scenario, const Group& group, auto& own) {
            own.figures[THROUGHPUT_MBPS] *= scenario.IsPoliced() && group.name == "c" ? 0.9 : 1;
        });
    EXPECT_EQ(policed.failure, Failure::LOSS);
    EXPECT_NEAR(policed.worstLoss.mean, 0.1, 0.005);
    EXPECT_LT(policed.policingCost.Mean(), 0.01);

    Document withCheat = Office();
    withCheat.Override("stations.a.cw_min=3");
    const Harm robbed = harmOf(withCheat, [](const Scenario& scenario, auto&, auto& own) {
        own.figures[THROUGHPUT_MBPS] *= scenario.IsCheat(scenario.groups[0]) ? 0.5 : 1;
    });
    EXPECT_EQ(robbed.failure, Failure::NONE);
    EXPECT_NEAR(robbed.policingCost.Mean(), 0.5, 0.01);
}

} // namespace ns3::policing::challenge
