// SPDX-License-Identifier: GPL-2.0-only

#include "policing-frames.h"

#include "ns3/policing-lookout.h"

namespace ns3::policing
{

StationAddress
ToStationAddress(Mac48Address address)
{
    std::array<uint8_t, 6> octets{};
    address.CopyTo(octets.data());
    return AddressFromOctets(octets);
}

Mac48Address
ToMac48Address(const StationAddress& address)
{
    Mac48Address converted;
    converted.CopyFrom(OctetsFromAddress(address).data());
    return converted;
}

WifiMacHeader
DisassociationHeader(Mac48Address from, Mac48Address to, Mac48Address address3)
{
    WifiMacHeader header;
    header.SetType(WIFI_MAC_MGT_DISASSOCIATION);
    header.SetAddr1(to);
    header.SetAddr2(from);
    header.SetAddr3(address3);
    header.SetDsNotFrom();
    header.SetDsNotTo();
    header.SetNoRetry();
    header.SetNoMoreFragments();
    return header;
}

Ptr<Packet>
DisassociationBody(DisassociationReason reason)
{
    const std::array<uint8_t, 2> body{static_cast<uint8_t>(reason), 0};
    return Create<Packet>(body.data(), body.size());
}

AcIndex
CategoryOf(const WifiMacHeader& header)
{
    return header.IsQosData() ? QosUtilsMapTidToAc(header.GetQosTid()) : AC_BE;
}

Ptr<Txop>
TxopFor(const compat::Mac& mac, AcIndex category)
{
    return mac.GetQosSupported() ? StaticCast<Txop>(mac.GetQosTxop(category)) : mac.GetTxop();
}

// Responses to every OFDM format are sent as plain OFDM (802.11-2020 10.6.6.5).
Time
ResponsePreamble(const WifiTxVector& txVector)
{
    const WifiModulationClass modulation = txVector.GetModulationClass();
    const bool dsss = modulation == WIFI_MOD_CLASS_DSSS || modulation == WIFI_MOD_CLASS_HR_DSSS;
    return dsss ? WifiPhy::CalculatePhyPreambleAndHeaderDuration(txVector) : MicroSeconds(20);
}

bool
IsRelease(const WifiMacHeader& header)
{
    return header.IsRts() && ToStationAddress(header.GetAddr2()) == NO_STATION;
}

bool
IsPsPoll([[maybe_unused]] const WifiMacHeader& header)
{
#ifdef POLICING_HAS_POWER_SAVE
    return header.IsPsPoll();
#else
    return false;
#endif
}

CtrlBAckRequestHeader
RequestIn(const WifiPsdu& psdu)
{
    CtrlBAckRequestHeader request;
    psdu.GetPayload(0)->PeekHeader(request);
    return request;
}

AcIndex
CategoryOf(const WifiPsdu& psdu)
{
    const WifiMacHeader& header = psdu.GetHeader(0);
    return header.IsBlockAckReq() ? QosUtilsMapTidToAc(RequestIn(psdu).GetTidInfo())
                                  : CategoryOf(header);
}

} // namespace ns3::policing
