// SPDX-License-Identifier: GPL-2.0-only

#include "policing-fair-rules.h"

#include "policing-frames.h"

namespace ns3::policing
{
namespace
{

/// The firmware's categories, in the order of AcIndex.
std::vector<AcIndex>
CategoriesOf(const ApWifiMac& mac)
{
    return mac.GetQosSupported() ? std::vector{AC_BE, AC_BK, AC_VI, AC_VO} : std::vector{AC_BE};
}

/// A preamble stands out from an equally strong one with a second antenna, or on a wide channel.
bool
Captures(const WifiPhy& phy)
{
    constexpr int DSSS_WIDTH_MHZ = 22;
    return phy.GetNumberOfAntennas() > 1 || phy.GetChannelWidth() > DSSS_WIDTH_MHZ;
}

uint32_t
CwMinOf(const FairRules& rules, bool dsssOnly)
{
    const uint32_t standardCwMin = dsssOnly ? 31 : 15;
    return rules.cwMin != 0 ? rules.cwMin : standardCwMin;
}

FairAccess
Dcf(const FairRules& rules, bool dsssOnly)
{
    const uint32_t cwMin = CwMinOf(rules, dsssOnly);
    NS_ABORT_MSG_IF(cwMin > rules.cwMax, "PolicingApWifiMac: FairCwMin is above FairCwMax");
    return {{cwMin, rules.cwMax, rules.retryLimit != 0 ? rules.retryLimit : Backoff().retryLimit},
            false,
            Captures(*compat::PhyOf(rules.ap, rules.link))};
}

} // namespace

uint32_t
AdvertisableWindow(uint32_t window)
{
    uint32_t carried = 0;
    while (carried < (window + 1) / 2)
    {
        carried = 2 * carried + 1;
    }
    return carried;
}

void
FairRules::Advertise(const FairRules& before) const
{
    if (!ap.GetQosSupported())
    {
        return;
    }
    constexpr uint32_t BEST_EFFORT_AIFSN = 3;
    Txop& txop = *TxopFor(ap, AC_BE);
    compat::Edca edca = compat::EdcaOf(txop, link);
    if (cwMin != before.cwMin)
    {
        edca.cwMin = CwMinOf(*this, compat::TraitsOf(ap).dsssOnly);
    }
    if (cwMax != before.cwMax)
    {
        edca.cwMax = cwMax;
    }
    if (aifsn != before.aifsn)
    {
        edca.aifsn = aifsn != 0 ? aifsn : BEST_EFFORT_AIFSN;
    }
    NS_ABORT_MSG_IF(edca.cwMin > edca.cwMax, "PolicingApWifiMac: FairCwMin is above FairCwMax");
    compat::SetEdca(txop, edca, link);
}

std::vector<FairAccess>
FairRules::Windows(bool severalCategories) const
{
    const compat::StandardTraits standard = compat::TraitsOf(ap);
    if (!ap.GetQosSupported())
    {
        return {Dcf(*this, standard.dsssOnly)};
    }
    // A Block Ack Request is repeated for as long as the frames that it asks about live.
    const uint32_t usualLimit = standard.blockAck ? UNLIMITED_RETRIES : Backoff().retryLimit;
    std::vector<FairAccess> fair;
    for (const AcIndex category : CategoriesOf(ap))
    {
        const compat::Edca own = compat::EdcaOf(*TxopFor(ap, category), link);
        fair.push_back(
            {{AdvertisableWindow(compat::Advertised(ap, "CwMinsForSta", category, own.cwMin, link)),
              AdvertisableWindow(compat::Advertised(ap, "CwMaxsForSta", category, own.cwMax, link)),
              retryLimit != 0 ? retryLimit : usualLimit},
             true,
             Captures(*compat::PhyOf(ap, link)),
             severalCategories});
    }
    return fair;
}

std::vector<ChannelMonitor::Category>
FairRules::Waits() const
{
    if (!ap.GetQosSupported())
    {
        ChannelMonitor::Category dcf;
        dcf.aifsn = aifsn != 0 ? aifsn : dcf.aifsn;
        return {dcf};
    }
    std::vector<ChannelMonitor::Category> waits;
    for (const AcIndex category : CategoriesOf(ap))
    {
        const compat::Edca own = compat::EdcaOf(*TxopFor(ap, category), link);
        waits.push_back(
            {compat::Advertised(ap, "AifsnsForSta", category, own.aifsn, link),
             true,
             compat::Advertised(ap, "TxopLimitsForSta", category, own.txopLimit, link)});
    }
    return waits;
}

// Under DCF a counter moves in the same slots as under best effort's usual AIFSN of 3, so the
// firmware's counts for that category serve a station without QoS too.
std::optional<FairAccess>
FairRules::OwnWindow(Mac48Address station, bool usesQos) const
{
    const Ptr<WifiRemoteStationManager> known = compat::StationsOf(ap, link);
    const bool dsssOnly = known->GetDsssSupported(station) && !known->GetErpOfdmSupported(station);
    const bool older = ap.GetQosSupported() ? !usesQos : dsssOnly && !compat::TraitsOf(ap).dsssOnly;
    return older ? std::optional(Dcf(*this, dsssOnly)) : std::nullopt;
}

} // namespace ns3::policing
