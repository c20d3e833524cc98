// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SITE_CHANNEL_ACCESS_H
#define WIFI_POLICING_SITE_CHANNEL_ACCESS_H

#include "engine/slot/site/agenda.h"
#include "engine/slot/site/ppdu.h"

#include "ns3/policing-policer.h"

namespace ns3::policing::slot::site
{

/// One backoff: that of a DCF station, of an access category, or of an AP's beacons.
using QueueId = uint32_t;

/**
 * When each node may start (802.11-2020 10.3.2 and 10.23.2). A node has its own NAV and EIFS, and
 * a backoff counter for each queue. While it counts down, its entry in the agenda is when the first
 * queue with a frame reaches zero.
 */
class ChannelAccess
{
  public:
    /// The agenda must outlive this.
    ChannelAccess(const Standard& standard, std::size_t nodes, Agenda& agenda);

    /// Add a node's queues together, that of the highest priority first.
    QueueId AddQueue(NodeId id, bool edca);

    void SetAifsn(QueueId queue, uint32_t aifsn, int64_t nowUs);

    /// The medium turns busy. A node that is due by `sensedUs` does not notice, and starts anyway.
    void NotifyBusy(NodeId id, int64_t sensedUs)
    {
        View& view = m_views[id];
        view.busy = true;
        if (view.counting && m_agenda.TimeOf(id) > sensedUs)
        {
            Pause(view, sensedUs);
            m_agenda.Set(id, NO_TIME);
        }
    }

    void NotifyIdle(NodeId id, int64_t nowUs)
    {
        View& view = m_views[id];
        view.busy = false;
        view.idleUs = nowUs;
        if (!view.engaged)
        {
            Resume(id);
        }
    }

    /// The node has received the PHY header of a frame. It need not be told before the frame ends.
    void NotifyHeader(NodeId id, const Ppdu& ppdu)
    {
        View& view = m_views[id];
        if (view.rtsNavEndUs != 0)
        {
            const bool inTime = ppdu.startUs + ppdu.mode->preambleUs <= view.navEndUs;
            view.navEndUs = inTime ? view.rtsNavEndUs : view.navEndUs;
            view.rtsNavEndUs = 0;
        }
        view.eifsEndUs = 0;
    }

    /// That frame has ended.
    void NotifyFrame(NodeId id, const Ppdu& ppdu, bool decoded)
    {
        View& view = m_views[id];
        if (!decoded)
        {
            view.eifsEndUs = ppdu.endUs + m_eifsUs;
            return;
        }
        if (id == ppdu.receiver)
        {
            return;
        }
        if (ppdu.type == FrameType::RTS && ppdu.navEndUs > view.navEndUs)
        {
            // It gives this NAV up unless another frame follows in time (802.11-2020 10.3.2.4).
            view.rtsNavEndUs = ppdu.navEndUs;
            view.navEndUs = ppdu.rtsPatienceEndUs;
        }
        else
        {
            view.navEndUs =
                std::max(ppdu.type == FrameType::CF_END ? 0 : view.navEndUs, ppdu.navEndUs);
        }
    }

    // The same for frames that every node decodes, unless their receiver loses them.

    void NotifyAllBusy(int64_t sensedUs)
    {
        for (NodeId id = 0; id < m_nodes; ++id)
        {
            NotifyBusy(id, sensedUs);
        }
    }

    void NotifyAllOfHeader(NodeId sender, const Ppdu& ppdu)
    {
        for (NodeId id = 0; id < m_nodes; ++id)
        {
            if (id != sender)
            {
                NotifyHeader(id, ppdu);
            }
        }
    }

    void NotifyAllOfEnd(const Ppdu& ppdu, bool delivered)
    {
        for (NodeId id = 0; id < m_nodes; ++id)
        {
            if (id != ppdu.sender)
            {
                NotifyFrame(id, ppdu, delivered || id != ppdu.receiver);
            }
            NotifyIdle(id, ppdu.endUs);
        }
    }

    bool IsNavSet(NodeId id, int64_t nowUs) const
    {
        return m_views[id].navEndUs > nowUs;
    }

    /// When the medium last fell idle for the node.
    int64_t IdleUs(NodeId id) const
    {
        return m_views[id].idleUs;
    }

    /// Whether the node has sensed nothing, and had no NAV or EIFS, since then.
    bool HasBeenFreeSince(NodeId id, int64_t sinceUs) const
    {
        return !m_views[id].busy && FreeUs(m_views[id]) <= sinceUs;
    }

    /**
     * The node's countdown has ended, and it is engaged. Returns the queue that may send.
     * @param onCollision called with each of its other queues that are due as well
     */
    template <typename OnCollision>
    QueueId Grant(NodeId id, int64_t nowUs, OnCollision onCollision)
    {
        View& view = m_views[id];
        QueueId winner = view.firstQueue;
        if (view.queues > 1)
        {
            winner = Arbitrate(view, nowUs, onCollision);
        }
        view.counting = false;
        view.engaged = true;
        view.eifsEndUs = 0;
        return winner;
    }

    /// The node is about to respond. Its entry in the agenda is the caller's until Release().
    void Engage(NodeId id)
    {
        m_views[id].counting = false;
        m_views[id].engaged = true;
    }

    void Release(NodeId id, int64_t nowUs)
    {
        View& view = m_views[id];
        view.engaged = false;
        view.busy ? m_agenda.Set(id, NO_TIME) : Resume(id, nowUs);
    }

    /// The node waits for a response until then, and does not count down before.
    void AwaitUntil(NodeId id, int64_t untilUs)
    {
        m_views[id].timeoutUs = untilUs;
    }

    /// A queue of an engaged node starts a countdown, after which it sends from `readyUs` on.
    void BackOff(QueueId queue, int64_t slots, int64_t readyUs)
    {
        m_counters[queue].slots = slots;
        m_counters[queue].readyUs = readyUs;
    }

    /// Changes what is left of a countdown that has been interrupted.
    template <typename Change>
    void Shorten(QueueId queue, Change change)
    {
        m_counters[queue].slots = change(m_counters[queue].slots);
    }

    bool HasFrame(QueueId queue) const
    {
        return m_counters[queue].readyUs != NO_TIME;
    }

    /// An empty queue gets a frame. `freshSlots` is used if the standard asks for a new backoff.
    void Wake(QueueId queue, int64_t nowUs, int64_t freshSlots);

    /// A queue has a frame from `readyUs` on, which may be NO_TIME.
    void SetReady(QueueId queue, int64_t readyUs, int64_t nowUs);

  private:
    struct Counter
    {
        int64_t aifsUs{0};
        int64_t slots{0}; ///< as of the last busy period
        int64_t readyUs{NO_TIME};
        int32_t busySlot{0}; ///< 1 under EDCA, whose counters move in a busy slot too
        NodeId node{NOBODY};
    };

    struct View
    {
        int64_t idleUs{0};    ///< the end of what it sensed
        int64_t timeoutUs{0}; ///< when it last gave up on a response
        int64_t navEndUs{0};
        int64_t eifsEndUs{0};
        int64_t rtsNavEndUs{0}; ///< what the NAV becomes if a frame follows the RTS; else 0
        int64_t freeUs{0};      ///< while it counts: when its AIFS began
        QueueId firstQueue{0};
        uint8_t queues{0};
        bool busy{false};
        bool engaged{false};
        bool counting{true};
    };

    static int64_t FreeUs(const View& view)
    {
        return std::max(std::max(view.idleUs, view.timeoutUs),
                        std::max(view.navEndUs, view.eifsEndUs));
    }

    int64_t DueUs(const Counter& counter, int64_t freeUs) const
    {
        return std::max(counter.readyUs, freeUs + counter.aifsUs) + counter.slots * m_slotUs;
    }

    /// CountdownSlots(), without its branch and division.
    int64_t SlotsLeft(const Counter& counter, int64_t idleUs) const
    {
        const int64_t countedUs = idleUs - counter.aifsUs + counter.busySlot * m_slotUs;
        const int64_t counted = std::clamp<int64_t>(countedUs, 0, 1 << 24) * m_perSlot >> 32;
        return std::max<int64_t>(0, counter.slots - counted);
    }

    void Pause(View& view, int64_t nowUs)
    {
        view.counting = false;
        Counter* counter = &m_counters[view.firstQueue];
        const Counter* const end = counter + view.queues;
        do
        {
            counter->slots = SlotsLeft(*counter, nowUs - view.freeUs);
        } while (++counter != end);
    }

    void Resume(NodeId id, int64_t nowUs = 0)
    {
        View& view = m_views[id];
        view.counting = true;
        view.freeUs = FreeUs(view);
        const Counter* counter = &m_counters[view.firstQueue];
        int64_t dueUs = DueUs(*counter, view.freeUs);
        for (const Counter* const end = counter + view.queues; ++counter != end;)
        {
            dueUs = std::min(dueUs, DueUs(*counter, view.freeUs));
        }
        m_agenda.Set(id, std::max(dueUs, nowUs));
    }

    template <typename OnCollision>
    [[gnu::noinline]] QueueId Arbitrate(View& view, int64_t nowUs, OnCollision onCollision)
    {
        std::array<QueueId, 5> due{};
        std::size_t count = 0;
        for (QueueId queue = view.firstQueue; queue < view.firstQueue + view.queues; ++queue)
        {
            due[count] = queue;
            count += DueUs(m_counters[queue], view.freeUs) <= nowUs ? 1 : 0;
        }
        Pause(view, nowUs);
        std::for_each(due.begin() + 1, due.begin() + count, onCollision);
        return due.front();
    }

    /// One of the node's counters has changed from outside.
    void Reconsider(NodeId id, int64_t nowUs);

    Agenda& m_agenda;
    NodeId m_nodes;
    int64_t m_sifsUs;
    int64_t m_slotUs;
    int64_t m_perSlot; ///< 2^32 over the slot, rounded up
    int64_t m_eifsUs;  ///< what an EIFS adds to a DIFS
    std::vector<View> m_views;
    std::vector<Counter> m_counters;
};

} // namespace ns3::policing::slot::site

#endif // WIFI_POLICING_SITE_CHANNEL_ACCESS_H
