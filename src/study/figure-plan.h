// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_FIGURE_PLAN_H
#define WIFI_POLICING_FIGURE_PLAN_H

#include "study/figure-catalogue.h"
#include "study/figure-request.h"
#include "sweep/sweep.h"

namespace ns3::policing
{

/// A source of figures as one call will make it.
struct FigurePlan
{
    const FigureSource& source;
    std::filesystem::path file;
    const Engine& engine;
    std::vector<std::string> shortening;
    std::string flags; ///< with which its figures come out the same when asked for by number
    Sweep sweep;
    std::string text{}; ///< of the file

    bool UsesStore() const;
};

/// @throws InputError
FigurePlan PlanFigure(const FigureSource& source, const FigureRequest& request, Warnings& warnings);

} // namespace ns3::policing

#endif // WIFI_POLICING_FIGURE_PLAN_H
