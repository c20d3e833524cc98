// SPDX-License-Identifier: GPL-2.0-only

// What happens on the medium once somebody starts. This is the engine's hot path.

#include "engine/slot/cell.h"

namespace ns3::policing::slot
{
namespace
{

constexpr int64_t MAX_NAV_US = 32767;

} // namespace

inline int64_t
Cell::BeaconDueUs() const
{
    return std::max(m_nextBeaconUs, m_medium.apFreeUs) + m_pifsUs;
}

inline void
Cell::Occupy(int64_t endUs, bool garbledAtAp)
{
    m_medium.busyEndUs = endUs;
    m_medium.apFreeUs = garbledAtAp ? endUs + m_airtime.EifsExtra() : endUs;
    m_contention.Release(m_medium);
}

inline void
Cell::BackOff(NodeId sender, int64_t ownEndUs)
{
    const uint32_t counter = m_random.Below(m_nodes[sender].window);
    if (HasFrame(sender))
    {
        m_contention.Enter(sender, counter, m_medium, ownEndUs);
    }
    else
    {
        m_contention.Park(sender, counter);
    }
}

// As in ns-3, an RTS that goes unanswered doubles the window but never uses up a retry.
inline void
Cell::Fail(NodeId sender, bool wasRts)
{
    Node& node = m_nodes[sender];
    node.DoubleWindow();
    if (!wasRts && ++node.retries >= node.retryLimit)
    {
        Dequeue(sender);
        node.ResetWindow();
    }
}

/// One sender has the AP's ear. Returns whether the AP decoded nothing even so.
inline bool
Cell::PlayExchange(NodeId sender, int64_t startUs)
{
    Node& node = m_nodes[sender];
    Node& link = LinkOf(sender);
    const bool opensTxop = m_txop.holder != sender;
    const int64_t txopEndUs = opensTxop ? startUs + node.txopUs : m_txop.endUs;
    const int64_t dataEndUs = startUs + link.handshakeUs + link.dataUs;
    const int64_t ackEndUs = dataEndUs + link.ackUs;
    const int64_t navEndUs =
        std::min(std::max(ackEndUs, txopEndUs) + node.navExtensionUs, dataEndUs + MAX_NAV_US);
    if (navEndUs > m_medium.navEndUs)
    {
        m_medium.navEndUs = navEndUs;
        m_medium.navOwner = sender;
    }

    bool garbled = false;
    bool answered = true;
    if (sender == m_ap)
    {
        ++link.received;
    }
    else
    {
        garbled = link.frameErrorRate > 0 && m_random.Uniform() < link.frameErrorRate;
        answered = !garbled && m_policer.ReceiveFrame({link.address, 0, m_afterCountdown},
                                                      static_cast<Word>(m_random.Bits()));
        ++link.attempts;
        ++(answered ? link.acknowledged : (garbled ? link.lost : link.suppressed));
    }
    const bool undecoded = garbled && link.rtsUs == 0;
    m_apNavEndUs = undecoded ? m_apNavEndUs : std::max(m_apNavEndUs, navEndUs);

    int64_t ownEndUs = ackEndUs;
    if (answered)
    {
        Occupy(ackEndUs);
        Dequeue(sender);
        node.ResetWindow();
    }
    else
    {
        Occupy(dataEndUs, garbled);
        Fail(sender, false);
        ownEndUs = dataEndUs + m_timeoutUs;
    }

    // A TXOP survives the loss of any frame but its first (802.11-2020 10.23.2.8).
    if (!opensTxop || (node.txopUs > 0 && answered))
    {
        const int64_t pauseUs = answered ? m_sifsUs : m_airtime.RecoveryPifs();
        m_txop = {sender, txopEndUs, ownEndUs + pauseUs, ownEndUs};
    }
    else
    {
        BackOff(sender, ownEndUs);
    }
    return undecoded;
}

inline void
Cell::FailOpening(NodeId sender, int64_t startUs)
{
    Node& link = LinkOf(sender);
    const int64_t timeoutEndUs = startUs + link.OpeningUs() + m_timeoutUs;
    if (sender != m_ap && link.rtsUs == 0)
    {
        ++link.attempts;
        ++link.lost;
    }
    Fail(sender, link.rtsUs != 0);
    BackOff(sender, timeoutEndUs);
}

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
bool
Cell::PlayCrowded(int64_t startUs, bool beacon)
{
    int64_t endUs = beacon ? startUs + m_beaconUs : startUs;
    for (const NodeId sender : m_senders)
    {
        endUs = std::max(endUs, startUs + LinkOf(sender).OpeningUs());
    }
    const bool canCapture = m_radio && !beacon;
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
        collided = PlayExchange(heard.sender, startUs);
    }
    else
    {
        Occupy(endUs, heard.outcome == Radio::Outcome::GARBLED);
        if (canCapture)
        {
            DeferBystanders(startUs, endUs);
        }
    }
    for (const NodeId sender : m_senders)
    {
        if (!captured || sender != heard.sender)
        {
            FailOpening(sender, startUs);
        }
    }
    if (beacon)
    {
        m_nextBeaconUs += m_scenario.BeaconIntervalUs();
        if (m_txop.holder != NOBODY)
        {
            // The holder was waiting for its ACK, and recovers once the beacon is over.
            m_txop.ownEndUs = std::max(m_txop.ownEndUs, endUs);
            m_txop.nextUs = m_txop.ownEndUs + m_airtime.RecoveryPifs();
        }
    }
    return collided;
}

bool
Cell::TxopGoesOn()
{
    const Node& link = m_nodes[m_txop.holder];
    return HasFrame(m_txop.holder) &&
           m_txop.nextUs + link.handshakeUs + link.dataUs + link.ackUs <= m_txop.endUs;
}

/// Gives back what is left of a TXOP with a CF-End if that fits. If not, its NAV runs on.
void
Cell::EndTxop()
{
    const Txop txop = std::exchange(m_txop, {});
    const int64_t cfEndUs = txop.nextUs + m_airtime.CfEnd();
    if (cfEndUs < txop.endUs)
    {
        m_senders.Clear();
        m_contention.Seize(txop.nextUs - 1, m_senders);
        m_medium.navEndUs = m_apNavEndUs = cfEndUs;
        Occupy(cfEndUs);
    }
    BackOff(txop.holder, txop.ownEndUs);
}

inline void
Cell::Transmit(int64_t startUs)
{
    const int64_t sensedUs = startUs + SENSE_DELAY_US;
    const bool newBusyPeriod = sensedUs >= m_medium.busyEndUs + m_pifsUs;
    const int64_t apFreeUs = std::max(m_medium.busyEndUs, m_apNavEndUs);
    const bool apIsInStep = apFreeUs == m_medium.BystandersFreeUs();
    m_senders.Clear();
    int64_t slots = m_contention.Seize(sensedUs, m_senders);
    if (!apIsInStep)
    {
        slots = m_contention.FairCountdown(apFreeUs, sensedUs);
    }

    m_afterCountdown = slots > 0;

    // The AP never sends two frames at once: the beacon waits for the next gap.
    const bool beacon = BeaconDueUs() <= sensedUs && !m_senders.Has(m_ap);
    Txop interrupted;
    if (m_txop.holder != NOBODY)
    {
        if (m_txop.nextUs <= sensedUs && TxopGoesOn())
        {
            m_senders.Add(m_txop.holder);
            m_txop = m_senders.Count() > 1 || beacon ? Txop() : m_txop;
        }
        else if (m_senders.Count() > 0)
        {
            interrupted = std::exchange(m_txop, {});
        }
    }

    const bool collided = m_senders.Count() == 1 && !beacon
                              ? PlayExchange(*m_senders.begin(), startUs)
                              : PlayCrowded(startUs, beacon);
    if (interrupted.holder != NOBODY)
    {
        BackOff(interrupted.holder, interrupted.ownEndUs);
    }
    if (newBusyPeriod)
    {
        m_policer.CountExchange(0, slots, m_aftermath, collided);
        m_aftermath = collided ? m_afterCollision : CollisionAftermath();
    }
}

/**
 * A short cut, with the same results as Transmit(), through the commonest case by far: all are in
 * step, and one plain station sends. It stops at the first exchange that is anything else.
 */
[[gnu::noinline, gnu::flatten]] void
Cell::PlayPlainExchanges(int64_t limitUs)
{
    BackoffWheel* const wheel = m_contention.CommonWheel();
    int64_t freeUs = m_medium.busyEndUs;
    if (wheel == nullptr || m_txop.holder != NOBODY ||
        std::max(m_medium.navEndUs, m_apNavEndUs) > freeUs)
    {
        return;
    }
    const int64_t lastStartUs = std::min(limitUs, m_nextBeaconUs) - 1;
    const int64_t busySlot = m_scenario.qos ? 1 : 0;
    for (;;)
    {
        const int64_t counter = wheel->Smallest();
        const int64_t startUs = freeUs + m_fairAifsUs + counter * m_slotUs;
        const NodeId sender = wheel->Only(counter);
        if (startUs > lastStartUs || sender == NOBODY || !m_nodes[sender].IsPlain())
        {
            break;
        }
        const int64_t slots = counter + busySlot;
        wheel->Take(counter, [](NodeId) {});
        wheel->CountDown(slots);

        Node& node = m_nodes[sender];
        const bool answered = m_policer.ReceiveFrame({node.address, 0, slots > 0},
                                                     static_cast<Word>(m_random.Bits()));
        m_policer.CountExchange(0, slots, std::exchange(m_aftermath, {}), false);
        const int64_t dataEndUs = startUs + node.handshakeUs + node.dataUs;
        freeUs = dataEndUs + node.ackUs;
        ++node.attempts;
        if (!answered)
        {
            ++node.suppressed;
            m_medium.navEndUs = m_apNavEndUs = freeUs;
            m_medium.navOwner = sender;
            Occupy(dataEndUs);
            Fail(sender, false);
            BackOff(sender, dataEndUs + m_timeoutUs);
            return;
        }
        ++node.acknowledged;
        node.ResetWindow();
        wheel->Insert(sender, m_random.Below(node.firstWindow));
    }
    if (freeUs != m_medium.busyEndUs)
    {
        Occupy(freeUs);
    }
}

[[gnu::flatten]] void
Cell::RunUntil(int64_t limitUs)
{
    for (;;)
    {
        PlayPlainExchanges(limitUs);
        const int64_t startUs =
            std::min({m_contention.NextStartUs(), BeaconDueUs(), m_txop.nextUs});
        if (startUs >= limitUs)
        {
            break;
        }
        if (startUs == m_txop.nextUs && !TxopGoesOn())
        {
            EndTxop();
        }
        else
        {
            Transmit(startUs);
        }
    }
    m_nowUs = limitUs;
}

} // namespace ns3::policing::slot
