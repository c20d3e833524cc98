// SPDX-License-Identifier: GPL-2.0-only

// Prints docs/data/networks.csv: each network with the stock AP, and with only its type changed.

#include "result/statistics.h"
#include "user-network.h"

#include "ns3/command-line.h"

#include <functional>
#include <iostream>
#include <sstream>

using namespace ns3::policing;
using namespace ns3::policing::test;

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

/// The values of one run, in the order of the header.
std::vector<double>
Compare(const UserNetwork& network, const Trial& policed)
{
    Trial stock = policed;
    stock.stockAp = true;
    stock.warmupS = 2;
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

} // namespace

int
main(int argc, char** argv)
{
    Trial trial;
    trial.updatePeriodS = 5;
    trial.warmupS = 35;
    trial.measuredS = 35;
    uint64_t runs = 1;
    ns3::CommandLine line;
    line.Usage("Further arguments name the networks to run; all by default.");
    line.AddValue("updatePeriod", "Seconds between updates", trial.updatePeriodS);
    line.AddValue("warmup", "Seconds before measuring", trial.warmupS);
    line.AddValue("measured", "Seconds of measuring", trial.measuredS);
    line.AddValue("scheme", "The AP's Scheme", trial.scheme);
    std::string cheat;
    line.AddValue("cheat", "More attributes of the cheat, as in 'CwMin=15|CwMax=15'", cheat);
    line.AddValue("runs", "Runs of each network", runs);
    line.Parse(argc, argv);
    std::istringstream settings(cheat); // which CommandLine has cut at its first blank
    for (std::string name, value;
         std::getline(settings, name, '=') && std::getline(settings, value, '|');)
    {
        trial.cheatAttributes[name] = value;
    }

    std::vector<UserNetwork> networks;
    try
    {
        for (std::size_t i = 0; i < line.GetNExtraNonOptions(); ++i)
        {
            networks.push_back(FindUserNetwork(line.GetExtraNonOption(i)));
        }
    }
    catch (const std::invalid_argument& error)
    {
        std::cerr << error.what() << '\n';
        return 2;
    }

    std::cout << "network,run,stock_mbps,policing_cost,rate_ratio,highest_honest_p_nack,"
                 "cheat_gain,cheat_p_nack,cost_beside_cheat,honest_disassociated\n"
              << std::fixed;
    std::cout.precision(3);
    for (const UserNetwork& network : networks.empty() ? UserNetworks() : networks)
    {
        for (trial.run = 1; trial.run <= runs; ++trial.run)
        {
            const std::vector<double> values = Compare(network, trial);
            std::cout << network.name << ',' << trial.run;
            for (const double value : values)
            {
                std::cout << ',' << value;
            }
            std::cout << std::endl;
        }
    }
}
