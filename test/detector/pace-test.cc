// SPDX-License-Identifier: GPL-2.0-only

#include "detector/schemes/policing-pace.h"

#include <gmock/gmock.h>
#include <list>
#include <random>

namespace ns3::policing::test
{

/// Twenty honest stations, of which from 10% to 48% of the attempts fail.
class Paces : public testing::Test
{
  protected:
    Paces()
    {
        for (int percent = 10; percent < 50; percent += 2)
        {
            Join(percent / 100.0);
        }
    }

    /// A station with those windows, which lets `idle` slots pass before each backoff.
    robust::Pace& Join(double failing,
                       uint32_t first = 32,
                       uint32_t last = 1024,
                       uint32_t idle = 0,
                       int frames = 20'000,
                       bool defers = false)
    {
        robust::Pace& pace = paces.emplace_back(field);
        for (int frame = 0; frame < frames; ++frame)
        {
            uint32_t slots = idle;
            uint32_t attempts = 0;
            do
            {
                slots += random() % std::min(first << (attempts++ % 7), last);
            } while (random() % 1000 < 1000 * failing);
            pace.Add(static_cast<float>(slots) / 32, attempts > 1);
        }
        pace.Review(1, defers);
        return pace;
    }

    std::mt19937 random{1};
    robust::Pace::Field field;
    std::list<robust::Pace> paces;
};

TEST_F(Paces, AStationThatFailsSeldomIsNoSuspectForItsLead)
{
    for (const double failing : {0.05, 0.15, 0.3, 0.45})
    {
        const robust::Suspicion suspicion = Join(failing).GetSuspicion();
        EXPECT_LT(std::max(suspicion.firstWindow, suspicion.laterWindows), suspicion.SURE);
    }
}

TEST_F(Paces, ACheatStandsOutThoughItIsBehindTheMean)
{
    EXPECT_GT(Join(0.45, 29).GetSuspicion().firstWindow, robust::Suspicion::SURE);
    const robust::Suspicion capped = Join(0.45, 32, 512).GetSuspicion();
    EXPECT_GT(capped.laterWindows, robust::Suspicion::SURE);
    EXPECT_LT(capped.firstWindow, robust::Suspicion::SURE);
}

TEST_F(Paces, ASurgeLastsAsLongAsItsSpellIfOthersAreBetterPlaced)
{
    robust::Pace& pace = Join(0.7, 32, 1024, 0, 10'000);
    const auto surgeAfter = [&](int frames, float wait) {
        for (int frame = 0; frame < frames; ++frame)
        {
            pace.Add(wait, true);
        }
        pace.Review(1, false);
        return pace.GetSuspicion().surge;
    };
    EXPECT_LT(surgeAfter(1, 100), 1);
    EXPECT_LT(surgeAfter(10, 0.5), 1);
    EXPECT_GT(surgeAfter(1000, 0.5), robust::Suspicion::SURE);
    EXPECT_LT(surgeAfter(2, 30), 1);

    // With as many frames as the others it has none, however long the spell.
    surgeAfter(9000, 0.5);
    EXPECT_EQ(surgeAfter(1, 0.5), 0);
}

TEST_F(Paces, OnlyAStationThatIsBusyAndFailsIsCrowded)
{
    EXPECT_EQ(Join(0.45).Crowding(), 1);
    EXPECT_EQ(Join(0.9).Crowding(), 1);
    EXPECT_LT(Join(0.05).Crowding(), 0.2);
    EXPECT_LT(Join(0.45, 32, 1024, 1000).Crowding(), 0.1);
}

TEST_F(Paces, AStationThatDefersIsNotTakenForIdle)
{
    EXPECT_EQ(Join(0.45, 32, 1024, 1000, 20'000, true).Crowding(), 1);
}

TEST_F(Paces, OnlyABusyStationThatFailsMostIsStarvedWhateverItGains)
{
    EXPECT_EQ(Join(0.1).GetSuspicion().starvation, 0);
    // 72% of the field's waits go well, and 20% of its own.
    EXPECT_NEAR(Join(0.8, 32, 1024, 0, 4000).GetSuspicion().starvation, 2.5, 0.25);
    EXPECT_NEAR(Join(0.8, 32, 127, 0, 12'000).GetSuspicion().starvation, 2.5, 0.25);
    EXPECT_LT(Join(0.1, 32, 1024, 1000, 1000).GetSuspicion().starvation, 0.01);
    EXPECT_EQ(Join(0.97, 32, 1024, 0, 4000).GetSuspicion().starvation, 10);
}

TEST_F(Paces, OnlyABusyStationWithUnderHalfTheMeanFallsShort)
{
    EXPECT_EQ(Join(0.8).GetSuspicion().shortfall, 0);
    // The mean is then 19,200 frames, eight times its own.
    EXPECT_NEAR(Join(0.8, 32, 1024, 0, 2400).GetSuspicion().shortfall, 2, 0.01);
    EXPECT_LT(Join(0.1, 32, 1024, 1000, 2400).GetSuspicion().shortfall, 0.01);
}

TEST_F(Paces, AStationThatIsLeftAloneLeadsNobody)
{
    paces.clear();
    ASSERT_TRUE(field.empty());
    EXPECT_EQ(Join(0.45, 16).GetSuspicion().firstWindow, 1);
}

} // namespace ns3::policing::test
