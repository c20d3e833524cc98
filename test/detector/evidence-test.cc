// SPDX-License-Identifier: GPL-2.0-only

// The bound on a false proof rests on one fact: no bet against an honest station pays on average.

#include "detector/policing-detector.h"
#include "detector/schemes/policing-spells.h"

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
    spells.ExpectBold();
    EXPECT_FLOAT_EQ(spells.Wealth(), MEMORY_S);
    EXPECT_FLOAT_EQ(spells.Chance(), 0.5);
    spells.Add({32, 0, true}, 32, 32);
    const float won = spells.Wealth();
    EXPECT_GT(won, MEMORY_S);
    const float chance = spells.Chance();
    spells.AgeUntil(10'000'000);
    EXPECT_FLOAT_EQ(spells.Wealth(), Aged(won, 10));
    // Four stakes of 2%, and what 20 lengths of a spell leave of the rest.
    EXPECT_NEAR(spells.Chance(), 0.08 + (chance - 0.08) / 21, 1e-5);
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
