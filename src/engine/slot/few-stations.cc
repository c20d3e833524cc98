// SPDX-License-Identifier: GPL-2.0-only

// A short cut through a small cell of plain stations, with the same results as Cell::Transmit().

#include "engine/slot/cell.h"
#include "engine/slot/few-contenders.h"

namespace ns3::policing::slot
{

/// Plays what starts before `endUs`.
template <std::size_t SEATS>
[[gnu::noinline, gnu::flatten]] void
Cell::PlayAmong(BackoffWheel& wheel, int64_t endUs)
{
    using Countdown = typename FewContenders<SEATS>::Countdown;
    FewContenders<SEATS> few(wheel, m_slotUs, m_scenario.qos);
    std::array<Word, SEATS> blocks{};
    for (NodeId id = 0; id < m_ap; ++id)
    {
        blocks[id] = FindStation(m_policer.GetMemory(), m_nodes[id].address);
    }
    // Copies, which the compiler can keep in registers.
    Policer& policer = m_policer;
    Node* const nodes = m_nodes.data();
    Random random = m_random;
    int64_t freeUs = m_medium.busyEndUs;
    m_medium.navEndUs = -1; // from now on, that of the last frame whose ACK was withheld
    endUs = std::min(endUs, freeUs + FewContenders<SEATS>::LIFETIME_US);

    const auto sendAlone = [&](NodeId sender,
                               int64_t startUs,
                               int64_t slots,
                               CollisionAftermath aftermath) {
        Node& node = nodes[sender];
        const bool answered =
            policer.ReceiveFrameOf(blocks[sender], 0, slots > 0, static_cast<Word>(random.Bits()));
        policer.CountExchange(0, slots, aftermath, false);
        freeUs = startUs + node.handshakeUs + node.dataUs + node.ackUs;
        ++node.attempts;
        if (Usually(answered))
        {
            ++node.acknowledged;
            node.Serve(node, freeUs);
            node.ResetWindow();
            return Countdown{random.Below(node.firstWindow), 0};
        }
        ++node.suppressed;
        m_medium.navEndUs = freeUs;
        m_medium.navOwner = sender;
        const int64_t lagUs = m_timeoutUs - node.ackUs;
        Fail<BASIC>(sender, false, freeUs + lagUs);
        return Countdown{random.Below(node.window), lagUs};
    };
    const auto playCrowded = [&](int64_t startUs, int64_t slots, bool beacon) {
        freeUs = std::max(OpeningsEndUs<BASIC>(startUs), beacon ? startUs + m_beaconUs : 0);
        m_nextBeaconUs += beacon ? m_beaconIntervalUs : 0;
        for (const NodeId sender : m_senders)
        {
            const int64_t lagUs =
                std::max<int64_t>(LoseOpening<BASIC>(sender, startUs) - freeUs, 0);
            few.Enter(sender, {random.Below(nodes[sender].window), lagUs});
        }
        const bool collided = m_senders.Count() > 0;
        policer.CountExchange(0, slots, m_aftermath, collided);
        m_aftermath = collided ? m_afterCollision : CollisionAftermath();
    };
    // After a withheld ACK, the medium is idle for the AP before it is for the bystanders.
    const auto busyEndUs = [&] {
        return freeUs == m_medium.navEndUs ? freeUs - nodes[m_medium.navOwner].ackUs : freeUs;
    };

    for (;;)
    {
        if (m_aftermath.eifsSlots == 0)
        {
            const int64_t untilUs = std::min(endUs, m_nextBeaconUs);
            few.PlayLoneTurns([&](NodeId sender, int64_t counter, int64_t slots, Countdown& next) {
                const int64_t startUs = freeUs + m_fairAifsUs + counter * m_slotUs;
                if (Rarely(startUs >= untilUs))
                {
                    return false;
                }
                next = sendAlone(sender, startUs, slots, {});
                return true;
            });
        }
        const int64_t aifsEndUs = freeUs + m_fairAifsUs;
        const int64_t beaconUs = std::max(m_nextBeaconUs, busyEndUs()) + m_pifsUs;
        const int64_t startUs = std::min(aifsEndUs + few.NextStartUs(), beaconUs);
        if (startUs >= endUs)
        {
            break;
        }
        m_senders.Clear();
        const int64_t slots = few.Seize(startUs + SENSE_DELAY_US - aifsEndUs, m_senders);
        if (const bool beacon = beaconUs <= startUs + SENSE_DELAY_US;
            beacon || m_senders.Count() > 1)
        {
            playCrowded(startUs, slots, beacon);
            continue;
        }
        const NodeId sender = *m_senders.begin();
        few.Enter(sender, sendAlone(sender, startUs, slots, std::exchange(m_aftermath, {})));
    }

    m_random = random;
    m_apNavEndUs = m_medium.navEndUs;
    Occupy<BASIC>(busyEndUs());
    few.Leave([&](NodeId id, Countdown countdown) {
        m_contention.Enter(id, countdown.counter, m_medium, freeUs + countdown.lagUs);
    });
}

void
Cell::PlayAmongFew(BackoffWheel& wheel, int64_t endUs)
{
    // Each seat costs a step in every turn, even if it is empty.
    if (m_ap <= 3)
    {
        PlayAmong<3>(wheel, endUs);
    }
    else if (m_ap <= 5)
    {
        PlayAmong<5>(wheel, endUs);
    }
    else
    {
        PlayAmong<FEW>(wheel, endUs);
    }
}

} // namespace ns3::policing::slot
