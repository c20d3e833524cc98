// SPDX-License-Identifier: GPL-2.0-only

#include "engine/slot/site/link-frames.h"

#include "scenario/mcs-airtime.h"

namespace ns3::policing::slot::site
{
namespace
{

McsAirtime
McsOf(const Scenario& scenario, const Group& group)
{
    return {*scenario.standard,
            group.mcs,
            scenario.channelWidthMhz,
            scenario.streams,
            scenario.guardIntervalUs};
}

/// The rate of 802.11b, g or a from which those of the responses follow.
double
ReferenceRate(const Scenario& scenario, const Group& group)
{
    return scenario.standard->Aggregates() ? McsOf(scenario, group).ReferenceRateMbps()
                                           : group.rateMbps;
}

double
RtsReferenceRate(const Scenario& scenario, const Group& group)
{
    return scenario.standard->Aggregates() ? RtsRateMbps(group.mcs) : group.rateMbps;
}

Mode
ControlMode(const Scenario& scenario, double referenceMbps)
{
    const Standard& standard = *scenario.standard;
    return {scenario, Airtime(standard).ControlRate(referenceMbps), standard.dsss};
}

} // namespace

LinkFrames::LinkFrames(const Scenario& scenario, const Group& group, AccessCategory category)
    : data(scenario.standard->Aggregates()
               ? Mode(scenario, group.mcs)
               : Mode(scenario, group.rateMbps, scenario.standard->dsss)),
      control(ControlMode(scenario, ReferenceRate(scenario, group))),
      rts(ControlMode(scenario, RtsReferenceRate(scenario, group))),
      rateMbps(group.rateMbps),
      controlRateMbps(Airtime(*scenario.standard).ControlRate(ReferenceRate(scenario, group))),
      signalDbm(PowerDbmAt(group.distanceM)),
      mpduBytes(MpduBytes(group.payloadBytes, scenario.qos)),
      window(scenario.standard->blockAckWindow)
{
    const Standard& standard = *scenario.standard;
    const Airtime airtime(standard);
    const bool protects = group.direction == Direction::UP ? group.rts : scenario.rts;
    rtsUs = protects ? airtime.Rts(RtsReferenceRate(scenario, group)) : 0;
    ctsUs = airtime.Ack(RtsReferenceRate(scenario, group));
    ackUs = airtime.Ack(ReferenceRate(scenario, group));
    requestUs = airtime.BlockAckRequest(ReferenceRate(scenario, group));
    blockAckUs = airtime.BlockAck(ReferenceRate(scenario, group));

    const uint32_t limitBytes = scenario.MaxAmpduBytes(group, category);
    hasBlockAck = standard.Aggregates() && (limitBytes > 0 || standard.name != "802.11n");
    if (standard.Aggregates())
    {
        const McsAirtime mcs = McsOf(scenario, group);
        rateMbps = mcs.RateMbps();
        data.mpduUs = 8 * (AmpduBytes(mpduBytes, 3) - AmpduBytes(mpduBytes, 2)) / rateMbps;
        dataUs = {0, mcs.Ppdu(mpduBytes)};
        for (; mostMpdus < window; ++mostMpdus)
        {
            const uint32_t bytes = AmpduBytes(mpduBytes, mostMpdus + 1);
            if (bytes > limitBytes || mcs.Ppdu(bytes) > McsAirtime::LONGEST_PPDU_US)
            {
                break;
            }
            dataUs.push_back(mcs.Ppdu(bytes));
        }
    }
    else
    {
        dataUs = {0, airtime.Data(group.payloadBytes, group.rateMbps, scenario.qos)};
    }

    handshakeUs = protects ? rtsUs + ctsUs + 2 * standard.sifsUs : 0;
    // For an RTS and a TXOP, ns-3.44 times a request as if it went at the data's rate.
    constexpr uint32_t REQUEST_IN_AMPDU_BYTES = 28;
    const int64_t plannedUs =
        standard.CountsFailures() ? McsOf(scenario, group).Ppdu(REQUEST_IN_AMPDU_BYTES) : requestUs;
    exchangeUs = {handshakeUs + plannedUs + standard.sifsUs + blockAckUs};
    for (uint32_t mpdus = 1; mpdus <= mostMpdus; ++mpdus)
    {
        exchangeUs.push_back(handshakeUs + dataUs[mpdus] + standard.sifsUs + ResponseUs(mpdus));
    }
    if (scenario.channelWidthMhz > 20)
    {
        Scenario primary = scenario;
        primary.channelWidthMhz = 20;
        narrow = std::make_unique<LinkFrames>(primary, group, category);
    }
}

} // namespace ns3::policing::slot::site
