// SPDX-License-Identifier: GPL-2.0-only

#include "engine/slot/fair-rules.h"

#include <set>

namespace ns3::policing::slot
{
namespace
{

std::set<AccessCategory>
UplinkCategories(const Scenario& scenario, std::size_t ap)
{
    std::set<AccessCategory> used;
    for (const Group& group : scenario.groups)
    {
        if (scenario.ApOf(group) == ap && group.direction == Direction::UP && group.count > 0)
        {
            const std::vector<AccessCategory> own = group.Categories();
            used.insert(own.begin(), own.end());
        }
    }
    return used;
}

} // namespace

std::vector<FairAccess>
FairAccessAt(const Scenario& scenario, std::size_t ap)
{
    const bool several =
        std::any_of(scenario.groups.begin(), scenario.groups.end(), [&](const Group& group) {
            return scenario.ApOf(group) == ap && group.direction == Direction::UP &&
                   group.count > 0 && !group.otherCategories.empty();
        });
    const std::set<AccessCategory> used = UplinkCategories(scenario, ap);
    const bool bestEffortAlone = used.size() == used.count(AccessCategory::BEST_EFFORT);
    std::vector<FairAccess> fair;
    while (fair.size() < (bestEffortAlone ? 1 : 4))
    {
        Backoff backoff = scenario.HonestAccess(static_cast<AccessCategory>(fair.size()));
        if (scenario.standard->Aggregates())
        {
            backoff.retryLimit = FairAccess::UNLIMITED_RETRIES;
        }
        const bool captures = scenario.streams > 1 || scenario.channelWidthMhz > 20;
        fair.push_back({backoff, scenario.qos, captures, several});
    }
    return fair;
}

CarrierSense
CarrierSenseAt(const Scenario& scenario, std::size_t ap, Policer& policer)
{
    std::set<AccessCategory> used = UplinkCategories(scenario, ap);
    if (used.empty())
    {
        used.insert(AccessCategory::BEST_EFFORT);
    }
    std::vector<CarrierSense::Category> categories;
    for (const AccessCategory category : used)
    {
        const Access honest = scenario.HonestAccess(category);
        categories.push_back(
            {static_cast<Word>(category), honest.aifsn, scenario.qos, honest.TxopUs()});
    }
    const Standard& standard = *scenario.standard;
    CarrierSense sense(policer, 0);
    sense.SetTiming(
        {standard.sifsUs, standard.slotUs, Airtime(standard).EifsExtra() - standard.sifsUs});
    sense.SetCategories(categories);
    return sense;
}

Lookout*
ReadyLookout(const Scenario& scenario, Policer& policer)
{
    Lookout* const lookout = policer.GetLookout();
    if (lookout != nullptr)
    {
        std::vector<Lookout::Wait> waits;
        while (waits.size() < policer.GetMemory()[layout::CATEGORIES])
        {
            const Access honest = scenario.HonestAccess(static_cast<AccessCategory>(waits.size()));
            waits.push_back({static_cast<int32_t>(honest.aifsn), scenario.qos, honest.TxopUs()});
        }
        lookout->SetTiming(scenario.standard->sifsUs, scenario.standard->slotUs);
        lookout->SetWaits(waits);
    }
    return lookout;
}

Lookout::NoticeLengths
NoticeLengthsOf(const Scenario& scenario)
{
    const Standard& standard = *scenario.standard;
    const Airtime airtime(standard);
    return {airtime.SlowestCts(),
            airtime.SlowestRts(),
            Airtime::Preamble(standard.dsss || standard.erp)};
}

} // namespace ns3::policing::slot
