// SPDX-License-Identifier: GPL-2.0-only

#include "engine/slot/cell/cell.h"
#include "engine/slot/simulation.h"

namespace ns3::policing
{
namespace slot
{
namespace
{

/// Whether it can get a frame, or a new AIFS, under a long NAV of its own.
bool
ChangesUnderOwnNav(const Group& group)
{
    const bool extends = group.access.navExtensionMs > 0;
    return group.traffic == Traffic::SATURATED ? extends && group.strategy != "fixed"
                                               : extends || group.strategy == "inflate-duration";
}

class SlotLevel : public Engine
{
  public:
    std::string Name() const override
    {
        return "slot";
    }

    std::string ModelVersion() const override
    {
        return "1";
    }

    std::string ModelVersionFor(const Scenario& scenario) const override
    {
        const bool isCell = cell::Suits(scenario);
        if (isCell &&
            std::any_of(scenario.groups.begin(), scenario.groups.end(), ChangesUnderOwnNav))
        {
            return "1.3";
        }
        if (scenario.standard->CountsFailures())
        {
            return "1.6";
        }
        if (scenario.HasDownlinkErrors())
        {
            return "1.2";
        }
        return isCell ? ModelVersion() : "1.1";
    }

    std::optional<std::string> Unmodelled(const Scenario& scenario) const override
    {
        if (scenario.links > 1)
        {
            return "several links";
        }
        for (const Group& group : scenario.groups)
        {
            if (group.powerSave)
            {
                return "power_save";
            }
            if (group.traffic == Traffic::TCP || group.traffic == Traffic::WEB)
            {
                return "TCP traffic";
            }
            if (group.rateControl != RateControl::CONSTANT)
            {
                return "rate_control";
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
        return StartSimulation(scenario,
                               options,
                               cell::Suits(scenario) ? Detail::EXCHANGES : Detail::FRAMES);
    }
};

} // namespace
} // namespace slot

const Engine&
SlotEngine()
{
    static const slot::SlotLevel ENGINE;
    return ENGINE;
}

} // namespace ns3::policing
