// SPDX-License-Identifier: GPL-2.0-only

#include "result/report.h"

#include "host/version.h"
#include "result/table.h"
#include "scenario/writer.h"

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>
#include <set>

namespace ns3::policing
{
namespace
{

using Json = nlohmann::ordered_json;

Json
NumberJson(double number)
{
    const bool whole = number == std::floor(number) && std::abs(number) < 1e15;
    return whole ? Json(static_cast<int64_t>(number)) : Json(number);
}

Json
ValueJson(const Value& value)
{
    return std::visit(
        [](const auto& data) {
            using Type = std::decay_t<decltype(data)>;
            if constexpr (std::is_same_v<Type, Value::List>)
            {
                Json items = Json::array();
                std::transform(data.begin(), data.end(), std::back_inserter(items), ValueJson);
                return items;
            }
            else if constexpr (std::is_same_v<Type, double>)
            {
                return NumberJson(data);
            }
            else
            {
                return Json(data);
            }
        },
        value.data);
}

Json
EntriesJson(const Entries& entries)
{
    Json object = Json::object();
    for (const auto& [key, value] : entries)
    {
        object[Json::json_pointer('/' + boost::replace_all_copy(key, ".", "/"))] = ValueJson(value);
    }
    return object;
}

Json
ScenarioJson(const Scenario& scenario)
{
    const ScenarioEntries entries = EntriesOf(scenario, true);
    Json object = EntriesJson(entries.top);
    for (const Entries& ap : entries.aps)
    {
        object["aps"].push_back(EntriesJson(ap));
    }
    for (const Entries& group : entries.groups)
    {
        object["stations"].push_back(EntriesJson(group));
    }
    return object;
}

/// The metrics of a station are its Figures, and then RUN_METRICS.
constexpr std::size_t STATION_METRICS = FIGURES + RUN_METRICS.size();

double
MetricOf(const StationResult& station, std::size_t metric)
{
    return metric < FIGURES ? station.figures[metric]
                            : station.*RUN_METRICS[metric - FIGURES].value;
}

void
AddMetrics(Json& object, const std::array<Estimate, STATION_METRICS>& metrics, bool withIntervals)
{
    for (std::size_t metric = 0; metric < STATION_METRICS; ++metric)
    {
        const std::string name =
            metric < FIGURES ? FIGURE_NAMES[metric] : RUN_METRICS[metric - FIGURES].name;
        object[name] = metrics[metric].Mean();
        if (withIntervals)
        {
            object[name + "_ci95"] = metrics[metric].Ci95();
        }
    }
}

void
AddLinkMetrics(Json& object,
               const std::vector<uint8_t>& used,
               const std::vector<std::array<Estimate, STATION_METRICS>>& links,
               bool withIntervals)
{
    for (const uint8_t link : links.empty() ? std::vector<uint8_t>() : used)
    {
        Json entry{{"link", link}};
        for (const Figure figure : LINK_FIGURES)
        {
            entry[FIGURE_NAMES[figure]] = links[link][figure].Mean();
            if (withIntervals)
            {
                entry[FIGURE_NAMES[figure] + std::string("_ci95")] = links[link][figure].Ci95();
            }
        }
        object["links"].push_back(entry);
    }
}

std::string
PolicingText(const Scenario& scenario)
{
    std::vector<std::string> policing;
    std::set<std::string> schemes;
    for (const AccessPoint& ap : scenario.AccessPoints())
    {
        policing.insert(policing.end(), ap.policy.enabled ? 1 : 0, ap.name);
        if (ap.policy.enabled)
        {
            schemes.insert(ap.policy.scheme);
        }
    }
    if (policing.empty())
    {
        return "off";
    }
    const std::string on = policing.size() < scenario.aps.size()
                               ? fmt::format("on at {}", fmt::join(policing, ", "))
                               : "on";
    return schemes == std::set{PAPER_SCHEME} ? on
                                             : fmt::format("{} ({})", on, fmt::join(schemes, ", "));
}

void
AddAp(Json& object, const Scenario& scenario, const Group& group)
{
    if (!scenario.aps.empty())
    {
        object["ap"] = scenario.aps[scenario.ApOf(group)].name;
    }
}

std::string
AnalysisText(const Scenario& scenario, const Analysis& analysis)
{
    std::vector<std::string> equilibria;
    for (std::size_t group = 0; group < scenario.groups.size(); ++group)
    {
        equilibria.push_back(fmt::format("{} {:.3f}",
                                         scenario.groups[group].name,
                                         analysis.equilibriumNackProbability[group]));
    }
    return fmt::format(
        "\nP_NACK at Algorithm 1's equilibrium: {}\nlargest stable alpha: {}\n"
        "observation time for a precision of {}: {:.2f} s\n",
        fmt::join(equilibria, ", "),
        analysis.largestStableAlpha ? fmt::format("{:.3f}", *analysis.largestStableAlpha) : "any",
        scenario.precision,
        analysis.observationTimeS);
}

} // namespace

std::string
JsonOf(const Entries& entries)
{
    return EntriesJson(entries).dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

Report::Report(const Scenario& scenario,
               std::string engine,
               uint64_t seed,
               std::string modelVersion)
    : m_scenario(scenario),
      m_engine(std::move(engine)),
      m_seed(seed),
      m_modelVersion(std::move(modelVersion)),
      m_stations(scenario.Stations()),
      m_byStation(m_stations.size()),
      m_byGroup(scenario.groups.size()),
      m_linksByGroup(scenario.groups.size())
{
}

void
Report::Add(const RunResult& run)
{
    ++m_runs;
    m_sharedMemoryBytes = std::max(m_sharedMemoryBytes, run.sharedMemoryBytes);
    m_analysis = run.analysis;
    for (std::size_t i = 0; i < m_byStation.size(); ++i)
    {
        const StationResult& station = run.stations[i];
        StationRuns& runs = m_byStation[i];
        runs.total += station.tally;
        runs.associatedRuns += station.associated ? 1 : 0;
        runs.disassociatedAtS.Add(station.disassociatedAtS.value_or(NAN));
        runs.flaggedAtS.Add(station.flaggedAtS.value_or(NAN));
        runs.flaggedRuns += station.flaggedAtS ? 1 : 0;
        for (std::size_t figure = 0; figure < STATION_METRICS; ++figure)
        {
            runs.figures[figure].Add(MetricOf(station, figure));
        }
    }
    for (std::size_t figure = 0; figure < STATION_METRICS; ++figure)
    {
        const std::vector<double> means =
            MeanByGroup(m_scenario, run.stations, [&](auto& one) { return MetricOf(one, figure); });
        for (std::size_t group = 0; group < means.size(); ++group)
        {
            m_byGroup[group][figure].Add(means[group]);
        }
    }
    if (m_scenario.links > 1)
    {
        AddLinks(run);
    }
}

void
Report::AddLinks(const RunResult& run)
{
    for (std::size_t link = 0; link < m_scenario.links; ++link)
    {
        for (const Figure figure : LINK_FIGURES)
        {
            const auto value = [&](const StationResult& one) { return one.links.at(link)[figure]; };
            for (std::size_t i = 0; i < m_byStation.size(); ++i)
            {
                m_byStation[i].links.resize(m_scenario.links);
                m_byStation[i].links[link][figure].Add(value(run.stations[i]));
            }
            const std::vector<double> means = MeanByGroup(m_scenario, run.stations, value);
            for (std::size_t group = 0; group < means.size(); ++group)
            {
                m_linksByGroup[group].resize(m_scenario.links);
                m_linksByGroup[group][link][figure].Add(means[group]);
            }
        }
    }
}

std::string
Report::LinksTable() const
{
    Table table({"station", "link", "attempts/s", "Mb/s", "rate ratio"});
    for (std::size_t i = 0; i < m_stations.size(); ++i)
    {
        for (const uint8_t link : m_scenario.LinksOf(m_scenario.groups[m_stations[i].group]))
        {
            std::vector<std::string> row{m_stations[i].name, std::to_string(link)};
            for (const Figure figure : LINK_FIGURES)
            {
                row.push_back(FormatEstimate(m_byStation[i].links.at(link)[figure],
                                             figure == ATTEMPTS_PER_S ? 1 : 3));
            }
            table.AddRow(row);
        }
    }
    return '\n' + table.ToText();
}

std::string
Report::ToTable() const
{
    const std::vector<AccessPoint>& aps = m_scenario.aps;
    std::vector<std::string>
        heads{"station", "attempts/s", "Mb/s", "rate ratio", "penalty", "P_NACK", "associated"};
    const std::vector<AccessPoint> all = m_scenario.AccessPoints();
    const bool detects =
        std::any_of(all.begin(), all.end(), [](auto& ap) { return ap.policy.UsesDetector(); });
    heads.insert(heads.end(), detects ? 1 : 0, "flagged at (s)");
    heads.insert(heads.begin() + 1, aps.empty() ? 0 : 1, "AP");
    Table table(heads);
    for (std::size_t i = 0; i < m_stations.size(); ++i)
    {
        const StationRuns& runs = m_byStation[i];
        std::vector<std::string> row{m_stations[i].name};
        if (!aps.empty())
        {
            row.push_back(aps[m_stations[i].ap].name);
        }
        for (std::size_t figure = 0; figure < FIGURES; ++figure)
        {
            row.push_back(FormatEstimate(runs.figures[figure], figure == ATTEMPTS_PER_S ? 1 : 3));
        }
        if (runs.associatedRuns % m_runs == 0)
        {
            row.emplace_back(runs.associatedRuns == 0 ? "no" : "yes");
        }
        else
        {
            row.push_back(fmt::format("{} of {}", runs.associatedRuns, m_runs));
        }
        if (detects)
        {
            const bool partly = runs.flaggedRuns % m_runs != 0;
            row.push_back(FormatEstimate(runs.flaggedAtS, 1) +
                          (partly ? fmt::format(" in {} of {}", runs.flaggedRuns, m_runs) : ""));
        }
        table.AddRow(row);
    }
    return fmt::format("{}, {}, policing {}; mean from {} to {} s of {} {}, seed {}\n\n{}{}",
                       m_engine,
                       m_scenario.standard->name,
                       PolicingText(m_scenario),
                       m_scenario.warmupS,
                       m_scenario.durationS,
                       m_runs,
                       m_runs == 1 ? "run" : "runs with 95% intervals",
                       m_seed,
                       table.ToText() + (m_scenario.links > 1 ? LinksTable() : ""),
                       m_analysis ? AnalysisText(m_scenario, *m_analysis) : "");
}

std::string
Report::ToJson() const
{
    Json result{{"format", RESULT_FORMAT},
                {"version", ProgramVersion()},
                {"engine", m_engine},
                {"model_version", m_modelVersion},
                {"seed", m_seed},
                {"runs", m_runs},
                {"scenario", ScenarioJson(m_scenario)}};
    for (std::size_t i = 0; i < m_stations.size(); ++i)
    {
        const StationRuns& runs = m_byStation[i];
        Json station{{"name", m_stations[i].name},
                     {"group", m_scenario.groups[m_stations[i].group].name}};
        AddAp(station, m_scenario, m_scenario.groups[m_stations[i].group]);
        AddMetrics(station, runs.figures, m_runs > 1);
        station["associated"] = runs.associatedRuns == m_runs;
        station["associated_runs"] = runs.associatedRuns;
        station["disassociated_at_s"] = runs.disassociatedAtS.Mean();
        station["flagged_at_s"] = runs.flaggedAtS.Mean();
        station["flagged_runs"] = runs.flaggedRuns;
        station["attempts"] = NumberJson(runs.total.attempts);
        station["acknowledged"] = NumberJson(runs.total.acknowledged);
        station["suppressed"] = NumberJson(runs.total.suppressed);
        station["lost"] = NumberJson(runs.total.lost);
        AddLinkMetrics(station,
                       m_scenario.LinksOf(m_scenario.groups[m_stations[i].group]),
                       runs.links,
                       m_runs > 1);
        result["stations"].push_back(station);
    }
    for (std::size_t i = 0; i < m_byGroup.size(); ++i)
    {
        Json group{{"name", m_scenario.groups[i].name},
                   {"count", m_scenario.groups[i].count},
                   {"role", m_scenario.IsCheat(m_scenario.groups[i]) ? "cheat" : "honest"}};
        AddAp(group, m_scenario, m_scenario.groups[i]);
        AddMetrics(group, m_byGroup[i], m_runs > 1);
        AddLinkMetrics(group,
                       m_scenario.LinksOf(m_scenario.groups[i]),
                       m_linksByGroup[i],
                       m_runs > 1);
        if (m_analysis)
        {
            group["equilibrium_p_nack"] = m_analysis->equilibriumNackProbability[i];
        }
        result["groups"].push_back(group);
    }
    if (m_sharedMemoryBytes > 0)
    {
        result["shared_memory_bytes"] = m_sharedMemoryBytes;
    }
    if (m_analysis)
    {
        result["largest_stable_alpha"] = m_analysis->largestStableAlpha.value_or(NAN);
        result["observation_time_s"] = m_analysis->observationTimeS;
    }
    return result.dump(2) + '\n';
}

} // namespace ns3::policing
