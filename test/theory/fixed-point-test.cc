// SPDX-License-Identifier: GPL-2.0-only

#include "property.h"

#include "ns3/policing-stability.h"

#include <cmath>

namespace ns3::policing::test
{

PROPERTY(FixedPoint, SatisfiesItsEquations)
{
    std::vector<StationClass> classes(Pick(1, 5));
    for (StationClass& stations : classes)
    {
        const auto cwMin = static_cast<uint32_t>(Pick(3, 64));
        stations = {static_cast<uint32_t>(Pick(1, 200)),
                    {cwMin, cwMin + Pick(0, 1024), static_cast<uint32_t>(Pick(1, 12))},
                    PickReal(0, 0.3),
                    std::min(1.0, PickReal(0, 1.3))};
    }
    const FixedPoint point = SolveFixedPoint(classes);
    double idle = 1;
    for (std::size_t k = 0; k < classes.size(); ++k)
    {
        idle *= std::pow(1 - point.attempt[k], classes[k].count);
    }
    for (std::size_t k = 0; k < classes.size(); ++k)
    {
        const double success = idle / (1 - point.attempt[k]) * (1 - classes[k].frameErrorRate) *
                               (1 - classes[k].nackProbability);
        RC_ASSERT(std::abs(point.attempt[k] - classes[k].backoff.AttemptProbability(1 - success)) <
                  1e-10);
    }
}

TEST(FixedPoint, IsRightAtFailureZeroOneHalfAndOne)
{
    EXPECT_NEAR(SolveFixedPoint({{1, {}, 0, 0}}).attempt[0], 0.06060606, 1e-8);
    EXPECT_NEAR(SolveFixedPoint({{1, {}, 0, 0.5}}).attempt[0], 0.01890022, 1e-8);
    const FixedPoint jammed = SolveFixedPoint({{1, {0, 0, 7}}, {2, {}}});
    EXPECT_NEAR(jammed.collision[1], 1, 1e-12);
    EXPECT_NEAR(jammed.attempt[1], 0.00459468, 1e-8);
}

TEST(FixedPoint, ReportsAFailureToConverge)
{
    EXPECT_THROW(SolveFixedPoint({{20, {}}}, 1), ConvergenceError);
}

TEST(FixedPoint, NeedsThePapersNumberOfObservations)
{
    EXPECT_NEAR(SlotsToObserve(0.01), 9604, 0.5);
}

TEST(Stability, FindsTheRestAndTheLimitOfALinearStation)
{
    const RateRatios linear = [](const std::vector<StationClass>& classes) {
        return std::vector{2 - 4 * classes[0].nackProbability, 0.9, 3.0};
    };
    const auto equilibrium = FindEquilibrium(std::vector<StationClass>(3), linear);
    EXPECT_NEAR(equilibrium[0].nackProbability, 0.25, 1e-9);
    EXPECT_EQ(equilibrium[1].nackProbability, 0);
    EXPECT_EQ(equilibrium[2].nackProbability, 1);
    EXPECT_NEAR(LargestStableAlpha(equilibrium, linear).value(), 2.0 / 4, 1e-6);
}

} // namespace ns3::policing::test
