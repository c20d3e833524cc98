// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_FIRMWARE_H
#define POLICING_FIRMWARE_H

#include "policing-station-table.h"

#include "ns3/policing-branch-hints.h"

#include <algorithm>

/// The microcode's routines: 16-bit integers only, and no state but the shared memory.
namespace ns3::policing::firmware
{

/// A data frame with a good FCS.
struct Frame
{
    StationAddress sender{};
    Word category{0};
    bool afterCountdown{true}; ///< a fair station counted a slot or more since the frame before
};

/// One busy period and the gap before it, as the radio reports them for one access category.
struct Exchange
{
    Word slots{0};        ///< how far a fair station's backoff counter moved in the gap
    Word timeoutSlots{0}; ///< after a collision, the slots that an ACK timeout lasts; otherwise 0
    Word eifsSlots{0};    ///< likewise for an EIFS; at least timeoutSlots
    bool collided{false}; ///< nothing in the busy period was decoded
};

/// Adds without wrapping, and raises `alarm` from half full on so that the driver reads in time.
inline void
Accumulate(SharedMemory& memory, Word counter, Word amount, Word alarm)
{
    const uint32_t sum = uint32_t{memory[counter]} + amount; // with the carry
    memory[counter] = static_cast<Word>(sum);
    if (Rarely(sum >= layout::HALF_FULL))
    {
        const bool carried = sum > 0xFFFF;
        memory[counter] = carried ? 0xFFFF : memory[counter];
        memory[layout::STATUS] |= carried ? layout::STATUS_OVERFLOW : alarm;
    }
}

/// ReceiveFrame(), from when the sender's block has been looked up.
inline bool
ReceiveFrameOf(SharedMemory& memory, Word block, Word category, bool afterCountdown, Word random)
{
    using namespace layout;
    const Word control = memory[CONTROL];
    const bool enforcing = (control & CONTROL_ENFORCE) != 0;
    if (Rarely(block == NO_BLOCK))
    {
        return !enforcing; // a sender without a block cannot be policed, so it gets nothing
    }
    Word charge = 1;
    if (Rarely((control & CONTROL_SURCHARGE) != 0))
    {
        // A fair station skips the countdown only by drawing zero after a frame of its own.
        charge += !afterCountdown && memory[LAST_WINNER] != block ? 1 : 0;
        memory[LAST_WINNER] = afterCountdown ? block : NO_BLOCK;
    }
    Accumulate(memory, block + FRAMES + category, charge, STATUS_FRAMES_HIGH);
    const Word threshold = memory[block + NACK_THRESHOLD];
    return (random >= threshold && Usually(threshold != NACK_ALWAYS)) || !enforcing;
}

/// Counts a frame, and decides whether it gets its ACK.
inline bool
ReceiveFrame(SharedMemory& memory, const Frame& frame, Word random)
{
    return ReceiveFrameOf(memory,
                          FindStation(memory, frame.sender),
                          frame.category,
                          frame.afterCountdown,
                          random);
}

/// A frame of the station that the driver wants to ask, as far as its header and timing show.
struct AskedFrame
{
    Word category{0};
    bool answerable{false};   ///< intact, not suppressed, and neither triggered nor a fragment
    bool fresh{false};        ///< data, and no request for a Block Ack
    bool aggregate{false};    ///< several MPDUs
    bool endsFirstGap{false}; ///< nothing was on the air since the station's last exchange
    Word lengthUs{0};         ///< with any RTS, up to LONGEST_SILENCE_US
    bool bareRts{false};      ///< an RTS, which is taken to be of the category that is asked
};

/// A CTS that is to follow such a frame.
struct Silence
{
    Word durationUs{0};    ///< 0 for no CTS
    bool withholds{false}; ///< it goes in place of the answer, and else after it
};

/// Whether the question is about that category. A frame of another is at most an aside.
inline bool
AsksAbout(const SharedMemory& memory, Word category)
{
    return category == (memory[layout::ASKED_STATE] & layout::CATEGORY_MASK);
}

/**
 * A station's own background frames would cut every long backoff of its best effort short. So the
 * AP withholds their answers too, and they come ever more seldom.
 */
inline Silence
Aside(SharedMemory& memory, const AskedFrame& frame)
{
    using namespace layout;
    constexpr Word MOST_ASIDES = 6; // one below the usual retry limit
    const Word state = memory[ASKED_STATE];
    if ((state & (CATEGORY_MASK | INTERVIEW_BEGUN | AT_RTS)) != INTERVIEW_BEGUN ||
        frame.category != BACKGROUND || !frame.endsFirstGap || state >= MOST_ASIDES * ONE_ASIDE ||
        memory[memory[ASKED_BLOCK] + FirstGap(memory[CATEGORIES])] == NO_GAP)
    {
        return {};
    }
    memory[ASKED_STATE] += ONE_ASIDE;
    return {std::min<Word>(memory[SILENCE_US] + frame.lengthUs, LONGEST_SILENCE_US), true};
}

/**
 * An interview begins with the attempt that directly follows an answer, and goes on while nothing
 * disturbs it. So the AP knows how often the station has failed. It clears the way for that attempt
 * with one CTS.
 */
inline Silence
Interview(SharedMemory& memory, const AskedFrame& frame)
{
    using namespace layout;
    const Word state = memory[ASKED_STATE];
    if (!AsksAbout(memory, frame.category))
    {
        return Aside(memory, frame);
    }
    const bool withholds = frame.endsFirstGap && (memory[PLAN] & PLAN_MASK) > 0 &&
                           frame.bareRts == ((state & AT_RTS) != 0) &&
                           ((state & INTERVIEW_BEGUN) != 0 || (frame.answerable && frame.fresh));
    if (!withholds && (state & (WAY_CLEARED | INTERVIEW_BEGUN)) != 0)
    {
        DropQuestion(memory);
        return {};
    }
    // Hidden stations must wait for the next frame to end, but a request for a Block Ack is short.
    const Word nextUs = withholds && frame.aggregate ? 0 : frame.lengthUs;
    const Word durationUs = std::min<Word>(memory[SILENCE_US] + nextUs, LONGEST_SILENCE_US);
    if (withholds)
    {
        memory[ASKED_STATE] |= INTERVIEW_BEGUN;
        --memory[PLAN];
        memory[SILENCE_US] = std::min<Word>(2 * memory[SILENCE_US], LONGEST_SILENCE_US);
    }
    return {withholds || (frame.answerable && !frame.bareRts) ? durationUs : Word{0}, withholds};
}

/// That CTS is due. Returns how long a pause must come first, in units of LONGEST_SILENCE_US.
inline Word
TakePause(SharedMemory& memory)
{
    using namespace layout;
    memory[ASKED_STATE] |= WAY_CLEARED;
    const Word plan = memory[PLAN];
    const bool due = (plan & PLAN_MASK) == (plan >> PAUSE_AT_SHIFT & PLAN_MASK);
    const Word pauses = due ? plan >> PAUSES_SHIFT : 0;
    memory[PLAN] -= pauses << PAUSES_SHIFT;
    return pauses;
}

/// Counts slots of a gap that is too long for one word.
inline void
CountIdleSlots(SharedMemory& memory, Word category, Word slots)
{
    using namespace layout;
    Accumulate(memory, ChannelBank(category) + SLOTS, slots, STATUS_SAMPLE_READY);
}

/// Counts a busy period and the gap before it.
inline void
CountExchange(SharedMemory& memory, Word category, const Exchange& exchange)
{
    using namespace layout;
    Word* bank = &memory[ChannelBank(category)];
    // The other counters never exceed these two, so none can wrap without STATUS_OVERFLOW.
    CountIdleSlots(memory, category, exchange.slots);
    if (Usually(bank[EXCHANGES] < SAMPLE_EXCHANGES - 1))
    {
        ++bank[EXCHANGES];
    }
    else
    {
        Accumulate(memory, ChannelBank(category) + EXCHANGES, 1, STATUS_SAMPLE_READY);
        memory[STATUS] |= STATUS_SAMPLE_READY;
    }
    const Word contended = exchange.slots > 0 ? 1 : 0;
    bank[BUSY] += contended;
    const Word collided = exchange.collided ? 1 : 0;
    bank[COLLISIONS] += collided;
    bank[EARLY_COLLISIONS] += collided & (1 - contended);
    if (exchange.eifsSlots > 0)
    {
        const Word inTimeout = std::min(exchange.slots, exchange.timeoutSlots);
        const Word inEither = std::min(exchange.slots, exchange.eifsSlots);
        const Word endedInTimeout = inTimeout == exchange.slots ? contended : 0;
        const Word endedInEither = inEither == exchange.slots ? contended : 0;
        bank[TIMEOUT_SLOTS] += inTimeout;
        bank[TIMEOUT_BUSY] += endedInTimeout;
        bank[EIFS_SLOTS] += inEither - inTimeout;
        bank[EIFS_BUSY] += endedInEither - endedInTimeout;
    }
}

} // namespace ns3::policing::firmware

#endif // POLICING_FIRMWARE_H
