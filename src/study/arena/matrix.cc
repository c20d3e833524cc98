// SPDX-License-Identifier: GPL-2.0-only

#include "study/arena/matrix.h"

#include "scenario/keys.h"
#include "sweep/grid.h"

#include <boost/algorithm/string/predicate.hpp>
#include <filesystem>
#include <fmt/format.h>
#include <regex>

namespace ns3::policing::arena
{
namespace
{

namespace fs = std::filesystem;

const Range RUNS{1, 1e5, Unit::NONE, true};
const Range ALARMS{1e-6, 1e4};
const Range SIZE{1, layout::MAX_STATIONS, Unit::NONE, true};
const Range WINDOW{0.001, 1024};

double
NumberIn(const std::string& key, const Value& value, const Range& range)
{
    try
    {
        return ReadNumber(value, range);
    }
    catch (const BadValue& bad)
    {
        throw Refusal(key, value, bad, range.Describe());
    }
}

const std::string&
TextIn(const std::string& key, const Value& value)
{
    try
    {
        return ReadText(value);
    }
    catch (const BadValue& bad)
    {
        throw Refusal(key, value, bad, "text");
    }
}

/// Files "NAME.KEY" under its player. An empty table arrives as "NAME" with an empty list.
void
AddTo(std::vector<Player>& players, const std::string& rest, const Value& value)
{
    const std::size_t dot = rest.find('.');
    const std::string name = rest.substr(0, dot);
    const auto* list = std::get_if<Value::List>(&value.data);
    if (!std::regex_match(name, std::regex("[A-Za-z0-9_][A-Za-z0-9_-]{0,63}")) ||
        (dot == std::string::npos && (list == nullptr || !list->empty())))
    {
        throw InputError(fmt::format("{}: {} cannot be a scheme, network or cheat; allowed: a "
                                     "table whose name has up to 64 letters, digits, - and _",
                                     value.origin,
                                     Value{rest}.Excerpt()));
    }
    auto player =
        std::find_if(players.begin(), players.end(), [&](auto& one) { return one.name == name; });
    if (player == players.end())
    {
        player = players.insert(player, {name, {value.origin, {}}});
    }
    if (dot != std::string::npos)
    {
        player->keys.Set(Unabridged(rest.substr(dot + 1)), value);
    }
}

std::string
NearestKey(const std::string& key)
{
    const auto& keys = ScenarioKeys();
    if (std::any_of(keys.begin(), keys.end(), [&](auto& one) { return one.name == key; }))
    {
        return "every." + key;
    }
    const std::size_t dot = key.find('.');
    if (dot == std::string::npos)
    {
        return Nearest(key, {"runs", "calibration_runs", "false_alarms_per_hour"});
    }
    const std::string table =
        Nearest(key.substr(0, dot), {"every", "schemes", "networks", "cheats", "curves"});
    return table == "curves" ? "curves." + Nearest(key.substr(dot + 1),
                                                   {"cheat", "runs", "false_alarms_per_hour"})
                             : table + key.substr(dot);
}

std::string
InGroup(const std::string& group, const std::string& key)
{
    return "stations." + group + '.' + key;
}

Document
BaseOf(const Player& network)
{
    const Value* file = network.keys.Find("scenario");
    Document document =
        file != nullptr
            ? Document::Load(TextIn("scenario", *file))
            : Document::Parse(fmt::format("stations = [{{name = '{}'}}, {{name = '{}'}}]",
                                          CHEAT_GROUP,
                                          HONEST_GROUP),
                              network.keys.origin);
    if (document.groups.size() < 2 || document.GroupName(0) != CHEAT_GROUP ||
        document.GroupName(1) != HONEST_GROUP)
    {
        throw InputError(
            fmt::format("{}: the scenario of a network must begin with groups named {} and {}",
                        network.keys.origin,
                        CHEAT_GROUP,
                        HONEST_GROUP));
    }
    document.sweep.reset();
    return document;
}

} // namespace

Matrix::Matrix(const std::string& path,
               const std::vector<std::string>& assignments,
               Warnings& warnings)
{
    const Document file = Document::Load(path, assignments);
    if (!file.groups.empty() || !file.aps.empty() || file.sweep)
    {
        throw InputError(
            path +
            ": is a scenario or a sweep; allowed: an arena's matrix, like examples/arena.toml");
    }
    for (const auto& [key, value] : file.top.entries)
    {
        Read(key, value);
    }
    Complete(path);
    CheckCells(warnings);
}

void
Matrix::Read(const std::string& key, const Value& value)
{
    for (const auto& [prefix, players] :
         {std::pair{"schemes.", &schemes}, {"networks.", &networks}, {"cheats.", &cheats}})
    {
        if (boost::starts_with(key, prefix))
        {
            AddTo(*players, key.substr(std::string(prefix).size()), value);
            return;
        }
    }
    m_settings.Set(key, value);
    ReadSetting(key, value);
}

void
Matrix::ReadSetting(const std::string& key, const Value& value)
{
    const std::map<std::string, uint32_t*> counts{{"runs", &runs},
                                                  {"calibration_runs", &calibrationRuns},
                                                  {"curves.runs", &curveRuns}};
    if (boost::starts_with(key, "every."))
    {
        m_every.Set(key.substr(key.find('.') + 1), value);
    }
    else if (counts.count(key) != 0)
    {
        *counts.at(key) = static_cast<uint32_t>(NumberIn(key, value, RUNS));
    }
    else if (key == "false_alarms_per_hour")
    {
        falseAlarmsPerHour = NumberIn(key, value, ALARMS);
    }
    else if (key == "curves.cheat")
    {
        curveCheat = TextIn(key, value);
    }
    else if (key == "curves.false_alarms_per_hour")
    {
        const auto* list = std::get_if<Value::List>(&value.data);
        curveFalseAlarmsPerHour.clear();
        for (const Value& item : list != nullptr ? *list : Value::List{value})
        {
            curveFalseAlarmsPerHour.push_back(NumberIn(key, item, ALARMS));
        }
    }
    else
    {
        throw InputError(fmt::format("{}: unknown key {}; did you mean {}?",
                                     value.origin,
                                     Value{key}.Excerpt(),
                                     NearestKey(key)));
    }
}

/// Gives every table the key that it has by default, so that none is empty.
void
Matrix::Complete(const std::string& path)
{
    const auto byDefault = [](Player& player, const std::string& key, Value value) {
        value.origin = player.keys.origin;
        if (player.keys.Find(key) == nullptr)
        {
            player.keys.entries.emplace_back(key, value);
        }
    };
    if (schemes.empty() || networks.empty() || cheats.empty())
    {
        throw InputError(
            path +
            ": needs at least one each of [schemes.NAME], [networks.NAME] and [cheats.NAME]");
    }
    for (Player& scheme : schemes)
    {
        byDefault(scheme, "policing.scheme", {scheme.name});
    }
    for (Player& network : networks)
    {
        if (const Value* file = network.keys.Find("scenario"))
        {
            const fs::path found =
                fs::absolute(fs::path(path).parent_path() / TextIn("scenario", *file));
            network.keys.Set("scenario", {found.string(), file->origin});
        }
        else
        {
            byDefault(network, "size", {8.0});
        }
    }
    std::vector<std::string> names;
    for (Player& cheat : cheats)
    {
        if (cheat.name == "none")
        {
            throw InputError(cheat.keys.origin +
                             ": no cheat may be called none, which is the row without one");
        }
        byDefault(cheat, "count", {1.0});
        names.push_back(cheat.name);
    }
    if (m_settings.Find("curves.cheat") == nullptr)
    {
        curveCheat = names.front();
    }
    else if (!curveCheat.empty() &&
             std::find(names.begin(), names.end(), curveCheat) == names.end())
    {
        throw InputError(fmt::format("{}: curves.cheat names no cheat; did you mean {}?",
                                     m_settings.Find("curves.cheat")->origin,
                                     Nearest(curveCheat, names)));
    }
}

// In a matrix many a key has no effect in some cell, so only each table's first cell may warn.
void
Matrix::CheckCells(Warnings& warnings) const
{
    Warnings ignored;
    for (const Player& scheme : schemes)
    {
        for (const Player& network : networks)
        {
            const bool firstScheme = &scheme == &schemes.front();
            const bool firstNetwork = &network == &networks.front();
            ScenarioOf(network,
                       AssignmentsOf(scheme, network, nullptr),
                       firstScheme || firstNetwork ? warnings : ignored);
            for (const Player& cheat : cheats)
            {
                ScenarioOf(network,
                           AssignmentsOf(scheme, network, &cheat),
                           firstScheme && firstNetwork ? warnings : ignored);
            }
        }
    }
    const Value* shared = m_every.Find("policing.response");
    const auto isOfShared = [&](const std::string& warning) {
        return shared != nullptr &&
               boost::starts_with(warning, shared->origin + ": policing.response");
    };
    warnings.erase(std::remove_if(warnings.begin(), warnings.end(), isOfShared), warnings.end());
    std::sort(warnings.begin(), warnings.end());
    warnings.erase(std::unique(warnings.begin(), warnings.end()), warnings.end());
}

std::string
Matrix::ToToml() const
{
    Document document;
    document.top = m_settings;
    for (const auto& [prefix, players] :
         {std::pair{"schemes.", &schemes}, {"networks.", &networks}, {"cheats.", &cheats}})
    {
        for (const Player& player : *players)
        {
            for (const auto& [key, value] : player.keys.entries)
            {
                document.top.Set(fmt::format("{}{}.{}", prefix, player.name, key), value);
            }
        }
    }
    return document.ToToml();
}

Document
Matrix::DocumentOf(const Player& network) const
{
    Document document = BaseOf(network);
    for (const Section* section : {&m_every, &network.keys})
    {
        for (const auto& [key, value] : section->entries)
        {
            if (key == "size")
            {
                document.Override(InGroup(HONEST_GROUP, "count"),
                                  {NumberIn(key, value, SIZE), value.origin});
            }
            else if (boost::starts_with(key, "each."))
            {
                for (Section& group : document.groups)
                {
                    group.Set(key.substr(key.find('.') + 1), value);
                }
            }
            else if (key != "scenario")
            {
                document.Override(key, value);
            }
        }
    }
    document.Override(InGroup(CHEAT_GROUP, "count"), {0.0, network.keys.origin});
    document.Override(InGroup(CHEAT_GROUP, "role"), {std::string("cheat"), network.keys.origin});
    document.Override("sweep.runs", {static_cast<double>(runs), network.keys.origin});
    return document;
}

Assignments
Matrix::AssignmentsOf(const Player& scheme, const Player& network, const Player* cheat) const
{
    Assignments assignments = scheme.keys.entries;
    if (cheat == nullptr)
    {
        return assignments;
    }
    Warnings ignored;
    const Scenario fair = ScenarioOf(network, {}, ignored);
    for (const auto& [key, value] : InSettingOrder(cheat->keys.entries))
    {
        if (key == "window" || key == "last_window")
        {
            const double slots =
                std::round(NumberIn(key, value, WINDOW) * (fair.groups.front().access.cwMin + 1));
            assignments.emplace_back(InGroup(CHEAT_GROUP, key == "window" ? "cw_min" : "cw_max"),
                                     Value{std::max(0.0, slots - 1), value.origin});
        }
        else
        {
            assignments.emplace_back(InGroup(CHEAT_GROUP, key), value);
        }
    }
    // The cheats take the places of honest stations.
    const Value& count = *cheat->keys.Find("count");
    const double places = fair.groups[1].count;
    assignments.emplace_back(
        InGroup(HONEST_GROUP, "count"),
        Value{places - NumberIn("count", count, {1, places, Unit::NONE, true}), count.origin});
    return assignments;
}

Scenario
Matrix::ScenarioOf(const Player& network, const Assignments& assignments, Warnings& warnings) const
{
    Document document = DocumentOf(network);
    for (const auto& [key, value] : assignments)
    {
        document.Override(key, value);
    }
    return ReadScenario(document, warnings);
}

} // namespace ns3::policing::arena
