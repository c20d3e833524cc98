// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SITE_ISLAND_H
#define WIFI_POLICING_SITE_ISLAND_H

#include "scenario/scenario.h"

namespace ns3::policing::slot::site
{

/// Some APs with all their stations, by their numbers in the scenario and in its order.
struct Island
{
    std::vector<std::size_t> stations;
    std::vector<std::size_t> aps;

    /// Everyone.
    static Island Whole(const Scenario& scenario);
};

/// The smallest islands such that no signal, however weak, reaches from one to another.
std::vector<Island> IslandsOf(const Scenario& scenario);

} // namespace ns3::policing::slot::site

#endif // WIFI_POLICING_SITE_ISLAND_H
