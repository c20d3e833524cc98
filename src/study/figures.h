// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_FIGURES_H
#define WIFI_POLICING_FIGURES_H

#include "study/figure-plan.h"

#include <list>

namespace ns3::policing
{

/// A plan for each source of the figures that are asked for. @throws InputError
std::list<FigurePlan> PlanFigures(const FigureRequest& request, Warnings& warnings);

/// Does the runs, and writes the tables and the manifest from which the figures are drawn.
void WriteFigureData(const std::list<FigurePlan>& plans, const FigureRequest& request);

} // namespace ns3::policing

#endif // WIFI_POLICING_FIGURES_H
