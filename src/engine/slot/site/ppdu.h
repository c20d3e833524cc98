// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SITE_PPDU_H
#define WIFI_POLICING_SITE_PPDU_H

#include "engine/error-chain.h"
#include "engine/slot/model.h"
#include "engine/slot/site/error-curve.h"
#include "scenario/scenario.h"

#include <bitset>
#include <memory>
#include <utility>

namespace ns3::policing::slot::site
{

/// A way of sending, as far as it bears on who can receive it.
struct Mode
{
    /// One of the rates of 802.11b, g and a.
    Mode(const Scenario& scenario, double rateMbps, bool dsss);

    /// An MCS, on the scenario's channel and streams.
    Mode(const Scenario& scenario, uint32_t mcs);

    /// The most that all signals may add up to, if a frame of this power is to be sure to decode.
    double HarmlessEnergy(double power) const
    {
        return power + power * tolerance - noise;
    }

    const ErrorCurve* curve;
    bool dsss;
    bool wide{false}; ///< on more than 20 MHz
    double loudPower; ///< from which 802.11ax marks its 20 MHz subchannels busy
    int64_t preambleUs;
    double bytesPerUs;    ///< on each stream
    double mpduUs{0};     ///< of each MPDU of an A-MPDU but the last, which has the padding too
    double gain;          ///< what the SINR is multiplied by, as by spare antennas
    double noise;         ///< in its width
    double preambleNoise; ///< in the width on which its preamble is looked for
    double tolerance;     ///< the noise and interference that do no harm, over the signal

    /// The field EHT-SIG of an 802.11be preamble, which needs a far better SINR than the rest.
    std::shared_ptr<const Mode> ehtSignal;
    int64_t ehtSignalUs{0};
};

enum class FrameType : uint8_t
{
    RELEASE, ///< an RTS of an interview, which nobody answers
    RELAY,   ///< one that the station answers with a QUESTION
    RTS,
    DATA,
    BLOCK_ACK_REQUEST,
    CTS,
    ACK,      ///< or Block Ack
    QUESTION, ///< a CTS of an interview, for which nobody waits
    CF_END,
    BEACON
};

/// A bit for each MPDU of a PPDU, which has at most as many as the largest Block Ack window.
using Losses = std::bitset<1024>;

/// The MPDUs of a PPDU that a node has decoded.
struct Intact
{
    uint32_t count{0};
    const Losses* lost{nullptr}; ///< null if it has all or none; good until the next PPDU ends

    bool Has(uint32_t mpdu) const
    {
        return lost == nullptr ? count > 0 : !(*lost)[mpdu];
    }
};

/// A transmission.
struct Ppdu
{
    /// Makes it another frame of the same sender: one MPDU, which only its SINR can harm.
    void Become(FrameType newType,
                NodeId to,
                const Mode& newMode,
                int64_t fromUs,
                int64_t lengthUs,
                int64_t reservedUntilUs)
    {
        type = newType;
        receiver = to;
        mpdus = 1;
        mode = &newMode;
        startUs = fromUs;
        endUs = fromUs + lengthUs;
        navEndUs = reservedUntilUs;
        errors = nullptr;
    }

    bool WantsResponse() const
    {
        return type >= FrameType::RTS && type <= FrameType::BLOCK_ACK_REQUEST;
    }

    bool IsOfInterview() const
    {
        return type == FrameType::QUESTION || type < FrameType::RTS;
    }

    bool ResetsNav() const
    {
        return type == FrameType::CF_END || type == FrameType::RELEASE;
    }

    /// Until when it keeps bystanders silent.
    int64_t FreeUs() const
    {
        return type == FrameType::RELEASE ? rtsPatienceEndUs : navEndUs;
    }

    FrameType type{FrameType::BEACON};
    NodeId sender{NOBODY};
    NodeId receiver{NOBODY};
    uint32_t mpdus{1};
    const Mode* mode{nullptr};
    int64_t startUs{0};
    int64_t endUs{0};
    int64_t navEndUs{0};         ///< what its Duration field reserves
    int64_t rtsPatienceEndUs{0}; ///< for an RTS: how long those who hear it wait for more
    ErrorChain* errors{nullptr}; ///< at its receiver, on top of what the SINR costs
};

} // namespace ns3::policing::slot::site

#endif // WIFI_POLICING_SITE_PPDU_H
