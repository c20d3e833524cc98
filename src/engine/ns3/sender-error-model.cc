// SPDX-License-Identifier: GPL-2.0-only

#include "engine/ns3/sender-error-model.h"

#include "ns3/wifi-psdu.h"

#include <algorithm>

namespace ns3::policing::full
{

void
SenderErrorModel::AddSender(WifiPhy& phy, Mac48Address receiver, double errorRate, double burst)
{
    Sender& sender = m_senders.emplace_back(Sender{receiver, {errorRate, burst}});
    phy.TraceConnectWithoutContext("PhyTxPsduBegin",
                                   MakeCallback(&Sender::OnTransmission, &sender));
}

void
SenderErrorModel::SetStream(int64_t stream)
{
    m_random->SetStream(stream);
}

void
SenderErrorModel::Sender::OnTransmission(WifiConstPsduMap psdus, WifiTxVector, double)
{
    lastSent.clear();
    for (const auto& mpdu : *psdus.begin()->second)
    {
        if (mpdu->GetHeader().HasData() && mpdu->GetHeader().GetAddr1() == receiver)
        {
            lastSent.push_back(mpdu->GetPacket()->GetUid());
        }
    }
}

bool
SenderErrorModel::DoCorrupt(Ptr<Packet> packet)
{
    const auto sender = std::find_if(m_senders.begin(), m_senders.end(), [&](const Sender& one) {
        return std::count(one.lastSent.begin(), one.lastSent.end(), packet->GetUid()) > 0;
    });
    return sender != m_senders.end() && sender->errors.Loses(m_random->GetValue());
}

} // namespace ns3::policing::full
