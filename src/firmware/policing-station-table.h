// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_STATION_TABLE_H
#define POLICING_STATION_TABLE_H

#include "policing-shared-memory.h"

#include "ns3/policing-branch-hints.h"

#include <algorithm>

namespace ns3::policing
{

// The hash map of stations. A block is named by its word address, and NO_BLOCK ends a chain.
// The firmware only looks stations up; the driver formats, inserts and removes.

constexpr Word NO_BLOCK = 0;

/// As ==, which calls memcmp. The last words differ most often.
inline bool
IsSame(const StationAddress& one, const StationAddress& other)
{
    return one[2] == other[2] && one[1] == other[1] && one[0] == other[0];
}

/// The word of the hash table that heads this address's chain.
inline Word
BucketOf(const StationAddress& address)
{
    const Word folded = address[0] ^ address[1] ^ address[2];
    return layout::TABLE + ((folded ^ (folded >> 9)) & (layout::BUCKETS - 1));
}

inline bool
HasClocks(const SharedMemory& memory)
{
    return memory[layout::LAYOUT_VERSION] == layout::VERSION_WITH_CLOCKS;
}

inline Word
FirstBlock(const SharedMemory& memory)
{
    const Word categories = memory[layout::CATEGORIES];
    return HasClocks(memory) ? layout::CategoryClocks(categories, categories)
                             : layout::ChannelBank(categories);
}

inline Word
BlockWords(const SharedMemory& memory)
{
    return layout::FRAMES + memory[layout::CATEGORIES] + (HasClocks(memory) ? 1 : 0);
}

inline StationAddress
AddressIn(const SharedMemory& memory, Word block)
{
    const Word* words = &memory[block + layout::ADDRESS];
    return {words[0], words[1], words[2]};
}

/// The station's block, or NO_BLOCK.
inline Word
FindStation(const SharedMemory& memory, const StationAddress& address)
{
    Word block = memory[BucketOf(address)];
    while (block != NO_BLOCK && Rarely(!IsSame(AddressIn(memory, block), address)))
    {
        block = memory[block + layout::NEXT];
    }
    return block;
}

inline void
DropQuestion(SharedMemory& memory)
{
    std::fill(&memory[layout::ASKED_BLOCK], &memory[layout::TABLE], 0);
}

/**
 * Writes the header and an empty table into a zeroed memory.
 * @throws std::invalid_argument unless categories is 1 or 4
 */
void FormatMemory(SharedMemory& memory, Word categories, bool withClocks = false);

/// Moves to the large memory. Every block stays where it is, and the new ones become free.
void EnlargeTable(SharedMemory& memory);

/// The station's block, new and zeroed if it had none; NO_BLOCK if the memory is full.
Word InsertStation(SharedMemory& memory, const StationAddress& address);

/// Frees the station's block. Returns whether it had one.
bool RemoveStation(SharedMemory& memory, const StationAddress& address);

} // namespace ns3::policing

#endif // POLICING_STATION_TABLE_H
