// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_SHARED_MEMORY_H
#define POLICING_SHARED_MEMORY_H

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace ns3::policing
{

using Word = uint16_t;

/// Where everything lives in the image, in word addresses. docs/firmware.md is the specification.
namespace layout
{

constexpr Word VERSION = 1;
constexpr Word VERSION_WITH_CLOCKS = 2; ///< adds what a detector needs to judge single frames

constexpr std::size_t CARD_BYTES = 4096;   ///< the BCM4318's shared memory
constexpr std::size_t LARGE_BYTES = 65536; ///< holds MAX_STATIONS with all four categories
constexpr Word MAX_STATIONS = 2007;        ///< the association IDs of 802.11

// The access categories are numbered from best effort to voice.
constexpr Word BACKGROUND = 1;
constexpr Word VIDEO = 2;

constexpr Word TABLE = 0xAF0 / 2; ///< the first word past OpenFWWF's own variables
constexpr Word BUCKETS = 512;

constexpr Word HEADER = TABLE + BUCKETS;
constexpr Word LAYOUT_VERSION = HEADER;
constexpr Word CATEGORIES = HEADER + 1; ///< access categories counted apart: 1 or 4
constexpr Word CAPACITY = HEADER + 2;   ///< station blocks in the image
constexpr Word FREE_LIST = HEADER + 3;
constexpr Word LAST_WINNER =
    HEADER + 4; ///< the block of the last frame, if it followed a countdown
constexpr Word CONTROL = HEADER + 5;
constexpr Word STATUS = HEADER + 6;
constexpr Word CHANNEL = HEADER + 7; ///< one bank of channel counters for each category

constexpr Word CONTROL_ENFORCE = 0x1;   ///< clear: count, but acknowledge everything
constexpr Word CONTROL_SURCHARGE = 0x2; ///< count frames that are sent out of turn twice

constexpr Word STATUS_SAMPLE_READY = 0x1; ///< the channel counters want reading
constexpr Word STATUS_FRAMES_HIGH = 0x2;  ///< a station's frame count wants reading
constexpr Word STATUS_OVERFLOW = 0x4;     ///< a counter was not read in time and stuck at 0xFFFF

constexpr Word HALF_FULL = 0x8000;
constexpr Word SAMPLE_EXCHANGES = 1024;
constexpr Word NACK_ALWAYS = 0xFFFF;

/// Offsets in a bank of channel counters.
enum ChannelCounter : Word
{
    EXCHANGES,        ///< every busy period
    SLOTS,            ///< slots in which a fair station's backoff counter moves
    BUSY,             ///< those of them that ended in a transmission
    COLLISIONS,       ///< exchanges in which nothing was decoded
    EARLY_COLLISIONS, ///< those of them that began before any counted slot
    TIMEOUT_SLOTS,    ///< SLOTS while the senders of a collision awaited their ACK
    TIMEOUT_BUSY,     ///< BUSY in those slots
    EIFS_SLOTS,       ///< SLOTS after that, until an EIFS ran out
    EIFS_BUSY,        ///< BUSY in those slots
    CHANNEL_WORDS
};

/// Offsets in a station block.
enum BlockField : Word
{
    NEXT = 0,
    ADDRESS = 1,        ///< three words
    NACK_THRESHOLD = 4, ///< P_NACK in fixed point
    FRAMES = 5          ///< one word for each category
};

constexpr Word
ChannelBank(Word category)
{
    return CHANNEL + category * CHANNEL_WORDS;
}

// Version 2 has the following between the channel counters and the blocks. A clock is two words,
// the low one first. It only runs forward and wraps, so the driver takes differences of its
// readings.

/// Offsets from Clocks().
enum CellClock : Word
{
    COLLISION_CLOCK = 0, ///< busy periods in which a frame was lost
    LATE_CLOCK = 2,      ///< signals that began in the middle of another
    BLIND_CLOCK = 4,     ///< microseconds for which a hidden station may have gone on counting
    TIMED_BLOCK = 6,     ///< one word: the station whose first gap comes next
    CELL_CLOCK_WORDS = 7
};

/// Offsets from CategoryClocks().
enum CategoryClock : Word
{
    IDLE_CLOCK = 0,      ///< the most slots by which a station that hears all may have counted down
    SURE_CLOCK = 2,      ///< those of them that were under no NAV or ACK timeout
    CONTESTED_CLOCK = 4, ///< those of them that ended in an attempt
    CATEGORY_CLOCK_WORDS = 6
};

/// The question that the driver wants put, in the spare words before the table. Zero for none.
enum QuestionWord : Word
{
    ASKED_BLOCK = TABLE - 4,
    ASKED_STATE, ///< the category, and the bits below
    PLAN,        ///< answers left to withhold, their number at the pause, and its length
    SILENCE_US   ///< the part of the next CTS that covers a backoff
};

constexpr Word CATEGORY_MASK = 3;
constexpr Word WAY_CLEARED = 4;     ///< a CTS has gone out
constexpr Word INTERVIEW_BEGUN = 8; ///< an answer has been withheld
constexpr Word AT_RTS = 16;         ///< the answers to withhold are those to an RTS
constexpr Word RELAYED = 32;        ///< the station is to pass each silence on
constexpr Word ONE_ASIDE = 1 << 6;  ///< three bits of ASKED_STATE count them
constexpr Word SUMMONS = 1 << 9;    ///< the first CTS is not to wait for the station's frame
constexpr Word PLAN_MASK = 0xF;
constexpr Word PAUSE_AT_SHIFT = 4;
constexpr Word PAUSES_SHIFT = 8;
constexpr Word LONGEST_SILENCE_US = 32767; ///< the most that a Duration field holds

constexpr Word NO_GAP = 0xFFFF; ///< a first gap that could not be timed

/// @param categories how many the memory counts
constexpr Word
Clocks(Word categories)
{
    return ChannelBank(categories);
}

constexpr Word
CategoryClocks(Word categories, Word category)
{
    return Clocks(categories) + CELL_CLOCK_WORDS + category * CATEGORY_CLOCK_WORDS;
}

/// The offset in a block of the idle slots, after a SIFS, that followed the station's last frame.
constexpr Word
FirstGap(Word categories)
{
    return FRAMES + categories;
}

} // namespace layout

/// A MAC address as the card holds it: three words, the earlier octet in the low byte.
using StationAddress = std::array<Word, 3>;

/// The address with these six octets, in the order in which they are sent.
StationAddress AddressFromOctets(const std::array<uint8_t, 6>& octets);

/// The inverse of AddressFromOctets.
std::array<uint8_t, 6> OctetsFromAddress(const StationAddress& address);

/// The card's memory: the firmware's only state, and its only link with the driver.
class SharedMemory
{
  public:
    /**
     * All zero.
     * @throws std::invalid_argument unless bytes is even and from CARD_BYTES to LARGE_BYTES
     */
    explicit SharedMemory(std::size_t bytes = layout::CARD_BYTES);

    /// The memory whose Image() this is.
    static SharedMemory FromImage(const std::vector<uint8_t>& image);

    Word& operator[](std::size_t address)
    {
        return m_words[address];
    }

    const Word& operator[](std::size_t address) const
    {
        return m_words[address];
    }

    std::size_t Bytes() const
    {
        return 2 * m_words.size();
    }

    /// Appends zero words up to LARGE_BYTES.
    void Enlarge();

    /// The bytes as the host reads them: little-endian words, whatever this machine is.
    std::vector<uint8_t> Image() const;

  private:
    std::vector<Word> m_words;
};

} // namespace ns3::policing

#endif // POLICING_SHARED_MEMORY_H
