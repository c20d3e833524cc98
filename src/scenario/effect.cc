// SPDX-License-Identifier: GPL-2.0-only

#include "scenario/effect.h"

#include "scenario/writer.h"

#include <algorithm>

namespace ns3::policing
{
namespace
{

bool
IsTcp(const Group& group)
{
    return group.traffic == Traffic::TCP || group.traffic == Traffic::WEB;
}

template <typename Owner>
void
ForgetIdlePolicy(Owner& owner, double durationS)
{
    Policy& policy = owner.policy;
    owner.precision = Scenario().precision;
    owner.updatePeriodS = std::min(owner.updatePeriodS, durationS);
    if (policy.UsesDetector())
    {
        const bool applies = policy.enabled && !policy.DetectorResponds();
        policy.response = applies ? policy.response : Response::NONE;
        policy.suppression = policy.response == Response::SUPPRESS ? policy.suppression : 0;
    }
    else if (!policy.enabled || owner.updatePeriodS == durationS)
    {
        Policy measuring;
        measuring.enabled = false;
        measuring.estimator = policy.estimator;
        measuring.surcharge = policy.surcharge;
        policy = measuring;
    }
    policy.disassociationPeriods = policy.disassociate ? policy.disassociationPeriods : 0;
}

void
ForgetIdleAccess(const Scenario& scenario, Group& group)
{
    Access& access = group.access;
    const Access honest = scenario.HonestAccess(group.category);
    const bool sends =
        group.traffic != Traffic::NONE && (group.direction == Direction::UP || IsTcp(group));
    if (!sends)
    {
        access = honest;
        group.rts = false;
        group.frameErrorRate = 0;
    }
    if (group.strategy == "watchful")
    {
        const uint32_t cwMin = std::min(access.cwMin, honest.cwMin);
        access = honest;
        access.cwMin = cwMin;
    }
    access.retryLimit = group.strategy == "ignore-acks" ? 1 : access.retryLimit;
    access.txopMs = static_cast<double>(access.TxopUs()) / 1000;
    if (scenario.standard->Aggregates())
    {
        return;
    }
    if (!group.rts) // an unanswered RTS doubles the window without limit
    {
        access.cwMax = access.Window(access.retryLimit - 1) - 1;
    }
    const Airtime airtime(*scenario.standard);
    if (!IsTcp(group) && access.TxopUs() < airtime.Data(group.payloadBytes, group.rateMbps, true))
    {
        access.txopMs = 0;
    }
}

void
ForgetLateTimes(std::vector<double>& timesS, double durationS)
{
    timesS.erase(std::lower_bound(timesS.begin(), timesS.end(), durationS), timesS.end());
}

} // namespace

std::string
EffectOf(Scenario scenario)
{
    ForgetIdlePolicy(scenario, scenario.durationS);
    for (AccessPoint& ap : scenario.aps)
    {
        ForgetIdlePolicy(ap, scenario.durationS);
        scenario.policy = {}; // only the APs' default
    }
    scenario.beaconIntervalS = static_cast<double>(scenario.BeaconIntervalUs()) / 1e6;
    std::vector<Group> groups;
    bool apSends = false;
    bool allClose = scenario.aps.size() <= 1;
    for (Group& group : scenario.groups)
    {
        ForgetLateTimes(group.startsS, scenario.durationS);
        ForgetLateTimes(group.stopsS, scenario.durationS);
        if (group.count == 0 || group.startsS.empty())
        {
            continue;
        }
        ForgetIdleAccess(scenario, group);
        group.errorBurst = group.frameErrorRate > 0 ? group.errorBurst : 1;
        if (group.traffic == Traffic::NONE)
        {
            group.payloadBytes = 1;
            group.rateMbps = group.mcs = 0;
            group.direction = Direction::UP;
        }
        apSends = apSends || group.direction == Direction::DOWN || IsTcp(group);
        allClose = allClose && group.distanceM <= Group().distanceM;
        groups.push_back(group);
    }
    for (Group& group : groups)
    {
        group.distanceM = allClose ? 0 : group.distanceM;
        group.angleDeg = allClose ? std::nullopt : group.angleDeg;
    }
    scenario.groups = groups;
    // Beyond that, these are only the defaults of the groups.
    scenario.payloadBytes = 0;
    scenario.rateMbps = scenario.mcs = 0;
    scenario.rts = scenario.rts && apSends;

    ScenarioEntries entries = EntriesOf(scenario, true);
    entries.groups.push_back(entries.top);
    entries.groups.insert(entries.groups.end(), entries.aps.begin(), entries.aps.end());
    std::string text;
    for (const Entries& table : entries.groups)
    {
        for (const auto& [key, value] : table)
        {
            text += key + value.ToToml();
        }
    }
    return text;
}

} // namespace ns3::policing
