// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_DELAY_PROBE_H
#define WIFI_POLICING_DELAY_PROBE_H

#include "result/delay-histogram.h"
#include "result/result.h"

#include "ns3/policing-ns3-compat.h"

#include <unordered_map>

namespace ns3::policing::full
{

/**
 * Times each data frame from one device to another, from the head of its queue to its ACK or its
 * drop. The frames of an A-MPDU reach the head together.
 */
class DelayProbe
{
  public:
    DelayProbe(const Ptr<WifiNetDevice>& sender, Mac48Address receiver, AcIndex category);
    DelayProbe(const DelayProbe&) = delete;
    DelayProbe& operator=(const DelayProbe&) = delete;

    /// Times the frames of another category too.
    void Watch(const Ptr<WifiNetDevice>& sender, AcIndex category);

    /// Only its servedFrames and delaySumS are set.
    const Tally& Read() const;

    DelayHistogram& GetHistogram();

    /// What was acknowledged, by the PHY that sent it last. Only for a sender with several.
    const std::vector<double>& GetBytesByRadio() const
    {
        return m_bytesByRadio;
    }

  private:
    struct Frame
    {
        Time since; ///< in the queue, and once it has been sent, at its head
        bool sent{false};
        std::size_t radio{0};
    };

    void OnEnqueue(Ptr<const WifiMpdu> mpdu);
    void OnTransmission(std::size_t radio,
                        WifiConstPsduMap psdus,
                        WifiTxVector txVector,
                        double powerW);
    void OnAcknowledged(Ptr<const WifiMpdu> mpdu);
    void OnDequeue(Ptr<const WifiMpdu> mpdu);

    Mac48Address m_receiver;
    std::unordered_map<uint64_t, Frame> m_queued; ///< by the packet's UID
    std::array<Time, 4> m_lastDeparture;          ///< by category
    Tally m_tally;
    DelayHistogram m_histogram;
    std::vector<double> m_bytesByRadio;
};

} // namespace ns3::policing::full

#endif // WIFI_POLICING_DELAY_PROBE_H
