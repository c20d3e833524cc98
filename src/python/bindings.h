// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_BINDINGS_H
#define WIFI_POLICING_BINDINGS_H

// Every file must see the same casters.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

namespace ns3::policing::python
{

namespace nb = nanobind;

void BindCommand(nb::module_& module);
void BindDetectors(nb::module_& module);
void BindStrategies(nb::module_& module);
void BindParts(nb::module_& module);
void BindEpisodes(nb::module_& module);

} // namespace ns3::policing::python

#endif // WIFI_POLICING_BINDINGS_H
