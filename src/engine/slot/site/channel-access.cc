// SPDX-License-Identifier: GPL-2.0-only

#include "engine/slot/site/channel-access.h"

namespace ns3::policing::slot::site
{

ChannelAccess::ChannelAccess(const Standard& standard, std::size_t nodes, Agenda& agenda)
    : m_agenda(agenda),
      m_nodes(static_cast<NodeId>(nodes)),
      m_sifsUs(standard.sifsUs),
      m_slotUs(standard.slotUs),
      m_perSlot((int64_t{1} << 32) / m_slotUs + 1),
      m_eifsUs(Airtime(standard).EifsExtra()),
      m_views(nodes)
{
}

QueueId
ChannelAccess::AddQueue(NodeId id, bool edca)
{
    const auto queue = static_cast<QueueId>(m_counters.size());
    m_counters.push_back({0, 0, NO_TIME, edca ? 1 : 0, id});
    m_views[id].firstQueue = queue - m_views[id].queues++;
    return queue;
}

void
ChannelAccess::SetAifsn(QueueId queue, uint32_t aifsn, int64_t nowUs)
{
    Counter& counter = m_counters[queue];
    const int64_t aifsUs = m_sifsUs + aifsn * m_slotUs;
    if (std::exchange(counter.aifsUs, aifsUs) != aifsUs)
    {
        Reconsider(counter.node, nowUs);
    }
}

void
ChannelAccess::Wake(QueueId queue, int64_t nowUs, int64_t freshSlots)
{
    Counter& counter = m_counters[queue];
    const View& view = m_views[counter.node];
    counter.readyUs = 0;
    if ((view.counting ? SlotsLeft(counter, nowUs - view.freeUs) : counter.slots) == 0)
    {
        const bool busy = view.busy || view.navEndUs > nowUs;
        counter.slots = busy ? freshSlots : 0;
        if (!busy)
        {
            // It sends at the next slot boundary, and a DCF station after a DIFS from now.
            const int64_t startUs = FreeUs(view) + counter.aifsUs;
            counter.readyUs =
                counter.busySlot == 0
                    ? nowUs + counter.aifsUs
                    : startUs + CountdownSlots(nowUs - startUs, m_slotUs, true) * m_slotUs;
        }
    }
    Reconsider(counter.node, nowUs);
}

void
ChannelAccess::SetReady(QueueId queue, int64_t readyUs, int64_t nowUs)
{
    m_counters[queue].readyUs = readyUs;
    Reconsider(m_counters[queue].node, nowUs);
}

void
ChannelAccess::Reconsider(NodeId id, int64_t nowUs)
{
    View& view = m_views[id];
    if (view.counting && view.busy)
    {
        Pause(view, nowUs);
        m_agenda.Set(id, NO_TIME);
    }
    else if (view.counting)
    {
        Resume(id, nowUs);
    }
}

} // namespace ns3::policing::slot::site
