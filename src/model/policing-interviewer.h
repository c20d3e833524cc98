// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_INTERVIEWER_H
#define POLICING_INTERVIEWER_H

#include "policing-channel-monitor.h"

#include "ns3/policing-lookout.h"

namespace ns3::policing
{

/// Sends the notices of an AP's interviews, and keeps that AP silent through them.
class Interviewer
{
  public:
    /// The AP, the lookout and the monitor must outlive this.
    Interviewer(compat::Mac& ap, uint8_t link, Lookout& lookout, ChannelMonitor& monitor);
    ~Interviewer();
    Interviewer(const Interviewer&) = delete;
    Interviewer& operator=(const Interviewer&) = delete;

    /// A frame has just ended, and the Lookout wants a CTS in place of its response.
    void Ask();

    /// Call as the AP starts to send.
    void NotifyTransmission(WifiConstPsduMap psdus, WifiTxVector txVector, double powerW);

  private:
    Lookout::NoticeLengths Lengths() const;
    void Plan(Time delay);
    void AwaitRenewal();
    void Announce();

    compat::Mac& m_ap;
    uint8_t m_link;
    Lookout& m_lookout;
    ChannelMonitor& m_monitor;
    Ptr<WifiPhy> m_phy;
    EventId m_next;
    Time m_announced; ///< when the last notice began
};

} // namespace ns3::policing

#endif // POLICING_INTERVIEWER_H
