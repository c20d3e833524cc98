// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_CONTROL_LAW_H
#define POLICING_CONTROL_LAW_H

#include "policing-registry.h"

#include "ns3/policing-shared-memory.h"

namespace ns3::policing
{

/// What an AP knows of one station when an update period ends.
struct Observation
{
    StationAddress station{};
    double rateRatio{0}; ///< x / x̄ while the station was associated
    double presence{1};  ///< its share of the period, measured in the frames a fair station sends
};

/// Turns observations into penalties. One object serves all stations of an AP.
class ControlLaw
{
  public:
    virtual ~ControlLaw() = default;

    /// p(t + 1) from p(t). P_NACK is the result cut to 0..1.
    virtual double NextPenalty(double penalty, const Observation& seen, double alpha) = 0;
};

/// The control laws by name; "algorithm-1" is the paper's, and "credit" a variant.
Registry<ControlLaw>& ControlLaws();

} // namespace ns3::policing

#endif // POLICING_CONTROL_LAW_H
