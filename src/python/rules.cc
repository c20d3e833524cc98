// SPDX-License-Identifier: GPL-2.0-only

#include "python/rules.h"

#include "input/input-error.h"
#include "scenario/reader.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <utility>

namespace ns3::policing::python
{

Rules::Rules(const std::string& file,
             const std::vector<std::string>& assignments,
             const std::string& engineName,
             const std::vector<std::string>& names,
             double stepS,
             std::vector<uint32_t> windows)
    : engine(FindEngine(engineName)),
      windows(std::move(windows))
{
    const Document document = Document::Load(file, assignments);
    scenario = ReadScenario(document, warnings);
    RequireModelled(engine, scenario, file);
    if (&engine == &AnalyticEngine())
    {
        throw InputError("engine = \"analytic\" has no steps; allowed: slot, ns3");
    }
    if (!(stepS >= 1e-3 && stepS <= scenario.durationS))
    {
        throw InputError(fmt::format(
            "step = {} is not allowed; allowed: from 0.001 s to the scenario's duration of {} s",
            stepS,
            scenario.durationS));
    }
    stepUs = ToMicroseconds(stepS);
    const auto& choice = this->windows;
    if (choice.empty() || choice.back() > 32767 ||
        std::adjacent_find(choice.begin(), choice.end(), std::greater_equal()) != choice.end())
    {
        throw InputError("windows: allowed: rising whole numbers from 0 to 32767");
    }
    stations = scenario.Stations();
    for (const Station& station : stations)
    {
        cheats.push_back(scenario.IsCheat(scenario.groups[station.group]));
    }
    for (const std::string& name : names)
    {
        Enter(name);
    }
    if (agents.empty())
    {
        throw InputError("agents: allowed: at least one");
    }
}

void
Rules::Enter(const std::string& name)
{
    std::vector<std::string> known{"ap"};
    const std::size_t before = agents.size();
    for (std::size_t i = 0; i < stations.size(); ++i)
    {
        Group& group = scenario.groups[stations[i].group];
        known.insert(known.end(), {group.name, stations[i].name});
        if (name != group.name && name != stations[i].name)
        {
            continue;
        }
        if (group.direction == Direction::DOWN)
        {
            throw InputError("the agent " + name +
                             " has direction = \"down\", so it does not contend");
        }
        group.steered = true;
        Add({group.count == 1 ? name : stations[i].name, std::nullopt, {i}});
    }
    const std::vector<AccessPoint> aps = scenario.AccessPoints();
    for (std::size_t ap = 0; agents.size() == before && ap < aps.size(); ++ap)
    {
        known.push_back(aps[ap].name);
        if (name == aps[ap].name || name == "ap")
        {
            EnterAp(name, ap);
        }
    }
    if (agents.size() == before)
    {
        throw InputError(fmt::format("no station, group or AP is called {}; did you mean {}?",
                                     name,
                                     Nearest(name, known)));
    }
}

// The agent takes the place of the scheme: it writes the penalties, and no update ever comes.
void
Rules::EnterAp(const std::string& name, std::size_t ap)
{
    const auto takeOver = [&](auto& owner) {
        owner.policy.enabled = true;
        owner.policy.scheme = PAPER_SCHEME;
        owner.updatePeriodS = 2 * scenario.durationS;
    };
    scenario.aps.empty() ? takeOver(scenario) : takeOver(scenario.aps[ap]);
    const auto isOfScheme = [](const std::string& text) {
        return text.find("policing.") != std::string::npos;
    };
    warnings.erase(std::remove_if(warnings.begin(), warnings.end(), isOfScheme), warnings.end());
    Agent agent{name, ap, {}};
    for (std::size_t i = 0; i < stations.size(); ++i)
    {
        agent.stations.insert(agent.stations.end(), stations[i].ap == ap ? 1 : 0, i);
    }
    if (agent.stations.empty())
    {
        throw InputError("the agent " + name + " has no station to police");
    }
    Add(agent);
}

void
Rules::Add(Agent agent)
{
    if (std::any_of(agents.begin(), agents.end(), [&](const Agent& other) {
            return other.ap == agent.ap && other.stations == agent.stations;
        }))
    {
        throw InputError("agents: " + agent.name + " is named twice");
    }
    agent.firstAction = std::exchange(actions, actions + agent.Actions());
    agent.firstObservation = std::exchange(observations, observations + agent.Observations());
    agents.push_back(std::move(agent));
}

void
Rules::Check(const double* actions) const
{
    const auto isIndex = [](double value, std::size_t count) {
        return value >= 0 && value < static_cast<double>(count) &&
               value == static_cast<uint32_t>(value);
    };
    for (const Agent& agent : agents)
    {
        const double* const own = actions + agent.firstAction;
        if (agent.ap &&
            std::any_of(own, own + agent.Actions(), [](double one) { return std::isnan(one); }))
        {
            throw InputError("the action of " + agent.name + " holds a NaN");
        }
        if (!agent.ap && !(isIndex(own[0], windows.size()) && isIndex(own[1], windows.size()) &&
                           isIndex(own[2], Agent::AIFSNS)))
        {
            throw InputError(
                fmt::format("the action [{}] of {} is not allowed; allowed: two places in "
                            "`windows`, from 0 to {}, and an AIFSN from 0 to 15",
                            fmt::join(own, own + Agent::STATION_SETS, ", "),
                            agent.name,
                            windows.size() - 1));
        }
    }
}

} // namespace ns3::policing::python
