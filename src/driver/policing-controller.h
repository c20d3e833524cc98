// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_CONTROLLER_H
#define POLICING_CONTROLLER_H

#include "policing-control-law.h"

#include <algorithm>

namespace ns3::policing
{

/// How an AP polices.
struct Policy
{
    bool enabled{true}; ///< if not, it measures and does nothing
    double alpha{0.1};
    std::string controlLaw{"algorithm-1"};
    std::string estimator{"virtual-mac"};
    bool disassociate{true};
    uint32_t disassociationPeriods{3}; ///< periods in a row above the fair rate at P_NACK = 1
    bool surcharge{false}; ///< count frames that skip the countdown twice; not in the paper
};

/// What is remembered of a station from period to period, and while it is away.
struct Standing
{
    double penalty{0};          ///< p_i
    uint32_t defiantPeriods{0}; ///< periods in a row above the fair rate at P_NACK = 1

    double NackProbability() const
    {
        return std::clamp(penalty, 0.0, 1.0);
    }
};

/// The control law, and the rule for a station that it cannot slow.
class Controller
{
  public:
    /// @throws std::invalid_argument if the policy names no known control law
    explicit Controller(const Policy& policy);

    void SetPolicy(const Policy& policy);

    const Policy& GetPolicy() const
    {
        return m_policy;
    }

    /// Takes a station through one update. Returns whether it is to be disassociated.
    bool Judge(Standing& standing, const Observation& seen);

  private:
    Policy m_policy;
    std::unique_ptr<ControlLaw> m_law;
};

} // namespace ns3::policing

#endif // POLICING_CONTROLLER_H
