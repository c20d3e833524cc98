// SPDX-License-Identifier: GPL-2.0-only

#include "policing-built-in-strategies.h"

namespace ns3::policing::built_in
{
namespace
{

/// With one attempt a frame, a missing ACK brings neither a retry nor a larger window.
class IgnoreAcks : public Strategy
{
  public:
    explicit IgnoreAcks(const StrategyParameters&)
    {
    }

    Move Next(const Situation& situation) override
    {
        Access access = situation.selfish;
        access.retryLimit = 1;
        access.cwMax = access.cwMin; // Block Ack Requests have no retry limit
        return {Activity::SENDING, access, FOREVER};
    }
};

} // namespace

StrategyKind
IgnoreAcksKind()
{
    return {"ignore-acks", "takes every frame for delivered", {}, Make<IgnoreAcks>};
}

} // namespace ns3::policing::built_in
