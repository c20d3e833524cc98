// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/worker.h"

#include "host/frontend.h"
#include "host/platform.h"
#include "input/source-text.h"
#include "scenario/reader.h"
#include "scenario/writer.h"

#include <fmt/format.h>
#include <sstream>

namespace ns3::policing
{

std::vector<double>
MeasureInWorker(const Experiment& experiment, uint64_t seed)
{
    const std::string request = fmt::format("{} {} {:d} {:d}\n{}",
                                            experiment.engine->Name(),
                                            seed,
                                            experiment.baseline,
                                            experiment.series,
                                            CanonicalToml(experiment.scenario));
    return DecodeValues(Frontend::Current().AskWorker(request));
}

std::string
Serve(const std::string& request)
{
    const std::size_t firstLineEnd = request.find('\n');
    std::istringstream firstLine(request.substr(0, firstLineEnd));
    std::string engine;
    uint64_t seed = 0;
    Experiment experiment;
    firstLine >> engine >> seed >> experiment.baseline >> experiment.series;
    experiment.engine = &FindEngine(engine);
    experiment.scenario = ParseScenario(request.substr(firstLineEnd + 1));
    return EncodeValues(Measure(experiment, seed));
}

void
ServeAsWorker()
{
    DieWithParent(); // a sweep that is killed leaves no worker behind
    fmt::print("{}\n", Serve(ReadBytes("-")));
}

} // namespace ns3::policing
