// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_WARNINGS_H
#define WIFI_POLICING_WARNINGS_H

#include "scenario/reader.h"

namespace ns3::policing::cli
{

void PrintWarnings(const Warnings& warnings);

} // namespace ns3::policing::cli

#endif // WIFI_POLICING_WARNINGS_H
