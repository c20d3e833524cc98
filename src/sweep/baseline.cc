// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/baseline.h"

#include "result/report.h"
#include "scenario/writer.h"

namespace ns3::policing
{
namespace
{

using Stations = std::vector<StationResult>;

/// A station's throughput in the honest twin, by group. Groups that are alike there are pooled,
/// since one station's luck would otherwise bias every ratio to it upwards.
std::vector<double>
HonestThroughput(const Scenario& twin, const Stations& stations)
{
    std::vector<std::string> kinds = KindsOfGroups(twin);
    for (const std::size_t group : GroupsApartByPlace(twin))
    {
        kinds[group] = std::to_string(group);
    }
    std::map<std::string, Estimate> byKind;
    auto station = stations.begin();
    for (std::size_t group = 0; group < kinds.size(); ++group)
    {
        for (uint32_t i = 0; i < twin.groups[group].count; ++i)
        {
            byKind[kinds[group]].Add((station++)->figures[THROUGHPUT_MBPS]);
        }
    }
    std::vector<double> throughput;
    throughput.reserve(kinds.size());
    for (const std::string& kind : kinds)
    {
        throughput.push_back(byKind[kind].Mean());
    }
    return throughput;
}

double
LossOfHonest(const Scenario& scenario,
             const std::vector<double>& throughput,
             const std::vector<double>& reference)
{
    double earned = 0;
    double deserved = 0;
    for (std::size_t i = 0; i < throughput.size(); ++i)
    {
        const Group& group = scenario.groups[i];
        if (group.count > 0 && !scenario.IsCheat(group))
        {
            earned += group.count * throughput[i];
            deserved += group.count * reference[i];
        }
    }
    return deserved > 0 ? 1 - earned / deserved : NAN;
}

bool
AnyoneCheats(const Scenario& scenario)
{
    const std::vector<std::string> kinds = KindsOfGroups(scenario);
    const std::vector<std::string> honest = KindsOfGroups(scenario.HonestTwin());
    for (std::size_t i = 0; i < kinds.size(); ++i)
    {
        if (scenario.groups[i].count > 0 && kinds[i] != honest[i])
        {
            return true;
        }
    }
    return false;
}

} // namespace

std::vector<std::size_t>
GroupsApartByPlace(const Scenario& twin)
{
    const std::vector<Group>& groups = twin.groups;
    const std::vector<std::string> kinds = KindsOfGroups(twin);
    std::map<std::string, std::size_t> ofKind;
    for (std::size_t i = 0; i < groups.size(); ++i)
    {
        if (groups[i].count > 0)
        {
            ++ofKind[kinds[i]];
        }
    }
    const bool evenRing = twin.aps.size() <= 1 && ofKind.size() == 1;
    std::vector<std::size_t> apart;
    for (std::size_t i = 0; i < groups.size() && !evenRing; ++i)
    {
        if (groups[i].count > 0 && ofKind[kinds[i]] > 1 && !groups[i].angleDeg &&
            groups[i].distanceM > Group().distanceM)
        {
            apart.push_back(i);
        }
    }
    return apart;
}

Comparison
CompareWithHonestPlay(const Engine& engine,
                      const Scenario& scenario,
                      uint64_t seed,
                      const Stations& stations)
{
    const std::vector<double> throughput =
        MeanByGroup(scenario, stations, [](auto& one) { return one.figures[THROUGHPUT_MBPS]; });
    Scenario twin = scenario.HonestTwin();
    const auto runTwin = [&] { return HonestThroughput(twin, engine.Run(twin, {seed}).stations); };
    const std::vector<double> honest = AnyoneCheats(scenario) ? runTwin() : throughput;
    twin = twin.Unpoliced();
    const std::vector<double> unpoliced = scenario.IsPoliced() ? runTwin() : honest;

    Comparison comparison{{},
                          LossOfHonest(scenario, throughput, honest),
                          LossOfHonest(scenario, throughput, unpoliced)};
    for (std::size_t i = 0; i < honest.size(); ++i)
    {
        comparison.gains.push_back(honest[i] > 0 ? throughput[i] / honest[i] : NAN);
        comparison.netGains.push_back(unpoliced[i] > 0 ? throughput[i] / unpoliced[i] : NAN);
    }
    return comparison;
}

} // namespace ns3::policing
