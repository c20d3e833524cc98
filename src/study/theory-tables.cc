// SPDX-License-Identifier: GPL-2.0-only

#include "study/theory-tables.h"

#include "result/output-file.h"

namespace ns3::policing
{

void
WriteBackoffCurves(const Backoff& backoff, const std::filesystem::path& folder)
{
    OutputFile suppression(folder / "suppression.csv");
    OutputFile virtualFailure(folder / "virtual-failure.csv");
    suppression.WriteCsvRow({"f", "p_nack", "rate_ratio"});
    virtualFailure.WriteCsvRow({"f_1", "f_v"});
    for (int percent = 0; percent < 100; ++percent)
    {
        const double failure = percent / 100.0;
        virtualFailure.WriteCsvRow(
            {CsvNumber(failure), CsvNumber(backoff.VirtualFailure(failure))});
        for (int step = 0; percent % 10 == 0 && step <= 50; ++step)
        {
            const double nackProbability = step / 50.0;
            const double ratio = backoff.AttemptProbability(Either(failure, nackProbability)) /
                                 backoff.AttemptProbability(failure);
            suppression.WriteCsvRow(
                {CsvNumber(failure), CsvNumber(nackProbability), CsvNumber(ratio)});
        }
    }
    suppression.Commit();
    virtualFailure.Commit();
}

void
WriteObservationTimes(const Sweep& sweep, const std::filesystem::path& folder)
{
    OutputFile file(folder / "observation.csv");
    file.WriteCsvRow({"stations", "observation_time_s"});
    const Batch batch = sweep.BatchFor(AnalyticEngine());
    for (std::size_t point = 0; point < batch.size; ++point)
    {
        const Scenario scenario = batch.at(point).experiment.scenario;
        const Analysis analysis = AnalyticEngine().Run(scenario, {}).analysis.value();
        file.WriteCsvRow(
            {std::to_string(scenario.StationCount()), CsvNumber(analysis.observationTimeS)});
    }
    file.Commit();
}

} // namespace ns3::policing
