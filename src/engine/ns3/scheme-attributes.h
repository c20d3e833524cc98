// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SCHEME_ATTRIBUTES_H
#define WIFI_POLICING_SCHEME_ATTRIBUTES_H

#include "ns3/policing-controller.h"
#include "ns3/wifi-mac.h"

namespace ns3::policing::full
{

/// Gives a policing AP the scheme, its parameters and the response to its alarms.
void SetScheme(WifiMac& mac, const Policy& policy);

} // namespace ns3::policing::full

#endif // WIFI_POLICING_SCHEME_ATTRIBUTES_H
