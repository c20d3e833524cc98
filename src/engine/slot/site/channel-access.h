// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SITE_CHANNEL_ACCESS_H
#define WIFI_POLICING_SITE_CHANNEL_ACCESS_H

#include "engine/slot/site/agenda.h"
#include "engine/slot/site/ppdu.h"

#include "ns3/policing-policer.h"
#include "ns3/policing-slot-counter.h"

namespace ns3::policing::slot::site
{

/// One of a node's backoffs: that of a DCF station, of an access category, or of an AP's beacons.
using QueueId = uint32_t;

/**
 * When a node may start (802.11-2020 10.3.2 and 10.23.2). It has its own NAV and EIFS, and a
 * backoff counter for each queue. While it counts down, its line in the agenda says when the first
 * queue with a frame reaches zero.
 */
class ChannelAccess
{
  public:
    ChannelAccess(const Standard& standard, bool edca, Agenda::Line line);

    /// Add the queue of the highest priority first.
    QueueId AddQueue();

    void SetAifsn(QueueId queue, uint32_t aifsn, int64_t nowUs);

    /**
     * Adds a last queue for one beacon, which goes a PIFS after it is due or the medium falls idle.
     * Call before it is due.
     */
    void AddBeacon(int64_t dueUs);

    /// Call when that queue has been granted the medium.
    void RemoveBeacon()
    {
        --m_queues;
    }

    /// The line is the caller's to set while the node is engaged.
    Agenda::Line& Line()
    {
        return m_line;
    }

    /// Returns whether that stops its countdown. A node that is due by `sensedUs` starts anyway.
    bool NotifyBusy(int64_t sensedUs)
    {
        m_busy = true;
        if (Usually(m_counting && m_line.TimeUs() > sensedUs))
        {
            Pause(sensedUs);
            m_line.Clear();
            return true;
        }
        return false;
    }

    void NotifyIdle(int64_t nowUs)
    {
        m_busy = false;
        m_idleUs = nowUs;
        if (!m_engaged && m_queues > 0)
        {
            m_line.Set(Resume());
        }
    }

    /// The node has received the PHY header of a frame. It need not be told before the frame ends.
    void NotifyHeader(const Ppdu& ppdu)
    {
        if (Rarely(m_rtsNavEndUs != 0))
        {
            const bool inTime = ppdu.startUs + ppdu.mode->preambleUs <= m_navEndUs;
            m_navEndUs = inTime ? m_rtsNavEndUs : m_navEndUs;
            m_rtsNavEndUs = 0;
        }
        m_eifsEndUs = 0;
    }

    /// That frame has ended, and nothing of it was decoded.
    void NotifyError(int64_t nowUs)
    {
        m_eifsEndUs = nowUs + m_eifsUs;
    }

    /// That frame has been decoded, and is for another node.
    void Overhear(const Ppdu& ppdu)
    {
        if (Rarely(m_keepsHolder) && ppdu.navEndUs >= m_navEndUs)
        {
            m_navHolder = ppdu.WantsResponse() ? ppdu.sender : ppdu.receiver;
        }
        if (Rarely(ppdu.type <= FrameType::RTS && ppdu.navEndUs > m_navEndUs))
        {
            // It gives this NAV up unless another frame follows in time (802.11-2020 10.3.2.4).
            m_rtsNavEndUs = ppdu.navEndUs;
            m_navEndUs = ppdu.rtsPatienceEndUs;
        }
        else
        {
            m_navEndUs =
                Rarely(ppdu.type == FrameType::CF_END) ? 0 : std::max(m_navEndUs, ppdu.navEndUs);
        }
    }

    bool IsNavSet(int64_t nowUs) const
    {
        return m_navEndUs > nowUs;
    }

    /// For whose TXOP the NAV is set. It is kept only on 802.11be.
    NodeId& NavHolder()
    {
        return m_navHolder;
    }

    /// When the medium last fell idle for the node.
    int64_t IdleUs() const
    {
        return m_idleUs;
    }

    /// Whether the node has sensed nothing, and had no NAV or EIFS, since then.
    bool HasBeenFreeSince(int64_t sinceUs) const
    {
        return !m_busy && FreeUs() <= sinceUs;
    }

    /**
     * The countdown has ended, and the node is engaged. Returns the queue that may send.
     * @param onCollision called with each of its other queues that are due as well
     */
    template <typename OnCollision>
    QueueId Grant(int64_t nowUs, OnCollision onCollision)
    {
        const QueueId winner = Rarely(m_queues > 1) ? Arbitrate(nowUs, onCollision) : 0;
        Engage();
        m_eifsEndUs = 0;
        return winner;
    }

    /// The node is about to send, and does not count down until Release().
    void Engage()
    {
        m_counting = false;
        m_engaged = true;
    }

    void Release(int64_t nowUs)
    {
        m_engaged = false;
        Rarely(m_busy || m_queues == 0) ? m_line.Clear() : m_line.Set(std::max(Resume(), nowUs));
    }

    /// The node waits for a response until then, and does not count down before.
    void AwaitUntil(int64_t untilUs)
    {
        m_timeoutUs = untilUs;
    }

    /// The node will sense a frame just before a slot that ends at `sensedUs`, and not just after.
    void LoseTie(int64_t sensedUs);

    /// A queue of an engaged node starts a countdown.
    void BackOff(QueueId queue, int64_t slots, bool hasFrame)
    {
        m_counters[queue].slots = slots;
        m_counters[queue].readyUs = hasFrame ? 0 : NO_TIME;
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

    /// A queue has lost all its frames.
    void Withdraw(QueueId queue, int64_t nowUs);

  private:
    struct Counter
    {
        int64_t aifsUs{0};
        int64_t slots{0}; ///< as of the last busy period
        int64_t readyUs{NO_TIME};
    };

    int64_t FreeUs() const
    {
        return std::max(std::max(m_idleUs, m_timeoutUs), std::max(m_navEndUs, m_eifsEndUs));
    }

    int64_t DueUs(const Counter& counter) const
    {
        return std::max(counter.readyUs, m_freeUs + counter.aifsUs) + counter.slots * m_slotUs;
    }

    int64_t SlotsLeft(const Counter& counter, int64_t nowUs) const
    {
        return std::max<int64_t>(0, counter.slots - m_slotsIn(nowUs - m_freeUs - counter.aifsUs));
    }

    void Pause(int64_t nowUs)
    {
        m_counting = false;
        m_counters[0].slots = SlotsLeft(m_counters[0], nowUs);
        for (QueueId queue = 1; Rarely(queue < m_queues); ++queue)
        {
            m_counters[queue].slots = SlotsLeft(m_counters[queue], nowUs);
        }
    }

    /// Returns when the first queue is due.
    int64_t Resume()
    {
        m_counting = true;
        m_freeUs = FreeUs();
        int64_t dueUs = DueUs(m_counters[0]);
        for (QueueId queue = 1; Rarely(queue < m_queues); ++queue)
        {
            dueUs = std::min(dueUs, DueUs(m_counters[queue]));
        }
        return dueUs;
    }

    template <typename OnCollision>
    [[gnu::noinline]] QueueId Arbitrate(int64_t nowUs, OnCollision onCollision)
    {
        std::array<QueueId, MOST_QUEUES> due{};
        std::size_t count = 0;
        for (QueueId queue = 0; queue < m_queues; ++queue)
        {
            due[count] = queue;
            count += DueUs(m_counters[queue]) <= nowUs ? 1 : 0;
        }
        Pause(nowUs);
        std::for_each(due.begin() + 1, due.begin() + count, onCollision);
        return due.front();
    }

    /// One of the counters has changed from outside.
    void Reconsider(int64_t nowUs);

    static constexpr std::size_t MOST_QUEUES = 5;

    bool m_busy{false};
    bool m_engaged{false};
    bool m_counting{false};
    bool m_edca;
    bool m_keepsHolder;
    NodeId m_navHolder{NOBODY};
    uint32_t m_queues{0};
    Agenda::Line m_line;
    int64_t m_idleUs{0};    ///< the end of what it sensed
    int64_t m_timeoutUs{0}; ///< when it last gave up on a response
    int64_t m_navEndUs{0};
    int64_t m_eifsEndUs{0};
    int64_t m_rtsNavEndUs{0}; ///< what the NAV becomes if a frame follows the RTS; else 0
    int64_t m_freeUs{0};      ///< while it counts: when its AIFS began
    int64_t m_slotUs;
    SlotCounter m_slotsIn;
    std::array<Counter, MOST_QUEUES> m_counters{};
    int64_t m_sifsUs;
    int64_t m_eifsUs; ///< what an EIFS adds to a DIFS
};

} // namespace ns3::policing::slot::site

#endif // WIFI_POLICING_SITE_CHANNEL_ACCESS_H
