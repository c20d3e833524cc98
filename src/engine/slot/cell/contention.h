// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_CONTENTION_H
#define WIFI_POLICING_CONTENTION_H

#include "engine/slot/cell/backoff-wheel.h"

#include "ns3/policing-policer.h"
#include "ns3/policing-slot-counter.h"

#include <optional>

namespace ns3::policing::slot
{

constexpr int64_t NEVER = std::numeric_limits<int64_t>::max() / 2;

/// The nodes that start together. The storage is set aside once.
class Senders
{
  public:
    explicit Senders(std::size_t nodes)
        : m_ids(nodes)
    {
    }

    void Clear()
    {
        m_count = 0;
    }

    void Add(NodeId id)
    {
        m_ids[m_count++] = id;
    }

    std::size_t Count() const
    {
        return m_count;
    }

    bool Has(NodeId id) const
    {
        return std::find(begin(), end(), id) != end();
    }

    const NodeId* begin() const
    {
        return m_ids.data();
    }

    const NodeId* end() const
    {
        return m_ids.data() + m_count;
    }

  private:
    std::vector<NodeId> m_ids;
    std::size_t m_count{0};
};

/// Until when the medium is taken, which depends on who is asking.
struct Medium
{
    int64_t busyEndUs{0};
    int64_t navEndUs{0};
    NodeId navOwner{NOBODY}; ///< who set the NAV, and so does not heed it
    int64_t apFreeUs{0};     ///< the AP heeds no NAV, since every frame is to or from it
    NodeId held{NOBODY};     ///< who has a longer NAV of its own, in a pause
    int64_t heldUs{0};

    /// `freeUs`, or later for the station that is held.
    int64_t AfterHold(NodeId id, int64_t freeUs) const
    {
        return Rarely(id == held) ? std::max(freeUs, heldUs) : freeUs;
    }

    int64_t BystandersFreeUs() const
    {
        return std::max(busyEndUs, navEndUs);
    }
};

/**
 * Who sends next, and when (802.11-2020 10.3.4.3 and 10.23.2).
 *
 * Stations that find the medium free at the same moment and share an AIFS count down on one wheel.
 * The few that are out of step, after an ACK timeout for instance, wait in a list of their own
 * until the next busy period lines them up again.
 */
class Contention
{
  public:
    /// @param fairAifsn the AIFSN for which Seize() reports the slots counted
    Contention(std::size_t nodes, int64_t slotUs, int64_t sifsUs, bool edca, uint32_t fairAifsn);

    /// Sets how a node waits. A countdown that is under way goes on, counted from `freeUs`.
    void Configure(NodeId id,
                   uint32_t aifsn,
                   uint32_t largestWindow,
                   int64_t nowUs,
                   int64_t freeUs);

    bool HasOneAifs() const
    {
        return &m_cohorts.front() == &m_cohorts.back();
    }

    /// The wheel that holds every contender, if all are in step and have the fair AIFS.
    BackoffWheel* CommonWheel()
    {
        BackoffWheel& wheel = m_cohorts.front().wheel;
        return HasOneAifs() && m_stragglers.empty() && !wheel.IsEmpty() ? &wheel : nullptr;
    }

    /// When the next node starts, if nothing else happens first.
    int64_t NextStartUs()
    {
        int64_t startUs = m_firstStragglerUs;
        for (Cohort& cohort : m_cohorts)
        {
            cohort.dueUs = NEVER;
            if (!cohort.wheel.IsEmpty())
            {
                cohort.smallest = cohort.wheel.Smallest();
                cohort.dueUs = m_freeUs + cohort.aifsUs + cohort.smallest * m_slotUs;
            }
            startUs = std::min(startUs, cohort.dueUs);
        }
        return startUs;
    }

    /**
     * The medium turns busy. Call right after NextStartUs(), and follow with Release().
     * @param sensedUs when the others notice; whoever is due by then joins `senders`
     * @return how far a fair bystander's counter moved
     */
    int64_t Seize(int64_t sensedUs, Senders& senders)
    {
        for (Cohort& cohort : m_cohorts)
        {
            if (cohort.dueUs <= sensedUs)
            {
                cohort.wheel.Take(cohort.smallest, [&](NodeId id) { senders.Add(id); });
                cohort.counted = cohort.smallest + (m_edca ? 1 : 0);
            }
            else
            {
                cohort.counted = Counted(sensedUs - m_freeUs - cohort.aifsUs);
            }
            cohort.wheel.CountDown(cohort.counted);
        }
        for (Straggler& straggler : m_stragglers)
        {
            if (DueUs(straggler) <= sensedUs)
            {
                senders.Add(straggler.id);
                straggler.id = NOBODY;
            }
            straggler.counter -= Counted(sensedUs - straggler.resumeUs);
        }
        return m_cohorts.front().counted;
    }

    /// The busy period is known.
    void Release(const Medium& medium)
    {
        m_freeUs = medium.BystandersFreeUs();
        if (!m_stragglers.empty())
        {
            Realign(medium);
        }
    }

    /// A node with a frame to send starts a countdown. It is busy itself until `ownEndUs`.
    void Enter(NodeId id, int64_t counter, const Medium& medium, int64_t ownEndUs)
    {
        const int64_t freeUs = std::max(ownEndUs, FreeFor(id, medium));
        Cohort& cohort = CohortOf(id);
        if (Usually(IsInStep(id, freeUs)))
        {
            cohort.wheel.Insert(id, counter);
        }
        else
        {
            AddStraggler({id, counter, freeUs + cohort.aifsUs});
        }
    }

    /// A node with nothing to send starts a countdown.
    void Park(NodeId id, int64_t counter)
    {
        CohortOf(id).wheel.Park(id, counter);
    }

    /**
     * A parked node, which has counted from `freeUs`, gets a frame. `freshCounter` is used if the
     * standard asks for a new backoff.
     */
    void Wake(NodeId id, int64_t nowUs, int64_t freeUs, const Medium& medium, int64_t freshCounter);

    /// Since when the medium is free for bystanders.
    int64_t FreeUs() const
    {
        return m_freeUs;
    }

    /// Takes a node out. Returns its counter as of the last busy period, if it was contending.
    std::optional<int64_t> Withdraw(NodeId id);

    /// Changes a contender's counter. Call between Seize() and Release().
    template <typename Change>
    void Shorten(NodeId id, Change change)
    {
        if (const std::optional<int64_t> counter = Withdraw(id))
        {
            AddStraggler({id, change(*counter), NEVER});
        }
    }

    /// A fair station's countdown by `sensedUs`, if the medium fell free for it at `freeUs`.
    int64_t FairCountdown(int64_t freeUs, int64_t sensedUs) const
    {
        return Counted(sensedUs - freeUs - m_cohorts.front().aifsUs);
    }

  private:
    struct Cohort
    {
        int64_t aifsUs;
        BackoffWheel wheel;
        int64_t smallest{0};
        int64_t dueUs{NEVER};
        int64_t counted{0};
    };

    struct Straggler
    {
        NodeId id;
        int64_t counter;
        int64_t resumeUs; ///< the end of its AIFS
    };

    int64_t Counted(int64_t sinceAifsUs) const
    {
        return m_slotsIn(sinceAifsUs);
    }

    int64_t DueUs(const Straggler& straggler) const
    {
        return straggler.resumeUs + straggler.counter * m_slotUs;
    }

    void AddStraggler(const Straggler& straggler)
    {
        m_stragglers.push_back(straggler);
        m_firstStragglerUs = std::min(m_firstStragglerUs, DueUs(straggler));
    }

    Cohort& CohortOf(NodeId id)
    {
        return m_cohorts[m_cohortOf[id]];
    }

    int64_t FreeFor(NodeId id, const Medium& medium) const
    {
        if (id == m_ap)
        {
            return medium.apFreeUs;
        }
        return medium.AfterHold(id, id == medium.navOwner ? medium.busyEndUs : m_freeUs);
    }

    bool IsInStep(NodeId id, int64_t freeUs) const
    {
        return freeUs == m_freeUs && id != m_ap;
    }

    void Realign(const Medium& medium)
    {
        m_firstStragglerUs = NEVER;
        auto kept = m_stragglers.begin();
        for (const Straggler& straggler : m_stragglers)
        {
            const NodeId id = straggler.id;
            if (id == NOBODY)
            {
                continue;
            }
            Cohort& cohort = CohortOf(id);
            if (const int64_t freeUs = FreeFor(id, medium); IsInStep(id, freeUs))
            {
                cohort.wheel.Insert(id, straggler.counter);
            }
            else
            {
                *kept = {id, straggler.counter, freeUs + cohort.aifsUs};
                m_firstStragglerUs = std::min(m_firstStragglerUs, DueUs(*kept++));
            }
        }
        m_stragglers.erase(kept, m_stragglers.end());
    }

    int64_t m_slotUs;
    int64_t m_sifsUs;
    bool m_edca;
    SlotCounter m_slotsIn;
    NodeId m_ap;
    uint32_t m_largestWindow{0};
    int64_t m_freeUs{0}; ///< since when the medium is free for bystanders
    std::vector<Cohort> m_cohorts;
    std::vector<uint16_t> m_cohortOf;
    std::vector<Straggler> m_stragglers;
    int64_t m_firstStragglerUs{NEVER}; ///< when the first of those is due
};

} // namespace ns3::policing::slot

#endif // WIFI_POLICING_CONTENTION_H
