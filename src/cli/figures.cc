// SPDX-License-Identifier: GPL-2.0-only

#include "study/figures.h"

#include "cli/subcommands.h"
#include "cli/warnings.h"
#include "host/data-folder.h"

namespace ns3::policing::cli
{

int
MakeFigures(const FiguresArguments& arguments)
{
    Warnings warnings;
    const std::list<FigurePlan> plans = PlanFigures(arguments, warnings);
    PrintWarnings(warnings);
    WriteFigureData(plans, arguments);
    return ExecutePlotter({"figures", "--", arguments.out});
}

} // namespace ns3::policing::cli
