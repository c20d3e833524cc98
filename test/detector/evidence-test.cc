// SPDX-License-Identifier: GPL-2.0-only

// The bound on a false proof rests on one fact: no bet against an honest station pays on average.

#include "detector/schemes/policing-interviews.h"
#include "detector/schemes/policing-refusals.h"

#include <gmock/gmock.h>
#include <random>

namespace ns3::policing::test
{

using namespace robust;

/// The mean return of one bet, over all draws. Someone else ends any gap of `cutAt` slots.
inline double
MeanReturn(uint32_t window, uint32_t cutAt, const std::function<uint32_t(uint32_t)>& waited)
{
    double sum = 0;
    for (uint32_t drawn = 0; drawn < window; ++drawn)
    {
        const uint32_t slots = std::min(waited(drawn), cutAt);
        ShortBackoffs evidence;
        evidence.Add({static_cast<float>(window), static_cast<float>(slots), slots < cutAt});
        sum += evidence.Wealth() / MEMORY_S;
    }
    return sum / window;
}

TEST(Evidence, NoBetPaysAgainstAStationThatWaitsAtLeastItsDraw)
{
    for (const uint32_t window : {2, 4, 7, 16, 31, 32, 100, 1024})
    {
        for (const uint32_t cutAt : {1U, 3U, window / 2, window - 1, 2 * window})
        {
            EXPECT_NEAR(MeanReturn(window, cutAt, [](uint32_t drawn) { return drawn; }), 1, 1e-5)
                << window << ' ' << cutAt;
            for (const uint32_t least : {1U, window / 3, window})
            {
                const auto late = [=](uint32_t drawn) { return std::max(drawn, least); };
                EXPECT_LE(MeanReturn(window, cutAt, late), 1 + 1e-5) << window << ' ' << cutAt;
            }
        }
    }
    EXPECT_GT(MeanReturn(32, 64, [](uint32_t drawn) { return drawn / 2; }), 1.15);
}

TEST(Evidence, AnOffenceIsAFairBetAtItsStatedChance)
{
    Offences offender(0.05F, 5);
    Offences innocent(0.05F, 5);
    offender.Add(true);
    innocent.Add(false);
    EXPECT_FLOAT_EQ(offender.Wealth(), 5 * MEMORY_S);
    EXPECT_FLOAT_EQ(0.05F * offender.Wealth() + 0.95F * innocent.Wealth(), MEMORY_S);
}

TEST(Evidence, RetriesAreAFairBetWhicheverFirstAttemptsFail)
{
    const auto meanReturn = [](int secondWindow, int failsBelow) {
        double sum = 0;
        for (int first = 0; first < 32; ++first)
        {
            for (int second = 0; second < secondWindow; ++second)
            {
                const bool fails = first < failsBelow;
                ShortRetries evidence;
                evidence.Add(32, 64, fails, static_cast<float>(first + (fails ? second : 0)));
                sum += evidence.Wealth() / MEMORY_S;
            }
        }
        return sum / 32 / secondWindow;
    };
    for (const int failsBelow : {0, 1, 8, 32})
    {
        EXPECT_NEAR(meanReturn(64, failsBelow), 1, 1e-5) << failsBelow;
    }
    EXPECT_GT(meanReturn(32, 8), 1.02);
}

TEST(Evidence, AnHonestPastIsNoShield)
{
    std::mt19937 random(1);
    ShortBackoffs evidence;
    const auto drawsUntilProof = [&](uint32_t values, int most) {
        int draws = 0;
        for (; draws < most && evidence.Wealth() < PROOF; ++draws)
        {
            evidence.Age(0.01F);
            evidence.Add({32, static_cast<float>(random() % values), true});
        }
        return draws;
    };
    EXPECT_EQ(drawsUntilProof(32, 360'000), 360'000); // an hour
    EXPECT_LT(drawsUntilProof(16, 1000), 60);
}

TEST(Evidence, ShortBackoffsInSpellsAreProofLongBeforeTheirShareIs)
{
    // 200 backoffs a second, with so many values for half a second in every five.
    const auto secondsUntilProof = [](uint32_t values, int most) {
        std::mt19937 random(1);
        Spells<CUTS> spells;
        ShortBackoffs scattered;
        int64_t nowUs = 0;
        for (; nowUs < most * int64_t{1'000'000} && spells.Wealth() < PROOF; nowUs += 5000)
        {
            const uint32_t window = nowUs % 5'000'000 < 500'000 ? values : 32;
            const Draw draw{32, static_cast<float>(random() % window), true};
            spells.Add(draw, 32, 32);
            spells.AgeUntil(nowUs);
            scattered.Add(draw);
            scattered.Age(0.005F);
        }
        EXPECT_LT(scattered.Wealth(), PROOF);
        return nowUs / 1'000'000;
    };
    EXPECT_EQ(secondsUntilProof(32, 3600), 3600);
    EXPECT_LT(secondsUntilProof(28, 100), 30);
}

TEST(Evidence, MovingTheStakesOnSpellsMakesNoWealth)
{
    Spells<CUTS> spells;
    spells.Expect(1);
    EXPECT_FLOAT_EQ(spells.Wealth(), MEMORY_S);
    EXPECT_FLOAT_EQ(spells.Chance(), 0.5);
    spells.Add({32, 0, true}, 32, 32);
    const float won = spells.Wealth();
    EXPECT_GT(won, MEMORY_S);
    spells.AgeUntil(10'000'000);
    EXPECT_FLOAT_EQ(spells.Wealth(), Aged(won, 10));
    EXPECT_LT(spells.Chance(), 0.11);
}

/// Interviews a station a second, or at once if it is to, and returns the seconds until proof.
inline int
SecondsUntilProof(const std::function<uint32_t(uint32_t failures, int second)>& window,
                  int most,
                  const Suspicion& suspicion = {0, 1})
{
    std::mt19937 random(1);
    Interviews interviews{Backoff()};
    Sighting frame;
    frame.endsFirstGap = true;
    int second = 0;
    while (second < most && interviews.Wealth() < PROOF)
    {
        const Question question = interviews.Wish(suspicion, false);
        second += question.airtimeShare < 1 ? 1 : 0;
        frame.endUs += question.airtimeShare < 1 ? 1'000'000 : 50'000;
        interviews.Age(frame.endUs, question.airtimeShare < 1 ? 1 : 0.05F, 0, {});
        frame.oldest = ++frame.sequence &= 0xFFF;
        for (uint32_t failures = 0; failures <= question.withheld; ++failures)
        {
            frame.firstGap = static_cast<int32_t>(random() % window(failures, second));
            frame.endUs += 1000 + 20 * frame.firstGap;
            frame.asked = failures < question.withheld;
            interviews.Follow(frame);
        }
    }
    return second;
}

TEST(Evidence, InterviewsProveEachCapOnTheWindowAndNoHonestStation)
{
    const auto capped = [](uint32_t values) {
        return [=](uint32_t failures, int) { return std::min(32U << failures, values); };
    };
    EXPECT_EQ(SecondsUntilProof(capped(1024), 50'000), 50'000);
    EXPECT_LT(SecondsUntilProof(capped(32), 100), 5);
    EXPECT_LT(SecondsUntilProof(capped(128), 100), 50);
    EXPECT_LT(SecondsUntilProof(capped(512), 100), 50);
}

TEST(Evidence, ALongBackoffCountsEvenIfItIsCutShortAndReportedLate)
{
    std::mt19937 random(1);
    Interviews interviews{Backoff()};
    Sighting frame;
    for (int interview = 0; interview < 2000; ++interview)
    {
        frame.asked = true;
        for (uint32_t failures = 0; frame.asked; ++failures)
        {
            const auto gap = static_cast<int32_t>(random() % Backoff().Window(failures));
            frame.firstGap = std::min(gap, 500);
            frame.endsFirstGap = gap < 500;
            frame.endUs += frame.endsFirstGap ? 20 * gap : 400'000;
            frame.asked = frame.endsFirstGap && failures < 6;
            interviews.Follow(frame);
        }
        ASSERT_LT(interviews.Wealth(), PROOF);
    }
}

TEST(Evidence, InterviewsProveACapInTheFirstSpellThatTheyMeet)
{
    for (const uint32_t cap : {32U, 128U})
    {
        const auto inSpells = [=](uint32_t failures, int second) {
            return std::min(32U << failures, second % 10 == 0 ? cap : 1024U);
        };
        EXPECT_EQ(SecondsUntilProof(inSpells, 200), 10) << cap;
    }
}

TEST(Evidence, BriefInterviewsFollowEachOtherUntilTheyProveASmallFirstWindow)
{
    const auto inSpells = [](uint32_t values) {
        return [=](uint32_t failures, int second) {
            return (second % 10 == 0 ? values : 32U) << failures;
        };
    };
    EXPECT_EQ(SecondsUntilProof(inSpells(32), 50'000, {1, 0}), 50'000);
    EXPECT_LE(SecondsUntilProof(inSpells(24), 200, {1, 0}), 30);
}

TEST(Interviews, TheQuestionFollowsTheSuspicionUntilItHasTakenItsAirtime)
{
    Interviews interviews{Backoff()};
    EXPECT_EQ(interviews.Wish({1, 50}, false).withheld, 6);
    const Question first = interviews.Wish({50, 1}, false);
    EXPECT_EQ(first.withheld, 3);
    EXPECT_EQ(interviews.Wish({50, 1}, true).withheld, 6);

    // A second of interviews that break off at once, and so show nothing.
    Sighting frame;
    frame.opensInterview = true;
    frame.endUs = 1'000'000;
    interviews.Follow(frame);
    const Question later = interviews.Wish({50, 1}, false);
    EXPECT_EQ(later.withheld, 6);
    EXPECT_LT(later.airtimeShare, first.airtimeShare);
}

/// The share of an hour for which a station is paused, if it is whenever it can afford that.
inline double
PausedShare(double growth, const PauseBudget::Lot& lot)
{
    PauseBudget pauses;
    double pausedS = 0;
    for (int second = 0; second < 3600; ++second)
    {
        pauses.Earn(1, growth, lot);
        if (pauses.AllowsOne())
        {
            pausedS += pauses.Units(true) * PauseBudget::UNIT_S;
            pauses.NotifyPause(pauses.Units(true) * PauseBudget::UNIT_S, false);
        }
    }
    return pausedS / 3600;
}

TEST(PauseBudget, GrantsAShareOfTheTimeThatFollowsTheEvidenceAndTheCrowding)
{
    const PauseBudget::Lot crowd{0.1, 1, true};
    EXPECT_NEAR(PausedShare(1, crowd), 0.005, 0.0005);
    EXPECT_NEAR(PausedShare(20, crowd), 0.1, 0.0005);
    EXPECT_NEAR(PausedShare(1e5, crowd), 0.5, 0.0005);
    EXPECT_NEAR(PausedShare(1, {0.1, 0.1, true}), 0.0005, 0.0001);
    EXPECT_EQ(PausedShare(1, {0, 1, true}), 0);
}

TEST(PauseBudget, GrantsShortPausesWhereALongOneWouldDoHarm)
{
    const auto secondsOf = [](const PauseBudget::Lot& lot, bool expired, bool hasLead = true) {
        PauseBudget pauses;
        pauses.Earn(1, 1, lot);
        pauses.NotifyPause(1, expired);
        return pauses.Units(hasLead) * PauseBudget::UNIT_S;
    };
    EXPECT_NEAR(secondsOf({0.1, 1, true}, false), 1.6, 0.04);
    EXPECT_NEAR(secondsOf({10, 1, true}, false), 3.9, 0.04);
    EXPECT_NEAR(secondsOf({10, 1, true}, false, false), 2.1, 0.04);
    EXPECT_LT(secondsOf({0.1, 1, true}, true), 0.4);
    EXPECT_LT(secondsOf({0.1, 1, false}, false), 0.4);
    EXPECT_LT(secondsOf({0.1, 1, true, true}, false), 0.4);
}

/// Whether the gaps of an interview at the RTS count in full.
inline bool
CountsInFull(Refusals& refusals, const std::vector<int32_t>& gaps, uint16_t firstNavUs = 5000)
{
    Sighting frame;
    frame.slotUs = 9;
    frame.endsFirstGap = frame.rts = true;
    frame.navUs = firstNavUs;
    for (const int32_t gap : gaps)
    {
        frame.firstGap = gap;
        refusals.Hold(frame);
        frame.navUs = 5000;
    }
    frame.aggregate = true;
    frame.firstGap = 0;
    frame.burstUs = 4950;
    frame.navUs = 50;
    return refusals.Release(frame).front().endsFirstGap;
}

TEST(Refusals, CountOnceTheStationHasDoubledAndWhileAllAreForTheSameData)
{
    Refusals refusals;
    EXPECT_FALSE(CountsInFull(refusals, {3, 1, 400, 9}));
    EXPECT_TRUE(CountsInFull(refusals, {3, 1, 100, 200}));
    EXPECT_TRUE(CountsInFull(refusals, {3, 1, 4, 9}));
    EXPECT_FALSE(CountsInFull(refusals, {3, 1, 4, 9}, 2080));
    refusals.Forgo();
    EXPECT_FALSE(CountsInFull(refusals, {3, 1, 100, 200}));
}

TEST(Refusals, CountAfterAMissedBlockAckOnlyIfTheyShowADoublingThemselves)
{
    Refusals refusals;
    EXPECT_TRUE(CountsInFull(refusals, {3, 1, 100, 200}));
    EXPECT_TRUE(refusals.AreFair(true));
    refusals.Doubt();
    EXPECT_TRUE(CountsInFull(refusals, {3, 1, 100, 200}));
    EXPECT_FALSE(CountsInFull(refusals, {3, 1, 4, 200}));
    EXPECT_TRUE(refusals.AreFair(false));
    EXPECT_FALSE(refusals.AreFair(true));
}

TEST(Refusals, AreGivenUpForAStationThatShowsNoDoubling)
{
    Refusals unclear;
    for (int interviews = 0; interviews < 3; ++interviews)
    {
        EXPECT_TRUE(unclear.AreFair(false));
        EXPECT_FALSE(CountsInFull(unclear, {3, 1, 4, 9, 2, 6}, 2080));
    }
    EXPECT_FALSE(unclear.AreFair(false));
    EXPECT_FALSE(unclear.HasStoppedDoubling());

    Refusals flat;
    EXPECT_FALSE(CountsInFull(flat, {3, 1, 4, 9, 2, 6}));
    EXPECT_FALSE(flat.AreFair(false));
    EXPECT_TRUE(flat.HasStoppedDoubling());

    Sighting answer;
    for (const int32_t gap : {9, 200})
    {
        answer.firstGap = gap;
        flat.NotifyAnswer(answer);
        EXPECT_EQ(flat.AreFair(false), gap == 200);
    }
}

TEST(Evidence, AFrameThatIsEarlyForAnInterviewsCtsIsNoOffence)
{
    for (const bool afterCts : {true, false})
    {
        const auto detector = Schemes().Create("robust", {});
        Sighting frame;
        frame.endsFirstGap = true;
        frame.burstUs = 1000;
        bool cheats = false;
        for (int number = 0; number < 8; ++number) // four offences are proof
        {
            frame.startUs = frame.endUs = 1'000'000 * int64_t{number};
            frame.firstGap = number % 2 == 0 ? 31 : -3;
            frame.opensInterview = afterCts && number % 2 == 0;
            cheats |= detector->Judge(frame).cheats;
        }
        EXPECT_EQ(cheats, !afterCts);
    }
}

TEST(Evidence, EarlyFramesAfterRetriesAreProofUnlessTheStationMissesAnswers)
{
    const auto isProven = [](bool damaged, int repeatsEach) {
        const auto detector = Schemes().Create("robust", {});
        Sighting frame;
        frame.burstUs = 1000;
        frame.endsFirstGap = true;
        bool cheats = false;
        const auto send = [&](int32_t gap, bool retry, bool repeats, bool intact) {
            frame.startUs = frame.endUs += 1'000'000;
            frame.firstGap = gap;
            frame.retry = retry;
            frame.repeats = repeats;
            intact ? void(cheats |= detector->Judge(frame).cheats) : detector->Glimpse(frame);
        };
        for (int round = 0; round < 5; ++round)
        {
            for (int repeat = 0; repeat < repeatsEach; ++repeat)
            {
                send(31, true, true, !damaged);
            }
            send(31, true, false, true);
            send(-1, false, false, !damaged);
        }
        return cheats;
    };
    for (const bool damaged : {false, true})
    {
        EXPECT_TRUE(isProven(damaged, 0)) << damaged;
        EXPECT_FALSE(isProven(damaged, 3)) << damaged;
    }
}

} // namespace ns3::policing::test
