// SPDX-License-Identifier: GPL-2.0-only

#include "property.h"

#include "ns3/policing-backoff.h"
#include "ns3/policing-portable-math.h"
#include "ns3/policing-stage-correlation.h"

#include <cmath>

namespace ns3::policing::test
{

TEST(Backoff, IsRightWhereTheClosedFormIsZeroOverZero)
{
    const Backoff backoff;
    EXPECT_NEAR(backoff.AttemptProbability(0), 0.06060606, 1e-8);
    EXPECT_NEAR(backoff.AttemptProbability(0.1), 0.05405607, 1e-8);
    EXPECT_NEAR(backoff.AttemptProbability(0.5), 0.01890022, 1e-8);
    EXPECT_NEAR(backoff.AttemptProbability(1), 0.00459468, 1e-8);
}

PROPERTY(Backoff, EqualsThePapersClosedFormElsewhere)
{
    const int m = Pick(0, 6);
    const int r = m + Pick(0, 4);
    const double w = 4 << Pick(0, 4);
    const double f = PickReal(0, 0.98);
    RC_PRE(std::abs(f - 0.5) > 0.01);
    const double both = (1 - 2 * f) * (1 - std::pow(f, r + 1));
    const double closed =
        2 * both /
        (w * (1 - std::pow(2 * f, m + 1)) * (1 - f) + both +
         w * (1 << m) * std::pow(f, m + 1) * (1 - 2 * f) * (1 - std::pow(f, r - m)));
    const auto window = static_cast<uint32_t>(w);
    const Backoff backoff{window - 1, (window << m) - 1, static_cast<uint32_t>(r + 1)};
    RC_ASSERT(std::abs(backoff.AttemptProbability(f) - closed) < 1e-12);
}

PROPERTY(Backoff, InvertsTheVirtualFailure)
{
    const double failure = PickReal(0, 1);
    const Backoff backoff;
    RC_ASSERT(std::abs(backoff.FailureFromVirtual(backoff.VirtualFailure(failure)) - failure) <
              1e-9);
}

TEST(Backoff, HasNoFailuresOnAChannelQuieterThanOneStation)
{
    EXPECT_EQ(Backoff().FailureFromVirtual(0.03), 0);
}

TEST(StageCorrelation, VanishesWhenTheWindowNeverChanges)
{
    for (const double factor : StageSuccessFactors({31, 31, 7}, true, 0.4))
    {
        EXPECT_NEAR(factor, 1, 1e-9);
    }
}

TEST(StageCorrelation, FavoursTheFirstStageInACrowd)
{
    const std::vector<double> factors = StageSuccessFactors({15, 1023, 7}, true, 0.6);
    EXPECT_GT(factors.front(), 1.01);
    EXPECT_LT(factors.back(), 1);
}

PROPERTY(PortableMath, AgreesWithTheLibrary)
{
    const double x = PickReal(-30, 30);
    RC_ASSERT(std::abs(Exp(x) / std::exp(x) - 1) < 1e-14);
    RC_ASSERT(std::abs(Log(std::exp(x)) - x) < 1e-14);
}

} // namespace ns3::policing::test
