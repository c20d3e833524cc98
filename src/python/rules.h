// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_RULES_H
#define WIFI_POLICING_RULES_H

#include "engine/engine.h"

namespace ns3::policing::python
{

/// A station or an AP whose choices come from outside. docs/python.md has what each sees and sets.
struct Agent
{
    static constexpr std::size_t STATION_SEES = 6;
    static constexpr std::size_t STATION_SETS = 3;
    static constexpr std::size_t AP_SEES_OF_EACH = 4;
    static constexpr uint32_t AIFSNS = 16;
    static constexpr double MOST_RATE_RATIO = 100;

    std::string name;
    std::optional<std::size_t> ap;     ///< none for a station
    std::vector<std::size_t> stations; ///< itself, or the AP's
    std::size_t firstAction{0};        ///< in those of all agents
    std::size_t firstObservation{0};

    std::size_t Actions() const
    {
        return ap ? stations.size() : STATION_SETS;
    }

    std::size_t Observations() const
    {
        return ap ? AP_SEES_OF_EACH * stations.size() : STATION_SEES;
    }
};

/// All that the episodes of an environment have in common.
struct Rules
{
    /**
     * @param names of stations, groups and APs, or "ap" for the first
     * @param windows the values of CW that a station's action chooses from
     * @throws InputError
     */
    Rules(const std::string& file,
          const std::vector<std::string>& assignments,
          const std::string& engineName,
          const std::vector<std::string>& names,
          double stepS,
          std::vector<uint32_t> windows);

    /// @param actions those of all agents @throws InputError
    void Check(const double* actions) const;

    const Group& GroupOf(std::size_t station) const
    {
        return scenario.groups[stations[station].group];
    }

    const Engine& engine;
    std::vector<std::string> warnings;
    Scenario scenario;
    std::vector<Station> stations;
    std::vector<bool> cheats; ///< by station, as the scenario has it
    std::vector<Agent> agents;
    int64_t stepUs{0};
    std::vector<uint32_t> windows;
    std::size_t actions{0};
    std::size_t observations{0};

  private:
    void Enter(const std::string& name);
    void EnterAp(const std::string& name, std::size_t ap);
    void Add(Agent agent);
};

} // namespace ns3::policing::python

#endif // WIFI_POLICING_RULES_H
