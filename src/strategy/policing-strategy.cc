// SPDX-License-Identifier: GPL-2.0-only

#include "policing-built-in-strategies.h"

#include <stdexcept>

namespace ns3::policing
{

std::vector<StrategyKind>&
StrategyKinds()
{
    using namespace built_in;
    static std::vector<StrategyKind> kinds{FixedKind(),
                                           OnOffKind(),
                                           HitAndRunKind(),
                                           WatchfulKind(),
                                           InflateDurationKind(),
                                           IgnoreAcksKind(),
                                           LeastFavourableKind(),
                                           AlternatingKind(),
                                           FairFirstKind(),
                                           HideRetryKind(),
                                           RenumberKind(),
                                           FreshAddressKind(),
                                           RaisedCarrierSenseKind(),
                                           TakeTurnsKind(),
                                           BanditKind(),
                                           InflateRtsKind(),
                                           PoliteKind(),
                                           FeignRetryKind(),
                                           HopLinksKind()};
    return kinds;
}

std::vector<std::string>
CategoryNames()
{
    return {"best-effort", "background", "video", "voice"};
}

StrategyParameters
StrategyKind::Defaults() const
{
    return DefaultsOf(parameters);
}

const StrategyKind&
FindStrategyKind(const std::string& name)
{
    std::string known;
    for (const StrategyKind& kind : StrategyKinds())
    {
        if (kind.name == name)
        {
            return kind;
        }
        known.append(" ").append(kind.name);
    }
    throw std::out_of_range("no strategy is called " + name + "; allowed:" + known);
}

StrategyParameters
StrategyKind::Parse(const std::string& text) const
{
    return ParseParameters(name, parameters, text);
}

Move
CheckedMove(Strategy& strategy, const std::string& name, const Situation& situation, bool qos)
{
    Move move = strategy.Next(situation);
    const Access& access = move.access;
    const Access& given = situation.selfish;
    const Tricks& tricks = move.tricks;
    if (!(tricks.keptBackoff >= 0 && tricks.keptBackoff <= 1) || tricks.rtsExtensionUs < 0 ||
        access.cwMin > access.cwMax || access.cwMax > std::max(32767U, given.cwMax) ||
        access.aifsn > std::max(15U, given.aifsn) || access.retryLimit == 0 ||
        !(access.txopMs >= 0 && access.txopMs <= std::max(qos ? 32.0 : 0, given.txopMs)) ||
        !(access.navExtensionMs >= 0 &&
          access.navExtensionMs <= std::max(32.0, given.navExtensionMs)))
    {
        throw std::invalid_argument("the strategy \"" + name +
                                    "\" chose settings that a group of stations may not have");
    }
    constexpr double SHORTEST_MOVE_S = 1e-3;
    move.untilS = std::max(situation.nowS + SHORTEST_MOVE_S, move.untilS);
    return move;
}

} // namespace ns3::policing
