// SPDX-License-Identifier: GPL-2.0-only

#include "policing-backoff.h"

#include "policing-root.h"

namespace ns3::policing
{

double
Backoff::AttemptProbability(double failure) const
{
    // A sum over stages, since the paper's closed form is 0/0 at f = 0.5 and at f = 1.
    double attempts = 0;
    double slots = 0;
    double reached = 1;
    for (uint32_t stage = 0; stage < retryLimit; ++stage)
    {
        attempts += reached;
        slots += reached * (Window(stage) + 1) / 2;
        reached *= failure;
    }
    return attempts / slots;
}

double
Backoff::VirtualFailure(double failure) const
{
    return Either(AttemptProbability(failure), failure);
}

double
Backoff::FailureFromVirtual(double virtualFailure) const
{
    return FallingRoot([&](double failure) { return virtualFailure - VirtualFailure(failure); });
}

} // namespace ns3::policing
