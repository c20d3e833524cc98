// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_LOSSES_H
#define POLICING_LOSSES_H

#include "ns3/policing-detector.h"

#include <algorithm>
#include <utility>

namespace ns3::policing::robust
{

/**
 * Whether a station is *shut out*: it keeps trying, and hardly gets a frame through. An interview
 * would then seldom begin, and would give it more than it earns by itself.
 */
class Losses
{
  public:
    /// Returns whether the frame shows that others were lost, however many.
    bool Add(const Sighting& frame)
    {
        const unsigned numbers = (frame.oldest - std::exchange(m_last, frame.oldest)) & 0xFFF;
        const bool sameTid = std::exchange(m_tid, frame.tid) == frame.tid;
        const bool afterSingle = std::exchange(m_single, !frame.aggregate);
        m_seldom = std::max(OTHERS_FOR_ONE, TURNS_FOR_ONE * static_cast<float>(frame.stations));
        m_others += static_cast<float>(frame.othersAnswered);
        // Fragments begin no interview, and other links take numbers too.
        if (frame.summoned || frame.suppressed || frame.afterSuppression || frame.poll ||
            frame.fragment || frame.severalLinks)
        {
            return false;
        }
        if (frame.request)
        {
            ++m_lost;
            return false;
        }
        float lost = 0;
        if (frame.rts)
        {
            // An RTS that fails leaves no sign, so only a summons can tell that from idleness.
            lost = static_cast<float>(frame.othersAnswered) > m_seldom ? BY_CHANCE : 0;
        }
        // All windows of a frame come to less than twice the last, so a longer wait was idleness.
        else if (frame.idleSlots < numbers * 2 * (frame.fair.backoff.cwMax + 1) && sameTid &&
                 afterSingle && numbers < 0x800)
        {
            lost = static_cast<float>(numbers - 1);
        }
        m_lost = KEPT * m_lost + lost;
        m_arrived = KEPT * m_arrived + 1;
        m_others *= KEPT;
        return lost > 0 && !frame.rts;
    }

    bool IsShutOut() const
    {
        const float arrived = m_arrived + BY_CHANCE;
        return m_lost > arrived && m_others > m_seldom * arrived;
    }

  private:
    /// An interview comes about once in 2,000 frames, and would add 5% to such a station's.
    static constexpr float OTHERS_FOR_ONE = 100;

    /// In a crowd that says little. Under Block Ack, an equal station gets data through every other
    /// turn.
    static constexpr float TURNS_FOR_ONE = 5;

    static constexpr float BY_CHANCE = 4;      ///< so that one long wait is not enough
    static constexpr float KEPT = 127 / 128.F; ///< since long waits come in runs

    float m_lost{0}; ///< numbers that it has skipped, and A-MPDUs that it has had to ask about
    float m_arrived{0};
    float m_others{0};      ///< frames of other stations
    float m_seldom{0};      ///< of those, for one of its own
    uint16_t m_last{0xFFF}; ///< numbers begin at 0
    uint8_t m_tid{0};
    bool m_single{true};
};

} // namespace ns3::policing::robust

#endif // POLICING_LOSSES_H
