// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_EPISODE_H
#define WIFI_POLICING_EPISODE_H

#include "python/rules.h"

namespace ns3::policing::python
{

/// One run, as its agents meet it.
class Episode
{
  public:
    /// Where it reads actions and writes what follows.
    struct Row
    {
        const double* actions;
        float* observations;
        double* rewards;      ///< by agent
        double* goodputsMbps; ///< by station
        uint8_t* cheats;      ///< by station
    };

    /// The rules and the row must outlive it.
    Episode(const Rules& rules, const Row& row);

    void Reset(uint64_t seed);

    /// Plays the row's actions, which must have been checked, until then.
    void Step(int64_t untilUs);

  private:
    void ActAsStation(const Agent& agent, std::optional<Steering>& last);
    void ObserveAsStation(const Agent& agent, const Tally& step, double seconds);
    void ObserveAsAp(const Agent& agent);
    double RewardOf(const Agent& agent) const;

    const Rules& m_rules;
    Row m_row;
    std::unique_ptr<LiveRun> m_run;
    int64_t m_nowUs{0};
    std::vector<Tally> m_tallies;                     ///< by station, at the last step's end
    std::vector<std::optional<Steering>> m_steerings; ///< by agent
    std::vector<const Agent*> m_agentOf;              ///< by station; null for none
};

} // namespace ns3::policing::python

#endif // WIFI_POLICING_EPISODE_H
