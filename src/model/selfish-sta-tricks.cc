// SPDX-License-Identifier: GPL-2.0-only

#include "policing-frames.h"
#include "policing-trick-player.h"
#include "selfish-sta-wifi-mac.h"

namespace ns3
{

using namespace policing;

void
SelfishStaWifiMac::SetTricks(const Tricks& tricks)
{
    m_tricks = tricks;
    if (m_honest)
    {
        PlayTricks();
    }
}

void
SelfishStaWifiMac::PlayTricks()
{
    if (!m_trickPlayer && (m_tricks.BendFrames() || m_tricks.carrierSenseDbm))
    {
        m_trickPlayer = std::make_shared<TrickPlayer>(*this, TxopFor(*this, m_category));
        m_phyState = GetWifiPhy()->GetState();
        m_phyState->RegisterListener(compat::ListenerHandle(m_trickPlayer));
    }
    if (m_trickPlayer)
    {
        m_trickPlayer->Set(m_tricks);
    }
}

/// Call where it may be about to associate.
void
SelfishStaWifiMac::TakeAddress()
{
    if (m_tricks.identity == m_identity || IsAssociated())
    {
        return;
    }
    NS_ABORT_MSG_IF(compat::TraitsOf(*this).blockAck,
                    "SelfishStaWifiMac: a new address needs 802.11a, b or g, since ns-3 keeps a "
                    "station's Block Ack agreements when it leaves");
    StationAddress address = ToStationAddress(GetAddress());
    address[1] ^= m_identity ^ m_tricks.identity;
    m_identity = m_tricks.identity;
    SetAddress(ToMac48Address(address));
    GetFrameExchangeManager()->SetAddress(GetAddress());
}

} // namespace ns3
