// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/store-columns.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::policing
{
namespace
{

using Names = std::vector<std::string>;

constexpr std::size_t FORMAT_1_METRICS = 12;
constexpr std::size_t FORMAT_1_SERIES = 7;

/// Appends `rows` rows of stored values, from `next` on, with the wanted columns.
void
CopyRows(const Names& stored,
         const Names& wanted,
         std::size_t rows,
         const double*& next,
         std::vector<double>& to)
{
    std::vector<std::size_t> places;
    for (const std::string& name : wanted)
    {
        places.push_back(std::find(stored.begin(), stored.end(), name) - stored.begin());
    }
    for (; rows > 0; --rows, next += stored.size())
    {
        for (const std::size_t place : places)
        {
            to.push_back(place < stored.size() ? next[place] : NAN);
        }
    }
}

bool
NeverLeaves(const Group& group, double associatedAtEnd)
{
    static const Names STAYING{"fixed", "on-off", "watchful", "inflate-duration", "ignore-acks"};
    return group.StaysThroughout() && associatedAtEnd == 1 &&
           std::find(STAYING.begin(), STAYING.end(), group.strategy) != STAYING.end();
}

} // namespace

StoreColumns
StoreColumns::Current()
{
    return {MetricNames(), SeriesNames()};
}

StoreColumns
StoreColumns::OfFormat1()
{
    StoreColumns columns = Current();
    columns.metrics.resize(FORMAT_1_METRICS);
    columns.series.resize(FORMAT_1_SERIES);
    // These followed the length of the run, and so are not what their names now say.
    columns.metrics[SETTLING_TIME_S] = columns.metrics[OVERSHOOT] = "";
    return columns;
}

bool
StoreColumns::AreComplete() const
{
    const auto hasAll = [](const Names& stored, const Names& wanted) {
        return std::all_of(wanted.begin(), wanted.end(), [&](const std::string& name) {
            return std::find(stored.begin(), stored.end(), name) != stored.end();
        });
    };
    return hasAll(metrics, MetricNames()) && hasAll(series, SeriesNames());
}

std::vector<double>
StoreColumns::ToCurrent(const std::vector<double>& stored, std::size_t groups) const
{
    static const StoreColumns CURRENT = Current();
    const std::size_t head = groups * metrics.size();
    if (head == 0 || series.empty() || stored.size() < head ||
        (stored.size() - head) % (groups * series.size()) != 0)
    {
        throw std::runtime_error("a stored run does not fit the columns that its log names");
    }
    std::vector<double> values;
    const double* next = stored.data();
    CopyRows(metrics, CURRENT.metrics, groups, next, values);
    CopyRows(series, CURRENT.series, (stored.size() - head) / series.size(), next, values);
    return values;
}

// Each group repeats the three metrics of the whole network, which no period of a series can match.
std::size_t
GroupsInFormat1(const std::vector<double>& stored)
{
    const auto repeats = [&](std::size_t group) {
        const std::array<Metric, 3> shared{JAIN, UTILITY, HONEST_LOSS};
        return std::all_of(shared.begin(), shared.end(), [&](Metric metric) {
            const double own = stored[group * FORMAT_1_METRICS + metric];
            return own == stored[metric] || (std::isnan(own) && std::isnan(stored[metric]));
        });
    };
    std::size_t groups = 0;
    while ((groups + 1) * FORMAT_1_METRICS <= stored.size() && repeats(groups))
    {
        ++groups;
    }
    return groups;
}

void
RepairFormat1(const Experiment& experiment, std::vector<double>& values)
{
    const Scenario& scenario = experiment.scenario;
    const std::size_t groups = scenario.groups.size();
    bool everyoneStays = true;
    bool anyTraffic = false;
    bool usualRetryLimits = true;
    for (std::size_t i = 0; i < groups; ++i)
    {
        const Group& group = scenario.groups[i];
        double* const metrics = &values.at(i * METRICS);
        const bool stays = group.count == 0 || NeverLeaves(group, metrics[ASSOCIATED]);
        everyoneStays = everyoneStays && stays;
        anyTraffic = anyTraffic || (group.count > 0 && group.traffic != Traffic::NONE);
        usualRetryLimits = usualRetryLimits && group.access.retryLimit == Backoff().retryLimit;

        // A station that was away stands as a ratio of 0, also within its group's mean.
        const auto repairRatio = [&](double& ratio) {
            ratio = stays || (group.count == 1 && ratio != 0) ? ratio : NAN;
        };
        repairRatio(metrics[RATE_RATIO]);
        for (std::size_t at = groups * METRICS + i * SERIES_COLUMNS; at < values.size();
             at += groups * SERIES_COLUMNS)
        {
            repairRatio(values[at + RATE_RATIO]);
            metrics[HIGHEST_P_NACK] = std::fmax(metrics[HIGHEST_P_NACK], values[at + P_NACK]);
            if (scenario.standard->Aggregates())
            {
                values[at + SHARE_AT_RATE] = NAN; // it was compared with a rate, not the MCS
            }
        }
    }
    for (std::size_t i = 0; i < groups; ++i)
    {
        double* const metrics = &values[i * METRICS];
        if (!everyoneStays || !anyTraffic)
        {
            metrics[JAIN] = metrics[UTILITY] = NAN;
        }
        if (!usualRetryLimits)
        {
            metrics[GAIN] = metrics[HONEST_LOSS] = NAN; // any other limit was taken for a cheat
        }
    }
}

} // namespace ns3::policing
