// SPDX-License-Identifier: GPL-2.0-only

// What an AP's radio tells its detectors, and the cheats that lie in a Duration field.

#include "result/statistics.h"
#include "running.h"

#include <set>

namespace ns3::policing::test
{

/// The frames of each station.
class Witness : public RunObserver
{
  public:
    Witness(const Engine& engine, const std::string& toml)
    {
        stations = engine.Run(ParseScenario(toml), {1, this}).stations;
    }

    bool WantsSightings() const override
    {
        return true;
    }

    void OnSighting(std::size_t station, const Sighting& frame, const Move&) override
    {
        frames[station].push_back(frame);
    }

    template <typename Field>
    double Mean(std::size_t station, Field Sighting::*field) const
    {
        Estimate mean;
        for (const Sighting& frame : frames.at(station))
        {
            mean.Add(frame.*field);
        }
        return mean.Mean();
    }

    std::map<std::size_t, std::vector<Sighting>> frames;
    std::vector<StationResult> stations;
};

class ApRadio : public OnAnEngine
{
};

INSTANTIATE_TEST_SUITE_P(Each, ApRadio, testing::ValuesIn(SimulatorNames()), [](const auto& info) {
    return info.param;
});

// 16.02 dBm, less 46.68 dB in the first metre and 30 dB for each tenfold distance.
TEST_P(ApRadio, ReportsThePowerWithinItsStatedError)
{
    for (const std::string top : {"", "standard = '802.11ac'\nchannel_width = 40\nmcs = 2"})
    {
        const Witness seen(engine, Network("duration = 1.5\n" + top, "distance = 10", 1));
        for (const auto& [station, dbm] : {std::pair{0, -60.66}, {1, -30.66}})
        {
            EXPECT_NEAR(seen.Mean(station, &Sighting::signalDbm), dbm, 0.3) << top;
            std::set<int> values;
            for (const Sighting& frame : seen.frames.at(station))
            {
                EXPECT_NEAR(frame.signalDbm, dbm, 2.5);
                values.insert(frame.signalDbm);
            }
            EXPECT_GE(values.size(), 4U);
        }
    }
}

TEST_P(ApRadio, ACommodityOneKnowsOfNoOverlapAndChangesNothingOnTheAir)
{
    const auto witness = [&](const std::string& radio, const std::string& metres) {
        return Witness(engine,
                       Network("duration = 2\npolicing.radio = '" + radio + "'", "", 2) +
                           "distance = " + metres);
    };
    for (const std::string metres :
         {"15", "35"}) // the first station captures; the others are hidden too
    {
        const Witness ideal = witness("ideal", metres);
        const Witness commodity = witness("commodity", metres);
        EXPECT_GT(ideal.Mean(0, &Sighting::crowded), 0.01);
        EXPECT_EQ(ideal.Mean(0, &Sighting::lateStarts) > 0, metres == "35");
        EXPECT_EQ(commodity.Mean(0, &Sighting::crowded), 0);
        EXPECT_EQ(commodity.Mean(0, &Sighting::lateStarts), 0);
        EXPECT_LT(commodity.Mean(0, &Sighting::collisions), ideal.Mean(0, &Sighting::collisions));
        EXPECT_EQ(commodity.Mean(0, &Sighting::idleSlots), ideal.Mean(0, &Sighting::idleSlots));
    }
}

TEST_P(ApRadio, SeesAnInflatedDurationInDataButNotOneThatAnRtsCarried)
{
    for (const std::string top : {"", "qos = true", "standard = '802.11n'"})
    {
        const auto witness = [&](const std::string& keys) {
            return Witness(
                engine,
                Network(top + "\nduration = 1\nwarmup = 0.5\nrts = true\npolicing.enabled = false",
                        keys));
        };
        const Witness inRts = witness("strategy = { kind = 'inflate-rts', extra = 2 }");
        const Witness inData = witness("nav_extension = 2");
        EXPECT_NEAR(inData.frames.at(0).back().navUs - inRts.frames.at(0).back().navUs, 2000, 1)
            << top;
        EXPECT_FALSE(inRts.frames.at(0).back().HasInflatedNav());
        // 2 ms is longer than any first backoff, so only a beacon lets the others in.
        for (const Witness* run : {&inRts, &inData})
        {
            EXPECT_LT(FairMean(run->stations, THROUGHPUT_MBPS),
                      0.1 * run->stations[0].figures[THROUGHPUT_MBPS])
                << top;
        }
    }
}

} // namespace ns3::policing::test
