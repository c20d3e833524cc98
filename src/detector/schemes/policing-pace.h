// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_PACE_H
#define POLICING_PACE_H

#include <algorithm>
#include <vector>

namespace ns3::policing::robust
{

/// Odds that only choose whom to ask, and what. So a wrong one costs time and no more.
struct Suspicion
{
    /// Those of about three deviations, which luck seldom explains.
    static constexpr double SURE = 100;

    double firstWindow{1};  ///< that it is too small
    double laterWindows{1}; ///< that they are, or are reset

    /// Above 0 for a busy station that fails more often than most. A cheat pays it most, and leaves
    /// it without a lead.
    double starvation{0};

    /// For a busy station, how often half the mean number of frames must be halved to reach its
    /// own.
    double shortfall{0};

    /// That it is in a spell just now. Its means would not show that, since a starved station that
    /// cheats in spells has those of one that is better placed.
    double surge{0};
};

/**
 * How a station's waits compare with those of the others. A *wait* is the idle slots between two of
 * its frames, and is *long* if it outlasts the first window, as most do after a failure. A station
 * that fails seldom waits less by right, so it is compared with those that fail as often.
 */
class Pace
{
  public:
    using Field = std::vector<const Pace*>;

    /// It is in the field, which must outlive it, for as long as it exists.
    explicit Pace(Field& field);
    ~Pace();
    Pace(const Pace&) = delete;
    Pace& operator=(const Pace&) = delete;

    /// @param wait as a multiple of the first window @param failed whether the frame shows that
    void Add(float wait, bool failed)
    {
        (wait <= 1 ? m_prompt : m_idle) += failed ? 0 : 1;
        m_all.Add(std::min(wait, m_longestWait), 1);
        m_short.Add(wait, wait <= 1 ? 1 : 0);
        m_uncompared += 1;
        m_run = std::clamp(m_run + 1 - wait * m_quickness, 0.0F, LONGEST_RUN);
    }

    /**
     * Keeps that share of what it has seen, and compares anew if enough has come since.
     * @param defers to senders that the AP cannot hear, so that it looks idle when it is not
     */
    void Review(float kept, bool defers);

    const Suspicion& GetSuspicion() const
    {
        return m_suspicion;
    }

    /// Up to 1, for a station that always has a frame, and fails as often as one of 25.
    double Crowding() const
    {
        return m_crowding;
    }

  private:
    /// More than seven backoffs take, so that only a time with nothing to send is cut.
    static constexpr float LONGEST_WAIT = 128;

    /// A wait under this share of its usual one adds to a run. Most of a bold spell's are.
    static constexpr float QUICK = 1 / 24.F;

    /// So that a run ends soon after its spell. Its odds then outbid a starved station's, and no
    /// more, since honest surges take the interviews that could prove a mild cap.
    static constexpr float LONGEST_RUN = 18;

    /// They begin with a wait of 0 and one of 1, so that a mean and its variance always exist.
    struct Waits
    {
        void Add(float wait, float weight)
        {
            count += weight;
            sum += weight * wait;
            squares += weight * wait * wait;
        }

        void Fade(float kept);
        void Summarise();

        float count{2};
        float sum{1};
        float squares{1};

        double logMean{0};
        double variance{1e9}; ///< of `logMean`, which says nothing before the first summary
    };

    double Lead(Waits Pace::*waits, double slope) const;

    Field& m_field;
    Waits m_all;
    Waits m_short;
    float m_prompt{1}; ///< short waits that show no failure
    float m_idle{0};   ///< long ones that show none
    float m_uncompared{0};
    float m_run{0};               ///< of quick waits, less the longer ones between them
    float m_quickness{1 / QUICK}; ///< the inverse of the longest wait that adds to it
    float m_longestWait{LONGEST_WAIT};
    double m_failing{0}; ///< the share of waits that are long or show a failure
    double m_crowding{0};
    bool m_outdone{false}; ///< by a station that is better placed
    Suspicion m_suspicion;
};

} // namespace ns3::policing::robust

#endif // POLICING_PACE_H
