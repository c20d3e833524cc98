// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_STATION_SCRIPT_H
#define WIFI_POLICING_STATION_SCRIPT_H

#include "scenario/scenario.h"

namespace ns3::policing
{

/// The settings that a program chooses for a station.
struct Steering
{
    uint32_t cwMin;
    uint32_t cwMax;
    uint32_t aifsn;

    bool operator==(const Steering& other) const
    {
        return cwMin == other.cwMin && cwMax == other.cwMax && aifsn == other.aifsn;
    }
};

/// A station's strategy within its group's start and stop times: all that an engine has to obey.
class StationScript
{
  public:
    /// The scenario must outlive the script. @param member the station's place in its group
    StationScript(const Scenario& scenario, const Group& group, uint32_t member = 0);

    /// The move from `nowUs` on. It lasts for at least a millisecond.
    Move Next(int64_t nowUs, uint64_t attempts, uint64_t acknowledged);

    /// Puts these settings into the present move, and into all later ones.
    void Steer(const Steering& steering, Move& present);

  private:
    Move Choose(int64_t nowUs, uint64_t attempts, uint64_t acknowledged);

    const Group& m_group;
    Access m_honest;
    bool m_qos;
    uint32_t m_member;
    std::unique_ptr<Strategy> m_strategy;
    std::optional<Steering> m_steering;
};

} // namespace ns3::policing

#endif // WIFI_POLICING_STATION_SCRIPT_H
