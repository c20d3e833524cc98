// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_CHANNEL_MONITOR_H
#define POLICING_CHANNEL_MONITOR_H

#include "policing-mac-tap.h"

#include "ns3/policing-carrier-sense.h"

namespace ns3::policing
{

/// Tells a CarrierSense what the AP's PHY hears and sends.
class ChannelMonitor : public compat::CarrierListener
{
  public:
    /// How a fair station of one access category waits for the medium.
    struct Category
    {
        uint8_t aifsn{2};
        bool edca{false};
        Time txopLimit;
    };

    /// The policer must outlive the monitor.
    ChannelMonitor(Policer& policer, const Ptr<WifiPhy>& phy);

    void SetCategories(std::vector<Category> categories);

    /// Forgets the slots that have passed but not been reported yet.
    void DiscardPendingSlots();

    void NotifySignal(Time duration) override;
    void NotifyPayload(Time duration) override;
    void NotifyReception(const MacTap::Reception& reception);

    /// The PHY's PhyTxPsduBegin trace.
    void NotifyTransmission(WifiConstPsduMap psdus, WifiTxVector txVector, double powerW);

    /// The AP has begun a CTS of an interview. A fair station counts no slot until `end`.
    void NotifySilence(Time end, bool resetsNav)
    {
        if (resetsNav)
        {
            m_sense.NotifyCfEnd(end.GetNanoSeconds());
        }
        m_sense.NotifyDecoded(end.GetNanoSeconds(), 0);
    }

    /// The PHY's PhyRxDrop trace. Only a policer with a Lookout needs it.
    void NotifyDrop(Ptr<const Packet> packet, WifiPhyRxfailureReason reason);

    /// When the payload of the last PPDU began.
    Time GetPayloadStart() const
    {
        return m_payloadStart;
    }

    /// Differs from one PPDU that the PHY receives to the next.
    uint64_t GetPpduNumber() const
    {
        return m_ppduNumber;
    }

    /// Whether a fair station of the category counted a slot before the present busy period.
    bool FollowedCountdown(Word category) const
    {
        return m_sense.FollowedCountdown(category);
    }

    /// Whether the PPDU that is arriving ends inside the TXOP limit of the category.
    bool IsWithinTxop(Word category) const
    {
        return m_sense.IsWithinTxop(category, m_payloadEnd.GetNanoSeconds());
    }

    /// CarrierSense::Classify(), for the PPDU that is arriving.
    std::optional<firmware::Frame> Classify(const StationAddress& sender, Word category)
    {
        return m_sense.Classify(sender, category, m_payloadEnd.GetNanoSeconds());
    }

  private:
    void Occupy(Time sensed, Time end);

    Ptr<WifiPhy> m_phy;
    CarrierSense m_sense; ///< in nanoseconds
    Lookout* m_lookout;
    uint64_t m_ppduNumber{0};
    Time m_payloadStart;
    Time m_payloadEnd;
};

} // namespace ns3::policing

#endif // POLICING_CHANNEL_MONITOR_H
