// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SITE_H
#define WIFI_POLICING_SITE_H

#include "engine/slot/model.h"
#include "engine/slot/site/channel-access.h"
#include "engine/slot/site/medium.h"
#include "engine/slot/site/policed-ap.h"
#include "engine/slot/site/queue.h"

#include <deque>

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
     * The scenario and the policers, one for each AP, must outlive the site.
     * @param takesShortCuts false tells every node of every frame, which changes only the speed
     */
    Site(const Scenario& scenario,
         std::deque<Policer>& policers,
         uint64_t seed,
         bool takesShortCuts);

    void RunUntil(int64_t limitUs) override;
    void SetAccess(NodeId station, const Access& access) override;
    void SetTricks(NodeId station, const Tricks& tricks) override;
    void OfferTo(NodeId station, std::size_t flow) override;
    void SetSaturated(NodeId station, bool saturated) override;
    void Flush(NodeId station) override;
    Tally TallyOf(NodeId station) const override;
    DelayHistogram& DelaysOf(NodeId station) override;

  private:
    static constexpr QueueId NO_QUEUE = std::numeric_limits<QueueId>::max();

    /// What a node does at its time in the agenda, unless that ends its frame.
    enum class Step : uint8_t
    {
        CONTEND,
        SEND,     ///< the frame that it has ready
        CONTINUE, ///< its TXOP, a SIFS after a success
        RECOVER   ///< its TXOP, a PIFS after a failure
    };

    /// The TXOP that a node holds, which without a limit is one exchange.
    struct Txop
    {
        QueueId queue{NO_QUEUE};
        Link* link{nullptr};
        const LinkFrames* frames{nullptr};
        uint32_t mpdus{0};  ///< of the present exchange; 0 for a Block Ack Request
        bool narrow{false}; ///< it keeps to 20 MHz
        bool hadSuccess{false};
        bool suppressed{false};
        int64_t endUs{0};     ///< its start, if it has no limit
        int64_t timeoutUs{0}; ///< when it gives up on the present response
    };

    struct Node
    {
        Step step{Step::CONTEND};
        bool responding{false};
        Ppdu ppdu;
        Txop txop;
        StationAddress address{};
        ErrorChain errors;

        uint64_t acknowledged{0};
        uint64_t suppressed{0};
        uint64_t lost{0};
        int64_t airtimeUs{0};
    };

    struct Flow
    {
        QueueId queue;
        std::size_t link;
    };

    /// A station's traffic.
    struct Member
    {
        const Group* group;
        std::vector<Flow> flows;    ///< in the order of its group's categories
        QueueId ownQueue{NO_QUEUE}; ///< the one whose settings it chooses
        Deliveries deliveries{};
    };

    // In site.cc.
    void AddQueues(NodeId id, const std::vector<NodeId>& stations);
    void Configure(QueueId queue, const Access& access);
    void Enqueue(const Flow& flow);
    void CutBackoff(NodeId id);

    // In txop.h.
    bool Prepare(NodeId id);
    void Contend(NodeId id);
    bool ContinueTxop(NodeId id);
    bool OpenExchange(Node& node);
    void PrepareData(Node& node, int64_t startUs);
    void BackOff(QueueId queue);
    void EndTxop(NodeId id);

    // In exchange.h.
    void FollowFrame(NodeId id, Bitmap delivered);
    void Answer(NodeId sender, Bitmap intact);
    bool Police(NodeId sender);
    void Respond(NodeId sender, FrameType type, const Mode& mode, int64_t durationUs);
    void Succeed(NodeId id);
    void Fail(NodeId id, bool wasRts);

    // In air.cc.
    void StartSending(NodeId id);
    void BeginFrame(NodeId id);
    void EndFrame(NodeId id);
    bool PlayBurst(NodeId id, int64_t limitUs);
    Bitmap PlayClearFrame(NodeId id);
    bool IsSuperseded(const Ppdu& ppdu, int64_t horizonUs);

    // In sightings.cc, for policers that look at single frames.
    void ShowStart(NodeId id);
    void ShowFrame(NodeId sender, Bitmap intact, bool answered);

    const Scenario& m_scenario;
    int64_t m_sifsUs;
    int64_t m_slotUs;
    int64_t m_timeoutUs;
    int64_t m_recoveryUs;
    int64_t m_beaconUs;
    int64_t m_cfEndUs;
    Mode m_broadcast;
    NodeId m_firstAp; ///< the APs follow the stations

    Random m_random;
    std::vector<Node> m_nodes;
    Agenda m_agenda;
    Medium m_medium;
    ChannelAccess m_access;
    std::vector<Queue> m_queues;
    std::vector<Member> m_members;
    std::vector<PolicedAp> m_aps;
    std::map<std::pair<const Group*, AccessCategory>, LinkFrames> m_frames;
    std::vector<std::vector<NodeId>> m_lookoutsOf; ///< by sender: the watching APs that it reaches
    bool m_anyLookout{false};
    bool m_anyTrickery{false};
    bool m_takesShortCuts;
    int64_t m_nowUs{0};
};

} // namespace ns3::policing::slot::site

#endif // WIFI_POLICING_SITE_H
