// SPDX-License-Identifier: GPL-2.0-only

#include "python/bindings.h"
#include "python/episode.h"
#include "python/team.h"

#include <deque>

namespace ns3::policing::python
{
namespace
{

using namespace nb::literals;

/// A row for each episode, which NumPy reads and writes in place.
template <typename Value>
struct Table
{
    Table(std::size_t rows, std::size_t columns)
        : values(rows * columns),
          rows(rows),
          columns(columns)
    {
    }

    Value* Row(std::size_t row)
    {
        return values.data() + row * columns;
    }

    std::vector<Value> values;
    std::size_t rows;
    std::size_t columns;
};

/// Episodes that begin, advance and end together.
class Episodes
{
  public:
    Episodes(Rules rules, std::size_t count, std::size_t threads)
        : actions(count, rules.actions),
          observations(count, rules.observations),
          rewards(count, rules.agents.size()),
          goodputsMbps(count, rules.stations.size()),
          cheats(count, rules.stations.size()),
          m_rules(std::move(rules)),
          m_endUs(ToMicroseconds(m_rules.scenario.durationS)),
          m_nowUs(m_endUs),
          m_team(std::max<std::size_t>(1, std::min(threads, count)))
    {
        for (std::size_t i = 0; i < count; ++i)
        {
            m_episodes.emplace_back(m_rules,
                                    Episode::Row{actions.Row(i),
                                                 observations.Row(i),
                                                 rewards.Row(i),
                                                 goodputsMbps.Row(i),
                                                 cheats.Row(i)});
        }
    }

    void Reset(const std::vector<uint64_t>& seeds)
    {
        const std::lock_guard lock(m_mutex);
        ForEach(0, [&](std::size_t i) { m_episodes[i].Reset(seeds.at(i) % SEED_LIMIT); });
    }

    /// Returns whether that was the last step.
    bool Step()
    {
        const std::lock_guard lock(m_mutex);
        if (m_nowUs == m_endUs)
        {
            throw std::runtime_error("no episode is under way; call reset()");
        }
        for (std::size_t i = 0; i < m_episodes.size(); ++i)
        {
            m_rules.Check(actions.Row(i));
        }
        const int64_t untilUs = std::min(m_endUs, m_nowUs + m_rules.stepUs);
        ForEach(untilUs, [this, untilUs](std::size_t i) { m_episodes[i].Step(untilUs); });
        return m_nowUs == m_endUs;
    }

    Table<double> actions;
    Table<float> observations;
    Table<double> rewards;
    Table<double> goodputsMbps;
    Table<uint8_t> cheats;

  private:
    /// If any of them throws, all have ended.
    template <typename Job>
    void ForEach(int64_t untilUs, const Job& job)
    {
        m_nowUs = m_endUs;
        m_team.Do([this, &job](std::size_t member) {
            const std::size_t end = m_episodes.size() * (member + 1) / m_team.Size();
            for (std::size_t i = m_episodes.size() * member / m_team.Size(); i < end; ++i)
            {
                job(i);
            }
        });
        m_nowUs = untilUs;
    }

    Rules m_rules;
    int64_t m_endUs;
    int64_t m_nowUs;
    std::deque<Episode> m_episodes;
    std::mutex m_mutex;
    Team m_team;
};

template <typename Value>
auto
ViewOf(Table<Value> Episodes::*member)
{
    return [member](Episodes& episodes) {
        Table<Value>& table = episodes.*member;
        return nb::ndarray<nb::numpy, Value, nb::ndim<2>>(table.values.data(),
                                                          {table.rows, table.columns});
    };
}

std::vector<std::string>
StationNames(const Rules& rules)
{
    std::vector<std::string> names(rules.stations.size());
    std::transform(rules.stations.begin(),
                   rules.stations.end(),
                   names.begin(),
                   std::mem_fn(&Station::name));
    return names;
}

std::tuple<uint32_t, uint32_t, uint32_t>
FairSettings(const Rules& rules, std::size_t station)
{
    const Access fair = rules.scenario.HonestAccess(
        rules.scenario.groups[rules.stations.at(station).group].category);
    return {fair.cwMin, fair.cwMax, fair.aifsn};
}

} // namespace

void
BindEpisodes(nb::module_& module)
{
    nb::class_<Agent>(module, "Agent")
        .def_ro("name", &Agent::name)
        .def_ro("ap", &Agent::ap)
        .def_ro("stations", &Agent::stations)
        .def_ro("first_action", &Agent::firstAction)
        .def_ro("first_observation", &Agent::firstObservation)
        .def_prop_ro("actions", &Agent::Actions)
        .def_prop_ro("observations", &Agent::Observations);
    module.attr("AIFSNS") = Agent::AIFSNS;
    module.attr("MOST_RATE_RATIO") = Agent::MOST_RATE_RATIO;

    using Names = std::vector<std::string>;
    nb::class_<Rules>(module, "Rules")
        .def(nb::init<std::string, Names, std::string, Names, double, std::vector<uint32_t>>(),
             "file"_a,
             "assignments"_a,
             "engine"_a,
             "agents"_a,
             "step"_a,
             "windows"_a)
        .def_ro("warnings", &Rules::warnings)
        .def_ro("agents", &Rules::agents, nb::rv_policy::copy)
        .def_prop_ro("stations", StationNames)
        .def("fair_settings", FairSettings, "station"_a);

    const auto withoutGil = nb::call_guard<nb::gil_scoped_release>();
    nb::class_<Episodes>(module, "Episodes")
        .def(nb::init<Rules, std::size_t, std::size_t>(), "rules"_a, "count"_a, "threads"_a)
        .def("reset", &Episodes::Reset, "seeds"_a, withoutGil)
        .def("step", &Episodes::Step, withoutGil)
        .def_prop_ro("actions", ViewOf(&Episodes::actions))
        .def_prop_ro("observations", ViewOf(&Episodes::observations))
        .def_prop_ro("rewards", ViewOf(&Episodes::rewards))
        .def_prop_ro("goodputs_mbps", ViewOf(&Episodes::goodputsMbps))
        .def_prop_ro("cheats", ViewOf(&Episodes::cheats));
}

} // namespace ns3::policing::python
