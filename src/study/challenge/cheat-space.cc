// SPDX-License-Identifier: GPL-2.0-only

#include "study/challenge/cheat-space.h"

#include "ns3/policing-portable-math.h"

#include <boost/algorithm/string/predicate.hpp>
#include <fmt/format.h>

namespace ns3::policing::challenge
{
namespace
{

const std::string OF_STRATEGY = "strategy.";
const std::string SILENT_REST = "strategy.silent";

/// A spell that fills much of a run could gain what the run ends too soon to take back.
constexpr double FEWEST_SPELLS = 10;

/// Joining takes a beacon or two on ns3, and no time on slot. Quicker returns would exploit that.
constexpr double SHORTEST_STAY_S = 2;
constexpr double SHORTEST_ABSENCE_S = 0.25;

constexpr double LEAST_LAWFUL_RETRY_LIMIT = 4;

constexpr int RUNGS = 16;
constexpr int DRAWS_OF_A_STRATEGY = 3;
constexpr int DRAWN_COMBINATIONS = 20;

/// For a value whose small amounts matter no more than its large ones.
double
LinearOffset(const Range& range)
{
    return 10 * (range.most - range.least + 1) - range.least;
}

void
ForgetParameters(Cheat& cheat)
{
    for (auto value = cheat.values.begin(); value != cheat.values.end();)
    {
        value = boost::starts_with(value->first, OF_STRATEGY) ? cheat.values.erase(value) : ++value;
    }
}

} // namespace

const char*
NameOf(CheatClass of)
{
    return of == CheatClass::SETTINGS ? "settings" : "firmware";
}

CheatClass
Cheat::Needs() const
{
    const auto silent = values.find(SILENT_REST);
    const bool spells = strategy == "on-off" && (silent == values.end() || silent->second == 0);
    return strategy == "fixed" || spells ? CheatClass::SETTINGS : CheatClass::FIRMWARE;
}

std::string
Cheat::Shape() const
{
    std::string shape = strategy;
    for (const auto& entry : values)
    {
        shape += ' ' + entry.first;
    }
    return shape;
}

double
Dimension::At(double place) const
{
    const double value =
        (from + offset) * Exp(place * Log((to + offset) / (from + offset))) - offset;
    const double rounded =
        range.whole ? std::round(value) : std::stod(fmt::format("{:.3g}", value));
    return std::clamp(rounded, range.least, range.most) + 0.0; // which turns -0 into 0
}

double
Dimension::PlaceOf(double value) const
{
    return from == to
               ? 0
               : Log((value + offset) / (from + offset)) / Log((to + offset) / (from + offset));
}

CheatSpace::CheatSpace(const Scenario& network, const Group& cheat, uint64_t seed)
    : m_given(cheat.access),
      m_longestSpellS((network.durationS - network.warmupS) / FEWEST_SPELLS),
      m_random(seed)
{
    std::copy_if(StrategyKinds().begin(),
                 StrategyKinds().end(),
                 std::back_inserter(m_kinds),
                 [&](const StrategyKind& kind) { return !kind.needsLinks || network.links > 1; });
    const Access fair = network.HonestAccess(cheat.category);
    const auto upTo = [](double least, double most) {
        return Range{least, most, Unit::NONE, true};
    };
    const double first = fair.cwMin;
    const double last = fair.cwMax;
    // A window or an AIFS may also be larger than is fair, to mask what another setting gains.
    m_settings = {{"cw_min", first, 0, upTo(0, 4 * first + 3), 4 * first + 4},
                  {"cw_max", last, first < last ? first : 0, upTo(0, last), 1},
                  {"aifsn", static_cast<double>(fair.aifsn), 0, upTo(0, 15), 100},
                  {"retry_limit", static_cast<double>(fair.retryLimit), 1, upTo(1, 255), 100},
                  {"nav_extension", 0, 32, {0, 32}, 0.01}};
    if (network.qos) // elsewhere a TXOP would turn QoS on for everyone, which no cheat can do
    {
        m_settings.push_back({"txop", fair.txopMs, 32, {0, 32}, 1});
    }
}

std::vector<Dimension>
CheatSpace::ParametersOf(const std::string& strategy) const
{
    std::vector<Dimension> dimensions;
    for (const Parameter& parameter : FindStrategyKind(strategy).parameters)
    {
        Range range = parameter.range.value_or(Range{0, 1, Unit::NONE, true});
        double offset = LinearOffset(range);
        if (range.unit == Unit::SECONDS)
        {
            if (strategy == "hit-and-run" || strategy == "fresh-address")
            {
                range.least = parameter.name == "on" ? SHORTEST_STAY_S : SHORTEST_ABSENCE_S;
            }
            range.most = std::clamp(m_longestSpellS, range.least, range.most);
        }
        if (range.least >= 0 && (range.unit != Unit::NONE || range.most > 100))
        {
            offset = range.whole ? 1 : 0.01;
        }
        dimensions.push_back(
            {OF_STRATEGY + parameter.name, range.least, range.most, range, offset});
    }
    return dimensions;
}

void
CheatSpace::DrawSetting(Cheat& cheat)
{
    const Dimension& setting = m_settings[m_random.Below(m_settings.size())];
    cheat.values[setting.key] = setting.At(m_random.Uniform());
}

std::string
CheatSpace::DrawStrategyName(CheatClass of)
{
    if (of == CheatClass::SETTINGS)
    {
        return m_random.Below(2) == 0 ? "fixed" : "on-off";
    }
    return m_kinds[m_random.Below(m_kinds.size())].name;
}

// The ends of a range get more than their share, since the best value often lies there.
void
CheatSpace::DrawStrategy(Cheat& cheat, const std::string& strategy, CheatClass of)
{
    ForgetParameters(cheat);
    cheat.strategy = strategy;
    for (const Dimension& parameter : ParametersOf(strategy))
    {
        if (of == CheatClass::FIRMWARE || parameter.key != SILENT_REST)
        {
            cheat.values[parameter.key] =
                parameter.At(std::clamp(1.4 * m_random.Uniform() - 0.25, 0.0, 1.0));
        }
    }
}

Cheat
CheatSpace::Draw(CheatClass of)
{
    Cheat cheat;
    DrawStrategy(cheat, DrawStrategyName(of), of);
    for (uint32_t settings = 1 + m_random.Below(3); settings > 0; --settings)
    {
        DrawSetting(cheat);
    }
    return cheat;
}

Cheat
CheatSpace::AsDesigned(const StrategyKind& kind) const
{
    Cheat cheat{kind.name, {}};
    const ParameterValues defaults = DefaultsOf(kind.parameters);
    for (const Dimension& parameter : ParametersOf(kind.name))
    {
        cheat.values[parameter.key] =
            std::clamp(defaults.at(parameter.key.substr(OF_STRATEGY.size())),
                       parameter.range.least,
                       parameter.range.most);
    }
    return cheat;
}

std::vector<Cheat>
CheatSpace::Survey()
{
    std::vector<Cheat> cheats;
    for (const Dimension& setting : m_settings)
    {
        // Beyond the middle they thin out, since a good scheme lets only mild cheats through.
        for (int rung = 1; rung <= RUNGS; rung += rung < RUNGS / 2 ? 1 : 4)
        {
            cheats.push_back({"fixed", {{setting.key, setting.At(1.0 * rung / RUNGS)}}});
        }
    }
    for (const StrategyKind& kind : m_kinds)
    {
        // Brief and greedy, for a scheme that is slow to react. No path of small steps leads there.
        Cheat brazen{kind.name, {{"cw_min", m_settings.front().At(0.8)}}};
        for (const Dimension& parameter : ParametersOf(kind.name))
        {
            brazen.values[parameter.key] = parameter.At(0);
        }
        cheats.push_back(brazen);
        // A strategy that masks a window pays only as its author meant it, which draws seldom hit.
        const Dimension& cwMin = m_settings[0];
        const Dimension& cwMax = m_settings[1];
        cheats.push_back(AsDesigned(kind));
        cheats.emplace_back(AsDesigned(kind)).values[cwMin.key] = std::floor(cwMin.from / 2);
        cheats.emplace_back(AsDesigned(kind)).values[cwMax.key] = cwMax.to;
        // The other way never to double, which a scheme may take longer to see.
        cheats.emplace_back(AsDesigned(kind)).values["retry_limit"] = 1;
        for (int draw = 0; draw < DRAWS_OF_A_STRATEGY; ++draw)
        {
            Cheat& cheat = cheats.emplace_back();
            DrawStrategy(cheat, kind.name, CheatClass::FIRMWARE);
            if (kind.keepsToSettings || draw == 0)
            {
                const Dimension& window = m_settings[draw % 2];
                cheat.values[window.key] = window.At(m_random.Uniform());
            }
        }
    }
    for (int draw = 0; draw < DRAWN_COMBINATIONS; ++draw)
    {
        cheats.push_back(Draw(CheatClass::SETTINGS));
    }
    return cheats;
}

std::vector<Cheat>
CheatSpace::WithEachStrategy(const Cheat& cheat)
{
    std::vector<Cheat> cheats;
    for (const StrategyKind& kind : m_kinds)
    {
        DrawStrategy(cheats.emplace_back(cheat), kind.name, CheatClass::FIRMWARE);
    }
    return cheats;
}

// Steps of several sizes, since a gain often rises gently up to the cliff at which it is caught.
void
CheatSpace::Nudge(Cheat& cheat, CheatClass of)
{
    std::vector<Dimension> used;
    for (const std::vector<Dimension>& some : {m_settings, ParametersOf(cheat.strategy)})
    {
        std::copy_if(some.begin(), some.end(), std::back_inserter(used), [&](const Dimension& one) {
            return cheat.values.count(one.key) > 0 &&
                   (of == CheatClass::FIRMWARE || one.key != SILENT_REST);
        });
    }
    if (used.empty())
    {
        DrawSetting(cheat);
        return;
    }
    const Dimension& dimension = used[m_random.Below(used.size())];
    double& value = cheat.values[dimension.key];
    const double reach = std::array{0.04, 0.12, 0.36}[m_random.Below(3)];
    const double step = reach * (2 * m_random.Uniform() - 1);
    double moved = dimension.At(dimension.PlaceOf(value) + step);
    if (moved == value && dimension.range.whole)
    {
        moved =
            std::clamp(value + (step < 0 ? -1 : 1), dimension.range.least, dimension.range.most);
    }
    value = moved;
}

Cheat
CheatSpace::Vary(Cheat parent, const Cheat& other, CheatClass of)
{
    do
    {
        const std::string& key = m_settings[m_random.Below(m_settings.size())].key;
        switch (m_random.Below(10))
        {
        case 0:
        case 1:
            DrawSetting(parent);
            break;
        case 2:
            parent.values.erase(key);
            break;
        case 3:
            DrawStrategy(parent, DrawStrategyName(of), of);
            break;
        case 4:
            for (const Dimension& setting : m_settings)
            {
                if (const auto value = other.values.find(setting.key); value != other.values.end())
                {
                    parent.values.insert(*value);
                }
            }
            break;
        default:
            Nudge(parent, of);
        }
    } while (m_random.Below(3) == 0);
    return parent;
}

std::size_t
CheatSpace::DrawRank(std::size_t count)
{
    const double uniform = m_random.Uniform();
    return static_cast<std::size_t>(uniform * uniform * static_cast<double>(count));
}

study::Assignments
CheatSpace::KeysOf(const Cheat& cheat) const
{
    std::map<std::string, double> values = cheat.values;
    const auto valueOr = [&](const char* key, uint32_t given) {
        return values.count(key) > 0 ? values.at(key) : given;
    };
    if (const double last = valueOr("cw_max", m_given.cwMax);
        valueOr("cw_min", m_given.cwMin) > last)
    {
        values["cw_min"] = last;
    }
    // What the standard allows is no cheat, and would hide what the rest gains.
    if (valueOr("retry_limit", 0) >= LEAST_LAWFUL_RETRY_LIMIT &&
        valueOr("retry_limit", 0) < m_given.retryLimit)
    {
        values.erase("retry_limit");
    }
    study::Assignments keys;
    for (const Dimension& setting : m_settings)
    {
        if (const auto value = values.find(setting.key);
            value != values.end() && value->second != setting.from)
        {
            keys.emplace_back(setting.key, Value{value->second});
        }
    }
    if (cheat.strategy != Cheat().strategy)
    {
        keys.emplace_back("strategy.kind", Value{cheat.strategy});
    }
    for (const Parameter& parameter : FindStrategyKind(cheat.strategy).parameters)
    {
        if (const auto value = values.find(OF_STRATEGY + parameter.name); value != values.end())
        {
            keys.emplace_back(value->first,
                              parameter.range ? Value{value->second} : Value{value->second != 0});
        }
    }
    if (cheat.strategy == "inflate-rts")
    {
        keys.emplace_back("rts", Value{true});
    }
    return keys;
}

} // namespace ns3::policing::challenge
