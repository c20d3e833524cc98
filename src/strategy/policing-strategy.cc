// SPDX-License-Identifier: GPL-2.0-only

#include "policing-built-in-strategies.h"

#include <boost/algorithm/string/trim.hpp>
#include <sstream>
#include <stdexcept>

namespace ns3::policing
{
namespace
{

double
ParseValue(const StrategyKind::Parameter& parameter, const std::string& text)
{
    std::istringstream stream(text);
    stream.imbue(std::locale::classic());
    const std::optional<Range>& range = parameter.range;
    double value = text == "true" ? 1 : 0;
    const bool allowed = range ? stream >> value && stream.eof() && value >= range->least &&
                                     value <= range->most &&
                                     (!range->whole || value == std::floor(value))
                               : text == "true" || text == "false";
    if (!allowed)
    {
        throw std::invalid_argument(parameter.name + '=' + text + " is not allowed; allowed: " +
                                    (range ? range->Describe() : "true or false"));
    }
    return value;
}

} // namespace

std::vector<StrategyKind>&
StrategyKinds()
{
    using namespace built_in;
    static std::vector<StrategyKind> kinds{FixedKind(),
                                           OnOffKind(),
                                           HitAndRunKind(),
                                           WatchfulKind(),
                                           InflateDurationKind(),
                                           IgnoreAcksKind()};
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
    StrategyParameters values = Defaults();
    std::istringstream items(text);
    for (std::string item; std::getline(items, item, ',');)
    {
        const std::size_t equals = item.find('=');
        const std::string key = boost::trim_copy(item.substr(0, equals));
        const auto found = std::find_if(parameters.begin(), parameters.end(), [&](auto& one) {
            return one.name == key;
        });
        if (found == parameters.end() || equals == std::string::npos)
        {
            std::string message = '"' + item + "\" sets no parameter of " + name + "; allowed:";
            for (const Parameter& parameter : parameters)
            {
                message.append(" ").append(parameter.name).append("=VALUE");
            }
            throw std::invalid_argument(parameters.empty() ? message + " none" : message);
        }
        values[key] = ParseValue(*found, boost::trim_copy(item.substr(equals + 1)));
    }
    return values;
}

Move
CheckedMove(Strategy& strategy, const std::string& name, const Situation& situation, bool qos)
{
    Move move = strategy.Next(situation);
    const Access& access = move.access;
    const Access& given = situation.selfish;
    if (access.cwMin > access.cwMax || access.cwMax > std::max(32767U, given.cwMax) ||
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
