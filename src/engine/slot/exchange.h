// SPDX-License-Identifier: GPL-2.0-only

// One sender's frame and its response.

#ifndef WIFI_POLICING_EXCHANGE_H
#define WIFI_POLICING_EXCHANGE_H

#include "engine/slot/cell.h"

namespace ns3::policing::slot
{

/// Shows an intact frame to the firmware. Returns whether it is to be acknowledged.
template <Cell::Kind KIND>
inline bool
Cell::Police(const Node& link, int64_t dataEndUs)
{
    if (Usually(KIND != WATCHED || !m_sense))
    {
        return m_policer.ReceiveFrame({link.address, 0, m_afterCountdown},
                                      static_cast<Word>(m_random.Bits()));
    }
    m_sense->Extend(dataEndUs);
    if (const auto attempt = m_sense->Classify(link.address, link.category, dataEndUs))
    {
        m_acknowledging = m_policer.ReceiveFrame(*attempt, static_cast<Word>(m_random.Bits()));
    }
    return m_acknowledging;
}

/// One sender has the AP's ear. Returns whether the AP decoded nothing even so.
template <Cell::Kind KIND>
inline bool
Cell::PlayExchange(NodeId sender, int64_t startUs)
{
    Node& node = m_nodes[sender];
    Node& link = LinkOf<KIND>(sender);
    const bool opensTxop = KIND == BASIC || m_txop.holder != sender;
    const int64_t txopEndUs = opensTxop ? startUs + node.txopUs : m_txop.endUs;
    const int64_t dataEndUs = startUs + link.handshakeUs + link.dataUs;
    const int64_t ackEndUs = dataEndUs + link.ackUs;
    int64_t navEndUs = ackEndUs;
    if (KIND != BASIC && ((node.txopUs | node.navExtensionUs) != 0 || !opensTxop))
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
    if (IsAp<KIND>(sender))
    {
        ++link.received;
    }
    else
    {
        if (Rarely(KIND == WATCHED && link.trickery))
        {
            link.trickery->Send(link.retries > 0, m_random);
        }
        garbled = link.frameErrorRate > 0 && link.errors.Loses(m_random.Uniform());
        answered = !garbled && Police<KIND>(link, dataEndUs);
        if (Rarely(KIND == WATCHED && m_lookout != nullptr && !garbled))
        {
            Show(link, startUs, navEndUs, answered);
        }
        ++link.attempts;
        ++(Usually(answered) ? link.acknowledged : (garbled ? link.lost : link.suppressed));
    }
    const bool undecoded = garbled && link.rtsUs == 0;
    m_apNavEndUs = undecoded ? m_apNavEndUs : std::max(m_apNavEndUs, navEndUs);
    if (Rarely(KIND == WATCHED && m_sense && !undecoded))
    {
        m_sense->NotifyDecoded(navEndUs, m_timeoutUs - m_pifsUs);
    }

    if (Rarely(KIND == WATCHED && m_lookout != nullptr && !undecoded))
    {
        m_lookout->NotifyDecoded(navEndUs);
    }

    int64_t ownEndUs = ackEndUs;
    if (Usually(answered))
    {
        Occupy<KIND>(ackEndUs);
        Dequeue<KIND>(sender, ackEndUs);
        node.ResetWindow();
    }
    else
    {
        Occupy<KIND>(dataEndUs, garbled);
        ownEndUs = dataEndUs + m_timeoutUs;
        Fail<KIND>(sender, false, ownEndUs);
    }

    // A TXOP survives the loss of any frame but its first (802.11-2020 10.23.2.8).
    if (!opensTxop || (KIND != BASIC && node.txopUs > 0 && answered))
    {
        const int64_t pauseUs = answered ? m_sifsUs : m_airtime.RecoveryPifs();
        m_txop = {sender, txopEndUs, ownEndUs + pauseUs, ownEndUs};
    }
    else
    {
        BackOff<KIND>(sender, ownEndUs);
    }
    return undecoded;
}

} // namespace ns3::policing::slot

#endif // WIFI_POLICING_EXCHANGE_H
