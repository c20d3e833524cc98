// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_CELL_POLICED_AP_H
#define WIFI_POLICING_CELL_POLICED_AP_H

#include "engine/slot/cell/links.h"
#include "engine/slot/fair-rules.h"

namespace ns3::policing::slot::cell
{

/// A cell's policer, and what it is told of the medium.
struct PolicedAp
{
    /// The policer must outlive this.
    PolicedAp(const Scenario& scenario, Policer& policer)
        : policer(policer),
          lookout(ReadyLookout(scenario, policer)),
          sifsUs(scenario.standard->sifsUs),
          timeoutUs(Airtime(*scenario.standard).ResponseTimeout()),
          responsePreambleUs(timeoutUs - sifsUs - scenario.standard->slotUs),
          afterCollision(timeoutUs,
                         Airtime(*scenario.standard).EifsExtra(),
                         scenario.standard->slotUs)
    {
        if (policer.GetMemory()[layout::CATEGORIES] > 1)
        {
            sense.emplace(CarrierSenseAt(scenario, 0, policer));
        }
    }

    template <Kind KIND>
    bool Senses() const
    {
        return KIND == CATEGORIES || Rarely(KIND == WATCHED && sense);
    }

    /// @param own the AP is among those that start @param contends any of them wants a response
    template <Kind KIND>
    void NotifyBusy(int64_t startUs, bool own, bool contends)
    {
        const int64_t sensedUs = startUs + SENSE_DELAY_US;
        if (Senses<KIND>())
        {
            sense->Occupy(sensedUs, sensedUs);
            if (contends)
            {
                sense->NotifyAttempt();
            }
        }
        if (Rarely(KIND == WATCHED && lookout != nullptr))
        {
            own ? lookout->Send(startUs, sensedUs, contends) : lookout->Hear(sensedUs, sensedUs);
        }
    }

    template <Kind KIND>
    void Extend(int64_t endUs)
    {
        if (Senses<KIND>())
        {
            sense->Extend(endUs);
        }
        if (Rarely(KIND == WATCHED && lookout != nullptr))
        {
            lookout->Extend(endUs);
        }
    }

    template <Kind KIND>
    void NotifyDecoded(int64_t reservedUntilUs)
    {
        navEndUs = std::max(navEndUs, reservedUntilUs);
        if (Senses<KIND>())
        {
            sense->NotifyDecoded(reservedUntilUs, responsePreambleUs);
        }
        if (Rarely(KIND == WATCHED && lookout != nullptr))
        {
            lookout->NotifyDecoded(reservedUntilUs);
        }
    }

    void NotifyNavReset(int64_t nowUs)
    {
        navEndUs = nowUs;
        if (sense)
        {
            sense->NotifyCfEnd(nowUs);
        }
    }

    void NotifyCfEnd(int64_t startUs, int64_t endUs)
    {
        if (sense)
        {
            sense->Occupy(startUs + SENSE_DELAY_US, endUs);
            sense->NotifyDecoded(0, 0);
        }
        NotifyNavReset(endUs);
        if (lookout != nullptr)
        {
            lookout->Hear(startUs + SENSE_DELAY_US, endUs);
            lookout->NotifyCfEnd();
            lookout->NotifyDecoded(0);
        }
    }

    /// Shows an intact frame to the firmware. Returns whether it is to be acknowledged.
    template <Kind KIND>
    bool Police(const Node& link, int64_t dataEndUs, Random& random)
    {
        if (!Senses<KIND>())
        {
            return policer.ReceiveFrame({link.address, 0, afterCountdown},
                                        static_cast<Word>(random.Bits()));
        }
        sense->Extend(dataEndUs);
        if (const auto attempt = sense->Classify(link.address, link.category, dataEndUs))
        {
            acknowledging = policer.ReceiveFrame(*attempt, static_cast<Word>(random.Bits()));
        }
        return acknowledging;
    }

    /// Reports a busy period, unless `sense` does.
    template <Kind KIND>
    void CountExchange(int64_t slots, bool collided)
    {
        if (!Senses<KIND>())
        {
            policer.CountExchange(0, slots, aftermath, collided);
            aftermath = collided ? afterCollision : CollisionAftermath();
        }
    }

    enum class Fate
    {
        ANSWERED,
        SUPPRESSED,
        DAMAGED
    };

    /**
     * Tells the lookout of an exchange, from its start on.
     * @return as Lookout::Sight()
     */
    bool Show(Node& link,
              int64_t startUs,
              int64_t reservedUntilUs,
              int64_t rtsReservedUntilUs,
              Fate fate) const
    {
        Sighting frame;
        frame.startUs = startUs + link.handshakeUs;
        frame.endUs = frame.startUs + link.dataUs;
        frame.rateMbps = link.rateMbps;
        frame.signalDbm = Sighting::ReportedDbm(link.signalDbm, frame.endUs);
        frame.sender = link.address;
        frame.category = link.category;
        frame.bytes = link.mpduBytes;
        frame.navUs = static_cast<uint16_t>(reservedUntilUs - frame.endUs);
        frame.sequence = link.served & 0xFFF;
        frame.retry = link.retries > 0;
        frame.suppressed = fate == Fate::SUPPRESSED;
        if (Rarely(link.trickery.has_value()))
        {
            link.trickery->Forge(frame.retry, frame.sequence);
        }
        frame.oldest = frame.sequence;
        lookout->Extend(frame.endUs);
        if (link.rtsUs != 0)
        {
            lookout->NotifyRts(link.address, startUs, rtsReservedUntilUs);
            lookout->Send(startUs + link.rtsUs + sifsUs, frame.startUs - sifsUs, false);
        }
        if (Rarely(fate == Fate::DAMAGED))
        {
            return lookout->SightDamaged(frame);
        }
        lookout->NotifyDecoded(reservedUntilUs);
        const bool asks = lookout->Sight(frame, timeoutUs);
        if (!frame.suppressed)
        {
            link.discarded += frame.summoned ? 1 : 0;
            lookout->Send(frame.endUs + sifsUs, frame.endUs + link.ackUs, false);
        }
        return asks;
    }

    Policer& policer;
    Lookout* lookout;
    int64_t sifsUs;
    int64_t timeoutUs;
    int64_t responsePreambleUs;
    CollisionAftermath afterCollision;
    CollisionAftermath aftermath;      ///< of the last busy period
    int64_t navEndUs{0};               ///< as far as the AP could decode it
    bool afterCountdown{true};         ///< of the exchange that is being played
    bool acknowledging{true};          ///< the firmware's verdict on the last attempt
    std::optional<CarrierSense> sense; ///< only where there are several categories
};

} // namespace ns3::policing::slot::cell

#endif // WIFI_POLICING_CELL_POLICED_AP_H
