// SPDX-License-Identifier: GPL-2.0-only

#include "scenario/strategy.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::policing
{

StrategyParameters
StrategyKind::Defaults() const
{
    StrategyParameters defaults;
    for (const Parameter& parameter : parameters)
    {
        defaults[parameter.name] = parameter.byDefault;
    }
    return defaults;
}

const StrategyKind&
FindStrategyKind(const std::string& name)
{
    for (const StrategyKind& kind : StrategyKinds())
    {
        if (kind.name == name)
        {
            return kind;
        }
    }
    throw std::out_of_range("no strategy is called " + name);
}

StationScript::StationScript(const Scenario& scenario, const Group& group)
    : m_group(group),
      m_honest(scenario.HonestAccess(group.category)),
      m_qos(scenario.qos),
      m_strategy(FindStrategyKind(group.strategy).create(group.strategyParameters))
{
}

Move
StationScript::Next(int64_t nowUs, uint64_t attempts, uint64_t acknowledged)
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
    Move move = m_strategy->Next({nowS, attempts, acknowledged, m_group.access, m_honest});
    const Access& access = move.access;
    if (access.cwMin > access.cwMax || access.cwMax > 32767 || access.aifsn > 15 ||
        access.retryLimit == 0 || !(access.txopMs >= 0 && access.txopMs <= (m_qos ? 32 : 0)) ||
        !(access.navExtensionMs >= 0 && access.navExtensionMs <= 32))
    {
        throw std::invalid_argument("the strategy \"" + m_group.strategy +
                                    "\" chose settings that a group of stations may not have");
    }
    constexpr double SHORTEST_MOVE_S = 1e-3;
    move.untilS = std::min(std::max(nowS + SHORTEST_MOVE_S, move.untilS), nextStop);
    return move;
}

} // namespace ns3::policing
