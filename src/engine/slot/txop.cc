// SPDX-License-Identifier: GPL-2.0-only

// How a burst ends.

#include "engine/slot/cell.h"

namespace ns3::policing::slot
{

/// Gives back what is left of a TXOP with a CF-End if that fits. If not, its NAV runs on.
void
Cell::EndTxop()
{
    const Txop txop = std::exchange(m_txop, {});
    const int64_t cfEndUs = txop.nextUs + m_airtime.CfEnd();
    if (cfEndUs < txop.endUs)
    {
        m_senders.Clear();
        m_contention.Seize(txop.nextUs - 1, m_senders);
        m_medium.navEndUs = m_apNavEndUs = cfEndUs;
        ++m_nodes[txop.holder].cfEnds;
        if (m_sense)
        {
            m_sense->Occupy(txop.nextUs + SENSE_DELAY_US, cfEndUs);
            m_sense->NotifyCfEnd(cfEndUs);
            m_sense->NotifyDecoded(0, 0);
        }
        if (m_lookout != nullptr)
        {
            m_lookout->Hear(txop.nextUs + SENSE_DELAY_US, cfEndUs);
            m_lookout->NotifyCfEnd();
            m_lookout->NotifyDecoded(0);
        }
        Occupy(cfEndUs);
    }
    BackOff(txop.holder, txop.ownEndUs);
}

} // namespace ns3::policing::slot
