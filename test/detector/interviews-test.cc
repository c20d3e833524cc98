// SPDX-License-Identifier: GPL-2.0-only

#include "detector/schemes/policing-interviews.h"

#include <gmock/gmock.h>
#include <random>

namespace ns3::policing::test
{

using namespace robust;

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

TEST(Interviews, ProveEachCapOnTheWindowAndNoHonestStation)
{
    const auto capped = [](uint32_t values) {
        return [=](uint32_t failures, int) { return std::min(32U << failures, values); };
    };
    EXPECT_EQ(SecondsUntilProof(capped(1024), 50'000), 50'000);
    EXPECT_LT(SecondsUntilProof(capped(32), 100), 5);
    EXPECT_LT(SecondsUntilProof(capped(128), 100), 50);
    EXPECT_LT(SecondsUntilProof(capped(512), 100), 50);
}

TEST(Interviews, ALongBackoffCountsEvenIfItIsCutShortAndReportedLate)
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

TEST(Interviews, ProveACapInTheFirstSpellThatTheyMeet)
{
    for (const uint32_t cap : {32U, 128U})
    {
        const auto inSpells = [=](uint32_t failures, int second) {
            return std::min(32U << failures, second % 10 == 0 ? cap : 1024U);
        };
        EXPECT_EQ(SecondsUntilProof(inSpells, 200), 10) << cap;
    }
}

TEST(Interviews, AreChainedOnceASpellIsExpectedUntilTheyProveOrRefuteIt)
{
    Backoff fair;
    fair.cwMin = 15;
    fair.retryLimit = FairAccess::UNLIMITED_RETRIES;
    const auto chainLength = [&](bool doubles) {
        Interviews interviews(fair);
        EXPECT_FALSE(interviews.Wish({}, false).chained);
        interviews.ExpectSpell();
        Sighting frame;
        frame.endsFirstGap = true;
        int length = 0;
        for (; interviews.Wish({}, false).chained && interviews.Wealth() < PROOF; ++length)
        {
            // An A-MPDU, and then requests for its Block Ack.
            for (uint32_t failures = 0; failures <= 6; ++failures)
            {
                frame.aggregate = failures == 0;
                frame.request = failures > 0;
                frame.firstGap = doubles ? 12 << failures : 12;
                frame.endUs += 1000;
                frame.asked = failures < 6;
                interviews.Follow(frame);
            }
        }
        EXPECT_EQ(interviews.Wealth() >= PROOF, !doubles);
        return length;
    };
    EXPECT_EQ(chainLength(true), 1);
    EXPECT_EQ(chainLength(false), 4); // each multiplies a quarter of the wealth by 2 × 4 × 8
}

TEST(Interviews, BriefOnesFollowEachOtherUntilTheyProveASmallFirstWindow)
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

} // namespace ns3::policing::test
