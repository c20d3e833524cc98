// SPDX-License-Identifier: GPL-2.0-only

#include "engine/slot/cell/short-cuts.h"

#include "engine/slot/cell/few-contenders.h"

namespace ns3::policing::slot::cell
{

template <bool HAS_LOOKOUT>
[[gnu::noinline, gnu::flatten]] void
ShortCuts::PlayPlainExchanges(Cell& cell, BackoffWheel& wheel, int64_t endUs)
{
    int64_t freeUs = cell.m_medium.busyEndUs;
    const int64_t busySlot = cell.m_qos ? 1 : 0;
    Random random = cell.m_random;
    NodeId refused = NOBODY;
    wheel.PlayLoneTurns(busySlot,
                        [&,
                         &policer = cell.m_ap.policer,
                         nodes = &cell.m_links[0],
                         aifsUs = cell.m_fairAifsUs,
                         slotUs = cell.m_slotUs](NodeId sender, int64_t counter) -> int64_t {
                            const int64_t startUs = freeUs + aifsUs + counter * slotUs;
                            Node& node = nodes[sender];
                            if (startUs >= endUs || !node.plain ||
                                (HAS_LOOKOUT && (cell.m_ap.lookout->MayAsk(node.address) ||
                                                 cell.m_ap.lookout->IsPausing(startUs) ||
                                                 cell.m_ap.lookout->MaySummon())))
                            {
                                return -1;
                            }
                            const int64_t slots = counter + busySlot;
                            if constexpr (HAS_LOOKOUT)
                            {
                                cell.m_ap.lookout->Hear(startUs + SENSE_DELAY_US, startUs);
                            }
                            const bool answered =
                                policer.ReceiveFrame({node.address, 0, slots > 0},
                                                     static_cast<Word>(random.Bits()));
                            freeUs = startUs + node.handshakeUs + node.dataUs + node.ackUs;
                            if constexpr (HAS_LOOKOUT)
                            {
                                using Fate = PolicedAp::Fate;
                                cell.m_ap.Show(node,
                                               startUs,
                                               freeUs,
                                               freeUs,
                                               answered ? Fate::ANSWERED : Fate::SUPPRESSED);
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
    cell.m_random = random;
    if (refused != NOBODY)
    {
        const int64_t counter = wheel.Counter(refused);
        wheel.Take(counter, [](NodeId) {});
        wheel.CountDown(counter + busySlot);
        const int64_t dataEndUs = freeUs - cell.m_links[refused].ackUs;
        ++cell.m_links[refused].suppressed;
        cell.m_medium.navEndUs = cell.m_ap.navEndUs = freeUs;
        cell.m_medium.navOwner = refused;
        cell.Occupy(dataEndUs);
        cell.m_links.MissAck(refused, dataEndUs + cell.m_timeoutUs);
        cell.BackOff(refused, dataEndUs + cell.m_timeoutUs);
    }
    else if (freeUs != cell.m_medium.busyEndUs)
    {
        cell.Occupy(freeUs);
    }
}

template void ShortCuts::PlayPlainExchanges<false>(Cell&, BackoffWheel&, int64_t);
template void ShortCuts::PlayPlainExchanges<true>(Cell&, BackoffWheel&, int64_t);

template <std::size_t SEATS>
[[gnu::noinline, gnu::flatten]] void
ShortCuts::PlayAmong(Cell& cell, BackoffWheel& wheel, int64_t endUs)
{
    using Countdown = typename FewContenders<SEATS>::Countdown;
    FewContenders<SEATS> few(wheel, cell.m_slotUs, cell.m_qos);
    std::array<Word, SEATS> blocks{};
    for (NodeId id = 0; id < cell.m_links.Ap(); ++id)
    {
        blocks[id] = FindStation(cell.m_ap.policer.GetMemory(), cell.m_links[id].address);
    }
    // Copies, which the compiler can keep in registers.
    Policer& policer = cell.m_ap.policer;
    Node* const nodes = &cell.m_links[0];
    Random random = cell.m_random;
    int64_t freeUs = cell.m_medium.busyEndUs;
    cell.m_medium.navEndUs = -1; // from now on, that of the last frame whose ACK was withheld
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
        cell.m_medium.navEndUs = freeUs;
        cell.m_medium.navOwner = sender;
        const int64_t lagUs = cell.m_timeoutUs - node.ackUs;
        cell.m_links.MissAck<BASIC>(sender, freeUs + lagUs);
        return Countdown{random.Below(node.window), lagUs};
    };
    const auto playCrowded = [&](int64_t startUs, int64_t slots, bool beacon) {
        freeUs = std::max(cell.m_links.OpeningsEndUs<BASIC>(cell.m_senders, startUs),
                          beacon ? startUs + cell.m_beaconUs : 0);
        cell.m_nextBeaconUs += beacon ? cell.m_beaconIntervalUs : 0;
        for (const NodeId sender : cell.m_senders)
        {
            const int64_t lagUs = std::max<int64_t>(
                cell.m_links.LoseOpening<BASIC>(sender, startUs, cell.m_random) - freeUs,
                0);
            few.Enter(sender, {random.Below(nodes[sender].window), lagUs});
        }
        cell.m_ap.CountExchange<BASIC>(slots, cell.m_senders.Count() > 0);
    };
    // After a withheld ACK, the medium is idle for the AP before it is for the bystanders.
    const auto busyEndUs = [&] {
        return freeUs == cell.m_medium.navEndUs ? freeUs - nodes[cell.m_medium.navOwner].ackUs
                                                : freeUs;
    };

    for (;;)
    {
        if (cell.m_ap.aftermath.eifsSlots == 0)
        {
            const int64_t untilUs = std::min(endUs, cell.m_nextBeaconUs);
            few.PlayLoneTurns([&](NodeId sender, int64_t counter, int64_t slots, Countdown& next) {
                const int64_t startUs = freeUs + cell.m_fairAifsUs + counter * cell.m_slotUs;
                if (Rarely(startUs >= untilUs))
                {
                    return false;
                }
                next = sendAlone(sender, startUs, slots, {});
                return true;
            });
        }
        const int64_t aifsEndUs = freeUs + cell.m_fairAifsUs;
        const int64_t beaconUs = std::max(cell.m_nextBeaconUs, busyEndUs()) + cell.m_pifsUs;
        const int64_t startUs = std::min(aifsEndUs + few.NextStartUs(), beaconUs);
        if (startUs >= endUs)
        {
            break;
        }
        cell.m_senders.Clear();
        const int64_t slots = few.Seize(startUs + SENSE_DELAY_US - aifsEndUs, cell.m_senders);
        if (const bool beacon = beaconUs <= startUs + SENSE_DELAY_US;
            beacon || cell.m_senders.Count() > 1)
        {
            playCrowded(startUs, slots, beacon);
            continue;
        }
        const NodeId sender = *cell.m_senders.begin();
        few.Enter(sender,
                  sendAlone(sender, startUs, slots, std::exchange(cell.m_ap.aftermath, {})));
    }

    cell.m_random = random;
    cell.m_ap.navEndUs = cell.m_medium.navEndUs;
    cell.Occupy<BASIC>(busyEndUs());
    few.Leave([&](NodeId id, Countdown countdown) {
        cell.m_contention.Enter(id, countdown.counter, cell.m_medium, freeUs + countdown.lagUs);
    });
}

void
ShortCuts::PlayAmongFew(Cell& cell, BackoffWheel& wheel, int64_t endUs)
{
    // Each seat costs a step in every turn, even if it is empty.
    if (cell.m_links.Ap() <= 3)
    {
        PlayAmong<3>(cell, wheel, endUs);
    }
    else if (cell.m_links.Ap() <= 5)
    {
        PlayAmong<5>(cell, wheel, endUs);
    }
    else
    {
        PlayAmong<FEW>(cell, wheel, endUs);
    }
}

} // namespace ns3::policing::slot::cell
