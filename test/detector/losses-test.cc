// SPDX-License-Identifier: GPL-2.0-only

#include "detector/schemes/policing-losses.h"

#include <gmock/gmock.h>

namespace ns3::policing::test
{

using namespace robust;

/// A frame that comes after so many of the others', and so many idle slots.
inline Sighting
AfterOthers(uint32_t othersAnswered, uint32_t idleSlots)
{
    Sighting frame;
    frame.othersAnswered = othersAnswered;
    frame.idleSlots = idleSlots;
    return frame;
}

/// What 20 such frames show, if each takes so many sequence numbers.
inline Losses
LossesOf(Sighting frame, unsigned numbers)
{
    Losses losses;
    for (int sent = 0; sent < 20; ++sent)
    {
        frame.oldest = (frame.oldest + numbers) & 0xFFF;
        losses.Add(frame);
    }
    return losses;
}

TEST(Losses, ShutOutAStationThatIsBusyLosesMostFramesAndIsSeldomHeard)
{
    EXPECT_TRUE(LossesOf(AfterOthers(5000, 20'000), 20).IsShutOut());
    EXPECT_TRUE(LossesOf(AfterOthers(5000, 20'000), 700).IsShutOut()); // its numbers wrap
    EXPECT_FALSE(LossesOf(AfterOthers(5000, 1000), 1).IsShutOut());
    EXPECT_FALSE(LossesOf(AfterOthers(50, 20'000), 20).IsShutOut());
    EXPECT_FALSE(LossesOf(AfterOthers(5000, 200'000), 20).IsShutOut());
}

TEST(Losses, AreNotReadFromNumbersThatOtherFramesTook)
{
    for (bool Sighting::*const kind :
         {&Sighting::aggregate, &Sighting::severalLinks, &Sighting::summoned})
    {
        Sighting frame = AfterOthers(5000, 20'000);
        frame.*kind = true;
        EXPECT_FALSE(LossesOf(frame, 20).IsShutOut());
    }
}

TEST(Losses, AreShownByRequestsAndPresumedBehindAnRtsAfterTwoLongWaits)
{
    Sighting request = AfterOthers(500, 20'000);
    request.request = true;
    EXPECT_TRUE(LossesOf(request, 0).IsShutOut());

    Sighting frame = AfterOthers(5000, 20'000);
    frame.rts = true;
    Losses losses;
    EXPECT_FALSE(losses.Add(frame));
    EXPECT_FALSE(losses.IsShutOut());
    losses.Add(frame);
    EXPECT_TRUE(losses.IsShutOut());
}

TEST(Losses, FadeOnceAStationGetsThroughAgain)
{
    Sighting frame = AfterOthers(5000, 20'000);
    Losses losses = LossesOf(frame, 20);
    frame = AfterOthers(10, 20);
    for (frame.oldest = 401; frame.oldest < 800; ++frame.oldest)
    {
        EXPECT_FALSE(losses.Add(frame));
    }
    EXPECT_FALSE(losses.IsShutOut());
}

} // namespace ns3::policing::test
