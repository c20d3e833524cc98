// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_VERSION_H
#define WIFI_POLICING_VERSION_H

namespace ns3::policing
{

/// The release of this program.
const char* ProgramVersion();

/// The release of ns-3 that it was built with; empty if there is none.
const char* Ns3Version();

} // namespace ns3::policing

#endif // WIFI_POLICING_VERSION_H
