// SPDX-License-Identifier: GPL-2.0-only

#include "engine/slot/cell.h"

#include "engine/arrivals.h"
#include "engine/recorder.h"
#include "engine/slot/fair-rules.h"

namespace ns3::policing::slot
{

Cell::Cell(const Scenario& scenario, Policer& policer, uint64_t seed, bool takesShortCuts)
    : m_scenario(scenario),
      m_policer(policer),
      m_airtime(*scenario.standard),
      m_sifsUs(scenario.standard->sifsUs),
      m_slotUs(scenario.standard->slotUs),
      m_pifsUs(m_sifsUs + m_slotUs),
      m_fairAifsUs(m_sifsUs + scenario.HonestAccess().aifsn * m_slotUs),
      m_timeoutUs(m_airtime.ResponseTimeout()),
      m_beaconUs(m_airtime.Beacon(scenario.qos)),
      m_beaconIntervalUs(scenario.BeaconIntervalUs()),
      m_afterCollision(m_timeoutUs, m_airtime.EifsExtra(), m_slotUs),
      m_takesShortCuts(takesShortCuts),
      m_lookout(ReadyLookout(scenario, policer)),
      m_random(seed),
      m_nodes(scenario.StationCount() + 1),
      m_ap(static_cast<NodeId>(m_nodes.size() - 1)),
      m_contention(m_nodes.size(), m_slotUs, m_sifsUs, scenario.qos, scenario.HonestAccess().aifsn),
      m_senders(m_nodes.size()),
      m_nextBeaconUs(ToMicroseconds(m_random.Uniform() * scenario.beaconIntervalS))
{
    if (!Radio::IsUniform(scenario))
    {
        m_radio.emplace(scenario);
    }
    if (policer.GetMemory()[layout::CATEGORIES] > 1)
    {
        m_sense.emplace(CarrierSenseAt(scenario, 0, policer));
    }
    std::size_t downlinks = 0;
    for (const Group& group : scenario.groups)
    {
        for (uint32_t i = 0; i < group.count; ++i)
        {
            Node& node = m_nodes[m_groupOf.size()];
            node.address = AddressOfStation(m_groupOf.size());
            m_groupOf.push_back(&group);
            node.downlink = group.direction == Direction::DOWN;
            node.dataUs = m_airtime.Data(group.payloadBytes, group.rateMbps, scenario.qos);
            node.ackUs = m_sifsUs + m_airtime.Ack(group.rateMbps);
            if (node.downlink ? scenario.rts : group.rts)
            {
                node.rtsUs = m_airtime.Rts(group.rateMbps);
                node.handshakeUs = node.rtsUs + node.ackUs + m_sifsUs;
            }
            node.frameErrorRate = group.frameErrorRate;
            node.errors = {group.frameErrorRate, group.errorBurst};
            node.mpduBytes = MpduBytes(group.payloadBytes, scenario.qos);
            node.rateMbps = group.rateMbps;
            node.category = static_cast<Word>(group.category);
            const bool alike = &node == m_nodes.data() || node.OpeningUs() == m_commonOpeningUs;
            m_commonOpeningUs = alike ? node.OpeningUs() : 0;
            downlinks += node.downlink ? 1 : 0;
        }
    }
    m_downlink.set_capacity(downlinks * QUEUE_LIMIT);
    if (m_sense || m_lookout != nullptr || !takesShortCuts)
    {
        m_kind = WATCHED;
    }
    else if (downlinks > 0 || m_radio)
    {
        m_kind = VARIED;
    }
    for (NodeId id = 0; id <= m_ap; ++id)
    {
        SetAccess(id, scenario.HonestAccess());
    }
}

bool
Cell::Suits(const Scenario& scenario)
{
    const auto opening = [&](const Group& group) {
        const bool rts = group.direction == Direction::DOWN ? scenario.rts : group.rts;
        return std::tuple(rts, group.rateMbps, rts ? 0 : group.payloadBytes);
    };
    const bool uniform = Radio::IsUniform(scenario);
    for (const Group& group : scenario.groups)
    {
        // Each node has one queue, the AP's for best effort. It captures only between like frames.
        const bool bestEffort = group.category == AccessCategory::BEST_EFFORT;
        const bool alike = bestEffort && opening(group) == opening(scenario.groups.front());
        if (!group.otherCategories.empty() || (group.direction == Direction::DOWN && !bestEffort) ||
            (!uniform && !alike) || FindStrategyKind(group.strategy).changesCarrierSense)
        {
            return false;
        }
    }
    return scenario.aps.size() <= 1 && scenario.fairTxopMs == 0 &&
           !scenario.standard->Aggregates() && (uniform || Radio::IsOneCollisionDomain(scenario));
}

void
Cell::SetSaturating(Node& link, bool saturating)
{
    m_saturatedStations -= link.saturating ? 1 : 0;
    link.saturating = saturating;
    m_saturatedStations += link.saturating ? 1 : 0;
    ReviewPlainness(link);
}

void
Cell::ReviewPlainness(Node& node)
{
    m_plainStations -= node.plain ? 1 : 0;
    node.plain = node.IsPlain() && !node.downlink && m_takesShortCuts;
    m_plainStations += node.plain ? 1 : 0;
}

void
Cell::SetAccess(NodeId id, const Access& access)
{
    Node& node = m_nodes[id];
    if (node.firstWindow != access.cwMin + 1 || node.lastWindow != access.cwMax + 1)
    {
        node.window = node.firstWindow = access.cwMin + 1;
        node.lastWindow = access.cwMax + 1;
    }
    node.retryLimit = access.retryLimit;
    node.txopUs = access.TxopUs();
    node.navExtensionUs = ToMicroseconds(access.navExtensionMs / 1000);
    m_kind = std::max(m_kind, (node.txopUs | node.navExtensionUs) != 0 ? VARIED : BASIC);
    ReviewPlainness(node);
    m_contention.Configure(id, access.aifsn, node.lastWindow, m_nowUs);
}

void
Cell::SetTricks(NodeId station, const Tricks& tricks)
{
    Node& node = m_nodes[station];
    node.address = AddressOfStation(station, tricks.identity);
    if (node.trickery || tricks.BendFrames())
    {
        (node.trickery ? *node.trickery : node.trickery.emplace()).Set(tricks);
        m_kind = WATCHED;
        ReviewPlainness(node);
    }
}

/// Call when the medium has been seized, and before anyone backs off anew.
void
Cell::CutBackoffs()
{
    for (const NodeId id : m_cutters)
    {
        Trickery& trickery = *m_nodes[id].trickery;
        if (trickery.Cuts() && !m_senders.Has(id))
        {
            m_contention.Shorten(id, [&](int64_t slots) { return trickery.Shortened(slots); });
        }
    }
    m_cutters.clear();
}

void
Cell::Offer(NodeId station)
{
    Node& link = m_nodes[station];
    if (link.queued >= QUEUE_LIMIT)
    {
        return;
    }
    const NodeId sender = link.downlink ? m_ap : station;
    const bool wasIdle = !HasFrame(sender) && m_txop.holder != sender;
    if (!HasFrame(sender))
    {
        // The last frame's exchange has been played already, but may not have ended yet.
        m_nodes[sender].headSinceUs = std::max(m_nodes[sender].headSinceUs, m_nowUs);
    }
    ++link.queued;
    if (link.downlink)
    {
        m_downlink.push_back(station);
    }
    if (wasIdle)
    {
        m_contention.Wake(sender, m_nowUs, m_medium, m_random.Below(m_nodes[sender].window));
    }
}

void
Cell::OfferTo(NodeId station, std::size_t)
{
    Offer(station);
}

void
Cell::SetSaturated(NodeId station, bool saturated)
{
    SetSaturating(m_nodes[station], saturated);
    while (saturated && m_nodes[station].queued < SATURATED_BACKLOG)
    {
        Offer(station);
    }
}

void
Cell::Flush(NodeId station)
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
    if (const NodeId sender = link.downlink ? m_ap : station; !HasFrame(sender))
    {
        m_contention.Withdraw(sender);
        m_contention.Park(sender, 0);
    }
}

Tally
Cell::TallyOf(NodeId station) const
{
    const Node& node = m_nodes[station];
    const Group& group = *m_groupOf[station];
    const auto attempts = static_cast<double>(node.attempts);
    // A station that receives sends an ACK for each frame, and a CTS for each RTS.
    const int64_t responsesUs = (node.ackUs - m_sifsUs) * (node.rtsUs != 0 ? 2 : 1);
    const uint64_t airtimeUs = node.attempts * (node.dataUs + node.rtsUs) +
                               node.unansweredRts * node.rtsUs + node.cfEnds * m_airtime.CfEnd() +
                               node.received * responsesUs;
    return {attempts,
            static_cast<double>(node.acknowledged),
            static_cast<double>(node.suppressed),
            static_cast<double>(node.lost),
            static_cast<double>((node.acknowledged + node.received) * group.payloadBytes),
            attempts * group.rateMbps,
            attempts,
            static_cast<double>(airtimeUs) / 1e6,
            static_cast<double>(node.served),
            static_cast<double>(node.delaySumUs) / 1e6};
}

DelayHistogram&
Cell::DelaysOf(NodeId station)
{
    return m_nodes[station].delays;
}

} // namespace ns3::policing::slot
