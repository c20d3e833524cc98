// SPDX-License-Identifier: GPL-2.0-only

#include "result/statistics.h"
#include "user-network.h"

#include <algorithm>
#include <functional>

namespace ns3::policing::test
{
namespace
{

using Stations = std::vector<Observed>;

double
MeanFrom(std::size_t first, const Stations& stations, double Observed::*field)
{
    Estimate mean;
    for (std::size_t i = first; i < stations.size(); ++i)
    {
        mean.Add(stations[i].*field);
    }
    return mean.Mean();
}

double
Highest(const Stations& stations, double Observed::*field)
{
    double highest = 0;
    for (const Observed& station : stations)
    {
        highest = std::max(highest, station.*field);
    }
    return highest;
}

} // namespace

Comparison
Compare(const UserNetwork& network, const Trial& policed)
{
    // Over the same seconds, since some rate managers drift for a minute.
    Trial stock = policed;
    stock.stockAp = true;
    Trial cheating = policed;
    cheating.cheat = true;
    const Stations before = Simulate(network, stock);
    const Stations honest = Simulate(network, policed);
    const Stations cheated = Simulate(network, cheating);

    constexpr auto MBPS = &Observed::throughputMbps;
    return {
        MeanFrom(0, before, MBPS),
        1 - MeanFrom(0, honest, MBPS) / MeanFrom(0, before, MBPS),
        MeanFrom(0, honest, &Observed::rateRatio),
        Highest(honest, &Observed::nackProbability),
        cheated[0].throughputMbps / before[0].throughputMbps,
        cheated[0].nackProbability,
        1 - MeanFrom(1, cheated, MBPS) / MeanFrom(1, before, MBPS),
        static_cast<double>(
            std::count_if(honest.begin(), honest.end(), std::mem_fn(&Observed::disassociated)))};
}

} // namespace ns3::policing::test
