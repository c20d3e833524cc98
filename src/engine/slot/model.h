// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_MODEL_H
#define WIFI_POLICING_MODEL_H

#include "engine/slot/backoff-wheel.h"
#include "result/delay-histogram.h"
#include "result/result.h"

#include "ns3/policing-strategy.h"

namespace ns3::policing::slot
{

/// The most that a Duration field can reserve.
constexpr int64_t MAX_NAV_US = 32767;

/// The MACs and the air between them. Packets, scripts and the drivers' updates come from outside.
class Model
{
  public:
    virtual ~Model() = default;

    /// Plays all that starts before `limitUs`. The calls below act at that time.
    virtual void RunUntil(int64_t limitUs) = 0;

    virtual void SetAccess(NodeId station, const Access& access) = 0;

    /// Those that bear on its frames, its address and its carrier sense.
    virtual void SetTricks(NodeId station, const Tricks& tricks) = 0;

    /// One packet arrives for the station's link. @param flow counts through its group's categories
    virtual void OfferTo(NodeId station, std::size_t flow) = 0;

    virtual void SetSaturated(NodeId station, bool saturated) = 0;

    /// Drops all that is queued on the station's links.
    virtual void Flush(NodeId station) = 0;

    virtual Tally TallyOf(NodeId station) const = 0;
    virtual DelayHistogram& DelaysOf(NodeId station) = 0;
};

} // namespace ns3::policing::slot

#endif // WIFI_POLICING_MODEL_H
