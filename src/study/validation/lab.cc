// SPDX-License-Identifier: GPL-2.0-only

#include "study/validation/lab.h"

#include "result/output-file.h"
#include "scenario/reader.h"

#include <cmath>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sstream>

namespace ns3::policing::validation
{
namespace
{

const std::array<const char*, 3> ROLE_NAMES{"selfish", "fair", "other"};

constexpr uint32_t MOST_NS3_RUNS = 32;
constexpr uint32_t MOST_SLOT_RUNS = 1024;

std::string
BaseScenario(uint32_t aps)
{
    std::string text;
    for (; aps > 0; --aps)
    {
        text += "[[aps]]\n";
    }
    return text + fmt::format("[[stations]]\ncount = 0\nname = \"{}\"\n",
                              fmt::join(ROLE_NAMES, "\"\n[[stations]]\ncount = 0\nname = \""));
}

Trial
Extended(Trial trial, const std::string& prefix, const std::string& keys)
{
    std::istringstream words(keys);
    for (std::string word; words >> word;)
    {
        trial.assignments.push_back(prefix + word);
    }
    return trial;
}

} // namespace

Trial
Trial::With(const std::string& keys) const
{
    return Extended(*this, "", keys);
}

Trial
Trial::With(Role role, uint32_t count, const std::string& keys) const
{
    return Extended(*this,
                    fmt::format("stations.{}.", ROLE_NAMES.at(role)),
                    fmt::format("count={} {}", count, keys));
}

Trial
Trial::Lasting(double warmupS, double measuredS) const
{
    return With(fmt::format("warmup={} duration={}", warmupS, warmupS + measuredS));
}

Trial
Trial::Times(uint32_t count) const
{
    return {assignments, count, baseline, aps};
}

Scenario
Trial::ToScenario() const
{
    return ParseScenario(BaseScenario(aps), assignments);
}

Outcome::Outcome(std::vector<Measurement> runs)
    : m_runs(std::move(runs))
{
}

Estimate
Outcome::Get(Role role, std::size_t metric) const
{
    return EstimateOf(m_runs, role, metric);
}

Estimate
Outcome::Ratio(Role over, Role under, std::size_t metric) const
{
    Estimate estimate;
    for (const Measurement& run : m_runs)
    {
        estimate.Add(run.Get(over, metric) / run.Get(under, metric));
    }
    return estimate;
}

Lab::Lab(std::filesystem::path folder, const Engine& subject)
    : m_folder(std::move(folder)),
      m_subject(subject)
{
}

Table
Lab::Conduct(const Procedure& procedure, unsigned jobs)
{
    MakeFolder(m_folder);
    m_jobs = jobs;
    for (;;)
    {
        m_store.emplace(m_folder / "store");
        m_wanted.clear();
        m_verdicts = {};
        Table table = procedure(*this);
        if (m_wanted.empty())
        {
            return table;
        }
        const Batch batch{m_wanted.size(), [&](std::size_t index) { return m_wanted[index]; }};
        if (const uint64_t failed = CompleteBatch(batch, m_folder / "store", jobs))
        {
            throw std::runtime_error(fmt::format("{} runs failed", failed));
        }
    }
}

Outcome
Lab::Try(const Trial& trial)
{
    return Try(trial, EngineFor(trial));
}

Outcome
Lab::Try(const Trial& trial, const Engine& engine)
{
    const Experiment experiment{trial.ToScenario(), &engine, trial.baseline};
    RequireModelled(engine, experiment.scenario, "validation");
    const std::vector<Measurement> runs = ReadRuns(*m_store, {experiment, trial.runs});
    if (runs.size() == trial.runs)
    {
        return Outcome(runs);
    }
    const auto base =
        m_folder / (trial.aps > 0 ? fmt::format("base-{}-aps.toml", trial.aps) : "base.toml");
    WriteFile(base, BaseScenario(trial.aps));
    std::string arguments = ShellQuoted(base);
    for (const std::string& assignment : trial.assignments)
    {
        arguments += " --set " + ShellQuoted(assignment);
    }
    m_wanted.push_back({experiment, trial.runs, arguments});
    return Outcome();
}

bool
Lab::Models(const Engine& engine, const Trial& trial) const
{
    const Scenario scenario = trial.ToScenario();
    return !engine.Unmodelled(scenario) && !engine.Lacks(scenario);
}

std::string
Lab::Judge(bool holds, const std::string& shown)
{
    ++(holds ? m_verdicts.passed : m_verdicts.failed);
    return holds ? shown : shown + " FAILS";
}

std::string
Lab::Within(const Estimate& estimate, double least, double most)
{
    return Judge(estimate.Mean() >= least && estimate.Mean() <= most, FormatEstimate(estimate, 3));
}

std::string
Lab::Settle(const Trial& trial, Role role, std::size_t metric, double least, double most)
{
    const uint32_t affordable = &EngineFor(trial) == &Ns3Engine() ? MOST_NS3_RUNS : MOST_SLOT_RUNS;
    for (uint32_t runs = trial.runs;; runs *= 2)
    {
        const Estimate estimate = Try(trial.Times(runs)).Get(role, metric);
        const double margin =
            std::min(std::abs(estimate.Mean() - least), std::abs(estimate.Mean() - most));
        const bool inDoubt = margin < estimate.Ci95();
        if (!inDoubt || 2 * runs > affordable)
        {
            return fmt::format("{} ({}{})",
                               Within(estimate, least, most),
                               runs,
                               inDoubt ? ", in doubt" : "");
        }
    }
}

const Verdicts&
Lab::GetVerdicts() const
{
    return m_verdicts;
}

const Engine&
Lab::EngineFor(const Trial& trial) const
{
    return Models(m_subject, trial) ? m_subject : Ns3Engine();
}

} // namespace ns3::policing::validation
