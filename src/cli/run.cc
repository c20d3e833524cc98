// SPDX-License-Identifier: GPL-2.0-only

#include "cli/subcommands.h"
#include "cli/warnings.h"
#include "engine/engine.h"
#include "host/frontend.h"
#include "input/input-error.h"
#include "result/observations-file.h"
#include "result/report.h"
#include "result/run-files.h"
#include "sweep/progress-bar.h"

#include <fmt/format.h>

namespace ns3::policing::cli
{
namespace
{

/// Moves the progress bar, and passes everything on to the files if there are any.
class Watcher : public RunFiles
{
  public:
    Watcher(const Scenario& scenario, const RunArguments& arguments)
        : RunFiles(scenario, arguments.out, arguments.dumpMemory),
          m_durationS(scenario.durationS),
          m_progress(scenario.durationS * arguments.runs, "simulated s")
    {
        if (!arguments.observations.empty())
        {
            const auto folder = std::filesystem::path(arguments.observations).parent_path();
            MakeFolder(folder.empty() ? "." : folder);
            observations.emplace(scenario, arguments.observations);
        }
    }

    bool WantsSightings() const override
    {
        return observations.has_value();
    }

    void OnSighting(std::size_t station, const Sighting& frame, const Move& move) override
    {
        observations->Add(CurrentRun(), station, frame, move);
    }

    void OnPeriod(double endS, const std::vector<StationResult>& stations) override
    {
        RunFiles::OnPeriod(endS, stations);
        m_progress.Show((CurrentRun() - 1) * m_durationS + endS);
    }

    std::optional<ObservationsFile> observations;

  private:
    double m_durationS;
    ProgressBar m_progress;
};

void
CheckFlags(const RunArguments& arguments, const Engine& engine)
{
    if (arguments.pcap && &engine != &Ns3Engine())
    {
        throw InputError("--pcap: the " + engine.Name() +
                         " engine has no frames; use --engine ns3");
    }
    if (arguments.dumpMemory && &engine == &AnalyticEngine())
    {
        throw InputError("--dump-memory: the analytic engine runs no firmware; use --engine slot "
                         "or --engine ns3");
    }
    if (!arguments.observations.empty() && &engine == &AnalyticEngine())
    {
        throw InputError(
            "--observations: the analytic engine has no frames; use --engine slot or --engine ns3");
    }
    std::error_code ignored;
    if (std::filesystem::is_directory(arguments.observations, ignored))
    {
        throw InputError("--observations " + arguments.observations +
                         ": is a folder; allowed: a file");
    }
    if (arguments.dumpMemory && arguments.out.empty())
    {
        throw InputError("--dump-memory needs --out DIR");
    }
}

/// Without --out, captures go into the current folder, as ns-3's do.
std::string
PcapPath(const RunArguments& arguments, uint32_t run)
{
    const auto path = std::filesystem::path(arguments.out) / fmt::format("ap-run{}.pcap", run);
    WriteFile(path, ""); // ns-3 would abort if it could not
    return path;
}

} // namespace

int
Run(const RunArguments& arguments)
{
    const Engine& engine = FindEngine(arguments.engine);
    CheckFlags(arguments, engine);
    const Document document = Document::Load(arguments.file, arguments.assignments);
    Warnings warnings;
    const Scenario scenario = ReadScenario(document, warnings);
    RequireModelled(engine, scenario, arguments.file);
    if (document.sweep)
    {
        warnings.push_back(document.sweep->origin +
                           ": run ignores [sweep]; see wifi-policing sweep");
    }
    PrintWarnings(warnings);
    PrintWarnings(CaveatsOf(engine, document, scenario));

    const std::string modelVersion = engine.VersionOfResults(scenario);
    Report report(scenario, engine.Name(), arguments.seed, modelVersion);
    std::size_t memoryBytes = 0;
    {
        Watcher watcher(scenario, arguments);
        for (uint32_t run = 1; run <= arguments.runs; ++run)
        {
            watcher.BeginRun(run);
            const RunResult result = engine.Run(scenario,
                                                {arguments.seed + run - 1,
                                                 &watcher,
                                                 arguments.pcap ? PcapPath(arguments, run) : ""});
            memoryBytes = std::max(memoryBytes, result.sharedMemoryBytes);
            report.Add(result);
        }
        if (watcher.observations)
        {
            watcher.observations->Commit();
        }
        watcher.Commit(report.ToJson());
        watcher.WriteScenario(fmt::format("--engine {} --seed {} --runs {}",
                                          engine.Name(),
                                          arguments.seed,
                                          arguments.runs),
                              modelVersion);
    }
    if (memoryBytes > layout::CARD_BYTES)
    {
        fmt::print(stderr,
                   "note: {} stations do not fit the card's 4 KB of shared memory, so the "
                   "firmware ran in a larger one of {} KB with the same layout\n",
                   scenario.StationCount(),
                   memoryBytes / 1024);
    }
    Frontend::Current().Print(arguments.json ? report.ToJson() : report.ToTable());
    return 0;
}

} // namespace ns3::policing::cli
