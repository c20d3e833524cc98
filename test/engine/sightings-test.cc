// SPDX-License-Identifier: GPL-2.0-only

// What the AP sees of a station, and of its tricks.

#include "result/statistics.h"
#include "running.h"

namespace ns3::policing::test
{

class Watching : public OnAnEngine
{
};

INSTANTIATE_TEST_SUITE_P(Each, Watching, testing::ValuesIn(SimulatorNames()), [](const auto& info) {
    return info.param;
});

TEST_P(Watching, ALongNavDoesNotChangeTheDelayOfItsOwnersFrames)
{
    const auto delayMs = [&](const std::string& keys) {
        const std::string alone = "[[stations]]\ntraffic = 'poisson'\nload = 0.8\n";
        return RunOn(engine, UNPOLICED + "duration = 10\n" + alone + keys)[0].delayMs;
    };
    const double usual = delayMs("");
    EXPECT_NEAR(delayMs("nav_extension = 10"), usual, 0.1 * usual);
}

/// Keeps what the AP sees of the first station.
class FirstStationsFrames : public RunObserver
{
  public:
    FirstStationsFrames(const Engine& engine, const std::string& toml)
    {
        engine.Run(ParseScenario(UNPOLICED + toml), {1, this});
    }

    bool WantsSightings() const override
    {
        return true;
    }

    void OnSighting(std::size_t station, const Sighting& frame, const Move&) override
    {
        frames.insert(frames.end(), station == 0 ? 1 : 0, frame);
    }

    double Mean(const std::function<std::optional<double>(const Sighting&)>& value) const
    {
        Estimate mean;
        for (const Sighting& frame : frames)
        {
            mean.Add(value(frame).value_or(NAN));
        }
        return mean.Mean();
    }

    std::vector<Sighting> frames;
};

TEST_P(Watching, TheApSeesTheBackoffsThatAStationDraws)
{
    const auto seen = [&](const std::string& top, const std::string& keys, int fair) {
        const FirstStationsFrames first(engine, Network("duration = 2\n" + top, keys, fair));
        std::map<uint32_t, int> counts;
        for (const Sighting& frame : first.frames)
        {
            if (const auto backoff = frame.ObservedBackoff())
            {
                ++counts[*backoff];
            }
        }
        return std::pair{counts, first.Mean(&Sighting::ObservedBackoff)};
    };
    for (const char* top : {"", "qos = true"})
    {
        const auto counts = seen(top, "cw_min = 7", 1).first;
        EXPECT_EQ(counts.size(), 8U) << top;
        EXPECT_EQ(counts.rbegin()->first, 7U) << top;
    }
    EXPECT_THAT(seen("beacon_interval = 60", "strategy = 'alternating'", 0).first,
                testing::ElementsAre(testing::Key(0), testing::Key(31)));
    EXPECT_NEAR(seen("", "strategy = { kind = 'least-favourable', g = 0.5 }", 0).second, 7.75, 0.7);
    EXPECT_NEAR(
        seen("beacon_interval = 60", "strategy = { kind = 'fair-first', keep = 0 }", 0).second,
        15.5,
        1);
    EXPECT_LT(seen("", "strategy = { kind = 'fair-first', keep = 0 }", 1).second, 10);
}

TEST_P(Watching, ALiarsHeadersHideItsLosses)
{
    const auto shares = [&](const std::string& keys) {
        const FirstStationsFrames first(
            engine,
            Network("duration = 3", "frame_error_rate = 0.3\n" + keys, 0));
        return std::pair{first.Mean(&Sighting::retry), first.Mean(&Sighting::afterFailure)};
    };
    const auto near = [](double share) { return testing::DoubleNear(share, 0.04); };
    EXPECT_THAT(shares(""), testing::Pair(near(0.3), near(0.3)));
    EXPECT_THAT(shares("strategy = { kind = 'hide-retry', share = 0.5 }"),
                testing::Pair(near(0.15), near(0.15)));
    EXPECT_THAT(shares("strategy = 'renumber'"), testing::Pair(0, near(0.3)));
    // A burst begins after 0.3 / 0.7 / 4 of the frames that arrive.
    EXPECT_THAT(shares("error_burst = 4").second, near(0.107));
}

TEST_P(Watching, ARaisedThresholdHidesTheOthersFromAStation)
{
    const auto lateStarts = [&](const std::string& keys) {
        return FirstStationsFrames(engine, Linked("duration = 1", "distance = 20", keys, 1))
            .Mean(&Sighting::lateStarts);
    };
    EXPECT_EQ(lateStarts(""), 0);
    EXPECT_GT(lateStarts("strategy = 'raised-carrier-sense'"), 0.03);
}

TEST(Sightings, ChangeNothingUnderThePapersScheme)
{
    struct Looking : RunObserver
    {
        bool WantsSightings() const override
        {
            return true;
        }
    } looking;

    for (const char* links : {"", "frame_error_rate = 0.1\nrts = true", "distance = 30"})
    {
        const Scenario scenario = ParseScenario(Linked("duration = 40", links, "cw_min = 15", 4));
        EXPECT_EQ(SlotEngine().Run(scenario, {1, &looking}).stations[0].figures,
                  SlotEngine().Run(scenario, {1}).stations[0].figures)
            << links;
    }
}

} // namespace ns3::policing::test
