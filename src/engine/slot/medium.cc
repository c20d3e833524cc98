// SPDX-License-Identifier: GPL-2.0-only

// Who takes the medium next. This is the engine's hot path.

#include "engine/slot/exchange.h"

namespace ns3::policing::slot
{

inline int64_t
Cell::BeaconDueUs() const
{
    return std::max(m_nextBeaconUs, m_medium.apFreeUs) + m_pifsUs;
}

inline bool
Cell::TxopGoesOn() const
{
    const Node& link = m_nodes[m_txop.holder];
    return HasFrame(m_txop.holder) &&
           m_txop.nextUs + link.handshakeUs + link.dataUs + link.ackUs <= m_txop.endUs;
}

template <Cell::Kind KIND>
inline void
Cell::Transmit(int64_t startUs, int64_t beaconUs)
{
    const int64_t sensedUs = startUs + SENSE_DELAY_US;
    const bool newBusyPeriod = sensedUs >= m_medium.busyEndUs + m_pifsUs;
    const int64_t apFreeUs = std::max(m_medium.busyEndUs, m_apNavEndUs);
    const bool apIsInStep = apFreeUs == m_medium.BystandersFreeUs();
    m_senders.Clear();
    int64_t slots = m_contention.Seize(sensedUs, m_senders);
    if (Rarely(!apIsInStep))
    {
        slots = m_contention.FairCountdown(apFreeUs, sensedUs);
    }

    m_afterCountdown = slots > 0;

    // The AP never sends two frames at once: the beacon waits for the next gap.
    const bool beacon = Rarely(beaconUs <= sensedUs) && !m_senders.Has(m_ap);
    Txop interrupted;
    if (KIND != BASIC && m_txop.holder != NOBODY)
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

    if (Rarely(KIND == WATCHED && m_sense))
    {
        m_sense->Occupy(sensedUs, sensedUs);
        if (m_senders.Count() > 0)
        {
            m_sense->NotifyAttempt();
        }
    }
    if (Rarely(KIND == WATCHED && m_lookout != nullptr))
    {
        const bool contends = m_senders.Count() > 0;
        beacon || m_senders.Has(m_ap) ? m_lookout->Send(startUs, sensedUs, contends)
                                      : m_lookout->Hear(sensedUs, sensedUs);
    }
    if (Rarely(KIND == WATCHED && !m_cutters.empty()))
    {
        CutBackoffs();
    }
    const bool collided = Usually(m_senders.Count() == 1 && !beacon)
                              ? PlayExchange<KIND>(*m_senders.begin(), startUs)
                              : PlayCrowded<KIND>(startUs, beacon);
    if (Rarely(interrupted.holder != NOBODY))
    {
        BackOff<KIND>(interrupted.holder, interrupted.ownEndUs);
    }
    if (newBusyPeriod && (KIND != WATCHED || !m_sense))
    {
        m_policer.CountExchange(0, slots, m_aftermath, collided);
        m_aftermath = collided ? m_afterCollision : CollisionAftermath();
    }
}

/// The wheel that holds all contenders, if they are in step and nothing else is under way.
inline BackoffWheel*
Cell::WheelIfInStep()
{
    BackoffWheel* const wheel = m_contention.CommonWheel();
    const bool inStep = wheel != nullptr && m_txop.holder == NOBODY && m_aftermath.eifsSlots == 0 &&
                        m_cutters.empty() &&
                        std::max(m_medium.navEndUs, m_apNavEndUs) <= m_medium.busyEndUs;
    return inStep ? wheel : nullptr;
}

/**
 * A short cut, with the same results as Transmit(), through the commonest case by far: all are in
 * step, and one plain station sends. It stops at the first exchange that is anything else.
 */
template <bool WATCHED>
[[gnu::noinline, gnu::flatten]] void
Cell::PlayPlainExchanges(BackoffWheel& wheel, int64_t endUs)
{
    int64_t freeUs = m_medium.busyEndUs;
    const int64_t busySlot = m_scenario.qos ? 1 : 0;
    Random random = m_random;
    NodeId refused = NOBODY;
    wheel.PlayLoneTurns(
        busySlot,
        [&, &policer = m_policer, nodes = m_nodes.data(), aifsUs = m_fairAifsUs, slotUs = m_slotUs](
            NodeId sender,
            int64_t counter) -> int64_t {
            const int64_t startUs = freeUs + aifsUs + counter * slotUs;
            Node& node = nodes[sender];
            if (startUs >= endUs || !node.plain)
            {
                return -1;
            }
            const int64_t slots = counter + busySlot;
            if constexpr (WATCHED)
            {
                m_lookout->Hear(startUs + SENSE_DELAY_US, startUs);
            }
            const bool answered = policer.ReceiveFrame({node.address, 0, slots > 0},
                                                       static_cast<Word>(random.Bits()));
            freeUs = startUs + node.handshakeUs + node.dataUs + node.ackUs;
            if constexpr (WATCHED)
            {
                Show(node, startUs, freeUs, answered);
            }
            policer.CountExchange(0, slots, {}, false);
            ++node.attempts;
            if (!answered)
            {
                refused = sender;
                return -1;
            }
            ++node.acknowledged;
            node.Serve(node, freeUs);
            node.ResetWindow();
            return random.Below(node.firstWindow);
        });
    m_random = random;
    if (refused != NOBODY)
    {
        const int64_t counter = wheel.Counter(refused);
        wheel.Take(counter, [](NodeId) {});
        wheel.CountDown(counter + busySlot);
        const int64_t dataEndUs = freeUs - m_nodes[refused].ackUs;
        ++m_nodes[refused].suppressed;
        m_medium.navEndUs = m_apNavEndUs = freeUs;
        m_medium.navOwner = refused;
        Occupy(dataEndUs);
        Fail(refused, false, dataEndUs + m_timeoutUs);
        BackOff(refused, dataEndUs + m_timeoutUs);
    }
    else if (freeUs != m_medium.busyEndUs)
    {
        Occupy(freeUs);
    }
}

/// Plays as much as one of the short cuts can.
inline void
Cell::TakeShortCut(int64_t limitUs)
{
    BackoffWheel* const wheel = WheelIfInStep();
    if (wheel == nullptr)
    {
        return;
    }
    const int64_t beforeBeaconUs = std::min(limitUs, m_nextBeaconUs);
    if (m_lookout != nullptr)
    {
        PlayPlainExchanges<true>(*wheel, beforeBeaconUs);
    }
    else if (m_plainStations == m_ap && m_ap <= FEW && !m_radio)
    {
        PlayAmongFew(*wheel, limitUs);
    }
    else
    {
        PlayPlainExchanges<false>(*wheel, beforeBeaconUs);
    }
}

template <Cell::Kind KIND>
[[gnu::noinline, gnu::flatten]] void
Cell::Play(int64_t limitUs)
{
    // Where few exchanges are plain, or most collide, leaving a short cut costs more than it saves.
    constexpr std::size_t CROWD = 64;
    const bool triesShortCuts = 2 * m_plainStations > m_saturatedStations &&
                                m_saturatedStations < CROWD && m_contention.HasOneAifs() &&
                                !m_sense;
    for (;;)
    {
        if (triesShortCuts)
        {
            TakeShortCut(limitUs);
        }
        const int64_t beaconUs = BeaconDueUs();
        int64_t startUs = std::min(m_contention.NextStartUs(), beaconUs);
        startUs = KIND == BASIC ? startUs : std::min(startUs, m_txop.nextUs);
        if (startUs >= limitUs)
        {
            break;
        }
        if (KIND != BASIC && startUs == m_txop.nextUs && !TxopGoesOn())
        {
            EndTxop();
        }
        else
        {
            Transmit<KIND>(startUs, beaconUs);
        }
    }
}

void
Cell::RunUntil(int64_t limitUs)
{
    switch (m_kind)
    {
    case BASIC:
        Play<BASIC>(limitUs);
        break;
    case VARIED:
        Play<VARIED>(limitUs);
        break;
    case WATCHED:
        Play<WATCHED>(limitUs);
    }
    m_nowUs = limitUs;
}

} // namespace ns3::policing::slot
