// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_FAIR_RULES_H
#define WIFI_POLICING_FAIR_RULES_H

#include "scenario/scenario.h"

#include "ns3/policing-carrier-sense.h"
#include "ns3/policing-lookout.h"

namespace ns3::policing::slot
{

/// What an AP's driver takes for fair: in one category, or in four as PolicingApWifiMac would.
std::vector<FairAccess> FairAccessAt(const Scenario& scenario, std::size_t ap);

/// An AP's carrier sense, in microseconds. It counts only the categories that its stations send in.
CarrierSense CarrierSenseAt(const Scenario& scenario, std::size_t ap, Policer& policer);

/// Tells the policer's Lookout, if it has one, the scenario's timing. Returns it.
Lookout* ReadyLookout(const Scenario& scenario, Policer& policer);

Lookout::NoticeLengths NoticeLengthsOf(const Scenario& scenario);

} // namespace ns3::policing::slot

#endif // WIFI_POLICING_FAIR_RULES_H
