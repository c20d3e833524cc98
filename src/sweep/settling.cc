// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/settling.h"

#include <algorithm>
#include <cmath>

namespace ns3::policing
{
namespace
{

/// Two in each third of the run.
constexpr double FEWEST_PERIODS = 6;

/// A span is at most this share of the time before it, which bounds the error that spans add.
constexpr double RESOLUTION = 1.0 / 128;

double
Deviation(double sum, double squares, double count)
{
    return std::sqrt(std::max(0.0, (squares - sum * sum / count) / (count - 1)));
}

} // namespace

Course::Span&
Course::Span::operator+=(const Span& more)
{
    periods += more.periods;
    seconds += more.seconds;
    sum += more.sum;
    squares += more.squares;
    steps += more.steps;
    stepSquares += more.stepSquares;
    ratios += more.ratios;
    ratioPeriods += more.ratioPeriods;
    highest = std::max(highest, more.highest);
    return *this;
}

double
Course::Span::Mean() const
{
    return sum / periods;
}

void
Course::Add(double seconds, double nackProbability, double rateRatio)
{
    if (m_spans.empty() || m_spans.back().periods + 1 > m_periods * RESOLUTION)
    {
        m_spans.emplace_back();
    }
    const double step = nackProbability - m_last;
    const bool measured = !std::isnan(rateRatio);
    m_spans.back() += {1,
                       seconds,
                       nackProbability,
                       nackProbability * nackProbability,
                       step,
                       step * step,
                       measured ? rateRatio : 0,
                       measured ? 1.0 : 0.0,
                       nackProbability};
    m_last = nackProbability;
    ++m_periods;
}

Course::Span
Course::TakeLast(std::size_t& end, double periods) const
{
    Span span;
    while (end > 0 && span.periods < periods)
    {
        span += m_spans[--end];
    }
    return span;
}

// A slow controller moves little in a run, however far it has to go. So being nearly flat is not
// enough: either the station is at the fair rate, or the movement is no more than noise.
bool
Course::IsAtRest(const Span& last, const Span& before)
{
    const double level = last.Mean();
    const double excess = last.ratios / last.ratioPeriods - 1;
    if (level > 1 - SETTLING_BAND)
    {
        return !(excess < 0); // below the fair rate it is paying off a debt, and will come down
    }
    // Near its rest, a unit of P_NACK takes about 2.5 off the ratio.
    constexpr double SLOPE = 2.5;
    const double toGo = excess / SLOPE;
    if (level + std::max(toGo, 0.0) < SETTLING_BAND ||
        std::abs(toGo) < std::min(level, 5 * SETTLING_BAND) / 20)
    {
        return true;
    }
    const double randomWalk =
        Deviation(last.steps, last.stepSquares, last.periods) * std::sqrt(last.periods);
    return std::abs(level - before.Mean()) <= 2 * randomWalk;
}

std::size_t
Course::Arrival(double finalValue, double noise) const
{
    std::size_t arrival = 0;
    double periodsToArrival = 0;
    double periods = 0;
    for (std::size_t i = 0; i < m_spans.size(); ++i)
    {
        // Long after the transient, there have been so many draws that only a gross one is not
        // noise.
        const double deviations = i == arrival ? 0 : periods <= 2 * periodsToArrival + 2 ? 2 : 10;
        periods += m_spans[i].periods;
        if (std::abs(m_spans[i].Mean() - finalValue) > SETTLING_BAND + deviations * noise)
        {
            arrival = i + 1;
            periodsToArrival = periods;
        }
    }
    return arrival;
}

Transient
Course::Analyse() const
{
    if (m_periods < FEWEST_PERIODS)
    {
        return {Transient::Verdict::TOO_SHORT};
    }
    std::size_t end = m_spans.size();
    const Span last = TakeLast(end, m_periods / 3);
    const Span before = TakeLast(end, m_periods / 3);
    const double noise = Deviation(last.sum, last.squares, last.periods);
    const std::size_t arrival = Arrival(last.Mean(), noise);
    end = arrival;
    const Span transient = TakeLast(end, m_periods);
    if (noise > SETTLING_BAND || !IsAtRest(last, before) || 2 * transient.periods > m_periods)
    {
        return {Transient::Verdict::UNSETTLED};
    }
    const double highest = std::max(transient.highest, m_spans[arrival].highest);
    return {Transient::Verdict::SETTLED, transient.seconds, std::max(0.0, highest - last.Mean())};
}

} // namespace ns3::policing
