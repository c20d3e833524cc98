// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/progress-bar.h"

#include "host/frontend.h"

#include <cmath>
#include <fmt/format.h>

namespace ns3::policing
{

std::string
FormatDuration(double seconds)
{
    const long whole = std::lround(std::ceil(seconds));
    if (whole < 60)
    {
        return fmt::format("{} s", whole);
    }
    return whole < 3600 ? fmt::format("{} min {:02} s", whole / 60, whole % 60)
                        : fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

ProgressBar::ProgressBar(double total, std::string unit)
    : m_total(total),
      m_unit(std::move(unit)),
      m_onTerminal(total > 0 && Frontend::Current().ShowsProgress())
{
    Show(0);
}

ProgressBar::~ProgressBar()
{
    Erase();
}

void
ProgressBar::Show(double done)
{
    constexpr std::size_t WIDTH = 30;
    const Clock::time_point now = Clock::now();
    if (!m_onTerminal || now - m_lastShown < std::chrono::milliseconds(100))
    {
        return;
    }
    m_lastShown = now;
    const double share = std::min(1.0, done / m_total);
    const double elapsedS = std::chrono::duration<double>(now - m_start).count();
    const std::string line =
        fmt::format("[{:<{}}] {:.0f}/{:.0f} {}{}",
                    std::string(static_cast<std::size_t>(share * WIDTH), '#'),
                    WIDTH,
                    done,
                    m_total,
                    m_unit,
                    done > 0 ? ", " + FormatDuration(elapsedS * (1 / share - 1)) + " left" : "");
    Frontend::Current().ShowProgress(line);
}

void
ProgressBar::Erase() const
{
    if (m_onTerminal)
    {
        Frontend::Current().EraseProgress();
    }
}

} // namespace ns3::policing
