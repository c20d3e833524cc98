// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SITE_EAR_H
#define WIFI_POLICING_SITE_EAR_H

#include "engine/slot/site/ppdu.h"

#include "ns3/policing-policer.h"

namespace ns3::policing::slot::site
{

/// The state of one node's radio. The Medium keeps it up to date.
struct Ear
{
    /// The sum of the signals from some moment on.
    struct Level
    {
        int64_t sinceUs;
        double energy;
    };

    double energy{0};    ///< of all the signals that reach it
    double threshold{0}; ///< of carrier sense
    bool busy{false};
    bool marksSubchannels{false}; ///< as busy, when it last looked; only on wide 802.11ax channels
    const Ppdu* lockedOn{nullptr};
    double signal{0};         ///< the power of that frame
    double harmless{0};       ///< the energy up to which it is sure to decode
    int64_t deafUntilUs{0};   ///< the end of a header that it is going to lose
    int64_t misledUntilUs{0}; ///< the end of the frames that it then takes for silence
    int64_t busySinceUs{0};
    const Ppdu* drowned{nullptr}; ///< the last preamble that was loud enough, but did not stand out
    double drownedPower{0};
    int64_t drownedUntilUs{-1}; ///< until when that can still change
    int64_t noticedUntilUs{0};  ///< the last end of a frame whose start it has not forgotten
    int64_t heardUntilUs{0};    ///< that of any frame above its threshold; only with subchannels
    std::vector<Level> levels;  ///< during that frame, from the first that does harm

    void NoteLevel(int64_t nowUs)
    {
        Level& level = levels.emplace_back();
        level.sinceUs = nowUs;
        level.energy = energy;
    }

    void Lock(const Ppdu& ppdu, double power)
    {
        lockedOn = &ppdu;
        signal = power;
        harmless = ppdu.mode->HarmlessEnergy(power);
        if (energy > harmless)
        {
            NoteLevel(ppdu.startUs);
        }
    }

    void Unlock()
    {
        lockedOn = nullptr;
        levels.clear();
    }

    /// Whether, if it starts to send now, it will afterwards know earlier frames by energy alone.
    bool MissesWhatIsOnAir(int64_t nowUs) const
    {
        if (Rarely(lockedOn != nullptr))
        {
            return lockedOn->startUs < nowUs;
        }
        return !busy || (busySinceUs < nowUs && nowUs <= busySinceUs + SENSE_DELAY_US);
    }
};

} // namespace ns3::policing::slot::site

#endif // WIFI_POLICING_SITE_EAR_H
