// SPDX-License-Identifier: GPL-2.0-only

#include "scenario/scenario.h"

#include <boost/math/constants/constants.hpp>
#include <numeric>
#include <stdexcept>

namespace ns3::policing
{
namespace
{

/// The lower of the standard's two defaults. Below it, a station gains by skipping backoff stages.
constexpr uint32_t LEAST_HONEST_RETRY_LIMIT = 4;

Group
PlayingFair(const Scenario& scenario, Group group)
{
    // A declared cheat that keeps the rules of voice or video has only chosen the wrong category.
    const bool privileged =
        group.category == AccessCategory::VIDEO || group.category == AccessCategory::VOICE;
    if (privileged && scenario.IsHonest(group) && group.otherCategories.empty())
    {
        const bool usualSize =
            group.maxAmpduBytes == scenario.DefaultGroup(group.category).maxAmpduBytes;
        group.category = AccessCategory::BEST_EFFORT;
        group.maxAmpduBytes =
            usualSize ? scenario.DefaultGroup().maxAmpduBytes : group.maxAmpduBytes;
    }
    const uint32_t retryLimit = group.access.retryLimit;
    group.access = scenario.HonestAccess(group.category);
    if (retryLimit >= LEAST_HONEST_RETRY_LIMIT && group.role != GroupRole::CHEAT)
    {
        group.access.retryLimit = retryLimit;
    }
    group.strategy = Group().strategy;
    group.strategyParameters.clear();
    group.cheatLinks.clear();
    return group;
}

} // namespace

std::vector<AccessCategory>
Group::Categories() const
{
    std::vector<AccessCategory> all{category};
    all.insert(all.end(), otherCategories.begin(), otherCategories.end());
    return all;
}

Scenario
Scenario::For(const Standard& standard)
{
    Scenario scenario;
    scenario.standard = &standard;
    scenario.rateMbps = standard.Aggregates() ? 0 : standard.ratesMbps.back();
    scenario.fairCwMin = standard.cwMin;
    scenario.qos = standard.Aggregates();
    scenario.guardIntervalUs = standard.GuardIntervalsUs().front();
    return scenario;
}

Group
Scenario::DefaultGroup(AccessCategory category) const
{
    Group group;
    group.access = HonestAccess(category);
    group.category = category;
    group.payloadBytes = payloadBytes;
    group.rateMbps = rateMbps;
    group.mcs = mcs;
    group.rts = rts;
    // As in ns-3, voice and background are not aggregated unless one asks for it.
    const bool bulk = category == AccessCategory::BEST_EFFORT || category == AccessCategory::VIDEO;
    group.maxAmpduBytes = standard->Aggregates() && bulk ? 65535 : 0;
    return group;
}

AccessPoint
Scenario::DefaultAp() const
{
    return {"ap1", 0, 0, policy, updatePeriodS, precision};
}

std::vector<AccessPoint>
Scenario::AccessPoints() const
{
    return aps.empty() ? std::vector{DefaultAp()} : aps;
}

std::size_t
Scenario::ApOf(const Group& group) const
{
    const auto found = std::find_if(aps.begin(), aps.end(), [&](const AccessPoint& ap) {
        return ap.name == group.ap;
    });
    if (found == aps.end() && !group.ap.empty())
    {
        throw std::out_of_range("no AP is called " + group.ap);
    }
    return group.ap.empty() ? 0 : found - aps.begin();
}

std::vector<uint8_t>
Scenario::LinksOf(const Group& group) const
{
    std::vector<uint8_t> all(links);
    std::iota(all.begin(), all.end(), 0);
    return group.links.empty() ? all : group.links;
}

std::vector<uint8_t>
Scenario::CheatLinksOf(const Group& group) const
{
    return group.cheatLinks.empty() ? LinksOf(group) : group.cheatLinks;
}

uint32_t
Scenario::MaxAmpduBytes(const Group& group, AccessCategory category) const
{
    return category == group.category ? group.maxAmpduBytes : DefaultGroup(category).maxAmpduBytes;
}

bool
Scenario::HasDownlinkErrors() const
{
    return std::any_of(groups.begin(), groups.end(), [](const Group& group) {
        return group.direction == Direction::DOWN && group.frameErrorRate > 0;
    });
}

bool
Scenario::IsPoliced() const
{
    const std::vector<AccessPoint> all = AccessPoints();
    return std::any_of(all.begin(), all.end(), [](const auto& ap) { return ap.policy.enabled; });
}

Scenario
Scenario::Unpoliced() const
{
    Scenario twin = *this;
    const auto switchOff = [](Policy& own) {
        own.enabled = false;
        own.scheme = PAPER_SCHEME; // which costs least to run
    };
    switchOff(twin.policy);
    for (AccessPoint& ap : twin.aps)
    {
        switchOff(ap.policy);
    }
    return twin;
}

// 802.11-2020, Table 9-155, but for best effort, whose default AIFSN is the paper's 2, not 3.
Access
Scenario::HonestAccess(AccessCategory category) const
{
    Access access;
    access.cwMin = standard->cwMin;
    switch (category)
    {
    case AccessCategory::BEST_EFFORT:
        access.cwMin = fairCwMin;
        access.cwMax = fairCwMax;
        access.aifsn = fairAifsn;
        access.txopMs = fairTxopMs;
        break;
    case AccessCategory::BACKGROUND:
        access.aifsn = 7;
        break;
    case AccessCategory::VIDEO:
        access.cwMin = standard->cwMin / 2;
        access.cwMax = standard->cwMin;
        access.txopMs = standard->dsss ? 6.016 : 4.096;
        break;
    case AccessCategory::VOICE:
        access.cwMin = standard->cwMin / 4;
        access.cwMax = standard->cwMin / 2;
        access.txopMs = standard->dsss ? 3.264 : 2.08;
        break;
    }
    return access;
}

bool
Scenario::IsHonest(const Group& group) const
{
    return group.access == HonestAccess(group.category) && group.strategy == Group().strategy &&
           !group.steered;
}

bool
Scenario::Allows(const Access& access, AccessCategory category) const
{
    const Access honest = HonestAccess(category);
    // With a limit of 0, its one exchange may be an A-MPDU of any length.
    const bool unlimited = access.TxopUs() == 0 && honest.TxopUs() > 0 && standard->Aggregates();
    return !unlimited && access.cwMin == honest.cwMin && access.cwMax == honest.cwMax &&
           access.aifsn == honest.aifsn && access.TxopUs() <= honest.TxopUs() &&
           access.retryLimit >= LEAST_HONEST_RETRY_LIMIT && access.navExtensionMs == 0;
}

bool
Scenario::KeepsRules(const Group& group) const
{
    Access access = group.access;
    if (group.maxAmpduBytes == 0 && access.TxopUs() == 0)
    {
        access.txopMs = HonestAccess(group.category).txopMs;
    }
    return Allows(access, group.category) && FindStrategyKind(group.strategy).keepsToSettings;
}

bool
Scenario::IsCheat(const Group& group) const
{
    return group.role ? *group.role == GroupRole::CHEAT : !KeepsRules(group);
}

Scenario
Scenario::HonestTwin() const
{
    Scenario twin = *this;
    for (Group& group : twin.groups)
    {
        group = IsCheat(group) ? PlayingFair(*this, group) : group;
    }
    return twin;
}

int64_t
Scenario::BeaconIntervalUs() const
{
    return 1024 * std::llround(beaconIntervalS * 1e6 / 1024);
}

std::size_t
Scenario::StationCount() const
{
    std::size_t count = 0;
    for (const Group& group : groups)
    {
        count += group.count;
    }
    return count;
}

std::vector<Station>
Scenario::Stations() const
{
    // To the micrometre, so that the last bit of a C library's sine cannot reach a result.
    const auto rounded = [](double metres) { return std::trunc(metres * 1e6) / 1e6; };
    std::vector<double> members(std::max<std::size_t>(aps.size(), 1));
    for (const Group& group : groups)
    {
        members[ApOf(group)] += group.count;
    }
    std::vector<double> placed(members.size());
    std::vector<Station> stations;
    for (std::size_t index = 0; index < groups.size(); ++index)
    {
        const Group& group = groups[index];
        const std::size_t ap = ApOf(group);
        for (uint32_t number = 1; number <= group.count; ++number)
        {
            const double angle = group.angleDeg.value_or(360.0 / members[ap] * placed[ap]) *
                                 boost::math::double_constants::degree;
            ++placed[ap];
            stations.push_back({group.name + '-' + std::to_string(number),
                                index,
                                rounded(group.distanceM * static_cast<float>(std::cos(angle))),
                                rounded(group.distanceM * static_cast<float>(std::sin(angle))),
                                ap});
        }
    }
    return stations;
}

} // namespace ns3::policing
