// SPDX-License-Identifier: GPL-2.0-only

#include "engine/slot/cell/radio.h"
#include "property.h"
#include "running.h"

namespace ns3::policing::test
{

PROPERTY(BackoffWheel, BehavesAsAListOfCounters)
{
    slot::BackoffWheel wheel(30);
    std::map<slot::NodeId, int64_t> counters;
    for (int step = Pick(0, 300); step > 0; --step)
    {
        const auto id = static_cast<slot::NodeId>(Pick(0, 30));
        if (counters.count(id) == 0)
        {
            const int window = *rc::gen::element(4, 32, 1024, 5000);
            wheel.Reserve(window);
            wheel.Insert(id, counters[id] = Pick(0, window));
            continue;
        }
        if (Pick(0, 4) == 0)
        {
            RC_ASSERT(wheel.Remove(id) && wheel.Counter(id) == counters[id] && !wheel.Remove(id));
            counters.erase(id);
            continue;
        }
        const int64_t smallest = wheel.Smallest();
        wheel.Take(smallest, [&](slot::NodeId due) {
            RC_ASSERT(counters.at(due) == smallest);
            counters.erase(due);
        });
        wheel.CountDown(smallest);
        for (auto& entry : counters)
        {
            RC_ASSERT((entry.second -= smallest) > 0);
        }
        RC_ASSERT(wheel.IsEmpty() == counters.empty());
    }
}

TEST(SlotEngine, PolicesTheLargestNetwork)
{
    const auto run = RunOn(SlotEngine(), Network("duration = 100", "cw_min = 1\ncw_max = 3", 2006));
    EXPECT_EQ(run.size(), 2007U);
    EXPECT_FALSE(run[0].associated);
}

PROPERTY(SlotEngine, NeverDeliversMoreThanTheChannelHoldsInAnyMix)
{
    std::string toml = "duration = 3\npolicing.update_period = 0.5\nqos = true\n";
    const std::vector<std::vector<std::string>> choices{
        {"count = 1", "count = 3"},
        {"", "cw_min = 0", "cw_min = 0\ncw_max = 0", "cw_min = 4000\ncw_max = 32767"},
        {"", "aifsn = 0", "aifsn = 9"},
        {"", "", "txop = 3", "txop = 20"},
        {"", "rts = true"},
        {"", "frame_error_rate = 0.4"},
        {"", "traffic = 'poisson'", "traffic = 'on-off'\non_time = 0.02\noff_time = 0.02"},
        {"", "", "direction = 'down'"},
        {"", "start = [0.2, 1.001]\nstop = [1, 2]"},
        {"",
         "strategy = { kind = 'on-off', on = 0.01, off = 0.013 }",
         "strategy = { kind = 'hit-and-run', on = 0.003, off = 0.002 }",
         "strategy = 'inflate-duration'"}};
    for (int groups = Pick(1, 5); groups > 0; --groups)
    {
        toml += "[[stations]]\n";
        for (const auto& options : choices)
        {
            toml += options[Pick(0, static_cast<int>(options.size()))] + '\n';
        }
    }
    RC_LOG(toml);
    double total = 0;
    for (const StationResult& station : RunOn(SlotEngine(), toml, Pick(0, 1000)))
    {
        total += station.figures[THROUGHPUT_MBPS];
        // A visit can fall wholly into a jam, in which the fair rate is 0.
        const bool passedBy = station.presence < 0.5 && station.tally.attempts == 0;
        const bool rated = std::isfinite(station.figures[RATE_RATIO]);
        RC_ASSERT((rated ? station.presence > 0 : passedBy));
        RC_ASSERT(station.figures[PENALTY] >= 0);
    }
    RC_ASSERT(total <= 8000.0 / (968 + 10 + 248 + 10) * 1.001);
}

TEST(SlotEngine, ShowsTheBurstHoleAndTheSurchargeClosesIt)
{
    const std::string top = "duration = 1000\nwarmup = 200\n";
    const std::string burst = "cw_min = 0\ncw_max = 0\naifsn = 0\n"
                              "strategy = { kind = 'on-off', silent = true, on = 4.3, off = 5.7 }";
    const auto earned = [&](const std::string& policy, const std::string& keys) {
        return RunOn(SlotEngine(), Network(top + policy, keys, 1))[0].figures[THROUGHPUT_MBPS];
    };
    EXPECT_GT(earned("", burst), 1.02 * earned("", ""));
    EXPECT_LT(earned("policing.surcharge = true", burst), earned("policing.surcharge = true", ""));
}

} // namespace ns3::policing::test
