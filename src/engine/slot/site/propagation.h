// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SITE_PROPAGATION_H
#define WIFI_POLICING_SITE_PROPAGATION_H

#include "engine/slot/backoff-wheel.h"
#include "scenario/scenario.h"

namespace ns3::policing::slot::site
{

// Powers are whole numbers of one small unit, so that adding and taking them away is exact.

/// Thermal noise in 20 MHz, with ns-3's noise figure of 7 dB.
constexpr double NOISE = 65536;

double PowerOf(double dbm);

struct Hearer
{
    float power;
    NodeId id;
};

/// How signals travel between nodes, under ns-3's defaults. The stations come first, then the APs.
class Propagation
{
  public:
    explicit Propagation(const Scenario& scenario);

    std::size_t Nodes() const
    {
        return m_places.size();
    }

    /// The others that a node's signal reaches. @param wide it is spread over more than 20 MHz
    const std::vector<Hearer>& HearersOf(NodeId id, bool wide = false) const
    {
        return m_hearers[id][wide ? 1 : 0];
    }

    int64_t DelayNs(NodeId from, NodeId to) const;

  private:
    double SquaredDistance(std::size_t from, std::size_t to) const;

    std::vector<std::pair<double, double>> m_places;
    std::vector<std::array<std::vector<Hearer>, 2>> m_hearers;
};

} // namespace ns3::policing::slot::site

#endif // WIFI_POLICING_SITE_PROPAGATION_H
