// SPDX-License-Identifier: GPL-2.0-only

#include "engine/slot/site/link.h"

namespace ns3::policing::slot::site
{

void
Link::Flush()
{
    m_first = m_end = m_first + m_sent;
    m_queued = m_sent = m_unacknowledged = 0;
    m_pending = m_inFlight = m_received = 0;
    m_saturating = m_owesRequest = m_defersRequest = false;
}

void
Link::Drop(int64_t nowUs)
{
    if (m_sent > 0)
    {
        // The receiver is told to stop waiting for it.
        m_owesRequest = m_frames->hasBlockAck;
        Serve(1, nowUs);
    }
    else if (m_queued > 0)
    {
        m_sent = m_unacknowledged = 1;
        Depart(1, nowUs);
    }
}

Bitmap
Link::LowestBits(Bitmap bits, uint32_t count)
{
    Bitmap rest = bits;
    for (; count > 0; --count)
    {
        rest &= rest - 1;
    }
    return bits & ~rest;
}

Bitmap
Link::Spread(Bitmap bits, Bitmap places)
{
    Bitmap spread = 0;
    for (; places != 0; places &= places - 1, bits >>= 1)
    {
        spread |= (bits & 1) << __builtin_ctzll(places);
    }
    return spread;
}

void
Link::Grow()
{
    std::vector<Packet> larger(2 * m_packets.size());
    const auto mask = static_cast<uint32_t>(larger.size() - 1);
    for (uint32_t sequence = m_first; sequence != m_end; ++sequence)
    {
        larger[sequence & mask] = m_packets[sequence & m_mask];
    }
    m_packets = std::move(larger);
    m_mask = mask;
}

void
Link::Serve(Bitmap done, int64_t nowUs)
{
    m_pending &= ~done;
    uint32_t count = 0;
    while (done != 0)
    {
        // Those that reached the head together are booked together.
        const int64_t headUs = m_packets[(m_first + __builtin_ctzll(done)) & m_mask].headUs;
        const uint32_t before = count;
        do
        {
            ++count;
            done &= done - 1;
        } while (done != 0 &&
                 m_packets[(m_first + __builtin_ctzll(done)) & m_mask].headUs == headUs);
        Book(headUs, count - before, nowUs);
    }
    Depart(count, nowUs);
}

void
Link::Depart(uint32_t count, int64_t nowUs)
{
    const uint32_t shift = m_pending == 0 ? m_sent : __builtin_ctzll(m_pending);
    m_received = m_pending == 0 ? 0 : m_received >> shift;
    m_pending >>= shift % BITMAP_SIZE;
    m_first += shift;
    m_sent -= shift;
    m_unacknowledged -= count;
    m_queued -= count;
    for (; m_saturating && count > 0; --count)
    {
        Append(nowUs);
    }
}

} // namespace ns3::policing::slot::site
