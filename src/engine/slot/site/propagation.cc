// SPDX-License-Identifier: GPL-2.0-only

#include "engine/slot/site/propagation.h"

#include "engine/slot/site/error-curve.h"

namespace ns3::policing::slot::site
{
namespace
{

constexpr double NOISE_DBM = -93.966;
constexpr double SENSITIVITY_DBM =
    -101; ///< for each 20 MHz; a weaker signal does not even interfere

} // namespace

double
PowerOf(double dbm)
{
    return NOISE * FromDecibels(dbm - NOISE_DBM);
}

Propagation::Propagation(const Scenario& scenario, const Island& island)
    : m_strongest(PowerOf(DBM_AT_ONE_METRE)),
      m_weakest(PowerOf(SENSITIVITY_DBM)),
      m_weakestWide(m_weakest * scenario.channelWidthMhz / 20)
{
    const std::vector<AccessPoint> aps = scenario.AccessPoints();
    const std::vector<Station> stations = scenario.Stations();
    for (const std::size_t number : island.stations)
    {
        const Station& station = stations[number];
        m_places.emplace_back(aps[station.ap].x + station.x, aps[station.ap].y + station.y);
    }
    for (const std::size_t ap : island.aps)
    {
        m_places.emplace_back(aps[ap].x, aps[ap].y);
    }
}

double
Propagation::PowerAt(NodeId from, NodeId to) const
{
    const double squared = std::max(1.0, SquaredDistance(from, to));
    const double power = m_strongest / (squared * std::sqrt(squared));
    return power >= m_weakest && to != from ? static_cast<float>(std::floor(power)) : 0;
}

double
Propagation::SquaredDistance(std::size_t from, std::size_t to) const
{
    const double dx = m_places[from].first - m_places[to].first;
    const double dy = m_places[from].second - m_places[to].second;
    return dx * dx + dy * dy;
}

double
Propagation::PathLength(NodeId from, NodeId to) const
{
    return std::sqrt(std::max(1.0, SquaredDistance(from, to)));
}

int64_t
Propagation::DelayNs(NodeId from, NodeId to) const
{
    constexpr double METRES_PER_NS = 0.299792458;
    return std::llround(std::sqrt(SquaredDistance(from, to)) / METRES_PER_NS);
}

} // namespace ns3::policing::slot::site
