// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_CAVEATS_H
#define POLICING_CAVEATS_H

#include "policing-ns3-compat.h"

namespace ns3::policing
{

/// What an AP that is set up like this cannot police, in a sentence each.
std::vector<std::string> CaveatsOf(const ApWifiMac& ap);

} // namespace ns3::policing

#endif // POLICING_CAVEATS_H
