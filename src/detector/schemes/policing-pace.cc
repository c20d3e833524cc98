// SPDX-License-Identifier: GPL-2.0-only

#include "policing-pace.h"

#include "ns3/policing-portable-math.h"

#include <cmath>

namespace ns3::policing::robust
{
namespace
{

// About how much the log of a mean wait rises with the share of failures.
constexpr double SLOPE_OF_ALL = 6;
constexpr double SLOPE_OF_SHORT = 1.5;

/// No line is exact, so a station is in doubt by this share of the rise from it to another.
constexpr double BEND = 0.2;

constexpr double LONG_IN_A_CROWD = 0.3; ///< of the waits of one among 25 saturated ones
constexpr double LONG_IF_IDLE = 0.9;    ///< of those without a failure, with little to send

/// From 0 to 1 as the share goes from 0 to that in a crowd, but so that everyone is asked at times.
double
Weight(double share)
{
    return std::clamp(share / LONG_IN_A_CROWD, 0.05, 1.0);
}

// A station's place can explain a large lead too, above all in the short waits. So it counts only
// up to so many deviations.
constexpr double MOST_OF_ALL = 6;
constexpr double MOST_OF_SHORT = 4;

constexpr double STARVED_BY_CHANCE = 1.1; ///< equal stations soon differ by less
constexpr double MOST_STARVED = 10;       ///< or one station could shield all others

constexpr double RUN_BY_CHANCE = 11;  ///< honest hidden stations often have such runs
constexpr float BETTER_PLACED = 1.5F; ///< times its frames, which luck soon ceases to explain

double
Odds(double deviations, double most)
{
    return Exp(1.5 * std::clamp(deviations, -1.0, most));
}

} // namespace

Pace::Pace(Field& field)
    : m_field(field)
{
    m_field.push_back(this);
}

Pace::~Pace()
{
    m_field.erase(std::find(m_field.begin(), m_field.end(), this));
}

void
Pace::Waits::Fade(float kept)
{
    const Waits first;
    count = first.count + kept * (count - first.count);
    sum = first.sum + kept * (sum - first.sum);
    squares = first.squares + kept * (squares - first.squares);
}

void
Pace::Waits::Summarise()
{
    constexpr float LEAST_SPREAD = 0.1F; // a third of that of uniform draws, against rounding
    logMean = Log(sum / count);
    variance = std::max(squares / (sum * sum) - 1 / count, LEAST_SPREAD / count);
}

void
Pace::Review(float kept, bool defers)
{
    constexpr float NEW_SHARE = 1 / 32.F; // a comparison reads the whole field, so it is rare
    m_all.Fade(kept);
    m_short.Fade(kept);
    m_prompt *= kept;
    m_idle *= kept;
    // The usual wait is weighted by length, so that spells hardly lower it.
    m_quickness = m_all.sum / (QUICK * m_all.squares);
    m_suspicion.surge = m_outdone ? Exp(m_run - RUN_BY_CHANCE) : 0;
    if (m_uncompared < NEW_SHARE * m_all.count)
    {
        return;
    }
    m_uncompared = 0;
    m_all.Summarise();
    m_short.Summarise();
    // Frames that the AP cannot hear may stretch every wait. So many means are seldom reached.
    constexpr float LONGEST_IN_MEANS = 8;
    m_longestWait = std::max(LONGEST_WAIT, LONGEST_IN_MEANS * m_all.sum / m_all.count);
    m_failing = 1 - m_prompt / m_all.count;

    // No window pays for a station that is idle, and the later ones only for one that fails.
    const double looksBusy = Weight(LONG_IF_IDLE - m_idle / (m_idle + m_prompt + 1));
    const double busy = defers ? 1 : looksBusy;
    m_crowding = busy * Weight(1 - m_short.count / m_all.count);

    double prompt = 0;
    double all = 0;
    float most = 0;
    for (const Pace* const other : m_field)
    {
        prompt += other->m_prompt;
        all += other->m_all.count;
        most = std::max(most, other->m_all.count);
    }
    // Among equals its means show a spell, and honest surges would only use up the interviews.
    m_outdone = most > BETTER_PLACED * m_all.count;
    // By failures, which its place sets. A cheat's gain would hide that in a count of frames.
    const double starvation = prompt / all / (1 - m_failing) - STARVED_BY_CHANCE;
    // Under Block Ack half of all waits go well anyway, so only that count shows the worst places.
    const double halvings = Log(all / static_cast<double>(m_field.size()) / m_all.count) / Log(2);
    const double weight = m_crowding * looksBusy * looksBusy;
    m_suspicion.firstWindow = busy * Odds(Lead(&Pace::m_short, SLOPE_OF_SHORT), MOST_OF_SHORT);
    m_suspicion.laterWindows = m_crowding * Odds(Lead(&Pace::m_all, SLOPE_OF_ALL), MOST_OF_ALL);
    m_suspicion.starvation = weight * std::clamp(starvation, 0.0, MOST_STARVED);
    m_suspicion.shortfall = weight * std::max(halvings - 1, 0.0);
}

/**
 * By how many deviations its mean wait lies below a line through those of the others. The line is
 * a fit by least squares against the share of failures, in which the most alike count most.
 */
double
Pace::Lead(Waits Pace::*waits, double slope) const
{
    const Waits& own = this->*waits;
    double weights = 0;
    double sumX = 0;
    double sumY = 0;
    double sumXy = 0;
    double sumXx = 1 / (slope * slope); // which keeps the line from being much steeper than that
    for (const Pace* const other : m_field)
    {
        const double x = other->m_failing - m_failing;
        const double y = (other->*waits).logMean - own.logMean;
        const double doubt = BEND * slope * x;
        const double weight = other == this ? 0 : 1 / ((other->*waits).variance + doubt * doubt);
        weights += weight;
        sumX += weight * x;
        sumY += weight * y;
        sumXy += weight * x * y;
        sumXx += weight * x * x;
    }
    const double determinant = weights * sumXx - sumX * sumX;
    if (determinant <= 0)
    {
        return 0;
    }
    const double below = (sumXx * sumY - sumX * sumXy) / determinant;
    return below / std::sqrt(own.variance + sumXx / determinant);
}

} // namespace ns3::policing::robust
