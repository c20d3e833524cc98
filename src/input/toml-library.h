// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_TOML_LIBRARY_H
#define WIFI_POLICING_TOML_LIBRARY_H

#include "input/source-text.h"

// Malformed input breaks assertions of toml++ 3.3 on its way to a proper error, and with NDEBUG
// they become assumptions for the optimiser. So they are neither checked nor assumed.
#undef NDEBUG
#define TOML_MAX_NESTED_VALUES (ns3::policing::MAX_NESTING + 1) // the innermost value counts too
#define TOML_ASSERT(condition) static_cast<void>(0)
#include <toml++/toml.h>

#endif // WIFI_POLICING_TOML_LIBRARY_H
