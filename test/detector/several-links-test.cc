// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/policing-policer.h"

#include <gmock/gmock.h>

namespace ns3::policing::test
{

/// Gives whatever verdict the test has chosen.
struct Obedient : Detector
{
    Verdict Judge(const Sighting&) override
    {
        return next;
    }

    static inline Verdict next;
};

/// Counts the detectors that share an object, and adds that count to a list.
struct Sociable : Obedient
{
    void Share(std::any& common) override
    {
        common = common.has_value() ? std::any_cast<int>(common) + 1 : 1;
        counts.push_back(std::any_cast<int>(common));
    }

    static inline std::vector<int> counts;
};

struct HundredFairFrames : FairRateEstimator
{
    double FairFrames(const ChannelSample&, const FairAccess&) override
    {
        return 100;
    }
};

/// The policers of an AP with two links, and a station on both.
class TwoLinks
{
  public:
    explicit TwoLinks(const std::string& scheme, Response response = Response::NONE)
        : links{Policer(PolicyOf(scheme, response), {FairAccess()}),
                Policer(PolicyOf(scheme, response), {FairAccess()})}
    {
        Policer::Affiliate({&links.front(), &links.back()});
        EXPECT_TRUE(Admit(0) && Admit(1));
    }

    bool Admit(int link)
    {
        return links[link].GetDriver().Admit(station);
    }

    std::vector<StationReport> Period(const std::array<int, 2>& frames)
    {
        for (const int link : {0, 1})
        {
            links[link].CountExchange(0, 1, {}, false);
            for (int left = frames[link]; left > 0; --left)
            {
                links[link].ReceiveFrame({station}, 0);
            }
        }
        return links[0].GetDriver().Update();
    }

    Sighting See(int link, double timeS, const Verdict& verdict, Sighting frame = {})
    {
        Obedient::next = verdict;
        frame.sender = station;
        frame.endUs = ToMicroseconds(timeS);
        links[link].GetDriver().GetWatch()->See(frame, 2);
        return frame;
    }

    /// As each firmware has it; -1 where the station is not in its table.
    std::vector<double> NackProbabilities() const
    {
        std::vector<double> all;
        for (const Policer& link : links)
        {
            const Word block = FindStation(link.GetMemory(), station);
            all.push_back(
                block == NO_BLOCK
                    ? -1
                    : std::round(link.GetMemory()[block + layout::NACK_THRESHOLD] / 655.36) / 100);
        }
        return all;
    }

    const StationAddress station{0, 0, 0x100};
    std::array<Policer, 2> links;

  private:
    static Policy PolicyOf(const std::string& scheme, Response response)
    {
        [[maybe_unused]] static const bool registered =
            (Schemes().Add<Obedient>("obedient"),
             Schemes().Add<Sociable>("sociable"),
             Estimators().Add<HundredFairFrames>("zz-hundred"),
             true);
        Policy policy;
        policy.scheme = scheme;
        policy.estimator = "zz-hundred";
        policy.response = response;
        return policy;
    }
};

using testing::ElementsAre;

TEST(Links, TheDetectorsOfEachShareAnObjectUntilTheSchemeChanges)
{
    TwoLinks ap("robust");
    Policy policy;
    policy.scheme = "sociable";
    ap.links[0].GetDriver().GetWatch()->SetPolicy(policy);
    ASSERT_TRUE(ap.links[0].GetDriver().Admit({0, 0, 0x200}));
    EXPECT_THAT(Sociable::counts, ElementsAre(1, 1, 2, 2));
}

TEST(Links, TheFairRateOnBothIsNoCheatAndRestOnOneDoesNotPayForTheOther)
{
    TwoLinks ap("paper");
    ap.Period({120, 80}); // which luck explains
    EXPECT_THAT(ap.NackProbabilities(), ElementsAre(0, 0));
    const std::vector<StationReport> reports = ap.Period({0, 300});
    EXPECT_THAT(ap.NackProbabilities(), ElementsAre(0.2, 0.2));
    EXPECT_FALSE(reports[0].decides || reports[0].flagged);
    EXPECT_TRUE(reports[1].decides && reports[1].flagged && reports[1].link == 1);
    ap.Period({200, 0});
    EXPECT_THAT(ap.NackProbabilities(), ElementsAre(0.3, 0.3));
}

TEST(Links, APenaltyAwaitsAStationOnALinkThatItHasNeverUsed)
{
    TwoLinks ap("paper");
    const StationAddress mover{0, 0, 0x200};
    ASSERT_TRUE(ap.links[0].GetDriver().Admit(mover));
    ap.links[0].GetDriver().SetPenalty(mover, 0.5);
    ap.links[0].GetDriver().Release(mover);
    ASSERT_TRUE(ap.links[1].GetDriver().Admit(mover));
    const SharedMemory& memory = ap.links[1].GetMemory();
    EXPECT_EQ(memory[FindStation(memory, mover) + layout::NACK_THRESHOLD], NackThreshold(0.5));
}

TEST(Links, AStationThatHasSeveralIsAskedInPlaceOfASummons)
{
    for (const bool several : {false, true})
    {
        TwoLinks ap("obedient");
        Verdict verdict;
        verdict.question = {3, 1};
        verdict.question.summons = true;
        Sighting frame;
        frame.severalLinks = several;
        ap.See(0, 1, verdict, frame);
        ap.See(0, 2, verdict, frame);
        const SharedMemory& memory = ap.links[0].GetMemory();
        EXPECT_NE(memory[layout::ASKED_BLOCK], NO_BLOCK);
        EXPECT_EQ(memory[layout::ASKED_STATE], several ? 0 : layout::SUMMONS);
    }
}

TEST(Links, BansHoldOnBothAndDoubleWhereverTheyAreEarned)
{
    TwoLinks ap("obedient", Response::DISASSOCIATE);
    const Driver& first = ap.links[0].GetDriver();
    ap.See(1, 1, {true});
    EXPECT_THAT(ap.NackProbabilities(), ElementsAre(-1, -1));
    EXPECT_TRUE(first.IsBanned(ap.station, 60'900'000) && !first.IsBanned(ap.station, 61'000'000));
    ASSERT_TRUE(ap.Admit(0));
    ap.See(0, 100, {true});
    EXPECT_TRUE(ap.links[1].GetDriver().IsBanned(ap.station, 219'000'000));
}

TEST(Links, AResponseHoldsOnBothAndEndsEvenIfItsLinkFallsSilent)
{
    TwoLinks ap("obedient", Response::SUPPRESS);
    ap.See(1, 1, {true});
    ap.See(0, 2, {});
    EXPECT_THAT(ap.NackProbabilities(), ElementsAre(1, 1));
    ap.See(0, 12, {});
    EXPECT_THAT(ap.NackProbabilities(), ElementsAre(0, 0));
}

TEST(Links, OfTheDetectorsOwnResponsesTheHarsherHolds)
{
    TwoLinks ap("obedient");
    ap.See(1, 1, {false, 0, Response::SUPPRESS, 0.4});
    ap.See(0, 2, {false, 0, Response::SUPPRESS, 0.1});
    EXPECT_THAT(ap.NackProbabilities(), ElementsAre(0.4, 0.4));
    ap.See(1, 3, {false, 0, Response::NONE});
    EXPECT_THAT(ap.NackProbabilities(), ElementsAre(0.1, 0.1));
}

TEST(Links, NumbersThatWentOnAnotherLinkShowNoFailure)
{
    for (const bool several : {false, true})
    {
        TwoLinks ap("obedient");
        Sighting frame;
        frame.severalLinks = several;
        ap.See(0, 1, {}, frame);
        frame.sequence = 3;
        EXPECT_EQ(ap.See(0, 2, {}, frame).afterFailure, !several);
    }
}

TEST(Dozer, IsNotTakenToHaveHeededWhatItMayHaveSleptThrough)
{
    for (const bool dozes : {false, true})
    {
        TwoLinks ap("obedient");
        Sighting frame;
        frame.dozes = dozes;
        ap.links[0].GetDriver().GetWatch()->NotifyHeeded({0, 0, 0x300}, 0, 9);
        EXPECT_EQ(ap.See(0, 1, {}, frame).heededSlots, dozes ? 0U : 9U);
    }
}

} // namespace ns3::policing::test
