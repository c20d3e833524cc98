// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_RANDOM_NETWORKS_H
#define WIFI_POLICING_RANDOM_NETWORKS_H

#include "study/validation/lab.h"

namespace ns3::policing::validation
{

struct RandomNetwork
{
    Trial trial;
    bool hidden; ///< some of its nodes may not hear each other
};

/// A network drawn over all that the slot engine models. A number always gives the same one.
RandomNetwork DrawNetwork(uint64_t number);

} // namespace ns3::policing::validation

#endif // WIFI_POLICING_RANDOM_NETWORKS_H
