// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SITE_LINK_FRAMES_H
#define WIFI_POLICING_SITE_LINK_FRAMES_H

#include "engine/slot/site/ppdu.h"

namespace ns3::policing::slot::site
{

/// The frames that carry a group's traffic in one access category.
struct LinkFrames
{
    LinkFrames(const Scenario& scenario, const Group& group, AccessCategory category);

    /// How long the response to so many MPDUs lasts: an ACK to one, and a Block Ack to more.
    int64_t ResponseUs(uint32_t mpdus) const
    {
        return mpdus > 1 ? blockAckUs : ackUs;
    }

    /// The most MPDUs, up to `wanted`, whose whole exchange lasts no longer than this; 0 for none.
    uint32_t MpdusWithin(int64_t availableUs, uint32_t wanted) const
    {
        if (exchangeUs[wanted] <= availableUs)
        {
            return wanted;
        }
        const auto first = exchangeUs.begin() + 1;
        return static_cast<uint32_t>(std::upper_bound(first, first + wanted, availableUs) - first);
    }

    Mode data;
    Mode control; ///< of a response, and of a Block Ack Request
    Mode rts;     ///< and of its CTS
    double rateMbps;
    double controlRateMbps;
    double signalDbm;
    uint32_t mpduBytes;
    uint32_t window;  ///< of Block Ack
    bool hasBlockAck; ///< the two ends have agreed on it
    uint32_t mostMpdus{1};

    int64_t rtsUs; ///< 0 without RTS/CTS
    int64_t ctsUs;
    int64_t handshakeUs; ///< those two, each with its SIFS
    int64_t ackUs;
    int64_t requestUs;
    int64_t blockAckUs;
    std::vector<int64_t> dataUs;     ///< by the number of MPDUs
    std::vector<int64_t> exchangeUs; ///< likewise, from the RTS to the response; 0 for a request

    /// The same on 20 MHz, if the channel is wider.
    std::unique_ptr<LinkFrames> narrow;
};

} // namespace ns3::policing::slot::site

#endif // WIFI_POLICING_SITE_LINK_FRAMES_H
