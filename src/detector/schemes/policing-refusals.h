// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_REFUSALS_H
#define POLICING_REFUSALS_H

#include "ns3/policing-detector.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace ns3::policing::robust
{

/**
 * The RTSs of an interview that got no CTS. An RTS shows neither what it is for, nor whether its
 * sender has given a frame up. So they are held until the data that follow have vouched for them.
 */
class Refusals
{
  public:
    /**
     * Whether the station's window should double with each. A station of ns-3 that has missed some
     * Block Acks may give up at every RTS instead, and leave no sign of that.
     * @param defers to a neighbour, whose frames could then pass for a window that doubles
     */
    bool AreFair(bool defers) const
    {
        return !m_forgone && !m_stopped && !(m_doubted && defers);
    }

    /// Whether it does give up so, and just now has nothing to lose by missing more Block Acks.
    bool HasStoppedDoubling() const
    {
        return m_stopped;
    }

    /// Otherwise an interview counts only if it shows a doubling itself, so it must be deep.
    bool IsKnownToDouble() const
    {
        return m_hasDoubled && !m_doubted;
    }

    /// The station may have missed a Block Ack.
    void Doubt()
    {
        m_doubted = true;
    }

    /**
     * A backoff after a withheld Block Ack. A long one clears the station, which may recover from
     * giving up, and would relapse with each such interview.
     */
    void NotifyAnswer(const Sighting& frame)
    {
        m_stopped &= !IsLong(frame);
    }

    /// The station has used another category.
    void Forgo()
    {
        m_forgone = true;
    }

    bool AreHeld() const
    {
        return !m_held.empty();
    }

    void Hold(const Sighting& rts)
    {
        m_held.push_back(rts);
    }

    /// Returns them and that frame. Where it does not vouch, each gap is only a lower bound.
    std::vector<Sighting> Release(const Sighting& last)
    {
        m_held.push_back(last);
        const bool vouches =
            last.aggregate && last.rts && last.endsFirstGap &&
            std::all_of(m_held.begin(), m_held.end(), [&](const Sighting& one) {
                return std::abs(one.burstUs + one.navUs - last.burstUs - last.navUs) < last.slotUs;
            });
        // One long gap could be a disturbance.
        const auto longGaps = std::count_if(m_held.begin(), m_held.end(), IsLong);
        const bool doubles = vouches && longGaps > 1;
        m_hasDoubled |= doubles;
        m_forgone |= !m_hasDoubled && ++m_tries >= MOST_TRIES;
        m_stopped |= vouches && !IsKnownToDouble() && longGaps == 0 && m_held.size() > FLAT_RTSS;
        for (Sighting& one : m_held)
        {
            one.endsFirstGap = !m_forgone && (doubles || (vouches && IsKnownToDouble()));
            one.request = true; // which says as little of the retry limit
            one.oldest = 0;
        }
        return std::exchange(m_held, {});
    }

  private:
    static constexpr int MOST_TRIES = 3;        ///< one deep interview shows it 998 times in 1,000
    static constexpr std::size_t FLAT_RTSS = 6; ///< show no long gap once in 30,000 times

    static bool IsLong(const Sighting& frame)
    {
        return frame.firstGap >= int64_t{frame.fair.backoff.Window(1)};
    }

    std::vector<Sighting> m_held;
    int m_tries{0};
    bool m_hasDoubled{false};
    bool m_doubted{false};
    bool m_forgone{false};
    bool m_stopped{false};
};

} // namespace ns3::policing::robust

#endif // POLICING_REFUSALS_H
