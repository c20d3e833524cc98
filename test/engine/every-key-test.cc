// SPDX-License-Identifier: GPL-2.0-only

// No key may silently do nothing. This goes by the tables of keys, so it covers any that is added.

#include "result/report.h"
#include "running.h"
#include "scenario/idle-keys.h"
#include "scenario/keys.h"

#include <regex>
#include <set>

namespace ns3::policing::test
{

/// A network, and the beginnings of the keys to try on it.
struct Context
{
    std::string name;
    std::string toml;
    std::vector<std::string> prefixes{""};
};

/// A key as --set names it, with the values to try, the nearest to its present one first.
struct Trials
{
    std::string key;
    std::vector<Value> values;
    bool isChoice;
};

/// A setting of each of these parameters that is a time, short enough for a short run.
inline std::string
ShortTimes(const std::string& prefix, const std::vector<Parameter>& parameters)
{
    std::string toml;
    for (const Parameter& parameter : parameters)
    {
        const bool isTime = parameter.range && parameter.range->unit == Unit::SECONDS;
        toml += isTime ? prefix + parameter.name + " = 0.11\n" : "";
    }
    return toml;
}

/// Taken before other tests register theirs.
inline const std::vector<std::string> BUILT_IN_SCHEMES = Schemes().Names();

inline std::vector<Context>
Contexts()
{
    // Harsh and quick, so that every rule of the policer comes into play within a short run.
    const std::string quick = "duration = 1\npolicing.update_period = 0.1\n";
    const std::string harsh = quick + "policing.alpha = 0.9\n";
    const std::string lossy = "frame_error_rate = 0.3\n";
    const std::string cheat = lossy + "cw_min = 3\ncw_max = 3\n";
    const std::string group = "stations.s.";
    std::vector<Context> contexts{
        {"Plain", Network(harsh, cheat)},
        {"Honest", Network(quick, lossy), {group}},
        {"Unpoliced", Network(quick + UNPOLICED, cheat), {"policing."}},
        {"Downlink",
         Network(quick, lossy + "direction = 'down'\ndistance = 7") + "distance = 9\ncw_min = 3",
         {group, "rts", "fair_"}},
        {"Silent",
         Network(quick, "traffic = 'none'"),
         {group + 'f', group + 'c', group + 'p', group + 'r'}},
        {"Qos", Network(harsh + "qos = true", cheat + "access_category = 'background'\naifsn = 0")},
        {"Aggregation",
         Network(harsh + "standard = '802.11ax'\nmcs = 0", cheat + "max_ampdu = 3000\naifsn = 0")},
        {"Hidden",
         Network("duration = 4\nstandard = '802.11ax'\nmcs = 0\npolicing.scheme = 'ks'\n"
                 "policing.ks = { samples = 10, threshold = 1 }",
                 "distance = 2\ncw_min = 7") +
             "distance = 30",
         {"policing.radio"}},
        {"Links",
         Network(quick + "standard = '802.11be'\nmcs = 0\nlinks = 2",
                 "cw_min = 3\nstrategy.kind = 'hop-links'"),
         {"links", group + "links", group + "cheat_links", group + "strategy.dwell"}},
        {"OneAp", Network(harsh + "[[aps]]", cheat), {"aps."}},
        {"SeveralAps",
         Network(harsh + "[[aps]]\n[[aps]]\nx = 50", cheat + "distance = 30") +
             "distance = 9\n[[stations]]\nap = 'ap2'"}};
    for (const std::string traffic : {"constant", "poisson", "on-off", "video", "tcp", "web"})
    {
        contexts.push_back({"Traffic " + traffic,
                            Network(quick,
                                    "traffic = '" + traffic +
                                        "'\noff_time = 0.1\non_time = 0.1\nfile_size = 20000",
                                    1),
                            {group + "load", group + 'o', group + 'f', group + "payload"}});
    }
    for (const std::string& scheme : BUILT_IN_SCHEMES)
    {
        const std::string top =
            "duration = 3\npolicing.update_period = 0.2\npolicing.hold = 0.3\n"
            "policing.ban = 0.7\npolicing.alpha = 0.9\npolicing.response = 'suppress'\n"
            "policing.scheme = '" +
            scheme + "'\n" + ShortTimes("policing." + scheme + '.', Schemes().ParametersOf(scheme));
        contexts.push_back({"Scheme " + scheme,
                            Network(top, cheat + "start = [0, 2.1]\nstop = 2"),
                            {"policing.", "fair_"}});
    }
    for (const StrategyKind& kind : StrategyKinds())
    {
        const std::string keys = "cw_min = 15\ncw_max = 63\ndistance = 9\nstrategy.kind = '" +
                                 kind.name + "'\n" + ShortTimes("strategy.", kind.parameters);
        contexts.push_back(
            {"Strategy " + kind.name,
             Network("duration = 2\npolicing.scheme = 'sprt'", lossy + keys, 1) + "distance = 9",
             {group + "strategy.",
              group + "cw_",
              group + "aifsn",
              group + "txop",
              group + "retry_limit"}});
    }
    return contexts;
}

/// Each word in quotes.
inline std::vector<Value>
ChoicesIn(const std::string& allowed)
{
    std::vector<Value> choices;
    static const std::regex QUOTED("\"([^\"]+)\"");
    for (std::sregex_iterator match(allowed.begin(), allowed.end(), QUOTED), end; match != end;
         ++match)
    {
        choices.push_back(Value{match->str(1)});
    }
    return choices;
}

template <typename Owner>
Trials
TrialsOf(const std::string& prefix, const Key<Owner>& key, const Owner& owner)
{
    const std::optional<Value> present = key.write(owner);
    Trials trials{prefix + key.name, ChoicesIn(key.allowed()), false};
    trials.isChoice = !trials.values.empty();
    if (key.range)
    {
        const auto [least, most, unit, whole] = *key.range;
        const double now = present ? std::get<double>(present->data) : 0;
        for (const double number : {now / 2,
                                    2 * now,
                                    2 * now + 1,
                                    now - 1,
                                    now + 0.05,
                                    now + 0.5,
                                    now + 1,
                                    least,
                                    now + 10,
                                    now / 10,
                                    10 * now,
                                    most})
        {
            trials.values.push_back(
                Value{std::clamp(whole ? std::floor(number) : number, least, most)});
        }
    }
    else if (trials.values.empty())
    {
        trials.values = {Value{true},
                         Value{false},
                         Value{std::string("ap2")},
                         Value{std::string("voice")}};
    }
    std::set<std::string> seen{present ? present->ToToml() : ""};
    const auto repeats = [&](const Value& value) { return !seen.insert(value.ToToml()).second; };
    trials.values.erase(std::remove_if(trials.values.begin(), trials.values.end(), repeats),
                        trials.values.end());
    return trials;
}

inline std::vector<Trials>
TrialsIn(const Context& context)
{
    const Scenario scenario = ParseScenario(context.toml);
    std::vector<Trials> all;
    const auto add = [&](const std::string& prefix, const auto& keys, const auto& owner) {
        for (const auto& key : keys)
        {
            const auto begins = [&](const std::string& start) {
                return (prefix + key.name).rfind(start, 0) == 0;
            };
            if (std::any_of(context.prefixes.begin(), context.prefixes.end(), begins))
            {
                all.push_back(TrialsOf(prefix, key, owner));
            }
        }
    };
    add("", ScenarioKeys(), scenario);
    add("stations.s.", GroupKeys(scenario.groups[0].strategy), scenario.groups[0]);
    if (!scenario.aps.empty())
    {
        add("aps.ap1.", ApKeys(), scenario.aps[0]);
    }
    return all;
}

/// A forged header may change nothing but what --observations and a capture show.
struct RetryCounter : RunObserver
{
    bool WantsSightings() const override
    {
        return true;
    }

    void OnSighting(std::size_t, const Sighting& frame, const Move&) override
    {
        retries += frame.retry ? 1 : 0;
    }

    int retries{0};
};

/// A file as an engine takes it.
class Input
{
  public:
    Input(const Engine& engine, const Document& document)
        : m_engine(engine)
    {
        try
        {
            m_scenario = ReadScenario(document, m_warnings);
            RequireModelled(engine, m_scenario, "test");
            m_idle = IdleSettings(document, m_scenario, &engine != &AnalyticEngine());
        }
        catch (const InputError&)
        {
            refused = true;
        }
    }

    bool CallsIdle(const std::string& origin) const
    {
        return std::any_of(m_idle.begin(), m_idle.end(), [&](auto& idle) {
            return idle.origin == origin;
        });
    }

    bool WarnsOf(const std::string& origin) const
    {
        const auto isThere = [&](const std::string& text) { return text.rfind(origin, 0) == 0; };
        return CallsIdle(origin) || std::any_of(m_warnings.begin(), m_warnings.end(), isThere);
    }

    /// @param withRoles false keeps a mere change of label from passing for an effect
    std::string Result(bool withRoles, uint64_t seed = 1) const
    {
        Scenario scenario = m_scenario;
        for (Group& group : scenario.groups)
        {
            group.role = withRoles ? group.role : GroupRole::HONEST;
        }
        RetryCounter counter;
        const bool forges = scenario.groups[0].strategy == "renumber";
        const RunResult run = m_engine.Run(scenario, {seed, forges ? &counter : nullptr});
        Report report(scenario, "", 1);
        report.Add(run);
        std::string text = report.ToJson();
        text.erase(0, text.find("\n  \"stations\"")); // the echo of the input
        for (const StationResult& station : run.stations)
        {
            text += std::to_string(station.alarms) + ' ' + std::to_string(station.peakScore);
        }
        return text + std::to_string(counter.retries);
    }

    bool HasQos() const
    {
        return m_scenario.qos;
    }

    bool refused{false};

  private:
    const Engine& m_engine;
    Scenario m_scenario;
    Warnings m_warnings;
    std::vector<IdleSetting> m_idle;
};

class EveryKey : public testing::TestWithParam<const char*>
{
  protected:
    /// The values that are taken without a word, if none of them alters the result.
    std::string SilentValues(const Document& document,
                             const Input& before,
                             const std::string& usual,
                             const Trials& trials)
    {
        if (const Value* given = document.Find(trials.key);
            given != nullptr && before.WarnsOf(given->origin + ':'))
        {
            return "";
        }
        const bool ofRole = trials.key == "stations.s.role";
        std::string silent;
        bool alters = false;
        for (Value value : trials.values)
        {
            const std::string setting = trials.key + " = " + value.ToToml();
            if (alters && (!trials.isChoice || m_altering.count(setting) > 0))
            {
                continue;
            }
            value.origin = "changed";
            Document changed = document;
            changed.Override(trials.key, value);
            const Input after(m_engine, changed);
            if (after.refused || after.WarnsOf(value.origin))
            {
                continue;
            }
            bool differs = after.Result(ofRole) != (ofRole ? before.Result(true) : usual);
            // A rule of the policer may not come into play in every short run.
            for (uint64_t seed = 2; !alters && !differs && trials.values.size() == 1 && seed < 10;
                 ++seed)
            {
                differs = after.Result(ofRole, seed) != before.Result(ofRole, seed);
            }
            alters = alters || differs;
            silent += ' ' + value.ToToml();
            if (trials.isChoice)
            {
                (differs ? m_altering : m_silent).insert(setting);
            }
        }
        return alters ? "" : silent;
    }

    const Engine& m_engine = FindEngine(GetParam());
    std::set<std::string> m_altering; ///< the choices that are so in some context
    std::set<std::string> m_silent;
};

TEST_P(EveryKey, AltersTheResultOrIsWarnedOfOrRefused)
{
    for (const Context& context : Contexts())
    {
        const Document document = Document::Parse(context.toml, "context");
        const Input before(m_engine, document);
        if (before.refused)
        {
            EXPECT_TRUE(&m_engine != &Ns3Engine() || m_engine.Lacks(ParseScenario(context.toml)))
                << context.name;
            continue;
        }
        const std::string usual = before.Result(false);
        for (const Trials& trials : TrialsIn(context))
        {
            EXPECT_EQ(SilentValues(document, before, usual, trials), "")
                << context.name << ": " << trials.key;
        }
    }
    EXPECT_THAT(m_altering, testing::Not(testing::IsEmpty()));
    for (const std::string& setting : m_silent)
    {
        EXPECT_EQ(m_altering.count(setting), 1U) << setting;
    }
}

// On ns3 a station's settings also time its association, which moves every later random draw.
TEST(IdleSetting, TrulyChangesNothing)
{
    int tried = 0;
    for (const Context& context : Contexts())
    {
        const Document document = Document::Parse(context.toml, "context");
        const Input before(SlotEngine(), document);
        for (const Trials& trials : before.refused ? std::vector<Trials>() : TrialsIn(context))
        {
            Value value = trials.values.front();
            value.origin = "changed";
            Document changed = document;
            changed.Override(trials.key, value);
            const Input after(SlotEngine(), changed);
            const bool wasIdle = document.Find(trials.key) == nullptr ||
                                 before.CallsIdle(document.Find(trials.key)->origin);
            if (after.CallsIdle(value.origin) && wasIdle && after.HasQos() == before.HasQos())
            {
                ++tried;
                EXPECT_TRUE(after.Result(false) == before.Result(false))
                    << context.name << ": " << trials.key;
            }
        }
    }
    EXPECT_GT(tried, 30);
}

INSTANTIATE_TEST_SUITE_P(Theory, EveryKey, testing::Values("analytic"), [](auto& info) {
    return info.param;
});
INSTANTIATE_TEST_SUITE_P(Simulators, EveryKey, testing::ValuesIn(SimulatorNames()), [](auto& info) {
    return info.param;
});

} // namespace ns3::policing::test
