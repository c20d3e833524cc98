// SPDX-License-Identifier: GPL-2.0-only

#include "property.h"

#include "ns3/policing-driver.h"
#include "ns3/policing-firmware.h"

namespace ns3::policing::test
{

/// One of 40 addresses that share four buckets.
inline StationAddress
CrowdedAddress(int number)
{
    const auto word = static_cast<Word>(number / 4);
    return {word, word, static_cast<Word>(number % 4)};
}

PROPERTY(StationTable, BehavesAsAPlainMapWithACapacity)
{
    SharedMemory memory;
    const Word categories = *rc::gen::element<Word>(1, 4);
    FormatMemory(memory, categories);
    const std::size_t capacity = categories == 1 ? 20 : 10;
    std::map<StationAddress, Word> frames;
    for (int step = Pick(0, 400); step > 0; --step)
    {
        const StationAddress station = CrowdedAddress(Pick(0, 40));
        const bool known = frames.count(station) != 0;
        const int action = Pick(0, 5);
        if (action < 2)
        {
            const bool fits = known || frames.size() < capacity;
            RC_ASSERT((InsertStation(memory, station) != NO_BLOCK) == fits);
            if (fits)
            {
                frames.emplace(station, 0);
            }
        }
        else if (action == 2)
        {
            RC_ASSERT(RemoveStation(memory, station) == (frames.erase(station) != 0));
        }
        else
        {
            firmware::ReceiveFrame(memory, {station, static_cast<Word>(categories - 1)}, 0);
            if (known)
            {
                ++frames[station];
            }
        }
    }

    // A copy of the bytes alone knows it all.
    const SharedMemory copy = SharedMemory::FromImage(memory.Image());
    for (int number = 0; number < 40; ++number)
    {
        const auto expected = frames.find(CrowdedAddress(number));
        const Word block = FindStation(copy, CrowdedAddress(number));
        RC_ASSERT((block != NO_BLOCK) == (expected != frames.end()));
        RC_ASSERT(block == NO_BLOCK ||
                  copy[block + layout::FRAMES + categories - 1] == expected->second);
    }
    for (Word stock = 0; stock < layout::TABLE; ++stock)
    {
        RC_ASSERT(copy[stock] == 0);
    }
}

TEST(StationTable, GrowsToEveryAssociationIdWithoutMovingABlock)
{
    for (const Word categories : {1, 4})
    {
        SharedMemory memory;
        FormatMemory(memory, categories);
        const Word early = InsertStation(memory, {9, 9, 9});
        EnlargeTable(memory);
        for (Word number = 1; number < 2007; ++number)
        {
            ASSERT_NE(InsertStation(memory, {0, 0, number}), NO_BLOCK);
        }
        EXPECT_EQ(InsertStation(memory, {1, 2, 3}), NO_BLOCK);
        EXPECT_EQ(FindStation(memory, {9, 9, 9}), early);
        EXPECT_EQ(AddressIn(memory, FindStation(memory, {0, 0, 2006})),
                  (StationAddress{0, 0, 2006}));
    }
}

class Firmware : public testing::Test
{
  protected:
    Firmware()
    {
        FormatMemory(memory, 1);
        memory[layout::CONTROL] = layout::CONTROL_ENFORCE;
        block = InsertStation(memory, station);
    }

    const StationAddress station{1, 2, 3};
    SharedMemory memory;
    Word block;
};

TEST_F(Firmware, SuppressesExactlyItsShareOfTheRandomWords)
{
    for (const auto& [probability, words] :
         {std::pair{0.0, 0}, {1.0 / 65536, 1}, {0.25, 16384}, {0.3, 19661}, {1.0, 65536}})
    {
        memory[block + layout::NACK_THRESHOLD] = NackThreshold(probability);
        int suppressed = 0;
        for (int random = 0; random <= 0xFFFF; ++random)
        {
            suppressed += firmware::ReceiveFrame(memory, {station}, random) ? 0 : 1;
        }
        EXPECT_EQ(suppressed, words);
    }
}

TEST_F(Firmware, AnswersNoStrangerWhileItEnforces)
{
    EXPECT_FALSE(firmware::ReceiveFrame(memory, {{7, 7, 7}}, 0xFFFF));
    memory[layout::CONTROL] = 0;
    memory[block + layout::NACK_THRESHOLD] = layout::NACK_ALWAYS;
    EXPECT_TRUE(firmware::ReceiveFrame(memory, {{7, 7, 7}}, 0));
    EXPECT_TRUE(firmware::ReceiveFrame(memory, {station}, 0));
}

TEST_F(Firmware, RaisesAnAlarmAtHalfFullAndSticksAtFull)
{
    memory[block + layout::FRAMES] = 0x7FFE;
    firmware::ReceiveFrame(memory, {station}, 0);
    EXPECT_EQ(memory[layout::STATUS], 0);
    firmware::ReceiveFrame(memory, {station}, 0);
    EXPECT_EQ(memory[layout::STATUS], layout::STATUS_FRAMES_HIGH);

    memory[block + layout::FRAMES] = 0xFFFF;
    firmware::ReceiveFrame(memory, {station}, 0);
    EXPECT_EQ(memory[block + layout::FRAMES], 0xFFFF);
    EXPECT_NE(memory[layout::STATUS] & layout::STATUS_OVERFLOW, 0);
}

TEST_F(Firmware, SurchargesAllButOneFrameInARowThatSkipsTheCountdown)
{
    memory[layout::CONTROL] |= layout::CONTROL_SURCHARGE;
    std::vector<Word> counts;
    for (const bool afterCountdown : {false, true, false, false, true})
    {
        firmware::ReceiveFrame(memory, {station, 0, afterCountdown}, 0);
        counts.push_back(memory[block + layout::FRAMES]);
    }
    EXPECT_EQ(counts, (std::vector<Word>{2, 3, 4, 6, 7}));
}

} // namespace ns3::policing::test
