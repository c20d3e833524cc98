// SPDX-License-Identifier: GPL-2.0-only

#include "study/validation/lab.h"

#include <gmock/gmock.h>
#include <unistd.h>

namespace ns3::policing::test
{

/// Attempts of 1 a second above and below 10 in turn, so that the mean of any pair of runs is 10.
class WaveringEngine : public Engine
{
  public:
    std::string Name() const override
    {
        return "wavering";
    }

    std::string ModelVersion() const override
    {
        return "1";
    }

    std::optional<std::string> Unmodelled(const Scenario&) const override
    {
        return std::nullopt;
    }

    RunResult Run(const Scenario& scenario, const RunOptions& options) const override
    {
        RunResult result;
        result.stations.emplace_back().figures[ATTEMPTS_PER_S] = m_runs++ % 2 == 0 ? 9 : 11;
        options.observer->OnPeriod(scenario.durationS, result.stations);
        return result;
    }

  private:
    mutable unsigned m_runs{0};
};

class LabTest : public testing::Test
{
  protected:
    /// The cell for a target from `least` to `most`.
    std::string Settle(double least, double most)
    {
        std::string cell;
        const auto procedure = [&](validation::Lab& lab) {
            const auto trial = validation::Trial().With(validation::FAIR, 1);
            cell = lab.Settle(trial, validation::FAIR, ATTEMPTS_PER_S, least, most);
            return Table({"unused"});
        };
        m_lab.Conduct(procedure, 1);
        return cell;
    }

    void TearDown() override
    {
        std::filesystem::remove_all(m_folder);
    }

    const std::filesystem::path m_folder{testing::TempDir() + "lab-" + std::to_string(getpid())};
    WaveringEngine m_engine;
    validation::Lab m_lab{m_folder, m_engine};
};

// The interval is 1.84 at 4 runs, 0.89 at 8, 0.55 at 16 and 0.06 at 1,024.

TEST_F(LabTest, AddsNoRunsToAClearVerdict)
{
    EXPECT_EQ(Settle(8, 12), "10.000 ± 1.837 (4)");
    EXPECT_EQ(m_lab.GetVerdicts().failed, 0U);
    EXPECT_EQ(Settle(12, 14), "10.000 ± 1.837 FAILS (4)");
    EXPECT_EQ(m_lab.GetVerdicts().failed, 1U);
}

TEST_F(LabTest, DoubtsANarrowPassAsMuchAsANarrowFailure)
{
    EXPECT_EQ(Settle(9.4, 14), "10.000 ± 0.550 (16)");
    EXPECT_EQ(Settle(10.6, 14), "10.000 ± 0.550 FAILS (16)");
    EXPECT_EQ(Settle(6, 10.6), "10.000 ± 0.550 (16)");
    EXPECT_EQ(m_lab.GetVerdicts().passed, 1U);
}

TEST_F(LabTest, SaysWhenItRanOutOfRuns)
{
    EXPECT_EQ(Settle(9.99, 14), "10.000 ± 0.061 (1024, in doubt)");
}

} // namespace ns3::policing::test
