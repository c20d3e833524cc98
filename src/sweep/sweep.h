// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SWEEP_H
#define WIFI_POLICING_SWEEP_H

#include "sweep/batch.h"
#include "sweep/grid.h"

namespace ns3::policing
{

/// The name of ResolvedToml() in an output folder.
inline const std::string RESOLVED_SWEEP = "resolved-sweep.toml";

/// The KEY of a --set KEY=VALUE.
std::string AssignedKey(const std::string& assignment);

/// A sweep file with its --set assignments, every point of which is known to be a valid scenario.
class Sweep
{
  public:
    /// An assignment to "sweep.KEY" changes the [sweep] table. @throws InputError
    Sweep(std::string path, std::vector<std::string> assignments, Warnings& warnings);

    /// The same for a file that has been parsed already.
    Sweep(std::string path,
          Document file,
          std::vector<std::string> assignments,
          Warnings& warnings);

    const Grid& GetGrid() const;

    /// A file that needs no assignments or options to give the same results on that engine.
    std::string ResolvedToml(const Engine& engine) const;

    /// From now on, the command that repeats a failed run names this copy of ResolvedToml().
    void ReferTo(std::string copy);

    /// Whether the engine models every point.
    bool IsModelledBy(const Engine& engine) const;

    /// Its points throw InputError where the engine does not model them. Refers to this sweep.
    Batch BatchFor(const Engine& engine) const;

  private:
    std::string m_path;
    std::vector<std::string> m_assignments;
    Document m_document; ///< with the assignments
    Grid m_grid;
    std::string m_copy;
};

} // namespace ns3::policing

#endif // WIFI_POLICING_SWEEP_H
