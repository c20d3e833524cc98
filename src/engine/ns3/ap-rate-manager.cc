// SPDX-License-Identifier: GPL-2.0-only

#include "engine/ns3/ap-rate-manager.h"

#include "ns3/frame-exchange-manager.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-tx-vector.h"

namespace ns3::policing::full
{

NS_OBJECT_ENSURE_REGISTERED(ApRateManager);

TypeId
ApRateManager::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::policing::ApRateManager")
                                  .SetParent<ConstantRateWifiManager>()
                                  .SetGroupName("WifiPolicing")
                                  .AddConstructor<ApRateManager>();
    return tid;
}

void
ApRateManager::SetModes(Mac48Address station, const LinkModes& modes)
{
    m_modes[station] = modes;
}

WifiTxVector
ApRateManager::DoGetDataTxVector(WifiRemoteStation* station, compat::ChannelWidth allowedWidth)
{
    m_allowedWidth = allowedWidth;
    return TxVectorFor(m_modes.at(GetAddress(station)).data, station, allowedWidth);
}

WifiTxVector
ApRateManager::DoGetRtsTxVector(WifiRemoteStation* station)
{
    return TxVectorFor(m_modes.at(GetAddress(station)).control, station, 20);
}

#if POLICING_NS3_RELEASE == 44
// This release sends a Block Ack Request on 20 MHz, and would keep the rest of its TXOP to that.
void
ApRateManager::SetupPhy(const Ptr<WifiPhy> phy)
{
    struct Exchanges : FrameExchangeManager
    {
        using FrameExchangeManager::m_allowedWidth;
    };

    ConstantRateWifiManager::SetupPhy(phy);
    const Callback<void, WifiConstPsduMap, WifiTxVector, double> widenAgain(
        [this](const WifiConstPsduMap& psdus, const WifiTxVector&, double) {
            if (psdus.begin()->second->GetHeader(0).IsBlockAckReq())
            {
                (*GetMac()->GetFrameExchangeManager(m_linkId)).*(&Exchanges::m_allowedWidth) =
                    m_allowedWidth;
            }
        });
    phy->TraceConnectWithoutContext("PhyTxPsduBegin", widenAgain);
}
#endif

#if POLICING_NS3_RELEASE == 44 || POLICING_NS3_RELEASE == 45
// These releases look for the agreement under the wrong TID, and so drop voice and video.
void
ApRateManager::DoIncrementRetryCountOnTxFailure(WifiRemoteStation*, Ptr<WifiPsdu> psdu)
{
    const WifiMacHeader& header = psdu->GetHeader(0);
    if (header.IsQosData() ? !GetMac()->GetBaAgreementEstablishedAsOriginator(header.GetAddr1(),
                                                                              header.GetQosTid())
                           : !header.IsCtl())
    {
        psdu->IncrementRetryCount();
    }
}
#endif

WifiTxVector
ApRateManager::TxVectorFor(const WifiMode& mode,
                           WifiRemoteStation* station,
                           compat::ChannelWidth allowedWidth) const
{
    // All nodes of a scenario have the same streams, channel and guard interval.
    const WifiModulationClass modulation = mode.GetModulationClass();
    const bool dsss = modulation == WIFI_MOD_CLASS_DSSS || modulation == WIFI_MOD_CLASS_HR_DSSS;
    const bool byMcs = modulation >= WIFI_MOD_CLASS_HT;
    const uint8_t streams = byMcs ? GetPhy()->GetMaxSupportedTxSpatialStreams() : 1;
    return {mode,
            GetDefaultTxPowerLevel(),
            GetPreambleForTransmission(modulation, GetShortPreambleEnabled()),
            compat::GuardIntervalFor(mode, GetPhy()->GetDevice()),
            streams,
            streams,
            0,
            byMcs ? std::min(GetPhy()->GetChannelWidth(), allowedWidth)
                  : static_cast<compat::ChannelWidth>(dsss ? 22 : 20),
            GetAggregation(station)};
}

} // namespace ns3::policing::full
