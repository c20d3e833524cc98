// SPDX-License-Identifier: GPL-2.0-only

#include "detector/schemes/policing-pause-budget.h"

#include <gmock/gmock.h>

namespace ns3::policing::test
{

using namespace robust;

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

inline double
PauseSeconds(const PauseBudget::Lot& lot, bool expired = false, bool hasLead = true)
{
    PauseBudget pauses;
    pauses.Earn(1, 1, lot);
    pauses.NotifyPause(1, expired);
    return pauses.Units(hasLead) * PauseBudget::UNIT_S;
}

TEST(PauseBudget, GrantsShortPausesWhereALongOneWouldDoHarm)
{
    EXPECT_NEAR(PauseSeconds({0.1, 1, true}), 1.6, 0.04);
    EXPECT_NEAR(PauseSeconds({10, 1, true}), 3.9, 0.04);
    EXPECT_NEAR(PauseSeconds({10, 1, true}, false, false), 2.1, 0.04);
    EXPECT_LT(PauseSeconds({0.1, 1, true}, true), 0.4);
    EXPECT_LT(PauseSeconds({0.1, 1, false}), 0.4);
    EXPECT_LT(PauseSeconds({0.1, 1, true, true}), 0.4);
}

TEST(PauseBudget, GrantsABusyStationOfASmallCellAPauseThatCanMeetAReset)
{
    EXPECT_NEAR(PauseSeconds({0.01, 0.35, true}), 0.4, 0.04);
    EXPECT_LT(PauseSeconds({0.01, 0.05, true}), 0.07); // a call
    EXPECT_LT(PauseSeconds({0.01, 0.35, false}), 0.07);
    EXPECT_LT(PauseSeconds({0.01, 0.35, true, true}), 0.07);
}

} // namespace ns3::policing::test
