// SPDX-License-Identifier: GPL-2.0-only

#include "engine/slot/site/link.h"

namespace ns3::policing::slot::site
{

void
Link::Flush()
{
    m_first = m_end;
    m_unacknowledged = m_inFlight = m_leadingReceived = 0;
    m_saturating = m_owesRequest = m_defersRequest = false;
}

[[gnu::noinline]] void
Link::Drop(int64_t nowUs)
{
    if (m_unacknowledged > 0)
    {
        // The receiver is told to stop waiting for it.
        m_owesRequest = m_frames->hasBlockAck;
        Book(At(0).headUs, 1, nowUs);
        Depart(1, nowUs);
        m_inFlight = std::min(m_inFlight, m_unacknowledged);
    }
    else if (Queued() > 0)
    {
        ++m_nextSequence;
        m_unacknowledged = 1;
        Depart(1, nowUs);
    }
}

void
Link::Grow()
{
    std::vector<Packet> larger(2 * m_packets.size());
    const auto mask = static_cast<uint32_t>(larger.size() - 1);
    for (uint32_t place = m_first; place != m_end; ++place)
    {
        larger[place & mask] = m_packets[place & m_mask];
    }
    m_packets = std::move(larger);
    m_mask = mask;
}

[[gnu::noinline]] uint32_t
Link::ServeReceived(uint32_t mpdus, int64_t nowUs)
{
    uint32_t served = 0;
    uint32_t left = mpdus;
    while (left > 0 && !IsReceived(left - 1)) // these stay where they are
    {
        --left;
    }
    while (left > 0)
    {
        // Those that reached the head together are booked together.
        const int64_t headUs = At(left - 1).headUs;
        const uint32_t before = served;
        if (left <= m_leadingReceived && At(0).headUs == headUs) // those times only rise
        {
            served += std::exchange(left, 0);
        }
        for (; left > 0 && IsReceived(left - 1) && At(left - 1).headUs == headUs; --left)
        {
            ++served;
        }
        if (served > before)
        {
            Book(headUs, served - before, nowUs);
        }
        else
        {
            --left;
            At(left + served) = At(left); // closes the gap
        }
    }
    Depart(served, nowUs);
    return served;
}

} // namespace ns3::policing::slot::site
