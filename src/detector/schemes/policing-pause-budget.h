// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_PAUSE_BUDGET_H
#define POLICING_PAUSE_BUDGET_H

#include "ns3/policing-shared-memory.h"

#include <algorithm>

namespace ns3::policing::robust
{

/// When a station can afford a pause, in which the others send and it does not, and for how long.
class PauseBudget
{
  public:
    static constexpr double UNIT_S = layout::LONGEST_SILENCE_US * 1e-6;
    static constexpr double FEWEST_UNITS = 2; ///< longer than any backoff on a silent channel

    /// How the station fares.
    struct Lot
    {
        double turnS{0};     ///< the mean time between its frames; 0 if nobody has to wait
        double crowding{0};  ///< up to 1; resets pay only where frames fail often
        bool alone{false};   ///< a pause would not silence the others
        bool streams{false}; ///< it has sent voice or video, which a pause holds up too
    };

    /// @param growth of the evidence that its window is reset
    void Earn(double seconds, double growth, const Lot& lot)
    {
        m_lot = lot;
        m_creditS += seconds * lot.crowding * std::min(USUAL_SHARE * growth, MOST_SHARE);
    }

    /// An interview gives it a turn for nothing, which a pause may take back.
    void NotifyInterview()
    {
        m_creditS += m_lot.turnS;
    }

    /// @param expired whether its frame did not outlast the pause
    void NotifyPause(double seconds, bool expired)
    {
        m_creditS -= seconds;
        m_expires |= expired;
    }

    bool AllowsOne() const
    {
        return m_creditS > 0 && m_lot.turnS > 0;
    }

    bool SparesTheOthers() const
    {
        return m_lot.alone;
    }

    /// @param hasLead whether earlier pauses suggest resets
    uint16_t Units(bool hasLead) const
    {
        const bool harms = m_lot.streams || !m_lot.alone;
        const double most = hasLead ? MOST_UNITS : USUAL_UNITS;
        // In a small cell its turns are short, yet a short pause seldom meets a reset.
        const double least = harms || m_lot.crowding < BUSY ? FEWEST_UNITS : GENTLE_UNITS;
        return static_cast<uint16_t>(std::clamp(TURNS * m_lot.crowding * m_lot.turnS / UNIT_S,
                                                least,
                                                harms || m_expires ? GENTLE_UNITS : most));
    }

  private:
    /// About the longest backoff in a crowd. One long pause shows more than many short ones.
    static constexpr double TURNS = 16;
    static constexpr double MOST_UNITS = 120;  ///< 4 s, as long as that takes at a slow rate
    static constexpr double GENTLE_UNITS = 12; ///< 0.4 s, since frames commonly expire after 0.5 s

    /// Twice the most crowding that a call or a light load has, unless its station defers.
    static constexpr double BUSY = 0.1;

    /// 2.1 s, whose renewals cost about as much as the rest of an interview on 802.11ax.
    static constexpr double USUAL_UNITS = 64;

    /// Of its time. Honest evidence does not grow on average, so this is the expected loss too.
    static constexpr double USUAL_SHARE = 0.005;
    static constexpr double MOST_SHARE = 0.5; ///< so that a suspect is never cut off

    Lot m_lot;
    double m_creditS{-10 * USUAL_SHARE}; ///< the first seconds are for plainer cheats
    bool m_expires{false};
};

} // namespace ns3::policing::robust

#endif // POLICING_PAUSE_BUDGET_H
