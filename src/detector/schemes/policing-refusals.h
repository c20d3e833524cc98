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
     */
    bool AreFair() const
    {
        return m_fair;
    }

    /// Until then, only a deep interview is of use.
    bool HasDoubled() const
    {
        return m_hasDoubled;
    }

    /// The station may have missed a Block Ack, or has used another category.
    void Forgo()
    {
        m_fair = false;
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
        // It may have missed those Block Acks before the AP knew it, so it must first be seen to
        // double. One long gap could be a disturbance.
        const auto longGaps = std::count_if(m_held.begin(), m_held.end(), [](const Sighting& one) {
            return one.firstGap >= int64_t{one.fair.backoff.Window(1)};
        });
        m_hasDoubled |= vouches && longGaps > 1;
        m_fair &= m_hasDoubled || ++m_tries < MOST_TRIES;
        for (Sighting& one : m_held)
        {
            one.endsFirstGap = vouches && m_hasDoubled && m_fair;
            one.request = true; // which says as little of the retry limit
            one.oldest = 0;
        }
        return std::exchange(m_held, {});
    }

  private:
    static constexpr int MOST_TRIES = 3; ///< one deep interview shows it 998 times in 1,000

    std::vector<Sighting> m_held;
    int m_tries{0};
    bool m_fair{true};
    bool m_hasDoubled{false};
};

} // namespace ns3::policing::robust

#endif // POLICING_REFUSALS_H
