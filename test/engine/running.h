// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_RUNNING_H
#define WIFI_POLICING_RUNNING_H

#include "engine/engine.h"
#include "scenario/reader.h"

#include <gmock/gmock.h>

namespace ns3::policing::test
{

/// A scenario with one station "s" that has the given keys, and `fair` honest ones "f".
inline std::string
Network(const std::string& top, const std::string& keys, int fair = 2)
{
    return top + "\n[[stations]]\nname = 's'\n" + keys +
           "\n[[stations]]\nname = 'f'\ncount = " + std::to_string(fair) + '\n';
}

/// Everyone has `links`, and the first station `keys` too.
inline std::string
Linked(const std::string& top, const std::string& links, const std::string& keys, int fair)
{
    return Network(top, links + '\n' + keys, fair) + links + '\n';
}

/// A group of one station with a voice call.
inline const std::string CALL =
    "[[stations]]\naccess_category = 'voice'\ntraffic = 'constant'\nload = 0.064\npayload = 160\n";

/// The engines that simulate frames, as far as this build has them.
inline std::vector<const char*>
SimulatorNames()
{
    return Ns3Engine().Unavailable() ? std::vector{"slot"} : std::vector{"slot", "ns3"};
}

/// A suite whose parameter names an engine.
class OnAnEngine : public testing::TestWithParam<const char*>
{
  protected:
    const Engine& engine = FindEngine(GetParam());
};

inline const std::string UNPOLICED = "policing.enabled = false\n";

inline std::vector<StationResult>
RunOn(const Engine& engine, const std::string& toml, uint64_t seed = 1)
{
    const Scenario scenario = ParseScenario(toml);
    RequireModelled(engine, scenario, "test");
    std::vector<StationResult> stations = engine.Run(scenario, {seed}).stations;
    for (const StationResult& station : stations)
    {
        const Tally& tally = station.tally;
        EXPECT_NEAR(tally.attempts, tally.acknowledged + tally.suppressed + tally.lost, 1e-6);
    }
    return stations;
}

/// The mean figure of the stations after the first.
inline double
FairMean(const std::vector<StationResult>& stations, Figure figure)
{
    double sum = 0;
    for (std::size_t i = 1; i < stations.size(); ++i)
    {
        sum += stations[i].figures[figure];
    }
    return sum / static_cast<double>(stations.size() - 1);
}

/// The throughput of all stations together.
inline double
Carried(const std::vector<StationResult>& stations)
{
    double sum = 0;
    for (const StationResult& station : stations)
    {
        sum += station.figures[THROUGHPUT_MBPS];
    }
    return sum;
}

} // namespace ns3::policing::test

#endif // WIFI_POLICING_RUNNING_H
