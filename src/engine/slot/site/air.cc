// SPDX-License-Identifier: GPL-2.0-only

// Puts frames on the air, and tells those who hear them. This is the site's hot path.

#include "engine/slot/site/exchange.h"

namespace ns3::policing::slot::site
{

inline void
Site::StartSending(NodeId id)
{
    Node& node = m_nodes[id];
    if (m_anyLookout)
    {
        ShowStart(id);
    }
    node.ppdu.sender = id;
    node.step = Step::SEND;
    node.airtimeUs += node.ppdu.endUs - m_nowUs;
}

inline void
Site::BeginFrame(NodeId id)
{
    const Ppdu& ppdu = m_nodes[id].ppdu;
    const int64_t sensedUs = m_nowUs + SENSE_DELAY_US;
    StartSending(id);
    m_medium.Begin(
        ppdu,
        [&](NodeId hearer) {
            m_access.NotifyBusy(hearer, sensedUs);
            if (m_anyTrickery)
            {
                CutBackoff(hearer);
            }
            if (hearer >= m_firstAp)
            {
                m_aps[hearer - m_firstAp].NotifyBusy(ppdu);
            }
        },
        [&](NodeId hearer, int64_t idleUs) {
            m_access.NotifyIdle(hearer, idleUs);
            if (hearer >= m_firstAp)
            {
                m_aps[hearer - m_firstAp].Extend(ppdu.endUs);
            }
        });
    m_agenda.Set(id, ppdu.endUs, true);
}

inline void
Site::EndFrame(NodeId id)
{
    const Ppdu& ppdu = m_nodes[id].ppdu;
    Bitmap delivered = 0;
    m_medium.End(
        ppdu,
        [&](NodeId hearer, Bitmap intact) {
            m_access.NotifyHeader(hearer, ppdu);
            m_access.NotifyFrame(hearer, ppdu, intact != 0);
            delivered = hearer == ppdu.receiver ? intact : delivered;
            if (hearer >= m_firstAp && intact != 0)
            {
                m_aps[hearer - m_firstAp].NotifyDecoded(ppdu);
            }
        },
        [&](NodeId hearer) {
            m_access.NotifyIdle(hearer, ppdu.endUs);
            if (hearer >= m_firstAp)
            {
                m_aps[hearer - m_firstAp].Extend(ppdu.endUs);
            }
        });
    FollowFrame(id, delivered);
}

/// Plays a whole frame that all decode, and tells only the APs. Returns what its receiver got.
inline Bitmap
Site::PlayClearFrame(NodeId id)
{
    const Ppdu& ppdu = m_nodes[id].ppdu;
    StartSending(id);
    const Bitmap delivered = m_medium.Deliver(ppdu);
    for (PolicedAp& ap : m_aps)
    {
        ap.NotifyBusy(ppdu);
        if (ap.id != id && (ap.id != ppdu.receiver || delivered != 0))
        {
            ap.NotifyDecoded(ppdu);
        }
        ap.Extend(ppdu.endUs);
    }
    m_nowUs = ppdu.endUs;
    FollowFrame(id, delivered);
    return delivered;
}

/// Whether a frame that has just ended has a clear sequel which tells bystanders all that it does.
inline bool
Site::IsSuperseded(const Ppdu& ppdu, int64_t horizonUs)
{
    const NodeId id = ppdu.receiver;
    const int64_t startUs = ppdu.endUs + m_sifsUs;
    if (id == NOBODY || ppdu.navEndUs <= ppdu.endUs + SENSE_DELAY_US || startUs >= horizonUs ||
        m_agenda.TimeOf(id) != startUs)
    {
        return false;
    }
    m_nowUs = startUs;
    Node& node = m_nodes[id];
    if (node.step == Step::CONTINUE && !ContinueTxop(id))
    {
        return false;
    }
    node.step = Step::SEND;
    const Ppdu& next = node.ppdu;
    const bool reserves = next.receiver == ppdu.sender && next.navEndUs >= ppdu.navEndUs &&
                          next.type != FrameType::RTS;
    return (reserves || next.type == FrameType::CF_END) && next.endUs < horizonUs &&
           m_medium.IsClearToAll(id, *next.mode);
}

/**
 * A short cut, with the same results as BeginFrame() and EndFrame(), for frames that every node
 * decodes and none can disturb. It plays as many as follow each other a SIFS apart. The bystanders
 * are told only that the first begins and that the last ends.
 * @return whether it applies
 */
inline bool
Site::PlayBurst(NodeId id, int64_t limitUs)
{
    const Ppdu* ppdu = &m_nodes[id].ppdu;
    if (!m_medium.IsClearToAll(id, *ppdu->mode) || !m_takesShortCuts)
    {
        return false;
    }
    m_agenda.Set(id, NO_TIME);
    m_access.NotifyAllBusy(m_nowUs + SENSE_DELAY_US);
    const int64_t horizonUs = std::min(limitUs, m_agenda.First().timeUs);
    if (ppdu->endUs >= horizonUs)
    {
        return false;
    }
    m_access.NotifyAllOfHeader(id, *ppdu);
    Bitmap delivered = 0;
    for (;; id = ppdu->receiver, ppdu = &m_nodes[id].ppdu)
    {
        delivered = PlayClearFrame(id);
        if (!IsSuperseded(*ppdu, horizonUs))
        {
            break;
        }
    }
    m_access.NotifyAllOfEnd(*ppdu, delivered != 0);
    return true;
}

[[gnu::flatten]] void
Site::RunUntil(int64_t limitUs)
{
    for (;;)
    {
        const Agenda::Entry next = m_agenda.First();
        if (next.timeUs >= limitUs)
        {
            break;
        }
        m_nowUs = next.timeUs;
        if (next.endsFrame)
        {
            EndFrame(next.id);
        }
        else if (Prepare(next.id) && !PlayBurst(next.id, limitUs))
        {
            BeginFrame(next.id);
        }
    }
    m_nowUs = limitUs;
}

} // namespace ns3::policing::slot::site
