// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/policing-firmware.h"
#include "ns3/policing-memory-decoder.h"

#include <gmock/gmock.h>

namespace ns3::policing::test
{

/// A memory in which the driver has asked for two withheld answers, at the bytes of the manual.
class Questioned : public testing::Test
{
  protected:
    Questioned()
    {
        FormatMemory(memory, 1, true);
        memory[0xAE8 / 2] = InsertStation(memory, station);
        memory[0xAEC / 2] = 2;
        memory[0xAEE / 2] = 100;
    }

    /// The Duration of the CTS that follows a frame of 1,000 us, and whether it replaces the ACK.
    std::pair<int, bool> After(bool endsFirstGap, bool fresh, bool answerable = true)
    {
        const auto [durationUs, withholds] =
            firmware::Interview(memory, {0, answerable, fresh, false, endsFirstGap, 1000});
        pauses.push_back(durationUs > 0 ? firmware::TakePause(memory) : 0);
        return {durationUs, withholds};
    }

    bool IsOver() const
    {
        return std::all_of(&memory[0xAE8 / 2], &memory[0xAF0 / 2], std::logical_not());
    }

    const StationAddress station{1, 2, 3};
    SharedMemory memory;
    std::vector<Word> pauses; ///< before each CTS
};

TEST_F(Questioned, TheFirmwareClearsTheWayAndThenDoublesEachSilence)
{
    EXPECT_EQ(After(false, false), std::pair(1100, false));
    EXPECT_EQ(After(true, true), std::pair(1100, true));
    EXPECT_THAT(DecodeMemory(SharedMemory::FromImage(memory.Image())),
                testing::HasSubstr("state=0x000c plan=0x0001 silence_us=200"));
    EXPECT_EQ(After(true, false, false), std::pair(1200, true)); // even a damaged frame will do
    EXPECT_FALSE(IsOver());
    EXPECT_EQ(After(true, false), std::pair(0, false));
    EXPECT_TRUE(IsOver());
    EXPECT_THAT(pauses, testing::Each(0));
}

TEST_F(Questioned, SixBackgroundFramesGoUnansweredAndDoNotCount)
{
    const auto withholdsAside = [&](Word category) {
        return firmware::Interview(memory, {category, true, true, false, true, 1000}).withholds;
    };
    memory[memory[0xAE8 / 2] + layout::FirstGap(1)] = 9;
    EXPECT_FALSE(withholdsAside(1)); // before it has begun
    After(true, true);
    EXPECT_FALSE(withholdsAside(3));
    for (int asides = 0; asides < 8; ++asides)
    {
        EXPECT_EQ(withholdsAside(1), asides < 6);
    }
    EXPECT_EQ(After(true, true), std::pair(1200, true));
}

TEST_F(Questioned, APauseComesOnceAndWhenItIsDue)
{
    memory[0xAEC / 2] = 0x913;
    for (int answers = 0; answers < 4; ++answers)
    {
        After(true, true);
    }
    EXPECT_THAT(pauses, testing::ElementsAre(0, 9, 0, 0));
}

TEST_F(Questioned, AQuestionAtTheRtsWithholdsNoOtherAnswer)
{
    memory[0xAEA / 2] = 16;
    const auto afterRts = [&](bool endsFirstGap) {
        const auto [durationUs, withholds] =
            firmware::Interview(memory, {0, true, true, false, endsFirstGap, 50, true});
        return std::pair<int, bool>(durationUs, withholds);
    };
    EXPECT_EQ(afterRts(false), std::pair(0, false));
    EXPECT_EQ(After(true, true), std::pair(1100, false));
    EXPECT_EQ(afterRts(true), std::pair(150, true));
    EXPECT_EQ(After(true, true), std::pair(0, false));
    EXPECT_TRUE(IsOver());
}

TEST_F(Questioned, AnInterviewEndsOnceTheApHasLostCountOfTheFailures)
{
    EXPECT_EQ(After(true, true), std::pair(1100, true));
    EXPECT_EQ(After(false, false), std::pair(0, false));
    EXPECT_TRUE(IsOver());
}

TEST_F(Questioned, NoInterviewBeginsWithARequest)
{
    EXPECT_FALSE(After(true, false).second);
    EXPECT_EQ(After(true, false), std::pair(0, false));
    EXPECT_TRUE(IsOver());
}

TEST_F(Questioned, NoSilenceOutgrowsADurationField)
{
    memory[0xAEE / 2] = 32'000;
    EXPECT_EQ(After(true, true).first, 32'767);
    EXPECT_EQ(After(true, false).first, 32'767);
}

TEST_F(Questioned, AQuestionLeavesWithItsStation)
{
    RemoveStation(memory, station);
    EXPECT_TRUE(IsOver());
}

} // namespace ns3::policing::test
