// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_PAUSE_H
#define POLICING_PAUSE_H

#include "ns3/policing-shared-memory.h"

#include <algorithm>
#include <optional>

namespace ns3::policing
{

/// An address that nobody has. A frame to it sets every NAV, and one from it gets no answer.
constexpr StationAddress NO_STATION{0x0002, 0, 0};

/**
 * The time before the CTS that asks a station, which may be none. The AP keeps that station under a
 * NAV meanwhile, and frees the others if it can. docs/firmware.md describes the frames.
 */
class Pause
{
  public:
    /// A frame of an interview.
    struct Notice
    {
        enum Kind : uint8_t
        {
            CTS,
            RTS,  ///< from NO_STATION, so that it goes unanswered
            ACK,  ///< where the station waits for a CTS
            RELAY ///< an RTS from the AP, which the station answers
        };

        Kind kind{CTS};
        std::optional<StationAddress> receiver; ///< none for NO_STATION
        int64_t endUs{0};
        int64_t navEndUs{0};     ///< what its Duration reserves
        int64_t silenceEndUs{0}; ///< until when the AP keeps silent; after an RTS, all do
        int64_t nextUs{0};       ///< when the AP is to send the next; or 0
    };

    /// At the rate of those frames.
    struct NoticeLengths
    {
        int64_t ctsUs;
        int64_t rtsUs;
        int64_t preambleUs;

        /// How long those who hear an RTS wait for another frame (802.11-2020 10.3.2.4).
        int64_t PatienceUs(int64_t pifsUs) const
        {
            return 2 * pifsUs + ctsUs + preambleUs;
        }
    };

    /// Others have held the medium for so long, as they may again when a NAV is to be renewed.
    void NotifyBusy(int64_t lengthUs)
    {
        m_longestBusyUs = std::max(m_longestBusyUs, lengthUs);
    }

    /// @param units of layout::LONGEST_SILENCE_US
    void Begin(const StationAddress& station, int64_t startUs, Word units);

    /// The frame that the AP sends now; none if the pause is over.
    std::optional<Notice> Next(int64_t startUs,
                               const NoticeLengths& lengths,
                               int64_t sifsUs,
                               int64_t pifsUs);

    void End()
    {
        m_now = {};
    }

    /// The station has lost its NAV, and is about to count down.
    void Lapse(int64_t lastChanceUs)
    {
        m_now.heldUs = m_now.freedUs > 0 ? lastChanceUs : -1;
        m_now.dueUs = 0;
    }

    /// The end of the station's NAV, by when the AP must renew that.
    int64_t HeldUs() const
    {
        return m_now.heldUs;
    }

    /// From when it tries to.
    int64_t DueUs() const
    {
        return m_now.dueUs;
    }

    /// For how long the others have contended since the last frame.
    int64_t FreeUs(int64_t nowUs) const
    {
        return m_now.freedUs > 0 ? nowUs - m_now.freedUs : 0;
    }

    bool WouldBeAlone(int64_t nowUs) const
    {
        return nowUs >= m_aloneFromUs;
    }

  private:
    struct Present
    {
        StationAddress station{};
        int64_t endUs{0};
        int64_t heldUs{-1};
        int64_t dueUs{0};
        int64_t spareUs{0}; ///< how much of each NAV is left by then
        int64_t freedUs{0}; ///< since when the others contend; 0 while they are silent too
        bool alone{false};  ///< the others are set free after each CTS
        bool frees{false};  ///< that RTS comes next
    };

    Notice Hold(int64_t endUs, int64_t sifsUs);

    Present m_now;
    int64_t m_longestBusyUs{layout::LONGEST_SILENCE_US / 3}; ///< at first a cautious guess
    int m_broken{0};          ///< lately, of those for a station alone
    int64_t m_aloneFromUs{0}; ///< when to try such a pause again
};

} // namespace ns3::policing

#endif // POLICING_PAUSE_H
