// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_CELL_LINKS_H
#define WIFI_POLICING_CELL_LINKS_H

#include "engine/slot/cell/contention.h"
#include "engine/slot/cell/node.h"

#include <boost/circular_buffer.hpp>

namespace ns3::policing::slot::cell
{

/// What a cell has to check for in each exchange. The hot path is compiled for each kind.
enum Kind
{
    BASIC,
    VARIED,     ///< downlink, TXOPs, long NAVs and capture
    CATEGORIES, ///< those, in several access categories
    WATCHED     ///< any of those, a lookout and tricks
};

/// A cell's nodes, the frames that are queued between them, and what becomes of those.
class Links
{
  public:
    /// The scenario must outlive this. @param findsPlain false leaves no station to the short cuts
    Links(const Scenario& scenario, bool findsPlain);

    Node& operator[](NodeId id)
    {
        return m_nodes[id];
    }

    const Node& operator[](NodeId id) const
    {
        return m_nodes[id];
    }

    /// The last node, and so also the number of stations.
    NodeId Ap() const
    {
        return m_ap;
    }

    template <Kind KIND>
    bool IsAp(NodeId sender) const
    {
        return KIND != BASIC && sender == m_ap;
    }

    /// The station with this address, or NOBODY.
    NodeId Find(const StationAddress& address) const
    {
        const auto found = std::find_if(m_nodes.begin(), m_nodes.end(), [&](const Node& node) {
            return node.address == address;
        });
        return found == m_nodes.end() ? NOBODY : static_cast<NodeId>(found - m_nodes.begin());
    }

    bool HasDownlink() const
    {
        return m_downlink.capacity() > 0;
    }

    /// The node that sends a station's traffic.
    NodeId SenderFor(NodeId station) const
    {
        return m_nodes[station].downlink ? m_ap : station;
    }

    /// The station to or from which a sender's next frame goes.
    template <Kind KIND = WATCHED>
    NodeId StationOf(NodeId sender) const
    {
        return IsAp<KIND>(sender) ? m_downlink.front() : sender;
    }

    template <Kind KIND = WATCHED>
    Node& LinkOf(NodeId sender)
    {
        return m_nodes[StationOf<KIND>(sender)];
    }

    template <Kind KIND = WATCHED>
    bool HasFrame(NodeId id) const
    {
        return IsAp<KIND>(id) ? !m_downlink.empty() : m_nodes[id].queued > 0;
    }

    std::size_t SaturatedStations() const
    {
        return m_saturated;
    }

    std::size_t PlainStations() const
    {
        return m_plain;
    }

    void SetSaturating(Node& link, bool saturating);

    /// Call after any change to what Node::IsPlain() reads.
    void ReviewPlainness(Node& node);

    void Enqueue(NodeId station, int64_t nowUs);
    void Flush(NodeId station);
    Tally TallyOf(NodeId station) const;

    template <Kind KIND = WATCHED>
    void Dequeue(NodeId sender, int64_t endUs)
    {
        Node& link = LinkOf<KIND>(sender);
        m_nodes[sender].Serve(link, endUs);
        link.queued -= link.saturating ? 0 : 1;
        if (IsAp<KIND>(sender))
        {
            const NodeId receiver = m_downlink.front();
            m_downlink.pop_front();
            if (link.saturating)
            {
                m_downlink.push_back(receiver);
            }
        }
    }

    template <Kind KIND = WATCHED>
    void MissAck(NodeId sender, int64_t timeoutEndUs)
    {
        if (m_nodes[sender].MissAck())
        {
            Dequeue<KIND>(sender, timeoutEndUs);
        }
    }

    /// The sender's first frame has collided. Returns when it gives up on the response.
    template <Kind KIND>
    int64_t LoseOpening(NodeId sender, int64_t startUs, Random& random)
    {
        Node& link = LinkOf<KIND>(sender);
        const int64_t timeoutEndUs = startUs + link.OpeningUs() + m_timeoutUs;
        if (link.rtsUs != 0)
        {
            // As in ns-3, an RTS that goes unanswered never uses up a retry.
            link.unansweredRts += IsAp<KIND>(sender) ? 0 : 1;
            m_nodes[sender].DoubleWindow();
            return timeoutEndUs;
        }
        if (!IsAp<KIND>(sender))
        {
            ++link.attempts;
            ++link.lost;
            if (Rarely(KIND == WATCHED && link.trickery))
            {
                link.trickery->Send(link.retries > 0, random);
            }
        }
        MissAck<KIND>(sender, timeoutEndUs);
        return timeoutEndUs;
    }

    /// When the last of the senders' first frames ends.
    template <Kind KIND>
    int64_t OpeningsEndUs(const Senders& senders, int64_t startUs)
    {
        if (m_commonOpeningUs != 0 && senders.Count() > 0)
        {
            return startUs + m_commonOpeningUs;
        }
        int64_t longestUs = 0;
        for (const NodeId sender : senders)
        {
            longestUs = std::max(longestUs, LinkOf<KIND>(sender).OpeningUs());
        }
        return startUs + longestUs;
    }

  private:
    std::vector<Node> m_nodes;
    NodeId m_ap;
    int64_t m_timeoutUs;
    int64_t m_commonOpeningUs{0}; ///< if all links open with frames of one length; else 0
    boost::circular_buffer<NodeId> m_downlink; ///< the AP's queue, by receiver
    const Standard& m_standard;
    std::vector<const Group*> m_groupOf;
    bool m_findsPlain;
    std::size_t m_saturated{0};
    std::size_t m_plain{0};
};

} // namespace ns3::policing::slot::cell

#endif // WIFI_POLICING_CELL_LINKS_H
