// SPDX-License-Identifier: GPL-2.0-only

// One sender's frame and its response.

#ifndef WIFI_POLICING_EXCHANGE_H
#define WIFI_POLICING_EXCHANGE_H

#include "engine/slot/cell.h"

namespace ns3::policing::slot
{

/// Shows an intact frame to the firmware. Returns whether it is to be acknowledged.
inline bool
Cell::Police(const Node& link, int64_t dataEndUs)
{
    if (Usually(!m_sense))
    {
        return m_policer.ReceiveFrame({link.address, 0, m_afterCountdown},
                                      static_cast<Word>(m_random.Bits()));
    }
    m_sense->Extend(dataEndUs);
    if (const auto attempt = m_sense->Classify(link.address, link.category))
    {
        m_acknowledging = m_policer.ReceiveFrame(*attempt, static_cast<Word>(m_random.Bits()));
    }
    return m_acknowledging;
}

/// One sender has the AP's ear. Returns whether the AP decoded nothing even so.
inline bool
Cell::PlayExchange(NodeId sender, int64_t startUs)
{
    Node& node = m_nodes[sender];
    Node& link = LinkOf(sender);
    const bool opensTxop = m_txop.holder != sender;
    const int64_t txopEndUs = opensTxop ? startUs + node.txopUs : m_txop.endUs;
    const int64_t dataEndUs = startUs + link.handshakeUs + link.dataUs;
    const int64_t ackEndUs = dataEndUs + link.ackUs;
    int64_t navEndUs = ackEndUs;
    if (Rarely((node.txopUs | node.navExtensionUs) != 0 || !opensTxop))
    {
        navEndUs =
            std::min(std::max(ackEndUs, txopEndUs) + node.navExtensionUs, dataEndUs + MAX_NAV_US);
    }
    if (navEndUs > m_medium.navEndUs)
    {
        m_medium.navEndUs = navEndUs;
        m_medium.navOwner = sender;
    }

    bool garbled = false;
    bool answered = true;
    if (sender == m_ap)
    {
        ++link.received;
    }
    else
    {
        if (Rarely(link.trickery.has_value()))
        {
            link.trickery->Send(link.retries > 0, m_random);
        }
        garbled = link.frameErrorRate > 0 && link.errors.Loses(m_random.Uniform());
        answered = !garbled && Police(link, dataEndUs);
        if (Rarely(m_lookout != nullptr && !garbled))
        {
            Show(link, startUs, navEndUs, answered);
        }
        ++link.attempts;
        link.acknowledged += answered ? 1 : 0;
        link.lost += garbled ? 1 : 0;
        link.suppressed += answered || garbled ? 0 : 1;
    }
    const bool undecoded = garbled && link.rtsUs == 0;
    m_apNavEndUs = undecoded ? m_apNavEndUs : std::max(m_apNavEndUs, navEndUs);
    if (Rarely(m_sense && !undecoded))
    {
        m_sense->NotifyDecoded(navEndUs, m_timeoutUs - m_pifsUs);
    }

    if (Rarely(m_lookout != nullptr && !undecoded))
    {
        m_lookout->NotifyDecoded(navEndUs);
    }

    int64_t ownEndUs = ackEndUs;
    if (Usually(answered))
    {
        Occupy(ackEndUs);
        Dequeue(sender, ackEndUs);
        node.ResetWindow();
    }
    else
    {
        Occupy(dataEndUs, garbled);
        ownEndUs = dataEndUs + m_timeoutUs;
        Fail(sender, false, ownEndUs);
    }

    // A TXOP survives the loss of any frame but its first (802.11-2020 10.23.2.8).
    if (!opensTxop || (node.txopUs > 0 && answered))
    {
        const int64_t pauseUs = answered ? m_sifsUs : m_airtime.RecoveryPifs();
        m_txop = {sender, txopEndUs, ownEndUs + pauseUs, ownEndUs};
    }
    else
    {
        BackOff(sender, ownEndUs);
    }
    return undecoded;
}

} // namespace ns3::policing::slot

#endif // WIFI_POLICING_EXCHANGE_H
