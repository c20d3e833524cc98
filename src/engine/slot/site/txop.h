// SPDX-License-Identifier: GPL-2.0-only

// What a node sends in a TXOP (802.11-2020 10.23.2), with the choices of ns-3.37.

#ifndef WIFI_POLICING_SITE_TXOP_H
#define WIFI_POLICING_SITE_TXOP_H

#include "engine/slot/site/site.h"

namespace ns3::policing::slot::site
{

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
    constexpr int64_t MAX_NAV_US = 32767;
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

/// Readies the next frame of the node's TXOP, or ends it. Returns whether there is a frame.
inline bool
Site::ContinueTxop(NodeId id)
{
    Node& node = m_nodes[id];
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
    EndTxop(id);
    return false;
}

/// Readies the frame that the node is to send now. Returns whether there is one.
inline bool
Site::Prepare(NodeId id)
{
    Node& node = m_nodes[id];
    if (node.step == Step::CONTEND)
    {
        Contend(id);
        if (node.txop.queue == NO_QUEUE)
        {
            return true; // a beacon
        }
    }
    else if (node.step == Step::SEND)
    {
        return true;
    }
    else if (node.step == Step::RECOVER && !m_access.HasBeenFreeSince(id, m_nowUs - m_recoveryUs))
    {
        EndTxop(id);
        return false;
    }
    return ContinueTxop(id);
}

} // namespace ns3::policing::slot::site

#endif // WIFI_POLICING_SITE_TXOP_H
