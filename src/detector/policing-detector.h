// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_DETECTOR_H
#define POLICING_DETECTOR_H

#include "ns3/policing-controller.h"

#include <any>
#include <limits>

namespace ns3::policing
{

/**
 * What an AP knows of one frame that a station got through to it: a data frame, an A-MPDU, a Block
 * Ack Request or a PS-Poll. Counts "since" are since the sender's last such frame on the same link
 * and in the same access category.
 *
 * Each block of fields says which real hardware can supply it, by its source code. docs/radio.md
 * names the registers and files.
 */
struct Sighting
{
    static constexpr int32_t NO_GAP = std::numeric_limits<int32_t>::min();

    // From the frame itself, as stock ath9k, mt7915, b43 and openwifi report it. Only mt7915 can
    // say `triggered`, and b43 has no A-MPDU. `suppressed` needs an edit to OpenFWWF or to
    // openwifi.
    int64_t startUs{0};
    int64_t endUs{0};
    double rateMbps{0};
    StationAddress sender{};
    Word category{0};      ///< 0 to 3: best effort, background, video, voice
    uint32_t bytes{0};     ///< of its intact MPDUs, with their MAC headers
    uint16_t mpdus{1};     ///< that were intact
    uint16_t navUs{0};     ///< its Duration field
    uint16_t sequence{0};  ///< of the first intact MPDU
    uint8_t tid{0};        ///< whose sequence that is; it differs only where two share a category
    bool retry{false};     ///< of that MPDU too
    bool aggregate{false}; ///< it was sent as several MPDUs
    bool request{false};   ///< a Block Ack Request, or a PS-Poll
    bool fragment{false};  ///< any one of a fragmented frame
    bool nextFragment{false}; ///< one that goes on with acknowledged ones
    bool triggered{false};    ///< the AP asked for it, so no backoff came before it
    bool suppressed{false};   ///< the AP withheld its response

    // From when it came. Their timestamps give `rts`, `continues` and `burstUs`. `crowded` needs an
    // ideal radio, and the rest the live carrier sense of an edited OpenFWWF or openwifi.
    bool rts{false};            ///< the AP heard an RTS for it
    bool continues{false};      ///< it came a SIFS after the sender's last exchange
    bool crowded{false};        ///< another signal began in the same slot
    bool afterCountdown{false}; ///< it ended a gap in which a slot was counted
    bool inSureSlot{false};     ///< it ended a gap in a slot that every station counts
    bool endsFirstGap{false};   ///< nothing else came between it and the sender's last exchange
    int64_t burstUs{0};         ///< from the sender's last backoff to the end of this frame

    // From what came before it, which the host remembers.
    bool first{false}; ///< since it associated or was triggered, so the counts began at no backoff
    bool afterSuppression{false}; ///< the sender's last frame got no response
    bool afterFailure{false};     ///< that one was answered, but this one shows a loss since
    bool repeats{false};          ///< both are single MPDUs, with the same number
    uint8_t skipped{0};           ///< sequence numbers between those two, where that can be told

    // Clocks of an edited OpenFWWF or openwifi, down to `blindUs`; the host keeps the other counts.
    // `lateStarts` needs an ideal radio. With one, `collisions` and `blindUs` allow for overlaps
    // too.

    /// The slots from an AIFS after the sender's last exchange until anyone sent; or NO_GAP.
    int32_t firstGap{NO_GAP};

    uint32_t idleSlots{0};      ///< since; the most that a station which hears all has counted
    uint32_t sureSlots{0};      ///< those of them that were under no NAV or ACK timeout
    uint32_t contestedSlots{0}; ///< those of them that ended in anyone's attempt
    uint32_t collisions{0};     ///< since: busy periods in which a frame was lost
    uint32_t lateStarts{0};     ///< since: signals that began in the middle of another
    uint32_t blindUs{0};        ///< since: time through which a hidden station may have counted
    uint32_t othersAnswered{0}; ///< other stations' frames, since its last in any category
    uint32_t othersFailed{0};   ///< those of them that came after a failure
    uint32_t stations{0};       ///< that have contended in the last 5 to 10 s, with this one

    // The rules for the sender in this category, which the AP sets.
    FairAccess fair;
    int64_t slotUs{0};
    int64_t txopLimitUs{0};

    int16_t signalDbm{0}; ///< its received power, which all four report; see ReportedDbm()

    // For interviews, and for telling a cheat from a station that the AP misjudges. They need the
    // same edited card, with the frames that fail their checksum.

    /// The AP sent the station a CTS in place of its response, which silences all others.
    bool asked{false};

    /// Only in a Glimpse(): an RTS that was `asked`. It has no number, and `category` is a guess.
    bool bareRts{false};

    /// For 10 s, nothing has suggested that some sender on the channel cannot hear some other.
    bool allHearAll{false};

    /// In the last 10 s, a station or the AP has sent in a category with a longer AIFS.
    bool slowerRivals{false};

    /// In the last 2 s, some station had best effort or background waiting for most of its turns.
    bool backlog{false};

    /// A pause would leave the channel to the other stations, as far as the AP has found so far.
    bool pausesAlone{false};

    uint16_t oldest{0};      ///< `sequence`; in a request, the oldest number not given up on
    uint16_t overhangUs{0};  ///< by how much its last exchange reserved more than it could use
    uint32_t heededSlots{0}; ///< of `idleSlots`, those under another's interview or damaged frame

    // From what the station has told the AP. `sender` is the address of a whole multi-link device.
    uint8_t link{0};          ///< of the AP
    bool severalLinks{false}; ///< they share its sequence numbers, and retry each other's frames
    bool singleRadio{false};  ///< EMLSR: using one link may reset its backoff on the others
    bool dozes{false};        ///< it is in power save, so it may have slept since its last frame
    bool poll{false};         ///< a PS-Poll

    /// An interview begins with it. Unless it is `asked`, the AP answers it and then sends the CTS.
    bool opensInterview{false};

    /// A summons has cleared the way for it, so the AP answers it but delivers none of it.
    bool summoned{false};

    /**
     * A power as a chip reports it: rounded, after an error of up to 2 dB with a triangular law.
     * The error is a hash of the frame's time, so that it moves no random stream.
     */
    static int16_t ReportedDbm(double trueDbm, int64_t endUs)
    {
        uint64_t bits = static_cast<uint64_t>(endUs) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 32)) * 0xBF58476D1CE4E5B9;
        const auto difference = static_cast<int>(bits >> 56) - static_cast<int>(bits >> 48 & 0xFF);
        return static_cast<int16_t>(static_cast<int>(trueDbm + difference / 128.0 + 256.5) - 256);
    }

    /// The idle slots between two first attempts: an honest station's is from 0..CWmin.
    std::optional<uint32_t> ObservedBackoff() const
    {
        if (first || afterSuppression || afterFailure || continues || triggered || request ||
            nextFragment)
        {
            return std::nullopt;
        }
        // Under EDCA, the slot in which it sends has been counted too.
        return idleSlots - (fair.edca && idleSlots > 0 ? 1 : 0);
    }

    /// Whether it came sooner than an AIFS after the sender's last exchange, and had no right to.
    bool IsEarly() const
    {
        if (txopLimitUs > 0)
        {
            return continues && !request && !fragment && burstUs > txopLimitUs;
        }
        return !afterSuppression && !request && !fragment &&
               (continues || (endsFirstGap && firstGap != NO_GAP && firstGap < 0));
    }

    /// Whether its Duration field reserves more than the slowest Block Ack or the TXOP needs.
    bool HasInflatedNav() const
    {
        constexpr int64_t SLOWEST_RESPONSE_US = 700;
        return navUs > std::max(SLOWEST_RESPONSE_US, txopLimitUs) && !fragment && !triggered;
    }
};

/// The names of the responses, in the order of Response.
std::vector<std::string> ResponseNames();

/// The names of the radios, in the order of RadioKind.
std::vector<std::string> RadioNames();

/**
 * A wish to interview a station in the category of its last frame. After its next answered frame,
 * the AP silences all others and withholds some answers in a row. Each of those frames is `asked`,
 * and the `firstGap` of the one after it is a backoff from a window that has doubled once more.
 * After a NO_GAP, or if the first was a retry, the station may have failed more often than the AP
 * has seen.
 */
struct Question
{
    /// Up to 15, and 0 for none. At its retry limit, the station drops a frame.
    uint16_t withheld{0};

    /**
     * The AP asks only if its last interview, of any station, has taken at most this share of the
     * time since it began. So a higher share also goes first. The next may use up to 50 ms that
     * were left over. With 1 it asks at once, and the two interviews count as one.
     */
    double airtimeShare{0};

    /**
     * After so many withheld answers, it silences the station for up to 255 `pauses` of 33 ms. With
     * `pausesAlone` the others use that time, which is then no part of `airtimeShare`. Without it,
     * the AP stops at 15.
     */
    uint16_t pauseAfter{0};
    uint16_t pauses{0};

    /**
     * It withholds the CTS after each RTS, and no ACK or Block Ack. That spares a station of ns-3,
     * which may never recover from missed Block Acks behind an RTS.
     */
    bool atRts{false};

    /**
     * An RTS to the station comes before each CTS that withholds an answer. The station's own CTS
     * then silences those that it hears and the AP does not, such as a neighbouring cell.
     */
    bool relayed{false};

    /**
     * If the frame has ended an interview, the next one uses the rest of that silence. So a starved
     * station is asked again while its spell lasts. It takes an `airtimeShare` of 1, and shuts the
     * others out for as long as the detector goes on.
     */
    bool chained{false};

    /**
     * For a station that hardly gets a frame through. The wish stands until its next verdict, and
     * the AP silences the others without waiting for its frame. If it answers, all that it sends in
     * that category is `summoned` until 0.3 s after the silence.
     */
    bool summons{false};
};

struct Verdict
{
    bool cheats{false};

    /// What was compared with the scheme's parameter "threshold". The arena calibrates by it.
    double score{0};

    /**
     * None for a scheme that only detects: the AP's policy then says what follows, and a new
     * detector takes over afterwards. A response that is given holds until the next verdict.
     */
    std::optional<Response> response{};

    double nackProbability{1}; ///< for a response of SUPPRESS

    Question question{};

    double banTimes{1}; ///< for a response of DISASSOCIATE: how many times policing.ban it lasts
};

/// Judges one station on one link. The AP keeps it while the station is away.
class Detector
{
  public:
    virtual ~Detector() = default;

    virtual Verdict Judge(const Sighting& frame) = 0;

    /**
     * For a scheme that compares stations. Before its first frame, each detector of a link gets the
     * same object, which starts empty and lasts until the scheme or its parameters change.
     */
    virtual void Share(std::any& /* common */)
    {
    }

    /**
     * A data frame failed its checksum, but nothing overlapped its header. Only the times, the
     * header's fields and what follows from them, `asked`, the first gap and the rules are filled
     * in. Unless it was `asked`, the next frame reports the same first gap again.
     */
    virtual void Glimpse(const Sighting& /* damaged */)
    {
    }

    /// For a scheme that goes by the fair rate: an update period has ended.
    virtual std::optional<Verdict> EndPeriod(const Observation& /* seen */)
    {
        return std::nullopt;
    }

    /// Whether every alarm comes with a response, so that policing.response has no effect.
    virtual bool HasOwnResponse() const
    {
        return false;
    }
};

/// The values of policing.scheme. "paper" is among them, but needs no detector.
Registry<Detector>& Schemes();

} // namespace ns3::policing

#endif // POLICING_DETECTOR_H
