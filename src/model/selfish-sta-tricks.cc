// SPDX-License-Identifier: GPL-2.0-only

#include "policing-frames.h"
#include "policing-trick-player.h"
#include "selfish-sta-wifi-mac.h"

#include <utility>

namespace ns3
{

using namespace policing;

void
SelfishStaWifiMac::SetTricks(const Tricks& tricks)
{
    if (std::exchange(m_tricks, tricks).hop != tricks.hop)
    {
        ApplyCheat();
    }
    PlayTricks();
}

void
SelfishStaWifiMac::PlayTricks()
{
    for (Radio& radio : m_radios)
    {
        if (!radio.trickPlayer && (m_tricks.BendFrames() || m_tricks.carrierSenseDbm))
        {
            radio.trickPlayer =
                std::make_shared<TrickPlayer>(*this,
                                              TxopFor(*this, m_category),
                                              radio.phy,
                                              [this](uint8_t link) { return CheatsOn(link); });
            radio.state->RegisterListener(compat::ListenerHandle(radio.trickPlayer));
        }
        if (radio.trickPlayer)
        {
            radio.trickPlayer->Set(m_tricks);
        }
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
