// SPDX-License-Identifier: GPL-2.0-only

#include "engine/slot/cell/links.h"

#include "engine/arrivals.h"
#include "engine/recorder.h"

namespace ns3::policing::slot::cell
{

Links::Links(const Scenario& scenario, bool findsPlain)
    : m_nodes(scenario.StationCount() + 1),
      m_ap(static_cast<NodeId>(m_nodes.size() - 1)),
      m_timeoutUs(Airtime(*scenario.standard).ResponseTimeout()),
      m_standard(*scenario.standard),
      m_findsPlain(findsPlain)
{
    const Airtime airtime(m_standard);
    std::size_t downlinks = 0;
    for (const Group& group : scenario.groups)
    {
        for (uint32_t i = 0; i < group.count; ++i)
        {
            Node& node = m_nodes[m_groupOf.size()];
            node.address = AddressOfStation(m_groupOf.size());
            m_groupOf.push_back(&group);
            node.downlink = group.direction == Direction::DOWN;
            node.dataUs = airtime.Data(group.payloadBytes, group.rateMbps, scenario.qos);
            node.ackUs = m_standard.sifsUs + airtime.Ack(group.rateMbps);
            if (node.downlink ? scenario.rts : group.rts)
            {
                node.rtsUs = airtime.Rts(group.rateMbps);
                node.handshakeUs = node.rtsUs + node.ackUs + m_standard.sifsUs;
            }
            node.frameErrorRate = group.frameErrorRate;
            node.errors = {group.frameErrorRate, group.errorBurst};
            node.mpduBytes = MpduBytes(group.payloadBytes, scenario.qos);
            node.rateMbps = group.rateMbps;
            node.signalDbm = PowerDbmAt(group.distanceM);
            node.category = static_cast<Word>(group.category);
            const bool alike = &node == m_nodes.data() || node.OpeningUs() == m_commonOpeningUs;
            m_commonOpeningUs = alike ? node.OpeningUs() : 0;
            downlinks += node.downlink ? 1 : 0;
        }
    }
    m_downlink.set_capacity(downlinks * QUEUE_LIMIT);
}

void
Links::SetSaturating(Node& link, bool saturating)
{
    m_saturated -= link.saturating ? 1 : 0;
    link.saturating = saturating;
    m_saturated += link.saturating ? 1 : 0;
    ReviewPlainness(link);
}

void
Links::ReviewPlainness(Node& node)
{
    m_plain -= node.plain ? 1 : 0;
    node.plain = node.IsPlain() && !node.downlink && m_findsPlain;
    m_plain += node.plain ? 1 : 0;
}

void
Links::Enqueue(NodeId station, int64_t nowUs)
{
    if (const NodeId sender = SenderFor(station); !HasFrame(sender))
    {
        // The last frame's exchange has been played already, but may not have ended yet.
        m_nodes[sender].headSinceUs = std::max(m_nodes[sender].headSinceUs, nowUs);
    }
    ++m_nodes[station].queued;
    if (m_nodes[station].downlink)
    {
        m_downlink.push_back(station);
    }
}

void
Links::Flush(NodeId station)
{
    Node& link = m_nodes[station];
    link.queued = 0;
    SetSaturating(link, false);
    link.ResetWindow();
    if (link.downlink)
    {
        m_downlink.erase(std::remove(m_downlink.begin(), m_downlink.end(), station),
                         m_downlink.end());
    }
}

Tally
Links::TallyOf(NodeId station) const
{
    const Node& node = m_nodes[station];
    const Group& group = *m_groupOf[station];
    const auto attempts = static_cast<double>(node.attempts);
    // A station that receives sends an ACK for each frame, and a CTS for each RTS.
    const int64_t responsesUs = (node.ackUs - m_standard.sifsUs) * (node.rtsUs != 0 ? 2 : 1);
    const uint64_t airtimeUs =
        node.attempts * (node.dataUs + node.rtsUs) + node.unansweredRts * node.rtsUs +
        node.cfEnds * Airtime(m_standard).CfEnd() + node.received * responsesUs;
    return {attempts,
            static_cast<double>(node.acknowledged),
            static_cast<double>(node.suppressed),
            static_cast<double>(node.lost),
            static_cast<double>((node.acknowledged - node.discarded + node.received) *
                                group.payloadBytes),
            attempts * group.rateMbps,
            attempts,
            static_cast<double>(airtimeUs) / 1e6,
            static_cast<double>(node.served),
            static_cast<double>(node.delaySumUs) / 1e6};
}

} // namespace ns3::policing::slot::cell
