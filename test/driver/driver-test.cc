// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/policing-policer.h"

#include <gtest/gtest.h>

namespace ns3::policing::test
{

/// Makes the fair rate easy to count by hand.
class OneFrameInTenSlots : public FairRateEstimator
{
  public:
    double FairFrames(const ChannelSample& sample, const FairAccess&) override
    {
        return sample.all.slots / 10;
    }
};

class DriverTest : public testing::Test
{
  protected:
    static Policy CountingPolicy()
    {
        static const auto& registered = Estimators().Add<OneFrameInTenSlots>("tenth");
        Policy policy;
        policy.estimator = registered.Names().at(1);
        return policy;
    }

    DriverTest()
    {
        EXPECT_TRUE(driver.Admit(station));
    }

    /// A stretch in which a fair station would send `fair` frames, and this one sends `sent`.
    void Pass(int64_t fair, int sent, Word category = 0)
    {
        policer.CountExchange(category, 10 * fair, {}, false);
        for (int frame = 0; frame < sent; ++frame)
        {
            policer.ReceiveFrame({station, category}, 0);
        }
    }

    StationReport Period(int64_t fair, int sent)
    {
        Pass(fair, sent);
        return driver.Update().at(0);
    }

    Word Threshold() const
    {
        const SharedMemory& memory = policer.GetMemory();
        return memory[FindStation(memory, station) + layout::NACK_THRESHOLD];
    }

    const StationAddress station{1, 2, 3};
    Policer policer{CountingPolicy(), std::vector<FairAccess>(4)};
    Driver& driver = policer.GetDriver();
};

TEST_F(DriverTest, FollowsAlgorithm1AndCarriesThePenaltyAboveOne)
{
    EXPECT_EQ(Period(100, 50).standing.penalty, 0);
    EXPECT_DOUBLE_EQ(Period(100, 350).standing.penalty, 0.25);
    EXPECT_EQ(Threshold(), 0x4000);
    EXPECT_DOUBLE_EQ(Period(100, 1100).standing.penalty, 1.25);
    EXPECT_DOUBLE_EQ(Period(100, 0).standing.penalty, 1.15);
    EXPECT_EQ(Threshold(), layout::NACK_ALWAYS);
}

TEST_F(DriverTest, KeepsThePenaltyOfAStationThatIsAway)
{
    Period(100, 350);
    driver.Release(station);
    EXPECT_DOUBLE_EQ(Period(100, 0).standing.penalty, 0.25);
    ASSERT_TRUE(driver.Admit(station));
    EXPECT_EQ(Threshold(), 0x4000);
}

TEST_F(DriverTest, ChargesForAVisitBetweenTwoUpdates)
{
    Pass(20, 120);
    driver.Release(station);
    const StationReport report = Period(80, 0);
    EXPECT_DOUBLE_EQ(report.seen.rateRatio, 6);
    EXPECT_DOUBLE_EQ(report.standing.penalty, 0.1 * (120 - 20) / 100);
}

TEST_F(DriverTest, ExpelsOnlyAfterPeriodsInARowAboveTheFairRateWithNoAck)
{
    for (const int sent : {1500, 150, 150, 90, 150, 150})
    {
        EXPECT_FALSE(Period(100, sent).expelled);
    }
    EXPECT_TRUE(Period(100, 150).expelled);
    EXPECT_EQ(FindStation(policer.GetMemory(), station), NO_BLOCK);
}

TEST_F(DriverTest, LosesNoCountInAPeriodOfAnyLength)
{
    const StationReport report = Period(5'000'000, 300'000);
    EXPECT_EQ(report.frames, 300'000);
    EXPECT_NEAR(report.fairFrames, 5'000'000, 1e-3);
}

TEST_F(DriverTest, JudgesEachCategoryByItsOwnFairRate)
{
    Pass(100, 100, 0);
    Pass(900, 900, 3);
    EXPECT_EQ(driver.Update().at(0).standing.penalty, 0);
    Pass(100, 100, 0);
    Pass(900, 1800, 3);
    EXPECT_DOUBLE_EQ(driver.Update().at(0).seen.rateRatio, 2);
}

TEST_F(DriverTest, StaysFiniteWhenNoSlotIsLeftIdle)
{
    EXPECT_DOUBLE_EQ(Period(0, 500).seen.rateRatio, 500);
}

TEST_F(DriverTest, OnlyMeasuresWhenDisabled)
{
    Policy policy = CountingPolicy();
    policy.enabled = false;
    driver.Configure(policy, std::vector<FairAccess>(4));
    const StationReport report = Period(100, 300);
    EXPECT_DOUBLE_EQ(report.seen.rateRatio, 3);
    EXPECT_EQ(report.standing.penalty, 0);
}

TEST(Driver, RefusesToGoOnAfterAnOverflow)
{
    SharedMemory memory;
    Driver driver(memory, {}, {{}});
    for (int chunk = 0; chunk < 3; ++chunk)
    {
        firmware::CountIdleSlots(memory, 0, 30000);
    }
    EXPECT_THROW(driver.Update(), std::overflow_error);
}

TEST(Driver, SaysWhenAStationDoesNotFit)
{
    Policer policer({}, {{}});
    for (Word number = 0; number < 20; ++number)
    {
        ASSERT_TRUE(policer.GetDriver().Admit({0, 0, number}));
    }
    EXPECT_FALSE(policer.GetDriver().Admit({0, 0, 20}));
    EXPECT_TRUE(policer.AdmitGrowing({0, 0, 20}));
    EXPECT_EQ(policer.GetMemory().Bytes(), layout::LARGE_BYTES);
}

TEST(Estimator, GivesALoneStationOneFrameForEachMeanBackoff)
{
    const auto estimator = Estimators().Create("virtual-mac");
    EXPECT_NEAR(estimator->FairFrames({320, 0, 0, {4960, 310}, {}, {}}, {{}, false}), 320, 1e-3);
    EXPECT_NEAR(estimator->FairFrames({320, 0, 0, {5280, 320}, {}, {}}, {{}, true}), 320, 1e-3);
}

TEST(Estimator, AsPrintedIsTheBackoffFunctionTimesTheSlots)
{
    const double busy = 1e6 * Backoff().VirtualFailure(0.1);
    EXPECT_NEAR(
        Estimators().Create("printed")->FairFrames({busy, 0, 0, {1e6, busy}, {}, {}}, {{}, true}),
        54056.07,
        0.01);
}

TEST(Estimator, StaysFiniteOnAChannelWithNoIdleSlot)
{
    for (const bool edca : {false, true})
    {
        const double frames =
            Estimators()
                .Create("virtual-mac")
                ->FairFrames({900, 900, 0, {900, 900}, {900, 900}, {}}, {{}, edca});
        EXPECT_GE(frames, 0);
        EXPECT_LT(frames, 1);
    }
}

} // namespace ns3::policing::test
