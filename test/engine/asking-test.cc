// SPDX-License-Identifier: GPL-2.0-only

// Interviews, as a user's own detector gets them.

#include "result/statistics.h"
#include "running.h"

#include <numeric>

namespace ns3::policing::test
{

/// Always wants an interview, and keeps the gaps that follow its first CTS and each withheld
/// answer.
class Asker : public Detector
{
  public:
    explicit Asker(const ParameterValues& values)
        : m_question{static_cast<uint16_t>(values.at("withheld")),
                     values.at("share"),
                     2,
                     static_cast<uint16_t>(values.at("pauses")),
                     values.at("at_rts") > 0,
                     values.at("relayed") > 0,
                     false,
                     values.at("summons") > 0},
          m_favouredMbps(values.at("favoured_rate")),
          m_chainLength(static_cast<int>(values.at("chain")))
    {
    }

    Verdict Judge(const Sighting& frame) override
    {
        Glimpse(frame);
        last = frame;
        if (!frame.request && frame.rateMbps == m_favouredMbps)
        {
            (frame.summoned ? summonedMpdus : ownMpdus) += frame.mpdus;
        }
        Verdict verdict;
        verdict.question = frame.category == layout::BACKGROUND ? Question() : m_question;
        verdict.question.airtimeShare *=
            frame.rateMbps == m_favouredMbps ? 1.1 : (m_question.summons ? 0 : 1);
        if (m_ended % m_chainLength > 0)
        {
            verdict.question.airtimeShare = 1;
            verdict.question.chained = true;
        }
        return verdict;
    }

    void Glimpse(const Sighting& frame) override
    {
        if (frame.category == layout::BACKGROUND)
        {
            return;
        }
        m_lostCount = (m_lostCount && m_failures > 0) || frame.firstGap == Sighting::NO_GAP;
        m_lostCount |= m_failures == 0 && frame.retry && !frame.aggregate;
        const bool cleared = std::exchange(m_cleared, frame.opensInterview && !frame.asked);
        if ((m_failures > 0 || cleared) && frame.endsFirstGap && !m_lostCount)
        {
            gaps[m_failures].push_back(frame.firstGap);
        }
        if (m_failures == m_question.pauseAfter)
        {
            pausesS.push_back(static_cast<double>(frame.startUs - m_lastUs) * 1e-6);
        }
        if (frame.opensInterview && m_ended % m_chainLength > 0)
        {
            linked.push_back(frame.asked && frame.endsFirstGap);
        }
        m_ended += m_failures > 0 && !frame.asked ? 1 : 0;
        m_failures = frame.asked ? m_failures + 1 : 0;
        m_lastUs = frame.endUs;
    }

    static inline std::map<int, std::vector<int>> gaps;
    static inline std::vector<double> pausesS; ///< with the backoff that follows
    static inline std::vector<int> linked;     ///< 1 for each chained one that came unbroken
    static inline Sighting last;
    static inline int summonedMpdus; ///< at the favoured rate, which alone is summoned
    static inline int ownMpdus;

  private:
    Question m_question;
    double m_favouredMbps;
    int m_chainLength;
    int m_ended{0}; ///< interviews
    int m_failures{0};
    int64_t m_lastUs{0};
    bool m_lostCount{false};
    bool m_cleared{false};
};

class Asking : public testing::TestWithParam<const char*>
{
  protected:
    /// Three stations that each have `links`. The first has `keys` too.
    static std::vector<StationResult> Run(const std::string& top,
                                          const std::string& links = "",
                                          const std::string& keys = "")
    {
        [[maybe_unused]] static const auto& registered =
            Schemes().Add<Asker>("asker",
                                 {{"withheld", 3, Range{0, 99}, ""},
                                  {"share", 0.5, Range{0, 9}, ""},
                                  {"pauses", 0, Range{0, 999}, ""},
                                  {"at_rts", 0, Range{0, 1}, ""},
                                  {"relayed", 0, Range{0, 1}, ""},
                                  {"summons", 0, Range{0, 1}, ""},
                                  {"chain", 1, Range{1, 9}, ""},
                                  {"favoured_rate", 0, Range{0, 99}, ""}});
        Asker::gaps.clear();
        Asker::pausesS.clear();
        Asker::linked.clear();
        Asker::summonedMpdus = Asker::ownMpdus = 0;
        return RunOn(FindEngine(GetParam()),
                     Linked("policing.scheme = 'asker'\n" + top, links, keys, 2));
    }
};

INSTANTIATE_TEST_SUITE_P(Each, Asking, testing::ValuesIn(SimulatorNames()), [](const auto& info) {
    return info.param;
});

TEST_P(Asking, EachAnswerIsADrawFromTheNextWindowEvenAmongHiddenStations)
{
    for (const auto& [top, links, window] : std::vector<std::tuple<std::string, std::string, int>>{
             {"", "", 32},
             {"", "distance = 30\nframe_error_rate = 0.2", 32},
             {"standard = '802.11a'\nrate = 6", "distance = 36", 16},
             {"standard = '802.11ac'\nmcs = 1", "", 16},
             {"qos = true", "other_categories = 'background'\nframe_error_rate = 0.2", 32},
             {"standard = '802.11ac'\nmcs = 1", "other_categories = 'background'", 16},
             {"standard = '802.11n'\nmcs = 0\npolicing.asker.at_rts = 1",
              "distance = 30\nrts = true",
              16},
             {"policing.asker.relayed = 1", "rts = true\nframe_error_rate = 0.2", 32},
             {"policing.asker.relayed = 1", "distance = 30", 32},
             {"standard = '802.11ac'\nmcs = 1\npolicing.asker = { relayed = 1, at_rts = 1 }",
              "rts = true",
              16}})
    {
        Run("duration = 8\n" + top, links);
        ASSERT_EQ(Asker::gaps.size(), 4U) << top << links;
        for (const auto& [failures, gaps] : Asker::gaps)
        {
            const int values = window << failures;
            const auto count = static_cast<double>(gaps.size());
            EXPECT_GT(count, 10) << top << links;
            EXPECT_THAT(gaps, testing::Each(testing::AllOf(testing::Ge(0), testing::Lt(values))))
                << top << links;
            // Four deviations of the mean of uniform draws.
            EXPECT_NEAR(std::accumulate(gaps.begin(), gaps.end(), 0.0) / count,
                        (values - 1) / 2.0,
                        4 * values / std::sqrt(12 * count))
                << top << links << failures;
        }
    }
}

TEST_P(Asking, ARelaySilencesANeighbourThatTheApCannotHear)
{
    for (const auto& [top, window] :
         std::vector<std::pair<std::string, int>>{{"", 32},
                                                  {"standard = '802.11ac'\nmcs = 1\n", 16}})
    {
        const std::string network = top + "duration = 6\n[[aps]]\n[[aps]]\nx = 58\n"
                                          "[[stations]]\nap = 'ap2'\ndirection = 'down'";
        Run(network, "distance = 12\nangle = 0\n");
        const std::size_t unrelayed = Asker::gaps[3].size();
        Run("policing.asker.relayed = 1\n" + network, "distance = 12\nangle = 0\n");
        std::vector<int>& gaps = Asker::gaps[3];
        ASSERT_GT(gaps.size(), 3 * unrelayed + 10) << top;
        std::sort(gaps.begin(), gaps.end());
        EXPECT_LT(gaps[gaps.size() * 95 / 100], window << 3) << top;
    }
}

TEST_P(Asking, APauseLeavesAWindowAsItWas)
{
    Run("duration = 30\npolicing.asker = { pauses = 15, share = 0.95 }");
    for (const int failures : {2, 3})
    {
        const std::vector<int>& gaps = Asker::gaps[failures];
        ASSERT_GT(gaps.size(), 30U);
        EXPECT_THAT(*std::max_element(gaps.begin(), gaps.end()),
                    testing::AllOf(testing::Ge(24 << failures), testing::Lt(32 << failures)));
    }
}

TEST_P(Asking, APauseSilencesOneStationAndLeavesTheChannelToTheOthers)
{
    for (const auto& [top, links] : std::vector<std::pair<std::string, std::string>>{
             {"", ""},
             {"qos = true\n", "frame_error_rate = 0.2"},
             {"standard = '802.11g'\nrate = 6\n", "rts = true"},
             {"", "distance = 30\nrts = true"},
             {"standard = '802.11ac'\nmcs = 1\n", ""},
             {"standard = '802.11ac'\nmcs = 1\npolicing.asker.at_rts = 1\n", "rts = true"}})
    {
        const std::string network = top + "duration = 8\n";
        const double unasked = Carried(Run(network + UNPOLICED, links));
        const double asked =
            Carried(Run(network + "policing.asker.pauses = 9\npolicing.asker.share = 0.05", links));
        const std::vector<double>& pausesS = Asker::pausesS;
        EXPECT_THAT(pausesS, testing::Each(testing::Gt(9 * 0.032767))) << top << links;
        const double pausedShare = std::accumulate(pausesS.begin(), pausesS.end(), 0.0) / 8;
        EXPECT_GT(pausedShare, 0.15) << top << links;
        EXPECT_LT(1 - asked / unasked, pausedShare / 3) << top << links;
    }
}

TEST_P(Asking, ALongPauseOutlastsRunsOfCollisionsAndLostFrames)
{
    // Three of these frames outlast any NAV. On slot, there is one network for each model.
    for (const std::string top : {"rate = 1\n", "standard = '802.11n'\nmcs = 0\n"})
    {
        Run(top + "duration = 30\npolicing.asker = { pauses = 45, share = 0.9 }\n"
                  "[[stations]]\nname = 'crowd'\ncount = 12\nframe_error_rate = 0.3");
        ASSERT_GT(Asker::pausesS.size(), 10U) << top;
        EXPECT_THAT(Asker::pausesS, testing::Each(testing::DoubleNear(1.5, 0.05))) << top;
        EXPECT_TRUE(Asker::last.pausesAlone) << top;
    }
}

TEST_P(Asking, APauseOutlastsTheCfEndsOfACall)
{
    // Each resets every NAV.
    for (const std::string top : {"qos = true\n", "standard = '802.11n'\nmcs = 0\n"})
    {
        Run((top + "duration = 10\npolicing.asker = { pauses = 15, share = 0.9 }\n")
                .append(CALL)
                .append(CALL)
                .append("direction = 'down'"));
        ASSERT_GT(Asker::pausesS.size(), 7U) << top;
        EXPECT_THAT(Asker::pausesS, testing::Each(testing::Gt(15 * 0.032767))) << top;
        EXPECT_TRUE(Asker::last.pausesAlone) << top;
    }
}

TEST_P(Asking, APauseSilencesEveryoneWhereItKeepsBreaking)
{
    // A frame of 15 ms and one of 19 ms together outlast a NAV.
    Run("duration = 20\nrate = 1\npolicing.asker = { pauses = 200, share = 0.9 }\n"
        "[[stations]]\nname = 'long'\ncount = 3\npayload = 2250",
        "payload = 1750\n");
    EXPECT_FALSE(Asker::last.pausesAlone);
    ASSERT_GT(Asker::pausesS.size(), 15U);
    // It takes four that break off, long before the 6.5 s that were asked for.
    EXPECT_THAT(std::vector(Asker::pausesS.begin(), Asker::pausesS.begin() + 4),
                testing::Each(testing::Lt(200 * 0.032767 / 2)));
    EXPECT_THAT(std::vector(Asker::pausesS.end() - 10, Asker::pausesS.end()),
                testing::Each(testing::DoubleNear(15 * 0.032767, 0.03)));
}

TEST_P(Asking, TheWayIsClearedForTheStationThatIsToBeAsked)
{
    // Among so many, a station hardly ever sends twice in a row unless the others are silenced.
    Run("duration = 4\nstandard = '802.11n'\nmcs = 3\npolicing.asker.share = 0.9\n"
        "[[stations]]\nname = 'crowd'\ncount = 12");
    // Each question waits for one turn of its station, which takes under a tenth of a second.
    EXPECT_GT(Asker::gaps[1].size(), 30U);
}

TEST_P(Asking, AChainedInterviewNeedsNoTurnOfTheStationsAndIsPaidForLater)
{
    for (const auto& [top, links] : std::vector<std::pair<std::string, std::string>>{
             {"", ""},
             {"standard = '802.11ac'\nmcs = 1\npolicing.asker.at_rts = 1\n",
              "rts = true\ncw_max = 15"}}) // or a long backoff and an A-MPDU use the silence up
    {
        const std::string network = top + "duration = 6\n";
        const double unasked = Carried(Run(network + UNPOLICED, links));
        const double asked =
            Carried(Run(network + "policing.asker.share = 0.2\npolicing.asker.chain = 3\n"
                                  "policing.asker.withheld = 6",
                        links));
        const std::vector<int>& linked = Asker::linked;
        ASSERT_GT(linked.size(), 10U) << top;
        // By itself, one station in three sends twice in a row.
        EXPECT_GT(std::accumulate(linked.begin(), linked.end(), 0.0), 0.9 * linked.size()) << top;
        // The last chain, of up to 0.12 s, may not have been paid for yet.
        EXPECT_LT(1 - asked / unasked, 0.2 + 0.12 / 6) << top;
    }
}

TEST_P(Asking, ASummonsTimesBackoffsAndDeliversNothing)
{
    const std::string singly = "policing.asker.favoured_rate = 5.5\n";
    const std::string inAggregates = "standard = '802.11n'\npolicing.asker.favoured_rate = 6.5\n";
    for (const auto& [top, links, keys] : std::vector<std::array<std::string, 3>>{
             {singly, "", "rate = 5.5"},
             {singly, "distance = 30", "rate = 5.5"},
             {singly + "qos = true\n", "rts = true", "rate = 5.5"},
             {inAggregates, "", "mcs = 0"},
             {inAggregates + "mcs = 1\n", "distance = 30", "mcs = 0"}})
    {
        const auto run = Run(top + "duration = 10\nwarmup = 0\npolicing.asker.summons = 1\n"
                                   "policing.asker.share = 0.05",
                             links,
                             keys + "\npayload = 1000");
        EXPECT_GT(Asker::gaps[3].size(), 4U) << top << links;
        EXPECT_GT(Asker::summonedMpdus, 100) << top << links;
        // Some of its own come twice, and up to a window of them waits for an earlier one.
        const double delivered = run[0].figures[THROUGHPUT_MBPS] * 1e6 * 10 / 8000;
        EXPECT_LE(delivered, Asker::ownMpdus + 1e-6) << top << links;
        EXPECT_GT(delivered, 0.9 * Asker::ownMpdus) << top << links;
    }
}

TEST_P(Asking, AStationWithLittleToSendGetsEverFewerSummonses)
{
    const std::string top = "duration = 10\nwarmup = 2\npolicing.asker.summons = 1\n"
                            "policing.asker.favoured_rate = 5.5\n";
    const std::string light = "rate = 5.5\nload = 0.01\ntraffic = 'constant'";
    const double asked = Carried(Run(top, "", light));
    // Its share would allow half of the time, and three summonses take 1%.
    EXPECT_GT(asked, 0.97 * Carried(Run(top + UNPOLICED, "", light)));
    EXPECT_LT(Asker::summonedMpdus, 3);
}

TEST_P(Asking, AWithheldCtsCostsNoFrameAndLeavesTheWindowDoubling)
{
    const auto run = Run("duration = 6\nstandard = '802.11n'\nmcs = 0\n"
                         "policing.asker = { at_rts = 1, withheld = 6 }",
                         "rts = true\n");
    for (const StationResult& station : run)
    {
        EXPECT_EQ(station.tally.suppressed + station.tally.lost, 0);
    }
    const std::vector<int>& gaps = Asker::gaps[6];
    ASSERT_GT(gaps.size(), 100U);
    EXPECT_GT(*std::max_element(gaps.end() - 20, gaps.end()), 512);
}

TEST_P(Asking, AStationKeepsCountingWhenItsAifsChangesDuringTheSilence)
{
    Run("duration = 8\npolicing.asker.withheld = 5",
        "aifsn = 3\nstrategy = { kind = 'on-off', on = 0.001, off = 0.002 }\n");
    // An interview that a silent station breaks off would never get so far.
    EXPECT_GT(Asker::gaps[5].size(), Asker::gaps[1].size() * 9 / 10);
    EXPECT_GT(Asker::gaps[5].size(), 50U);
}

TEST_P(Asking, TheApCountsItselfAmongTheSlowerRivals)
{
    for (const std::string category : {"background", "best-effort", "video"})
    {
        Run("duration = 1\nqos = true\n[[stations]]\nname = 'd'\ndirection = 'down'\n"
            "traffic = 'constant'\naccess_category = '" +
            category + "'");
        EXPECT_EQ(Asker::last.slowerRivals, category == "background") << category;
    }
}

TEST_P(Asking, ASilenceDoesNotRaiseTheFairRate)
{
    // On slot, one for each model.
    for (const std::string top :
         {"standard = '802.11a'\nrate = 6\n", "standard = '802.11n'\nmcs = 0\n"})
    {
        const std::string network = top + "duration = 40\n";
        EXPECT_NEAR(FairMean(Run(network + "policing.asker.share = 0.02"), RATE_RATIO),
                    FairMean(Run(network + UNPOLICED), RATE_RATIO),
                    0.1)
            << top;
    }
}

TEST_P(Asking, CostsNoMoreAirtimeThanTheDetectorGrants)
{
    const double unasked = Carried(Run("duration = 10\n" + UNPOLICED));
    EXPECT_TRUE(Asker::gaps.empty());
    EXPECT_THAT(1 - Carried(Run("duration = 10\npolicing.asker.share = 0.2")) / unasked,
                testing::AllOf(testing::Gt(0.05), testing::Lt(0.2)));
}

TEST_P(Asking, TheHighestWishGoesFirstHoweverSeldomItsStationSends)
{
    const auto run = Run("duration = 20\npolicing.asker = { share = 0.02, favoured_rate = 5.5 }\n"
                         "[[stations]]\nrate = 5.5\naifsn = 15");
    EXPECT_GT(run[0].tally.suppressed, 5 * (run[1].tally.suppressed + run[2].tally.suppressed + 3));
}

TEST_P(Asking, TheSilenceEndsWithTheLastAnswer)
{
    // Four backoffs and the frames take 12.5 ms on average, and the rest of the silence 2.7 more.
    const double unasked = Carried(Run("duration = 20\n" + UNPOLICED));
    EXPECT_GT(Carried(Run("duration = 20\npolicing.asker.share = 0.5")) / unasked, 0.5);
    EXPECT_NEAR(static_cast<double>(Asker::gaps[3].size()), 10 / 12.5e-3, 50);
}

TEST_P(Asking, NoAirtimeIsLostWhileAQuestionWaitsForItsStation)
{
    // At this rate an interview takes 17 ms, and withholds three answers.
    const auto run = Run("duration = 20\npolicing.asker = { share = 0.1, favoured_rate = 5.5 }\n"
                         "[[stations]]\nrate = 5.5\naifsn = 15");
    EXPECT_NEAR(run[0].tally.suppressed / (3 * 20 * 0.1 / 17e-3), 1, 0.15);
}

TEST_P(Asking, AQuestionThatTheFirmwareCannotHoldIsRefused)
{
    for (const std::string key : {"withheld = 16", "share = 1.5", "pauses = 256"})
    {
        EXPECT_THROW(Run("policing.asker." + key), std::domain_error) << key;
    }
}

} // namespace ns3::policing::test
