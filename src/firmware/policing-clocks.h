// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_CLOCKS_H
#define POLICING_CLOCKS_H

#include "policing-station-table.h"

/// The microcode's routines for the clocks of layout version 2.
namespace ns3::policing::firmware
{

/// Adds to a clock, and carries into its high word.
inline void
Advance(Word* clock, Word amount)
{
    const auto low = static_cast<Word>(clock[0] + amount);
    clock[0] = low;
    if (low < amount)
    {
        ++clock[1];
    }
}

/// A clock as the host reads it.
inline uint32_t
Reading(const Word* clock)
{
    return clock[0] | uint32_t{clock[1]} << 16;
}

inline Word*
CellClocksIn(SharedMemory& memory)
{
    return &memory[layout::Clocks(memory[layout::CATEGORIES])];
}

inline Word*
CategoryClocksIn(SharedMemory& memory, Word category)
{
    return &memory[layout::CategoryClocks(memory[layout::CATEGORIES], category)];
}

/// A frame of this station has arrived, so the next gap is its first one.
inline void
AwaitFirstGap(SharedMemory& memory, Word block)
{
    memory[block + layout::FirstGap(memory[layout::CATEGORIES])] = layout::NO_GAP;
    CellClocksIn(memory)[layout::TIMED_BLOCK] = block;
}

/// A gap has ended. @param slots those after a SIFS, or NO_GAP
inline void
TimeFirstGap(SharedMemory& memory, Word slots)
{
    Word& timed = CellClocksIn(memory)[layout::TIMED_BLOCK];
    if (timed != NO_BLOCK)
    {
        memory[timed + layout::FirstGap(memory[layout::CATEGORIES])] = slots;
        timed = NO_BLOCK;
    }
}

} // namespace ns3::policing::firmware

#endif // POLICING_CLOCKS_H
