// SPDX-License-Identifier: GPL-2.0-only

#include "engine/slot/site/channel-access.h"

namespace ns3::policing::slot::site
{

ChannelAccess::ChannelAccess(const Standard& standard, bool edca, Agenda::Line line)
    : m_edca(edca),
      m_keepsHolder(standard.CountsFailures()),
      m_line(line),
      m_slotUs(standard.slotUs),
      m_slotsIn(m_slotUs, edca),
      m_sifsUs(standard.sifsUs),
      m_eifsUs(Airtime(standard).EifsExtra())
{
}

QueueId
ChannelAccess::AddQueue()
{
    m_counting = true;
    return m_queues++;
}

void
ChannelAccess::SetAifsn(QueueId queue, uint32_t aifsn, int64_t nowUs)
{
    const int64_t aifsUs = m_sifsUs + aifsn * m_slotUs;
    if (std::exchange(m_counters[queue].aifsUs, aifsUs) != aifsUs)
    {
        Reconsider(nowUs);
    }
}

void
ChannelAccess::AddBeacon(int64_t dueUs)
{
    const int64_t pifsUs = m_sifsUs + m_slotUs;
    const Counter& counter = m_counters.at(m_queues++) = {pifsUs, 0, dueUs + pifsUs};
    if (m_counting)
    {
        m_line.Set(std::min(m_line.TimeUs(), DueUs(counter)));
    }
    else if (!m_busy && !m_engaged)
    {
        m_line.Set(Resume());
    }
}

void
ChannelAccess::Wake(QueueId queue, int64_t nowUs, int64_t freshSlots)
{
    Counter& counter = m_counters[queue];
    counter.readyUs = 0;
    if ((m_counting ? SlotsLeft(counter, nowUs) : counter.slots) == 0)
    {
        const bool busy = m_busy || m_navEndUs > nowUs;
        counter.slots = busy ? freshSlots : 0;
        if (!busy)
        {
            // It sends at the next slot boundary, and a DCF station after a DIFS from now.
            const int64_t startUs = FreeUs() + counter.aifsUs;
            counter.readyUs =
                m_edca ? startUs + m_slotsIn(nowUs - startUs) * m_slotUs : nowUs + counter.aifsUs;
        }
    }
    Reconsider(nowUs);
}

void
ChannelAccess::Withdraw(QueueId queue, int64_t nowUs)
{
    m_counters[queue].readyUs = NO_TIME;
    Reconsider(nowUs);
}

void
ChannelAccess::LoseTie(int64_t sensedUs)
{
    if (m_counting && (sensedUs - m_freeUs - m_sifsUs) % m_slotUs == 0)
    {
        ++m_freeUs;
        m_line.Set(m_line.TimeUs() + 1);
    }
}

void
ChannelAccess::Reconsider(int64_t nowUs)
{
    if (m_counting && m_busy)
    {
        Pause(nowUs);
        m_line.Clear();
    }
    else if (m_counting)
    {
        m_line.Set(std::max(Resume(), nowUs));
    }
}

} // namespace ns3::policing::slot::site
