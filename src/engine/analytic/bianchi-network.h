// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_BIANCHI_NETWORK_H
#define WIFI_POLICING_BIANCHI_NETWORK_H

#include "scenario/scenario.h"

#include "ns3/policing-fixed-point.h"

namespace ns3::policing::analytic
{

/// A scenario's saturated groups as the classes of Bianchi's model, with time put on its slots.
class BianchiNetwork
{
  public:
    /// The scenario must outlive the network.
    explicit BianchiNetwork(const Scenario& scenario);

    /// A class for each group, with P_NACK = 0.
    std::vector<StationClass> Classes() const;

    /// x / x̄ of each class, as the scenario's estimator has it when the model holds.
    std::vector<double> RateRatios(const std::vector<StationClass>& classes) const;

    /// E[T_slot], with the beacons' share of the time. The classes must follow the groups.
    double MeanSlotS(const std::vector<StationClass>& classes, const FixedPoint& point) const;

  private:
    const Scenario& m_scenario;
};

} // namespace ns3::policing::analytic

#endif // WIFI_POLICING_BIANCHI_NETWORK_H
