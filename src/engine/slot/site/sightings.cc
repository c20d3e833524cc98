// SPDX-License-Identifier: GPL-2.0-only

// What the Lookout of an AP is told of single frames, and the notices that it has sent.

#include "engine/slot/site/exchange.h"

namespace ns3::policing::slot::site
{

/// Call before the frame is on the medium.
[[gnu::noinline]] void
Site::ShowStart(const Node& sender)
{
    for (const Node* const near : m_lookoutsOf[sender.id])
    {
        if (near->ear.busy)
        {
            near->ap->lookout->Extend(m_nowUs + 1);
            near->ap->lookout->NotifyExtraSignal(m_nowUs);
        }
    }
    if (Lookout* const own = sender.ap != nullptr ? sender.ap->lookout : nullptr)
    {
        own->Extend(sender.ear.busy ? m_nowUs : 0);
        const Queue* const queue = sender.txop.queue;
        own->Send(m_nowUs,
                  sender.ppdu.endUs,
                  sender.ppdu.WantsResponse(),
                  queue != nullptr ? queue->category : 0);
    }
}

inline Sighting
Site::HeaderOf(const Node& sender, Intact intact) const
{
    const Ppdu& ppdu = sender.ppdu;
    constexpr uint32_t REQUEST_BYTES = 24;
    const Queue& queue = *sender.txop.queue;
    const LinkFrames& frames = *sender.txop.frames;
    Sighting frame;
    frame.startUs = ppdu.startUs;
    frame.endUs = ppdu.endUs;
    frame.signalDbm = Sighting::ReportedDbm(frames.signalDbm, ppdu.endUs);
    frame.sender = sender.address;
    frame.category = queue.category;
    frame.navUs = static_cast<uint16_t>(ppdu.navEndUs - ppdu.endUs);
    frame.request = ppdu.type == FrameType::BLOCK_ACK_REQUEST;
    frame.rateMbps = frame.request ? frames.controlRateMbps : frames.rateMbps;
    frame.bytes = REQUEST_BYTES;
    if (!frame.request)
    {
        uint32_t first = 0;
        while (!intact.Has(first))
        {
            ++first;
        }
        frame.mpdus = static_cast<uint16_t>(intact.count);
        frame.bytes = frame.mpdus * frames.mpduBytes;
        frame.aggregate = ppdu.mpdus > 1;
        frame.sequence = sender.txop.link->SequenceOf(first);
        frame.retry = sender.txop.link->IsRetry(first);
        if (queue.trickery)
        {
            queue.trickery->Forge(frame.retry, frame.sequence);
        }
    }
    frame.oldest = frame.request ? sender.txop.link->OldestSequence() : frame.sequence;
    return frame;
}

/// A station's frame has reached its AP. Returns whether that still answers it, and leaves in
/// `intact` what it delivers.
[[gnu::noinline]] bool
Site::ShowFrame(Node& sender, Intact& intact, bool answered)
{
    const Ppdu& ppdu = sender.ppdu;
    Node& ap = m_nodes[ppdu.receiver];
    if (ppdu.type == FrameType::RTS)
    {
        ap.ap->lookout->NotifyRts(sender.address, ppdu.startUs, ppdu.navEndUs);
        if (answered && Rarely(ap.ap->lookout->RefusesRts(ppdu.endUs)))
        {
            Ask(ap, sender);
            return false;
        }
        return answered;
    }
    Sighting frame = HeaderOf(sender, intact);
    frame.suppressed = !answered;
    if (Rarely(ap.ap->lookout->Sight(frame, m_timeoutUs)))
    {
        // An A-MPDU is kept, since its sender will ask for the Block Ack and not send it again.
        if (frame.aggregate && !frame.summoned)
        {
            sender.txop.link->Receive(intact);
        }
        sender.txop.suppressed = true;
        Ask(ap, sender);
    }
    if (Rarely(frame.summoned) && !frame.suppressed)
    {
        intact = {};
        if (ppdu.mpdus == 1 && !frame.request)
        {
            sender.txop.link->Discard();
        }
    }
    return !frame.suppressed;
}

/// An AP has locked on to a frame, and decoded nothing of it.
[[gnu::noinline]] void
Site::ShowDamage(const Node& sender, Node& ap)
{
    Lookout* const lookout = ap.ap->lookout;
    if (lookout == nullptr)
    {
        return;
    }
    lookout->Extend(sender.ppdu.endUs);
    if (sender.ppdu.receiver != ap.id || sender.ppdu.type != FrameType::DATA)
    {
        lookout->NotifyDamagedStranger(sender.ppdu.startUs);
        return;
    }
    Sighting frame = HeaderOf(sender, {1});
    if (lookout->SightDamaged(frame))
    {
        Ask(ap, sender);
    }
}

/// The station's frame is to get a CTS in place of its answer.
void
Site::Ask(Node& ap, const Node& station)
{
    PlanQuestion(ap, station.ppdu.endUs + m_sifsUs);
    if (std::optional<Trickery>& trickery = station.txop.queue->trickery)
    {
        trickery->NotifyAsked();
    }
}

void
Site::PlanQuestion(Node& ap, int64_t dueUs)
{
    ap.responding = true;
    if (ap.step == Step::RECOVER)
    {
        EndTxop(ap);
    }
    ap.step = Step::ASK;
    ap.access.Engage();
    ap.access.Line().Set(dueUs);
}

/// Returns whether there is a notice to send.
[[gnu::noinline]] bool
Site::PrepareQuestion(Node& ap)
{
    if (ap.ear.busy)
    {
        StopResponding(ap);
        return false;
    }
    const Lookout::Notice& notice = ap.ap->notice =
        ap.ap->lookout->Announce(m_nowUs, m_noticeLengths);
    const auto receiver = std::find_if(m_nodes.begin(), m_nodes.end(), [&](const Node& node) {
        return node.ap == nullptr && node.address == notice.receiver;
    });
    constexpr std::array TYPES{FrameType::QUESTION,
                               FrameType::RELEASE,
                               FrameType::QUESTION,
                               FrameType::RELAY};
    ap.ppdu.Become(TYPES.at(notice.kind),
                   receiver == m_nodes.end() ? NOBODY : receiver->id,
                   m_broadcast,
                   m_nowUs,
                   notice.endUs - m_nowUs,
                   notice.navEndUs);
    ap.ppdu.rtsPatienceEndUs = notice.silenceEndUs;
    ap.access.AwaitUntil(notice.silenceEndUs);
    return true;
}

/// The AP's response or notice has ended. Returns whether an interview wants another notice.
[[gnu::noinline]] bool
Site::GoesOnAsking(Node& ap, bool delivered)
{
    if (ap.ppdu.type == FrameType::RELAY && delivered &&
        !m_nodes[ap.ppdu.receiver].access.IsNavSet(m_nowUs))
    {
        Node& station = m_nodes[ap.ppdu.receiver];
        Respond(station, ap.ppdu, FrameType::QUESTION, m_broadcast, m_noticeLengths.ctsUs);
    }
    const int64_t closeUs = m_nowUs + m_sifsUs + m_slotUs;
    const bool follows = ap.ppdu.IsOfInterview() && ap.ap->notice.nextUs > 0;
    if (!follows && (ap.ppdu.type != FrameType::ACK || ap.ap->lookout == nullptr ||
                     !ap.ap->lookout->WantsNotice(closeUs, m_noticeLengths.ctsUs)))
    {
        return false;
    }
    PlanQuestion(ap, follows ? ap.ap->notice.nextUs : closeUs);
    return true;
}

/// A frame has ended, and gets no answer.
[[gnu::noinline]] void
Site::RenewPause(Node& node)
{
    const int64_t dueUs = m_nowUs + m_sifsUs + m_slotUs;
    if (node.ap != nullptr && node.ap->lookout != nullptr && node.ap->lookout->RenewsPause(dueUs) &&
        node.step == Step::CONTEND && node.txop.queue == nullptr && !node.ear.busy)
    {
        PlanQuestion(node, dueUs);
    }
}

/// A CF-End has ended.
[[gnu::noinline]] void
Site::RenewLapsedPauses()
{
    for (const PolicedAp& ap : m_aps)
    {
        if (ap.lookout != nullptr && ap.lookout->PriorityUs() == m_nowUs + m_sifsUs + m_slotUs)
        {
            RenewPause(m_nodes[ap.id]);
        }
    }
}

} // namespace ns3::policing::slot::site
