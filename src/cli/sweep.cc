// SPDX-License-Identifier: GPL-2.0-only

#include "cli/batches.h"
#include "cli/subcommands.h"
#include "cli/warnings.h"
#include "host/frontend.h"
#include "input/input-error.h"
#include "result/output-file.h"
#include "sweep/slurm.h"
#include "sweep/summary.h"
#include "sweep/variation.h"

#include <fmt/format.h>

namespace ns3::policing::cli
{
namespace
{

namespace fs = std::filesystem;

const Engine&
ChooseEngine(const SweepArguments& arguments, const Grid& grid, Warnings& warnings)
{
    const bool fromFile = !arguments.engineGiven && !grid.engine.empty();
    const Engine& engine = FindEngine(fromFile ? grid.engine : arguments.engine);
    if (engine.Name() == grid.engine && !grid.modelVersion.empty() &&
        grid.modelVersion != engine.ModelVersion())
    {
        warnings.push_back(fmt::format("{}: was run with model version {} of the {} engine, and "
                                       "this is {}, so the results will differ",
                                       arguments.file,
                                       grid.modelVersion,
                                       grid.engine,
                                       engine.ModelVersion()));
    }
    return engine;
}

void
WarnOfStore(const fs::path& store, const Census& census, bool complete, Warnings& warnings)
{
    if (census.foreign > 0)
    {
        warnings.push_back(fmt::format("{} holds {} runs of other scenarios, engines or model "
                                       "versions; they are kept, and left out of this sweep",
                                       store.string(),
                                       census.foreign));
    }
    if (census.partial > 0 && !complete)
    {
        warnings.push_back(fmt::format(
            "{} holds {} runs from an earlier release. They are used, but lack the metrics that "
            "were added or corrected since, such as policing_cost and settling_time_s, and no mean "
            "counts them there. Add --complete to do them again with the same seeds",
            store.string(),
            census.partial));
    }
}

} // namespace

int
RunSweep(const SweepArguments& arguments)
{
    const Shard shard = ReadShard(arguments.shard);
    if (arguments.out.empty() && !arguments.dryRun)
    {
        throw InputError("--out is required; see wifi-policing sweep --help");
    }
    Warnings warnings;
    const std::string file = DefinitionIn(arguments.file, RESOLVED_SWEEP);
    Sweep sweep(file, arguments.assignments, warnings);
    const Engine& engine = ChooseEngine(arguments, sweep.GetGrid(), warnings);
    const Batch batch = sweep.BatchFor(engine);
    const fs::path store = arguments.out.empty() ? fs::path() : fs::path(arguments.out) / "store";
    const Census census = TakeCensus(batch, StoreReader(store), shard);
    CheckOnEngine(sweep.GetGrid(), engine, file, warnings);
    WarnOfStore(store, census, arguments.complete, warnings);
    const uint64_t toDo = census.ToDo(arguments.complete);
    PrintWarnings(warnings);

    const std::string counts = fmt::format("{} points, {} runs, {} already stored",
                                           batch.size,
                                           census.runs,
                                           census.runs - toDo);
    if (arguments.dryRun)
    {
        PrintEstimate(counts,
                      toDo,
                      EstimateRunSeconds(batch) * static_cast<double>(toDo),
                      arguments.jobs);
        return 0;
    }
    if (arguments.slurmShards > 0)
    {
        return SubmitToSlurm(sweep,
                             engine,
                             arguments.out,
                             {arguments.slurmShards, arguments.sbatchOptions, arguments.complete});
    }

    uint64_t failed = 0;
    Resumably([&] {
        // An earlier summary keeps its own record until this sweep's takes its place.
        const fs::path out(arguments.out);
        MakeFolder(out);
        if (!fs::exists(out / "summary.csv"))
        {
            WriteResolved(sweep, engine, out);
        }
        if (!fs::is_regular_file(file))
        {
            sweep.ReferTo(out / RESOLVED_SWEEP); // a pipe cannot be read again
        }
        failed = CompleteBatch(batch, store, arguments.jobs, shard, arguments.complete);
        if (arguments.shard.empty())
        {
            StoreReader completed(store);
            WriteSummary(sweep, engine, completed, arguments.out);
        }
    });
    Frontend::Current().Print(fmt::format(
        "{}, {} computed, {} failed; {}\n",
        counts,
        toDo - std::min(failed, toDo),
        failed,
        arguments.shard.empty() ? "wrote " + (fs::path(arguments.out) / "summary.csv").string()
                                : "a call without --shard writes the summary"));
    return failed == 0 ? 0 : 1;
}

} // namespace ns3::policing::cli
