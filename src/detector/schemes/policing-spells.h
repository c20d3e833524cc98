// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_SPELLS_H
#define POLICING_SPELLS_H

#include "policing-evidence.h"

#include <numeric>
#include <utility>

namespace ns3::policing::robust
{

/**
 * Evidence that a window is too small at times. The gambler has a stake on each share of it that a
 * spell may leave, and lets that ride on all backoffs until the spell may have ended.
 */
template <const auto& SHARES>
class Spells
{
  public:
    Spells()
    {
        m_stakes.fill(USUAL_STAKE * MEMORY_S);
    }

    /// @param fair the window of that backoff @param whole the one of which a spell leaves a share
    void Add(const Draw& draw, float fair, float whole)
    {
        for (std::size_t kind = 0; kind < KINDS; ++kind)
        {
            m_stakes[kind] *= draw.OddsOfLacking(fair - SHARES[kind] * whole);
        }
    }

    /// Moves the stakes back towards the usual ones. It must not see a backoff before Add() does.
    void AgeUntil(int64_t nowUs)
    {
        const float seconds = static_cast<float>(nowUs - std::exchange(m_agedUs, nowUs)) * 1e-6F;
        const float wealth = Wealth();
        const float aged = Aged(wealth, seconds);
        const float kept = SPELL_S / (SPELL_S + seconds) * aged / wealth;
        const float moved = aged - kept * wealth;
        for (float& stake : m_stakes)
        {
            stake = kept * stake + USUAL_STAKE * moved;
        }
        m_cash = kept * m_cash + USUAL_CASH * moved;
    }

    /// Stakes half of the wealth on the two smallest shares, which is no evidence yet.
    void ExpectBold()
    {
        m_cash = Wealth() / 2;
        m_stakes = {};
        m_stakes[KINDS - 1] = m_stakes[KINDS - 2] = m_cash / 2;
    }

    float Wealth() const
    {
        return std::accumulate(m_stakes.begin(), m_stakes.end(), m_cash);
    }

    /// That a spell is under way.
    float Chance() const
    {
        return 1 - m_cash / Wealth();
    }

    /// How many times the usual one the highest stake is.
    float Raise() const
    {
        return *std::max_element(m_stakes.begin(), m_stakes.end()) / (USUAL_STAKE * Wealth());
    }

  private:
    static constexpr std::size_t KINDS = SHARES.size();

    /// Of the wealth. Spells that fill under a tenth of the time gain little, and longer ones show
    /// anyway.
    static constexpr float USUAL_STAKE = 0.02F;
    static constexpr float USUAL_CASH = 1 - USUAL_STAKE * KINDS;

    /// Backoffs so far apart say little about each other. Most spells that pay last 0.1 to 2 s.
    static constexpr float SPELL_S = 0.5F;

    std::array<float, KINDS> m_stakes{};
    float m_cash{USUAL_CASH * MEMORY_S};
    int64_t m_agedUs{0};
};

/// What a low CWmax leaves of the last window.
inline constexpr std::array
    CAPS{3 / 4.F, 1 / 2.F, 3 / 8.F, 1 / 4.F, 1 / 8.F, 1 / 16.F, 1 / 32.F, 1 / 64.F};

/// What a low CWmin leaves of every window. Each takes twice as much off as the one before.
inline constexpr std::array CUTS{0.9F, 0.8F, 0.6F, 0.2F};

} // namespace ns3::policing::robust

#endif // POLICING_SPELLS_H
