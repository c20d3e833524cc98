// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_CELL_H
#define WIFI_POLICING_CELL_H

#include "engine/slot/model.h"
#include "engine/slot/node.h"
#include "engine/slot/radio.h"

#include "ns3/policing-carrier-sense.h"

#include <boost/circular_buffer.hpp>
#include <utility>

namespace ns3::policing::slot
{

/// An AP and its stations in one collision domain, played one frame exchange at a time.
class Cell : public Model
{
  public:
    /**
     * The scenario and the policer must outlive the cell.
     * @param takesShortCuts false plays every exchange in the general way, which changes only the
     * speed
     */
    Cell(const Scenario& scenario, Policer& policer, uint64_t seed, bool takesShortCuts = true);

    /// Whether it models all that is in the scenario.
    static bool Suits(const Scenario& scenario);

    void RunUntil(int64_t limitUs) override;
    void SetAccess(NodeId id, const Access& access) override;

    void SetTricks(NodeId station, const Tricks& tricks) override;

    /// One packet arrives for the station's link.
    void Offer(NodeId station);

    void OfferTo(NodeId station, std::size_t flow) override;
    void SetSaturated(NodeId station, bool saturated) override;
    void Flush(NodeId station) override;
    Tally TallyOf(NodeId station) const override;
    DelayHistogram& DelaysOf(NodeId station) override;

  private:
    /// What a cell has to check for in each exchange. The hot path is compiled for each kind.
    enum Kind
    {
        BASIC,
        VARIED, ///< downlink, TXOPs, long NAVs and capture
        WATCHED ///< those, and several categories, a lookout and tricks
    };

    /// A TXOP that is to go on.
    struct Txop
    {
        NodeId holder{NOBODY};
        int64_t endUs{0};
        int64_t nextUs{NEVER};
        int64_t ownEndUs{0}; ///< when the holder's last exchange, or its timeout, ended
    };

    void SetSaturating(Node& link, bool saturating);
    void ReviewPlainness(Node& node);

    template <Kind KIND>
    bool IsAp(NodeId sender) const
    {
        return KIND != BASIC && sender == m_ap;
    }

    // The queues.
    template <Kind KIND = WATCHED>
    Node& LinkOf(NodeId sender);
    template <Kind KIND = WATCHED>
    bool HasFrame(NodeId id) const;
    template <Kind KIND = WATCHED>
    void Dequeue(NodeId sender, int64_t endUs);

    // How an attempt ends.
    template <Kind KIND = WATCHED>
    void Occupy(int64_t endUs, bool garbledAtAp = false);
    template <Kind KIND = WATCHED>
    void Fail(NodeId sender, bool wasRts, int64_t timeoutEndUs);
    template <Kind KIND = WATCHED>
    int64_t LoseOpening(NodeId sender, int64_t startUs);
    template <Kind KIND = WATCHED>
    int64_t OpeningsEndUs(int64_t startUs);
    template <Kind KIND = WATCHED>
    void BackOff(NodeId sender, int64_t ownEndUs);
    void CutBackoffs();

    // In medium.cc.
    template <Kind KIND>
    void Play(int64_t limitUs);
    int64_t BeaconDueUs() const;
    bool TxopGoesOn() const;
    void TakeShortCut(int64_t limitUs);
    BackoffWheel* WheelIfInStep();
    template <bool WATCHED>
    void PlayPlainExchanges(BackoffWheel& wheel, int64_t endUs);
    template <Kind KIND>
    void Transmit(int64_t startUs, int64_t beaconUs);

    // In few-stations.cc.
    static constexpr std::size_t FEW = 8;

    void PlayAmongFew(BackoffWheel& wheel, int64_t endUs);
    template <std::size_t SEATS>
    void PlayAmong(BackoffWheel& wheel, int64_t endUs);

    // In exchange.h.
    template <Kind KIND>
    bool PlayExchange(NodeId sender, int64_t startUs);
    template <Kind KIND>
    bool Police(const Node& link, int64_t dataEndUs);

    // For a policer that looks at single frames.
    void Show(const Node& link, int64_t startUs, int64_t navEndUs, bool answered);

    // In collision.cc.
    template <Kind KIND>
    bool PlayCrowded(int64_t startUs, bool beacon);
    void DeferBystanders(int64_t startUs, int64_t endUs);

    Radio::Reception Hear(NodeId listener);

    // In txop.cc.
    void EndTxop();

    const Scenario& m_scenario;
    Policer& m_policer;
    Airtime m_airtime;
    int64_t m_sifsUs;
    int64_t m_slotUs;
    int64_t m_pifsUs;
    int64_t m_fairAifsUs;
    int64_t m_timeoutUs;
    int64_t m_beaconUs;
    int64_t m_beaconIntervalUs;
    int64_t m_commonOpeningUs{0}; ///< if all links open with frames of one length; else 0
    CollisionAftermath m_afterCollision;
    std::optional<Radio> m_radio; ///< only where capture is possible
    std::optional<CarrierSense>
        m_sense;                ///< only where one category's slots are not all that counts
    bool m_acknowledging{true}; ///< the firmware's verdict on the last attempt
    bool m_takesShortCuts;
    Kind m_kind{BASIC}; ///< only ever rises
    std::size_t m_saturatedStations{0};
    std::size_t m_plainStations{0};
    Lookout* m_lookout;
    std::vector<NodeId> m_cutters; ///< stations whose tricks may shorten the present countdown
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

template <Cell::Kind KIND>
inline Node&
Cell::LinkOf(NodeId sender)
{
    return m_nodes[IsAp<KIND>(sender) ? m_downlink.front() : sender];
}

template <Cell::Kind KIND>
inline bool
Cell::HasFrame(NodeId id) const
{
    return IsAp<KIND>(id) ? !m_downlink.empty() : m_nodes[id].queued > 0;
}

template <Cell::Kind KIND>
inline void
Cell::Dequeue(NodeId sender, int64_t endUs)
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

template <Cell::Kind KIND>
inline void
Cell::Occupy(int64_t endUs, bool garbledAtAp)
{
    m_medium.busyEndUs = endUs;
    m_medium.apFreeUs = garbledAtAp ? endUs + m_airtime.EifsExtra() : endUs;
    m_contention.Release(m_medium);
    if (Rarely(KIND == WATCHED && m_sense))
    {
        m_sense->Extend(endUs);
    }
    if (Rarely(KIND == WATCHED && m_lookout != nullptr))
    {
        m_lookout->Extend(endUs);
    }
}

template <Cell::Kind KIND>
inline void
Cell::BackOff(NodeId sender, int64_t ownEndUs)
{
    Node& node = m_nodes[sender];
    const uint32_t counter =
        Rarely(KIND == WATCHED && node.trickery)
            ? node.trickery->Draw(node.window, node.window == node.firstWindow, m_random)
            : m_random.Below(node.window);
    if (Rarely(KIND == WATCHED && node.trickery))
    {
        m_cutters.push_back(sender);
    }
    if (HasFrame<KIND>(sender))
    {
        m_contention.Enter(sender, counter, m_medium, ownEndUs);
    }
    else
    {
        m_contention.Park(sender, counter);
    }
}

/// An exchange whose data frame arrived intact, from its start on.
inline void
Cell::Show(const Node& link, int64_t startUs, int64_t navEndUs, bool answered)
{
    Sighting frame;
    frame.startUs = startUs + link.handshakeUs;
    frame.endUs = frame.startUs + link.dataUs;
    frame.rateMbps = link.rateMbps;
    frame.sender = link.address;
    frame.category = link.category;
    frame.bytes = link.mpduBytes;
    frame.navUs = static_cast<uint16_t>(navEndUs - frame.endUs);
    frame.sequence = link.served & 0xFFF;
    frame.retry = link.retries > 0;
    frame.suppressed = !answered;
    if (Rarely(link.trickery.has_value()))
    {
        link.trickery->Forge(frame.retry, frame.sequence);
    }
    m_lookout->Extend(frame.endUs);
    if (link.rtsUs != 0)
    {
        m_lookout->NotifyRts(link.address, startUs);
        m_lookout->Send(startUs + link.rtsUs + m_sifsUs, frame.startUs - m_sifsUs, false);
    }
    m_lookout->NotifyDecoded(navEndUs);
    m_lookout->Sight(frame, m_timeoutUs);
    if (answered)
    {
        m_lookout->Send(frame.endUs + m_sifsUs, frame.endUs + link.ackUs, false);
    }
}

// As in ns-3, an RTS that goes unanswered doubles the window but never uses up a retry.
template <Cell::Kind KIND>
inline void
Cell::Fail(NodeId sender, bool wasRts, int64_t timeoutEndUs)
{
    Node& node = m_nodes[sender];
    node.DoubleWindow();
    if (!wasRts && ++node.retries >= node.retryLimit)
    {
        Dequeue<KIND>(sender, timeoutEndUs);
        node.ResetWindow();
    }
}

/// The sender's first frame has collided. Returns when it gives up on the response.
template <Cell::Kind KIND>
inline int64_t
Cell::LoseOpening(NodeId sender, int64_t startUs)
{
    Node& link = LinkOf<KIND>(sender);
    const int64_t timeoutEndUs = startUs + link.OpeningUs() + m_timeoutUs;
    if (!IsAp<KIND>(sender) && link.rtsUs == 0)
    {
        ++link.attempts;
        ++link.lost;
        if (Rarely(KIND == WATCHED && link.trickery))
        {
            link.trickery->Send(link.retries > 0, m_random);
        }
    }
    link.unansweredRts += !IsAp<KIND>(sender) && link.rtsUs != 0 ? 1 : 0;
    Fail<KIND>(sender, link.rtsUs != 0, timeoutEndUs);
    return timeoutEndUs;
}

/// When the last of the senders' first frames ends.
template <Cell::Kind KIND>
inline int64_t
Cell::OpeningsEndUs(int64_t startUs)
{
    if (m_commonOpeningUs != 0 && m_senders.Count() > 0)
    {
        return startUs + m_commonOpeningUs;
    }
    int64_t longestUs = 0;
    for (const NodeId sender : m_senders)
    {
        longestUs = std::max(longestUs, LinkOf<KIND>(sender).OpeningUs());
    }
    return startUs + longestUs;
}

} // namespace ns3::policing::slot

#endif // WIFI_POLICING_CELL_H
