// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_USER_NETWORK_H
#define WIFI_POLICING_USER_NETWORK_H

#include "bands.h"

#include <map>
#include <string>
#include <vector>

namespace ns3::policing::test
{

/// A network as users' own scripts have it, with ns-3's defaults for all that is not named.
struct UserNetwork
{
    std::string name;
    WifiStandard standard{WIFI_STANDARD_80211a};
    std::string manager{"ConstantRate"};
    std::string mode{"OfdmRate12Mbps"}; ///< for the constant rate
    unsigned widthMhz{20};
    unsigned streams{1};
    bool spectrum{false};
    bool qos{false};
    bool amsdu{false};
    bool ofdma{false};
    unsigned fragmentBytes{0}; ///< 0 for no fragments
    bool onlyFirstFragments{false};
    bool overloaded{false}; ///< packets arrive faster than they leave, and expire in the queue
    unsigned bsss{1};
    unsigned stations{4};
    unsigned oldStations{0};   ///< the first so many have no QoS, and at 2.4 GHz are 802.11b
    unsigned allCategories{0}; ///< the first so many saturate all four access categories
    std::vector<uint8_t> priorities{0, 1, 5, 6}; ///< of those stations' traffic
    std::vector<Gear> gear{};                    ///< of each station, if the AP has two links
};

/// How to run one.
struct Trial
{
    bool stockAp{false};
    bool policed{true};
    bool cheat{false}; ///< the first station halves its CWmin
    double updatePeriodS{2};
    double alpha{0.1};
    double warmupS{0};
    double measuredS{2};
    uint64_t run{1};
    std::string scheme{"paper"};
    std::map<std::string, std::string> cheatAttributes{}; ///< beside its CwMin, or in its place
};

/// One station, over the measured time.
struct Observed
{
    double throughputMbps{0};
    double rateRatio{0};
    double nackProbability{0};
    bool disassociated{false};
};

/// A row of docs/data/networks.csv. Costs and gains are against the stock AP with no cheat.
struct Comparison
{
    double stockMbps;
    double policingCost;
    double rateRatio;
    double highestHonestNackProbability;
    double cheatGain;
    double cheatNackProbability;
    double costBesideCheat;
    double honestDisassociated;
};

/// Every network of the table in docs/networks.md.
const std::vector<UserNetwork>& UserNetworks();

/// @throws std::invalid_argument
const UserNetwork& FindUserNetwork(const std::string& name);

/// Saturates the uplink of every station.
std::vector<Observed> Simulate(const UserNetwork& network, const Trial& trial);

/// Runs the trial with the stock AP, with the policing one, and then with a cheat too.
Comparison Compare(const UserNetwork& network, const Trial& policed);

} // namespace ns3::policing::test

#endif // WIFI_POLICING_USER_NETWORK_H
