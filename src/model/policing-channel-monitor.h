// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_CHANNEL_MONITOR_H
#define POLICING_CHANNEL_MONITOR_H

#include "policing-mac-tap.h"

#include "ns3/policing-policer.h"

namespace ns3::policing
{

/**
 * The card's carrier-sense hardware: turns what the AP's PHY hears and sends into the busy periods
 * and counted slots that the firmware is told of.
 *
 * It keeps the medium as a bystander would see it, so it also honours the NAV of frames sent to
 * the AP, which the AP's own channel access does not.
 */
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

    /// Differs from one PPDU that the PHY receives to the next.
    uint64_t GetPpduNumber() const
    {
        return m_ppduNumber;
    }

    /// Differs from one busy period to the next.
    uint64_t GetExchangeNumber() const
    {
        return m_exchangeNumber;
    }

    /// Whether a fair station of the category counted a slot before the present busy period.
    bool FollowedCountdown(Word category) const
    {
        return m_slotsBefore[category] > 0;
    }

    /// Whether the present busy period is still inside the TXOP limit of the category.
    bool IsWithinTxop(Word category) const;

  private:
    /// The medium turns or stays busy; other stations know it from `sensed` on.
    void Occupy(Time sensed, Time end);
    void ReportExchange();

    Policer& m_policer;
    Ptr<WifiPhy> m_phy;
    std::vector<Category> m_categories;
    Time m_busyEnd;
    Time m_navEnd;
    Time m_responsePreamble; ///< of an ACK to the frames heard
    uint64_t m_ppduNumber{0};

    // The present busy period, which is reported when the next one begins.
    uint64_t m_exchangeNumber{0};
    Time m_exchangeStart;
    std::array<int64_t, 4> m_slotsBefore{};
    CollisionAftermath m_aftermath;
    bool m_attempted{false}; ///< it holds a signal, or a frame of ours that wants a response
    bool m_decoded{false};
};

} // namespace ns3::policing

#endif // POLICING_CHANNEL_MONITOR_H
