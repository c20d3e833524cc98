// SPDX-License-Identifier: GPL-2.0-only

#include "engine/slot/site/archipelago.h"

namespace ns3::policing::slot::site
{

Archipelago::Archipelago(const Scenario& scenario,
                         const std::vector<Island>& islands,
                         std::deque<Policer>& policers,
                         uint64_t seed,
                         bool takesShortCuts)
    : m_places(scenario.StationCount()),
      m_agenda(islands.size())
{
    Random seeds(seed); // counting up from the seed would repeat the next run's islands
    for (const Island& island : islands)
    {
        Place place{static_cast<NodeId>(m_sites.size()), 0};
        m_sites.push_back(
            std::make_unique<Site>(scenario, island, policers, seeds.Bits(), takesShortCuts));
        Reschedule(place.island);
        for (const std::size_t station : island.stations)
        {
            m_places[station] = place;
            ++place.station;
        }
    }
}

void
Archipelago::Reschedule(NodeId island)
{
    Agenda::Line(m_agenda, island).Set(m_sites[island]->NextUs());
}

void
Archipelago::RunUntil(int64_t limitUs)
{
    for (Agenda::Entry next = m_agenda.First(); next.TimeUs() < limitUs; next = m_agenda.First())
    {
        m_sites[next.Id()]->RunUntil(limitUs);
        Reschedule(next.Id());
    }
    m_nowUs = limitUs;
}

template <typename Member, typename... Arguments>
void
Archipelago::Change(NodeId station, Member member, const Arguments&... arguments)
{
    const Place place = m_places[station];
    Site& site = *m_sites[place.island];
    site.RunUntil(m_nowUs); // if it has had nothing to play, its clock is behind
    (site.*member)(place.station, arguments...);
    Reschedule(place.island);
}

void
Archipelago::SetAccess(NodeId station, const Access& access)
{
    Change(station, &Site::SetAccess, access);
}

void
Archipelago::SetTricks(NodeId station, const Tricks& tricks)
{
    Change(station, &Site::SetTricks, tricks);
}

void
Archipelago::OfferTo(NodeId station, std::size_t flow)
{
    Change(station, &Site::OfferTo, flow);
}

void
Archipelago::SetSaturated(NodeId station, bool saturated)
{
    Change(station, &Site::SetSaturated, saturated);
}

void
Archipelago::Flush(NodeId station)
{
    Change(station, &Site::Flush);
}

Tally
Archipelago::TallyOf(NodeId station) const
{
    return m_sites[m_places[station].island]->TallyOf(m_places[station].station);
}

DelayHistogram&
Archipelago::DelaysOf(NodeId station)
{
    return m_sites[m_places[station].island]->DelaysOf(m_places[station].station);
}

} // namespace ns3::policing::slot::site
