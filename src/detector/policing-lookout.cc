// SPDX-License-Identifier: GPL-2.0-only

#include "policing-lookout.h"

namespace ns3::policing
{

void
Lookout::SetTiming(int64_t sifsUs, int64_t slotUs)
{
    if (sifsUs != m_sifsUs || slotUs != m_slotUs)
    {
        NoteChangeOfRules();
        m_sifsUs = sifsUs;
        m_slotUs = slotUs;
        m_pifsUs = sifsUs + slotUs;
        m_slotsIn = {slotUs, false};
    }
}

void
Lookout::SetWaits(const std::vector<Wait>& waits)
{
    if (waits.size() != m_memory[layout::CATEGORIES])
    {
        throw std::invalid_argument("a Lookout needs one Wait for each category of the memory");
    }
    if (waits != m_waits)
    {
        NoteChangeOfRules();
        m_waits = waits;
    }
}

// Stations learn of a change from a beacon, and keep the old rules honestly until then.
void
Lookout::NoteChangeOfRules()
{
    constexpr int64_t TEN_BEACONS_US = 1'024'000;
    m_rulesKnownUs = m_last.endUs < 0 ? 0 : m_busy.end + TEN_BEACONS_US;
}

// A radio may report this just before it senses the other signal, and once for each MPDU.
void
Lookout::NotifyExtraSignal(int64_t nowUs)
{
    m_period.firstExtraUs = std::min(m_period.firstExtraUs, nowUs);
    if (std::exchange(m_extraSignalUs, nowUs) == nowUs ||
        m_watch.GetRadio() == RadioKind::COMMODITY)
    {
        return;
    }
    const bool busy = nowUs < m_busy.end;
    const bool together = nowUs <= m_period.sensedUs + SENSE_DELAY_US;
    m_period.overlapped |= busy || together;
    if (busy && !together)
    {
        firmware::Advance(firmware::CellClocksIn(m_memory) + layout::LATE_CLOCK, 1);
    }
    else
    {
        m_crowdedUs = nowUs;
    }
}

bool
Lookout::SightDamaged(Sighting& frame)
{
    if (!IsHeaderClear(frame.startUs) || frame.category >= m_waits.size())
    {
        return false;
    }
    Place(frame);
    Glimpse(frame, MayAsk(frame.sender) ? Interview(frame, false) : 0);
    // The others wait for its NAV or for an EIFS, and that is at least this long.
    const int64_t heededUs = std::min<int64_t>(frame.navUs, m_timeoutUs + 2 * m_slotUs);
    if (frame.endUs + heededUs > m_heeded.endUs)
    {
        m_heeded = {frame.sender, frame.endUs, frame.endUs + heededUs};
    }
    return frame.asked;
}

void
Lookout::Glimpse(Sighting& frame, int64_t silenceUs)
{
    const Wait& wait = m_waits[frame.category];
    if (!m_watch.Glimpse(frame, wait.aifsn, wait.edca))
    {
        m_doubtUs = frame.endUs;
    }
    if (silenceUs > 0)
    {
        m_period.sighted = true;
        m_last = {frame.sender,
                  frame.startUs,
                  frame.endUs,
                  frame.endUs,
                  frame.endUs + m_timeoutUs,
                  0,
                  silenceUs};
    }
}

void
Lookout::CountHeededSlots(int64_t sensedUs)
{
    const int64_t free = SlotsAfterSifs(m_heeded.endUs, sensedUs);
    Word category = 0;
    for (const Wait& wait : m_waits)
    {
        const auto heeded = static_cast<Word>(Counted(m_slots, wait) - Counted(free, wait));
        m_watch.NotifyHeeded(m_heeded.owner, category++, heeded);
    }
}

} // namespace ns3::policing
