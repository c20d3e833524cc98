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

/**
 * Algorithm 1, but a station can save up one period of the fair rate. An honest station's luck
 * then evens out, where Algorithm 1 forgets its poor periods and charges for its good ones.
 */
class WithCredit : public ControlLaw
{
  public:
    double NextPenalty(double penalty, const Observation& seen, double alpha) override
    {
        return std::max(-alpha, penalty + alpha * seen.presence * (seen.rateRatio - 1));
    }
};

} // namespace

Registry<ControlLaw>&
ControlLaws()
{
    static auto registry =
        Registry<ControlLaw>().Add<Algorithm1>("algorithm-1").Add<WithCredit>("credit");
    return registry;
}

} // namespace ns3::policing
