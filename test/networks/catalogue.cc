// SPDX-License-Identifier: GPL-2.0-only

#include "user-network.h"

#include <stdexcept>

namespace ns3::policing::test
{
namespace
{

std::vector<UserNetwork>
Catalogue()
{
    std::vector<UserNetwork> all;
    const auto add = [&](const std::string& name) -> UserNetwork& {
        return all.emplace_back(UserNetwork{name});
    };
    // The lowest MCS fills an A-MPDU with the fewest frames, which is the quickest to simulate.
    const auto addModern = [&](const std::string& name, unsigned widthMhz) -> UserNetwork& {
        UserNetwork& network = add(name);
        network.standard = WIFI_STANDARD_80211ac;
        network.mode = "VhtMcs0";
        network.qos = true;
        network.widthMhz = widthMhz;
        return network;
    };
    const auto addMixed = [&](const std::string& name, unsigned oldStations) {
        UserNetwork& network = add(name);
        network.standard = WIFI_STANDARD_80211g;
        network.mode = "ErpOfdmRate12Mbps";
        network.oldStations = oldStations;
    };

    add("plain");
    add("spectrum").spectrum = true;
    add("expiring-queues").overloaded = true;
    add("two-bsss").bsss = 2;
    for (const bool qos : {false, true})
    {
        for (const bool onlyFirst : {false, true})
        {
            UserNetwork& network =
                add(std::string(onlyFirst ? "one-fragments" : "fragments") + (qos ? "-qos" : ""));
            network.fragmentBytes = 400;
            network.onlyFirstFragments = onlyFirst;
            network.qos = qos;
        }
    }
    addMixed("b-among-g", 1);
    addMixed("b-and-g", 2);
    add("no-qos-among-qos").oldStations = 1;
    all.back().qos = true;
    for (const auto& [name, priorities] : {std::pair{"two-categories", std::vector<uint8_t>{0, 1}},
                                           {"four-categories", {0, 1, 5, 6}}})
    {
        UserNetwork& network = add(name);
        network.qos = true;
        network.allCategories = 1;
        network.priorities = priorities;
    }
    add("all-four-categories").allCategories = 4;
    all.back().qos = true;
    for (const unsigned widthMhz : {40, 80, 160})
    {
        addModern(std::to_string(widthMhz) + "-mhz", widthMhz).spectrum = widthMhz == 80;
    }
    addModern("two-streams", 20).streams = 2;
    addModern("four-streams", 20).streams = 4;
    addModern("a-msdu", 20).amsdu = true;
    UserNetwork& ofdma = addModern("ofdma", 20);
    ofdma.standard = WIFI_STANDARD_80211ax;
    ofdma.mode = "HeMcs3";
    ofdma.spectrum = ofdma.ofdma = true;

    for (const char* manager : {"Aarf",
                                "Aarfcd",
                                "Amrr",
                                "Aparf",
                                "Arf",
                                "Cara",
                                "Ideal",
                                "Minstrel",
                                "Onoe",
                                "Parf",
                                "Rraa",
                                "Rrpaa",
                                "ThompsonSampling"})
    {
        add(manager).manager = manager;
    }
    addModern("MinstrelHt", 20).manager = "MinstrelHt";
    all.back().standard = WIFI_STANDARD_80211n;
#ifdef POLICING_HAS_MULTI_LINK
    const Gear both;
    const Gear emlsr{{}, true};
    const Gear ax{{0}, false, true};
    for (const auto& [name, gear] : {std::pair{"two-links", std::vector{both, both, both, both}},
                                     {"two-links-mixed", {both, both, emlsr, {{0}}, {{1}}, ax}},
                                     {"two-links-emlsr", {emlsr, emlsr, both, {{1}}, ax}}})
    {
        UserNetwork& network = addModern(name, 20);
        network.standard = WIFI_STANDARD_80211be;
        network.mode = "EhtMcs0";
        network.gear = gear;
        network.stations = gear.size();
    }
#endif
    return all;
}

} // namespace

const std::vector<UserNetwork>&
UserNetworks()
{
    static const std::vector<UserNetwork> ALL = Catalogue();
    return ALL;
}

const UserNetwork&
FindUserNetwork(const std::string& name)
{
    std::string known;
    for (const UserNetwork& network : UserNetworks())
    {
        if (network.name == name)
        {
            return network;
        }
        known += ' ' + network.name;
    }
    throw std::invalid_argument("no network is called " + name + "; allowed:" + known);
}

} // namespace ns3::policing::test
