// SPDX-License-Identifier: GPL-2.0-only

#include "engine/analytic/bianchi-network.h"
#include "engine/analytic/cross-check.h"
#include "engine/recorder.h"

#include "ns3/policing-stability.h"

namespace ns3::policing
{
namespace analytic
{
namespace
{

Analysis
Analyse(const Scenario& scenario, const BianchiNetwork& network)
{
    const RateRatios ratios = [&](const auto& classes) { return network.RateRatios(classes); };
    const std::vector<StationClass> unpoliced = network.Classes();
    const std::vector<StationClass> equilibrium = FindEquilibrium(unpoliced, ratios);
    Analysis analysis;
    for (const StationClass& stations : equilibrium)
    {
        analysis.equilibriumNackProbability.push_back(stations.nackProbability);
    }
    analysis.largestStableAlpha = LargestStableAlpha(equilibrium, ratios);
    analysis.observationTimeS = SlotsToObserve(scenario.precision) *
                                network.MeanSlotS(unpoliced, SolveFixedPoint(unpoliced));
    return analysis;
}

/// The mean over delivered and dropped frames.
double
AccessesForFrame(const Backoff& backoff, double failure)
{
    double accesses = 0;
    for (uint32_t stage = 0; stage < backoff.retryLimit; ++stage)
    {
        accesses = 1 + failure * accesses;
    }
    return accesses;
}

/// Steps the controller over the fixed point, one update period at a time.
class Iteration
{
  public:
    Iteration(const Scenario& scenario, RunObserver* observer)
        : m_scenario(scenario),
          m_network(scenario),
          m_controller(scenario.policy),
          m_recorder(scenario, observer),
          m_classes(m_network.Classes()),
          m_standings(m_classes.size()),
          m_tallies(m_classes.size())
    {
    }

    RunResult Run()
    {
        int64_t nowUs = 0;
        while (!m_recorder.IsFinished())
        {
            const int64_t stopUs = m_recorder.NextStopUs();
            Advance(static_cast<double>(stopUs - nowUs) / 1e6);
            nowUs = stopUs;
            const auto reports = m_recorder.StopEndsPeriod() ? Update(!m_recorder.StopEndsRun())
                                                             : std::vector<StationReport>();
            std::vector<Recorder::Snapshot> snapshots;
            for (std::size_t k = 0; k < m_classes.size(); ++k)
            {
                snapshots.insert(snapshots.end(),
                                 m_scenario.groups[k].count,
                                 {m_tallies[k], m_classes[k].count > 0});
            }
            m_recorder.Record(snapshots, reports);
        }
        return {m_recorder.Results(), 0, Analyse(m_scenario, m_network)};
    }

  private:
    void Advance(double seconds)
    {
        const FixedPoint point = SolveFixedPoint(m_classes);
        const double slots = seconds / m_network.MeanSlotS(m_classes, point);
        for (std::size_t k = 0; k < m_classes.size(); ++k)
        {
            const Group& group = m_scenario.groups[k];
            const double accesses = m_classes[k].count == 0 ? 0 : slots * point.attempt[k];
            const double uncollided = accesses * (1 - point.collision[k]);
            const double attempts = group.rts ? uncollided : accesses;
            const double intact = uncollided * (1 - group.frameErrorRate);
            const double acknowledged = intact * (1 - m_classes[k].nackProbability);
            const Airtime airtime(*m_scenario.standard);
            const auto dataUs = airtime.Data(group.payloadBytes, group.rateMbps, m_scenario.qos);
            const auto rtsUs = group.rts ? airtime.Rts(group.rateMbps) : 0;
            // A saturated station always has a frame at the head of its queue.
            const double served =
                accesses > 0
                    ? accesses / AccessesForFrame(group.access, 1 - acknowledged / accesses)
                    : 0;
            m_tallies[k] +=
                {attempts,
                 acknowledged,
                 intact - acknowledged,
                 attempts - intact,
                 acknowledged * group.payloadBytes,
                 attempts * group.rateMbps,
                 attempts,
                 (attempts * static_cast<double>(dataUs) + accesses * static_cast<double>(rtsUs)) /
                     1e6,
                 served,
                 served > 0 ? seconds : 0};
        }
    }

    /// The stations of a group act alike, so the first of them is judged for all.
    std::vector<StationReport> Update(bool judge)
    {
        const std::vector<double> ratios = m_network.RateRatios(m_classes);
        std::vector<StationReport> reports;
        for (std::size_t k = 0; k < m_classes.size(); ++k)
        {
            const bool present = m_classes[k].count > 0;
            StationReport report;
            report.seen = {AddressOfStation(reports.size()), ratios[k], present ? 1.0 : 0.0};
            const double before = m_standings[k].penalty;
            report.expelled = judge && present && m_controller.Judge(m_standings[k], report.seen);
            report.standing = m_standings[k];
            report.flagged = m_controller.Flags(before, report.standing.penalty);
            report.peakScore = judge && m_scenario.policy.enabled ? report.standing.penalty : NAN;
            m_classes[k].nackProbability = report.standing.NackProbability();
            m_classes[k].count = report.expelled ? 0 : m_classes[k].count;
            for (uint32_t i = 0; i < m_scenario.groups[k].count; ++i)
            {
                report.seen.station = AddressOfStation(reports.size());
                reports.push_back(report);
            }
        }
        return reports;
    }

    const Scenario& m_scenario;
    BianchiNetwork m_network;
    Controller m_controller;
    Recorder m_recorder;
    std::vector<StationClass> m_classes;
    std::vector<Standing> m_standings;
    std::vector<Tally> m_tallies;
};

class FixedPointModel : public Engine
{
  public:
    std::string Name() const override
    {
        return "analytic";
    }

    std::string ModelVersion() const override
    {
        return "1";
    }

    std::optional<std::string> Unmodelled(const Scenario& scenario) const override
    {
        if (scenario.standard->Aggregates())
        {
            return scenario.standard->name;
        }
        if (scenario.policy.estimator != "virtual-mac" && scenario.policy.estimator != "printed")
        {
            return "the estimator " + scenario.policy.estimator;
        }
        if (scenario.policy.UsesDetector())
        {
            return "the scheme " + scenario.policy.scheme;
        }
        if (!scenario.aps.empty())
        {
            return "[[aps]]";
        }
        if (scenario.policy.surcharge)
        {
            return "policing.surcharge";
        }
        const Group plain = scenario.DefaultGroup();
        for (const Group& group : scenario.groups)
        {
            for (const auto& [differs, what] :
                 {std::pair{group.category != plain.category, "access_category"},
                  {!group.otherCategories.empty(), "other_categories"},
                  {group.access.aifsn != plain.access.aifsn, "aifsn"},
                  {group.access.txopMs > 0 || scenario.fairTxopMs > 0, "txop"},
                  {group.access.navExtensionMs > 0, "nav_extension"},
                  {group.errorBurst > 1 && group.frameErrorRate > 0, "error_burst"},
                  {group.strategy != plain.strategy, "a strategy"},
                  {!group.StaysThroughout(), "start and stop"},
                  {group.traffic != plain.traffic, "traffic that is not saturated UDP"},
                  {group.direction != plain.direction, "downlink traffic"},
                  {group.rateControl != plain.rateControl, "rate_control"},
                  {group.powerSave, "power_save"},
                  {group.distanceM > plain.distanceM, "distance"}})
            {
                if (differs)
                {
                    return what;
                }
            }
        }
        return std::nullopt;
    }

    std::optional<std::string> Doubt(const Scenario& scenario) const override
    {
        return CrossCheck(scenario);
    }

    RunResult Run(const Scenario& scenario, const RunOptions& options) const override
    {
        return Iteration(scenario, options.observer).Run();
    }
};

} // namespace
} // namespace analytic

const Engine&
AnalyticEngine()
{
    static const analytic::FixedPointModel ENGINE;
    return ENGINE;
}

} // namespace ns3::policing
