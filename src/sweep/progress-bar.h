// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_PROGRESS_BAR_H
#define WIFI_POLICING_PROGRESS_BAR_H

#include <chrono>
#include <string>

namespace ns3::policing
{

/// Such as "42 s", "7 min 03 s" or "2 h 05 min".
std::string FormatDuration(double seconds);

/// A bar with the time left, on standard error if that is a terminal. It is erased at the end.
class ProgressBar
{
  public:
    ProgressBar(double total, std::string unit);
    ~ProgressBar();
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;

    void Show(double done);

    /// Makes room for a message.
    void Erase() const;

  private:
    using Clock = std::chrono::steady_clock;

    double m_total;
    std::string m_unit;
    bool m_onTerminal;
    Clock::time_point m_start{Clock::now()};
    Clock::time_point m_lastShown;
};

} // namespace ns3::policing

#endif // WIFI_POLICING_PROGRESS_BAR_H
