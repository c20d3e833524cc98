// SPDX-License-Identifier: GPL-2.0-only

// Prints docs/data/networks.csv: each network with the stock AP, and with only its type changed.

#include "user-network.h"

#include "ns3/command-line.h"

#include <iostream>
#include <sstream>

using namespace ns3::policing::test;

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
            const Comparison seen = Compare(network, trial);
            std::cout << network.name << ',' << trial.run;
            for (const double value : {seen.stockMbps,
                                       seen.policingCost,
                                       seen.rateRatio,
                                       seen.highestHonestNackProbability,
                                       seen.cheatGain,
                                       seen.cheatNackProbability,
                                       seen.costBesideCheat,
                                       seen.honestDisassociated})
            {
                std::cout << ',' << value;
            }
            std::cout << std::endl;
        }
    }
}
