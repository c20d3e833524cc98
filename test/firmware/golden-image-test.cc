// SPDX-License-Identifier: GPL-2.0-only

// Every byte here is worked out from docs/firmware.md, and none is taken from the code.

#include "ns3/policing-firmware.h"
#include "ns3/policing-memory-decoder.h"

#include <gmock/gmock.h>

namespace ns3::policing::test
{

class GoldenImage : public testing::Test
{
  protected:
    /// Little-endian words, from a byte address on.
    void Expect(std::size_t address, const std::vector<unsigned>& words)
    {
        for (const unsigned word : words)
        {
            golden.at(address++) = word & 0xFF;
            golden.at(address++) = word >> 8;
        }
    }

    void ExpectFreeList(std::size_t first, std::size_t blockBytes, std::size_t blocks)
    {
        for (std::size_t block = first; block < first + (blocks - 1) * blockBytes;
             block += blockBytes)
        {
            Expect(block, {static_cast<unsigned>((block + blockBytes) / 2)});
        }
    }

    void StartWithOneCategory()
    {
        FormatMemory(memory, 1);
        Expect(0xEF0, {1, 1, 20, 0x788});
        ExpectFreeList(0xF10, 12, 20);
    }

    // 1100 ^ 3322 ^ 5544 = 7766, and (7766 ^ 003B) & 1FF = 15D: the table's word at byte DAA.
    const StationAddress first = AddressFromOctets({0x00, 0x11, 0x22, 0x33, 0x44, 0x55});
    const StationAddress colliding = AddressFromOctets({0x22, 0x33, 0x00, 0x11, 0x44, 0x55});
    SharedMemory memory;
    std::vector<uint8_t> golden = std::vector<uint8_t>(4096);
};

TEST_F(GoldenImage, Empty)
{
    StartWithOneCategory();
    EXPECT_EQ(memory.Image(), golden);
}

TEST_F(GoldenImage, EmptyWithFourCategories)
{
    FormatMemory(memory, 4);
    Expect(0xEF0, {1, 4, 10, 0x7A3});
    ExpectFreeList(0xF46, 18, 10);
    EXPECT_EQ(memory.Image(), golden);
}

TEST_F(GoldenImage, EmptyAndLarge)
{
    memory = SharedMemory(65536);
    golden.resize(65536);
    FormatMemory(memory, 1);
    Expect(0xEF0, {1, 1, 2007, 0x788});
    ExpectFreeList(0xF10, 12, 2007);
    EXPECT_EQ(memory.Image(), golden);
}

TEST_F(GoldenImage, TwoStationsInOneBucketWithTraffic)
{
    StartWithOneCategory();
    memory[layout::CONTROL] = layout::CONTROL_ENFORCE;
    memory[InsertStation(memory, first) + layout::NACK_THRESHOLD] = 0x4000;
    InsertStation(memory, colliding);
    EXPECT_FALSE(firmware::ReceiveFrame(memory, {first}, 0x3FFF));
    EXPECT_TRUE(firmware::ReceiveFrame(memory, {first}, 0x4000));
    EXPECT_TRUE(firmware::ReceiveFrame(memory, {colliding}, 0));
    firmware::CountExchange(memory, 0, {7, 0, 0, true});
    firmware::CountExchange(memory, 0, {3, 11, 16, true});   // ends within the timeout
    firmware::CountExchange(memory, 0, {14, 11, 16, false}); // ends within the EIFS
    firmware::CountExchange(memory, 0, {0, 0, 0, true});     // collides early
    firmware::CountExchange(memory, 0, {40, 11, 16, false}); // outlasts both

    Expect(0xDAA, {0x78E});
    Expect(0xEF6, {0x794, 0, 1, 0});
    Expect(0xEFE, {5, 64, 4, 3, 1, 3 + 11 + 11, 1, 3 + 5, 1});
    Expect(0xF10, {0, 0x1100, 0x3322, 0x5544, 0x4000, 2});
    Expect(0xF1C, {0x788, 0x3322, 0x1100, 0x5544, 0, 1});
    EXPECT_EQ(memory.Image(), golden);
    EXPECT_THAT(DecodeMemory(SharedMemory::FromImage(golden)),
                testing::HasSubstr("station 00:11:22:33:44:55 bucket=349 byte=0x0f10 "
                                   "p_nack=0x4000 (0.2500) frames=2\n"));

    RemoveStation(memory, first);
    Expect(0xEF6, {0x788});
    Expect(0xF10, {0x794, 0, 0, 0, 0, 0});
    Expect(0xF1C, {0});
    EXPECT_EQ(memory.Image(), golden);
}

TEST_F(GoldenImage, DecoderRefusesAChainThatLoopsOrLeavesTheMemory)
{
    StartWithOneCategory();
    const Word block = InsertStation(memory, first);
    for (const Word next : {block, Word{0xFFF0}})
    {
        memory[block + layout::NEXT] = next;
        EXPECT_THROW(DecodeMemory(memory), std::invalid_argument);
    }
}

} // namespace ns3::policing::test
