// SPDX-License-Identifier: GPL-2.0-only

#include "policing-estimator.h"

#include "policing-virtual-mac.h"

namespace ns3::policing
{
namespace
{

/**
 * Section 5.2 of the paper, read literally: g(f_1) attempts a slot, with f_1 from the share of
 * busy slots. The firmware counts frames that arrived, not attempts, so this is too generous.
 */
class PrintedEstimator : public FairRateEstimator
{
  public:
    double FairFrames(const ChannelSample& sample, const FairAccess& fair) override
    {
        const double idle = sample.all.slots - (fair.edca ? sample.all.busy : 0);
        const double slots = idle + sample.exchanges;
        if (slots == 0)
        {
            return 0;
        }
        const double failure = fair.backoff.FailureFromVirtual(sample.exchanges / slots);
        return fair.backoff.AttemptProbability(failure) * slots;
    }
};

} // namespace

Registry<FairRateEstimator>&
Estimators()
{
    static auto registry = Registry<FairRateEstimator>()
                               .Add<VirtualMacEstimator>("virtual-mac")
                               .Add<PrintedEstimator>("printed");
    return registry;
}

} // namespace ns3::policing
