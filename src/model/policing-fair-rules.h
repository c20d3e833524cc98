// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_FAIR_RULES_H
#define POLICING_FAIR_RULES_H

#include "policing-channel-monitor.h"

#include <optional>

namespace ns3::policing
{

/// The window that a beacon carries in place of this one: it holds only an exponent of two.
uint32_t AdvertisableWindow(uint32_t window);

/// How the standard, an AP's beacons and its Fair... attributes tell stations to contend.
struct FairRules
{
    /// As many stages as stand for "no limit": a frame gets this far less than once in 1,000.
    static constexpr uint32_t UNLIMITED_RETRIES = FairAccess::UNLIMITED_RETRIES;

    const ApWifiMac& ap;
    uint32_t cwMin; ///< 0 for the standard's
    uint32_t cwMax;
    uint32_t retryLimit; ///< 0 for the standard's
    uint32_t aifsn{0};   ///< 0 for the standard's
    uint8_t link{0};

    /// With QoS, makes best effort's parameters of those that differ from `before`.
    void Advertise(const FairRules& before) const;

    /// The window of each of the firmware's categories.
    std::vector<FairAccess> Windows(bool severalCategories) const;

    /// The wait for the medium in each.
    std::vector<ChannelMonitor::Category> Waits() const;

    /// The window of an associated station that is too old to follow the AP's, if it is one.
    std::optional<FairAccess> OwnWindow(Mac48Address station, bool usesQos) const;
};

} // namespace ns3::policing

#endif // POLICING_FAIR_RULES_H
