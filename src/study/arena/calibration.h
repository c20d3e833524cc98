// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_CALIBRATION_H
#define WIFI_POLICING_CALIBRATION_H

#include "sweep/batch.h"

namespace ns3::policing::arena
{

/**
 * Finds the threshold at which a scheme raises so many false alarms in a network. One pass gives
 * every threshold: it runs the honest network with no threshold, and keeps each station's peak
 * score.
 */
class Calibration
{
  public:
    /// @param honest the network, under the scheme, with no cheat
    Calibration(const Scenario& honest, const Engine& engine, uint32_t runs);

    /// Whether the scheme is on, and has a parameter "threshold".
    bool IsPossible() const
    {
        return m_range.has_value();
    }

    /// Its runs. They are of a scenario that no cell has, and so have seeds of their own.
    const Point& GetPoint() const
    {
        return m_point;
    }

    /// @throws std::runtime_error if the store lacks a run
    void Read(StoreReader& store);

    /// The lowest threshold that gave no more false alarms than this, for each honest station-hour.
    double ThresholdFor(double alarmsPerHour) const;

    /// The alarms at that rate that its runs would hold. Few make the threshold rough.
    double ExpectedAlarms(double alarmsPerHour) const;

  private:
    Point m_point;
    std::optional<Range> m_range;
    std::vector<double> m_peaks; ///< falling
};

/// A little above the highest of these falling peaks that more than `share` of them reach.
double ThresholdAbove(const std::vector<double>& peaks, double share);

} // namespace ns3::policing::arena

#endif // WIFI_POLICING_CALIBRATION_H
