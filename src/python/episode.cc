// SPDX-License-Identifier: GPL-2.0-only

#include "python/episode.h"

#include "engine/recorder.h"

#include <utility>

namespace ns3::policing::python
{
namespace
{

/// What a station sees.
enum Own
{
    LOSS,
    AIRTIME,
    ASSOCIATED,
    LAST_ACTION
};

/// What an AP sees of each station.
enum Seen
{
    SEEN_RATE_RATIO,
    SEEN_SHARE,
    SEEN_P_NACK,
    SEEN_ASSOCIATED
};

float
Share(double part, double whole)
{
    return whole > 0 ? static_cast<float>(std::clamp(part / whole, 0.0, 1.0)) : 0;
}

} // namespace

Episode::Episode(const Rules& rules, const Row& row)
    : m_rules(rules),
      m_row(row),
      m_agentOf(rules.stations.size())
{
    for (const Agent& agent : rules.agents)
    {
        if (!agent.ap)
        {
            m_agentOf[agent.stations[0]] = &agent;
        }
    }
}

void
Episode::Reset(uint64_t seed)
{
    m_run.reset(); // ns-3 has room for one
    RunOptions options{seed};
    options.needsDelayQuantiles = false;
    m_run = m_rules.engine.Start(m_rules.scenario, options);
    m_nowUs = 0;
    const std::size_t stations = m_rules.stations.size();
    m_tallies.assign(stations, {});
    m_steerings.assign(m_rules.agents.size(), std::nullopt);
    std::fill_n(m_row.observations, m_rules.observations, 0);
    std::fill_n(m_row.rewards, m_rules.agents.size(), 0);
    std::fill_n(m_row.goodputsMbps, stations, 0);
    std::copy(m_rules.cheats.begin(), m_rules.cheats.end(), m_row.cheats);
    for (const Agent& agent : m_rules.agents)
    {
        float* seen = m_row.observations + agent.firstObservation;
        for (const std::size_t station : agent.stations)
        {
            seen[agent.ap ? int{SEEN_ASSOCIATED} : int{ASSOCIATED}] =
                m_rules.GroupOf(station).startsS.front() == 0 ? 1 : 0;
            seen += Agent::AP_SEES_OF_EACH;
        }
    }
}

void
Episode::Step(int64_t untilUs)
{
    for (std::size_t i = 0; i < m_rules.agents.size(); ++i)
    {
        const Agent& agent = m_rules.agents[i];
        if (!agent.ap)
        {
            ActAsStation(agent, m_steerings[i]);
        }
        for (std::size_t own = 0; agent.ap && own < agent.stations.size(); ++own)
        {
            const double chance = std::clamp(m_row.actions[agent.firstAction + own], 0.0, 1.0);
            m_run->SetPenalty(agent.stations[own], chance);
            m_row
                .observations[agent.firstObservation + own * Agent::AP_SEES_OF_EACH + SEEN_P_NACK] =
                static_cast<float>(chance);
        }
    }

    m_run->RunUntil(untilUs);
    const double seconds = static_cast<double>(untilUs - std::exchange(m_nowUs, untilUs)) / 1e6;
    for (std::size_t station = 0; station < m_tallies.size(); ++station)
    {
        const Tally now = m_run->TallyOf(station);
        m_row.goodputsMbps[station] =
            (now.payloadBytes - m_tallies[station].payloadBytes) * 8e-6 / seconds;
        if (const Agent* const agent = m_agentOf[station])
        {
            ObserveAsStation(*agent, now - m_tallies[station], seconds);
        }
        m_tallies[station] = now;
    }
    for (std::size_t i = 0; i < m_rules.agents.size(); ++i)
    {
        if (m_rules.agents[i].ap)
        {
            ObserveAsAp(m_rules.agents[i]);
        }
        m_row.rewards[i] = RewardOf(m_rules.agents[i]);
    }
}

void
Episode::ActAsStation(const Agent& agent, std::optional<Steering>& last)
{
    const double* const action = m_row.actions + agent.firstAction;
    const uint32_t cwMin = m_rules.windows[static_cast<std::size_t>(action[0])];
    const uint32_t cwMax = m_rules.windows[static_cast<std::size_t>(action[1])];
    const Steering steering{cwMin, std::max(cwMin, cwMax), static_cast<uint32_t>(action[2])};
    if (std::exchange(last, steering) == steering)
    {
        return;
    }
    const std::size_t station = agent.stations[0];
    m_run->Steer(station, steering);

    Group group = m_rules.GroupOf(station);
    group.role.reset();
    group.access.cwMin = steering.cwMin;
    group.access.cwMax = steering.cwMax;
    group.access.aifsn = steering.aifsn;
    m_row.cheats[station] = m_rules.scenario.IsCheat(group) ? 1 : 0;

    float* const seen = m_row.observations + agent.firstObservation + LAST_ACTION;
    const auto lastWindow = static_cast<double>(m_rules.windows.size() - 1);
    seen[0] = Share(action[0], lastWindow);
    seen[1] = Share(std::max(action[0], action[1]), lastWindow);
    seen[2] = Share(action[2], Agent::AIFSNS - 1);
}

void
Episode::ObserveAsStation(const Agent& agent, const Tally& step, double seconds)
{
    float* const seen = m_row.observations + agent.firstObservation;
    seen[LOSS] = Share(step.attempts - step.acknowledged, step.attempts);
    seen[AIRTIME] = Share(step.airtimeS, seconds);
    seen[ASSOCIATED] = m_run->IsAssociated(agent.stations[0]) ? 1 : 0;
}

void
Episode::ObserveAsAp(const Agent& agent)
{
    // A station has a report for each address that it has had.
    std::vector<StationReport> sums(m_rules.stations.size());
    double frames = 0;
    for (const StationReport& report : m_run->TakeMeasurements(*agent.ap))
    {
        StationReport& sum = sums[IndexOfStation(report.seen.station)];
        sum.frames += report.frames;
        sum.fairFrames += report.fairFrames;
        frames += report.frames;
    }
    float* seen = m_row.observations + agent.firstObservation;
    for (const std::size_t station : agent.stations)
    {
        const StationReport& sum = sums[station];
        seen[SEEN_RATE_RATIO] = static_cast<float>(
            sum.frames > 0 ? std::min(sum.frames / sum.fairFrames, Agent::MOST_RATE_RATIO) : 0);
        seen[SEEN_SHARE] = Share(sum.frames, frames);
        seen[SEEN_ASSOCIATED] = m_run->IsAssociated(station) ? 1 : 0;
        seen += Agent::AP_SEES_OF_EACH;
    }
}

/// A station's own goodput, or for an AP the mean of its honest stations.
double
Episode::RewardOf(const Agent& agent) const
{
    double sum = 0;
    double count = 0;
    for (const std::size_t station : agent.stations)
    {
        const bool counts = !agent.ap || m_row.cheats[station] == 0;
        sum += counts ? m_row.goodputsMbps[station] : 0;
        count += counts ? 1 : 0;
    }
    return sum / std::max(1.0, count);
}

} // namespace ns3::policing::python
