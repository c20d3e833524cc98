// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SITE_MEDIUM_H
#define WIFI_POLICING_SITE_MEDIUM_H

#include "engine/slot/random.h"
#include "engine/slot/site/ppdu.h"
#include "engine/slot/site/propagation.h"

#include "ns3/policing-policer.h"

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
    /// The generator must outlive the medium.
    Medium(const Scenario& scenario, Random& random);

    /**
     * @param onBusy called with each node that finds the medium busy from now on, the sender too
     * @param onMisled called with each node that will take it for idle, and the time from which
     */
    template <typename OnBusy, typename OnMisled>
    void Begin(const Ppdu& ppdu, OnBusy onBusy, OnMisled onMisled)
    {
        const NodeId sender = ppdu.sender;
        ++m_onAir;
        Ear& own = m_ears[sender];
        if (MissesWhatIsOnAir(own, ppdu.startUs))
        {
            own.noticedUntilUs = 0;
        }
        Unlock(own);
        own.energy += OWN_POWER;
        if (!std::exchange(own.busy, true))
        {
            onBusy(sender);
        }
        const double floor = m_detectionRatio * ppdu.mode->preambleNoise;
        for (const auto [power, id] : m_propagation.HearersOf(sender))
        {
            Ear& ear = m_ears[id];
            const double others = ear.energy;
            ear.energy += power;
            ear.noticedUntilUs = std::max(ear.noticedUntilUs, ppdu.endUs);
            if (ear.lockedOn != nullptr)
            {
                if (ear.energy > ear.harmless ||
                    ppdu.startUs <= ear.lockedOn->startUs + SENSE_DELAY_US)
                {
                    if (Disturb(ear, ppdu, power))
                    {
                        ear.busy = false;
                        onMisled(id, ear.deafUntilUs);
                    }
                }
            }
            else if (ear.energy >= ear.threshold)
            {
                if (power >= std::max(ear.threshold, floor + m_detectionRatio * others) &&
                    ppdu.startUs >= ear.deafUntilUs)
                {
                    Lock(ear, ppdu, power);
                }
                if (!std::exchange(ear.busy, true))
                {
                    ear.busySinceUs = ppdu.startUs;
                    onBusy(id);
                }
            }
        }
    }

    /**
     * @param onFrame called with each node that was locked on to the frame, and its intact MPDUs
     * @param onIdle called after that, with each node that finds the medium idle from now on
     */
    template <typename OnFrame, typename OnIdle>
    void End(const Ppdu& ppdu, OnFrame onFrame, OnIdle onIdle)
    {
        const NodeId sender = ppdu.sender;
        --m_onAir;
        Ear& own = m_ears[sender];
        m_lastSender = sender;
        own.energy -= OWN_POWER;
        const bool noticed = !m_sendersForget && own.noticedUntilUs >= ppdu.endUs;
        if (own.energy < std::max(noticed ? 0 : m_energyThreshold, own.threshold))
        {
            own.busy = false;
            onIdle(sender);
        }
        const Bitmap all = FirstBits(ppdu.mpdus);
        for (const auto [power, id] : m_propagation.HearersOf(sender))
        {
            Ear& ear = m_ears[id];
            ear.energy -= power;
            if (ear.lockedOn == &ppdu)
            {
                const Bitmap intact = ear.levels.empty() ? all : Decode(ear, ppdu);
                Unlock(ear);
                const bool lossy = id == ppdu.receiver && ppdu.errors != nullptr;
                onFrame(id, lossy ? Corrupt(intact, ppdu) : intact);
            }
            else if (!ear.levels.empty())
            {
                NoteLevel(ear, ppdu.endUs);
            }
            if (ear.busy && ear.energy < ear.threshold)
            {
                ear.busy = false;
                onIdle(id);
            }
        }
    }

    /// Whether nothing is on the air, and every node would surely decode a frame that is alone.
    bool IsClearToAll(NodeId sender, const Mode& mode) const
    {
        const double power = m_propagation.WeakestPowerOf(sender);
        return m_onAir == 0 && power >= m_highestThreshold &&
               power >= m_detectionRatio * mode.preambleNoise && power <= Harmless(power, mode);
    }

    /// In place of Begin() and End() for such a frame. Returns the MPDUs that its receiver gets.
    Bitmap Deliver(const Ppdu& ppdu)
    {
        m_lastSender = ppdu.sender;
        const Bitmap all = FirstBits(ppdu.mpdus);
        return ppdu.errors != nullptr ? Corrupt(all, ppdu) : all;
    }

    /// The node takes weaker signals for silence.
    void SetCarrierSense(NodeId id, std::optional<double> dbm);

    const Propagation& GetPropagation() const
    {
        return m_propagation;
    }

    bool IsBusy(NodeId id) const
    {
        return m_ears[id].busy;
    }

  private:
    /// More than all others together, so that a radio that sends is busy and hears nothing.
    static constexpr double OWN_POWER = 0x1p50;

    /// The sum of the signals from some moment on.
    struct Level
    {
        int64_t sinceUs;
        double energy;
    };

    struct Ear
    {
        double energy{0};    ///< of all the signals that reach it
        double threshold{0}; ///< of carrier sense
        const Ppdu* lockedOn{nullptr};
        double signal{0};       ///< the power of that frame
        double harmless{0};     ///< the energy up to which it is sure to decode
        int64_t deafUntilUs{0}; ///< the end of a header that it is going to lose
        bool busy{false};
        int64_t busySinceUs{0};
        int64_t noticedUntilUs{0}; ///< the last end of a frame whose start it has not forgotten
        std::vector<Level> levels; ///< during that frame, from the first that does harm
    };

    /// Whether a radio that starts to send will afterwards know earlier frames by energy alone.
    static bool MissesWhatIsOnAir(const Ear& ear, int64_t nowUs)
    {
        if (ear.lockedOn != nullptr)
        {
            return ear.lockedOn->startUs < nowUs;
        }
        return !ear.busy || (ear.busySinceUs < nowUs && nowUs <= ear.busySinceUs + SENSE_DELAY_US);
    }

    static void NoteLevel(Ear& ear, int64_t nowUs)
    {
        ear.levels.push_back({nowUs, ear.energy});
    }

    static double Harmless(double power, const Mode& mode)
    {
        return power + power * mode.tolerance - mode.noise;
    }

    static void Lock(Ear& ear, const Ppdu& ppdu, double power)
    {
        ear.lockedOn = &ppdu;
        ear.signal = power;
        ear.harmless = Harmless(power, *ppdu.mode);
        if (ear.energy > ear.harmless)
        {
            NoteLevel(ear, ppdu.startUs);
        }
    }

    static void Unlock(Ear& ear)
    {
        ear.lockedOn = nullptr;
        ear.levels.clear();
    }

    /// Another frame reaches a radio that is locked. Returns whether the radio is misled by that.
    bool Disturb(Ear& ear, const Ppdu& newcomer, double power);

    /// Whether the one node's slots begin a little before the other's.
    bool IsAhead(NodeId one, NodeId other) const;

    Bitmap Decode(const Ear& ear, const Ppdu& ppdu);
    Bitmap Corrupt(Bitmap intact, const Ppdu& ppdu);

    /// Draws true with the probability exp(-loss).
    bool Survives(double loss);

    Random& m_random;
    Propagation m_propagation;
    std::vector<Ear> m_ears;
    double m_detectionRatio;   ///< the SINR that a preamble needs at one antenna
    double m_energyThreshold;  ///< of carrier sense without a preamble
    double m_highestThreshold; ///< of carrier sense, that any node has had
    bool m_sendersForget;      ///< even a frame that came after they began
    NodeId m_firstAp;
    uint32_t m_onAir{0};
    NodeId m_lastSender{0}; ///< of the frame that ended last
    Mode m_dsssHeader;
    Mode m_ofdmHeader;
};

} // namespace ns3::policing::slot::site

#endif // WIFI_POLICING_SITE_MEDIUM_H
