// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/sweep.h"

#include "host/version.h"
#include "input/input-error.h"
#include "sweep/variation.h"

#include <boost/algorithm/string/trim.hpp>
#include <fmt/format.h>
#include <set>

namespace ns3::policing
{
namespace
{

Document
Assigned(Document document, const std::vector<std::string>& assignments)
{
    for (const std::string& assignment : assignments)
    {
        document.Override(assignment);
    }
    return document;
}

void
RefuseAssignedSweptKeys(const Document& document, const Grid& grid)
{
    for (const std::string& key : grid.Keys())
    {
        const Value* value = document.Find(key);
        if (value != nullptr && value->origin.rfind("--set ", 0) == 0)
        {
            throw InputError(fmt::format("{}: that key is swept; allowed: --set sweep.{}=VALUE to "
                                         "change its values",
                                         value->origin,
                                         key));
        }
    }
}

void
CheckPoints(const Grid& grid, Warnings& warnings)
{
    constexpr std::size_t MAX_WARNINGS = 20;
    std::set<std::string> known;
    for (std::size_t point = 0; point < grid.Size(); ++point)
    {
        Warnings here;
        grid.ScenarioAt(point, here);
        for (const std::string& warning : here)
        {
            if (known.size() < MAX_WARNINGS && known.insert(warning).second)
            {
                warnings.push_back(warning);
            }
        }
    }
}

} // namespace

std::string
AssignedKey(const std::string& assignment)
{
    return boost::trim_copy(assignment.substr(0, assignment.find('=')));
}

Sweep::Sweep(std::string path, std::vector<std::string> assignments, Warnings& warnings)
    : Sweep(path, Document::Load(path), std::move(assignments), warnings)
{
}

Sweep::Sweep(std::string path,
             Document file,
             std::vector<std::string> assignments,
             Warnings& warnings)
    : m_path(std::move(path)),
      m_assignments(std::move(assignments)),
      m_document(Assigned(std::move(file), m_assignments)),
      m_grid(m_document, warnings)
{
    RefuseAssignedSweptKeys(m_document, m_grid);
    CheckPoints(m_grid, warnings);
    CheckVariation(m_grid, m_document.sweep ? m_document.sweep->origin : m_path, warnings);
}

std::string
Sweep::ResolvedToml(const Engine& engine) const
{
    Document resolved = m_document;
    resolved.Override("sweep.engine", Value{engine.Name()});
    resolved.Override("sweep.model_version", Value{engine.ModelVersion()});
    std::string source = Value{m_path}.ToToml();
    for (const std::string& assignment : m_assignments)
    {
        source += " --set " + Value{assignment}.ToToml();
    }
    return fmt::format("# What made this folder, with wifi-policing {}. It came from {}\n"
                       "# To repeat it: wifi-policing sweep THIS_FOLDER --out NEW_FOLDER\n{}",
                       ProgramVersion(),
                       source,
                       resolved.ToToml());
}

void
Sweep::ReferTo(std::string copy)
{
    m_copy = std::move(copy);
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
        const Scenario scenario = m_grid.ScenarioAt(point, ignored);
        if (engine.Unmodelled(scenario) || engine.Lacks(scenario))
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
                    ShellQuoted(m_copy.empty() ? m_path : m_copy)};
                RequireModelled(engine, point.experiment.scenario, m_path);
                for (const std::string& assignment : m_assignments)
                {
                    point.runArguments += m_copy.empty() ? " --set " + ShellQuoted(assignment) : "";
                }
                for (const auto& [key, value] : InSettingOrder(m_grid.ValuesAt(index)))
                {
                    point.runArguments += " --set " + ShellQuoted(key + '=' + value.ToToml());
                }
                return point;
            }};
}

} // namespace ns3::policing
