// SPDX-License-Identifier: GPL-2.0-only

// How near slot comes to the least that a simulator of backoff could do.

#include "engine/engine.h"
#include "engine/slot/random.h"
#include "measuring.h"
#include "scenario/reader.h"

namespace ns3::policing::test
{
namespace
{

/**
 * Three saturated stations, one with half the CWmin, and nothing but their backoff: no beacons,
 * timeouts, firmware, policing or delays. Returns their attempts.
 */
double
BareLoop(int64_t durationUs)
{
    constexpr int64_t SLOT_US = 20;
    constexpr int64_t EXCHANGE_US = 1274;
    constexpr std::array<uint32_t, 3> FIRST_WINDOWS{16, 32, 32};
    slot::Random random(1);
    std::array<uint32_t, 3> windows = FIRST_WINDOWS;
    std::array<uint32_t, 3> counters{};
    uint64_t attempts = 0;
    for (int64_t nowUs = 0; nowUs < durationUs;)
    {
        const uint32_t least = *std::min_element(counters.begin(), counters.end());
        const bool collided = std::count(counters.begin(), counters.end(), least) > 1;
        nowUs += least * SLOT_US + EXCHANGE_US;
        for (std::size_t station = 0; station < counters.size(); ++station)
        {
            if ((counters[station] -= least) == 0)
            {
                ++attempts;
                windows[station] =
                    collided ? std::min(2 * windows[station], 1024U) : FIRST_WINDOWS[station];
                counters[station] = random.Below(windows[station]);
            }
        }
    }
    return static_cast<double>(attempts);
}

void
SlotOverBareLoop(benchmark::State& state)
{
    constexpr int64_t DURATION_S = 3000;
    const Scenario scenario = ParseScenario("duration = " + std::to_string(DURATION_S) +
                                            "\n[[stations]]\ncw_min = 15\n[[stations]]\ncount = 2");
    for ([[maybe_unused]] const auto iteration : state)
    {
        std::array<double, 9> ratios{};
        for (double& ratio : ratios)
        {
            double bareAttempts = 0;
            double slotAttempts = 0;
            const double bareS =
                CpuSeconds([&] { bareAttempts = BareLoop(DURATION_S * 1'000'000); });
            const double slotS = CpuSeconds([&] {
                for (const StationResult& station : SlotEngine().Run(scenario, {}).stations)
                {
                    slotAttempts += station.tally.attempts;
                }
            });
            ratio = bareS / bareAttempts / (slotS / slotAttempts);
        }
        std::sort(ratios.begin(), ratios.end());
        state.counters["median_speed_ratio"] = ratios[ratios.size() / 2];
    }
}

ONCE(SlotOverBareLoop);

} // namespace
} // namespace ns3::policing::test
