// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_RUN_FILES_H
#define WIFI_POLICING_RUN_FILES_H

#include "result/output-file.h"
#include "result/result.h"
#include "scenario/scenario.h"

namespace ns3::policing
{

/// What `run --out` writes. docs/results.md describes the files.
class RunFiles : public RunObserver
{
  public:
    /// @param folder empty to write nothing
    RunFiles(const Scenario& scenario, const std::string& folder, bool dumpMemory);

    void BeginRun(uint32_t run);
    void Commit(const std::string& resultJson);

    /// Writes the scenario as it was run, with the `run` options that repeat it.
    void WriteScenario(const std::string& options, const std::string& modelVersion) const;

    void OnPeriod(double endS, const std::vector<StationResult>& stations) override;
    void OnMemory(double timeS, const SharedMemory& memory) override;
    void OnMemoryOf(std::size_t ap, double timeS, const SharedMemory& memory) override;
    void OnMemoryOn(std::size_t ap,
                    uint8_t link,
                    double timeS,
                    const SharedMemory& memory) override;
    void OnPhyRate(double timeS, std::size_t station, double rateMbps) override;

  protected:
    uint32_t CurrentRun() const;

  private:
    void WriteMemory(const std::string& prefix, double timeS, const SharedMemory& memory) const;
    void WriteLinks(double endS, std::size_t station, const StationResult& period);
    std::vector<std::string> LeadingCells(double timeS, std::size_t station) const;

    const Scenario& m_scenario;
    std::vector<Station> m_stations;
    std::filesystem::path m_folder;
    bool m_dumpMemory;
    uint32_t m_run{0};
    std::optional<OutputFile> m_periods;
    std::optional<OutputFile> m_phyRates;
    std::optional<OutputFile> m_links;
};

} // namespace ns3::policing

#endif // WIFI_POLICING_RUN_FILES_H
