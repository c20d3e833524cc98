// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_ARRIVALS_H
#define WIFI_POLICING_ARRIVALS_H

#include "scenario/scenario.h"

#include <functional>

namespace ns3::policing
{

/// The packets that a flow may have waiting. Beyond that, arrivals are lost.
constexpr uint32_t QUEUE_LIMIT = 500;

/// What a saturated source keeps queued without aggregation: the frame on the air and the next.
constexpr uint32_t SATURATED_BACKLOG = 2;

/// With aggregation: the largest A-MPDU, and the one that is built as that one is answered.
constexpr uint32_t AGGREGATED_BACKLOG = 128;

/// One of those, or as many more as a larger Block Ack window needs.
inline uint32_t
BacklogUnder(const Standard& standard)
{
    return standard.Aggregates() ? std::max(AGGREGATED_BACKLOG, 2 * standard.blockAckWindow)
                                 : SATURATED_BACKLOG;
}

/// Whether the traffic is UDP that arrives by a clock of its own.
bool HasArrivals(Traffic traffic);

/// Turns a draw from [0, 1) into one from the exponential distribution with a mean of 1.
double UnitExponential(double uniform);

/// When the packets of constant, Poisson, on-off and video traffic arrive.
class Arrivals
{
  public:
    /// @param uniform draws from [0, 1)
    Arrivals(const Group& group, std::function<double()> uniform);

    /// @param exponential gives UnitExponential() of the draw that `uniform` would have made
    Arrivals(const Group& group,
             std::function<double()> uniform,
             std::function<double()> exponential);

    /// The time of the first packet of a flow that starts now, at a random phase.
    double First(double nowS);

    /// The time of the packet after the last one given.
    double Next();

  private:
    double Exponential(double mean);

    const Group& m_group;
    std::function<double()> m_uniform;
    std::function<double()> m_exponential;
    double m_gapS;
    double m_lastS{0};
    double m_onUntilS{0};
    uint64_t m_videoFrame{0};
    double m_videoPackets{0}; ///< still owed for the frames so far
};

} // namespace ns3::policing

#endif // WIFI_POLICING_ARRIVALS_H
