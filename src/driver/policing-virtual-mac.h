// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_VIRTUAL_MAC_H
#define POLICING_VIRTUAL_MAC_H

#include "policing-estimator.h"

namespace ns3::policing
{

/**
 * Follows a fair saturated station through the slots that the AP counted, taking that station to
 * be one of those on the channel. docs/estimator.md derives each step; no constant is fitted.
 */
class VirtualMacEstimator : public FairRateEstimator
{
  public:
    double FairFrames(const ChannelSample& sample, const FairAccess& fair) override;

  private:
    /// StageSuccessFactors, which is costly and varies slowly, to the nearest 0.02 of failure.
    const std::vector<double>& SuccessFactors(const FairAccess& fair, double failure);

    FairAccess m_cachedFor;
    std::map<long, std::vector<double>> m_successFactors;
};

} // namespace ns3::policing

#endif // POLICING_VIRTUAL_MAC_H
