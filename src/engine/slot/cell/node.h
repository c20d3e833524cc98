// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_NODE_H
#define WIFI_POLICING_NODE_H

#include "engine/error-chain.h"
#include "engine/slot/model.h"
#include "engine/slot/trickery.h"
#include "result/delay-histogram.h"
#include "result/result.h"
#include "scenario/scenario.h"

namespace ns3::policing::slot
{

/**
 * A node's backoff, and for a station the frames on its link with the AP, in either direction.
 * Its fields are grouped by cache line, so that those of hundreds of stations fit the first cache.
 */
struct alignas(64) Node : ContentionWindow
{
    // With its window, all that a collision touches.
    uint32_t queued{0};
    int64_t dataUs{0};
    int64_t rtsUs{0}; ///< 0 without RTS/CTS
    uint64_t attempts{0};
    uint64_t lost{0};
    uint64_t unansweredRts{0};

    // The rest of an exchange.
    int64_t ackUs{0};       ///< with the SIFS before it
    int64_t handshakeUs{0}; ///< from the start of the RTS to that of the data
    int64_t txopUs{0};
    int64_t navExtensionUs{0};
    double frameErrorRate{0};
    uint64_t acknowledged{0};
    StationAddress address{};
    Word category{0};
    bool downlink{false};
    bool saturating{false}; ///< each frame that leaves the queue is replaced
    bool plain{false};      ///< IsPlain(), for the loop that cannot afford to ask
    uint32_t mpduBytes{0};

    int64_t headSinceUs{0}; ///< when the node's present frame reached the head of its queue
    uint64_t served{0};     ///< frames on the link that were acknowledged or dropped
    int64_t delaySumUs{0};
    DelayHistogram delays;
    uint64_t suppressed{0};
    uint64_t discarded{0}; ///< of those acknowledged, by the AP's host

    uint64_t received{0}; ///< frames from the AP
    uint64_t cfEnds{0};
    ErrorChain errors{};
    double rateMbps{0};
    double signalDbm{0};
    std::optional<Trickery> trickery{};

    /// The node is done with the frame at the head of its queue, which is one of `link`.
    void Serve(Node& link, int64_t endUs)
    {
        const int64_t delayUs = endUs - headSinceUs;
        headSinceUs = endUs;
        ++link.served;
        link.delaySumUs += delayUs;
        link.delays.Add(delayUs);
    }

    /// Whether it always has a frame, and sends it alone, intact and with an honest Duration.
    bool IsPlain() const
    {
        return saturating && frameErrorRate == 0 && (txopUs | navExtensionUs) == 0 && !trickery;
    }

    /// The frame with which an exchange on this link opens, and which may collide.
    int64_t OpeningUs() const
    {
        return rtsUs != 0 ? rtsUs : dataUs;
    }
};

} // namespace ns3::policing::slot

#endif // WIFI_POLICING_NODE_H
