// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_FRAMES_H
#define POLICING_FRAMES_H

#include "policing-ns3-compat.h"

#include "ns3/ctrl-headers.h"
#include "ns3/policing-shared-memory.h"

namespace ns3::policing
{

StationAddress ToStationAddress(Mac48Address address);
Mac48Address ToMac48Address(const StationAddress& address);

/// Reason codes of 802.11-2020, Table 9-49.
enum class DisassociationReason : uint8_t
{
    UNSPECIFIED = 1,
    LEAVING = 8
};

WifiMacHeader DisassociationHeader(Mac48Address from, Mac48Address to, Mac48Address address3);
Ptr<Packet> DisassociationBody(DisassociationReason reason);

/// The channel access function for a category; the DCF if the MAC has no QoS.
Ptr<Txop> TxopFor(const compat::Mac& mac, AcIndex category);

/// The access category of a data frame.
AcIndex CategoryOf(const WifiMacHeader& header);

bool IsPsPoll(const WifiMacHeader& header);

/// Whether it is the RTS with which some AP ends the silence of a pause.
bool IsRelease(const WifiMacHeader& header);

/// The body of a Block Ack Request.
CtrlBAckRequestHeader RequestIn(const WifiPsdu& psdu);

/// The category of data, or of a Block Ack Request.
AcIndex CategoryOf(const WifiPsdu& psdu);

/// The preamble of the response to a frame.
Time ResponsePreamble(const WifiTxVector& txVector);

} // namespace ns3::policing

#endif // POLICING_FRAMES_H
