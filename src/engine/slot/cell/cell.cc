// SPDX-License-Identifier: GPL-2.0-only

#include "engine/slot/cell/cell.h"

#include "engine/arrivals.h"
#include "engine/recorder.h"

namespace ns3::policing::slot::cell
{

bool
Suits(const Scenario& scenario)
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
    return scenario.aps.size() <= 1 && scenario.fairTxopMs == 0 && !scenario.HasDownlinkErrors() &&
           !scenario.standard->Aggregates() && (uniform || Radio::IsOneCollisionDomain(scenario));
}

Cell::Cell(const Scenario& scenario, Policer& policer, uint64_t seed, bool takesShortCuts)
    : m_qos(scenario.qos),
      m_airtime(*scenario.standard),
      m_sifsUs(scenario.standard->sifsUs),
      m_slotUs(scenario.standard->slotUs),
      m_pifsUs(m_sifsUs + m_slotUs),
      m_fairAifsUs(m_sifsUs + scenario.HonestAccess().aifsn * m_slotUs),
      m_timeoutUs(m_airtime.ResponseTimeout()),
      m_beaconUs(m_airtime.Beacon(scenario.qos)),
      m_beaconIntervalUs(scenario.BeaconIntervalUs()),
      m_noticeLengths(NoticeLengthsOf(scenario)),
      m_random(seed),
      m_links(scenario, takesShortCuts),
      m_ap(scenario, policer),
      m_contention(m_links.Ap() + 1,
                   m_slotUs,
                   m_sifsUs,
                   scenario.qos,
                   scenario.HonestAccess().aifsn),
      m_senders(m_links.Ap() + 1),
      m_nextBeaconUs(ToMicroseconds(m_random.Uniform() * scenario.beaconIntervalS))
{
    if (!Radio::IsUniform(scenario))
    {
        m_radio.emplace(scenario);
    }
    if (m_ap.lookout != nullptr || !takesShortCuts)
    {
        m_kind = WATCHED;
    }
    else if (m_ap.sense)
    {
        m_kind = CATEGORIES;
    }
    else if (m_links.HasDownlink() || m_radio)
    {
        m_kind = VARIED;
    }
    for (NodeId id = 0; id <= m_links.Ap(); ++id)
    {
        SetAccess(id, scenario.HonestAccess());
    }
}

/// A node counts through its own NAV, which matters where that outlasts the wait for an answer.
int64_t
Cell::CountsFromUs(NodeId id) const
{
    const bool outlasts = m_medium.navEndUs == m_silenceEndUs || m_links[id].navExtensionUs > 0;
    const int64_t freeUs = m_medium.AfterHold(id, m_contention.FreeUs());
    return id == m_medium.navOwner && outlasts ? m_medium.busyEndUs : freeUs;
}

void
Cell::SetAccess(NodeId id, const Access& access)
{
    const int64_t freeUs = CountsFromUs(id);
    Node& node = m_links[id];
    node.SetBounds(access);
    node.txopUs = access.TxopUs();
    node.navExtensionUs = ToMicroseconds(access.navExtensionMs / 1000);
    m_kind = std::max(m_kind, (node.txopUs | node.navExtensionUs) != 0 ? VARIED : BASIC);
    m_links.ReviewPlainness(node);
    m_contention.Configure(id, access.aifsn, node.lastWindow, m_nowUs, freeUs);
}

void
Cell::SetTricks(NodeId station, const Tricks& tricks)
{
    Node& node = m_links[station];
    node.address = AddressOfStation(station, tricks.identity);
    if (node.trickery || tricks.BendFrames())
    {
        (node.trickery ? *node.trickery : node.trickery.emplace()).Set(tricks);
        m_kind = WATCHED;
        m_links.ReviewPlainness(node);
    }
}

void
Cell::OfferTo(NodeId station, std::size_t)
{
    if (m_links[station].queued >= QUEUE_LIMIT)
    {
        return;
    }
    const NodeId sender = m_links.SenderFor(station);
    const bool wasIdle = !m_links.HasFrame(sender) && m_txop.holder != sender;
    m_links.Enqueue(station, m_nowUs);
    if (wasIdle)
    {
        m_contention.Wake(sender,
                          m_nowUs,
                          CountsFromUs(sender),
                          m_medium,
                          m_random.Below(m_links[sender].window));
    }
}

void
Cell::SetSaturated(NodeId station, bool saturated)
{
    m_links.SetSaturating(m_links[station], saturated);
    while (saturated && m_links[station].queued < SATURATED_BACKLOG)
    {
        OfferTo(station, 0);
    }
}

void
Cell::Flush(NodeId station)
{
    m_links.Flush(station);
    if (const NodeId sender = m_links.SenderFor(station); !m_links.HasFrame(sender))
    {
        m_contention.Withdraw(sender);
        m_contention.Park(sender, 0);
    }
}

Tally
Cell::TallyOf(NodeId station) const
{
    return m_links.TallyOf(station);
}

DelayHistogram&
Cell::DelaysOf(NodeId station)
{
    return m_links[station].delays;
}

} // namespace ns3::policing::slot::cell
