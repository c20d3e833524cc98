// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_LOOKOUT_H
#define POLICING_LOOKOUT_H

#include "policing-pause.h"
#include "policing-slot-counter.h"
#include "policing-watch.h"

#include "ns3/policing-clocks.h"
#include "ns3/policing-firmware.h"

#include <utility>

namespace ns3::policing
{

/// How long a receiver takes to notice a frame. Stations that start within it collide.
constexpr int64_t SENSE_DELAY_US = 4;

/**
 * The card's timing hardware for detectors. It runs the firmware's clocks from what the radio hears
 * and sends, and says of each frame when it came. Times are in microseconds.
 */
class Lookout
{
  public:
    /// How stations are to wait in one access category.
    struct Wait
    {
        int32_t aifsn{2};
        bool edca{false};
        int64_t txopLimitUs{0};

        bool operator==(const Wait& other) const
        {
            return aifsn == other.aifsn && edca == other.edca && txopLimitUs == other.txopLimitUs;
        }
    };

    /// Both must outlive this.
    Lookout(SharedMemory& memory, Watch& watch)
        : m_memory(memory),
          m_watch(watch)
    {
    }

    void SetTiming(int64_t sifsUs, int64_t slotUs);

    /// @param waits one for each category of the memory
    void SetWaits(const std::vector<Wait>& waits);

    /// A signal from elsewhere, which the radio senses from `sensedUs` on.
    void Hear(int64_t sensedUs, int64_t endUs)
    {
        Occupy(sensedUs, endUs, true);
    }

    /// A frame of the AP's own. @param contends whether it wants a response
    void Send(int64_t startUs, int64_t endUs, bool contends, Word category = 0)
    {
        Occupy(startUs + SENSE_DELAY_US, endUs, contends);
        if (contends && category < m_sentUs.size())
        {
            m_sentUs[category] = endUs;
        }
        m_period.firstOwnUs = std::min(m_period.firstOwnUs, startUs);
        m_period.explainedUs = endUs;
        if (Rarely(startUs == m_pause.HeldUs() && !contends))
        {
            // A beacon has taken the last chance, and gives another.
            m_pause.Lapse(endUs + m_pifsUs);
        }
        if (startUs < m_last.endUs + m_pifsUs)
        {
            m_last.quietFromUs = m_last.answerEndUs = endUs;
            if (Rarely(m_last.reservedUs > endUs + SLACK_US))
            {
                m_watch.NotifyOverhang(m_last.sender, m_last.reservedUs - endUs);
            }
        }
    }

    /// The sender of a PS-Poll has acknowledged the frame that it got, which ends its exchange.
    void NotifyPollServed(int64_t endUs)
    {
        if (m_period.sighted)
        {
            m_last.quietFromUs = m_last.answerEndUs = m_period.explainedUs = endUs;
        }
    }

    /// The medium has been busy ever since the last call, and is until `endUs`.
    void Extend(int64_t endUs)
    {
        m_busy.Extend(endUs);
    }

    /// The radio has passed a signal over, because of another. Only an ideal one says so.
    void NotifyExtraSignal(int64_t nowUs);

    void NotifyDecoded(int64_t navEndUs)
    {
        m_busy.NotifyDecoded(navEndUs);
        m_lastNavEndUs = navEndUs;
    }

    void NotifyCfEnd()
    {
        m_busy.navEnd = m_silenceEndUs = m_heeded.endUs = 0;
        m_period.explainedUs = m_busy.end;
        NotifyNavReset();
    }

    /// @param navEndUs until when it reserves the medium
    void NotifyRts(const StationAddress& sender, int64_t startUs, int64_t navEndUs = 0)
    {
        m_rts = {sender, startUs, navEndUs};
    }

    /// That RTS has ended. Returns whether the AP is to call Announce() in place of its CTS.
    bool RefusesRts(int64_t endUs);

    /**
     * A frame for the AP has ended, and the firmware has decided on its response.
     * @param frame with all that comes from the frame itself
     * @param timeoutUs how long its sender waits for the response
     * @return whether the AP is to call Announce() a SIFS later, in place of that response
     */
    bool Sight(Sighting& frame, int64_t timeoutUs);

    /// The same for a data frame that has failed its checksum, with the fields of its header.
    bool SightDamaged(Sighting& frame);

    /// The radio has failed to decode a frame that was for someone else, or was no data.
    void NotifyDamagedStranger(int64_t startUs)
    {
        m_doubtUs = IsHeaderClear(startUs) ? m_busy.end : m_doubtUs;
    }

    /// Whether the station's next frame may be followed by a CTS.
    bool MayAsk(const StationAddress& station) const
    {
        const Word block = m_memory[layout::ASKED_BLOCK];
        return Rarely(block != NO_BLOCK) && AddressIn(m_memory, block) == station;
    }

    /// Whether any station's next frame may be followed by a summons.
    bool MaySummon() const
    {
        return Rarely(m_watch.HasSummons());
    }

    /// Whether a summons had silenced the others then, or may still have helped its station.
    bool IsSummoning(int64_t startUs) const
    {
        return Rarely(startUs < m_summons.endUs + m_aftermathUs);
    }

    /// Whether a frame that began then is `summoned`, so that the host is to throw it away.
    bool IsSummoned(const StationAddress& station, Word category, int64_t startUs) const
    {
        return IsSummoning(startUs) && station == m_summons.owner && category == m_summonedCategory;
    }

    using Notice = Pause::Notice;
    using NoticeLengths = Pause::NoticeLengths;

    /// The AP sends a frame of an interview now, since the medium is idle.
    Notice Announce(int64_t startUs, const NoticeLengths& lengths);

    /// Whether the station that is being asked was under a pause's NAV then.
    bool IsPausing(int64_t nowUs) const
    {
        return Rarely(nowUs <= m_pause.HeldUs());
    }

    /**
     * Whether the AP is to call Announce() at `startUs`, a PIFS after an ACK or Block Ack. One CTS
     * clears the way for an interview, and others keep a pause going. A frame that ends the
     * rest of its silence follows it, unless it was a summons or the next is chained to it. A
     * CF-End would be quicker, but not every station obeys it.
     */
    bool WantsNotice(int64_t startUs, int64_t ctsUs) const
    {
        return Rarely((m_silenceEndUs > startUs + ctsUs && !MayAsk(m_last.sender) &&
                       startUs > m_summons.endUs) ||
                      m_last.silenceUs > 0 || RenewsPause(startUs) ||
                      (m_memory[layout::ASKED_STATE] & layout::SUMMONS) != 0);
    }

    /// The same a PIFS after any other frame, or a collision.
    bool RenewsPause(int64_t startUs) const
    {
        return IsPausing(startUs) && startUs >= m_pause.DueUs();
    }

    /// A PIFS after the medium falls free, by all that the radio has heard so far.
    int64_t PriorityUs() const
    {
        const bool lapses = m_pause.HeldUs() == m_busy.end + m_pifsUs; // so no NAV is left
        return std::max(m_busy.end, lapses ? 0 : m_busy.navEnd) + m_pifsUs;
    }

    /// A CF-End has reset every NAV, so a pause goes on only if the AP renews it at once.
    void NotifyNavReset()
    {
        m_pause.Lapse(std::min(m_pause.HeldUs(), m_busy.end + m_pifsUs));
    }

    /// The RTS of another AP's pause has done that. To renew this one would break that in turn.
    void NotifyRelease()
    {
        m_pause.End();
        NotifyCfEnd();
    }

  private:
    /// Clocks and rounding may differ by this much.
    static constexpr int64_t SLACK_US = 2;

    static constexpr int64_t NEVER = std::numeric_limits<int64_t>::max() / 2;

    /// What detectors need to know of the present busy period.
    struct Period
    {
        int64_t sensedUs{0};
        int64_t firstOwnUs{NEVER};
        bool overlapped{false};
        bool followsSighting{false}; ///< the period before it held the last sighting
        bool sighted{false};
        int64_t firstExtraUs{NEVER}; ///< when the radio first passed a signal over
        int64_t explainedUs{0};      ///< the end of the last frame that the AP received or sent
    };

    /// The exchange of the last sighting.
    struct Exchange
    {
        StationAddress sender{};
        int64_t burstStartUs{0};
        int64_t endUs{-NEVER};       ///< of the frame
        int64_t answerEndUs{-NEVER}; ///< of the response, or else of the frame
        int64_t quietFromUs{-NEVER}; ///< when the sender's AIFS begins
        int64_t reservedUs{0};       ///< the end of its NAV, unless a rule allows that
        int64_t silenceUs{0};        ///< the Duration of a CTS that the sender is yet to get
        int64_t countedSlots{0};     ///< of its backoff, before this exchange
    };

    /// A time for which one station has reserved the medium, or had it reserved.
    struct Reservation
    {
        StationAddress owner{};
        int64_t startUs{-NEVER};
        int64_t endUs{0};
    };

    void Occupy(int64_t sensedUs, int64_t endUs, bool attempt)
    {
        if (m_busy.IsOverAt(sensedUs, m_pifsUs))
        {
            BeginPeriod(sensedUs, attempt);
        }
        m_busy.attempted |= attempt;
        Extend(endUs);
    }

    /// The whole slots from a SIFS after `fromUs` on; none before that.
    int64_t SlotsAfterSifs(int64_t fromUs, int64_t untilUs) const
    {
        return std::min<int64_t>(m_slotsIn(untilUs + SLACK_US - fromUs - m_sifsUs),
                                 layout::NO_GAP - 1);
    }

    Word FirstGapUntil(int64_t sensedUs) const
    {
        return static_cast<Word>(
            SlotsAfterSifs(m_last.quietFromUs - m_last.countedSlots * m_slotUs, sensedUs));
    }

    static Word Counted(int64_t slotsAfterSifs, const Wait& wait)
    {
        return static_cast<Word>(
            std::max<int64_t>(0, slotsAfterSifs - wait.aifsn + (wait.edca ? 1 : 0)));
    }

    /// A header lasts less than the timeout, which is a preamble, a SIFS and a slot.
    bool IsHeaderClear(int64_t startUs) const
    {
        return m_period.firstExtraUs > startUs + m_timeoutUs;
    }

    void BeginPeriod(int64_t sensedUs, bool attempt);
    void CountHeededSlots(int64_t sensedUs);
    void Place(Sighting& frame);
    int64_t Interview(Sighting& frame, bool intact);
    void Glimpse(Sighting& frame, int64_t silenceUs);
    Notice Summon(int64_t startUs, const NoticeLengths& lengths);
    Notice Close(int64_t startUs, const NoticeLengths& lengths);
    Notice Ask(int64_t startUs, const NoticeLengths& lengths);
    void NoteChangeOfRules();

    SharedMemory& m_memory;
    Watch& m_watch;
    int64_t m_sifsUs{0};
    int64_t m_slotUs{0};
    int64_t m_pifsUs{0};
    SlotCounter m_slotsIn{1, false};
    std::vector<Wait> m_waits;
    int64_t m_rulesKnownUs{0}; ///< when every station has heard of the last change

    BusyPeriod m_busy;
    int64_t m_timeoutUs{0};
    int64_t m_extraSignalUs{-NEVER};
    int64_t m_crowdedUs{-NEVER};
    int64_t m_slots{0};     ///< after a SIFS, before this period
    int64_t m_sureSlots{0}; ///< likewise; NEVER if all were sure
    Period m_period;
    Exchange m_last;
    Reservation m_rts;
    Reservation m_heeded;      ///< by a damaged frame or an interview, in which little is sent
    int64_t m_doubtUs{-NEVER}; ///< the last sign that not all hear all
    std::array<int64_t, 4> m_sentUs{-NEVER, -NEVER, -NEVER, -NEVER}; ///< last, by category
    int64_t m_interviewUs{0};                                        ///< when the last one began
    int64_t m_silenceEndUs{0};
    Reservation m_summons{{}, -NEVER, -NEVER}; ///< with the interview that it began
    int64_t m_aftermathUs{0};                  ///< for how much longer it helps its station
    Word m_summonedCategory{0};
    int64_t m_askedSilenceUs{0}; ///< the Duration of the CTS that follows the pause
    int64_t m_asideSlots{0};     ///< that the station had counted when its last aside began
    int64_t m_lastNavEndUs{0};   ///< what the last decoded frame reserved
    Notice m_relay;              ///< the last notice, if it was one of that kind
    Pause m_pause;
};

inline void
Lookout::BeginPeriod(int64_t sensedUs, bool attempt)
{
    using namespace layout;
    using firmware::Advance;
    Word* const cell = firmware::CellClocksIn(m_memory);
    const bool garbled = m_busy.IsGarbled();
    Advance(cell + COLLISION_CLOCK, garbled || m_period.overlapped ? 1 : 0);

    // A hidden station stops only for the AP's own frames, and not if it is sending just then.
    const bool heldByAp = m_period.firstOwnUs != NEVER && !m_period.overlapped;
    const int64_t blindEndUs =
        heldByAp ? m_period.firstOwnUs : m_busy.end + m_pifsUs + 2 * m_slotUs;
    Advance(cell + BLIND_CLOCK,
            static_cast<Word>(std::clamp<int64_t>(blindEndUs - m_period.sensedUs, 0, 0xFFFF)));

    // After a lost frame its sender awaits an ACK, and those who decoded it heed its NAV.
    const int64_t lossUs = std::max(m_timeoutUs, m_last.answerEndUs - m_last.endUs);
    const int64_t doubtEndUs = std::max(m_busy.navEnd, garbled ? m_busy.end + lossUs : 0);
    m_pause.NotifyBusy(std::max(m_busy.end, m_busy.navEnd) - m_period.sensedUs);
    m_slots = SlotsAfterSifs(m_busy.end, sensedUs);
    m_sureSlots = doubtEndUs > m_busy.end + SLACK_US ? SlotsAfterSifs(doubtEndUs, sensedUs) : NEVER;
    Word* clocks = cell + CELL_CLOCK_WORDS;
    for (const Wait& wait : m_waits)
    {
        const Word counted = Counted(m_slots, wait);
        Advance(clocks + IDLE_CLOCK, counted);
        Advance(clocks + SURE_CLOCK, m_sureSlots == NEVER ? counted : Counted(m_sureSlots, wait));
        Advance(clocks + CONTESTED_CLOCK, attempt && counted > 0 ? 1 : 0);
        clocks += CATEGORY_CLOCK_WORDS;
    }

    if (Rarely(m_heeded.endUs > m_busy.end))
    {
        CountHeededSlots(sensedUs);
    }

    // A neighbour's frame, or a signal that went on after a frame of the AP's own stations.
    const bool stray = m_period.explainedUs == 0 ? m_busy.decoded
                                                 : m_busy.end > m_period.explainedUs + SLACK_US &&
                                                       m_period.firstOwnUs > m_period.sensedUs;
    m_doubtUs = stray ? m_busy.end : m_doubtUs;

    // If anything outlasted the exchange, its sender may not have heard that, and begun to count.
    const bool timeable = m_busy.end <= m_last.answerEndUs + SLACK_US && sensedUs >= m_rulesKnownUs;
    firmware::TimeFirstGap(m_memory, timeable ? FirstGapUntil(sensedUs) : NO_GAP);

    m_last.silenceUs = attempt ? 0 : m_last.silenceUs;
    const bool sighted = m_period.sighted;
    m_busy.BeginNext();
    m_period = {};
    m_period.sensedUs = sensedUs;
    m_period.followsSighting = sighted;
    m_period.overlapped = m_crowdedUs > sensedUs - SENSE_DELAY_US - SLACK_US;
    m_period.firstExtraUs =
        m_extraSignalUs > sensedUs - SENSE_DELAY_US - SLACK_US ? m_extraSignalUs : NEVER;
}

/// Fills in what follows from when the frame came.
inline void
Lookout::Place(Sighting& frame)
{
    const Wait& wait = m_waits[frame.category];
    frame.slotUs = m_slotUs;
    frame.txopLimitUs = wait.txopLimitUs;
    // A hidden station's long frame can join a failed RTS and the next attempt in one busy period.
    constexpr int64_t LONGEST_HANDSHAKE_US = 700; // at 1 Mb/s
    // Only some stations protect a request, and others may send one soon after an RTS has failed.
    const bool followsCts = m_period.explainedUs > m_rts.startUs &&
                            frame.startUs <= m_period.explainedUs + m_sifsUs + SENSE_DELAY_US;
    frame.rts = m_rts.startUs > std::max(m_last.endUs, m_period.sensedUs - m_pifsUs) &&
                IsSame(m_rts.owner, frame.sender) && (!frame.request || followsCts) &&
                frame.startUs < m_rts.startUs + LONGEST_HANDSHAKE_US;
    const int64_t startUs = frame.rts ? m_rts.startUs : frame.startUs;

    const int64_t leadUs = m_period.sensedUs - SENSE_DELAY_US - SLACK_US;
    const bool opens =
        startUs >= leadUs - SLACK_US && startUs <= m_period.sensedUs && !m_period.sighted;
    const bool again = IsSame(m_last.sender, frame.sender);
    frame.summoned = IsSummoned(frame.sender, frame.category, frame.startUs);
    frame.crowded = opens && m_crowdedUs > leadUs;
    frame.afterCountdown = opens && Counted(m_slots, wait) > 0;
    frame.inSureSlot = opens && (m_sureSlots == NEVER || Counted(m_sureSlots, wait) > 0);
    frame.endsFirstGap = opens & again & m_period.followsSighting;
    frame.continues =
        again & m_period.sighted & (startUs <= m_last.answerEndUs + m_sifsUs + SENSE_DELAY_US);
    frame.burstUs = frame.endUs - (frame.continues ? m_last.burstStartUs : startUs);
    m_doubtUs = opens || frame.continues ? m_doubtUs : frame.endUs;
    m_period.explainedUs = frame.endUs;
}

inline bool
Lookout::Sight(Sighting& frame, int64_t timeoutUs)
{
    // Below this, a radio need not sense a frame whose preamble it missed (802.11-2020 17.3.10.6).
    constexpr int16_t ENERGY_DETECTION_DBM = -62;
    constexpr int64_t DOUBT_US = 10'000'000;

    Place(frame);
    m_doubtUs = frame.signalDbm < ENERGY_DETECTION_DBM ? frame.endUs : m_doubtUs;
    frame.allHearAll = frame.endUs > m_doubtUs + DOUBT_US;
    m_sentUs[frame.category] = frame.endUs;
    // With one category in the memory, the AP itself may still send background traffic.
    frame.slowerRivals =
        m_waits.size() == 1 && frame.endUs < m_sentUs[layout::BACKGROUND] + DOUBT_US;
    for (std::size_t other = 0; other < m_waits.size(); ++other)
    {
        frame.slowerRivals |= m_waits[other].aifsn > m_waits[frame.category].aifsn &&
                              frame.endUs < m_sentUs[other] + DOUBT_US;
    }
    frame.pausesAlone = m_pause.WouldBeAlone(frame.endUs);
    const int64_t silenceUs = MayAsk(frame.sender) ? Interview(frame, true) : 0;

    const int64_t burstStartUs = frame.endUs - frame.burstUs;
    const int64_t reservedUs = std::max(frame.endUs + frame.navUs, frame.rts ? m_rts.endUs : 0);
    const bool allowed = frame.fragment | frame.triggered | frame.request |
                         (reservedUs <= burstStartUs + frame.txopLimitUs + SLACK_US) |
                         (frame.endUs < m_rulesKnownUs);
    m_period.sighted = true;
    m_timeoutUs = timeoutUs;
    m_last = {frame.sender,
              burstStartUs,
              frame.endUs,
              frame.endUs,
              frame.endUs + timeoutUs,
              allowed || frame.suppressed ? 0 : reservedUs,
              silenceUs};
    const Wait& wait = m_waits[frame.category];
    m_watch.See(frame, wait.aifsn, wait.edca);
    return frame.asked;
}

} // namespace ns3::policing

#endif // POLICING_LOOKOUT_H
