// SPDX-License-Identifier: GPL-2.0-only

// The frames that an AP sends in an interview. docs/firmware.md describes them.

#include "policing-lookout.h"

namespace ns3::policing
{
namespace
{

using layout::LONGEST_SILENCE_US;

/// This leaves time for a long frame to end, even at 1 Mb/s.
constexpr int64_t RENEW_AFTER_US = LONGEST_SILENCE_US / 2;

constexpr Word MOST_PAUSES_FOR_ALL = 15; ///< half a second

/// So many pauses in a row do not break by chance. Then the AP silences everyone for a while.
constexpr int MOST_BROKEN_PAUSES = 4;
constexpr int64_t RETRY_AFTER_US = 60'000'000;

} // namespace

int64_t
Lookout::Interview(Sighting& frame, bool intact)
{
    m_pause = {};
    const bool waited = (m_memory[layout::ASKED_STATE] & ~layout::AT_RTS) == frame.category;
    const auto [silenceUs, withholds] = firmware::Interview(
        m_memory,
        {frame.category,
         intact && !frame.suppressed && !frame.triggered && !frame.fragment,
         !frame.request,
         frame.aggregate,
         frame.endsFirstGap,
         static_cast<Word>(std::min<int64_t>(frame.burstUs, layout::LONGEST_SILENCE_US)),
         frame.bareRts});
    frame.asked = withholds;
    frame.suppressed |= withholds;
    if (waited && silenceUs > 0)
    {
        m_interviewUs = frame.endUs - (withholds ? frame.burstUs : 0);
    }
    return silenceUs;
}

bool
Lookout::RefusesRts(int64_t endUs)
{
    const Word state = m_memory[layout::ASKED_STATE];
    if ((state & layout::AT_RTS) == 0 || !MayAsk(m_rts.owner))
    {
        return false;
    }
    Sighting frame;
    frame.bareRts = true;
    frame.sender = m_rts.owner;
    frame.startUs = m_rts.startUs;
    frame.endUs = endUs;
    frame.navUs = static_cast<uint16_t>(m_rts.endUs - endUs);
    frame.category = state & layout::CATEGORY_MASK;
    Place(frame);
    if (const int64_t silenceUs = Interview(frame, true); frame.asked)
    {
        Glimpse(frame, silenceUs);
    }
    return frame.asked;
}

Lookout::Notice
Lookout::Announce(int64_t startUs, const NoticeLengths& lengths)
{
    const bool asks = m_memory[layout::ASKED_BLOCK] != NO_BLOCK;
    if (asks && m_last.silenceUs > 0)
    {
        BeginPause(startUs);
    }
    const int64_t ctsEndUs = startUs + lengths.ctsUs;
    if (!asks || !IsPausing(startUs))
    {
        m_pause = {};
        Send(startUs, ctsEndUs, false);
        return {Notice::CTS, std::nullopt, ctsEndUs, m_silenceEndUs, m_silenceEndUs};
    }

    const int64_t freedUs = std::exchange(m_pause.freedUs, 0);
    m_interviewUs += freedUs > 0 ? startUs - freedUs : 0; // which cost the others nothing
    const bool isOver = startUs >= m_pause.endUs;
    const bool isRts = m_pause.frees || (isOver && freedUs > 0);
    Send(startUs, isRts ? startUs + lengths.rtsUs : ctsEndUs, false);
    Notice notice = isRts ? Free(startUs, lengths) : isOver ? Ask(ctsEndUs) : Hold(ctsEndUs);
    const bool followsRts = m_rts.startUs == m_last.burstStartUs &&
                            startUs < m_last.endUs + m_pifsUs &&
                            (m_memory[layout::ASKED_STATE] & layout::AT_RTS) != 0;
    notice.kind = isOver && followsRts ? Notice::ACK : notice.kind;

    m_silenceEndUs = notice.silenceEndUs;
    m_heeded = {AddressIn(m_memory, m_memory[layout::ASKED_BLOCK]), notice.endUs, m_silenceEndUs};
    m_watch.NotifyInterview(m_interviewUs, std::max(m_silenceEndUs, m_pause.heldUs));
    return notice;
}

void
Lookout::BeginPause(int64_t startUs)
{
    const Word wanted = firmware::TakePause(m_memory);
    const bool alone = wanted > 0 && startUs >= m_aloneFromUs;
    const int64_t pauses = alone ? wanted : std::min(wanted, MOST_PAUSES_FOR_ALL);
    m_pause = {std::exchange(m_last.silenceUs, 0), startUs + pauses * LONGEST_SILENCE_US, startUs};
    m_pause.alone = alone;
    // It counts as broken until it has run to its end.
    if (m_pause.alone && ++m_brokenPauses >= MOST_BROKEN_PAUSES)
    {
        m_aloneFromUs = startUs + RETRY_AFTER_US;
    }
}

/// A CTS that silences every station.
Lookout::Notice
Lookout::Hold(int64_t endUs)
{
    m_pause.heldUs = endUs + LONGEST_SILENCE_US;
    m_pause.frees = m_pause.alone;
    const int64_t nextUs = m_pause.alone ? endUs + m_sifsUs : m_pause.heldUs;
    return {Notice::CTS, std::nullopt, endUs, m_pause.heldUs, nextUs, nextUs};
}

/**
 * An RTS that extends the NAV of all but its receiver. When no CTS follows, they give up the whole
 * of that NAV (802.11-2020 10.3.2.4). One to the station frees the others, and the last frees all.
 */
Lookout::Notice
Lookout::Free(int64_t startUs, const NoticeLengths& lengths)
{
    const int64_t endUs = startUs + lengths.rtsUs;
    const int64_t freeUs = endUs + 2 * m_pifsUs + lengths.ctsUs + lengths.preambleUs;
    Notice rts{Notice::RTS, std::nullopt, endUs, endUs + LONGEST_SILENCE_US, freeUs};
    if (std::exchange(m_pause.frees, false))
    {
        rts.receiver = AddressIn(m_memory, m_memory[layout::ASKED_BLOCK]);
        m_pause.freedUs = freeUs;
        m_pause.dueUs = std::min(startUs + RENEW_AFTER_US, m_pause.endUs);
    }
    else
    {
        m_pause.heldUs = rts.nextUs = freeUs + m_sifsUs;
        m_brokenPauses = 0;
        m_aloneFromUs = 0;
    }
    return rts;
}

/// A CTS that leaves the channel to the station.
Lookout::Notice
Lookout::Ask(int64_t endUs)
{
    const Word block = m_memory[layout::ASKED_BLOCK];
    // The station has counted nothing so far, so its first gap begins now.
    firmware::AwaitFirstGap(m_memory, block);
    m_period.sighted = true;
    m_last.sender = AddressIn(m_memory, block);
    m_last.quietFromUs = m_last.answerEndUs = endUs;
    const int64_t silenceEndUs = endUs + std::exchange(m_pause, {}).silenceUs;
    return {Notice::CTS, m_last.sender, endUs, silenceEndUs, silenceEndUs};
}

} // namespace ns3::policing
