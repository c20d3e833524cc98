// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_BANDS_H
#define WIFI_POLICING_BANDS_H

#include "ns3/core-module.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/policing-ns3-compat.h"
#include "ns3/propagation-module.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/wifi-mac-helper.h"

#ifdef POLICING_HAS_POWER_SAVE
#include "ns3/power-save-manager.h"
#endif

namespace ns3::policing::test
{

/// What a device on a multi-link network is.
struct Gear
{
    std::vector<uint8_t> links{}; ///< empty for all
    bool emlsr{false};
    bool ax{false}; ///< 802.11ax, on one link
};

/// Links 0, 1 and 2 at 5, 6 and 2.4 GHz, set up as ns-3's own examples do. It needs ns-3.44.
class Bands
{
  public:
    explicit Bands(unsigned links,
                   unsigned widthMhz = 20,
                   const Ptr<PropagationLossModel>& loss = nullptr)
        : m_widthMhz(widthMhz)
    {
        while (m_channels.size() < links)
        {
            const auto channel = CreateObject<MultiModelSpectrumChannel>();
            channel->AddPropagationLossModel(
                loss ? loss
                     : StaticCast<PropagationLossModel>(
                           CreateObject<LogDistancePropagationLossModel>()));
            channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
            m_channels.push_back(channel);
        }
    }

    /// @param wifi with its rate manager. An AP must have `gear.emlsr` if any station has
    NetDeviceContainer Install([[maybe_unused]] WifiHelper wifi,
                               [[maybe_unused]] WifiMacHelper mac,
                               [[maybe_unused]] Gear gear,
                               [[maybe_unused]] const Ptr<Node>& node) const
    {
#ifdef POLICING_HAS_MULTI_LINK
        for (const bool all = gear.links.empty(); all && gear.links.size() < m_channels.size();)
        {
            gear.links.push_back(gear.links.size());
        }
        SpectrumWifiPhyHelper phy(gear.links.size());
        std::string ids;
        for (uint8_t radio = 0; radio < gear.links.size(); ++radio)
        {
            const uint8_t link = gear.links[radio];
            const std::string band = std::array{"5GHZ", "6GHZ", "2_4GHZ"}[link];
            phy.Set(radio,
                    "ChannelSettings",
                    StringValue("{0, " + std::to_string(m_widthMhz) + ", BAND_" + band + ", 0}"));
            phy.AddChannel(
                m_channels[link],
                std::array{WIFI_SPECTRUM_5_GHZ, WIFI_SPECTRUM_6_GHZ, WIFI_SPECTRUM_2_4_GHZ}[link]);
            ids += (radio > 0 ? "," : "") + std::to_string(link);
        }
        wifi.SetStandard(gear.ax ? WIFI_STANDARD_80211ax : WIFI_STANDARD_80211be);
        if (gear.emlsr)
        {
            const TimeValue delay(MicroSeconds(32));
            phy.Set("ChannelSwitchDelay", delay);
            wifi.ConfigEhtOptions("EmlsrActivated", BooleanValue(true));
            // clang-format off
            mac.SetEmlsrManager("ns3::DefaultEmlsrManager",
                                "EmlsrLinkSet", StringValue(ids),
                                "EmlsrPaddingDelay", delay,
                                "EmlsrTransitionDelay", delay);
            // clang-format on
        }
        return wifi.Install(phy, mac, node);
#else
        NS_FATAL_ERROR("several links of " << m_widthMhz << " MHz need ns-3.44");
#endif
    }

  private:
    unsigned m_widthMhz;
    std::vector<Ptr<SpectrumChannel>> m_channels;
};

/// Puts a station that has not started yet into power save on all its links. It needs ns-3.48.
inline void
LetDoze([[maybe_unused]] const Ptr<WifiMac>& mac)
{
#ifdef POLICING_HAS_POWER_SAVE
    const auto station = DynamicCast<StaWifiMac>(mac);
    station->SetPowerSaveManager(
        ObjectFactory("ns3::DefaultPowerSaveManager").Create<PowerSaveManager>());
    for (const uint8_t link : station->GetLinkIds())
    {
        station->SetPowerSaveMode({true, link});
    }
#else
    NS_FATAL_ERROR("power save needs ns-3.48");
#endif
}

} // namespace ns3::policing::test

#endif // WIFI_POLICING_BANDS_H
