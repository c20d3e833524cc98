// SPDX-License-Identifier: GPL-2.0-only

// What the Lookout of an AP is told of single frames.

#include "engine/slot/site/site.h"

namespace ns3::policing::slot::site
{

/// Call before the frame is on the medium.
void
Site::ShowStart(NodeId id)
{
    for (const NodeId ap : m_lookoutsOf[id])
    {
        if (m_medium.IsBusy(ap))
        {
            Lookout& lookout = *m_aps[ap - m_firstAp].lookout;
            lookout.Extend(m_nowUs + 1);
            lookout.NotifyExtraSignal(m_nowUs);
        }
    }
    if (Lookout* const own = id >= m_firstAp ? m_aps[id - m_firstAp].lookout : nullptr)
    {
        const Ppdu& ppdu = m_nodes[id].ppdu;
        own->Extend(m_medium.IsBusy(id) ? m_nowUs : 0);
        own->Send(m_nowUs, ppdu.endUs, !m_nodes[id].responding && ppdu.receiver != NOBODY);
    }
}

/// A station's frame has reached its AP.
void
Site::ShowFrame(NodeId sender, Bitmap intact, bool answered)
{
    const Node& node = m_nodes[sender];
    const Ppdu& ppdu = node.ppdu;
    Lookout& lookout = *m_aps[ppdu.receiver - m_firstAp].lookout;
    if (ppdu.type == FrameType::RTS)
    {
        lookout.NotifyRts(node.address, ppdu.startUs);
        return;
    }
    constexpr uint32_t REQUEST_BYTES = 24;
    const Queue& queue = m_queues[node.txop.queue];
    const LinkFrames& frames = *node.txop.frames;
    Sighting frame;
    frame.startUs = ppdu.startUs;
    frame.endUs = ppdu.endUs;
    frame.sender = node.address;
    frame.category = queue.category;
    frame.navUs = static_cast<uint16_t>(ppdu.navEndUs - ppdu.endUs);
    frame.suppressed = !answered;
    frame.request = ppdu.type == FrameType::BLOCK_ACK_REQUEST;
    frame.rateMbps = frame.request ? frames.controlRateMbps : frames.rateMbps;
    frame.bytes = REQUEST_BYTES;
    if (!frame.request)
    {
        const auto first = static_cast<uint32_t>(__builtin_ctzll(intact));
        frame.mpdus = static_cast<uint16_t>(intact == 1 ? 1 : __builtin_popcountll(intact));
        frame.bytes = frame.mpdus * frames.mpduBytes;
        frame.aggregate = ppdu.mpdus > 1;
        frame.sequence = node.txop.link->SequenceOf(first);
        frame.retry = node.txop.link->IsRetry(first);
        if (queue.trickery)
        {
            queue.trickery->Forge(frame.retry, frame.sequence);
        }
    }
    lookout.Sight(frame, m_timeoutUs);
}

} // namespace ns3::policing::slot::site
