// SPDX-License-Identifier: GPL-2.0-only

// Frame exchanges and TXOPs (802.11-2020 10.3.2 and 10.23.2), with the choices of ns-3.37.

#include "engine/slot/site/site.h"

namespace ns3::policing::slot::site
{
namespace
{

constexpr int64_t MAX_NAV_US = 32767;

} // namespace

inline void
Site::BackOff(QueueId id)
{
    Queue& queue = m_queues[id];
    const uint32_t slots =
        queue.trickery
            ? queue.trickery->Draw(queue.window, queue.window == queue.firstWindow, m_random)
            : m_random.Below(queue.window);
    m_access.BackOff(id, slots, queue.NextLink() != nullptr ? 0 : NO_TIME);
}

inline void
Site::EndTxop(NodeId id)
{
    Node& node = m_nodes[id];
    BackOff(std::exchange(node.txop.queue, NO_QUEUE));
    if (!node.responding)
    {
        node.step = Step::CONTEND;
        m_access.Release(id, m_nowUs);
    }
}

inline void
Site::PrepareData(Node& node, int64_t startUs)
{
    const Txop& txop = node.txop;
    Queue& queue = m_queues[txop.queue];
    const LinkFrames& frames = *txop.frames;
    const int64_t endUs = startUs + frames.dataUs[txop.mpdus];
    const int64_t navEndUs =
        std::max(endUs + m_sifsUs + frames.ResponseUs(txop.mpdus), txop.endUs) +
        queue.navExtensionUs;
    txop.link->Send(txop.mpdus, queue.lastDepartureUs);
    if (queue.trickery && !m_scenario.standard->Aggregates())
    {
        queue.trickery->Send(txop.link->IsRetry(0), m_random);
    }
    node.ppdu = {FrameType::DATA,
                 txop.link->Receiver(),
                 txop.mpdus,
                 &frames.data,
                 startUs,
                 endUs,
                 std::min(navEndUs, endUs + MAX_NAV_US),
                 0,
                 node.errors.IsLossless() ? nullptr : &node.errors};
}

/// Prepares the first frame of the TXOP's next exchange, if there is one and it fits.
inline bool
Site::OpenExchange(Node& node)
{
    Txop& txop = node.txop;
    Queue& queue = m_queues[txop.queue];
    txop.link = queue.NextLink();
    txop.suppressed = false;
    if (txop.link == nullptr)
    {
        return false;
    }
    txop.frames = &txop.link->Frames();
    if (txop.narrow && txop.frames->narrow)
    {
        txop.frames = txop.frames->narrow.get();
    }
    const LinkFrames& frames = *txop.frames;
    const NodeId receiver = txop.link->Receiver();
    if (txop.link->OwesRequest())
    {
        const int64_t endUs = m_nowUs + frames.requestUs;
        const int64_t answeredUs = endUs + m_sifsUs + frames.blockAckUs;
        txop.mpdus = 0;
        node.ppdu = {FrameType::BLOCK_ACK_REQUEST,
                     receiver,
                     1,
                     &frames.control,
                     m_nowUs,
                     endUs,
                     std::max(answeredUs, txop.endUs)};
        return !txop.hadSuccess || answeredUs + m_sifsUs <= txop.endUs;
    }

    txop.mpdus = std::min(txop.link->Sendable(), frames.mostMpdus);
    if (txop.hadSuccess || queue.txopUs > 0)
    {
        // The first MPDU of a TXOP goes even if it does not fit. After it, the signals' time of
        // flight has used up a little, so an exact fit is none.
        const int64_t leftUs = txop.endUs - m_nowUs - (txop.hadSuccess ? 1 : 0);
        txop.mpdus =
            std::max<uint32_t>(frames.MpdusWithin(leftUs, txop.mpdus), txop.hadSuccess ? 0 : 1);
        if (txop.mpdus == 0)
        {
            return false;
        }
    }
    if (frames.rtsUs == 0)
    {
        PrepareData(node, m_nowUs);
        return true;
    }
    const int64_t endUs = m_nowUs + frames.rtsUs;
    node.ppdu = {FrameType::RTS,
                 receiver,
                 1,
                 &frames.rts,
                 m_nowUs,
                 endUs,
                 queue.txopUs > 0 ? txop.endUs : m_nowUs + frames.exchangeUs[txop.mpdus],
                 endUs + 2 * (m_sifsUs + m_slotUs) + frames.ctsUs + frames.rts.preambleUs};
    return true;
}

inline void
Site::Contend(NodeId id)
{
    const QueueId winner = m_access.Grant(id, m_nowUs, [&](QueueId loser) {
        Queue& queue = m_queues[loser];
        if (Link* const link = queue.NextLink())
        {
            link->OwesRequest() ? queue.DoubleWindow() : queue.Retry(*link, m_nowUs);
            BackOff(loser);
        }
    });
    Node& node = m_nodes[id];
    if (m_queues[winner].links.empty())
    {
        int64_t& nextUs = m_aps[id - m_firstAp].nextBeaconUs;
        nextUs += m_scenario.BeaconIntervalUs();
        m_access.BackOff(winner, 0, nextUs + m_sifsUs + m_slotUs);
        node.ppdu = {FrameType::BEACON, NOBODY, 1, &m_broadcast, m_nowUs, m_nowUs + m_beaconUs};
        node.txop.queue = NO_QUEUE;
        return;
    }
    node.txop.queue = winner;
    node.txop.hadSuccess = false;
    // The rest of a wide channel must have been idle for a PIFS (802.11-2020 10.23.2.5).
    node.txop.narrow = m_nowUs < m_access.IdleUs(id) + m_sifsUs + m_slotUs;
    node.txop.endUs = m_nowUs + m_queues[winner].txopUs;
}

/// Readies the frame that the node is to send now. Returns whether there is one.
inline bool
Site::Prepare(NodeId id)
{
    Node& node = m_nodes[id];
    if (node.step == Step::SEND)
    {
        return true;
    }
    if (node.step == Step::CONTEND)
    {
        Contend(id);
        if (node.txop.queue == NO_QUEUE)
        {
            return true; // a beacon
        }
    }
    if (node.step != Step::RECOVER || m_access.HasBeenFreeSince(id, m_nowUs - m_recoveryUs))
    {
        if (OpenExchange(node))
        {
            return true;
        }
        // It gives back what is left of the TXOP if a CF-End fits. If not, its NAV runs on.
        if (const int64_t endUs = m_nowUs + m_cfEndUs; endUs < node.txop.endUs)
        {
            node.ppdu = {FrameType::CF_END, NOBODY, 1, &m_broadcast, m_nowUs, endUs};
            return true;
        }
    }
    EndTxop(id);
    return false;
}

inline void
Site::BeginFrame(NodeId id)
{
    Node& node = m_nodes[id];
    const int64_t sensedUs = m_nowUs + SENSE_DELAY_US;
    if (!m_lookoutsOf.empty())
    {
        ShowStart(id);
    }
    m_medium.Begin(
        id,
        node.ppdu,
        [&](NodeId hearer) {
            m_access.NotifyBusy(hearer, sensedUs);
            if (m_anyTrickery)
            {
                CutBackoff(hearer);
            }
            if (hearer >= m_firstAp)
            {
                if (Lookout* const lookout = m_aps[hearer - m_firstAp].lookout;
                    lookout != nullptr && hearer != id)
                {
                    lookout->Hear(sensedUs, sensedUs);
                }
                CarrierSense& sense = m_aps[hearer - m_firstAp].sense;
                sense.Occupy(sensedUs, sensedUs);
                if (hearer != id || node.ppdu.receiver != NOBODY)
                {
                    sense.NotifyAttempt();
                }
            }
        },
        [&](NodeId hearer, int64_t idleUs) {
            m_access.NotifyIdle(hearer, idleUs);
            if (hearer >= m_firstAp)
            {
                m_aps[hearer - m_firstAp].Extend(node.ppdu.endUs);
            }
        });
    node.step = Step::SEND;
    node.airtimeUs += node.ppdu.endUs - m_nowUs;
    m_agenda.Set(id, node.ppdu.endUs, true);
}

inline void
Site::Succeed(NodeId id)
{
    Node& node = m_nodes[id];
    Txop& txop = node.txop;
    Queue& queue = m_queues[txop.queue];
    ++node.acknowledged;
    queue.lastDepartureUs = txop.link->Acknowledge(m_nowUs) ? m_nowUs : queue.lastDepartureUs;
    queue.window = queue.firstWindow;
    queue.retries = txop.mpdus == 1 ? 0 : queue.retries;
    txop.hadSuccess = true;
    if (m_nowUs + m_sifsUs < txop.endUs)
    {
        node.step = Step::CONTINUE;
        m_agenda.Set(id, m_nowUs + m_sifsUs);
    }
    else
    {
        EndTxop(id);
    }
}

/// Called as soon as it is certain that no response will arrive, which may be before the timeout.
inline void
Site::Fail(NodeId id, bool wasRts)
{
    Node& node = m_nodes[id];
    Txop& txop = node.txop;
    Queue& queue = m_queues[txop.queue];
    const int64_t timeoutUs = std::max(txop.timeoutUs, m_nowUs);
    m_access.AwaitUntil(id, txop.timeoutUs);
    if (wasRts)
    {
        queue.MissCts(*txop.link, txop.mpdus, timeoutUs);
    }
    else if (++(txop.suppressed ? node.suppressed : node.lost); txop.mpdus == 1)
    {
        txop.link->MissAck();
        queue.Retry(*txop.link, timeoutUs);
    }
    else
    {
        queue.MissBlockAck(*txop.link, txop.mpdus == 0);
    }

    // A TXOP survives the loss of any frame but its first (802.11-2020 10.23.2.8).
    if (txop.hadSuccess && !node.responding)
    {
        node.step = Step::RECOVER;
        m_agenda.Set(id, std::max(txop.timeoutUs + m_recoveryUs, m_nowUs));
    }
    else
    {
        EndTxop(id);
    }
}

/// The receiver of the sender's frame answers it after a SIFS.
inline void
Site::Respond(NodeId sender, FrameType type, const Mode& mode, int64_t durationUs)
{
    const Ppdu& asked = m_nodes[sender].ppdu;
    Node& responder = m_nodes[asked.receiver];
    responder.responding = true;
    if (responder.step == Step::RECOVER)
    {
        EndTxop(asked.receiver);
    }
    const int64_t startUs = m_nowUs + m_sifsUs;
    responder.ppdu = {type, sender, 1, &mode, startUs, startUs + durationUs, asked.navEndUs};
    responder.step = Step::SEND;
    m_access.Engage(asked.receiver);
    m_agenda.Set(asked.receiver, startUs);
}

/// Shows an intact frame to its AP's firmware. Returns whether it is to be acknowledged.
inline bool
Site::Police(NodeId sender)
{
    Node& node = m_nodes[sender];
    Ap& ap = m_aps[node.ppdu.receiver - m_firstAp];
    if (const auto attempt = ap.sense.Classify(node.address, m_queues[node.txop.queue].category))
    {
        ap.acknowledging = ap.policer.ReceiveFrame(*attempt, static_cast<Word>(m_random.Bits()));
    }
    node.txop.suppressed = !ap.acknowledging;
    return ap.acknowledging;
}

/// The receiver's side of an RTS, of data or of a Block Ack Request.
inline void
Site::Answer(NodeId sender, Bitmap intact)
{
    Node& node = m_nodes[sender];
    Txop& txop = node.txop;
    const LinkFrames& frames = *txop.frames;
    const bool isRts = node.ppdu.type == FrameType::RTS;
    txop.timeoutUs = m_nowUs + m_timeoutUs;
    // Under EDCA, ns-3 takes whoever sends an RTS for the holder of the TXOP that set the NAV.
    const bool answers =
        intact != 0 && (isRts ? m_scenario.qos || !m_access.IsNavSet(node.ppdu.receiver, m_nowUs)
                              : sender >= m_firstAp || Police(sender));
    if (intact != 0 && sender < m_firstAp &&
        m_aps[node.ppdu.receiver - m_firstAp].lookout != nullptr)
    {
        ShowFrame(sender, intact, answers);
    }
    if (!answers)
    {
        Fail(sender, isRts);
        return;
    }
    m_agenda.Set(sender, NO_TIME);
    if (isRts)
    {
        Respond(sender, FrameType::CTS, frames.rts, frames.ctsUs);
        return;
    }
    if (txop.mpdus > 0)
    {
        txop.link->Receive(intact);
    }
    Respond(sender,
            FrameType::ACK,
            frames.control,
            txop.mpdus == 1 ? frames.ackUs : frames.blockAckUs);
}

inline void
Site::EndFrame(NodeId id)
{
    Node& node = m_nodes[id];
    const Ppdu& ppdu = node.ppdu;
    Bitmap delivered = 0;
    m_medium.End(
        id,
        ppdu,
        [&](NodeId hearer, Bitmap intact) {
            m_access.NotifyFrame(hearer, ppdu, intact != 0);
            delivered = hearer == ppdu.receiver ? intact : delivered;
            if (hearer >= m_firstAp && intact != 0)
            {
                m_aps[hearer - m_firstAp].NotifyDecoded(ppdu, m_timeoutUs - m_sifsUs - m_slotUs);
            }
        },
        [&](NodeId hearer) {
            m_access.NotifyIdle(hearer, m_nowUs);
            if (hearer >= m_firstAp)
            {
                m_aps[hearer - m_firstAp].Extend(m_nowUs);
            }
        });

    switch (ppdu.type)
    {
    case FrameType::RTS:
    case FrameType::DATA:
    case FrameType::BLOCK_ACK_REQUEST:
        Answer(id, delivered);
        return;
    case FrameType::CF_END:
        EndTxop(id);
        return;
    case FrameType::BEACON:
        if (m_medium.IsBusy(id))
        {
            m_aps[id - m_firstAp].sense.NotifyAttempt();
        }
        break;
    case FrameType::CTS:
    case FrameType::ACK:
        if (delivered == 0)
        {
            Fail(ppdu.receiver, ppdu.type == FrameType::CTS);
        }
        else if (ppdu.type == FrameType::ACK)
        {
            Succeed(ppdu.receiver);
        }
        else
        {
            Node& holder = m_nodes[ppdu.receiver];
            PrepareData(holder, m_nowUs + m_sifsUs);
            holder.step = Step::SEND;
            m_agenda.Set(ppdu.receiver, holder.ppdu.startUs);
        }
        break;
    }
    node.responding = false;
    node.step = Step::CONTEND;
    // It may have answered while it waited for a response itself.
    node.txop.queue == NO_QUEUE ? m_access.Release(id, m_nowUs) : m_agenda.Set(id, NO_TIME);
}

[[gnu::flatten]] void
Site::RunUntil(int64_t limitUs)
{
    for (Agenda::Entry next = m_agenda.First(); next.timeUs < limitUs; next = m_agenda.First())
    {
        m_nowUs = next.timeUs;
        if (next.endsFrame)
        {
            EndFrame(next.id);
        }
        else if (Prepare(next.id))
        {
            BeginFrame(next.id);
        }
    }
    m_nowUs = limitUs;
}

} // namespace ns3::policing::slot::site
