// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_CARRIER_SENSE_H
#define POLICING_CARRIER_SENSE_H

#include "policing-policer.h"

namespace ns3::policing
{

/**
 * The card's carrier-sense hardware. It turns what an AP's radio hears and sends into the busy
 * periods, counted slots and attempts that the firmware is told of. Times are in ticks of any size.
 *
 * It keeps the medium as a bystander would see it, so it also honours the NAV of frames sent to
 * the AP, which the AP's own channel access does not.
 */
class CarrierSense
{
  public:
    struct Timing
    {
        int64_t sifs{0};
        int64_t slot{1};
        int64_t slowestAck{0}; ///< the longest that an EIFS allows for (802.11-2020, Table 10-8)
    };

    /// How a fair station of one access category waits for the medium.
    struct Category
    {
        Word index{0};
        int64_t aifsn{2};
        bool edca{false};
        int64_t txopLimit{0};
    };

    /// The policer must outlive this.
    CarrierSense(Policer& policer, int64_t now)
        : m_policer(policer),
          m_busy{now}
    {
    }

    void SetTiming(const Timing& timing)
    {
        m_timing = timing;
    }

    /// The categories to count. Stations must send in no other.
    void SetCategories(std::vector<Category> categories);

    /// Forgets the slots that have passed but not been reported yet.
    void DiscardPendingSlots(int64_t now);

    /// The medium turns or stays busy until `end`; stations know it from `sensed` on.
    void Occupy(int64_t sensed, int64_t end)
    {
        if (m_busy.IsOverAt(sensed, m_timing.sifs + m_timing.slot))
        {
            BeginBusyPeriod(sensed);
        }
        Extend(end);
    }

    /// The medium has been busy ever since the last call, and is until `end`.
    void Extend(int64_t end)
    {
        m_busy.Extend(end);
    }

    /// The busy period holds a signal, or a frame of the AP's that wants a response.
    void NotifyAttempt()
    {
        m_busy.attempted = true;
    }

    /// @param responsePreamble that of the response, if the frame is data or an RTS; else 0
    void NotifyDecoded(int64_t navEnd, int64_t responsePreamble)
    {
        if (!m_busy.decoded && responsePreamble != 0)
        {
            // Among mixed standards the shortest, or faster stations would seem to count too much.
            m_responsePreamble = m_responsePreamble == 0
                                     ? responsePreamble
                                     : std::min(m_responsePreamble, responsePreamble);
        }
        m_busy.NotifyDecoded(navEnd);
    }

    void NotifyCfEnd(int64_t now)
    {
        m_busy.navEnd = now;
    }

    /**
     * What the firmware is to count for the PPDU that has just arrived; nothing if it goes on with
     * the last attempt. An attempt is all that one backoff earns.
     * @param end that of the PPDU; what overlaps it may last longer, but is no part of its TXOP
     */
    std::optional<firmware::Frame> Classify(const StationAddress& sender,
                                            Word category,
                                            int64_t end)
    {
        const bool samePeriod = m_lastAttemptPeriod == m_periodNumber;
        if (samePeriod && IsWithinTxop(category, end) && IsSame(m_lastSender, sender))
        {
            return std::nullopt;
        }
        m_lastAttemptPeriod = m_periodNumber;
        m_lastSender = sender;
        return firmware::Frame{sender, category, !samePeriod && FollowedCountdown(category)};
    }

    /// Whether a fair station of the category counted a slot before the present busy period.
    bool FollowedCountdown(Word category) const
    {
        return m_slotsBefore[category] > 0;
    }

    /// Whether a frame of the present busy period ends inside the TXOP limit of the category.
    bool IsWithinTxop(Word category, int64_t end) const
    {
        return end - m_periodStart <= m_txopLimits[category];
    }

  private:
    void BeginBusyPeriod(int64_t sensed);

    Policer& m_policer;
    Timing m_timing;
    std::vector<Category> m_categories;
    std::array<int64_t, 4> m_txopLimits{};
    int64_t m_responsePreamble{0}; ///< of an ACK to the frames heard

    // The present busy period, which is reported when the next one begins.
    BusyPeriod m_busy;
    uint64_t m_periodNumber{0};
    int64_t m_periodStart{0};
    std::array<int64_t, 4> m_slotsBefore{};
    CollisionAftermath m_aftermath;

    uint64_t m_lastAttemptPeriod{0};
    StationAddress m_lastSender{};
};

inline void
CarrierSense::BeginBusyPeriod(int64_t sensed)
{
    const auto& [sifs, slot, slowestAck] = m_timing;
    const bool collided = m_busy.IsGarbled();
    for (const Category& category : m_categories)
    {
        int64_t& slots = m_slotsBefore[category.index];
        if (m_periodNumber > 0)
        {
            m_policer.CountExchange(category.index, slots, m_aftermath, collided);
        }
        // A station does not heed the NAV that it set itself, so where TXOPs are allowed a fair
        // one may count down through what is left of its own.
        const int64_t idleSince =
            category.txopLimit == 0 ? std::max(m_busy.end, m_busy.navEnd) : m_busy.end;
        slots =
            CountdownSlots(sensed - idleSince - sifs - slot * category.aifsn, slot, category.edca);
    }
    m_aftermath =
        !collided ? CollisionAftermath()
                  : CollisionAftermath(sifs + slot + m_responsePreamble, sifs + slowestAck, slot);
    ++m_periodNumber;
    m_periodStart = sensed;
    m_busy.BeginNext();
}

} // namespace ns3::policing

#endif // POLICING_CARRIER_SENSE_H
