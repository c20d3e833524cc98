// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/measurement.h"

#include "scenario/report.h"
#include "scenario/writer.h"

#include "ns3/policing-portable-math.h"

#include <charconv>
#include <fmt/format.h>

namespace ns3::policing
{
namespace
{

using Stations = std::vector<StationResult>;
using Metrics = std::array<double, METRICS>;

std::vector<std::string>
AfterFigures(std::initializer_list<const char*> more)
{
    std::vector<std::string> names(FIGURE_NAMES.begin(), FIGURE_NAMES.end());
    names.insert(names.end(), more.begin(), more.end());
    return names;
}

std::vector<double>
GroupFigure(const Scenario& scenario, const Stations& stations, std::size_t figure)
{
    return MeanByGroup(scenario, stations, [&](const auto& one) { return one.figures[figure]; });
}

/// Each group's course over the update periods.
class Course : public RunObserver
{
  public:
    explicit Course(const Experiment& experiment)
        : m_experiment(experiment),
          m_nackProbability(experiment.scenario.groups.size())
    {
    }

    void OnPeriod(double endS, const Stations& stations) override
    {
        const Scenario& scenario = m_experiment.scenario;
        m_endsS.push_back(endS);
        const std::vector<double> nackProbability = GroupFigure(scenario, stations, P_NACK);
        for (std::size_t group = 0; group < nackProbability.size(); ++group)
        {
            m_nackProbability[group].push_back(nackProbability[group]);
        }
        if (m_experiment.series)
        {
            KeepSeries(stations);
        }
    }

    /// Against the mean P_NACK of the last third of the run.
    void AddTransient(std::size_t group, Metrics& metrics) const
    {
        const std::vector<double>& course = m_nackProbability[group];
        Estimate last;
        std::for_each(course.end() - static_cast<std::ptrdiff_t>((course.size() + 2) / 3),
                      course.end(),
                      [&](double value) { last.Add(value); });
        metrics[OVERSHOOT] = *std::max_element(course.begin(), course.end()) - last.Mean();
        metrics[SETTLING_TIME_S] = std::isnan(last.Mean()) ? NAN : 0;
        for (std::size_t period = 0; period < course.size(); ++period)
        {
            if (std::abs(course[period] - last.Mean()) > SETTLING_BAND)
            {
                metrics[SETTLING_TIME_S] = m_endsS[period];
            }
        }
    }

    const std::vector<double>& Series() const
    {
        return m_series;
    }

  private:
    void KeepSeries(const Stations& stations)
    {
        const Scenario& scenario = m_experiment.scenario;
        std::array<std::vector<double>, SERIES_COLUMNS> columns;
        for (std::size_t figure = 0; figure < FIGURES; ++figure)
        {
            columns[figure] = GroupFigure(scenario, stations, figure);
        }
        const auto perAttempt = [&](double Tally::*sum) {
            std::vector<double> shares =
                MeanByGroup(scenario, stations, [&](const auto& one) { return one.tally.*sum; });
            const std::vector<double> attempts =
                MeanByGroup(scenario, stations, [](const auto& one) { return one.tally.attempts; });
            for (std::size_t group = 0; group < shares.size(); ++group)
            {
                shares[group] = attempts[group] > 0 ? shares[group] / attempts[group] : NAN;
            }
            return shares;
        };
        columns[PHY_RATE_MBPS] = perAttempt(&Tally::phyRateSumMbps);
        columns[SHARE_AT_RATE] = perAttempt(&Tally::attemptsAtRate);
        for (std::size_t group = 0; group < scenario.groups.size(); ++group)
        {
            for (const std::vector<double>& column : columns)
            {
                m_series.push_back(column[group]);
            }
        }
    }

    const Experiment& m_experiment;
    std::vector<double> m_endsS;
    std::vector<std::vector<double>> m_nackProbability;
    std::vector<double> m_series;
};

/// Jain's index and the sum of logarithms, over the stations that offer traffic.
std::pair<double, double>
Fairness(const Scenario& scenario, const Stations& stations)
{
    double count = 0;
    double sum = 0;
    double squares = 0;
    double utility = 0;
    auto station = stations.begin();
    for (const Group& group : scenario.groups)
    {
        for (uint32_t i = 0; i < group.count; ++i)
        {
            const double throughput = (station++)->figures[THROUGHPUT_MBPS];
            if (group.traffic != Traffic::NONE)
            {
                ++count;
                sum += throughput;
                squares += throughput * throughput;
                utility += throughput > 0 ? Log(throughput) : -INFINITY;
            }
        }
    }
    return {squares > 0 ? sum * sum / (count * squares) : NAN, utility};
}

/// A station's throughput in the honest twin, by group. Groups that are alike there are pooled,
/// since one station's luck would otherwise bias every ratio to it upwards.
std::vector<double>
HonestThroughput(const Scenario& twin, const Stations& stations)
{
    std::vector<std::string> kinds;
    for (const Entries& entries : EntriesOf(twin, false).groups)
    {
        std::string& kind = kinds.emplace_back();
        for (const auto& [key, value] : entries)
        {
            kind += key == "name" || key == "count" ? "" : key + value.ToToml();
        }
    }
    std::map<std::string, Estimate> byKind;
    auto station = stations.begin();
    for (std::size_t group = 0; group < kinds.size(); ++group)
    {
        for (uint32_t i = 0; i < twin.groups[group].count; ++i)
        {
            byKind[kinds[group]].Add((station++)->figures[THROUGHPUT_MBPS]);
        }
    }
    std::vector<double> throughput;
    throughput.reserve(kinds.size());
    for (const std::string& kind : kinds)
    {
        throughput.push_back(byKind[kind].Mean());
    }
    return throughput;
}

void
CompareWithHonestPlay(const Experiment& experiment, uint64_t seed, std::vector<Metrics>& metrics)
{
    const Scenario& scenario = experiment.scenario;
    const Scenario twin = scenario.HonestTwin();
    const std::vector<double> honest =
        HonestThroughput(twin, experiment.engine->Run(twin, {seed}).stations);
    double earned = 0;
    double deserved = 0;
    for (std::size_t i = 0; i < metrics.size(); ++i)
    {
        const Group& group = scenario.groups[i];
        metrics[i][GAIN] = honest[i] > 0 ? metrics[i][THROUGHPUT_MBPS] / honest[i] : NAN;
        if (group.count > 0 && scenario.IsHonest(group))
        {
            earned += group.count * metrics[i][THROUGHPUT_MBPS];
            deserved += group.count * honest[i];
        }
    }
    for (Metrics& group : metrics)
    {
        group[HONEST_LOSS] = deserved > 0 ? 1 - earned / deserved : NAN;
    }
}

} // namespace

std::vector<std::string>
MetricNames()
{
    return AfterFigures(
        {"associated", "jain", "utility", "settling_time_s", "overshoot", "gain", "honest_loss"});
}

std::vector<std::string>
SeriesNames()
{
    return AfterFigures({"phy_rate_mbps", "share_at_rate"});
}

Measurement::Measurement(std::size_t groups, std::vector<double> values)
    : m_groups(groups),
      m_values(std::move(values))
{
}

double
Measurement::Get(std::size_t group, std::size_t metric) const
{
    return m_values.at(group * METRICS + metric);
}

std::size_t
Measurement::Periods() const
{
    return (m_values.size() / m_groups - METRICS) / SERIES_COLUMNS;
}

double
Measurement::Get(std::size_t period, std::size_t group, std::size_t column) const
{
    return m_values.at(m_groups * METRICS + (period * m_groups + group) * SERIES_COLUMNS + column);
}

std::vector<double>
Measure(const Experiment& experiment, uint64_t seed)
{
    const Scenario& scenario = experiment.scenario;
    Course course(experiment);
    const Stations stations = experiment.engine->Run(scenario, {seed, &course}).stations;

    std::array<std::vector<double>, ASSOCIATED + 1> means;
    for (std::size_t figure = 0; figure < FIGURES; ++figure)
    {
        means[figure] = GroupFigure(scenario, stations, figure);
    }
    means[ASSOCIATED] = MeanByGroup(scenario, stations, [](auto& one) { return one.associated; });
    const std::pair<double, double> fairness = Fairness(scenario, stations);

    std::vector<Metrics> metrics(scenario.groups.size());
    bool cheats = false;
    for (std::size_t group = 0; group < metrics.size(); ++group)
    {
        metrics[group].fill(NAN);
        for (std::size_t metric = 0; metric < means.size(); ++metric)
        {
            metrics[group][metric] = means[metric][group];
        }
        std::tie(metrics[group][JAIN], metrics[group][UTILITY]) = fairness;
        course.AddTransient(group, metrics[group]);
        cheats |= scenario.groups[group].count > 0 && !scenario.IsHonest(scenario.groups[group]);
    }
    if (experiment.baseline && cheats)
    {
        CompareWithHonestPlay(experiment, seed, metrics);
    }

    std::vector<double> values;
    for (const Metrics& group : metrics)
    {
        values.insert(values.end(), group.begin(), group.end());
    }
    values.insert(values.end(), course.Series().begin(), course.Series().end());
    return values;
}

std::string
EncodeValues(const std::vector<double>& values)
{
    return fmt::format("{}", fmt::join(values, " "));
}

std::vector<double>
DecodeValues(std::string_view text)
{
    std::vector<double> values;
    while (!text.empty())
    {
        const auto [rest, error] =
            std::from_chars(text.data(), text.data() + text.size(), values.emplace_back());
        if (error != std::errc())
        {
            throw std::runtime_error("a run's values are not numbers");
        }
        text.remove_prefix(std::min<std::size_t>(rest - text.data() + 1, text.size()));
    }
    return values;
}

} // namespace ns3::policing
