// SPDX-License-Identifier: GPL-2.0-only

#include "scenario/effect.h"

#include "scenario/idle-keys.h"
#include "scenario/writer.h"

#include <algorithm>

namespace ns3::policing
{
namespace
{

template <typename Owner>
void
SettlePolicy(Owner& owner, double durationS)
{
    Policy& policy = owner.policy;
    owner.precision = Scenario().precision;
    owner.updatePeriodS = std::min(owner.updatePeriodS, durationS);
    policy.enabled = policy.enabled && (policy.UsesDetector() || owner.updatePeriodS < durationS);
    policy.response = policy.DetectorResponds() ? Response::NONE : policy.response;
}

/// Gives one spelling to values that the engines round or cut to the same.
void
Settle(Scenario& scenario)
{
    SettlePolicy(scenario, scenario.durationS);
    for (AccessPoint& ap : scenario.aps)
    {
        SettlePolicy(ap, scenario.durationS);
        scenario.policy = {}; // only the APs' default
    }
    scenario.beaconIntervalS = static_cast<double>(scenario.BeaconIntervalUs()) / 1e6;
    bool apSends = false;
    for (Group& group : scenario.groups)
    {
        group.cheatLinks = scenario.CheatLinksOf(group);
        group.links = scenario.LinksOf(group);
        Access& access = group.access;
        access.txopMs = static_cast<double>(access.TxopUs()) / 1000;
        if (group.strategy == "watchful")
        {
            access.cwMin = std::min(access.cwMin, scenario.HonestAccess(group.category).cwMin);
        }
        for (std::vector<double>* timesS : {&group.startsS, &group.stopsS})
        {
            for (double& timeS : *timesS)
            {
                timeS = std::min(timeS, scenario.durationS);
            }
        }
        apSends = apSends || group.direction == Direction::DOWN || group.traffic == Traffic::TCP ||
                  group.traffic == Traffic::WEB;
    }
    // Beyond that, these are only the defaults of the groups.
    scenario.payloadBytes = 0;
    scenario.rateMbps = scenario.mcs = 0;
    scenario.rts = scenario.rts && apSends;
}

} // namespace

std::string
EffectOf(Scenario scenario)
{
    Settle(scenario);
    std::string text;
    const auto append = [&](const Entries& table, const auto&... owner) {
        for (const auto& [key, value] : table)
        {
            text += WhyIdle(scenario, owner..., key) == nullptr ? key + value.ToToml() : "";
        }
    };
    const ScenarioEntries entries = EntriesOf(scenario, true);
    append(entries.top);
    for (std::size_t i = 0; i < scenario.aps.size(); ++i)
    {
        append(entries.aps[i], scenario.aps[i]);
    }
    for (std::size_t i = 0; i < scenario.groups.size(); ++i)
    {
        append(entries.groups[i], scenario.groups[i]);
    }
    return text;
}

} // namespace ns3::policing
