// SPDX-License-Identifier: GPL-2.0-only

#include "cli/figure-catalogue.h"
#include "cli/subcommands.h"
#include "study/figure-plan.h"

namespace ns3::policing::cli
{
using policing::FigurePlan;
using policing::PlanFigure;
} // namespace ns3::policing::cli
