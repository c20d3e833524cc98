// SPDX-License-Identifier: GPL-2.0-only

#include "cli/figure-plan.h"
#include "cli/subcommands.h"
#include "cli/support.h"
#include "scenario/input-error.h"
#include "scenario/output-file.h"
#include "scenario/source-text.h"
#include "scenario/version.h"
#include "sweep/summary.h"
#include "sweep/theory-tables.h"

#include <list>
#include <nlohmann/json.hpp>
#include <set>

namespace ns3::policing::cli
{
namespace
{

namespace fs = std::filesystem;
using Kind = FigureSource::Kind;

std::set<int>
ChosenFigures(const std::vector<int>& asked)
{
    std::set<int> known;
    for (const FigureSource& source : FigureSources())
    {
        known.insert(source.figures.begin(), source.figures.end());
    }
    for (const int number : asked)
    {
        if (known.count(number) == 0)
        {
            throw InputError("there is no data figure " + std::to_string(number) +
                             "; allowed: 1 to " + std::to_string(*known.rbegin()) +
                             ", but for the diagrams 4 and 5, which are in docs/firmware.md");
        }
    }
    return asked.empty() ? known : std::set<int>(asked.begin(), asked.end());
}

/// All sweeps as one batch, so that figures share runs and the cores stay busy.
uint64_t
CompletePlans(const std::list<FigurePlan>& plans, const fs::path& store, unsigned jobs)
{
    std::vector<Point> points;
    for (const FigurePlan& plan : plans)
    {
        const Batch batch = plan.sweep.BatchFor(plan.engine);
        for (std::size_t index = 0; plan.UsesStore() && index < batch.size; ++index)
        {
            points.push_back(batch.at(index));
        }
    }
    return CompleteBatch({points.size(), [&](std::size_t i) { return points[i]; }}, store, jobs);
}

/// Writes a plan's tables, and returns what the report needs to know about it.
nlohmann::json
WriteData(const FigurePlan& plan, StoreReader& store, const fs::path& folder)
{
    MakeFolder(folder);
    const Scenario first = plan.sweep.BatchFor(plan.engine).at(0).experiment.scenario;
    if (plan.UsesStore())
    {
        WriteSummary(plan.sweep, plan.engine, store, folder);
    }
    else if (plan.source.kind == Kind::BACKOFF_CURVES)
    {
        WriteBackoffCurves(first.groups.front().access, folder);
    }
    else
    {
        WriteObservationTimes(plan.sweep, folder);
    }
    return {{"figures", plan.source.figures},
            {"engine", plan.engine.Name()},
            {"runs", plan.sweep.GetGrid().runs},
            {"warmup_s", first.warmupS},
            {"duration_s", first.durationS},
            {"shortening", plan.shortening},
            {"flags", plan.flags},
            {"scenario", NormaliseEncoding(ReadBytes(plan.file), plan.file)}};
}

} // namespace

int
MakeFigures(const FiguresArguments& arguments)
{
    if (!arguments.engine.empty() && &FindEngine(arguments.engine) == &AnalyticEngine())
    {
        throw InputError("--engine analytic: the theory figures always use it, and the others "
                         "need frames; allowed: slot, ns3");
    }
    const std::set<int> chosen = ChosenFigures(arguments.numbers);
    const auto isChosen = [&](int number) { return chosen.count(number) != 0; };
    Warnings warnings;
    std::list<FigurePlan> plans;
    for (const FigureSource& source : FigureSources())
    {
        if (std::any_of(source.figures.begin(), source.figures.end(), isChosen))
        {
            plans.push_back(PlanFigure(source, arguments, warnings));
        }
    }
    PrintWarnings(warnings);

    const fs::path out(arguments.out);
    if (const uint64_t failed = CompletePlans(plans, out / "store", arguments.jobs))
    {
        throw std::runtime_error(std::to_string(failed) + " runs failed, so nothing was drawn");
    }

    nlohmann::json manifest{{"version", ProgramVersion()},
                            {"figures", chosen},
                            {"overrides", arguments.assignments}};
    StoreReader store(out / "store");
    for (const FigurePlan& plan : plans)
    {
        manifest["sources"][plan.source.name] =
            WriteData(plan, store, out / "data" / plan.source.name);
    }
    WriteFile(out / "data" / "manifest.json",
              manifest.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + '\n');
    return ExecutePlotter({"figures", "--", arguments.out});
}

} // namespace ns3::policing::cli
