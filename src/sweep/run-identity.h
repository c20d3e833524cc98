// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_RUN_IDENTITY_H
#define WIFI_POLICING_RUN_IDENTITY_H

#include "sweep/measurement.h"

namespace ns3::policing
{

/// Names one run of one experiment under one model version.
using RunKey = std::array<uint8_t, 16>;

/// The seeds and store keys of an experiment's runs. Runs count from 1.
class RunIdentity
{
  public:
    explicit RunIdentity(const Experiment& experiment);

    /// Follows from the scenario's values and the run number alone.
    uint64_t Seed(uint32_t run) const;

    RunKey Key(uint32_t run) const;

  private:
    RunKey m_scenario;
    RunKey m_experiment;
};

} // namespace ns3::policing

#endif // WIFI_POLICING_RUN_IDENTITY_H
