// SPDX-License-Identifier: GPL-2.0-only

#include "study/figure-plan.h"

#include "host/data-folder.h"
#include "input/input-error.h"
#include "input/source-text.h"

#include <algorithm>
#include <boost/algorithm/string/trim.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace ns3::policing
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
EngineFor(const FigureSource& source, const Sweep& sweep, const FigureRequest& request)
{
    if (source.kind != Kind::EXPERIMENT)
    {
        return source.kind == Kind::LARGE_STUDY ? SlotEngine() : AnalyticEngine();
    }
    const Engine& preferred = request.engine.empty() ? SlotEngine() : FindEngine(request.engine);
    // An engine that is named for named figures is not replaced: it refuses later.
    const bool insisted = !request.engine.empty() && !request.numbers.empty();
    return insisted || sweep.IsModelledBy(preferred) ? preferred : Ns3Engine();
}

std::string
FlagsFor(const Engine& engine, const FigureRequest& request)
{
    std::string flags = request.engine == engine.Name() ? " --engine " + request.engine : "";
    flags += request.full && &engine == &Ns3Engine() ? " --full" : "";
    for (const std::string& assignment : request.assignments)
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
PlanFigure(const FigureSource& source, const FigureRequest& request, Warnings& warnings)
{
    const auto file = DataFolder() / "examples" / "figures" / (source.name + ".toml");
    Warnings ignored;
    const std::string text = NormaliseEncoding(ReadBytes(file), file);
    const Document shipped = Document::Parse(text, file);
    const Strings sweptKeys = Grid(shipped, ignored).Keys();
    const Strings changes = AssignmentsFor(sweptKeys, request.assignments);
    const Sweep changed(file, shipped, changes, ignored);
    RequireNoOtherKeys(changed, sweptKeys, source);

    const Engine& engine = EngineFor(source, changed, request);
    if (!request.numbers.empty() && !request.engine.empty() && request.engine != engine.Name())
    {
        warnings.push_back(
            fmt::format("--engine {} does not apply to figure {}, which always uses {}",
                        request.engine,
                        fmt::join(source.figures, " or "),
                        engine.Name()));
    }
    const Strings shortening =
        &engine == &Ns3Engine() && !request.full ? source.shortening : Strings();
    Strings assignments = shortening;
    assignments.insert(assignments.end(), changes.begin(), changes.end());
    return {source,
            file,
            engine,
            shortening,
            FlagsFor(engine, request),
            Sweep(file, shipped, assignments, warnings),
            text};
}

} // namespace ns3::policing
