// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SITE_NODE_H
#define WIFI_POLICING_SITE_NODE_H

#include "engine/slot/site/ear.h"
#include "engine/slot/site/policed-ap.h"
#include "engine/slot/site/queue.h"
#include "engine/slot/site/reach.h"

namespace ns3::policing::slot::site
{

/// A station or an AP. What a frame on the air touches comes first, from the start of a cache line.
struct alignas(64) Node
{
    /// What it does at its time in the agenda, unless that ends its frame.
    enum class Step : uint8_t
    {
        CONTEND,
        SEND,     ///< the frame that it has ready
        CONTINUE, ///< its TXOP, a SIFS after a success
        RECOVER,  ///< its TXOP, a PIFS after a failure
        ASK       ///< an AP sends the next CTS of an interview
    };

    /// The TXOP that it holds, which without a limit is one exchange.
    struct Txop
    {
        Queue* queue{nullptr}; ///< null if it holds none
        Link* link{nullptr};
        const LinkFrames* frames{nullptr};
        uint32_t mpdus{0};  ///< of the present exchange; 0 for a Block Ack Request
        bool narrow{false}; ///< it keeps to 20 MHz
        bool hadSuccess{false};
        bool suppressed{false};
        int64_t endUs{0};     ///< its start, if it has no limit
        int64_t timeoutUs{0}; ///< when it gives up on the present response
    };

    Node(NodeId id, const Scenario& scenario, Agenda& agenda)
        : id(id),
          access(*scenario.standard, scenario.qos, {agenda, id})
    {
        ppdu.sender = id;
    }

    /// A frame on to which it had locked has ended.
    void NotifyFrame(const Ppdu& frame, bool decoded)
    {
        if (!decoded)
        {
            access.NotifyError(frame.endUs);
        }
        else if (frame.receiver != id)
        {
            access.Overhear(frame);
        }
    }

    void CountFailure()
    {
        suppressed += txop.suppressed ? 1 : 0;
        lost += txop.suppressed ? 0 : 1;
    }

    Ear ear;
    PolicedAp* ap{nullptr}; ///< null at a station
    NodeId id;
    Step step{Step::CONTEND};
    bool responding{false};
    ChannelAccess access;

    Ppdu ppdu; ///< the last that it has readied
    Txop txop;
    Reach reach;
    const Mode* clearMode{nullptr}; ///< the last in which its audience was found sure to decode
    std::vector<Queue> queues;
    StationAddress address{};
    ErrorChain errors; ///< of a station's traffic, in either direction

    uint64_t acknowledged{0};
    uint64_t suppressed{0};
    uint64_t lost{0};
    int64_t airtimeUs{0};
};

} // namespace ns3::policing::slot::site

#endif // WIFI_POLICING_SITE_NODE_H
