// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_POLICER_H
#define POLICING_POLICER_H

#include "policing-lookout.h"

#include "ns3/policing-driver.h"
#include "ns3/policing-firmware.h"

namespace ns3::policing
{

/// How far a backoff counter moves by `sinceAifsUs` after its AIFS ended (802.11-2020 10.23.2.4).
inline int64_t
CountdownSlots(int64_t sinceAifsUs, int64_t slotUs, bool edca)
{
    return sinceAifsUs < 0 ? 0 : sinceAifsUs / slotUs + (edca ? 1 : 0);
}

/// The slots after a collision in which some stations do not count down.
struct CollisionAftermath
{
    CollisionAftermath() = default;

    /// @param eifsUs what an EIFS adds to a DIFS
    CollisionAftermath(int64_t ackTimeoutUs, int64_t eifsUs, int64_t slotUs)
        : timeoutSlots(static_cast<Word>((ackTimeoutUs + slotUs / 2) / slotUs)),
          eifsSlots(std::max(timeoutSlots, static_cast<Word>((eifsUs + slotUs - 1) / slotUs)))
    {
    }

    Word timeoutSlots{0};
    Word eifsSlots{0};
};

/// The card and its host, wired together as an engine needs them: memory, firmware, driver.
class Policer
{
  public:
    /// @param watching look at single frames even under the paper's scheme
    Policer(const Policy& policy,
            const std::vector<FairAccess>& fair,
            std::size_t memoryBytes = layout::CARD_BYTES,
            bool watching = false)
        : m_memory(memoryBytes),
          m_driver(m_memory, policy, fair, watching)
    {
        if (Watch* const watch = m_driver.GetWatch())
        {
            m_lookout = std::make_unique<Lookout>(m_memory, *watch);
        }
    }

    Policer(const Policer&) = delete;
    Policer& operator=(const Policer&) = delete;

    /// Makes these the links of one AP, with one record of penalties and bans. Call it first.
    static void Affiliate(const std::vector<Policer*>& links)
    {
        std::vector<Driver*> drivers;
        std::vector<Watch*> watches;
        for (Policer* const link : links)
        {
            drivers.push_back(&link->m_driver);
            watches.push_back(link->m_driver.GetWatch());
        }
        for (Driver* const driver : drivers)
        {
            driver->SetLinks(drivers);
            if (Watch* const watch = driver->GetWatch())
            {
                watch->SetLinks(watches);
            }
        }
    }

    /// An intact data frame. Returns whether to acknowledge it.
    bool ReceiveFrame(const firmware::Frame& frame, Word random)
    {
        const bool acknowledge = firmware::ReceiveFrame(m_memory, frame, random);
        DeliverInterrupt();
        return acknowledge;
    }

    /// The same for a sender that the caller has found, with FindStation(), since it last
    /// associated.
    bool ReceiveFrameOf(Word block, Word category, bool afterCountdown, Word random)
    {
        const bool acknowledge =
            firmware::ReceiveFrameOf(m_memory, block, category, afterCountdown, random);
        DeliverInterrupt();
        return acknowledge;
    }

    /**
     * A busy period, after a gap in which a fair station of the category counted `slots`.
     * @param aftermath zero unless the busy period before the gap was a collision
     */
    void CountExchange(Word category, int64_t slots, CollisionAftermath aftermath, bool collided)
    {
        constexpr Word CHUNK = layout::HALF_FULL / 2;
        for (; Rarely(slots >= layout::HALF_FULL); slots -= CHUNK)
        {
            firmware::CountIdleSlots(m_memory, category, CHUNK);
            DeliverInterrupt();
        }
        firmware::CountExchange(
            m_memory,
            category,
            {static_cast<Word>(slots), aftermath.timeoutSlots, aftermath.eifsSlots, collided});
        DeliverInterrupt();
    }

    /// Driver::Admit, moving to the large memory if the station does not fit this one.
    [[nodiscard]] bool AdmitGrowing(const StationAddress& station)
    {
        if (m_memory[layout::FREE_LIST] == NO_BLOCK && FindStation(m_memory, station) == NO_BLOCK)
        {
            EnlargeTable(m_memory);
        }
        return m_driver.Admit(station);
    }

    Driver& GetDriver()
    {
        return m_driver;
    }

    /// Null unless single frames are looked at.
    Lookout* GetLookout()
    {
        return m_lookout.get();
    }

    const SharedMemory& GetMemory() const
    {
        return m_memory;
    }

  private:
    void DeliverInterrupt()
    {
        if (Rarely(m_memory[layout::STATUS] != 0))
        {
            m_driver.ServiceInterrupt();
        }
    }

    SharedMemory m_memory;
    Driver m_driver;
    std::unique_ptr<Lookout> m_lookout;
};

} // namespace ns3::policing

#endif // POLICING_POLICER_H
