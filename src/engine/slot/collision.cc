// SPDX-License-Identifier: GPL-2.0-only

// Frames that overlap: who is captured, and who waits how long.

#include "engine/slot/exchange.h"

namespace ns3::policing::slot
{

Radio::Reception
Cell::Hear(NodeId listener)
{
    const auto rateOf = [&](NodeId sender) {
        const Node& link = LinkOf(sender);
        const double rateMbps = m_groupOf[&link - m_nodes.data()]->rateMbps;
        return link.rtsUs != 0 ? m_airtime.ControlRate(rateMbps) : rateMbps;
    };
    return m_radio->Receive(listener, m_senders, rateOf, m_random);
}

/// After a collision that nobody answered, each bystander waits according to what it made of it.
void
Cell::DeferBystanders(int64_t startUs, int64_t endUs)
{
    for (NodeId id = 0; id < m_ap; ++id)
    {
        if (!HasFrame(id) || m_nodes[id].downlink || m_senders.Has(id))
        {
            continue;
        }
        const Radio::Reception heard = Hear(id);
        if (heard.outcome == Radio::Outcome::NOISE)
        {
            continue;
        }
        int64_t freeUs = endUs + m_airtime.EifsExtra();
        if (heard.outcome == Radio::Outcome::DECODED)
        {
            // The NAV of an RTS is given up when no CTS follows (802.11-2020 10.3.2.4).
            const Node& link = LinkOf(heard.sender);
            freeUs = link.rtsUs != 0
                         ? endUs + link.ackUs + m_timeoutUs + m_pifsUs - m_sifsUs
                         : std::max(endUs + link.ackUs, startUs + m_nodes[heard.sender].txopUs);
        }
        if (const std::optional<int64_t> counter = m_contention.Withdraw(id))
        {
            m_contention.Enter(id, *counter, m_medium, freeUs);
        }
    }
}

/// A beacon, several senders, or both. Returns whether the AP takes it for a collision.
template <Cell::Kind KIND>
[[gnu::flatten]] bool
Cell::PlayCrowded(int64_t startUs, bool beacon)
{
    const int64_t endUs = std::max(OpeningsEndUs<KIND>(startUs), beacon ? startUs + m_beaconUs : 0);
    if (Rarely(KIND == WATCHED && m_lookout != nullptr && m_senders.Count() + (beacon ? 1 : 0) > 1))
    {
        m_lookout->NotifyExtraSignal(startUs + SENSE_DELAY_US);
    }
    const bool canCapture = KIND != BASIC && m_radio && !beacon;
    Radio::Reception heard{Radio::Outcome::NOISE, NOBODY};
    bool captured = false;
    if (canCapture)
    {
        const bool apSends = m_senders.Has(m_ap);
        const NodeId receiver = apSends ? m_downlink.front() : m_ap;
        heard = Hear(receiver);
        captured = heard.outcome == Radio::Outcome::DECODED && (!apSends || heard.sender == m_ap);
        heard.outcome = apSends ? Radio::Outcome::NOISE : heard.outcome;
    }

    bool collided = m_senders.Count() > 0;
    if (captured)
    {
        collided = PlayExchange<KIND>(heard.sender, startUs);
    }
    else
    {
        Occupy<KIND>(endUs, heard.outcome == Radio::Outcome::GARBLED);
        if (canCapture)
        {
            DeferBystanders(startUs, endUs);
        }
    }
    for (const NodeId sender : m_senders)
    {
        if (!captured || sender != heard.sender)
        {
            BackOff<KIND>(sender, LoseOpening<KIND>(sender, startUs));
        }
    }
    if (beacon)
    {
        m_nextBeaconUs += m_beaconIntervalUs;
        if (KIND != BASIC && m_txop.holder != NOBODY)
        {
            // The holder was waiting for its ACK, and recovers once the beacon is over.
            m_txop.ownEndUs = std::max(m_txop.ownEndUs, endUs);
            m_txop.nextUs = m_txop.ownEndUs + m_airtime.RecoveryPifs();
        }
    }
    return collided;
}

template bool Cell::PlayCrowded<Cell::BASIC>(int64_t, bool);
template bool Cell::PlayCrowded<Cell::VARIED>(int64_t, bool);
template bool Cell::PlayCrowded<Cell::WATCHED>(int64_t, bool);

} // namespace ns3::policing::slot
