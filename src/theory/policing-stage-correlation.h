// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_STAGE_CORRELATION_H
#define POLICING_STAGE_CORRELATION_H

#include "policing-backoff.h"

#include <vector>

namespace ns3::policing
{

/**
 * The first correction to Bianchi's assumption that stations are independent.
 *
 * A station is in a low backoff stage when the others have been quiet, and they tend to stay so.
 * This solves the linear-noise (Lyapunov) equation for the covariance of two stations' stages in a
 * saturated network of like stations; docs/estimator.md derives it.
 *
 * @param backoff the stations' backoff
 * @param countsBusySlots true for EDCA, whose counter also moves in a busy slot
 * @param failure the collision probability under independence
 * @return for each stage, the factor on an attempt's chance of not colliding
 */
std::vector<double> StageSuccessFactors(const Backoff& backoff,
                                        bool countsBusySlots,
                                        double failure);

} // namespace ns3::policing

#endif // POLICING_STAGE_CORRELATION_H
