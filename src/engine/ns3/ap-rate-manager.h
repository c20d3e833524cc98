// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_AP_RATE_MANAGER_H
#define WIFI_POLICING_AP_RATE_MANAGER_H

#include "ns3/constant-rate-wifi-manager.h"
#include "ns3/policing-ns3-compat.h"

#include <map>

namespace ns3::policing::full
{

/// The modes of the frames between the AP and one station.
struct LinkModes
{
    WifiMode data;
    WifiMode control; ///< for an RTS
};

/**
 * A constant rate for each peer, where ns-3's own manager has one for all. Stations use it too,
 * since that manager goes by the peer's capabilities, which cannot tell every guard interval.
 */
class ApRateManager : public ConstantRateWifiManager
{
  public:
    static TypeId GetTypeId();

    void SetModes(Mac48Address station, const LinkModes& modes);
#if POLICING_NS3_RELEASE == 44
    void SetupPhy(const Ptr<WifiPhy> phy) override;
#endif

  private:
    WifiTxVector DoGetDataTxVector(WifiRemoteStation* station,
                                   compat::ChannelWidth allowedWidth) override;
    WifiTxVector DoGetRtsTxVector(WifiRemoteStation* station) override;
#if POLICING_NS3_RELEASE == 44 || POLICING_NS3_RELEASE == 45
    void DoIncrementRetryCountOnTxFailure(WifiRemoteStation*, Ptr<WifiPsdu> psdu) override;
#endif
    WifiTxVector TxVectorFor(const WifiMode& mode,
                             WifiRemoteStation* station,
                             compat::ChannelWidth allowedWidth) const;

    std::map<Mac48Address, LinkModes> m_modes;
    compat::ChannelWidth m_allowedWidth{20}; ///< when it was last asked for a rate
};

} // namespace ns3::policing::full

#endif // WIFI_POLICING_AP_RATE_MANAGER_H
