// SPDX-License-Identifier: GPL-2.0-only

#include "engine/ns3/actor.h"

#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3::policing::full
{

namespace
{

uint32_t
PlaceInGroup(const Scenario& scenario, const Group& group, std::size_t index)
{
    for (auto earlier = scenario.groups.begin();
         earlier != scenario.groups.end() && earlier->name != group.name;
         ++earlier)
    {
        index -= earlier->count;
    }
    return static_cast<uint32_t>(index);
}

} // namespace

Actor::Actor(const Scenario& scenario,
             const Group& group,
             Network& network,
             std::size_t index,
             const std::function<void(double)>& onRateChange)
    : m_device(network.stations[index].device),
      m_selfishMac(DynamicCast<SelfishStaWifiMac>(m_device->GetMac())),
      m_apMac(DynamicCast<ApWifiMac>(network.ApOf(index).device->GetMac())),
      m_apLinks(scenario.links),
      m_sends(group.direction == Direction::UP),
      m_flow(MakeFlow(scenario, group, network, index)),
      m_script(scenario, group, PlaceInGroup(scenario, group, index)),
      m_move{Activity::SILENT, {}, 0},
      m_honest(scenario.HonestAccess(group.category)),
      m_cheats(!scenario.IsHonest(group)),
      m_apUsesRts(scenario.rts),
      m_durationS(scenario.durationS)
{
    const Ptr<WifiNetDevice> sender = m_sends ? m_device : network.ApOf(index).device;
    m_delays = std::make_unique<DelayProbe>(sender,
                                            m_sends ? m_apMac->GetAddress()
                                                    : m_device->GetMac()->GetAddress(),
                                            ToAcIndex(group.category));
    for (const AccessCategory category : group.otherCategories)
    {
        m_delays->Watch(sender, ToAcIndex(category));
    }
    for (const uint8_t link : network.stations[index].links)
    {
        const auto radio = static_cast<uint8_t>(m_probes.size());
        m_probes.try_emplace(link, m_device, group.rateMbps, onRateChange, radio);
        if (scenario.standard->Aggregates())
        {
            m_probes.at(link).SetGroupMcs(group.mcs);
        }
    }
    Play(m_script.Next(0, 0, 0));
}

bool
Actor::IsReady() const
{
    return m_associated || m_move.activity == Activity::AWAY;
}

void
Actor::Relent()
{
    if (m_cheats && !IsReady() && !std::exchange(m_relented, true))
    {
        SetAccess(m_honest);
        m_selfishMac->SetTricks({});
    }
}

void
Actor::Begin(std::function<void()> onPresenceChange)
{
    if (m_relented)
    {
        Play(Move(m_move));
    }
    m_onPresenceChange = std::move(onPresenceChange);
    for (auto& [link, probe] : m_probes)
    {
        probe.Begin();
    }
    m_timeZero = Simulator::Now();
    SteerFlow();
    ScheduleNext();
}

void
Actor::ScheduleNext()
{
    if (m_move.untilS < m_durationS)
    {
        const Time due = *m_timeZero + MicroSeconds(ToMicroseconds(m_move.untilS));
        Simulator::Schedule(due - Simulator::Now(), &Actor::PlayNext, this);
    }
}

void
Actor::PlayNext()
{
    const Tally tally = ReadProbes();
    Play(m_script.Next((Simulator::Now() - *m_timeZero).GetMicroSeconds(),
                       static_cast<uint64_t>(tally.attempts),
                       static_cast<uint64_t>(tally.acknowledged)));
    ScheduleNext();
}

void
Actor::SetAccess(const Access& access)
{
    m_selfishMac->SetAttribute("CwMin", UintegerValue(access.cwMin));
    m_selfishMac->SetAttribute("CwMax", UintegerValue(access.cwMax));
    m_selfishMac->SetAttribute("Aifsn", UintegerValue(access.aifsn));
    m_selfishMac->SetAttribute("TxopLimit", TimeValue(MicroSeconds(access.TxopUs())));
    m_selfishMac->SetAttribute(
        "NavExtension",
        TimeValue(MicroSeconds(ToMicroseconds(access.navExtensionMs / 1000))));
    compat::SetRetryLimit(*m_selfishMac, access.retryLimit);
}

void
Actor::Play(const Move& move)
{
    const Move before = std::exchange(m_move, move);
    if (m_cheats && (!m_timeZero || !(move.access == before.access)))
    {
        SetAccess(move.access);
    }
    if (m_cheats)
    {
        m_selfishMac->SetTricks(move.tricks);
    }

    const bool leaves = move.activity == Activity::AWAY && before.activity != Activity::AWAY;
    SetAssociated(m_associated && !leaves);
    if (leaves)
    {
        m_selfishMac->Leave();
        DropDownlink();
    }
    else if (before.activity == Activity::AWAY && move.activity != Activity::AWAY)
    {
        m_selfishMac->Join();
    }
}

void
Actor::Steer(const Steering& steering)
{
    Move move = m_move;
    m_script.Steer(steering, move);
    Play(move);
}

void
Actor::NotifyAssociated()
{
    SetAssociated(m_move.activity != Activity::AWAY);
}

void
Actor::NotifyExpelled()
{
    SetAssociated(false);
    DropDownlink();
}

void
Actor::SetAssociated(bool associated)
{
    if (std::exchange(m_associated, associated) != associated && m_onPresenceChange)
    {
        m_onPresenceChange();
    }
    SteerFlow();
}

void
Actor::SteerFlow()
{
    const bool flowing = m_timeZero && m_associated && m_move.activity == Activity::SENDING;
    if (std::exchange(m_flowing, flowing) != flowing)
    {
        flowing ? m_flow->Start() : m_flow->Stop();
    }
}

// A QoS AP would contend for ever for frames that it may no longer send.
void
Actor::DropDownlink()
{
    constexpr uint8_t TIDS = 8;
    const std::vector<uint8_t> links = compat::LinksOf(*m_apMac);
    for (uint8_t tid = 0; m_timeZero && !m_associated && m_apMac->GetQosSupported() && tid < TIDS;
         ++tid)
    {
        const Ptr<WifiMacQueue> queue = m_apMac->GetQosTxop(tid)->GetWifiMacQueue();
        while (const auto mpdu = queue->PeekByTidAndAddress(tid, m_device->GetMac()->GetAddress()))
        {
            // ns-3 has chosen the frames that follow an RTS, and counts on finding them there.
            if (m_apUsesRts && std::any_of(links.begin(), links.end(), [&](uint8_t link) {
                    return compat::HoldsMedium(*m_apMac->GetQosTxop(tid), link);
                }))
            {
                Simulator::Schedule(MicroSeconds(20), &Actor::DropDownlink, this);
                return;
            }
            queue->Remove(mpdu);
        }
    }
}

AttemptProbe&
Actor::GetProbe(uint8_t link)
{
    return m_probes.at(link);
}

Tally
Actor::ReadProbes() const
{
    Tally tally;
    for (const auto& [link, probe] : m_probes)
    {
        tally += probe.Read();
    }
    return tally;
}

Recorder::Snapshot
Actor::Snapshot() const
{
    Tally tally = ReadProbes();
    tally.servedFrames = m_delays->Read().servedFrames;
    tally.delaySumS = m_delays->Read().delaySumS;
    tally.payloadBytes = static_cast<double>(m_flow->DeliveredBytes());
    std::vector<Tally> links(m_apLinks > 1 ? m_apLinks : 0);
    std::size_t radio = 0;
    for (auto probe = m_probes.begin(); probe != m_probes.end() && !links.empty(); ++probe, ++radio)
    {
        Tally& link = links[probe->first] = probe->second.Read();
        link.payloadBytes = m_probes.size() == 1
                                ? tally.payloadBytes
                                : m_delays->GetBytesByRadio()[m_sends ? radio : probe->first];
    }
    return {tally, m_associated, &m_delays->GetHistogram(), links};
}

} // namespace ns3::policing::full
