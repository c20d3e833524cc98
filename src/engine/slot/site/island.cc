// SPDX-License-Identifier: GPL-2.0-only

#include "engine/slot/site/island.h"

#include "engine/slot/site/propagation.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace ns3::policing::slot::site
{

Island
Island::Whole(const Scenario& scenario)
{
    Island whole{std::vector<std::size_t>(scenario.StationCount()),
                 std::vector<std::size_t>(scenario.AccessPoints().size())};
    std::iota(whole.stations.begin(), whole.stations.end(), 0);
    std::iota(whole.aps.begin(), whole.aps.end(), 0);
    return whole;
}

std::vector<Island>
IslandsOf(const Scenario& scenario)
{
    const Island whole = Island::Whole(scenario);
    std::vector<std::size_t> apOf; // by node
    for (const Station& station : scenario.Stations())
    {
        apOf.push_back(station.ap);
    }
    apOf.insert(apOf.end(), whole.aps.begin(), whole.aps.end());

    const Propagation propagation(scenario, whole);
    std::vector<std::size_t> labels = whole.aps; // by AP: its island's first
    for (std::size_t from = 0; from < apOf.size(); ++from)
    {
        for (std::size_t to = 0; to < from; ++to)
        {
            const std::size_t kept = std::min(labels[apOf[from]], labels[apOf[to]]);
            const std::size_t merged = std::max(labels[apOf[from]], labels[apOf[to]]);
            if (kept != merged && propagation.PowerAt(from, to) > 0)
            {
                std::replace(labels.begin(), labels.end(), merged, kept);
            }
        }
    }

    std::map<std::size_t, Island> labelled;
    for (const std::size_t station : whole.stations)
    {
        labelled[labels[apOf[station]]].stations.push_back(station);
    }
    for (const std::size_t ap : whole.aps)
    {
        labelled[labels[ap]].aps.push_back(ap);
    }
    std::vector<Island> islands;
    islands.reserve(labelled.size());
    for (auto& [label, island] : labelled)
    {
        islands.push_back(std::move(island));
    }
    return islands;
}

} // namespace ns3::policing::slot::site
