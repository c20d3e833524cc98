// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/sweep.h"

#include "scenario/input-error.h"

#include <boost/algorithm/string/trim.hpp>
#include <fmt/format.h>
#include <set>

namespace ns3::policing
{

std::string
AssignedKey(const std::string& assignment)
{
    return boost::trim_copy(assignment.substr(0, assignment.find('=')));
}

Sweep::Sweep(std::string path, std::vector<std::string> assignments, Warnings& warnings)
    : m_path(std::move(path)),
      m_assignments(std::move(assignments)),
      m_grid(Document::Load(m_path, m_assignments), warnings)
{
    for (const std::string& key : m_grid.Keys())
    {
        for (const std::string& assignment : m_assignments)
        {
            if (AssignedKey(assignment) == key)
            {
                throw InputError(fmt::format("--set {}: that key is swept; allowed: --set "
                                             "sweep.{}=VALUE to change its values",
                                             assignment,
                                             key));
            }
        }
    }
    constexpr std::size_t MAX_WARNINGS = 20;
    std::set<std::string> known;
    for (std::size_t point = 0; point < m_grid.Size(); ++point)
    {
        Warnings here;
        m_grid.ScenarioAt(point, here);
        for (const std::string& warning : here)
        {
            if (known.size() < MAX_WARNINGS && known.insert(warning).second)
            {
                warnings.push_back(warning);
            }
        }
    }
}

const Grid&
Sweep::GetGrid() const
{
    return m_grid;
}

bool
Sweep::IsModelledBy(const Engine& engine) const
{
    for (std::size_t point = 0; point < m_grid.Size(); ++point)
    {
        Warnings ignored;
        if (engine.Unmodelled(m_grid.ScenarioAt(point, ignored)))
        {
            return false;
        }
    }
    return true;
}

Batch
Sweep::BatchFor(const Engine& engine) const
{
    return {m_grid.Size(), [this, &engine](std::size_t index) {
                Warnings ignored;
                Point point{
                    {m_grid.ScenarioAt(index, ignored), &engine, m_grid.baseline, m_grid.series},
                    m_grid.runs,
                    ShellQuoted(m_path)};
                RequireModelled(engine, point.experiment.scenario, m_path);
                for (const std::string& assignment : m_assignments)
                {
                    point.runArguments += " --set " + ShellQuoted(assignment);
                }
                for (const auto& [key, value] : m_grid.ValuesAt(index))
                {
                    point.runArguments += " --set " + ShellQuoted(key + '=' + value.ToToml());
                }
                return point;
            }};
}

} // namespace ns3::policing
