// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_FIGURE_CATALOGUE_H
#define WIFI_POLICING_FIGURE_CATALOGUE_H

#include <string>
#include <vector>

namespace ns3::policing
{

/// A file of examples/figures, and how its data is made.
struct FigureSource
{
    enum class Kind
    {
        EXPERIMENT,      ///< a sweep on the engine that the user asks for
        LARGE_STUDY,     ///< a sweep that only the slot engine finishes in hours or less
        THEORY,          ///< a sweep on the analytic engine
        BACKOFF_CURVES,  ///< the backoff function of its one group
        OBSERVATION_TIME ///< the analytic engine's observation time at each point
    };

    std::string name;
    Kind kind;
    std::vector<int> figures;
    std::vector<std::string> shortening{"sweep.runs=3"}; ///< on ns3 without --full
};

/// Figures 1 to 18 are the paper's, of which 4 and 5 are diagrams. The later ones are ours.
const std::vector<FigureSource>& FigureSources();

} // namespace ns3::policing

#endif // WIFI_POLICING_FIGURE_CATALOGUE_H
