// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SITE_QUEUE_H
#define WIFI_POLICING_SITE_QUEUE_H

#include "engine/slot/site/channel-access.h"
#include "engine/slot/site/link.h"
#include "engine/slot/trickery.h"

#include "ns3/policing-shared-memory.h"

namespace ns3::policing::slot::site
{

/// All that a node sends in one access category, and the window with which it contends for that.
struct Queue : ContentionWindow
{
    QueueId id{0};
    Word category{0};
    std::vector<Link> links; ///< one at a station

    int64_t txopUs{0};
    int64_t navExtensionUs{0};
    int64_t lastDepartureUs{0};
    std::optional<Trickery> trickery;

    /// On 802.11be, which ns-3.37 lacks, CountFailure() takes the place of the three after it.
    bool countsFailures{false};

    /// Which link is to send: one that owes a request, or else the oldest packet's; null for none.
    Link* NextLink()
    {
        if (Usually(&links.front() == &links.back()))
        {
            return links.front().HasFrame() ? &links.front() : nullptr;
        }
        Link* oldest = nullptr;
        for (Link& link : links)
        {
            if (link.OwesRequest())
            {
                return &link;
            }
            if (link.Queued() > 0 &&
                (oldest == nullptr || link.OldestArrivalUs() < oldest->OldestArrivalUs()))
            {
                oldest = &link;
            }
        }
        return oldest;
    }

    /// The retry limit resets the window, but drops no frame (802.11-2020 10.23.2.2).
    void CountFailure()
    {
        ++retries > retryLimit ? ResetWindow() : DoubleWindow();
    }

    /**
     * An RTS uses up no retry. But ns-3.37 counts missed Block Acks as retries, and no Block Ack
     * clears them. Once they reach the limit, it drops all that an unanswered RTS was for.
     */
    void MissCts(Link& link, uint32_t mpdus, int64_t nowUs)
    {
        DoubleWindow();
        for (; retries >= retryLimit && mpdus > 0; --mpdus)
        {
            link.Drop(nowUs);
            lastDepartureUs = nowUs;
            window = firstWindow;
        }
    }

    /// It asks for the Block Ack until it gets one, and starts afresh if no frame is left to ask
    /// about.
    void MissBlockAck(Link& link, bool wasRequest)
    {
        link.MissBlockAck();
        DoubleWindow();
        window = link.AwaitsBlockAck() ? window : firstWindow;
        // ns-3.37 books every request's fate under best effort.
        if (!wasRequest || category == static_cast<Word>(AccessCategory::BEST_EFFORT))
        {
            retries = link.AwaitsBlockAck() ? retries + 1 : 0;
        }
    }

    /// A single MPDU has failed, on the air or inside the node.
    void Retry(Link& link, int64_t nowUs)
    {
        if (Rarely(MissAck()))
        {
            link.Drop(nowUs);
            lastDepartureUs = nowUs;
        }
    }
};

} // namespace ns3::policing::slot::site

#endif // WIFI_POLICING_SITE_QUEUE_H
