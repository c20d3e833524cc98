// SPDX-License-Identifier: GPL-2.0-only

#include "measuring.h"
#include "result/output-file.h"

#include <algorithm>
#include <chrono>

namespace ns3::policing::test
{
namespace
{

struct SweepCost
{
    double seconds;
    double megabytes;
};

/// The shipped sweep of 20 alphas by 20 sizes by 10 runs, into an empty folder.
SweepCost
AlphaBySize(const std::string& arguments)
{
    const auto folder = std::filesystem::temp_directory_path() / UniqueName();
    const auto start = std::chrono::steady_clock::now();
    const double megabytes =
        PeakMegabytes("sweep '" EXAMPLES "/sweeps/alpha-by-size.toml' --out '" + folder.string() +
                      "' " + arguments);
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    if (!std::filesystem::exists(folder / "summary.csv"))
    {
        throw std::runtime_error("the sweep failed");
    }
    std::filesystem::remove_all(folder);
    return {elapsed.count(), megabytes};
}

void
SweepSpeed(benchmark::State& state)
{
    for ([[maybe_unused]] const auto iteration : state)
    {
        state.counters["two_jobs_s"] = AlphaBySize("--jobs 2").seconds;
        // In short turns, so that a change in the machine's speed falls on both.
        std::vector<double> speedUps(7);
        for (double& speedUp : speedUps)
        {
            speedUp = AlphaBySize("--set sweep.runs=1 --jobs 1").seconds /
                      AlphaBySize("--set sweep.runs=1 --jobs 2").seconds;
        }
        std::sort(speedUps.begin(), speedUps.end());
        state.counters["least_speed_up"] = speedUps.front();
        state.counters["median_speed_up"] = speedUps[speedUps.size() / 2];
    }
}

ONCE(SweepSpeed);

/// With short runs, since only their number matters here.
void
SweepMemory(benchmark::State& state)
{
    for ([[maybe_unused]] const auto iteration : state)
    {
        const std::string brief = "--set duration=11 ";
        state.counters["grid_MB"] = AlphaBySize(brief).megabytes;
        state.counters["ten_times_MB"] =
            AlphaBySize(brief + "--set 'sweep.policing.alpha={from=0.01,to=0.9,steps=200}'")
                .megabytes;
    }
}

ONCE(SweepMemory);

} // namespace
} // namespace ns3::policing::test
