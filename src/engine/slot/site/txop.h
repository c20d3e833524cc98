// SPDX-License-Identifier: GPL-2.0-only

// What a node sends in a TXOP (802.11-2020 10.23.2), with the choices of ns-3.37.

#ifndef WIFI_POLICING_SITE_TXOP_H
#define WIFI_POLICING_SITE_TXOP_H

#include "engine/slot/site/site.h"

namespace ns3::policing::slot::site
{

inline void
Site::BackOff(Node& node, Queue& queue)
{
    const uint32_t slots =
        Rarely(queue.trickery.has_value())
            ? queue.trickery->Draw(queue.window, queue.window == queue.firstWindow, m_random)
            : m_random.Below(queue.window);
    node.access.BackOff(queue.id, slots, queue.NextLink() != nullptr);
}

inline void
Site::EndTxop(Node& node)
{
    BackOff(node, *std::exchange(node.txop.queue, nullptr));
    if (!node.responding)
    {
        node.step = Step::CONTEND;
        node.access.Release(m_nowUs);
    }
}

/// Readies the MPDUs that the node has chosen, or for none a Block Ack Request.
inline void
Site::PrepareData(Node& node, int64_t startUs)
{
    const Node::Txop& txop = node.txop;
    Queue& queue = *txop.queue;
    const LinkFrames& frames = *txop.frames;
    if (Rarely(txop.mpdus == 0))
    {
        const int64_t answeredUs = startUs + frames.requestUs + m_sifsUs + frames.blockAckUs;
        node.ppdu.Become(FrameType::BLOCK_ACK_REQUEST,
                         txop.link->Receiver(),
                         frames.control,
                         startUs,
                         frames.requestUs,
                         std::max(answeredUs, txop.endUs));
        return;
    }
    const int64_t dataUs = frames.dataUs[txop.mpdus];
    const int64_t endUs = startUs + dataUs;
    const int64_t answeredUs = endUs + m_sifsUs + frames.ResponseUs(txop.mpdus);
    node.ppdu.Become(FrameType::DATA,
                     txop.link->Receiver(),
                     frames.data,
                     startUs,
                     dataUs,
                     NavEndUs(endUs, answeredUs, txop.endUs, queue.navExtensionUs));
    node.ppdu.mpdus = txop.mpdus;
    node.ppdu.errors = txop.link->Errors();
    txop.link->Send(txop.mpdus, queue.lastDepartureUs);
    if (Rarely(queue.trickery.has_value()) && !m_scenario.standard->Aggregates())
    {
        queue.trickery->Send(txop.link->IsRetry(0), m_random);
    }
}

/// Prepares the first frame of the TXOP's next exchange, if there is one and it fits.
inline bool
Site::OpenExchange(Node& node)
{
    Node::Txop& txop = node.txop;
    Queue& queue = *txop.queue;
    txop.link = queue.NextLink();
    txop.suppressed = false;
    if (Rarely(txop.link == nullptr))
    {
        return false;
    }
    txop.frames = &txop.link->Frames();
    if (Rarely(txop.narrow) && txop.frames->narrow)
    {
        txop.frames = txop.frames->narrow.get();
    }
    const LinkFrames& frames = *txop.frames;
    // On 802.11be a request has an RTS too, and a frame that follows an answer in a TXOP has none.
    const bool requests = txop.link->OwesRequest();
    const bool protects = Rarely(frames.rtsUs > 0) &&
                          (queue.countsFailures ? node.step != Step::CONTINUE : !requests);
    const int64_t savedUs = protects ? 0 : frames.handshakeUs;
    txop.mpdus = frames.mostMpdus == 1 ? 1 : std::min(txop.link->Sendable(), frames.mostMpdus);
    if (Rarely(requests))
    {
        txop.mpdus = 0;
        const int64_t spareUs = queue.countsFailures ? 1 : m_sifsUs;
        if (txop.hadSuccess && m_nowUs + frames.exchangeUs[0] - savedUs + spareUs > txop.endUs)
        {
            return false;
        }
    }
    else if (txop.hadSuccess || queue.txopUs > 0)
    {
        // The first MPDU of a TXOP goes even if it does not fit. After it, the signals' time of
        // flight has used up a little, so an exact fit is none.
        const int64_t leftUs = txop.endUs - m_nowUs - (txop.hadSuccess ? 1 : 0) + savedUs;
        txop.mpdus =
            std::max<uint32_t>(frames.MpdusWithin(leftUs, txop.mpdus), txop.hadSuccess ? 0 : 1);
        if (txop.mpdus == 0)
        {
            return false;
        }
    }
    if (!protects)
    {
        PrepareData(node, m_nowUs);
        return true;
    }
    node.ppdu.Become(FrameType::RTS,
                     txop.link->Receiver(),
                     frames.rts,
                     m_nowUs,
                     frames.rtsUs,
                     queue.txopUs > 0 ? txop.endUs : m_nowUs + frames.exchangeUs[txop.mpdus]);
    if (Rarely(queue.trickery.has_value()))
    {
        node.ppdu.navEndUs = queue.trickery->RtsNavEndUs(node.ppdu.endUs, node.ppdu.navEndUs);
    }
    node.ppdu.rtsPatienceEndUs =
        node.ppdu.endUs + 2 * (m_sifsUs + m_slotUs) + frames.ctsUs + frames.rts.preambleUs;
    return true;
}

/// The node's countdown has ended. Returns whether it has won a TXOP, and not a beacon's turn.
inline bool
Site::Contend(Node& node)
{
    const QueueId winner = node.access.Grant(m_nowUs, [&](QueueId loser) {
        Link* const link = loser < node.queues.size() ? node.queues[loser].NextLink() : nullptr;
        if (link != nullptr)
        {
            Queue& queue = node.queues[loser];
            if (queue.countsFailures)
            {
                queue.CountFailure();
            }
            else
            {
                link->OwesRequest() ? queue.DoubleWindow() : queue.Retry(*link, m_nowUs);
            }
            BackOff(node, queue);
        }
    });
    if (Rarely(node.ap != nullptr && winner == node.queues.size()))
    {
        return false;
    }
    node.txop.queue = &node.queues[winner];
    if (Rarely(node.txop.queue->countsFailures))
    {
        OvertakeRequester(node);
    }
    node.txop.hadSuccess = false;
    // The rest of a wide channel must have been idle for a PIFS (802.11-2020 10.23.2.5).
    node.txop.narrow = m_nowUs < node.access.IdleUs() + m_sifsUs + m_slotUs;
    node.txop.endUs = m_nowUs + node.txop.queue->txopUs;
    return true;
}

/// Readies the next frame of the node's TXOP, or ends it. Returns whether there is a frame.
inline bool
Site::ContinueTxop(Node& node)
{
    if (OpenExchange(node))
    {
        return true;
    }
    // It gives back what is left of the TXOP if a CF-End fits. If not, its NAV runs on. On 802.11be
    // a failure makes it forget what it has reserved.
    const bool forgot = node.step == Step::RECOVER && node.txop.queue->countsFailures;
    if (!forgot && m_nowUs + m_cfEndUs < node.txop.endUs)
    {
        node.ppdu.Become(FrameType::CF_END, NOBODY, m_broadcast, m_nowUs, m_cfEndUs, 0);
        return true;
    }
    EndTxop(node);
    return false;
}

/// Readies the frame that the node is to send now. Returns whether there is one.
inline bool
Site::Prepare(Node& node)
{
    if (node.step == Step::CONTEND)
    {
        if (!Contend(node))
        {
            PrepareBeacon(node);
            return true;
        }
    }
    else if (Rarely(node.step == Step::ASK))
    {
        return PrepareQuestion(node);
    }
    else if (node.step == Step::RECOVER && !node.access.HasBeenFreeSince(m_nowUs - m_recoveryUs))
    {
        Queue& queue = *node.txop.queue;
        EndTxop(node);
        if (queue.countsFailures) // only after its next backoff has been drawn, as in ns-3
        {
            queue.CountFailure();
        }
        return false;
    }
    return ContinueTxop(node);
}

} // namespace ns3::policing::slot::site

#endif // WIFI_POLICING_SITE_TXOP_H
