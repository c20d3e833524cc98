// SPDX-License-Identifier: GPL-2.0-only

#include "host/version.h"

namespace ns3::policing
{

const char*
ProgramVersion()
{
    return WIFI_POLICING_VERSION;
}

const char*
Ns3Version()
{
    return WIFI_POLICING_NS3_VERSION;
}

} // namespace ns3::policing
