// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SITE_H
#define WIFI_POLICING_SITE_H

#include "engine/slot/model.h"
#include "engine/slot/site/medium.h"

#include <deque>
#include <queue>

namespace ns3::policing::slot::site
{

/**
 * Any number of APs and stations on one channel, played one frame at a time.
 *
 * The Medium says who hears what, ChannelAccess who may start, and a Link what there is to send.
 * This class joins them into frame exchanges, and shows each AP's frames to its policer.
 */
class Site : public Model
{
  public:
    /**
     * The scenario and the policers, one for each of its APs, must outlive the site.
     * @param island what to play of the scenario; stations go by their place in it from here on
     * @param takesShortCuts false tells every node of every frame, which changes only the speed
     */
    Site(const Scenario& scenario,
         const Island& island,
         std::deque<Policer>& policers,
         uint64_t seed,
         bool takesShortCuts);

    /// Before when it has nothing to play.
    int64_t NextUs()
    {
        return std::min(m_agenda.First().TimeUs(), m_beacons.top().first);
    }

    void RunUntil(int64_t limitUs) override;
    void SetAccess(NodeId station, const Access& access) override;
    void SetTricks(NodeId station, const Tricks& tricks) override;
    void OfferTo(NodeId station, std::size_t flow) override;
    void SetSaturated(NodeId station, bool saturated) override;
    void Flush(NodeId station) override;
    Tally TallyOf(NodeId station) const override;
    DelayHistogram& DelaysOf(NodeId station) override;

  private:
    using Step = Node::Step;
    using Beacon = std::pair<int64_t, NodeId>; ///< when it is due, and its AP

    /// A station's traffic in one access category.
    struct Flow
    {
        Node* sender;
        Queue* queue;
        Link* link;
    };

    /// A station's traffic.
    struct Member
    {
        const Group* group;
        std::size_t number; ///< in the scenario
        NodeId ap;
        std::vector<Flow> flows;  ///< in the order of its group's categories
        Queue* ownQueue{nullptr}; ///< the one whose settings it chooses
        Deliveries deliveries{};
    };

    // In site.cc.
    void AddQueues(Node& node, const std::vector<NodeId>& stations);
    void Configure(Node& node, Queue& queue, const Access& access);
    void Enqueue(const Flow& flow);
    void CutBackoff(Node& station);
    void OvertakeRequester(const Node& rival);
    bool TakesForHolder(Node& receiver, const Node& sender);
    void QueueBeacon();
    void PrepareBeacon(Node& node);

    // In txop.h.
    bool Prepare(Node& node);
    bool Contend(Node& node);
    bool ContinueTxop(Node& node);
    bool OpenExchange(Node& node);
    void PrepareData(Node& node, int64_t startUs);
    void BackOff(Node& node, Queue& queue);
    void EndTxop(Node& node);

    // In exchange.h.
    void FollowFrame(Node& node, Intact delivered);
    bool Answer(Node& sender, Intact intact);
    bool Police(Node& sender, PolicedAp& ap);
    void Respond(Node& responder,
                 const Ppdu& asked,
                 FrameType type,
                 const Mode& mode,
                 int64_t durationUs);
    void StopResponding(Node& node);
    void TakeResponse(Node& holder, FrameType type, bool decoded);
    void Succeed(Node& node);
    void Fail(Node& node, bool wasRts);

    // In air.cc.
    void StartSending(Node& node);
    void BeginFrame(Node& node);
    void EndFrame(Node& node);
    void Transmit(Node& sender);
    void PlayAlone(Node& sender);
    void PlayBurst(Node& opener, int64_t horizonUs);
    int64_t Silence(Node& sender);
    Intact PlayClearFrame(Node& node);
    void PlayAgenda();
    Node* SequelOf(const Ppdu& ppdu, int64_t horizonUs);

    // In sightings.cc, for policers that look at single frames and ask questions.
    void ShowStart(const Node& sender);
    Sighting HeaderOf(const Node& sender, Intact intact) const;
    bool ShowFrame(Node& sender, Intact& intact, bool answered);
    void ShowDamage(const Node& sender, Node& ap);
    void Ask(Node& ap, const Node& station);
    void PlanQuestion(Node& ap, int64_t dueUs);
    bool PrepareQuestion(Node& ap);
    bool GoesOnAsking(Node& ap, bool delivered);
    void RenewPause(Node& node);
    void RenewLapsedPauses();

    const Scenario& m_scenario;
    int64_t m_sifsUs;
    int64_t m_slotUs;
    int64_t m_timeoutUs;
    int64_t m_recoveryUs;
    int64_t m_beaconUs;
    int64_t m_cfEndUs;
    Lookout::NoticeLengths m_noticeLengths;
    Mode m_broadcast;

    Random m_random;
    Agenda m_agenda;
    std::vector<Node> m_nodes; ///< the stations, and then the APs
    Medium m_medium;
    std::vector<Member> m_members;
    std::vector<PolicedAp> m_aps;
    std::priority_queue<Beacon, std::vector<Beacon>, std::greater<>> m_beacons; ///< not queued yet
    std::map<std::pair<const Group*, AccessCategory>, LinkFrames> m_frames;
    std::vector<std::vector<Node*>> m_lookoutsOf; ///< by sender: the watching APs that it reaches
    bool m_anyLookout{false};
    bool m_anyTrickery{false};
    bool m_takesShortCuts;
    int64_t m_nowUs{0};
    int64_t m_stopUs{0}; ///< when something next comes from outside the agenda
};

} // namespace ns3::policing::slot::site

#endif // WIFI_POLICING_SITE_H
