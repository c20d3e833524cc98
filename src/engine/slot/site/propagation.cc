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

Propagation::Propagation(const Scenario& scenario)
{
    const std::vector<AccessPoint> aps = scenario.AccessPoints();
    for (const Station& station : scenario.Stations())
    {
        m_places.emplace_back(aps[station.ap].x + station.x, aps[station.ap].y + station.y);
    }
    for (const AccessPoint& ap : aps)
    {
        m_places.emplace_back(ap.x, ap.y);
    }

    const double strongest = PowerOf(DBM_AT_ONE_METRE);
    const double weakest = PowerOf(SENSITIVITY_DBM);
    m_hearers.resize(m_places.size());
    for (std::size_t from = 0; from < m_places.size(); ++from)
    {
        auto& [reached, reachedWide] = m_hearers[from];
        for (std::size_t to = 0; to < m_places.size(); ++to)
        {
            const double squared = std::max(1.0, SquaredDistance(from, to));
            const double power = strongest / (squared * std::sqrt(squared));
            if (power >= weakest && to != from)
            {
                reached.push_back({static_cast<float>(std::floor(power)), static_cast<NodeId>(to)});
            }
        }
        reached.shrink_to_fit();
        if (scenario.channelWidthMhz > 20)
        {
            std::copy_if(reached.begin(),
                         reached.end(),
                         std::back_inserter(reachedWide),
                         [&](const Hearer& hearer) {
                             return hearer.power >= weakest * scenario.channelWidthMhz / 20;
                         });
            reachedWide.shrink_to_fit();
        }
    }
}

double
Propagation::SquaredDistance(std::size_t from, std::size_t to) const
{
    const double dx = m_places[from].first - m_places[to].first;
    const double dy = m_places[from].second - m_places[to].second;
    return dx * dx + dy * dy;
}

int64_t
Propagation::DelayNs(NodeId from, NodeId to) const
{
    constexpr double METRES_PER_NS = 0.299792458;
    return std::llround(std::sqrt(SquaredDistance(from, to)) / METRES_PER_NS);
}

} // namespace ns3::policing::slot::site
