// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_POLICING_KEYS_H
#define WIFI_POLICING_POLICING_KEYS_H

#include "scenario/key-builders.h"

#include "ns3/policing-estimator.h"

namespace ns3::policing::key_builders
{

inline const Range SPAN{0.001, MAX_DURATION_S, Unit::SECONDS};

/// Appends the keys of [policing], which the scenario and each of its APs have.
template <typename S>
std::vector<Key<S>>
WithPolicingKeys(std::vector<Key<S>> keys)
{
    const std::vector<Key<S>> policing{
        Flag<S>("policing.enabled",
                FIELD<&S::policy, &Policy::enabled>,
                "if not, the AP only measures"),
        Number<S>("policing.alpha",
                  FIELD<&S::policy, &Policy::alpha>,
                  {1e-6, 10},
                  "how fast the penalty follows a station's excess; the paper keeps it below 1"),
        Number<S>("policing.update_period",
                  FIELD<&S::updatePeriodS>,
                  SPAN,
                  "between updates of the penalties"),
        Choice<S>(
            "policing.estimator",
            FIELD<&S::policy, &Policy::estimator>,
            [] { return Estimators().Names(); },
            "how the fair rate is estimated"),
        Choice<S>(
            "policing.control_law",
            FIELD<&S::policy, &Policy::controlLaw>,
            [] { return ControlLaws().Names(); },
            "how rates become penalties"),
        Flag<S>("policing.disassociate",
                FIELD<&S::policy, &Policy::disassociate>,
                "disassociate a station that suppression cannot slow"),
        Number<S>("policing.disassociation_periods",
                  FIELD<&S::policy, &Policy::disassociationPeriods>,
                  {1, 1e6},
                  "periods in a row above the fair rate at P_NACK = 1 before that"),
        Flag<S>("policing.surcharge",
                FIELD<&S::policy, &Policy::surcharge>,
                "frames that skip the backoff countdown count twice; not in the paper"),
        Number<S>("policing.precision",
                  FIELD<&S::precision>,
                  {1e-6, 0.5},
                  "the error in f_v for which the analytic engine gives the observation time")};
    keys.insert(keys.end(), policing.begin(), policing.end());
    return keys;
}

} // namespace ns3::policing::key_builders

#endif // WIFI_POLICING_POLICING_KEYS_H
