// SPDX-License-Identifier: GPL-2.0-only

// What follows each frame of an exchange (802.11-2020 10.3.2), with the choices of ns-3.37.

#ifndef WIFI_POLICING_SITE_EXCHANGE_H
#define WIFI_POLICING_SITE_EXCHANGE_H

#include "engine/slot/site/txop.h"

namespace ns3::policing::slot::site
{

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
    PolicedAp& ap = m_aps[node.ppdu.receiver - m_firstAp];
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

/// The node's frame has ended. @param delivered the MPDUs that its receiver has decoded
inline void
Site::FollowFrame(NodeId id, Bitmap delivered)
{
    Node& node = m_nodes[id];
    const Ppdu& ppdu = node.ppdu;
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

} // namespace ns3::policing::slot::site

#endif // WIFI_POLICING_SITE_EXCHANGE_H
