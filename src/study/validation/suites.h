// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SUITES_H
#define WIFI_POLICING_SUITES_H

#include "study/validation/lab.h"

namespace ns3::policing::validation
{

struct Suite
{
    std::string name;
    std::string description; ///< with its tolerances
    Lab::Procedure procedure;
};

const std::vector<Suite>& Suites();

// What policing must achieve, in policing-suites.cc.
Table CheckEstimator(Lab& lab);
Table CheckHonest(Lab& lab);
Table CheckCheats(Lab& lab);
Table CheckStandards(Lab& lab);
Table CheckStrain(Lab& lab);

// In adversary-suite.cc.
Table CheckAdversary(Lab& lab);

// What the robust scheme must achieve, in robust-suites.cc.
Table CheckRobustHonest(Lab& lab);
Table CheckRobustHours(Lab& lab);
Table CheckRobustHarm(Lab& lab);
Table CheckRobustSearch(Lab& lab);

// How the engines compare, in engine-suites.cc.
Table CheckSmoke(Lab& lab);
Table CheckAgreement(Lab& lab);
Table CheckAgreementOn80211be(Lab& lab);
Table CheckRandomNetworks(Lab& lab);
Table CheckBianchi(Lab& lab);

} // namespace ns3::policing::validation

#endif // WIFI_POLICING_SUITES_H
