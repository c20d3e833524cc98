// SPDX-License-Identifier: GPL-2.0-only

#include "cli/command-line.h"

#include "cli/subcommands.h"
#include "host/version.h"
#include "input/input-error.h"
#include "sweep/batch.h"
#include "sweep/grid.h"
#include "sweep/worker.h"

#include <CLI/CLI.hpp>
#include <charconv>
#include <csignal>
#include <fmt/format.h>

namespace ns3::policing
{
namespace
{

using namespace cli;

constexpr int EXIT_BAD_INPUT = 2;
const char* const OUT_OF_MEMORY = "wifi-policing: out of memory\n";

/// Memory can also run out where nothing may be thrown, as in a destructor.
[[noreturn]] void
Terminate()
{
    try
    {
        if (const std::exception_ptr error = std::current_exception())
        {
            std::rethrow_exception(error);
        }
    }
    catch (const std::bad_alloc&)
    {
        std::fputs(OUT_OF_MEMORY, stderr);
        std::_Exit(EXIT_FAILURE);
    }
    catch (const std::exception& error)
    {
        std::fprintf(stderr, "wifi-policing: %s\n", error.what());
    }
    std::abort();
}

/// CLI11 alone would take "-1" for a huge number, and "010" for octal.
CLI::Validator
Whole(uint64_t least, uint64_t most)
{
    const std::string allowed = fmt::format("a whole number from {} to {}", least, most);
    return {[=](std::string& text) {
                uint64_t number = 0;
                const char* const end = text.data() + text.size();
                const auto [rest, error] = std::from_chars(text.data(), end, number);
                if (error != std::errc() || rest != end || number < least || number > most)
                {
                    return fmt::format("{} is not allowed; allowed: {}", text, allowed);
                }
                text = std::to_string(number);
                return std::string();
            },
            ""};
}

void
AddRepeatable(CLI::App& command, const char* name, std::vector<std::string>& to, const char* help)
{
    command.add_option(name, to, help)->allow_extra_args(false);
}

void
AddSet(CLI::App& command, std::vector<std::string>& assignments)
{
    AddRepeatable(command, "--set", assignments, "KEY=VALUE, overriding the file; may be repeated");
}

void
AddJobs(CLI::App& command, unsigned& jobs)
{
    jobs = AvailableCores();
    command.add_option("--jobs,-j", jobs, "Runs at a time (default: all cores)")
        ->transform(Whole(1, 4096));
}

void
AddBatchOptions(CLI::App& command, SweepArguments& arguments)
{
    AddSet(command, arguments.assignments);
    AddJobs(command, arguments.jobs);
    CLI::Option* shard =
        command.add_option("--shard", arguments.shard, "I/N: do part I of N, counting from 0");
    command.add_flag("--dry-run", arguments.dryRun, "Count the runs and estimate their time");
    CLI::Option* slurm =
        command
            .add_option("--slurm", arguments.slurmShards, "Submit as this many Slurm array tasks")
            ->transform(Whole(1, 100'000))
            ->excludes(shard);
    AddRepeatable(command, "--sbatch", arguments.sbatchOptions, "As in --sbatch=--time=2:00:00");
    command.get_option("--sbatch")->needs(slurm);
}

/// The command's arguments, and the subcommand that they ask for.
class Parser
{
  public:
    Parser()
        : m_app("Selfish 802.11 stations, and an access point that polices them.", "wifi-policing")
    {
        m_app.set_version_flag("--version",
                               fmt::format("wifi-policing {} ({}{})",
                                           ProgramVersion(),
                                           Ns3Engine().Unavailable() ? "without ns-3" : "ns-",
                                           Ns3Version()));
        m_app.require_subcommand(1);
        AddRun();
        AddSweep();
        AddArena();
        AddChallenge();
        AddPlot();
        AddFigures();
        AddValidate();
        AddSmallCommands();
        m_app.footer("Examples:\n"
                     "  wifi-policing init my.toml\n"
                     "  wifi-policing run my.toml --set policing.alpha=0.2\n"
                     "  wifi-policing figures --out figures\n\n"
                     "Exit status: 0 on success, 2 on bad input, 1 on any other failure.");
    }

    int Execute(int argc, char** argv)
    {
        try
        {
            m_app.parse(argc, argv);
        }
        catch (const CLI::ParseError& error)
        {
            if (error.get_exit_code() == 0)
            {
                return m_app.exit(error);
            }
            throw InputError(Explain(error, argc > 1 ? argv[1] : ""));
        }
        return m_actions.at(m_app.get_subcommands().front()->get_name())();
    }

  private:
    std::string Explain(const CLI::ParseError& error, const std::string& first) const
    {
        if (m_actions.count(first) != 0)
        {
            return fmt::format("{}; see wifi-policing {} --help", error.what(), first);
        }
        std::vector<std::string> names;
        for (const auto& action : m_actions)
        {
            names.push_back(action.first);
        }
        return first.empty() ? "a subcommand is needed; see wifi-policing --help"
                             : fmt::format("unknown subcommand {}; did you mean {}?",
                                           first,
                                           Nearest(first, names));
    }

    CLI::App& Add(const std::string& name,
                  const std::string& help,
                  const std::string& examples,
                  std::function<int()> action)
    {
        m_actions[name] = std::move(action);
        return *m_app.add_subcommand(name, help)->footer("Examples:\n  " + examples);
    }

    void AddRun()
    {
        CLI::App& run = Add("run",
                            "Simulate a scenario",
                            "wifi-policing run my.toml --runs 5 --set stations.selfish.count=3\n"
                            "  wifi-policing run my.toml --engine slot --json",
                            [this] { return Run(m_run); });
        run.add_option("SCENARIO", m_run.file, "A TOML file")->required();
        run.add_option("--engine", m_run.engine, "ns3 (default), slot or analytic");
        run.add_option("--seed", m_run.seed, "The first run's seed; each next run's is one more")
            ->transform(Whole(0, SEED_LIMIT - 1));
        run.add_option("--runs", m_run.runs, "Runs to average")
            ->transform(Whole(1, MAX_SWEEP_RUNS));
        AddSet(run, m_run.assignments);
        run.add_flag("--json", m_run.json, "Print JSON in place of the table");
        run.add_option("--out", m_run.out, "A folder for result.json and periods.csv");
        run.add_flag("--pcap", m_run.pcap, "Capture what the AP hears and sends (ns3 only)");
        run.add_flag("--dump-memory", m_run.dumpMemory, "Keep the firmware's image at each update");
        run.add_option("--observations",
                       m_run.observations,
                       "A CSV file for each frame that the AP receives");
    }

    void AddSweep()
    {
        CLI::App& sweep =
            Add("sweep",
                "Run a grid of scenarios; the same command resumes",
                "wifi-policing sweep alpha.toml --out alpha\n"
                "  wifi-policing sweep alpha.toml --out alpha --engine ns3 --slurm 40",
                [this] { return RunSweep(m_sweep); });
        sweep
            .add_option("SWEEP",
                        m_sweep.file,
                        "A scenario with a [sweep] table, or an earlier --out")
            ->required();
        sweep.add_option("--out", m_sweep.out, "The folder for the store and the summary");
        sweep.add_option("--engine", m_sweep.engine, "slot (default), ns3 or analytic")
            ->each([this](const std::string&) { m_sweep.engineGiven = true; });
        m_sweep.engineGiven = false;
        sweep.add_flag("--complete", m_sweep.complete, "Redo stored runs that lack newer metrics");
        AddBatchOptions(sweep, m_sweep);
    }

    void AddArena()
    {
        CLI::App& arena =
            Add("arena",
                "Play every scheme against every cheat; the same command resumes",
                "wifi-policing arena --out arena\n"
                "  wifi-policing arena my-matrix.toml --out arena --engine ns3 --slurm 40",
                [this] { return RunArena(m_arena); });
        arena.add_option("ARENA",
                         m_arena.file,
                         "A matrix, or an earlier --out (default: examples/arena.toml)");
        arena.add_option("--out",
                         m_arena.out,
                         "The folder for the store, arena.csv and index.html");
        arena.add_option("--engine", m_arena.engine, "slot (default) or ns3");
        AddBatchOptions(arena, m_arena);
    }

    void AddChallenge()
    {
        CLI::App& challenge = Add(
            "challenge",
            "Search for a scheme's best cheats and worst honest networks",
            "wifi-policing challenge --scheme robust --out robust\n"
            "  wifi-policing challenge mine.toml --scheme cusum --out cusum --effort 10 --slurm 8",
            [this] { return RunChallenge(m_challenge); });
        challenge.add_option(
            "CHALLENGE",
            m_challenge.file,
            "Its networks, or an earlier --out (default: examples/challenge.toml)");
        challenge.add_option("--scheme", m_challenge.scheme, "A policing.scheme, or none");
        challenge.add_option("--out", m_challenge.out, "The folder for the store and the findings");
        challenge.add_option("--effort",
                             m_challenge.effort,
                             "How much longer to search (default: 1)");
        challenge.add_option("--engine", m_challenge.engine, "slot (default) or ns3");
        AddBatchOptions(challenge, m_challenge);
    }

    void AddPlot()
    {
        CLI::App& plot = Add("plot",
                             "Plot a sweep, or runs over time",
                             "wifi-policing plot alpha --metric gain\n"
                             "  wifi-policing plot unpoliced policed --out comparison.pdf",
                             [this] { return Plot(m_plot); });
        plot.add_option("FOLDER", m_plot.folders, "The --out of a sweep or of runs")->required();
        plot.add_option("--out", m_plot.out, "A .png, .svg or .pdf (default: FOLDER/plot.png)");
        AddRepeatable(plot, "--metric", m_plot.metrics, "A column of summary.csv; may be repeated");
    }

    void AddFigures()
    {
        CLI::App& figures = Add("figures",
                                "Reproduce the paper's figures and check its claims",
                                "wifi-policing figures --out figures\n"
                                "  wifi-policing figures 8 9 --out figures --engine ns3 --full",
                                [this] { return MakeFigures(m_figures); });
        figures.add_option("NUMBER", m_figures.numbers, "Which figures (default: all)");
        figures.add_option("--out", m_figures.out, "The folder for the report")->required();
        figures.add_option("--engine",
                           m_figures.engine,
                           "slot or ns3 (default: the faster that can)");
        figures.add_flag("--full", m_figures.full, "Do not shorten the runs on ns3");
        AddSet(figures, m_figures.assignments);
        AddJobs(figures, m_figures.jobs);
    }

    void AddValidate()
    {
        CLI::App& validate = Add("validate",
                                 "Check the engines against theory, targets and each other",
                                 "wifi-policing validate smoke\n"
                                 "  wifi-policing validate estimator honest cheats --engine slot",
                                 [this] { return Validate(m_validate); });
        validate.add_option("SUITE", m_validate.suites, "Which suites (default: all)");
        validate.add_option("--out", m_validate.out, "The store (default: results/validation)");
        validate.add_option("--engine",
                            m_validate.engine,
                            "ns3 (default) or slot, where one is tested");
        AddJobs(validate, m_validate.jobs);
        validate.add_flag("--markdown", m_validate.markdown, "Print the tables as Markdown");
        validate.add_option("--csv", m_validate.csvFolder, "A folder to write each table into");
    }

    void AddSmallCommands()
    {
        Add("init", "Write a commented starter scenario", "wifi-policing init my.toml", [this] {
            return Init(m_initFile);
        }).add_option("FILE", m_initFile, "A new file (default: standard output)");
        Add("keys", "List every scenario key", "wifi-policing keys", ListKeys);
        Add("decode",
            "Show firmware images from run --dump-memory",
            "wifi-policing decode out/memory/run1-000010.000s.bin",
            [this] { return Decode(m_images); })
            .add_option("IMAGE", m_images, "Image files")
            ->required();
    }

    CLI::App m_app;
    std::map<std::string, std::function<int()>> m_actions;
    RunArguments m_run;
    SweepArguments m_sweep;
    SweepArguments m_arena;
    ChallengeArguments m_challenge;
    PlotArguments m_plot;
    FiguresArguments m_figures;
    ValidateArguments m_validate;
    std::string m_initFile;
    std::vector<std::string> m_images;
};

} // namespace

int
ExecuteCommand(int argc, char** argv)
{
    return Parser().Execute(argc, argv);
}

int
RunCommandLine(int argc, char** argv)
{
    std::signal(SIGXFSZ, SIG_IGN); // a file size limit is then an error like a full disk
    std::set_terminate(Terminate);
    try
    {
        RememberProgramName(argc > 0 ? argv[0] : "wifi-policing");
        int status = EXIT_SUCCESS;
        if (argc == 2 && argv[1] == WORKER_COMMAND)
        {
            ServeAsWorker();
        }
        else
        {
            status = ExecuteCommand(argc, argv);
        }
        if (std::fflush(stdout) != 0)
        {
            throw std::system_error(errno, std::generic_category(), "cannot write the output");
        }
        return status;
    }
    catch (const std::bad_alloc&)
    {
        std::fputs(OUT_OF_MEMORY, stderr);
        return EXIT_FAILURE;
    }
    catch (const std::exception& error)
    {
        std::fprintf(stderr, "wifi-policing: %s\n", error.what());
        return dynamic_cast<const InputError*>(&error) != nullptr ? EXIT_BAD_INPUT : EXIT_FAILURE;
    }
}

} // namespace ns3::policing
