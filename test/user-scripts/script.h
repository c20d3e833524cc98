// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SCRIPT_H
#define WIFI_POLICING_SCRIPT_H

#include "bands.h"

#include <map>
#include <string>
#include <vector>

namespace ns3::policing::test
{

using Attributes = std::map<std::string, std::string>;

/// What a user's ns-3 script sets. All else keeps ns-3's default: frames expire, ARP runs, and a
/// station gives up on an AP whose beacons it misses.
struct Script
{
    struct Flow
    {
        bool tcp{false};
        bool up{true};
        double loadMbps{6};
        uint32_t packetBytes{512};
        uint8_t typeOfService{0};
    };

    struct Station
    {
        double distanceM{1};
        double speedMps{0}; ///< of a random walk
        std::vector<Flow> flows{Flow()};
        bool selfish{false};
        Attributes cheat{};
        std::vector<double> togglesS{}; ///< when it calls Leave() and Join(), in turn
        Gear gear{};                    ///< if the AP has several links
        bool dozes{false};
    };

    uint64_t run{1};
    WifiStandard standard{WIFI_STANDARD_80211a};
    bool qos{false};
    bool spectrum{false};
    unsigned widthMhz{0}; ///< 0 for the standard's default
    bool fading{false};
    bool rts{false};
    bool activeProbing{false};
    Attributes ofdma; ///< of the AP's multi-user scheduler; none for no scheduler
    std::string manager{"Aarf"};
    Attributes policing;
    std::vector<Station> stations;
    double durationS{20};
    unsigned links{1};

    std::string Describe() const;
};

/// The same number gives the same script on every machine.
Script DrawScript(uint64_t number);

/// Mostly with 802.11be and several links, which need ns-3.44. From ns-3.48 on, some stations doze.
Script DrawModernScript(uint64_t number);

struct Outcome
{
    unsigned disassociations{0};
    unsigned withFullQueue{0}; ///< those that found a hundred frames or more in the station's queue
    uint64_t deliveredBytes{0};
};

/// @param stock use ns-3's own MACs in place of the module's
Outcome Play(const Script& script, bool stock = false);

} // namespace ns3::policing::test

#endif // WIFI_POLICING_SCRIPT_H
