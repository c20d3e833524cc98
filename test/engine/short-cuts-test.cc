// SPDX-License-Identifier: GPL-2.0-only

// The slot engine's short cuts must change nothing but its speed.

#include "engine/slot/cell/cell.h"
#include "engine/slot/simulation.h"
#include "property.h"
#include "running.h"
#include "study/validation/random-networks.h"
#include "sweep/measurement.h"

namespace ns3::policing::test
{

/// All that a run tells: each period's figures, the firmware's memory, and what detectors saw.
inline std::string
Transcript(const Scenario& scenario, uint64_t seed, slot::Detail detail, bool takesShortCuts)
{
    struct Scribe : RunObserver
    {
        void OnPeriod(double, const std::vector<StationResult>& stations) override
        {
            for (const StationResult& one : stations)
            {
                values.insert(values.end(), one.figures.begin(), one.figures.end());
                values.insert(
                    values.end(),
                    {one.tally.suppressed, one.tally.lost, one.airtimeShare, one.delayMs});
            }
        }

        void OnMemoryOf(std::size_t, double, const SharedMemory& memory) override
        {
            const std::vector<uint8_t> image = memory.Image();
            images.append(image.begin(), image.end());
        }

        std::vector<double> values;
        std::string images;
    } scribe;

    const RunResult result = slot::Simulate(scenario, {seed, &scribe}, detail, takesShortCuts);
    for (const StationResult& one : result.stations)
    {
        scribe.values.push_back(one.delayP99Ms);
    }
    return EncodeValues(scribe.values) + scribe.images;
}

inline bool
ShortCutsChangeNothing(const Scenario& scenario, slot::Detail detail)
{
    const uint64_t seed = Pick(0, 1000);
    return Transcript(scenario, seed, detail, true) == Transcript(scenario, seed, detail, false);
}

inline std::string
OneOf(const std::vector<std::string>& options)
{
    return options[Pick(0, static_cast<int>(options.size()))] + '\n';
}

PROPERTY(ShortCuts, ChangeNothingInACell)
{
    std::string toml = "duration = 6\npolicing.update_period = 0.5\npolicing.alpha = 0.3\n";
    const bool dsss = Pick(0, 2) == 0;
    toml += dsss ? "" : OneOf({"standard = '802.11g'", "standard = '802.11a'"});
    toml += OneOf({"", "qos = true"});
    toml += OneOf({"", "", "policing.surcharge = true", "policing.scheme = 'robust'"});
    toml += OneOf({"", "beacon_interval = 0.01024", "beacon_interval = 60"});
    for (int groups = Pick(1, 4); groups > 0; --groups)
    {
        toml += "[[stations]]\n" + OneOf({"", "count = 2", "count = 4"});
        toml += OneOf({"", "cw_min = 7", "cw_min = 0", "cw_min = 1\ncw_max = 3", "cw_min = 300"});
        toml += OneOf({"", dsss ? "rate = 1" : "rate = 6"}) + OneOf({"", "payload = 40"});
        toml += OneOf({"", "", "rts = true", "retry_limit = 2"});
        if (Pick(0, 4) == 0)
        {
            toml += OneOf({"aifsn = 0",
                           "aifsn = 5",
                           "frame_error_rate = 0.2",
                           "traffic = 'poisson'",
                           "txop = 3"});
        }
        toml += OneOf({"",
                       "",
                       "",
                       "start = [0.2, 3.001]\nstop = [2, 5]",
                       "strategy = { kind = 'on-off', on = 0.01, off = 0.013 }"});
    }
    RC_LOG(toml);
    const Scenario scenario = ParseScenario(toml);
    RC_ASSERT(slot::cell::Suits(scenario));
    RC_ASSERT(ShortCutsChangeNothing(scenario, slot::Detail::EXCHANGES));
}

PROPERTY(ShortCuts, ChangeNothingOnASite)
{
    const std::string top = OneOf({"", "policing.enabled=true policing.scheme=robust"}) +
                            OneOf({"", "beacon_interval=0.01024"});
    const std::string cheat = OneOf({"",
                                     "",
                                     "txop=0.1 aifsn=0",
                                     "txop=5 rts=true",
                                     "strategy=inflate-duration txop=4",
                                     "strategy=hit-and-run strategy.on=0.03 strategy.off=0.002",
                                     "strategy=on-off strategy.on=0.01 strategy.off=0.013",
                                     "cw_min=0 aifsn=0 traffic=poisson"});
    const int number = Pick(1000, 100000);
    RC_LOG() << number << ' ' << top << cheat;
    validation::Trial trial =
        validation::DrawNetwork(number).trial.With(top + "policing.update_period=0.5");
    if (trial.ToScenario().standard->HasLongSymbols() && number / 6 % 2 == 0)
    {
        trial = trial.With("standard=802.11be");
    }
    RC_ASSERT(
        ShortCutsChangeNothing(trial.With(validation::SELFISH, 2, cheat).Lasting(0, 2).ToScenario(),
                               slot::Detail::FRAMES));
}

// The random runs are too short for a pause.
TEST(ShortCuts, ChangeNothingInPausesBesideCallsAndANeighbour)
{
    const std::string top = "duration = 100\nqos = true\npolicing.scheme = 'robust'\n";
    const std::string call = "{ access_category = 'voice', traffic = 'poisson', load = 0.2";
    const std::string crowd =
        "stations = [{ count = 14, frame_error_rate = 0.2 }, " + call + " }, ";
    const std::string down = call + ", direction = 'down' }";
    const std::vector<std::pair<std::string, slot::Detail>> networks{
        {top + crowd + "]", slot::Detail::EXCHANGES},
        {top + crowd + down + "]", slot::Detail::FRAMES},
        {top + "aps = [{}, { x = 20 }]\n" + crowd + down + ", { ap = 'ap2', count = 12 }]",
         slot::Detail::FRAMES},
        {top + "aps = [{}, { x = 50 }]\n" + crowd + "{ ap = 'ap2', count = 12, distance = 9 }]",
         slot::Detail::FRAMES},
        // The AP relays its questions here.
        {top + "aps = [{}, { x = 58 }]\nstations = [{ count = 3, distance = 12, angle = 0 }, "
               "{ ap = 'ap2', distance = 2 }]",
         slot::Detail::FRAMES},
        // And summons the first station here.
        {top + "stations = [{ frame_error_rate = 0.95 }, { count = 3 }]", slot::Detail::EXCHANGES},
        {top + "standard = '802.11ax'\nmcs = 0\nstations = [{ distance = 38 }, "
               "{ count = 11, distance = 30 }, { count = 3, distance = 3 }]",
         slot::Detail::FRAMES}};
    for (const auto& [toml, detail] : networks)
    {
        const Scenario scenario = ParseScenario(toml);
        EXPECT_TRUE(Transcript(scenario, 1, detail, true) == Transcript(scenario, 1, detail, false))
            << toml;
    }
}

PROPERTY(SlotCounter, CountsAsTheDivisionDoes)
{
    const int64_t slotUs = *rc::gen::element(9, 20);
    const bool edca = Pick(0, 2) == 0;
    const int64_t aroundUs = *rc::gen::element<int64_t>(0, 20'000, 1 << 24, int64_t{1} << 40);
    for (int64_t us = aroundUs - 60; us < aroundUs + 60; ++us)
    {
        RC_ASSERT(SlotCounter(slotUs, edca)(us) == CountdownSlots(us, slotUs, edca));
    }
}

} // namespace ns3::policing::test
