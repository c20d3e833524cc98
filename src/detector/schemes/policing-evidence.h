// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_EVIDENCE_H
#define POLICING_EVIDENCE_H

#include <algorithm>
#include <array>
#include <cstdint>

namespace ns3::policing::robust
{

// Evidence is the wealth of a gambler who bets against a station. No bet pays, on average, if the
// station is honest. He is given 1 for each second, so honest stations make him as rich as PROOF at
// most once in PROOF seconds. That is the test of Shiryaev and Roberts.

/// Once in 100,000 hours.
constexpr float PROOF = 3.6e8;

/// Wealth fades over this many seconds, or an honest station would look worse with every hour.
constexpr float MEMORY_S = 600;

inline float
Aged(float wealth, float seconds)
{
    return wealth + std::min(seconds / MEMORY_S, 1.0F) * (MEMORY_S - wealth);
}

/// What a gap shows of a backoff that should be a uniform draw from a window.
struct Draw
{
    float window;
    float slots; ///< the backoff if `exact`; else it was at least this
    bool exact;

    /**
     * The likelihood ratio of a draw from the first slots alone. It only falls as a gap grows, so a
     * station that waits longer than it drew is safe.
     */
    float OddsOfPrefix(float share) const
    {
        const float fitting = exact ? 1 : std::max(1.0F, window - slots);
        return std::min(std::max(share * window - slots, 0.0F), fitting) * (1 / fitting) *
               (1 / share);
    }

    /// Likewise, of a draw from a window without so many of its last slots.
    float OddsOfLacking(float missing) const
    {
        constexpr float DISTURBED = 0.02F; // of all gaps, so that one long one does not cost all
        if (missing <= 0 || window == 0)
        {
            return 1;
        }
        const float share = 1 - missing / window;
        return DISTURBED + (1 - DISTURBED) * (share > 0 ? OddsOfPrefix(share) : 0);
    }
};

/// Evidence that a station's backoffs are shorter than uniform draws from its window.
class ShortBackoffs
{
  public:
    static constexpr std::size_t SUSPECTS = 16;
    static constexpr std::size_t BOLD = 9;    ///< the first gamblers, who stake most
    static constexpr std::size_t DRASTIC = 4; ///< of those, who suspect 3/4 of the window or less
    static constexpr std::size_t FIRM = 5;    ///< or 7/8

    ShortBackoffs()
    {
        m_wealth.fill(MEMORY_S);
    }

    void Age(float seconds)
    {
        for (float& wealth : m_wealth)
        {
            wealth = Aged(wealth, seconds);
        }
    }

    void Add(const Draw& draw)
    {
        for (std::size_t i = 0; i < SUSPECTS; ++i)
        {
            m_wealth[i] *= 1 - SHARE[i] + SHARE[i] * draw.OddsOfPrefix(PREFIX[i]);
        }
    }

    float Wealth() const
    {
        std::array<float, 4> sums{};
        for (std::size_t i = 0; i < SUSPECTS; ++i)
        {
            sums[i % 4] += m_wealth[i];
        }
        return (sums[0] + sums[1] + sums[2] + sums[3]) / SUSPECTS;
    }

    /// That of the luckiest among the first gamblers, which proves nothing.
    float Richest(std::size_t among = SUSPECTS) const
    {
        return *std::max_element(m_wealth.data(), m_wealth.data() + among);
    }

  private:
    // A suspect draws a share of its backoffs from a prefix of the window, and the rest fairly. The
    // first seven cheat always, with a tenth left for disturbed gaps. The next cheat in spells,
    // which shorten their mean backoff by 15%, or by the 4% that is barely worth having. The last
    // has a fifth too many zeros, which is all that shows where others cut most gaps short.
    // clang-format off
    static constexpr std::array<float, SUSPECTS> PREFIX{
        1 / 32.F, 1 / 4.F, 1 / 2.F, 3 / 4.F, 7 / 8.F, 15 / 16.F, 31 / 32.F,
        1 / 8.F, 1 / 2.F,
        1 / 32.F, 1 / 8.F, 1 / 4.F, 1 / 2.F, 3 / 4.F, 7 / 8.F,
        1 / 32.F};
    static constexpr std::array<float, SUSPECTS> SHARE{
        .9F, .9F, .9F, .9F, .9F, .9F, .9F,
        .17F, .3F,
        .04F, .046F, .053F, .08F, .16F, .32F,
        .007F};
    // clang-format on

    std::array<float, SUSPECTS> m_wealth{};
};

/**
 * Evidence that a station does not double its window. Each frame follows a draw from the first
 * window, and a retry one from the second too. The bet is on the mean over all frames, since those
 * that fail may be no fair sample.
 */
class ShortRetries
{
  public:
    void Age(float seconds)
    {
        m_wealth = Aged(m_wealth, seconds);
    }

    /// @param slots all that passed between two frames
    void Add(float firstWindow, float secondWindow, bool retry, float slots)
    {
        const float longest = firstWindow - 1 + (retry ? secondWindow - 1 : 0);
        m_wealth *=
            1 + STAKE * (longest / 2 - std::min(slots, longest)) / (firstWindow + secondWindow);
    }

    float Wealth() const
    {
        return m_wealth;
    }

  private:
    static constexpr float STAKE = 0.5F; ///< wins once the mean is short by 2% of the first window

    float m_wealth{MEMORY_S};
};

/// Evidence that a station breaks a rule that one frame can break.
class Offences
{
  public:
    /// An offence pays `odds`, which is fair if an honest frame looks like one with that `chance`.
    Offences(float chance, float odds)
        : m_ifOffence(odds),
          m_ifNot((1 - chance * odds) / (1 - chance))
    {
    }

    void Age(float seconds)
    {
        m_wealth = Aged(m_wealth, seconds);
    }

    void Add(bool offence)
    {
        m_wealth *= offence ? m_ifOffence : m_ifNot;
    }

    float Wealth() const
    {
        return m_wealth;
    }

  private:
    float m_ifOffence;
    float m_ifNot;
    float m_wealth{MEMORY_S};
};

} // namespace ns3::policing::robust

#endif // POLICING_EVIDENCE_H
