// SPDX-License-Identifier: GPL-2.0-only

// What follows each frame of an exchange (802.11-2020 10.3.2), with the choices of ns-3.37.

#ifndef WIFI_POLICING_SITE_EXCHANGE_H
#define WIFI_POLICING_SITE_EXCHANGE_H

#include "engine/slot/site/txop.h"

namespace ns3::policing::slot::site
{

inline void
Site::Succeed(Node& node)
{
    Node::Txop& txop = node.txop;
    Queue& queue = *txop.queue;
    ++node.acknowledged;
    m_medium.NotifyAnswered(node.id);
    queue.lastDepartureUs = txop.link->Acknowledge(m_nowUs) ? m_nowUs : queue.lastDepartureUs;
    queue.window = queue.firstWindow;
    queue.retries = txop.mpdus == 1 || queue.countsFailures ? 0 : queue.retries;
    txop.hadSuccess = true;
    if (m_nowUs + m_sifsUs < txop.endUs)
    {
        node.step = Step::CONTINUE;
        node.access.Line().Set(m_nowUs + m_sifsUs);
    }
    else
    {
        EndTxop(node);
    }
}

/// Called as soon as it is certain that no response will arrive, which may be before the timeout.
inline void
Site::Fail(Node& node, bool wasRts)
{
    Node::Txop& txop = node.txop;
    Queue& queue = *txop.queue;
    const int64_t timeoutUs = std::max(txop.timeoutUs, m_nowUs);
    node.access.AwaitUntil(txop.timeoutUs);
    // A TXOP survives the loss of any frame but its first (802.11-2020 10.23.2.8).
    const bool recovers = txop.hadSuccess && !node.responding;
    if (Rarely(queue.countsFailures))
    {
        if (!wasRts)
        {
            node.CountFailure();
            txop.mpdus == 1 ? txop.link->MissAck() : txop.link->MissBlockAck();
        }
        if (!recovers)
        {
            queue.CountFailure();
        }
    }
    else if (Rarely(wasRts))
    {
        queue.MissCts(*txop.link, txop.mpdus, timeoutUs);
    }
    else if (node.CountFailure(); Usually(txop.mpdus == 1))
    {
        txop.link->MissAck();
        queue.Retry(*txop.link, timeoutUs);
    }
    else
    {
        queue.MissBlockAck(*txop.link, txop.mpdus == 0);
    }

    if (Rarely(recovers))
    {
        node.step = Step::RECOVER;
        node.access.Line().Set(std::max(txop.timeoutUs + m_recoveryUs, m_nowUs));
    }
    else
    {
        EndTxop(node);
    }
}

/// The receiver of a frame answers it after a SIFS.
inline void
Site::Respond(Node& responder,
              const Ppdu& asked,
              FrameType type,
              const Mode& mode,
              int64_t durationUs)
{
    responder.responding = true;
    if (Rarely(responder.step == Step::RECOVER))
    {
        EndTxop(responder);
    }
    responder.ppdu.Become(type, asked.sender, mode, m_nowUs + m_sifsUs, durationUs, asked.navEndUs);
    responder.step = Step::SEND;
    responder.access.Engage();
    responder.access.Line().Set(responder.ppdu.startUs);
}

/// Shows an intact frame to its AP's firmware. Returns whether it is to be acknowledged.
inline bool
Site::Police(Node& sender, PolicedAp& ap)
{
    if (const auto attempt =
            ap.sense.Classify(sender.address, sender.txop.queue->category, m_nowUs))
    {
        ap.acknowledging = ap.policer.ReceiveFrame(*attempt, static_cast<Word>(m_random.Bits()));
    }
    sender.txop.suppressed = !ap.acknowledging;
    return ap.acknowledging;
}

/// The receiver's side of an RTS, of data or of a Block Ack Request. Returns whether it responds.
inline bool
Site::Answer(Node& sender, Intact intact)
{
    Node& receiver = m_nodes[sender.ppdu.receiver];
    const Node::Txop& txop = sender.txop;
    const bool isRts = Rarely(sender.ppdu.type == FrameType::RTS);
    bool answers = isRts ? !receiver.access.IsNavSet(m_nowUs) || TakesForHolder(receiver, sender)
                         : receiver.ap == nullptr || Police(sender, *receiver.ap);
    if (Rarely(m_anyLookout && receiver.ap != nullptr && receiver.ap->lookout != nullptr))
    {
        answers = ShowFrame(sender, intact, answers);
    }
    if (!answers)
    {
        return false;
    }
    sender.access.Line().Clear();
    const LinkFrames& frames = *txop.frames;
    if (isRts)
    {
        Respond(receiver, sender.ppdu, FrameType::CTS, frames.rts, frames.ctsUs);
        return true;
    }
    if (Usually(txop.mpdus > 0 && intact.count > 0))
    {
        txop.link->Receive(intact);
    }
    Respond(receiver,
            sender.ppdu,
            FrameType::ACK,
            frames.control,
            txop.mpdus == 1 ? frames.ackUs : frames.blockAckUs);
    return true;
}

/// A CTS, an ACK or a Block Ack has ended at the node that waited for it.
inline void
Site::TakeResponse(Node& holder, FrameType type, bool decoded)
{
    if (Rarely(!decoded))
    {
        Fail(holder, type == FrameType::CTS);
    }
    else if (Usually(type == FrameType::ACK))
    {
        Succeed(holder);
    }
    else
    {
        PrepareData(holder, m_nowUs + m_sifsUs);
        holder.step = Step::SEND;
        holder.access.Line().Set(holder.ppdu.startUs);
    }
}

inline void
Site::StopResponding(Node& node)
{
    node.responding = false;
    node.step = Step::CONTEND;
    // It may have answered while it waited for a response itself.
    Usually(node.txop.queue == nullptr) ? node.access.Release(m_nowUs) : node.access.Line().Clear();
}

/// The node's frame has ended. @param delivered the MPDUs that its receiver has decoded
inline void
Site::FollowFrame(Node& node, Intact delivered)
{
    const Ppdu& ppdu = node.ppdu;
    if (ppdu.WantsResponse())
    {
        node.txop.timeoutUs = m_nowUs + m_timeoutUs;
        if (delivered.count == 0 || !Answer(node, delivered))
        {
            Fail(node, ppdu.type == FrameType::RTS);
            if (Rarely(m_anyLookout) && !m_nodes[ppdu.receiver].access.IsNavSet(m_nowUs))
            {
                RenewPause(m_nodes[ppdu.receiver]);
            }
        }
        return;
    }
    if (Usually(node.responding))
    {
        if (Usually(!ppdu.IsOfInterview()))
        {
            TakeResponse(m_nodes[ppdu.receiver], ppdu.type, delivered.count > 0);
        }
        if (Rarely(m_anyLookout && node.ap != nullptr) && GoesOnAsking(node, delivered.count > 0))
        {
            return;
        }
    }
    else if (ppdu.type == FrameType::CF_END)
    {
        EndTxop(node);
        if (Rarely(m_anyLookout))
        {
            RenewLapsedPauses();
        }
        return;
    }
    else if (node.ear.busy)
    {
        node.ap->sense.NotifyAttempt(); // some frame has met its beacon
    }
    StopResponding(node);
}

} // namespace ns3::policing::slot::site

#endif // WIFI_POLICING_SITE_EXCHANGE_H
