// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_REPORT_H
#define WIFI_POLICING_REPORT_H

#include "input/value.h"
#include "result/result.h"
#include "result/statistics.h"
#include "scenario/scenario.h"

namespace ns3::policing
{

/// The version of `run --json`. Fields are only ever added within one version.
constexpr int RESULT_FORMAT = 1;

/// For each group, the mean of `value(station)` over the stations where that is not NaN.
template <typename Function>
std::vector<double>
MeanByGroup(const Scenario& scenario, const std::vector<StationResult>& stations, Function value)
{
    std::vector<double> means;
    auto station = stations.begin();
    for (const Group& group : scenario.groups)
    {
        double sum = 0;
        double measured = 0;
        for (uint32_t i = 0; i < group.count; ++i)
        {
            const double own = value(*station++);
            sum += std::isnan(own) ? 0 : own;
            measured += std::isnan(own) ? 0 : 1;
        }
        means.push_back(measured == 0 ? NAN : sum / measured);
    }
    return means;
}

/// Values as one JSON object. A dot in a key nests it.
std::string JsonOf(const std::vector<std::pair<std::string, Value>>& entries);

/// The runs of one scenario, summed up for people and for programs.
class Report
{
  public:
    /// The scenario must outlive the report.
    Report(const Scenario& scenario,
           std::string engine,
           uint64_t seed,
           std::string modelVersion = "");

    void Add(const RunResult& run);

    std::string ToTable() const;
    std::string ToJson() const;

  private:
    using Estimates = std::array<Estimate, FIGURES + RUN_METRICS.size()>;

    struct StationRuns
    {
        Estimates figures;
        Tally total;
        uint32_t associatedRuns{0};
        Estimate disassociatedAtS;
        Estimate flaggedAtS;
        uint32_t flaggedRuns{0};
        std::vector<Estimates> links;
    };

    void AddLinks(const RunResult& run);
    std::string LinksTable() const;

    const Scenario& m_scenario;
    std::string m_engine;
    uint64_t m_seed;
    std::string m_modelVersion;
    uint32_t m_runs{0};
    std::vector<Station> m_stations;
    std::vector<StationRuns> m_byStation;
    std::vector<Estimates> m_byGroup;
    std::vector<std::vector<Estimates>> m_linksByGroup;
    std::size_t m_sharedMemoryBytes{0};
    std::optional<Analysis> m_analysis;
};

} // namespace ns3::policing

#endif // WIFI_POLICING_REPORT_H
