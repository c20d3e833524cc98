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

} // namespace

Site::Site(const Scenario& scenario,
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
      m_broadcast(BroadcastMode(scenario)),
      m_firstAp(static_cast<NodeId>(scenario.StationCount())),
      m_random(seed),
      m_nodes(m_firstAp + policers.size()),
      m_agenda(m_nodes.size()),
      m_medium(scenario, m_random),
      m_access(*scenario.standard, m_nodes.size(), m_agenda),
      m_takesShortCuts(takesShortCuts)
{
    const std::vector<Station> stations = scenario.Stations();
    std::vector<std::vector<NodeId>> downlinks(policers.size());
    m_members.reserve(stations.size()); // links point into it
    for (NodeId id = 0; id < m_firstAp; ++id)
    {
        const Group& group = scenario.groups[stations[id].group];
        m_members.push_back({&group, std::vector<Flow>(group.Categories().size())});
        m_nodes[id].address = AddressOfStation(id);
        m_nodes[id].errors = {group.frameErrorRate, group.errorBurst};
        if (group.direction == Direction::UP)
        {
            AddQueues(id, {id});
            m_members[id].ownQueue = m_members[id].flows.front().queue;
        }
        else
        {
            downlinks[stations[id].ap].push_back(id);
            m_access.AddQueue(id, false); // every node has one
            m_queues.emplace_back();
        }
    }
    for (Policer& policer : policers)
    {
        const std::size_t ap = m_aps.size();
        const auto id = static_cast<NodeId>(m_firstAp + ap);
        const int64_t beaconUs = std::llround(m_random.Uniform() * scenario.beaconIntervalS * 1e6);
        m_aps.push_back({policer,
                         CarrierSenseAt(scenario, ap, policer),
                         ReadyLookout(scenario, policer),
                         id,
                         m_timeoutUs - m_sifsUs - m_slotUs,
                         beaconUs});
        AddQueues(id, downlinks[ap]);

        // A beacon goes a PIFS after it is due, or after the medium falls idle.
        const QueueId beacons = m_access.AddQueue(id, false);
        m_queues.emplace_back();
        m_access.SetAifsn(beacons, 1, 0);
        m_access.SetReady(beacons, beaconUs + m_sifsUs + m_slotUs, 0);

        if (m_aps.back().lookout != nullptr)
        {
            m_anyLookout = true;
            m_lookoutsOf.resize(m_nodes.size());
            for (const Hearer& near : m_medium.GetPropagation().HearersOf(id))
            {
                m_lookoutsOf[near.id].push_back(id);
            }
        }
    }
}

/// Gives a node the queues from which it sends these stations' traffic.
void
Site::AddQueues(NodeId id, const std::vector<NodeId>& stations)
{
    using Category = AccessCategory;
    for (const Category category :
         {Category::VOICE, Category::VIDEO, Category::BEST_EFFORT, Category::BACKGROUND})
    {
        Queue queue;
        queue.category = static_cast<Word>(category);
        for (const NodeId station : stations)
        {
            Member& member = m_members[station];
            const Group& group = *member.group;
            const std::vector<Category> own = group.Categories();
            if (const auto found = std::find(own.begin(), own.end(), category); found != own.end())
            {
                member.flows[found - own.begin()] = {static_cast<QueueId>(m_queues.size()),
                                                     queue.links.size()};
                queue.links.emplace_back(
                    static_cast<NodeId>(id == station ? m_firstAp + m_scenario.ApOf(group)
                                                      : station),
                    m_frames.try_emplace({&group, category}, m_scenario, group, category)
                        .first->second,
                    member.deliveries);
            }
        }
        if (!queue.links.empty())
        {
            m_queues.push_back(std::move(queue));
            Configure(m_access.AddQueue(id, m_scenario.qos), m_scenario.HonestAccess(category));
        }
    }
}

void
Site::Configure(QueueId id, const Access& access)
{
    Queue& queue = m_queues[id];
    if (queue.firstWindow != access.cwMin + 1 || queue.lastWindow != access.cwMax + 1)
    {
        queue.window = queue.firstWindow = access.cwMin + 1;
        queue.lastWindow = access.cwMax + 1;
    }
    queue.retryLimit = access.retryLimit;
    queue.txopUs = access.TxopUs();
    queue.navExtensionUs = ToMicroseconds(access.navExtensionMs / 1000);
    m_access.SetAifsn(id, access.aifsn, m_nowUs);
}

void
Site::SetAccess(NodeId station, const Access& access)
{
    const Member& member = m_members[station];
    if (member.ownQueue != NO_QUEUE)
    {
        Configure(member.ownQueue, access);
        for (const Flow& flow : member.flows)
        {
            m_queues[flow.queue].retryLimit = access.retryLimit; // a station has only one
        }
    }
}

void
Site::SetTricks(NodeId station, const Tricks& tricks)
{
    m_nodes[station].address = AddressOfStation(station, tricks.identity);
    m_medium.SetCarrierSense(station, tricks.carrierSenseDbm);
    if (const QueueId id = m_members[station].ownQueue; id != NO_QUEUE)
    {
        std::optional<Trickery>& trickery = m_queues[id].trickery;
        if (trickery || tricks.BendFrames())
        {
            (trickery ? *trickery : trickery.emplace()).Set(tricks);
            m_anyTrickery = true;
            m_takesShortCuts = false;
        }
    }
}

void
Site::CutBackoff(NodeId id)
{
    const QueueId queue = id < m_firstAp ? m_members[id].ownQueue : NO_QUEUE;
    if (queue != NO_QUEUE && m_queues[queue].trickery && m_queues[queue].trickery->Cuts())
    {
        m_access.Shorten(queue,
                         [&](int64_t slots) { return m_queues[queue].trickery->Shortened(slots); });
    }
}

void
Site::Enqueue(const Flow& flow)
{
    Queue& queue = m_queues[flow.queue];
    queue.links[flow.link].Enqueue(m_nowUs);
    if (!m_access.HasFrame(flow.queue))
    {
        m_access.Wake(flow.queue, m_nowUs, m_random.Below(queue.window));
    }
}

void
Site::OfferTo(NodeId station, std::size_t index)
{
    const Flow& flow = m_members[station].flows[index];
    if (m_queues[flow.queue].links[flow.link].Queued() < QUEUE_LIMIT)
    {
        Enqueue(flow);
    }
}

void
Site::SetSaturated(NodeId station, bool saturated)
{
    const uint32_t backlog =
        m_scenario.standard->Aggregates() ? AGGREGATED_BACKLOG : SATURATED_BACKLOG;
    for (const Flow& flow : m_members[station].flows)
    {
        Link& link = m_queues[flow.queue].links[flow.link];
        link.SetSaturating(saturated);
        while (saturated && link.Queued() < backlog)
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
        Queue& queue = m_queues[flow.queue];
        queue.links[flow.link].Flush();
        if (queue.NextLink() == nullptr)
        {
            queue.window = queue.firstWindow;
            queue.retries = 0;
            m_access.SetReady(flow.queue, NO_TIME, m_nowUs);
        }
    }
}

Tally
Site::TallyOf(NodeId station) const
{
    const Node& node = m_nodes[station];
    const Member& member = m_members[station];
    const Flow& flow = member.flows.front();
    const auto attempts = static_cast<double>(node.acknowledged + node.suppressed + node.lost);
    return {attempts,
            static_cast<double>(node.acknowledged),
            static_cast<double>(node.suppressed),
            static_cast<double>(node.lost),
            static_cast<double>(member.deliveries.packets * member.group->payloadBytes),
            attempts * m_queues[flow.queue].links[flow.link].Frames().rateMbps,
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
