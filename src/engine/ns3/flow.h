// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_FLOW_H
#define WIFI_POLICING_FLOW_H

#include "engine/ns3/network.h"

#include <memory>

namespace ns3::policing::full
{

/// The traffic between one station and the AP, over ns-3's sockets.
class Flow
{
  public:
    virtual ~Flow() = default;

    /// The two are called in turn, Start first.
    virtual void Start() = 0;
    virtual void Stop() = 0;

    /// The payload that has reached the receiving application.
    virtual uint64_t DeliveredBytes() const = 0;
};

/// The flow of a station. It takes a random stream from the network, and must outlive the run.
std::unique_ptr<Flow> MakeFlow(const Scenario& scenario,
                               const Group& group,
                               Network& network,
                               std::size_t station);

} // namespace ns3::policing::full

#endif // WIFI_POLICING_FLOW_H
