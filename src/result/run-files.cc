// SPDX-License-Identifier: GPL-2.0-only

#include "result/run-files.h"

#include "host/version.h"
#include "scenario/writer.h"

#include <algorithm>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace ns3::policing
{

RunFiles::RunFiles(const Scenario& scenario, const std::string& folder, bool dumpMemory)
    : m_scenario(scenario),
      m_stations(scenario.Stations()),
      m_folder(folder),
      m_dumpMemory(dumpMemory)
{
    if (folder.empty())
    {
        return;
    }
    MakeFolder(dumpMemory ? m_folder / "memory" : m_folder);
    const std::string lead =
        scenario.aps.empty() ? "run,time_s,station,group" : "run,time_s,station,group,ap";
    m_periods.emplace(m_folder / "periods.csv");
    m_periods->Write(fmt::format("{},{},attempts,acknowledged,suppressed,lost,associated\n",
                                 lead,
                                 fmt::join(FIGURE_NAMES, ",")));
    if (scenario.links > 1)
    {
        std::vector<std::string> heads{lead, "link"};
        for (const Figure figure : LINK_FIGURES)
        {
            heads.emplace_back(FIGURE_NAMES[figure]);
        }
        m_links.emplace(m_folder / "links.csv");
        m_links->WriteCsvRow(heads);
    }
    if (std::any_of(scenario.groups.begin(), scenario.groups.end(), [](const Group& group) {
            return group.rateControl != RateControl::CONSTANT;
        }))
    {
        m_phyRates.emplace(m_folder / "phy-rates.csv");
        m_phyRates->Write(lead + ",phy_rate_mbps\n");
    }
}

void
RunFiles::BeginRun(uint32_t run)
{
    m_run = run;
}

uint32_t
RunFiles::CurrentRun() const
{
    return m_run;
}

std::vector<std::string>
RunFiles::LeadingCells(double timeS, std::size_t station) const
{
    std::vector<std::string> cells{std::to_string(m_run),
                                   fmt::format("{}", timeS),
                                   CsvText(m_stations[station].name),
                                   CsvText(m_scenario.groups[m_stations[station].group].name)};
    if (!m_scenario.aps.empty())
    {
        cells.push_back(CsvText(m_scenario.aps[m_stations[station].ap].name));
    }
    return cells;
}

void
RunFiles::OnPeriod(double endS, const std::vector<StationResult>& stations)
{
    for (std::size_t i = 0; m_periods && i < stations.size(); ++i)
    {
        std::vector<std::string> row = LeadingCells(endS, i);
        const Figures& figures = stations[i].figures;
        std::transform(figures.begin(), figures.end(), std::back_inserter(row), CsvNumber);
        const Tally& tally = stations[i].tally;
        for (const double count :
             {tally.attempts, tally.acknowledged, tally.suppressed, tally.lost})
        {
            row.push_back(fmt::format("{:.15g}", count));
        }
        row.emplace_back(stations[i].associated ? "true" : "false");
        m_periods->WriteCsvRow(row);
        if (m_links)
        {
            WriteLinks(endS, i, stations[i]);
        }
    }
}

void
RunFiles::WriteLinks(double endS, std::size_t station, const StationResult& period)
{
    for (const uint8_t link : m_scenario.LinksOf(m_scenario.groups[m_stations[station].group]))
    {
        std::vector<std::string> row = LeadingCells(endS, station);
        row.push_back(std::to_string(link));
        for (const Figure figure : LINK_FIGURES)
        {
            row.push_back(CsvNumber(period.links.at(link)[figure]));
        }
        m_links.value().WriteCsvRow(row);
    }
}

void
RunFiles::OnMemory(double timeS, const SharedMemory& memory)
{
    WriteMemory("", timeS, memory);
}

void
RunFiles::OnMemoryOf(std::size_t ap, double timeS, const SharedMemory& memory)
{
    ap == 0 ? OnMemory(timeS, memory) : WriteMemory(fmt::format("ap{}-", ap + 1), timeS, memory);
}

void
RunFiles::OnMemoryOn(std::size_t ap, uint8_t link, double timeS, const SharedMemory& memory)
{
    const std::string owner = ap == 0 ? "" : fmt::format("ap{}-", ap + 1);
    link == 0 ? OnMemoryOf(ap, timeS, memory)
              : WriteMemory(fmt::format("{}link{}-", owner, link), timeS, memory);
}

void
RunFiles::WriteMemory(const std::string& prefix, double timeS, const SharedMemory& memory) const
{
    if (m_dumpMemory)
    {
        const std::vector<uint8_t> image = memory.Image();
        WriteFile(m_folder / "memory" / fmt::format("{}run{}-{:010.3f}s.bin", prefix, m_run, timeS),
                  std::string(image.begin(), image.end()));
    }
}

void
RunFiles::OnPhyRate(double timeS, std::size_t station, double rateMbps)
{
    if (m_phyRates)
    {
        std::vector<std::string> row = LeadingCells(timeS, station);
        row.push_back(CsvNumber(rateMbps));
        m_phyRates->WriteCsvRow(row);
    }
}

void
RunFiles::WriteScenario(const std::string& options, const std::string& modelVersion) const
{
    const std::string name = "resolved-scenario.toml";
    if (m_periods)
    {
        WriteFile(m_folder / name,
                  fmt::format("# What made this folder, with wifi-policing {} and model version {}."
                              "\n# To repeat it: wifi-policing run {} {}\n{}",
                              ProgramVersion(),
                              modelVersion,
                              name,
                              options,
                              CanonicalToml(m_scenario)));
    }
}

void
RunFiles::Commit(const std::string& resultJson)
{
    if (m_phyRates)
    {
        m_phyRates->Commit();
    }
    if (m_links)
    {
        m_links->Commit();
    }
    if (m_periods)
    {
        m_periods->Commit();
        WriteFile(m_folder / "result.json", resultJson);
    }
}

} // namespace ns3::policing
