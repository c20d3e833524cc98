// SPDX-License-Identifier: GPL-2.0-only

#include "policing-strategy-player.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3::policing
{

StrategyPlayer::StrategyPlayer(const std::string& name,
                               const std::string& parameters,
                               bool qos,
                               Hooks hooks)
    : m_name(name),
      m_qos(qos),
      m_hooks(std::move(hooks))
{
    try
    {
        const StrategyKind& kind = FindStrategyKind(name);
        m_strategy = kind.create(kind.Parse(parameters));
    }
    catch (const std::logic_error& error)
    {
        NS_FATAL_ERROR("SelfishStaWifiMac: bad Strategy or StrategyParameters: " << error.what());
    }
}

StrategyPlayer::~StrategyPlayer()
{
    m_next.Cancel();
}

void
StrategyPlayer::Play()
{
    const Time now = Simulator::Now();
    const Situation situation{now.GetSeconds(),
                              m_attempts,
                              m_acknowledged,
                              m_hooks.selfish(),
                              m_hooks.honest()};
    const Move move = CheckedMove(*m_strategy, m_name, situation, m_qos);
    m_next.Cancel();
    if (move.untilS != FOREVER)
    {
        const Time due = MicroSeconds(ToMicroseconds(move.untilS));
        m_next = Simulator::Schedule(due - now, &StrategyPlayer::Play, this);
    }
    m_hooks.play(move);
}

void
StrategyPlayer::NotifySent(const WifiMacHeader& header, uint8_t link)
{
    m_awaiting[link] = header.IsData() || header.IsBlockAckReq();
    m_attempts += m_awaiting[link] ? 1 : 0;
}

void
StrategyPlayer::NotifyAddressed(const WifiMacHeader& header, uint8_t link)
{
    if ((header.IsAck() || header.IsBlockAck()) && std::exchange(m_awaiting[link], false))
    {
        ++m_acknowledged;
    }
}

} // namespace ns3::policing
