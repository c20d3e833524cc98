// SPDX-License-Identifier: GPL-2.0-only

#include "policing-control-law.h"

#include <algorithm>

namespace ns3::policing
{
namespace
{

/// The paper's Algorithm 1. The penalty has no upper bound, so debts are carried forward.
class Algorithm1 : public ControlLaw
{
  public:
    double NextPenalty(double penalty, const Observation& seen, double alpha) override
    {
        return std::max(0.0, penalty + alpha * seen.presence * (seen.rateRatio - 1));
    }
};

} // namespace

Registry<ControlLaw>&
ControlLaws()
{
    static auto registry = Registry<ControlLaw>().Add<Algorithm1>("algorithm-1");
    return registry;
}

} // namespace ns3::policing
