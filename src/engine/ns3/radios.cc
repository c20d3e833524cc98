// SPDX-License-Identifier: GPL-2.0-only

#include "engine/ns3/radios.h"

#include "ns3/boolean.h"
#include "ns3/policing-frames.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <fmt/format.h>

namespace ns3::policing::full
{
namespace
{

/// A link is as wide as the scenario says, or as its band allows. Only 6 GHz has 320 MHz.
std::string
ChannelOf(const Scenario& scenario, uint8_t link)
{
    static const std::map<uint32_t, int> CHANNELS{{20, 36}, {40, 38}, {80, 42}, {160, 50}};
    const uint32_t width = scenario.channelWidthMhz;
    if (link == Radios::ERP_LINK)
    {
        return fmt::format("{{0, {}, BAND_2_4GHZ, 0}}", std::min(width, 40U));
    }
    if (link == 1 || (scenario.links == 1 && width == 320))
    {
        return fmt::format("{{0, {}, BAND_6GHZ, 0}}", width);
    }
    const uint32_t allowed = std::min(width, 160U);
    return fmt::format("{{{}, {}, BAND_5GHZ, 0}}", CHANNELS.at(allowed), allowed);
}

} // namespace

Radios::Radios(const Scenario& scenario)
    : m_byLink(scenario.links)
{
    uint8_t link = 0;
    for (YansWifiPhyHelper& phy : m_byLink)
    {
        phy.SetChannel(YansWifiChannelHelper::Default().Create());
        if (scenario.standard->Aggregates())
        {
            phy.Set("ChannelSettings", StringValue(ChannelOf(scenario, link++)));
            for (const char* attribute :
                 {"Antennas", "MaxSupportedTxSpatialStreams", "MaxSupportedRxSpatialStreams"})
            {
                phy.Set(attribute, UintegerValue(scenario.streams));
            }
        }
        if (scenario.links > 1) // or association would move a radio to another link
        {
            phy.Set("FixedPhyBand", BooleanValue(true));
        }
    }
}

const Radios&
Radios::On(std::vector<uint8_t> links)
{
    m_chosen = std::move(links);
    return *this;
}

std::vector<Ptr<WifiPhy>>
Radios::Create(Ptr<Node> node, Ptr<WifiNetDevice> device) const
{
    std::vector<Ptr<WifiPhy>> phys;
    phys.reserve(m_chosen.size());
    for (const uint8_t link : m_chosen)
    {
        const WifiPhyHelper& helper = m_byLink.at(link);
        phys.push_back(helper.Create(node, device).front());
    }
    return phys;
}

bool
IsSameNode(Mac48Address one, Mac48Address other)
{
    return ToStationAddress(one)[2] == ToStationAddress(other)[2];
}

} // namespace ns3::policing::full
