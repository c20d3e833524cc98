// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_ATTEMPT_PROBE_H
#define WIFI_POLICING_ATTEMPT_PROBE_H

#include "result/result.h"

#include "ns3/policing-ns3-compat.h"

#include <functional>

namespace ns3::policing::full
{

/**
 * Counts a station's attempts on one link and their fates, each from another source: attempts at
 * its PHY, acknowledgements and losses at its MAC, and suppressions at the AP.
 */
class AttemptProbe
{
  public:
    /// @param onRateChange called when the station sends data at another rate than before
    AttemptProbe(const Ptr<WifiNetDevice>& station,
                 double groupRateMbps,
                 std::function<void(double)> onRateChange,
                 uint8_t radio = 0);
    AttemptProbe(const AttemptProbe&) = delete;
    AttemptProbe& operator=(const AttemptProbe&) = delete;

    /// Now is time 0, so the airtime of associating does not count.
    void Begin();

    /// On 802.11n and later, where a group has an MCS in place of a rate.
    void SetGroupMcs(uint32_t mcs);

    void NotifySuppression();

    /// The AP sent it a Block Ack. The MAC reports none that answers a request about nothing.
    void NotifyBlockAck();

    /// An attempt whose fate is still open is left for the next reading.
    Tally Read() const;

  private:
    void OnTransmission(WifiConstPsduMap psdus, WifiTxVector txVector, double powerW);
    void OnAcknowledged(Ptr<const WifiMpdu> mpdu);

    template <typename Frame>
    void OnTimeout(uint8_t reason, Ptr<const Frame> frame, const WifiTxVector& txVector);

    /// What the present attempt adds to the tally.
    Tally Attempt() const;

    std::function<void(double)> m_onRateChange;
    double m_groupRateMbps;
    std::optional<uint32_t> m_groupMcs;
    Ptr<WifiPhy> m_phy;
    Ptr<FrameExchangeManager> m_manager; ///< of its link; null if the station has no other
    Tally m_tally;
    WifiMode m_mode;
    double m_rateMbps{0};
    int m_unanswered{1}; ///< the attempts that the next answer settles
    bool m_awaiting{false};
    bool m_suppressed{false};
    bool m_answered{false};
};

} // namespace ns3::policing::full

#endif // WIFI_POLICING_ATTEMPT_PROBE_H
