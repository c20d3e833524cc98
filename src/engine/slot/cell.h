// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_CELL_H
#define WIFI_POLICING_CELL_H

#include "engine/slot/node.h"
#include "engine/slot/radio.h"

#include <boost/circular_buffer.hpp>

namespace ns3::policing::slot
{

/// An AP and its stations in one collision domain, played one frame exchange at a time.
class Cell
{
  public:
    /// The scenario and the policer must outlive the cell.
    Cell(const Scenario& scenario, Policer& policer, uint64_t seed);

    /// Plays every exchange that starts before `limitUs`. The calls below act at that time.
    void RunUntil(int64_t limitUs);

    void SetAccess(NodeId id, const Access& access);

    /// One packet arrives for the station's link.
    void Offer(NodeId station);

    void SetSaturated(NodeId station, bool saturated);

    /// Drops all that is queued on the station's link.
    void Flush(NodeId station);

    Tally TallyOf(NodeId station) const;

  private:
    /// A TXOP that is to go on.
    struct Txop
    {
        NodeId holder{NOBODY};
        int64_t endUs{0};
        int64_t nextUs{NEVER};
        int64_t ownEndUs{0}; ///< when the holder's last exchange, or its timeout, ended
    };

    // The queues.
    Node& LinkOf(NodeId sender);
    bool HasFrame(NodeId id) const;
    void Dequeue(NodeId sender);

    // The medium, in exchange.cc.
    int64_t BeaconDueUs() const;
    void PlayPlainExchanges(int64_t limitUs);
    void Transmit(int64_t startUs);
    bool PlayCrowded(int64_t startUs, bool beacon);
    bool PlayExchange(NodeId sender, int64_t startUs);
    void DeferBystanders(int64_t startUs, int64_t endUs);
    void Occupy(int64_t endUs, bool garbledAtAp = false);
    void Fail(NodeId sender, bool wasRts);
    void FailOpening(NodeId sender, int64_t startUs);
    void BackOff(NodeId sender, int64_t ownEndUs);
    bool TxopGoesOn();
    void EndTxop();
    Radio::Reception Hear(NodeId listener);

    const Scenario& m_scenario;
    Policer& m_policer;
    Airtime m_airtime;
    int64_t m_sifsUs;
    int64_t m_slotUs;
    int64_t m_pifsUs;
    int64_t m_fairAifsUs;
    int64_t m_timeoutUs;
    int64_t m_beaconUs;
    CollisionAftermath m_afterCollision;
    std::optional<Radio> m_radio; ///< only where capture is possible
    Random m_random;

    std::vector<Node> m_nodes;
    std::vector<const Group*> m_groupOf;
    NodeId m_ap;
    boost::circular_buffer<NodeId> m_downlink; ///< the AP's queue, by receiver
    Contention m_contention;
    Senders m_senders;

    int64_t m_nowUs{0};
    Medium m_medium;
    Txop m_txop;
    int64_t m_nextBeaconUs;
    int64_t m_apNavEndUs{0};        ///< the NAV as far as the AP could decode it
    bool m_afterCountdown{true};    ///< of the exchange that is being played
    CollisionAftermath m_aftermath; ///< of the last busy period
};

inline Node&
Cell::LinkOf(NodeId sender)
{
    return m_nodes[sender == m_ap ? m_downlink.front() : sender];
}

inline bool
Cell::HasFrame(NodeId id) const
{
    return id == m_ap ? !m_downlink.empty() : m_nodes[id].queued > 0;
}

inline void
Cell::Dequeue(NodeId sender)
{
    Node& link = LinkOf(sender);
    link.queued -= link.saturating ? 0 : 1;
    if (sender == m_ap)
    {
        const NodeId receiver = m_downlink.front();
        m_downlink.pop_front();
        if (link.saturating)
        {
            m_downlink.push_back(receiver);
        }
    }
}

} // namespace ns3::policing::slot

#endif // WIFI_POLICING_CELL_H
