// SPDX-License-Identifier: GPL-2.0-only

#include "detector/schemes/policing-refusals.h"

#include <gmock/gmock.h>

namespace ns3::policing::test
{

using namespace robust;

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

} // namespace ns3::policing::test
