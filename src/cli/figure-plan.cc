// SPDX-License-Identifier: GPL-2.0-only

#include "cli/figure-plan.h"

#include "cli/support.h"
#include "scenario/input-error.h"

#include <algorithm>
#include <boost/algorithm/string/trim.hpp>
#include <fmt/format.h>

namespace ns3::policing::cli
{
namespace
{

using Kind = FigureSource::Kind;
using Strings = std::vector<std::string>;

bool
Contains(const Strings& strings, const std::string& wanted)
{
    return std::find(strings.begin(), strings.end(), wanted) != strings.end();
}

/// The assignments for one file. Policing can be switched off even where the file sweeps it.
Strings
AssignmentsFor(const Strings& sweptKeys, Strings assignments)
{
    for (std::string& assignment : assignments)
    {
        const std::string key = AssignedKey(assignment);
        if (key == "policing.enabled" && Contains(sweptKeys, key))
        {
            assignment = "sweep." + boost::trim_left_copy(assignment);
        }
    }
    return assignments;
}

/// A figure would mix the points of a key that it does not know to be swept.
void
RequireNoOtherKeys(const Sweep& sweep, const Strings& sweptKeys, const FigureSource& source)
{
    for (const std::string& key : sweep.GetGrid().Keys())
    {
        if (!Contains(sweptKeys, key))
        {
            throw InputError(fmt::format("--set sweep.{0}: figure {1} has no room for another "
                                         "swept key; allowed: --set {0}=VALUE, with one value",
                                         key,
                                         fmt::join(source.figures, " or ")));
        }
    }
}

const Engine&
EngineFor(const FigureSource& source, const Sweep& sweep, const FiguresArguments& arguments)
{
    if (source.kind != Kind::EXPERIMENT)
    {
        return source.kind == Kind::LARGE_STUDY ? SlotEngine() : AnalyticEngine();
    }
    const Engine& preferred =
        arguments.engine.empty() ? SlotEngine() : FindEngine(arguments.engine);
    // An engine that is named for named figures is not replaced: it refuses later.
    const bool insisted = !arguments.engine.empty() && !arguments.numbers.empty();
    return insisted || sweep.IsModelledBy(preferred) ? preferred : Ns3Engine();
}

std::string
FlagsFor(const Engine& engine, const FiguresArguments& arguments)
{
    std::string flags = arguments.engine == engine.Name() ? " --engine " + arguments.engine : "";
    flags += arguments.full && &engine == &Ns3Engine() ? " --full" : "";
    for (const std::string& assignment : arguments.assignments)
    {
        flags += " --set " + ShellQuoted(assignment);
    }
    return flags;
}

} // namespace

bool
FigurePlan::UsesStore() const
{
    return source.kind != Kind::BACKOFF_CURVES && source.kind != Kind::OBSERVATION_TIME;
}

FigurePlan
PlanFigure(const FigureSource& source, const FiguresArguments& arguments, Warnings& warnings)
{
    const auto file = DataFolder() / "examples" / "figures" / (source.name + ".toml");
    Warnings ignored;
    const Strings sweptKeys = Sweep(file, {}, ignored).GetGrid().Keys();
    const Strings changes = AssignmentsFor(sweptKeys, arguments.assignments);
    const Sweep changed(file, changes, ignored);
    RequireNoOtherKeys(changed, sweptKeys, source);

    const Engine& engine = EngineFor(source, changed, arguments);
    if (!arguments.numbers.empty() && !arguments.engine.empty() &&
        arguments.engine != engine.Name())
    {
        warnings.push_back(
            fmt::format("--engine {} does not apply to figure {}, which always uses {}",
                        arguments.engine,
                        fmt::join(source.figures, " or "),
                        engine.Name()));
    }
    const Strings shortening =
        &engine == &Ns3Engine() && !arguments.full ? source.shortening : Strings();
    Strings assignments = shortening;
    assignments.insert(assignments.end(), changes.begin(), changes.end());
    return {source,
            file,
            engine,
            shortening,
            FlagsFor(engine, arguments),
            Sweep(file, assignments, warnings)};
}

} // namespace ns3::policing::cli
