// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_EFFECT_H
#define WIFI_POLICING_EFFECT_H

#include "scenario/scenario.h"

namespace ns3::policing
{

/// A text that is the same for scenarios which differ only in values that nothing reads.
std::string EffectOf(Scenario scenario);

} // namespace ns3::policing

#endif // WIFI_POLICING_EFFECT_H
