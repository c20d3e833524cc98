// SPDX-License-Identifier: GPL-2.0-only

#include "engine/ns3/simulation.h"
#include "host/version.h"

#include "ns3/policing-ns3-release.h"

#include <fmt/format.h>

namespace ns3::policing
{
namespace full
{
namespace
{

bool
Receives(const Group& group)
{
    return group.direction == Direction::DOWN || group.traffic == Traffic::TCP ||
           group.traffic == Traffic::WEB;
}

/// Whether a TXOP may change its width, or a release may miscount a frame's retries.
bool
MeetsACureOfTheRateManager(const Scenario& scenario, const Group& group)
{
    const bool usualGuard =
        scenario.guardIntervalUs == scenario.standard->GuardIntervalsUs().front();
    const std::vector<AccessCategory> categories = group.Categories();
    return (scenario.channelWidthMhz > 20 &&
            (Receives(group) || !usualGuard || POLICING_NS3_RELEASE == 44)) ||
           ((POLICING_NS3_RELEASE == 44 || POLICING_NS3_RELEASE == 45) &&
            *std::max_element(categories.begin(), categories.end()) >= AccessCategory::VIDEO);
}

class FullStack : public Engine
{
  public:
    std::string Name() const override
    {
        return "ns3";
    }

    std::string ModelVersion() const override
    {
        return fmt::format("1+ns-{}", Ns3Version());
    }

    /// 1.1 differs where the AP can decode a frame of a fair TXOP while a longer one overlaps it.
    /// 1.3 differs where ApRateManager keeps to a TXOP's width, or cures a release's retry count.
    std::string ModelVersionFor(const Scenario& scenario) const override
    {
        if (scenario.standard->Aggregates() &&
            std::any_of(scenario.groups.begin(), scenario.groups.end(), [&](const Group& group) {
                return MeetsACureOfTheRateManager(scenario, group);
            }))
        {
            return fmt::format("1.3+ns-{}", Ns3Version());
        }
        const auto mayLeaveAmidRts = [&](const Group& group) {
            const bool pauses = group.strategy != Group().strategy &&
                                FindStrategyKind(group.strategy).keepsToSettings;
            return (group.rts || scenario.rts) && (!group.stopsS.empty() || pauses ||
                                                   (Receives(group) && !scenario.IsHonest(group)));
        };
        if (scenario.HasDownlinkErrors() ||
            std::any_of(scenario.groups.begin(), scenario.groups.end(), mayLeaveAmidRts))
        {
            return fmt::format("1.2+ns-{}", Ns3Version());
        }
        bool hasTxops = false;
        bool captures = scenario.aps.size() > 1 || scenario.streams > 1;
        for (const Group& group : scenario.groups)
        {
            for (const AccessCategory category : group.Categories())
            {
                hasTxops = hasTxops || scenario.HonestAccess(category).txopMs > 0;
            }
            captures = captures || group.distanceM > 1; // the first metre costs all the same
        }
        return hasTxops && captures ? fmt::format("1.1+ns-{}", Ns3Version()) : ModelVersion();
    }

    bool NeedsOwnProcess() const override
    {
        return true;
    }

    std::optional<std::string> Unmodelled(const Scenario& scenario) const override
    {
        const auto fitsBeacon = [](uint32_t window) { return (window & (window + 1)) == 0; };
        if (scenario.qos && !(fitsBeacon(scenario.fairCwMin) && fitsBeacon(scenario.fairCwMax)))
        {
            return "a fair_cw_min or fair_cw_max that a beacon cannot carry: with QoS, each must "
                   "be one less than a power of two";
        }
        for (const Group& group : scenario.groups)
        {
            if (group.rateControl != RateControl::CONSTANT && scenario.guardIntervalUs == 1.6)
            {
                return "rate_control with guard_interval = 1.6, which Minstrel never learns of";
            }
            if (group.direction == Direction::DOWN && group.rateControl != RateControl::CONSTANT)
            {
                return "rate_control at the AP, for a group with direction = \"down\"";
            }
            if (group.strategy == "inflate-rts" && !group.otherCategories.empty())
            {
                return "an inflated RTS in only one of a station's categories";
            }
            if (FindStrategyKind(group.strategy).changesAddress &&
                (scenario.standard->Aggregates() || Receives(group)))
            {
                return "a change of address with Block Ack, TCP or downlink traffic";
            }
        }
        return std::nullopt;
    }

    std::optional<std::string> Doubt(const Scenario& scenario) const override
    {
        for (const Group& group : scenario.groups)
        {
            if (scenario.rts && group.powerSave && Receives(group))
            {
                return "ns-3 lets a dozer fetch only about two frames a beacon from an AP that "
                       "sends RTS, so its downlink is far too slow. Set rts in the groups instead";
            }
        }
        return std::nullopt;
    }

    std::optional<Lack> Lacks(const Scenario& scenario) const override
    {
        const bool dozes = std::any_of(scenario.groups.begin(),
                                       scenario.groups.end(),
                                       std::mem_fn(&Group::powerSave));
        for (const auto& [needed, lack] :
             {std::pair{dozes, Lack{"power save", 48}},
              {scenario.channelWidthMhz == 320, {"channels of 320 MHz", 45}},
              {scenario.links > 1, {"sound multi-link operation", 44}},
              {scenario.standard->blockAckWindow > 256, {"802.11be and its larger Block Ack", 41}}})
        {
            if (needed && lack.firstRelease > POLICING_NS3_RELEASE)
            {
                return lack;
            }
        }
        return std::nullopt;
    }

    RunResult Run(const Scenario& scenario, const RunOptions& options) const override
    {
        return Start(scenario, options)->Finish();
    }

    std::unique_ptr<LiveRun> Start(const Scenario& scenario,
                                   const RunOptions& options) const override
    {
        return StartSimulation(scenario, options);
    }
};

} // namespace
} // namespace full

const Engine&
Ns3Engine()
{
    static const full::FullStack ENGINE;
    return ENGINE;
}

} // namespace ns3::policing
