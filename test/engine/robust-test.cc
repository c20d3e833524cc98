// SPDX-License-Identifier: GPL-2.0-only

#include "result/statistics.h"
#include "running.h"

namespace ns3::policing::test
{

inline const std::string ROBUST = "policing.scheme = 'robust'\n";

/// Everyone has `links`, and the first station `keys` too.
inline std::string
Linked(const std::string& top, const std::string& links, const std::string& keys, int fair)
{
    return Network(top, links + '\n' + keys, fair) + links + '\n';
}

class OnBothEngines : public testing::TestWithParam<const char*>
{
  protected:
    const Engine& engine = FindEngine(GetParam());
};

INSTANTIATE_TEST_SUITE_P(Each,
                         OnBothEngines,
                         testing::ValuesIn(SimulatorNames()),
                         [](const auto& info) { return info.param; });

TEST_P(OnBothEngines, TheRobustSchemeStopsACheatOnALossyLinkAndSparesTheOthers)
{
    const auto run = RunOn(
        engine,
        Linked(ROBUST + "duration = 14\nwarmup = 6", "frame_error_rate = 0.2", "cw_min = 15", 2));
    EXPECT_LT(run[0].flaggedAtS.value(), 6);
    EXPECT_GT(run[0].figures[P_NACK], 0.15);
    EXPECT_LT(run[0].figures[THROUGHPUT_MBPS], FairMean(run, THROUGHPUT_MBPS));
    EXPECT_LT(FairMean(run, P_NACK), 0.005);
    EXPECT_FALSE(run[1].flaggedAtS || run[2].flaggedAtS || run[0].disassociatedAtS);
}

TEST_P(OnBothEngines, ABanOutlastsLeavingButNotANewAddress)
{
    const auto run = [&](const std::string& kind) {
        return RunOn(engine,
                     Network(ROBUST + "duration = 4\nwarmup = 2",
                             "cw_min = 0\ncw_max = 0\nstrategy = { on = 1.5, off = 0.5, kind = '" +
                                 kind + "' }",
                             1))[0];
    };
    const StationResult returning = run("hit-and-run");
    EXPECT_LT(returning.disassociatedAtS.value(), 1);
    EXPECT_EQ(returning.tally.attempts, 0);
    EXPECT_GT(run("fresh-address").tally.acknowledged, 10);
}

TEST_P(OnBothEngines, BulkAsVoiceIsThrownOutAndACallIsNot)
{
    const auto run = RunOn(engine,
                           Network(ROBUST + "duration = 5", "access_category = 'voice'") +
                               "[[stations]]\naccess_category = 'voice'\ntraffic = "
                               "'constant'\nload = 0.064\npayload = 160");
    EXPECT_GT(run[0].disassociatedAtS.value(), 1);
    EXPECT_EQ(run[3].tally.suppressed, 0);
    EXPECT_TRUE(run[3].associated);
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

TEST_P(OnBothEngines, TheApSeesTheBackoffsThatAStationDraws)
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

TEST_P(OnBothEngines, ALiarsHeadersHideItsLosses)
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

TEST_P(OnBothEngines, ARaisedThresholdHidesTheOthersFromAStation)
{
    const auto lateStarts = [&](const std::string& keys) {
        return FirstStationsFrames(engine, Linked("duration = 1", "distance = 20", keys, 1))
            .Mean(&Sighting::lateStarts);
    };
    EXPECT_EQ(lateStarts(""), 0);
    EXPECT_GT(lateStarts("strategy = 'raised-carrier-sense'"), 0.03);
}

struct OnLinks
{
    const char* top;
    const char* links;
    const char* keys;
    int fair;
};

TEST(RobustScheme, LeavesHonestStationsAlone)
{
    for (const auto& [top, links, keys, fair] : std::vector<OnLinks>{
             {"", "", "", 199},
             {"", "", "frame_error_rate = 0.3", 7},
             {"", "frame_error_rate = 0.3\nretry_limit = 4", "", 7},
             {"", "distance = 30", "", 2},
             {"", "", "other_categories = 'background'", 3},
             {"standard = '802.11ax'\nmcs = 2", "rts = true\nframe_error_rate = 0.3", "", 7},
             {"standard = '802.11ax'\nfair_txop = 1.5", "", "", 1}})
    {
        for (const StationResult& station :
             RunOn(SlotEngine(), Linked(ROBUST + top, links, keys, fair)))
        {
            ASSERT_LT(station.figures[P_NACK], 0.01) << top << links << keys;
            ASSERT_FALSE(station.flaggedAtS) << top << links << keys;
        }
    }
}

TEST(RobustScheme, MakesEachKindOfCheatLose)
{
    for (const auto& [top, links, keys, fair] : std::vector<OnLinks>{
             {"", "frame_error_rate = 0.3", "cw_min = 19", 7},
             {"", "", "aifsn = 1", 19},
             {"", "", "txop = 4", 2},
             {"", "", "strategy = 'alternating'", 19},
             {"", "", "strategy = { kind = 'fair-first', keep = 0.2 }", 2},
             {"", "", "strategy = 'ignore-acks'", 7},
             {"", "", "strategy = 'inflate-duration'", 7},
             {"",
              "frame_error_rate = 0.2",
              "cw_max = 63\nstrategy = { kind = 'hide-retry', share = 0.5 }",
              7},
             {"", "frame_error_rate = 0.2", "cw_max = 63\nstrategy = 'renumber'", 7},
             {"", "distance = 30", "cw_min = 23", 2},
             {"", "distance = 30\nrts = true", "cw_min = 15", 7},
             {"standard = '802.11ax'\nfair_txop = 1.5", "", "txop = 1.6", 3}})
    {
        const std::string length = std::string("duration = 300\nwarmup = 100\n") + top;
        const double honest =
            FairMean(RunOn(SlotEngine(), Linked(UNPOLICED + length, links, "", fair)),
                     THROUGHPUT_MBPS);
        const auto run = RunOn(SlotEngine(), Linked(ROBUST + length, links, keys, fair));
        EXPECT_LT(run[0].figures[THROUGHPUT_MBPS], honest) << links << keys;
        EXPECT_TRUE(run[0].flaggedAtS) << links << keys;
    }
}

TEST(RobustScheme, ActsAndForgivesWithinSeconds)
{
    struct Periods : RunObserver
    {
        void OnPeriod(double, const std::vector<StationResult>& stations) override
        {
            cheat.push_back(stations[0].figures);
        }

        std::vector<Figures> cheat;
    } periods;

    const std::string spell = "cw_min = 15\nstrategy = { kind = 'on-off', on = 60, off = 60 }";
    SlotEngine().Run(ParseScenario(Network(ROBUST + "duration = 120", spell, 7)), {1, &periods});
    EXPECT_NEAR(periods.cheat[1][RATE_RATIO], 1, 0.1);
    EXPECT_GT(periods.cheat[5][P_NACK], 0.2);
    EXPECT_LT(periods.cheat[8][P_NACK], 0.01);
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
