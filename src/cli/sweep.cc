// SPDX-License-Identifier: GPL-2.0-only

#include "cli/subcommands.h"
#include "cli/support.h"
#include "scenario/input-error.h"
#include "scenario/output-file.h"
#include "scenario/source-text.h"
#include "sweep/progress-bar.h"
#include "sweep/summary.h"

#include <charconv>
#include <fmt/format.h>

namespace ns3::policing::cli
{
namespace
{

namespace fs = std::filesystem;

Shard
ReadShard(const std::string& text)
{
    Shard shard;
    if (text.empty())
    {
        return shard;
    }
    const char* const end = text.data() + text.size();
    const auto index = std::from_chars(text.data(), end, shard.index);
    if (index.ec == std::errc() && index.ptr != end && *index.ptr == '/')
    {
        const auto count = std::from_chars(index.ptr + 1, end, shard.count);
        if (count.ec == std::errc() && count.ptr == end && shard.index < shard.count)
        {
            return shard;
        }
    }
    throw InputError("--shard " + text + ": allowed: I/N with I from 0 to N - 1, as in 0/4");
}

int
SubmitToSlurm(const SweepArguments& arguments)
{
    // The jobs start later, and must not see edits that are made to the file meanwhile.
    const fs::path folder = fs::absolute(arguments.out);
    const fs::path copy = folder / "slurm" / (UniqueName() + ".toml");
    MakeFolder(copy.parent_path());
    WriteFile(copy, ReadBytes(arguments.file));

    std::vector<std::string> words{std::to_string(arguments.slurmShards), copy.parent_path()};
    words.insert(words.end(), arguments.sbatchOptions.begin(), arguments.sbatchOptions.end());
    words.insert(words.end(), {"--", fs::canonical("/proc/self/exe"), "sweep", copy});
    words.insert(words.end(), {"--out", folder, "--engine", arguments.engine});
    for (const std::string& assignment : arguments.assignments)
    {
        words.insert(words.end(), {"--set", assignment});
    }
    return Execute(DataFolder() / "scripts" / "submit-slurm", words) == 0 ? 0 : 1;
}

} // namespace

int
RunSweep(const SweepArguments& arguments)
{
    const Engine& engine = FindEngine(arguments.engine);
    const Shard shard = ReadShard(arguments.shard);
    if (arguments.out.empty() && !arguments.dryRun)
    {
        throw InputError("--out is required; see wifi-policing sweep --help");
    }
    Warnings warnings;
    const Sweep sweep(arguments.file, arguments.assignments, warnings);
    const Batch batch = sweep.BatchFor(engine);
    const fs::path store = arguments.out.empty() ? fs::path() : fs::path(arguments.out) / "store";
    const Census census = TakeCensus(batch, StoreReader(store), shard);
    if (census.foreign > 0)
    {
        warnings.push_back(fmt::format("{} holds {} runs of other scenarios, engines or model "
                                       "versions; they are kept, and left out of this sweep",
                                       store.string(),
                                       census.foreign));
    }
    PrintWarnings(warnings);

    const std::string counts = fmt::format("{} points, {} runs, {} already stored",
                                           batch.size,
                                           census.runs,
                                           census.runs - census.missing);
    if (arguments.dryRun)
    {
        const double seconds = EstimateRunSeconds(batch) * static_cast<double>(census.missing);
        fmt::print("{}; the other {} take about {} with {} jobs\n",
                   counts,
                   census.missing,
                   FormatDuration(seconds / std::min(arguments.jobs, AvailableCores())),
                   arguments.jobs);
        return 0;
    }
    if (arguments.slurmShards > 0)
    {
        return SubmitToSlurm(arguments);
    }

    uint64_t failed = 0;
    try
    {
        failed = CompleteBatch(batch, store, arguments.jobs, shard);
        if (arguments.shard.empty())
        {
            StoreReader completed(store);
            WriteSummary(sweep, engine, completed, arguments.out);
        }
    }
    catch (const std::system_error& error)
    {
        throw std::runtime_error(
            fmt::format("{}; finished runs are kept, and the same command resumes", error.what()));
    }
    fmt::print("{}, {} computed, {} failed; {}\n",
               counts,
               census.missing - std::min(failed, census.missing),
               failed,
               arguments.shard.empty()
                   ? "wrote " + (fs::path(arguments.out) / "summary.csv").string()
                   : "a call without --shard writes the summary");
    return failed == 0 ? 0 : 1;
}

} // namespace ns3::policing::cli
