// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_STRATEGY_PLAYER_H
#define POLICING_STRATEGY_PLAYER_H

#include "policing-ns3-compat.h"

#include "ns3/policing-strategy.h"

namespace ns3::policing
{

/// Asks a station's strategy for each move when it is due, and tells it how its attempts fared.
class StrategyPlayer
{
  public:
    struct Hooks
    {
        std::function<Access()> selfish;
        std::function<Access()> honest;
        std::function<void(const Move&)> play;
    };

    /// Stops the simulation with a message if the name or the parameters are wrong.
    StrategyPlayer(const std::string& name, const std::string& parameters, bool qos, Hooks hooks);
    ~StrategyPlayer();
    StrategyPlayer(const StrategyPlayer&) = delete;
    StrategyPlayer& operator=(const StrategyPlayer&) = delete;

    /// Plays a move now, in place of the one that is under way.
    void Play();

    void NotifySent(const WifiMacHeader& header, uint8_t link);
    void NotifyAddressed(const WifiMacHeader& header, uint8_t link);

  private:
    std::string m_name;
    bool m_qos;
    Hooks m_hooks;
    std::unique_ptr<Strategy> m_strategy;
    EventId m_next;
    uint64_t m_attempts{0};
    uint64_t m_acknowledged{0};
    std::map<uint8_t, bool> m_awaiting; ///< by link
};

} // namespace ns3::policing

#endif // POLICING_STRATEGY_PLAYER_H
