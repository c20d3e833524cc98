// SPDX-License-Identifier: GPL-2.0-only

#include "engine/engine.h"
#include "measuring.h"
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

/// One halved CWmin among the stations, policed.
Cost
CostOf(const Engine& engine, int64_t stations, double durationS)
{
    const Scenario scenario = ParseScenario(
        "duration = " + FormatExact(durationS) +
        "\n[[stations]]\ncw_min = 15\n[[stations]]\ncount = " + std::to_string(stations - 1));
    RunResult result;
    Cost cost{CpuSeconds([&] { result = engine.Run(scenario, {}); }), 0};
    for (const StationResult& station : result.stations)
    {
        cost.frames += station.tally.attempts;
    }
    return cost;
}

void
SlotOverNs3(benchmark::State& state)
{
    for ([[maybe_unused]] const auto iteration : state)
    {
        const int64_t stations = state.range(0);
        // Less what ns-3 spends before time 0, which a longer run would make up for.
        const double setUp = CostOf(Ns3Engine(), stations, 0.001).seconds;
        // The two take turns, so that a change in the machine's speed falls on both.
        double ns3Seconds = 0;
        double slotSeconds = 0;
        constexpr int TURNS = 5;
        const double ns3TurnS = 60.0 / static_cast<double>(stations);
        const double slotTurnS = 30'000;
        for (int turn = 0; turn < TURNS; ++turn)
        {
            ns3Seconds += CostOf(Ns3Engine(), stations, ns3TurnS).seconds - setUp;
            slotSeconds += CostOf(SlotEngine(), stations, slotTurnS).seconds;
        }
        state.counters["ns3_speed"] = TURNS * ns3TurnS / ns3Seconds;
        state.counters["slot_speed"] = TURNS * slotTurnS / slotSeconds;
        state.counters["ratio"] = state.counters["slot_speed"] / state.counters["ns3_speed"];
    }
}

ONCE(SlotOverNs3)->Arg(3)->Arg(8)->Arg(20)->Arg(50);

void
SlotScaling(benchmark::State& state)
{
    for ([[maybe_unused]] const auto iteration : state)
    {
        const Cost base = CostOf(SlotEngine(), 50, 5'000);
        const Cost crowded = CostOf(SlotEngine(), 500, 5'000);
        state.counters["ten_times_the_duration"] =
            CostOf(SlotEngine(), 50, 50'000).seconds / base.seconds;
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
