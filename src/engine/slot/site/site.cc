// SPDX-License-Identifier: GPL-2.0-only

#include "engine/slot/site/site.h"

#include "engine/arrivals.h"
#include "engine/recorder.h"
#include "engine/slot/fair-rules.h"

namespace ns3::policing::slot::site
{
namespace
{

Mode
BroadcastMode(const Scenario& scenario)
{
    const bool dsss = scenario.standard->dsss || scenario.standard->erp;
    return {scenario, dsss ? 1.0 : 6.0, dsss};
}

std::vector<Node>
MakeNodes(std::size_t count, const Scenario& scenario, Agenda& agenda)
{
    std::vector<Node> nodes;
    nodes.reserve(count);
    while (nodes.size() < count)
    {
        nodes.emplace_back(static_cast<NodeId>(nodes.size()), scenario, agenda);
    }
    return nodes;
}

} // namespace

Site::Site(const Scenario& scenario,
           const Island& island,
           std::deque<Policer>& policers,
           uint64_t seed,
           bool takesShortCuts)
    : m_scenario(scenario),
      m_sifsUs(scenario.standard->sifsUs),
      m_slotUs(scenario.standard->slotUs),
      m_timeoutUs(Airtime(*scenario.standard).ResponseTimeout()),
      m_recoveryUs(Airtime(*scenario.standard).RecoveryPifs()),
      m_beaconUs(Airtime(*scenario.standard).Beacon(scenario.qos)),
      m_cfEndUs(Airtime(*scenario.standard).CfEnd()),
      m_noticeLengths(NoticeLengthsOf(scenario)),
      m_broadcast(BroadcastMode(scenario)),
      m_random(seed),
      m_agenda(island.stations.size() + island.aps.size()),
      m_nodes(MakeNodes(island.stations.size() + island.aps.size(), scenario, m_agenda)),
      m_medium(scenario, island, m_nodes, m_random),
      m_takesShortCuts(takesShortCuts)
{
    // Others point into these.
    m_members.reserve(island.stations.size());
    m_aps.reserve(island.aps.size());

    std::vector<std::vector<NodeId>> downlinks(island.aps.size());
    const std::vector<Station> stations = scenario.Stations();
    for (const std::size_t number : island.stations)
    {
        const Station& station = stations[number];
        const auto ap =
            std::find(island.aps.begin(), island.aps.end(), station.ap) - island.aps.begin();
        const Group& group = scenario.groups[station.group];
        Node& node = m_nodes[m_members.size()];
        m_members.push_back({&group,
                             number,
                             static_cast<NodeId>(island.stations.size() + ap),
                             std::vector<Flow>(group.Categories().size())});
        node.address = AddressOfStation(number);
        node.errors = {group.frameErrorRate, group.errorBurst};
        if (group.direction == Direction::UP)
        {
            AddQueues(node, {node.id});
            m_members.back().ownQueue = m_members.back().flows.front().queue;
        }
        else
        {
            downlinks[ap].push_back(node.id);
        }
    }
    m_beacons.emplace(NO_TIME, NOBODY); // so that there always is a first
    for (const std::size_t number : island.aps)
    {
        Policer& policer = policers[number];
        const std::size_t ap = m_aps.size();
        Node& node = m_nodes[m_members.size() + ap];
        m_aps.push_back({policer,
                         CarrierSenseAt(scenario, number, policer),
                         ReadyLookout(scenario, policer),
                         node.id,
                         m_timeoutUs - m_sifsUs - m_slotUs,
                         ToMicroseconds(m_random.Uniform() * scenario.beaconIntervalS)});
        node.ap = &m_aps.back();
        m_beacons.emplace(node.ap->nextBeaconUs, node.id);
        AddQueues(node, downlinks[ap]);
        if (node.ap->lookout != nullptr)
        {
            m_anyLookout = true;
            m_lookoutsOf.resize(m_nodes.size());
            for (const Hearer& near : node.reach.All())
            {
                m_lookoutsOf[near.node->id].push_back(&node);
            }
        }
    }
}

/// Gives a node the queues from which it sends these stations' traffic.
void
Site::AddQueues(Node& node, const std::vector<NodeId>& stations)
{
    using Category = AccessCategory;
    const std::array byPriority{Category::VOICE,
                                Category::VIDEO,
                                Category::BEST_EFFORT,
                                Category::BACKGROUND};
    // Flows point into the queues and their links.
    node.queues.reserve(byPriority.size());
    for (const Category category : byPriority)
    {
        Queue& queue = node.queues.emplace_back();
        queue.category = static_cast<Word>(category);
        queue.countsFailures = m_scenario.standard->CountsFailures();
        queue.links.reserve(stations.size());
        for (const NodeId station : stations)
        {
            Member& member = m_members[station];
            const Group& group = *member.group;
            const std::vector<Category> own = group.Categories();
            if (const auto found = std::find(own.begin(), own.end(), category); found != own.end())
            {
                ErrorChain& errors = m_nodes[station].errors;
                Link& link = queue.links.emplace_back(
                    node.ap != nullptr ? station : member.ap,
                    m_frames.try_emplace({&group, category}, m_scenario, group, category)
                        .first->second,
                    member.deliveries,
                    errors.IsLossless() ? nullptr : &errors);
                member.flows[found - own.begin()] = {&node, &queue, &link};
            }
        }
        if (queue.links.empty())
        {
            node.queues.pop_back();
            continue;
        }
        queue.id = node.access.AddQueue();
        Configure(node, queue, m_scenario.HonestAccess(category));
    }
}

void
Site::Configure(Node& node, Queue& queue, const Access& access)
{
    queue.SetBounds(access);
    queue.txopUs = access.TxopUs();
    queue.navExtensionUs = ToMicroseconds(access.navExtensionMs / 1000);
    node.access.SetAifsn(queue.id, access.aifsn, m_nowUs);
}

void
Site::SetAccess(NodeId station, const Access& access)
{
    const Member& member = m_members[station];
    if (member.ownQueue != nullptr)
    {
        Configure(m_nodes[station], *member.ownQueue, access);
        for (const Flow& flow : member.flows)
        {
            flow.queue->retryLimit = access.retryLimit; // a station has only one
        }
    }
}

void
Site::SetTricks(NodeId station, const Tricks& tricks)
{
    m_nodes[station].address = AddressOfStation(m_members[station].number, tricks.identity);
    m_medium.SetCarrierSense(m_nodes[station].ear, tricks.carrierSenseDbm);
    m_takesShortCuts = m_takesShortCuts && !tricks.carrierSenseDbm;
    Queue* const queue = m_members[station].ownQueue;
    if (queue != nullptr && (queue->trickery || tricks.BendFrames()))
    {
        (queue->trickery ? *queue->trickery : queue->trickery.emplace()).Set(tricks);
        m_anyTrickery = true;
        m_takesShortCuts = false;
    }
}

[[gnu::noinline]] void
Site::CutBackoff(Node& station)
{
    Queue* const queue = m_members[station.id].ownQueue;
    if (queue != nullptr && queue->trickery && queue->trickery->Cuts())
    {
        station.access.Shorten(queue->id,
                               [&](int64_t slots) { return queue->trickery->Shortened(slots); });
    }
}

/**
 * The RTS of a request reserves too much, so the others count from the end of its CTS's NAV. Their
 * slots can then begin just as long before the requester's as it needs to sense a frame.
 */
[[gnu::noinline]] void
Site::OvertakeRequester(const Node& rival)
{
    const NodeId id = m_medium.SlowerThan(rival.id);
    if (id != NOBODY && m_nodes[id].txop.mpdus == 0 && m_nodes[id].txop.frames->rtsUs > 0)
    {
        m_nodes[id].access.LoseTie(m_nowUs + SENSE_DELAY_US);
    }
}

/// Whether a node answers an RTS in spite of its NAV (802.11-2020 10.23.2.4).
[[gnu::noinline]] bool
Site::TakesForHolder(Node& receiver, const Node& sender)
{
    if (!sender.txop.queue->countsFailures)
    {
        return m_scenario.qos; // ns-3.37 takes whoever sends an RTS for the holder
    }
    // Later releases do so from the second RTS on, if the NAV is of the same cell.
    NodeId& holder = receiver.access.NavHolder();
    const bool sameCell = holder < m_members.size() && m_members[holder].ap == sender.id;
    return std::exchange(holder, sameCell ? sender.id : holder) == sender.id;
}

/// The beacon that is due first starts to contend.
void
Site::QueueBeacon()
{
    const auto [dueUs, ap] = m_beacons.top();
    m_beacons.pop();
    m_nodes[ap].access.AddBeacon(dueUs);
}

[[gnu::noinline]] void
Site::PrepareBeacon(Node& node)
{
    node.access.RemoveBeacon();
    m_beacons.emplace(node.ap->nextBeaconUs += m_scenario.BeaconIntervalUs(), node.id);
    m_stopUs = std::min(m_stopUs, node.ap->nextBeaconUs);
    node.ppdu.Become(FrameType::BEACON, NOBODY, m_broadcast, m_nowUs, m_beaconUs, 0);
}

void
Site::Enqueue(const Flow& flow)
{
    flow.link->Enqueue(m_nowUs);
    if (!flow.sender->access.HasFrame(flow.queue->id))
    {
        flow.sender->access.Wake(flow.queue->id, m_nowUs, m_random.Below(flow.queue->window));
    }
}

void
Site::OfferTo(NodeId station, std::size_t index)
{
    const Flow& flow = m_members[station].flows[index];
    if (flow.link->Queued() < QUEUE_LIMIT)
    {
        Enqueue(flow);
    }
}

void
Site::SetSaturated(NodeId station, bool saturated)
{
    const uint32_t backlog = BacklogUnder(*m_scenario.standard);
    for (const Flow& flow : m_members[station].flows)
    {
        flow.link->SetSaturating(saturated);
        while (saturated && flow.link->Queued() < backlog)
        {
            Enqueue(flow);
        }
    }
}

void
Site::Flush(NodeId station)
{
    for (const Flow& flow : m_members[station].flows)
    {
        Queue& queue = *flow.queue;
        flow.link->Flush();
        if (queue.NextLink() == nullptr)
        {
            queue.ResetWindow();
            flow.sender->access.Withdraw(queue.id, m_nowUs);
        }
    }
}

Tally
Site::TallyOf(NodeId station) const
{
    const Node& node = m_nodes[station];
    const Member& member = m_members[station];
    const auto attempts = static_cast<double>(node.acknowledged + node.suppressed + node.lost);
    return {attempts,
            static_cast<double>(node.acknowledged),
            static_cast<double>(node.suppressed),
            static_cast<double>(node.lost),
            static_cast<double>(member.deliveries.packets * member.group->payloadBytes),
            attempts * member.flows.front().link->Frames().rateMbps,
            attempts,
            static_cast<double>(node.airtimeUs) / 1e6,
            static_cast<double>(member.deliveries.served),
            static_cast<double>(member.deliveries.delaySumUs) / 1e6};
}

DelayHistogram&
Site::DelaysOf(NodeId station)
{
    return m_members[station].deliveries.delays;
}

} // namespace ns3::policing::slot::site
