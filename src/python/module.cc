// SPDX-License-Identifier: GPL-2.0-only

#include "python/bindings.h"

NB_MODULE(_core, module) // NOLINT(performance-unnecessary-value-param): the macro's
{
    using namespace ns3::policing::python;
    module.doc() = "The C++ of wifi_policing. Use it through that package.";
    nb::set_leak_warnings(false); // Python does not promise to free all objects as it ends
    BindCommand(module);
    BindDetectors(module);
    BindStrategies(module);
    BindParts(module);
    BindEpisodes(module);
}
