// SPDX-License-Identifier: GPL-2.0-only

#include "scenario/reader.h"
#include "study/arena/calibration.h"

#include <gtest/gtest.h>
#include <unistd.h>

namespace ns3::policing::test
{

TEST(Calibration, PutsTheThresholdAboveAllButTheAllowedPeaks)
{
    const std::vector<double> peaks{9, 7, 7, 7, 2, 1, 0, 0, 0, 0};
    EXPECT_DOUBLE_EQ(arena::ThresholdAbove(peaks, 0.05), 9.0009);
    EXPECT_DOUBLE_EQ(arena::ThresholdAbove(peaks, 0.35), 7.0007);
    EXPECT_DOUBLE_EQ(arena::ThresholdAbove(peaks, 0.45), 2.0002);
    EXPECT_DOUBLE_EQ(arena::ThresholdAbove(peaks, 1), 1e-6);
}

TEST(Calibration, GivesTheWantedFalseAlarmsOnOtherSeeds)
{
    const std::string store = testing::TempDir() + "calibration" + std::to_string(getpid());
    for (const std::string scheme : {"cusum", "sprt", "ks"})
    {
        Scenario scenario =
            ParseScenario("duration = 60\npolicing.hold = 0.001\n[[stations]]\ncount = 8",
                          {"policing.scheme=" + scheme});
        arena::Calibration calibration(scenario, SlotEngine(), 80);
        ASSERT_EQ(CompleteBatch({1, [&](std::size_t) { return calibration.GetPoint(); }}, store, 1),
                  0U);
        StoreReader reader(store);
        calibration.Read(reader);
        scenario.policy.parameters[scheme]["threshold"] = calibration.ThresholdFor(30);
        scenario.durationS = 3600;
        // About 250 alarms stand behind each of the two numbers, so 30% is three deviations.
        EXPECT_NEAR(Measure({scenario, &SlotEngine(), false}, 1)[FALSE_ALARMS_PER_HOUR], 30, 9)
            << scheme;
    }
    std::filesystem::remove_all(store);
}

} // namespace ns3::policing::test
