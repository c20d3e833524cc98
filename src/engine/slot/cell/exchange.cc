// SPDX-License-Identifier: GPL-2.0-only

// Who takes the medium next, and what comes of it. This is the cell's hot path.

#include "engine/slot/cell/short-cuts.h"

namespace ns3::policing::slot::cell
{

/// The AP sends the next notice of an interview, and any that must follow at once.
[[gnu::noinline]] void
Cell::Announce(int64_t startUs)
{
    while (startUs > 0)
    {
        const Lookout::Notice notice = m_ap.lookout->Announce(startUs, m_noticeLengths);
        if (notice.kind == Lookout::Notice::RELAY) // which every station hears and obeys
        {
            m_ap.lookout->NotifyDecoded(notice.navEndUs);
            m_ap.lookout->Extend(notice.nextUs - m_sifsUs);
            startUs = notice.nextUs;
            continue;
        }
        const bool isRts = notice.kind == Lookout::Notice::RTS;
        const NodeId receiver = notice.receiver ? m_links.Find(*notice.receiver) : NOBODY;
        m_silenceEndUs = notice.silenceEndUs;
        if (isRts)
        {
            m_ap.NotifyNavReset(startUs);
        }
        m_ap.NotifyDecoded<WATCHED>(m_silenceEndUs);
        m_medium.held = isRts ? receiver : NOBODY;
        m_medium.heldUs = m_medium.navEndUs;
        m_medium.navEndUs = isRts ? m_silenceEndUs : std::max(m_medium.navEndUs, notice.navEndUs);
        m_medium.navOwner = isRts ? NOBODY : receiver;
        Occupy(notice.endUs);
        if (const auto counter =
                receiver != NOBODY ? m_contention.Withdraw(receiver) : std::nullopt)
        {
            m_contention.Enter(receiver, *counter, m_medium, 0); // it is out of step now
        }
        startUs = notice.nextUs;
    }
}

/// The medium has just fallen idle.
inline void
Cell::RenewPause()
{
    if (Rarely(m_ap.lookout->RenewsPause(m_medium.busyEndUs + m_pifsUs)))
    {
        Announce(m_medium.busyEndUs + m_pifsUs);
    }
}

/// One sender has the AP's ear. Returns whether the AP decoded nothing even so.
template <Kind KIND>
inline bool
Cell::PlayExchange(NodeId sender, int64_t startUs)
{
    Node& node = m_links[sender];
    Node& link = m_links.LinkOf<KIND>(sender);
    const bool opensTxop = KIND == BASIC || m_txop.holder != sender;
    const int64_t txopEndUs = opensTxop ? startUs + node.txopUs : m_txop.endUs;
    const int64_t dataEndUs = startUs + link.handshakeUs + link.dataUs;
    const int64_t ackEndUs = dataEndUs + link.ackUs;
    int64_t navEndUs = ackEndUs;
    if (KIND != BASIC && ((node.txopUs | node.navExtensionUs) != 0 || !opensTxop))
    {
        navEndUs = NavEndUs(dataEndUs, ackEndUs, txopEndUs, node.navExtensionUs);
    }
    const int64_t dataNavEndUs = navEndUs;
    if (Rarely(KIND == WATCHED && link.trickery && link.rtsUs != 0 && !m_links.IsAp<KIND>(sender)))
    {
        navEndUs = std::max(
            navEndUs,
            link.trickery->RtsNavEndUs(startUs + link.rtsUs, std::max(ackEndUs, txopEndUs)));
    }
    if (navEndUs > m_medium.navEndUs)
    {
        m_medium.navEndUs = navEndUs;
        m_medium.navOwner = sender;
    }

    bool garbled = false;
    bool answered = true;
    bool asks = false;
    if (m_links.IsAp<KIND>(sender))
    {
        ++link.received;
    }
    else
    {
        if (Rarely(KIND == WATCHED && link.trickery))
        {
            link.trickery->Send(link.retries > 0, m_random);
        }
        garbled = link.frameErrorRate > 0 && link.errors.Loses(m_random.Uniform());
        answered = !garbled && m_ap.Police<KIND>(link, dataEndUs, m_random);
        if (Rarely(KIND == WATCHED && m_ap.lookout != nullptr))
        {
            using Fate = PolicedAp::Fate;
            const Fate fate =
                answered ? Fate::ANSWERED : (garbled ? Fate::DAMAGED : Fate::SUPPRESSED);
            asks = m_ap.Show(link, startUs, dataNavEndUs, navEndUs, fate);
            answered = answered && !asks;
        }
        ++link.attempts;
        ++(Usually(answered) ? link.acknowledged : (garbled ? link.lost : link.suppressed));
    }
    const bool undecoded = garbled && link.rtsUs == 0;
    if (!undecoded)
    {
        m_ap.NotifyDecoded<KIND>(navEndUs);
    }

    int64_t ownEndUs = ackEndUs;
    if (Usually(answered))
    {
        Occupy<KIND>(ackEndUs);
        m_links.Dequeue<KIND>(sender, ackEndUs);
        node.ResetWindow();
    }
    else
    {
        Occupy<KIND>(dataEndUs, garbled);
        ownEndUs = dataEndUs + m_timeoutUs;
        m_links.MissAck<KIND>(sender, ownEndUs);
        if (Rarely(asks))
        {
            Announce(dataEndUs + m_sifsUs);
            if (link.trickery)
            {
                link.trickery->NotifyAsked();
            }
        }
    }

    // A TXOP survives the loss of any frame but its first (802.11-2020 10.23.2.8).
    if (!opensTxop || (KIND != BASIC && node.txopUs > 0 && answered))
    {
        const int64_t pauseUs = answered ? m_sifsUs : m_airtime.RecoveryPifs();
        m_txop = {sender, txopEndUs, ownEndUs + pauseUs, ownEndUs};
    }
    else
    {
        if (Rarely(KIND == WATCHED && m_ap.lookout != nullptr) && answered &&
            m_ap.lookout->WantsNotice(ackEndUs + m_pifsUs, m_noticeLengths.ctsUs))
        {
            Announce(ackEndUs + m_pifsUs);
        }
        BackOff<KIND>(sender, ownEndUs);
    }
    return undecoded;
}

Radio::Reception
Cell::Hear(NodeId listener)
{
    const auto rateOf = [&](NodeId sender) {
        const Node& link = m_links.LinkOf(sender);
        return link.rtsUs != 0 ? m_airtime.ControlRate(link.rateMbps) : link.rateMbps;
    };
    return m_radio->Receive(listener, m_senders, rateOf, m_random);
}

/// After a collision that nobody answered, each bystander waits according to what it made of it.
void
Cell::DeferBystanders(int64_t startUs, int64_t endUs)
{
    for (NodeId id = 0; id < m_links.Ap(); ++id)
    {
        if (!m_links.HasFrame(id) || m_links[id].downlink || m_senders.Has(id))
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
            const Node& link = m_links.LinkOf(heard.sender);
            freeUs = link.rtsUs != 0
                         ? endUs + link.ackUs + m_timeoutUs + m_pifsUs - m_sifsUs
                         : std::max(endUs + link.ackUs, startUs + m_links[heard.sender].txopUs);
        }
        if (const std::optional<int64_t> counter = m_contention.Withdraw(id))
        {
            m_contention.Enter(id, *counter, m_medium, freeUs);
        }
    }
}

/// A beacon, several senders, or both. Returns whether the AP takes it for a collision.
template <Kind KIND>
[[gnu::flatten]] bool
Cell::PlayCrowded(int64_t startUs, bool beacon)
{
    const int64_t endUs = std::max(m_links.OpeningsEndUs<KIND>(m_senders, startUs),
                                   beacon ? startUs + m_beaconUs : 0);
    if (Rarely(KIND == WATCHED && m_ap.lookout != nullptr &&
               m_senders.Count() + (beacon ? 1 : 0) > 1))
    {
        m_ap.lookout->NotifyExtraSignal(startUs + SENSE_DELAY_US);
    }
    const bool canCapture = KIND != BASIC && m_radio && !beacon;
    Radio::Reception heard{Radio::Outcome::NOISE, NOBODY};
    bool captured = false;
    if (canCapture)
    {
        const bool apSends = m_senders.Has(m_links.Ap());
        const NodeId receiver = apSends ? m_links.StationOf(m_links.Ap()) : m_links.Ap();
        heard = Hear(receiver);
        captured =
            heard.outcome == Radio::Outcome::DECODED && (!apSends || heard.sender == m_links.Ap());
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
            BackOff<KIND>(sender, m_links.LoseOpening<KIND>(sender, startUs, m_random));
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

/// Call when the medium has been seized, and before anyone backs off anew.
void
Cell::CutBackoffs()
{
    for (const NodeId id : m_cutters)
    {
        Trickery& trickery = *m_links[id].trickery;
        if (trickery.Cuts() && !m_senders.Has(id))
        {
            m_contention.Shorten(id, [&](int64_t slots) { return trickery.Shortened(slots); });
        }
    }
    m_cutters.clear();
}

inline bool
Cell::TxopGoesOn() const
{
    const Node& link = m_links[m_txop.holder];
    return m_links.HasFrame(m_txop.holder) &&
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
        m_medium.navEndUs = cfEndUs;
        m_medium.held = NOBODY;
        m_silenceEndUs = 0;
        ++m_links[txop.holder].cfEnds;
        m_ap.NotifyCfEnd(txop.nextUs, cfEndUs);
        Occupy(cfEndUs);
        if (m_ap.lookout != nullptr)
        {
            RenewPause();
        }
    }
    BackOff(txop.holder, txop.ownEndUs);
}

template <Kind KIND>
inline void
Cell::Transmit(int64_t startUs, int64_t beaconUs)
{
    const int64_t sensedUs = startUs + SENSE_DELAY_US;
    const bool newBusyPeriod = sensedUs >= m_medium.busyEndUs + m_pifsUs;
    const int64_t apFreeUs = std::max(m_medium.busyEndUs, m_ap.navEndUs);
    const bool apIsInStep = apFreeUs == m_medium.BystandersFreeUs();
    m_senders.Clear();
    int64_t slots = m_contention.Seize(sensedUs, m_senders);
    if (Rarely(!apIsInStep))
    {
        slots = m_contention.FairCountdown(apFreeUs, sensedUs);
    }

    m_ap.afterCountdown = slots > 0;

    // The AP never sends two frames at once: the beacon waits for the next gap.
    const bool beacon = Rarely(beaconUs <= sensedUs) && !m_senders.Has(m_links.Ap());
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

    m_ap.NotifyBusy<KIND>(startUs,
                          KIND == WATCHED && (beacon || m_senders.Has(m_links.Ap())),
                          m_senders.Count() > 0);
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
    if (newBusyPeriod)
    {
        m_ap.CountExchange<KIND>(slots, collided);
    }
    if (Rarely(KIND == WATCHED && m_ap.lookout != nullptr) && m_txop.holder == NOBODY &&
        !m_senders.Has(m_links.Ap()))
    {
        RenewPause();
    }
}

template <Kind KIND>
[[gnu::noinline, gnu::flatten]] void
Cell::Play(int64_t limitUs)
{
    const bool triesShortCuts = ShortCuts::ArePromising(*this);
    for (;;)
    {
        if (triesShortCuts)
        {
            ShortCuts::Take(*this, limitUs);
        }
        const int64_t beaconUs = std::max(m_nextBeaconUs, m_medium.apFreeUs) + m_pifsUs;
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
    case CATEGORIES:
        Play<CATEGORIES>(limitUs);
        break;
    case WATCHED:
        Play<WATCHED>(limitUs);
    }
    m_nowUs = limitUs;
}

} // namespace ns3::policing::slot::cell
