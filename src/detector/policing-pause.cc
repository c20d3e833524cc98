// SPDX-License-Identifier: GPL-2.0-only

#include "policing-pause.h"

#include <algorithm>
#include <array>
#include <utility>

namespace ns3::policing
{
namespace
{

using layout::LONGEST_SILENCE_US;

/// Then the AP can wait for a long frame to end, even at 1 Mb/s.
constexpr int64_t MOST_SPARE_US = LONGEST_SILENCE_US / 2;

/// So many pauses, net of those that hold, do not break by chance. Then the AP silences everyone
/// for a while.
constexpr int MOST_BROKEN_PAUSES = 4;
constexpr int64_t RETRY_AFTER_US = 60'000'000;
constexpr Word MOST_UNITS_FOR_ALL = 15; ///< half a second

/// Where hidden stations keep the medium busy, about one renewal in ten comes too late.
constexpr std::array<Word, 3> MOST_UNITS_AFTER_BREAKS{255, 31, 4};

} // namespace

void
Pause::Begin(const StationAddress& station, int64_t startUs, Word units)
{
    const bool alone = units > 0 && WouldBeAlone(startUs);
    const Word most = alone ? MOST_UNITS_AFTER_BREAKS[std::min(m_broken, 2)] : MOST_UNITS_FOR_ALL;
    const int64_t granted = std::min(units, most);
    m_now = {station, startUs + granted * LONGEST_SILENCE_US, startUs};
    m_now.alone = alone;
    // Half as much again, for a busy period longer than any so far. Earlier ones fade.
    m_now.spareUs = m_broken > 0 ? MOST_SPARE_US : std::min(m_longestBusyUs * 3 / 2, MOST_SPARE_US);
    m_longestBusyUs -= alone ? m_longestBusyUs / 8 : 0;
    // It counts as broken until it has run to its end.
    if (alone && ++m_broken >= MOST_BROKEN_PAUSES)
    {
        m_aloneFromUs = startUs + RETRY_AFTER_US;
    }
}

std::optional<Pause::Notice>
Pause::Next(int64_t startUs, const NoticeLengths& lengths, int64_t sifsUs, int64_t pifsUs)
{
    const bool wereFree = std::exchange(m_now.freedUs, 0) > 0;
    const bool isOver = startUs >= m_now.endUs;
    if (!m_now.frees && !(isOver && wereFree))
    {
        return isOver ? std::nullopt : std::optional(Hold(startUs + lengths.ctsUs, sifsUs));
    }
    // An RTS extends the NAV of all but its receiver. When no CTS follows, they give up the whole
    // of that NAV (802.11-2020 10.3.2.4). One to the station frees the others, and the last frees
    // all.
    const int64_t endUs = startUs + lengths.rtsUs;
    const int64_t freeUs = endUs + lengths.PatienceUs(pifsUs);
    Notice rts{Notice::RTS, std::nullopt, endUs, endUs + LONGEST_SILENCE_US, freeUs};
    if (std::exchange(m_now.frees, false))
    {
        rts.receiver = m_now.station;
        m_now.freedUs = freeUs;
        m_now.dueUs = std::min(m_now.heldUs - m_now.spareUs, m_now.endUs);
    }
    else
    {
        m_now.heldUs = rts.nextUs = freeUs + sifsUs;
        m_broken = std::clamp(m_broken - 2, 0, 2); // it was none, and makes up for one
        m_aloneFromUs = 0;
    }
    return rts;
}

/// A CTS that silences every station.
Pause::Notice
Pause::Hold(int64_t endUs, int64_t sifsUs)
{
    m_now.heldUs = endUs + LONGEST_SILENCE_US;
    m_now.frees = m_now.alone;
    const int64_t nextUs = m_now.alone ? endUs + sifsUs : m_now.heldUs;
    return {Notice::CTS, std::nullopt, endUs, m_now.heldUs, nextUs, nextUs};
}

} // namespace ns3::policing
