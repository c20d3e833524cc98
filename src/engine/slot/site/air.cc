// SPDX-License-Identifier: GPL-2.0-only

// Puts frames on the air, and tells those who hear them. This is the site's hot path.

#include "engine/slot/site/exchange.h"

namespace ns3::policing::slot::site
{

inline void
Site::StartSending(Node& node)
{
    if (Rarely(m_anyLookout))
    {
        ShowStart(node);
    }
    node.step = Step::SEND;
    node.airtimeUs += node.ppdu.endUs - m_nowUs;
}

[[gnu::noinline, gnu::flatten]] void
Site::BeginFrame(Node& node)
{
    const Ppdu& ppdu = node.ppdu;
    StartSending(node);
    node.access.Line().SetFrameEnd(ppdu.endUs);
    m_medium.Begin(
        node,
        [&](Node& hearer) {
            hearer.access.NotifyBusy(ppdu.startUs + SENSE_DELAY_US);
            if (hearer.ap != nullptr)
            {
                hearer.ap->NotifyBusy(ppdu);
            }
            else if (Rarely(m_anyTrickery))
            {
                CutBackoff(hearer);
            }
        },
        [&](Node& hearer, int64_t idleUs) {
            hearer.access.NotifyIdle(idleUs);
            if (hearer.ap != nullptr)
            {
                // Its channel access is misled, but not the card's counters.
                hearer.ap->Extend(hearer.ear.misledUntilUs);
            }
        });
}

[[gnu::noinline, gnu::flatten]] void
Site::EndFrame(Node& node)
{
    const Ppdu& ppdu = node.ppdu;
    Intact delivered;
    m_medium.End(
        node,
        [&](Node& hearer, Intact intact) {
            hearer.access.NotifyHeader(ppdu);
            hearer.NotifyFrame(ppdu, intact.count > 0);
            delivered = hearer.id == ppdu.receiver ? intact : delivered;
            if (hearer.ap != nullptr && intact.count > 0)
            {
                hearer.ap->NotifyDecoded(ppdu);
            }
            else if (Rarely(m_anyLookout && hearer.ap != nullptr))
            {
                ShowDamage(node, hearer);
            }
        },
        [&](Node& hearer) {
            hearer.access.NotifyIdle(ppdu.endUs);
            if (hearer.ap != nullptr)
            {
                hearer.ap->Extend(std::max(ppdu.endUs, hearer.ear.misledUntilUs));
            }
        });
    FollowFrame(node, delivered);
}

/// Those who sense the node's frame stop counting. Returns until when nothing else can happen then.
inline int64_t
Site::Silence(Node& sender)
{
    sender.access.Line().Clear();
    const int64_t sensedUs = m_nowUs + SENSE_DELAY_US;
    bool allWait = sender.reach.AudienceIsEveryone();
    for (const Hearer& hearer : sender.reach.Audience())
    {
        ChannelAccess& access = hearer.node->access;
        allWait &= access.NotifyBusy(sensedUs) || access.Line().TimeUs() >= m_stopUs;
    }
    return allWait ? m_stopUs : std::min(m_stopUs, m_agenda.First().TimeUs());
}

/// A short cut for a frame that nothing overlaps, which leaves out those who do not sense it.
[[gnu::noinline, gnu::flatten]] void
Site::PlayAlone(Node& sender)
{
    const Ppdu& ppdu = sender.ppdu;
    StartSending(sender);
    m_nowUs = ppdu.endUs;
    Intact delivered;
    for (const Hearer& member : sender.reach.Audience())
    {
        Node* const hearer = member.node;
        hearer->access.NotifyHeader(ppdu);
        bool decoded = true;
        if (hearer->id == ppdu.receiver)
        {
            delivered = m_medium.Deliver(ppdu);
            decoded = delivered.count > 0;
        }
        hearer->NotifyFrame(ppdu, decoded);
        hearer->access.NotifyIdle(ppdu.endUs);
        if (hearer->ap != nullptr)
        {
            hearer->ap->NotifyWhole(ppdu, decoded);
            if (Rarely(!decoded))
            {
                ShowDamage(sender, *hearer);
            }
        }
    }
    sender.access.NotifyIdle(ppdu.endUs);
    if (sender.ap != nullptr)
    {
        sender.ap->NotifyWhole(ppdu, false);
    }
    m_medium.NotifyEnd(ppdu);
    FollowFrame(sender, delivered);
}

/// Plays a whole frame that all decode, and tells only the APs. Returns what its receiver got.
inline Intact
Site::PlayClearFrame(Node& node)
{
    const Ppdu& ppdu = node.ppdu;
    StartSending(node);
    const Intact delivered = m_medium.Deliver(ppdu);
    for (PolicedAp& ap : m_aps)
    {
        ap.NotifyWhole(ppdu, ap.id != node.id && (ap.id != ppdu.receiver || delivered.count > 0));
    }
    if (Rarely(delivered.count == 0) && m_nodes[ppdu.receiver].ap != nullptr)
    {
        ShowDamage(node, m_nodes[ppdu.receiver]);
    }
    m_nowUs = ppdu.endUs;
    FollowFrame(node, delivered);
    return delivered;
}

/// Who sends a SIFS after this frame, if all will decode that and learn from it all of this one.
inline Node*
Site::SequelOf(const Ppdu& ppdu, int64_t horizonUs)
{
    const int64_t startUs = ppdu.endUs + m_sifsUs;
    if (ppdu.navEndUs <= ppdu.endUs + SENSE_DELAY_US || startUs >= horizonUs ||
        (Rarely(m_anyLookout) && (ppdu.IsOfInterview() || m_nodes[ppdu.sender].step == Step::ASK ||
                                  m_nodes[ppdu.receiver].step == Step::ASK)))
    {
        return nullptr;
    }
    Node& node = m_nodes[ppdu.receiver];
    if (node.access.Line().TimeUs() != startUs)
    {
        return nullptr;
    }
    m_nowUs = startUs;
    if (node.step == Step::CONTINUE && !ContinueTxop(node))
    {
        return nullptr;
    }
    node.step = Step::SEND;
    const Ppdu& next = node.ppdu;
    const bool reserves = next.receiver == ppdu.sender && next.navEndUs >= ppdu.navEndUs &&
                          next.type != FrameType::RTS;
    const bool clear =
        next.endUs < horizonUs && node.reach.AudienceIsEveryone() && m_medium.IsClear(node);
    return clear && (reserves || next.type == FrameType::CF_END) ? &node : nullptr;
}

/**
 * A short cut, with the same results as BeginFrame() and EndFrame(), for frames that every node
 * decodes and none can disturb. It plays as many as follow each other a SIFS apart. The bystanders
 * are told only that the first begins and that the last ends.
 */
[[gnu::noinline, gnu::flatten]] void
Site::PlayBurst(Node& opener, int64_t horizonUs)
{
    for (Node& node : m_nodes)
    {
        if (&node != &opener)
        {
            node.access.NotifyHeader(opener.ppdu);
        }
    }
    opener.access.NotifyBusy(m_nowUs);
    const Node* last = nullptr;
    Intact delivered;
    for (Node* sender = &opener; sender != nullptr; sender = SequelOf(sender->ppdu, horizonUs))
    {
        delivered = PlayClearFrame(*sender);
        last = sender;
    }
    const Ppdu ppdu = last->ppdu; // a copy, which can stay in registers
    for (Node& node : m_nodes)
    {
        if (&node != last)
        {
            node.NotifyFrame(ppdu, delivered.count > 0 || node.id != ppdu.receiver);
        }
        node.access.NotifyIdle(ppdu.endUs);
    }
    m_medium.NotifyEnd(ppdu);
}

inline void
Site::Transmit(Node& sender)
{
    const Ppdu& ppdu = sender.ppdu;
    const bool clear = m_medium.IsSilent() && m_takesShortCuts && m_medium.IsClear(sender);
    const int64_t horizonUs = clear ? Silence(sender) : 0;
    if (ppdu.endUs >= horizonUs)
    {
        BeginFrame(sender);
    }
    else if (sender.reach.AudienceIsEveryone() && ppdu.navEndUs > ppdu.endUs)
    {
        PlayBurst(sender, horizonUs);
    }
    else
    {
        PlayAlone(sender);
    }
}

[[gnu::noinline, gnu::flatten]] void
Site::PlayAgenda()
{
    for (Agenda::Entry next = m_agenda.First(); next.TimeUs() < m_stopUs; next = m_agenda.First())
    {
        m_nowUs = next.TimeUs();
        Node& node = m_nodes[next.Id()];
        if (next.EndsFrame())
        {
            EndFrame(node);
        }
        else if (node.step == Step::SEND || Prepare(node))
        {
            Transmit(node);
        }
    }
}

void
Site::RunUntil(int64_t limitUs)
{
    for (;;)
    {
        m_stopUs = std::min(limitUs, m_beacons.top().first);
        PlayAgenda();
        if (m_stopUs == limitUs)
        {
            break;
        }
        QueueBeacon();
    }
    m_nowUs = limitUs;
}

} // namespace ns3::policing::slot::site
