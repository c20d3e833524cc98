// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SLURM_H
#define WIFI_POLICING_SLURM_H

#include "sweep/sweep.h"

namespace ns3::policing
{

struct SlurmRequest
{
    unsigned shards;
    std::vector<std::string> sbatchOptions;
    bool redoPartial;
};

/// Submits the jobs that fill the folder. @return 0, 2 for bad options, or 1 if Slurm refuses
int SubmitToSlurm(const Sweep& sweep,
                  const Engine& engine,
                  const std::filesystem::path& out,
                  const SlurmRequest& request);

/// The same for any subcommand that takes a file and sweep's options. @param command without those
/// two
int SubmitToSlurm(const std::vector<std::string>& command,
                  const std::string& toml,
                  const std::filesystem::path& out,
                  const SlurmRequest& request);

} // namespace ns3::policing

#endif // WIFI_POLICING_SLURM_H
