// SPDX-License-Identifier: GPL-2.0-only

#include "engine/engine.h"

#include "host/frontend.h"
#include "host/version.h"
#include "input/input-error.h"
#include "scenario/idle-keys.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <set>

namespace ns3::policing
{

std::vector<const Engine*>
Engines()
{
    return {&AnalyticEngine(), &SlotEngine(), &Ns3Engine()};
}

const Engine&
FindEngine(const std::string& name)
{
    for (const Engine* engine : Engines())
    {
        if (engine->Name() == name)
        {
            return *engine;
        }
    }
    throw InputError(
        fmt::format("--engine {}: no such engine; allowed: ns3, slot, analytic", name));
}

std::vector<std::string>
CaveatsOf(const Engine& engine, const Document& document, const Scenario& scenario)
{
    std::vector<std::string> caveats;
    for (const IdleSetting& idle : IdleSettings(document, scenario, &engine != &AnalyticEngine()))
    {
        caveats.push_back(idle.Warning());
    }
    if (const std::optional<std::string> doubt = engine.Doubt(scenario))
    {
        caveats.push_back(document.top.origin + ": " + *doubt);
    }
    return caveats;
}

void
RequireModelled(const Engine& engine, const Scenario& scenario, const std::string& file)
{
    if (const std::optional<std::string> reason = engine.Unavailable())
    {
        throw InputError(*reason);
    }
    const std::optional<std::string> unmodelled = engine.Unmodelled(scenario);
    const std::optional<Engine::Lack> lack = engine.Lacks(scenario);
    if (!unmodelled && !lack)
    {
        return;
    }
    std::vector<std::string> able;
    for (const Engine* other : Engines())
    {
        if (!other->Unmodelled(scenario))
        {
            const std::optional<Engine::Lack> own = other->Lacks(scenario);
            const char* const without = other->Unavailable() ? " in a build with ns-3" : "";
            able.push_back(
                "--engine " + other->Name() +
                (own ? fmt::format(" in a build with ns-3.{} or later{}",
                                   own->firstRelease,
                                   own->firstRelease <= 44 ? " (scripts/run --ns3 pypi)" : "")
                     : without));
        }
    }
    const std::string reason =
        unmodelled ? fmt::format("the {} engine does not model {}", engine.Name(), *unmodelled)
                   : fmt::format("this build has ns-{}, and the first release with {} is ns-3.{}",
                                 Ns3Version(),
                                 lack.value().feature,
                                 lack.value().firstRelease);
    throw InputError(fmt::format("{}: {}; {}",
                                 file,
                                 reason,
                                 able.empty() ? "no engine does"
                                              : fmt::format("use {}", fmt::join(able, " or "))));
}

std::string
Engine::VersionOfResults(const Scenario& scenario) const
{
    const std::vector<AccessPoint> aps = scenario.AccessPoints();
    const auto runs = [&](const char* scheme) {
        return std::any_of(aps.begin(), aps.end(), [&](const AccessPoint& ap) {
            return ap.policy.scheme == scheme;
        });
    };
    // DOMINO times a TXOP from its RTS.
    const bool timesRts = runs("domino") && scenario.standard->Aggregates() &&
                          std::any_of(scenario.groups.begin(),
                                      scenario.groups.end(),
                                      [](const Group& group) { return group.rts; });
    std::string version = ModelVersionFor(scenario) + (runs("robust") ? "+robust-15" : "") +
                          (timesRts ? "+domino-2" : "");

    std::set<std::string> parts;
    for (const AccessPoint& ap : aps)
    {
        parts.insert(ap.policy.scheme);
    }
    for (const Group& group : scenario.groups)
    {
        parts.insert(group.strategy);
    }
    for (const std::string& part : parts)
    {
        const std::string own = Frontend::Current().VersionOf(part);
        version += own.empty() ? "" : fmt::format("+{}-{}", part, own);
    }
    return version;
}

std::unique_ptr<LiveRun>
Engine::Start(const Scenario&, const RunOptions&) const
{
    throw InputError("the " + Name() + " engine cannot be played step by step; allowed: slot, ns3");
}

} // namespace ns3::policing
