// SPDX-License-Identifier: GPL-2.0-only

#include "engine/analytic/bianchi-network.h"

#include "ns3/policing-portable-math.h"

#include <algorithm>

namespace ns3::policing::analytic
{

BianchiNetwork::BianchiNetwork(const Scenario& scenario)
    : m_scenario(scenario)
{
}

std::vector<StationClass>
BianchiNetwork::Classes() const
{
    std::vector<StationClass> classes;
    for (const Group& group : m_scenario.groups)
    {
        classes.push_back({group.count, group.access, group.frameErrorRate, 0});
    }
    return classes;
}

std::vector<double>
BianchiNetwork::RateRatios(const std::vector<StationClass>& classes) const
{
    const FixedPoint point = SolveFixedPoint(classes);
    const Backoff fair = m_scenario.HonestAccess();
    const double fairFailure = fair.FailureFromVirtual(1 - point.idle);
    const bool printed = m_scenario.policy.estimator == "printed";
    // The floor stands for the driver's: a cheat that leaves no slot idle has a finite ratio.
    const double fairRate =
        std::max(1e-6, fair.AttemptProbability(fairFailure) * (printed ? 1 : 1 - fairFailure));
    std::vector<double> ratios;
    for (std::size_t k = 0; k < classes.size(); ++k)
    {
        const double intact = 1 - Either(point.collision[k], classes[k].frameErrorRate);
        ratios.push_back(classes[k].count == 0 ? 0 : point.attempt[k] * intact / fairRate);
    }
    return ratios;
}

double
BianchiNetwork::MeanSlotS(const std::vector<StationClass>& classes, const FixedPoint& point) const
{
    struct Share
    {
        int64_t collisionUs;
        double silent; ///< the probability that nobody of the class sends
        double alone;  ///< that one of it is the only sender
    };

    const Standard& standard = *m_scenario.standard;
    const Airtime airtime(standard);
    const int64_t difsUs = standard.sifsUs + m_scenario.HonestAccess().aifsn * standard.slotUs;
    double meanUs = point.idle * static_cast<double>(standard.slotUs);
    std::vector<Share> shares;
    for (std::size_t k = 0; k < classes.size(); ++k)
    {
        const Group& group = m_scenario.groups[k];
        const int64_t dataUs = airtime.Data(group.payloadBytes, group.rateMbps, m_scenario.qos);
        const int64_t answerUs = standard.sifsUs + airtime.Ack(group.rateMbps);
        const int64_t rtsUs = airtime.Rts(group.rateMbps);
        const int64_t handshakeUs = group.rts ? rtsUs + answerUs + standard.sifsUs : 0;
        const double alone = classes[k].count * point.attempt[k] * (1 - point.collision[k]);
        // A suppressed frame costs as much as any other, since its NAV covers the missing ACK.
        meanUs += alone * static_cast<double>(handshakeUs + dataUs + answerUs + difsUs);
        shares.push_back({(group.rts ? rtsUs : dataUs) + difsUs,
                          Power(1 - point.attempt[k], classes[k].count),
                          alone});
    }

    // A collision lasts as long as its longest frame.
    std::stable_sort(shares.begin(), shares.end(), [](const Share& a, const Share& b) {
        return a.collisionUs > b.collisionUs;
    });
    double longerSilent = 1;
    for (const Share& share : shares)
    {
        const double longest = longerSilent * (1 - share.silent) - share.alone;
        meanUs += longest * static_cast<double>(share.collisionUs);
        longerSilent *= share.silent;
    }

    const int64_t beaconUs = airtime.Beacon(m_scenario.qos) + standard.sifsUs + standard.slotUs;
    const double beaconShare =
        static_cast<double>(beaconUs) / static_cast<double>(m_scenario.BeaconIntervalUs());
    return meanUs / 1e6 / (1 - beaconShare);
}

} // namespace ns3::policing::analytic
