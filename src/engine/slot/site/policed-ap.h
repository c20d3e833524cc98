// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SITE_POLICED_AP_H
#define WIFI_POLICING_SITE_POLICED_AP_H

#include "engine/slot/site/ppdu.h"

#include "ns3/policing-carrier-sense.h"

namespace ns3::policing::slot::site
{

/// An AP's policer, and what it is told of the medium.
struct PolicedAp
{
    Policer& policer;
    CarrierSense sense;
    Lookout* lookout;
    NodeId id;
    int64_t responsePreambleUs;
    int64_t nextBeaconUs;
    bool acknowledging{true}; ///< the firmware's verdict on the last attempt
    Lookout::Notice notice{}; ///< the last that it has sent

    /// The frame turns the medium busy. It may be the AP's own.
    void NotifyBusy(const Ppdu& ppdu)
    {
        SenseStart(ppdu);
        if (Rarely(lookout != nullptr))
        {
            ShowStart(ppdu);
        }
    }

    void Extend(int64_t endUs)
    {
        sense.Extend(endUs);
        if (Rarely(lookout != nullptr))
        {
            lookout->Extend(endUs);
        }
    }

    void NotifyDecoded(const Ppdu& ppdu)
    {
        SenseEnd(ppdu, true);
        if (Rarely(lookout != nullptr))
        {
            ShowEnd(ppdu, true);
        }
    }

    /// A frame that was alone on the air, from its start to its end.
    void NotifyWhole(const Ppdu& ppdu, bool decoded)
    {
        SenseStart(ppdu);
        SenseEnd(ppdu, decoded);
        if (Rarely(lookout != nullptr))
        {
            ShowStart(ppdu);
            ShowEnd(ppdu, decoded);
        }
    }

  private:
    void SenseStart(const Ppdu& ppdu)
    {
        sense.Occupy(ppdu.startUs + SENSE_DELAY_US, ppdu.startUs + SENSE_DELAY_US);
        if (ppdu.receiver != NOBODY || ppdu.sender != id)
        {
            sense.NotifyAttempt();
        }
    }

    void SenseEnd(const Ppdu& ppdu, bool decoded)
    {
        sense.Extend(ppdu.endUs);
        if (decoded)
        {
            if (Rarely(ppdu.ResetsNav()))
            {
                sense.NotifyCfEnd(ppdu.endUs);
                sense.NotifyDecoded(ppdu.FreeUs(), 0);
                return;
            }
            const bool opens = ppdu.type == FrameType::DATA || ppdu.type == FrameType::RTS;
            sense.NotifyDecoded(ppdu.navEndUs, opens ? responsePreambleUs : 0);
        }
    }

    [[gnu::noinline]] void ShowStart(const Ppdu& ppdu)
    {
        if (ppdu.sender != id)
        {
            lookout->Hear(ppdu.startUs + SENSE_DELAY_US, ppdu.startUs + SENSE_DELAY_US);
        }
        else if (ppdu.IsOfInterview())
        {
            if (ppdu.ResetsNav())
            {
                sense.NotifyCfEnd(ppdu.startUs);
            }
            sense.NotifyDecoded(notice.silenceEndUs, 0); // a fair station counts nothing till then
        }
        else if (ppdu.type == FrameType::CF_END)
        {
            lookout->NotifyNavReset();
        }
    }

    void ShowEnd(const Ppdu& ppdu, bool decoded) const
    {
        lookout->Extend(ppdu.endUs);
        if (decoded)
        {
            if (Rarely(ppdu.ResetsNav()))
            {
                ppdu.type == FrameType::CF_END ? lookout->NotifyCfEnd() : lookout->NotifyRelease();
            }
            lookout->NotifyDecoded(ppdu.FreeUs());
        }
    }
};

} // namespace ns3::policing::slot::site

#endif // WIFI_POLICING_SITE_POLICED_AP_H
