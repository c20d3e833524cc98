// SPDX-License-Identifier: GPL-2.0-only

// The paper's Theorems 1 to 3, on the controller that every engine runs.

#include "property.h"

#include "ns3/policing-controller.h"

#include <cmath>

namespace ns3::policing::test
{

/// The standing after many updates of a station whose x / x̄ is `ratio(P_NACK)`.
template <typename Ratio>
Standing
Settle(double alpha, double penalty, Ratio ratio)
{
    Policy policy;
    policy.alpha = alpha;
    Controller controller(policy);
    Standing standing{penalty};
    for (int period = 0; period < 20000; ++period)
    {
        controller.Judge(standing, {{}, ratio(standing.NackProbability())});
    }
    return standing;
}

PROPERTY(Theorem1, AWellBehavedStationEndsWithNoPenalty)
{
    const double c = PickReal(0.1, 1);
    const double load = std::min(1.0, PickReal(0.5, 1.5));
    const Standing end = Settle(PickReal(0.02, 1), PickReal(0, 3), [&](double nack) {
        return load * (1 - c * nack);
    });
    RC_ASSERT(end.penalty < 1e-9);
}

PROPERTY(Theorem2, AModerateCheatEndsAtTheFairRate)
{
    const double gain = PickReal(1.05, 4);
    const double steepness = std::log(gain) + PickReal(0.2, 2);
    const auto ratio = [&](double nack) { return gain * std::exp(-steepness * nack); };
    const double lipschitz = gain * steepness;
    const double alpha = PickReal(0.1, 0.99) * std::min(1.0, 2 / lipschitz);
    RC_ASSERT(std::abs(ratio(Settle(alpha, PickReal(0, 2), ratio).NackProbability()) - 1) < 1e-9);
}

TEST(Theorem2, NeedsItsBoundOnAlpha)
{
    const auto ratio = [](double nack) { return 2.5 - 5 * nack; };
    EXPECT_NEAR(Settle(0.39, 0, ratio).penalty, 0.3, 1e-9);
    EXPECT_GT(std::abs(Settle(0.41, 0, ratio).penalty - 0.3), 0.1);
}

PROPERTY(Theorem3, AStationThatCannotBeSlowedLosesEveryAck)
{
    const double c = PickReal(0.01, 2);
    const double slope = PickReal(0, 3);
    const Standing end =
        Settle(PickReal(0.02, 1), 0, [&](double nack) { return 1 + c + slope * (1 - nack); });
    RC_ASSERT(end.NackProbability() == 1);
    RC_ASSERT(end.penalty > 1);
}

} // namespace ns3::policing::test
