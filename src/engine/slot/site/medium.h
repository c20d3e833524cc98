// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SITE_MEDIUM_H
#define WIFI_POLICING_SITE_MEDIUM_H

#include "engine/slot/random.h"
#include "engine/slot/site/node.h"
#include "engine/slot/site/propagation.h"

namespace ns3::policing::slot::site
{

/**
 * What each node's radio makes of the frames on the air.
 *
 * A free radio locks on to a frame that is loud enough and stands 4 dB above the rest. It keeps to
 * that frame, whatever comes later, and decodes each MPDU by the SINR that it had. It finds the
 * medium busy while the signals add up to its threshold.
 *
 * As in ns-3.37, it can miss a frame in two ways: by starting to send as the frame begins, and by
 * losing a header to it.
 */
class Medium
{
  public:
    /// The nodes and the generator must outlive the medium.
    Medium(const Scenario& scenario,
           const Island& island,
           std::vector<Node>& nodes,
           Random& random);

    /**
     * @param onBusy called with each node that finds the medium busy from now on, the sender too
     * @param onMisled called with each node that will take it for idle, and the time from which
     */
    template <typename OnBusy, typename OnMisled>
    void Begin(Node& sender, OnBusy onBusy, OnMisled onMisled)
    {
        const Ppdu& ppdu = sender.ppdu;
        Ear& own = sender.ear;
        ++m_onAir;
        if (own.MissesWhatIsOnAir(ppdu.startUs))
        {
            own.noticedUntilUs = 0;
        }
        own.Unlock();
        own.energy += OWN_POWER;
        if (!std::exchange(own.busy, true))
        {
            onBusy(sender);
        }
        for (const Hearer& hearer : sender.reach.In(*ppdu.mode))
        {
            Node& node = *hearer.node;
            Ear& ear = node.ear;
            const double power = hearer.power;
            ear.energy += power;
            if (ear.energy < ear.threshold)
            {
                continue;
            }
            ear.noticedUntilUs = std::max(ear.noticedUntilUs, ppdu.endUs);
            if (Rarely(m_hasSubchannels) && ppdu.endUs > node.ppdu.endUs)
            {
                ear.heardUntilUs =
                    std::max(ear.heardUntilUs, power >= ear.threshold ? ppdu.endUs : 0);
                LookAtSubchannels(ear, ppdu);
            }
            if (ear.lockedOn == nullptr)
            {
                if (power >= ear.threshold && ppdu.startUs >= ear.deafUntilUs)
                {
                    LookForPreamble(ear, ppdu, power);
                }
                // Once misled, it notices only a frame that it locks on to, or that ends later.
                if (!ear.busy && (ppdu.endUs > ear.misledUntilUs || ear.lockedOn != nullptr))
                {
                    ear.busy = true;
                    ear.busySinceUs = ppdu.startUs;
                    onBusy(node);
                }
            }
            else if ((ear.energy > ear.harmless ||
                      ppdu.startUs <= ear.lockedOn->startUs + SENSE_DELAY_US) &&
                     Disturb(node, ppdu, power))
            {
                ear.busy = false;
                onMisled(node, ear.deafUntilUs);
            }
        }
    }

    /**
     * @param onFrame called with each node that was locked on to the frame, and its intact MPDUs
     * @param onIdle called after that, with each node that finds the medium idle from now on
     */
    template <typename OnFrame, typename OnIdle>
    void End(Node& sender, OnFrame onFrame, OnIdle onIdle)
    {
        const Ppdu& ppdu = sender.ppdu;
        Ear& own = sender.ear;
        --m_onAir;
        NotifyEnd(ppdu);
        own.energy -= OWN_POWER;
        if (Usually(own.energy < own.threshold) || Overlooks(own, ppdu))
        {
            own.busy = false;
            onIdle(sender);
        }
        for (const Hearer& hearer : sender.reach.In(*ppdu.mode))
        {
            Node& node = *hearer.node;
            Ear& ear = node.ear;
            ear.energy -= hearer.power;
            if (!ear.busy)
            {
                continue;
            }
            if (ear.lockedOn == &ppdu)
            {
                Losses& lost = node.id == ppdu.receiver ? m_lostAtReceiver : m_lostElsewhere;
                const bool began = ear.levels.empty() || Usually(ppdu.mode->ehtSignalUs == 0) ||
                                   DecodesEhtSignal(ear, ppdu);
                const Intact intact =
                    ear.levels.empty() || !began ? Intact{ppdu.mpdus} : Decode(ear, ppdu, lost);
                ear.Unlock();
                ear.noticedUntilUs = NO_TIME; // it looks again at all that is on the air
                if (Rarely(m_hasSubchannels))
                {
                    LookAtSubchannels(ear, ppdu);
                }
                if (Usually(began)) // else its MAC never learns of the frame, and waits no EIFS
                {
                    const bool lossy = ppdu.errors != nullptr && node.id == ppdu.receiver;
                    onFrame(node, Rarely(lossy) ? Corrupt(intact, ppdu) : intact);
                }
            }
            else if (!ear.levels.empty())
            {
                ear.NoteLevel(ppdu.endUs);
            }
            else if (Rarely(ppdu.endUs <= ear.drownedUntilUs) && ear.lockedOn == nullptr)
            {
                LookForPreamble(ear, *ear.drowned, ear.drownedPower);
            }
            if (ear.energy < ear.threshold)
            {
                ear.busy = false;
                onIdle(node);
            }
        }
    }

    bool IsSilent() const
    {
        return m_onAir == 0;
    }

    /// Whether all of a sender's audience are sure to decode a frame that is alone on the air.
    bool IsClear(Node& sender) const
    {
        const Mode& mode = *sender.ppdu.mode;
        if (Rarely(sender.clearMode != &mode))
        {
            const double power = sender.reach.WeakestInAudience();
            if (power < m_detectionRatio * mode.preambleNoise || power > mode.HarmlessEnergy(power))
            {
                return false;
            }
            sender.clearMode = &mode;
        }
        return true;
    }

    /// In place of Begin() and End() for such a frame. Returns the MPDUs that its receiver gets.
    Intact Deliver(const Ppdu& ppdu)
    {
        const Intact all{ppdu.mpdus};
        return Rarely(ppdu.errors != nullptr) ? Corrupt(all, ppdu) : all;
    }

    /// Call for such a frame, or for the last of several.
    void NotifyEnd(const Ppdu& ppdu)
    {
        m_lastSender = ppdu.sender;
        m_lastType = ppdu.type;
    }

    /// The node has got its ACK or Block Ack.
    void NotifyAnswered(NodeId id)
    {
        m_lastAnswered = id;
    }

    /**
     * The node whose answer was the last frame, if the flights of its exchange have taken longer
     * than those of its CTS to `rival` and of the rival's frame to it; else NOBODY.
     */
    NodeId SlowerThan(NodeId rival) const;

    /// The radio takes weaker signals for silence.
    void SetCarrierSense(Ear& ear, std::optional<double> dbm);

  private:
    /// More than all others together, so that a radio that sends is busy and hears nothing.
    static constexpr double OWN_POWER = 0x1p50;

    /// Whether the preamble of a frame stands out among the signals that reach the ear.
    bool IsDetected(const Ear& ear, const Ppdu& ppdu, double power) const
    {
        return power >= ear.threshold &&
               power >= m_detectionRatio * (ear.energy - power + ppdu.mode->preambleNoise);
    }

    /// The radio decides a little after a frame begins, so what ends by then does not drown it.
    void LookForPreamble(Ear& ear, const Ppdu& ppdu, double power) const
    {
        if (IsDetected(ear, ppdu, power))
        {
            ear.Lock(ppdu, power);
        }
        else
        {
            ear.drowned = &ppdu;
            ear.drownedPower = power;
            ear.drownedUntilUs = ppdu.startUs + SENSE_DELAY_US;
        }
    }

    /// Whether a radio whose own frame ends takes the medium for idle, although others are on it.
    bool Overlooks(Ear& ear, const Ppdu& own) const
    {
        if (ear.energy >= m_energyThreshold)
        {
            return false;
        }
        if (std::exchange(ear.marksSubchannels, false))
        {
            ear.misledUntilUs = ear.heardUntilUs; // clearing the marks clears carrier sense too
            return true;
        }
        return ear.noticedUntilUs < own.endUs;
    }

    static void LookAtSubchannels(Ear& ear, const Ppdu& ppdu)
    {
        const double others = ear.energy - (ear.energy >= OWN_POWER ? OWN_POWER : 0);
        ear.marksSubchannels = others >= ppdu.mode->loudPower;
    }

    /// Another frame reaches a radio that is locked. Returns whether the radio is misled by that.
    bool Disturb(Node& listener, const Ppdu& newcomer, double power);

    /// Whether a listener prefers the newcomer of two frames whose powers round to the same number.
    bool WinsTie(NodeId listener, const Ppdu& newcomer, const Ppdu& locked) const;

    bool DecodesEhtSignal(const Ear& ear, const Ppdu& ppdu);
    Intact Decode(const Ear& ear, const Ppdu& ppdu, Losses& lost);
    Intact Corrupt(Intact intact, const Ppdu& ppdu);

    /// Draws true with the probability exp(-loss).
    bool Survives(double loss);

    Random& m_random;
    Propagation m_propagation;
    double m_detectionRatio;  ///< the SINR that a preamble needs at one antenna
    double m_energyThreshold; ///< of carrier sense without a preamble

    bool m_hasSubchannels; ///< each 20 MHz of the channel has its own carrier sense

    uint32_t m_onAir{0};
    NodeId m_lastSender{0}; ///< of the frame that ended last
    FrameType m_lastType{FrameType::BEACON};
    NodeId m_lastAnswered{NOBODY};
    Mode m_dsssHeader;
    Mode m_ofdmHeader;
    Losses m_lostAtReceiver;
    Losses m_lostElsewhere;
};

} // namespace ns3::policing::slot::site

#endif // WIFI_POLICING_SITE_MEDIUM_H
