// SPDX-License-Identifier: GPL-2.0-only

#include "cli/subcommands.h"
#include "host/data-folder.h"

namespace ns3::policing::cli
{

int
Plot(const PlotArguments& arguments)
{
    std::vector<std::string> words{"results"};
    if (!arguments.out.empty())
    {
        words.push_back("--out=" + arguments.out);
    }
    for (const std::string& metric : arguments.metrics)
    {
        words.push_back("--metric=" + metric);
    }
    words.emplace_back("--");
    words.insert(words.end(), arguments.folders.begin(), arguments.folders.end());
    return ExecutePlotter(words);
}

} // namespace ns3::policing::cli
