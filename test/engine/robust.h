// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_ROBUST_H
#define WIFI_POLICING_ROBUST_H

#include "running.h"

namespace ns3::policing::test
{

inline const std::string ROBUST = "policing.scheme = 'robust'\n";

class OnBothEngines : public OnAnEngine
{
};

struct OnLinks
{
    const char* top;
    const char* links;
    const char* keys;
    int fair;
};

} // namespace ns3::policing::test

#endif // WIFI_POLICING_ROBUST_H
