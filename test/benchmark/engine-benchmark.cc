// SPDX-License-Identifier: GPL-2.0-only

#include "engine/engine.h"
#include "engine/slot/site/propagation.h"
#include "measuring.h"
#include "result/output-file.h"
#include "scenario/reader.h"

namespace ns3::policing::test
{
namespace
{

struct Cost
{
    double seconds;
    double frames;
};

Cost
CostOf(const Engine& engine, const std::string& network, double durationS)
{
    const Scenario scenario =
        ParseScenario("duration = " + FormatExact(durationS) + '\n' + network);
    RunResult result;
    Cost cost{CpuSeconds([&] { result = engine.Run(scenario, {}); }), 0};
    for (const StationResult& station : result.stations)
    {
        cost.frames += station.tally.attempts;
    }
    return cost;
}

std::string
Stations(int64_t count, const std::string& keys = "")
{
    return "[[stations]]\ncount = " + std::to_string(count) + '\n' + keys + '\n';
}

// Each network is policed, and has one station with half the CWmin.

std::string
Plain(int64_t stations)
{
    return Stations(1, "cw_min = 15") + Stations(stations - 1);
}

std::string
Hidden(int64_t stations)
{
    return Stations(1, "cw_min = 15\ndistance = 30") + Stations(stations - 1, "distance = 30");
}

std::string
Aggregating(int64_t stations)
{
    return "standard = '802.11ax'\n" + Stations(1, "cw_min = 7") + Stations(stations - 1);
}

std::string
InCategories(int64_t stations)
{
    return Stations(1, "cw_min = 7\naccess_category = 'video'") +
           Stations(1, "access_category = 'voice'") + Stations(stations - 2);
}

/// The AP sends in two categories, which takes the frame-level model.
std::string
WithInternalCollisions(int64_t stations)
{
    return Plain(stations - 1) + Stations(1, "direction = 'down'\nother_categories = 'video'");
}

void
SlotOverNs3(benchmark::State& state, std::string (*make)(int64_t), double ns3StationS)
{
    for ([[maybe_unused]] const auto iteration : state)
    {
        const std::string network = make(state.range(0));
        // Less what ns-3 spends before time 0, which a longer run would make up for.
        const double setUp = CostOf(Ns3Engine(), network, 0.001).seconds;
        // The two take turns, so that a change in the machine's speed falls on both.
        double ns3Seconds = 0;
        double slotSeconds = 0;
        constexpr int TURNS = 3;
        const double ns3TurnS = ns3StationS / static_cast<double>(state.range(0));
        const double slotTurnS = 400 * ns3TurnS;
        for (int turn = 0; turn < TURNS; ++turn)
        {
            ns3Seconds += CostOf(Ns3Engine(), network, ns3TurnS).seconds - setUp;
            slotSeconds += CostOf(SlotEngine(), network, slotTurnS).seconds;
        }
        state.counters["ns3_speed"] = TURNS * ns3TurnS / ns3Seconds;
        state.counters["slot_speed"] = TURNS * slotTurnS / slotSeconds;
        state.counters["ratio"] = state.counters["slot_speed"] / state.counters["ns3_speed"];
    }
}

void
AtEachSize(benchmark::internal::Benchmark* sizes)
{
    sizes->Iterations(1)->Unit(benchmark::kSecond)->Arg(3)->Arg(8)->Arg(20)->Arg(50);
}

BENCHMARK_CAPTURE(SlotOverNs3, plain, Plain, 60)->Apply(AtEachSize);
BENCHMARK_CAPTURE(SlotOverNs3, hidden, Hidden, 50)->Apply(AtEachSize);
BENCHMARK_CAPTURE(SlotOverNs3, aggregating, Aggregating, 25)->Apply(AtEachSize);
BENCHMARK_CAPTURE(SlotOverNs3, categories, InCategories, 60)->Apply(AtEachSize);
BENCHMARK_CAPTURE(SlotOverNs3, internal_collisions, WithInternalCollisions, 60)->Apply(AtEachSize);

/// The speed of `slot` under the robust scheme, over that under the paper's.
void
RobustOverPaper(benchmark::State& state, std::string (*make)(int64_t))
{
    for ([[maybe_unused]] const auto iteration : state)
    {
        std::array<double, 5> ratios{};
        for (double& ratio : ratios)
        {
            const Cost paper = CostOf(SlotEngine(), make(state.range(0)), 1000);
            const Cost robust =
                CostOf(SlotEngine(), "policing.scheme = 'robust'\n" + make(state.range(0)), 1000);
            ratio = paper.seconds / paper.frames / (robust.seconds / robust.frames);
        }
        std::sort(ratios.begin(), ratios.end());
        state.counters["median_ratio"] = ratios[ratios.size() / 2];
    }
}

BENCHMARK_CAPTURE(RobustOverPaper, plain, Plain)->Apply(AtEachSize);
BENCHMARK_CAPTURE(RobustOverPaper, hidden, Hidden)->Apply(AtEachSize);
BENCHMARK_CAPTURE(RobustOverPaper, aggregating, Aggregating)->Apply(AtEachSize);

/// APs on a square grid, each with 20 stations at 10 m.
std::string
Campus(int aps, int spacingM)
{
    std::string toml;
    for (int ap = 0; ap < aps; ++ap)
    {
        toml += "[[aps]]\nx = " + std::to_string(ap % 10 * spacingM) +
                "\ny = " + std::to_string(ap / 10 * spacingM) + '\n' +
                Stations(20, "distance = 10\nap = 'ap" + std::to_string(ap + 1) + "'");
    }
    return toml;
}

/// How many others a node's signal reaches, on average.
double
MeanHearers(const Scenario& scenario)
{
    const slot::site::Propagation propagation(scenario, slot::site::Island::Whole(scenario));
    const std::size_t nodes = propagation.Nodes();
    double hearers = 0;
    for (std::size_t pair = 0; pair < nodes * nodes; ++pair)
    {
        hearers += propagation.PowerAt(pair / nodes, pair % nodes) > 0 ? 1 : 0;
    }
    return hearers / static_cast<double>(nodes);
}

/// The time of an attempt for each node that hears it, with 10 APs and with 100.
void
SlotWithManyAps(benchmark::State& state)
{
    for ([[maybe_unused]] const auto iteration : state)
    {
        for (const int aps : {10, 100})
        {
            const std::string network = Campus(aps, static_cast<int>(state.range(0)));
            const double hearers = MeanHearers(ParseScenario(network));
            // The least of several, since the difference of two is noisy.
            Cost run{INFINITY, 0};
            double setUpS = INFINITY;
            for (int turn = 0; turn < 3; ++turn)
            {
                const Cost cost = CostOf(SlotEngine(), network, 6e4 / aps / hearers);
                run = cost.seconds < run.seconds ? cost : run;
                setUpS = std::min(setUpS, CostOf(SlotEngine(), network, 0.001).seconds);
            }
            const std::string label = std::to_string(aps) + "_aps_";
            state.counters[label + "hearers"] = hearers;
            state.counters[label + "ns_each"] = 1e9 * (run.seconds - setUpS) / run.frames / hearers;

            const auto file = std::filesystem::temp_directory_path() / (label + "benchmark.toml");
            WriteFile(file, "duration = 2\npolicing.update_period = 1\n" + network);
            state.counters[label + "MB"] =
                PeakMegabytes("run --engine slot '" + file.string() + "'");
            std::filesystem::remove(file);
        }
    }
}

ONCE(SlotWithManyAps)->Arg(20)->Arg(60)->Arg(150)->Arg(230)->Arg(500);

void
SlotScaling(benchmark::State& state)
{
    for ([[maybe_unused]] const auto iteration : state)
    {
        const Cost base = CostOf(SlotEngine(), Plain(50), 5'000);
        const Cost crowded = CostOf(SlotEngine(), Plain(500), 5'000);
        state.counters["ten_times_the_duration"] =
            CostOf(SlotEngine(), Plain(50), 50'000).seconds / base.seconds;
        state.counters["frame_at_500_over_50"] =
            crowded.seconds / crowded.frames / (base.seconds / base.frames);
    }
}

ONCE(SlotScaling);

const std::string RUN = "run '" EXAMPLES "/scenarios/halved-cwmin.toml' --set warmup=0 ";

void
SlotMemory(benchmark::State& state)
{
    for ([[maybe_unused]] const auto iteration : state)
    {
        const std::string run = RUN + "--engine slot --set stations.fair.count=499 --set duration=";
        state.counters["minute_MB"] = PeakMegabytes(run + "1min");
        state.counters["day_MB"] = PeakMegabytes(run + "24h");
    }
}

ONCE(SlotMemory);

void
ObservationsMemory(benchmark::State& state)
{
    for ([[maybe_unused]] const auto iteration : state)
    {
        const std::string run = RUN + "--engine slot --observations /dev/null --set duration=";
        state.counters["minute_MB"] = PeakMegabytes(run + "1min");
        state.counters["hour_MB"] = PeakMegabytes(run + "1h");
    }
}

ONCE(ObservationsMemory);

void
Ns3Memory(benchmark::State& state)
{
    for ([[maybe_unused]] const auto iteration : state)
    {
        const std::string run = RUN + "--set stations.fair.count=1 --set duration=";
        state.counters["minute_MB"] = PeakMegabytes(run + "1min");
        state.counters["hour_MB"] = PeakMegabytes(run + "1h");
    }
}

ONCE(Ns3Memory);

} // namespace
} // namespace ns3::policing::test
