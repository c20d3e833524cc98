// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SITE_LINK_H
#define WIFI_POLICING_SITE_LINK_H

#include "engine/slot/site/link-frames.h"
#include "result/delay-histogram.h"

#include "ns3/policing-branch-hints.h"

namespace ns3::policing::slot::site
{

/// What has become of the packets of one station, in either direction.
struct Deliveries
{
    uint64_t packets{0}; ///< that reached their receiver
    uint64_t served{0};  ///< that their sender is done with
    int64_t delaySumUs{0};
    DelayHistogram delays;
};

/**
 * The packets from one node to another in one access category, and both ends of their Block Ack
 * window (802.11-2020 10.25.6). Without aggregation the window never holds more than one.
 */
class Link
{
  public:
    /// The frames, the deliveries and any errors must outlive the link.
    Link(NodeId receiver,
         const LinkFrames& frames,
         Deliveries& deliveries,
         ErrorChain* errors = nullptr)
        : m_receiver(receiver),
          m_frames(&frames),
          m_errors(errors),
          m_deliveries(&deliveries)
    {
    }

    NodeId Receiver() const
    {
        return m_receiver;
    }

    const LinkFrames& Frames() const
    {
        return *m_frames;
    }

    /// Null if it has none.
    ErrorChain* Errors() const
    {
        return m_errors;
    }

    /// The packets that are waiting, or not acknowledged yet.
    uint32_t Queued() const
    {
        return m_end - m_first;
    }

    int64_t OldestArrivalUs() const
    {
        return At(0).arrivalUs;
    }

    /// Whether a Block Ack Request must come before any more data.
    bool OwesRequest() const
    {
        return m_owesRequest;
    }

    bool HasFrame() const
    {
        return Usually(Queued() > 0) || m_owesRequest;
    }

    /// Whether frames are out whose fate the sender does not know.
    bool AwaitsBlockAck() const
    {
        return m_inFlight > 0;
    }

    /// The MPDUs that the window lets go now.
    uint32_t Sendable() const
    {
        const uint32_t span = (m_nextSequence - OldestSequence()) & 0xFFF;
        return std::min(Queued(), m_unacknowledged + m_frames->window - span);
    }

    void Enqueue(int64_t nowUs)
    {
        m_owesRequest = std::exchange(m_defersRequest, false) || m_owesRequest;
        if (Rarely(Queued() > m_mask))
        {
            Grow();
        }
        m_packets[m_end++ & m_mask] = {nowUs, nowUs};
    }

    /// While this is set, each packet that leaves is replaced.
    void SetSaturating(bool saturating)
    {
        m_saturating = saturating;
    }

    void Flush();

    /**
     * Sends the oldest packets that are not acknowledged.
     * @param lastDepartureUs when a packet last left the sender's queue, which those then headed
     */
    void Send(uint32_t mpdus, int64_t lastDepartureUs)
    {
        m_inFlight = std::min(mpdus, Queued());
        m_resent = m_unacknowledged;
        m_unacknowledged = std::max(m_resent, m_inFlight);
        uint16_t sequence = m_nextSequence; // a copy, which can stay in a register
        for (uint32_t index = m_resent; index < m_inFlight; ++index)
        {
            Packet& packet = At(index);
            packet.headUs = std::max(packet.arrivalUs, lastDepartureUs);
            packet.sequence = sequence++;
        }
        m_nextSequence = sequence;
    }

    /// Whether the i-th MPDU of the last PPDU had been sent before.
    bool IsRetry(uint32_t index) const
    {
        return index < m_resent;
    }

    /// Its sequence number.
    uint16_t SequenceOf(uint32_t index) const
    {
        return index < m_inFlight ? At(index).sequence & 0xFFF : OldestSequence();
    }

    uint16_t OldestSequence() const
    {
        return (m_unacknowledged > 0 ? At(0).sequence : m_nextSequence) & 0xFFF;
    }

    /// The receiver takes these MPDUs of the last PPDU.
    void Receive(Intact intact)
    {
        if (Usually(m_resent == 0 && intact.lost == nullptr && intact.count > 0))
        {
            m_deliveries->packets += m_inFlight - std::exchange(m_leadingReceived, m_inFlight);
            return;
        }
        uint32_t fresh = 0;
        for (uint32_t index = m_leadingReceived; index < m_inFlight; ++index)
        {
            fresh += intact.Has(index) && !std::exchange(At(index).received, true) ? 1 : 0;
        }
        m_deliveries->packets += fresh;
    }

    /// The receiver acknowledges the single MPDU of the last PPDU, and throws it away.
    void Discard()
    {
        At(0).received = true;
    }

    /// An ACK or Block Ack has arrived. Returns whether a packet left the queue.
    bool Acknowledge(int64_t nowUs)
    {
        m_owesRequest = false;
        const uint32_t mpdus = std::exchange(m_inFlight, 0);
        if (Usually(mpdus == 1 && IsReceived(0)))
        {
            Book(At(0).headUs, 1, nowUs);
            Depart(1, nowUs);
            return true;
        }
        return ServeReceived(mpdus, nowUs) > 0;
    }

    /// No ACK came for a single MPDU.
    void MissAck()
    {
        m_inFlight = 0;
    }

    /// No Block Ack came, so the sender will ask for one, as soon as it has any packet.
    void MissBlockAck()
    {
        m_owesRequest = Queued() > 0;
        m_defersRequest = Queued() == 0;
    }

    /// Gives up on the oldest packet.
    void Drop(int64_t nowUs);

  private:
    struct Packet
    {
        int64_t arrivalUs;
        int64_t headUs;       ///< when it reached the head of the queue; set once it is sent
        uint16_t sequence{0}; ///< likewise
        bool received{false}; ///< the receiver's scoreboard, beyond m_leadingReceived
    };

    /// @param index from the oldest packet on
    Packet& At(uint32_t index)
    {
        return m_packets[(m_first + index) & m_mask];
    }

    const Packet& At(uint32_t index) const
    {
        return m_packets[(m_first + index) & m_mask];
    }

    bool IsReceived(uint32_t index) const
    {
        return index < m_leadingReceived || At(index).received;
    }

    void Grow();

    void Book(int64_t headUs, uint32_t count, int64_t nowUs)
    {
        m_deliveries->served += count;
        m_deliveries->delaySumUs += count * (nowUs - headUs);
        m_deliveries->delays.Add(nowUs - headUs, count);
    }

    /// Takes out those of the first `mpdus` that the receiver has. Returns how many.
    uint32_t ServeReceived(uint32_t mpdus, int64_t nowUs);

    /// The oldest packets leave, all of which have been sent.
    void Depart(uint32_t count, int64_t nowUs)
    {
        const uint32_t kept = Queued() - count;
        m_first += count;
        m_unacknowledged -= count;
        m_leadingReceived -= std::min(count, m_leadingReceived);
        if (m_saturating) // the ring has room for as many as have left
        {
            for (uint32_t index = kept; index < kept + count; ++index)
            {
                At(index) = {nowUs, nowUs};
            }
            m_end += count;
        }
    }

    NodeId m_receiver;
    bool m_saturating{false};
    bool m_owesRequest{false};
    bool m_defersRequest{false}; ///< until the next packet
    const LinkFrames* m_frames;
    ErrorChain* m_errors;
    Deliveries* m_deliveries;

    /// A ring of those that are not acknowledged. The ones that have been sent come first.
    std::vector<Packet> m_packets = std::vector<Packet>(1);
    uint32_t m_mask{0};
    uint32_t m_first{0};
    uint32_t m_end{0};

    uint32_t m_unacknowledged{0};  ///< those that have been sent
    uint32_t m_resent{0};          ///< that number before the last PPDU
    uint32_t m_inFlight{0};        ///< those of that PPDU, until the sender learns their fate
    uint32_t m_leadingReceived{0}; ///< the receiver has at least so many of the oldest
    uint16_t m_nextSequence{0};
};

} // namespace ns3::policing::slot::site

#endif // WIFI_POLICING_SITE_LINK_H
