// SPDX-License-Identifier: GPL-2.0-only

#include "scenario/station-script.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::policing
{

StationScript::StationScript(const Scenario& scenario, const Group& group, uint32_t member)
    : m_group(group),
      m_honest(scenario.HonestAccess(group.category)),
      m_qos(scenario.qos),
      m_member(member),
      m_strategy(FindStrategyKind(group.strategy).create(group.strategyParameters))
{
}

Move
StationScript::Next(int64_t nowUs, uint64_t attempts, uint64_t acknowledged)
{
    Move move = Choose(nowUs, attempts, acknowledged);
    if (m_steering)
    {
        Steer(*m_steering, move);
    }
    return move;
}

void
StationScript::Steer(const Steering& steering, Move& present)
{
    m_steering = steering;
    present.access.cwMin = steering.cwMin;
    present.access.cwMax = steering.cwMax;
    present.access.aifsn = steering.aifsn;
}

Move
StationScript::Choose(int64_t nowUs, uint64_t attempts, uint64_t acknowledged)
{
    const auto upcoming = [&](const std::vector<double>& times) {
        const auto next = std::find_if(times.begin(), times.end(), [&](double timeS) {
            return ToMicroseconds(timeS) > nowUs;
        });
        return next == times.end() ? FOREVER : *next;
    };
    const double nextStart = upcoming(m_group.startsS);
    const double nextStop = upcoming(m_group.stopsS);
    if (nextStart != FOREVER
            ? nextStart < nextStop
            : nextStop == FOREVER && m_group.stopsS.size() == m_group.startsS.size())
    {
        return {Activity::AWAY, m_group.access, nextStart};
    }

    const double nowS = static_cast<double>(nowUs) / 1e6;
    const Situation situation{nowS, attempts, acknowledged, m_group.access, m_honest, m_member};
    Move move = CheckedMove(*m_strategy, m_group.strategy, situation, m_qos);
    const StrategyKind& kind = FindStrategyKind(m_group.strategy);
    if (move.tricks.carrierSenseDbm && !kind.changesCarrierSense)
    {
        throw std::invalid_argument("the strategy \"" + kind.name +
                                    "\" does not declare changesCarrierSense");
    }
    move.untilS = std::min(move.untilS, nextStop);
    return move;
}

} // namespace ns3::policing
