// SPDX-License-Identifier: GPL-2.0-only

// The frames that an AP sends in an interview. docs/firmware.md describes them.

#include "policing-lookout.h"

namespace ns3::policing
{

int64_t
Lookout::Interview(Sighting& frame, bool intact)
{
    m_pause.End();
    m_relay = {};
    m_memory[layout::ASKED_STATE] &= ~layout::SUMMONS; // it has come without one
    const bool waited =
        (m_memory[layout::ASKED_STATE] & ~(layout::AT_RTS | layout::RELAYED)) == frame.category;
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
    frame.opensInterview = waited && silenceUs > 0;
    frame.suppressed |= withholds;
    // The backoff that the AP has asked for goes on after an aside.
    const bool aside = withholds && !firmware::AsksAbout(m_memory, frame.category);
    m_asideSlots = aside ? Counted(FirstGapUntil(m_period.sensedUs), m_waits[0]) : 0;
    // A summoned station leaves with its first window, and takes so long to get back to its last.
    constexpr int64_t AFTERMATH_US = 300'000;
    m_aftermathUs = frame.summoned ? AFTERMATH_US : m_aftermathUs;
    if (frame.opensInterview && frame.startUs > m_summons.endUs)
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
    const Word block = m_memory[layout::ASKED_BLOCK];
    const bool asks = block != NO_BLOCK;
    if ((m_memory[layout::ASKED_STATE] & layout::SUMMONS) != 0)
    {
        return Summon(startUs, lengths);
    }
    if (asks && m_last.silenceUs > 0)
    {
        m_askedSilenceUs = std::exchange(m_last.silenceUs, 0);
        m_pause.Begin(AddressIn(m_memory, block), startUs, firmware::TakePause(m_memory));
    }
    if (!asks || !(IsPausing(startUs) || startUs == m_relay.nextUs))
    {
        return Close(startUs, lengths);
    }

    m_interviewUs += m_pause.FreeUs(startUs); // which cost the others nothing
    const std::optional<Notice> ofPause = m_pause.Next(startUs, lengths, m_sifsUs, m_pifsUs);
    if (ofPause)
    {
        Send(startUs, ofPause->endUs, false);
    }
    const Notice notice = ofPause ? *ofPause : Ask(startUs, lengths);

    m_silenceEndUs = notice.silenceEndUs;
    m_heeded = {AddressIn(m_memory, block), notice.endUs, m_silenceEndUs};
    int64_t endUs = std::max(m_silenceEndUs, m_pause.HeldUs());
    if (IsSummoned(m_heeded.owner, m_memory[layout::ASKED_STATE] & layout::CATEGORY_MASK, startUs))
    {
        // Only an RTS cuts an earlier NAV short.
        endUs = m_summons.endUs = ofPause ? endUs : std::max(endUs, m_summons.endUs);
    }
    m_watch.NotifyInterview(m_interviewUs, endUs);
    return notice;
}

/// The CTS that lets a station finish its backoff, so that its frame opens the interview.
Lookout::Notice
Lookout::Summon(int64_t startUs, const NoticeLengths& lengths)
{
    using namespace layout;
    m_memory[ASKED_STATE] &= ~SUMMONS;
    const int64_t endUs = startUs + lengths.ctsUs;
    Send(startUs, endUs, false);
    m_interviewUs = startUs;
    m_silenceEndUs = endUs + LONGEST_SILENCE_US;
    m_heeded = m_summons = {AddressIn(m_memory, m_memory[ASKED_BLOCK]), endUs, m_silenceEndUs};
    m_aftermathUs = 0;
    m_summonedCategory = m_memory[ASKED_STATE] & CATEGORY_MASK;
    m_watch.NotifyInterview(startUs, m_silenceEndUs);
    return {Notice::CTS, m_summons.owner, endUs, m_silenceEndUs, m_silenceEndUs};
}

/// The frame that keeps the rest of an interview's silence from being a gift to one station.
Lookout::Notice
Lookout::Close(int64_t startUs, const NoticeLengths& lengths)
{
    m_pause.End();
    const int64_t rtsEndUs = startUs + lengths.rtsUs;
    const int64_t freeUs = rtsEndUs + lengths.PatienceUs(m_pifsUs);
    if (freeUs >= m_silenceEndUs)
    {
        const int64_t endUs = startUs + lengths.ctsUs;
        Send(startUs, endUs, false);
        return {Notice::CTS, std::nullopt, endUs, m_silenceEndUs, m_silenceEndUs};
    }
    // An RTS that extends every NAV and goes unanswered ends them all, as it does in a pause.
    Send(startUs, rtsEndUs, false);
    const int64_t navEndUs = std::exchange(m_silenceEndUs, freeUs) + m_slotUs;
    m_busy.navEnd = m_heeded.endUs = freeUs;
    m_watch.NotifyInterview(m_interviewUs, freeUs);
    return {Notice::RTS, std::nullopt, rtsEndUs, navEndUs, freeUs};
}

/// The frame that leaves the channel to the station, and is not the answer that it waits for.
Lookout::Notice
Lookout::Ask(int64_t startUs, const NoticeLengths& lengths)
{
    using namespace layout;
    const Word block = m_memory[ASKED_BLOCK];
    const Word state = m_memory[ASKED_STATE];
    const Notice relay = std::exchange(m_relay, {});
    const bool relays =
        relay.kind != Notice::RELAY && (state & RELAYED) != 0 && (state & INTERVIEW_BEGUN) != 0;
    const bool followsRts = m_rts.startUs == m_last.burstStartUs &&
                            startUs < m_last.endUs + m_pifsUs && (state & AT_RTS) != 0;
    // Unless the AP has decoded the station's CTS, the station may have counted since the RTS.
    if (relay.kind == Notice::RELAY && std::abs(m_lastNavEndUs - relay.navEndUs) > SLACK_US)
    {
        m_asideSlots = Counted(FirstGapUntil(startUs + SENSE_DELAY_US), m_waits[0]);
    }
    const int64_t endUs = startUs + (relays ? lengths.rtsUs : lengths.ctsUs);
    Send(startUs, endUs, false);
    m_pause.End();
    // The station has counted nothing else since its frame, so its first gap begins now.
    firmware::AwaitFirstGap(m_memory, block);
    m_period.sighted = true;
    m_last.countedSlots = m_asideSlots;
    m_last.sender = AddressIn(m_memory, block);
    m_last.quietFromUs = m_last.answerEndUs = endUs;
    if (relays)
    {
        // The AP's own CTS follows the station's, or hidden stations would give this NAV up.
        const int64_t nextUs = endUs + 2 * m_sifsUs + lengths.ctsUs;
        const int64_t navEndUs =
            std::min(nextUs + lengths.ctsUs + m_askedSilenceUs, endUs + LONGEST_SILENCE_US);
        const int64_t freeUs = endUs + lengths.PatienceUs(m_pifsUs);
        return m_relay = {Notice::RELAY, m_last.sender, endUs, navEndUs, freeUs, nextUs};
    }
    const int64_t silenceEndUs = endUs + m_askedSilenceUs;
    return {followsRts ? Notice::ACK : Notice::CTS,
            m_last.sender,
            endUs,
            silenceEndUs,
            silenceEndUs};
}

} // namespace ns3::policing
