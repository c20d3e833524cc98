// SPDX-License-Identifier: GPL-2.0-only

// What came before each frame. policing-watch-verdicts.cc has what follows from it.

#include "policing-watch.h"

#include "ns3/policing-clocks.h"
#include "ns3/policing-firmware.h"

#include <utility>

namespace ns3::policing
{
namespace
{

using namespace layout;

constexpr Word NO_CATEGORY = 4;
constexpr int32_t DCF_AIFSN = 2;
constexpr int64_t EPOCH_US = 5'000'000;
constexpr unsigned MOST_SKIPPED = 16;

constexpr int64_t BACKLOG_US = 2'000'000;

/// No two blocks begin within this many words.
constexpr Word BLOCK_SPACING = 4;

int32_t
SlotsAfterAifs(Word slotsAfterSifs, const Sighting& frame, int32_t aifsn, bool edca)
{
    return slotsAfterSifs - (edca && !frame.fair.edca ? DCF_AIFSN : aifsn);
}

} // namespace

std::unique_ptr<FrameJudge>
FrameJudge::Create(SharedMemory& memory, std::function<void(const StationAddress&)> release)
{
    return std::make_unique<Watch>(memory, std::move(release));
}

Watch::Watch(SharedMemory& memory, std::function<void(const StationAddress&)> release)
    : m_memory(memory),
      m_release(std::move(release))
{
}

void
Watch::SetHandlers(Handlers handlers)
{
    m_handlers = std::move(handlers);
}

void
Watch::SetPolicy(const Policy& policy)
{
    const bool changes = policy.scheme != m_policy.scheme ||
                         policy.ParametersOf(policy.scheme) != m_policy.ParametersOf(policy.scheme);
    Schemes().ParametersOf(policy.scheme); // throws now, and not at the first association
    m_policy = policy;
    if (!changes)
    {
        return;
    }
    for (Watch* const link : m_links)
    {
        link->m_common.reset();
    }
    for (auto& [station, subject] : m_subjects)
    {
        Restart(subject, 0);
        SetNackProbability(subject, 0);
    }
}

Watch::Subject&
Watch::Enrol(const StationAddress& station)
{
    for (std::size_t link = 0; link < m_links.size(); ++link)
    {
        Subject& subject = m_links[link]->m_subjects[station];
        subject.watch = m_links[link];
        subject.next = &m_links[(link + 1) % m_links.size()]->m_subjects[station];
    }
    Subject& subject = m_subjects.at(station);
    Restart(subject, 0);
    return subject;
}

void
Watch::Admit(const StationAddress& station, Word block)
{
    Subject& subject = m_subjects.count(station) != 0 ? m_subjects.at(station) : Enrol(station);
    subject.block = block;
    subject.lastCategory = NO_CATEGORY;
    subject.answeredThen = m_answered;
    subject.failedThen = m_failed;
    m_byBlock.resize(std::max<std::size_t>(m_byBlock.size(), block / BLOCK_SPACING + 1));
    m_byBlock[block / BLOCK_SPACING] = &subject;
    // Time away earns no slots.
    for (Sighting unseen; unseen.category < m_memory[CATEGORIES]; ++unseen.category)
    {
        Stamp& stamp = subject.stamps[unseen.category];
        stamp = {stamp.fair};
        ReadClocks(stamp, unseen);
    }
    if (subject.detector)
    {
        m_memory[block + NACK_THRESHOLD] = NackThreshold(subject.nackProbability);
    }
}

void
Watch::Release(const StationAddress& station)
{
    Subject& subject = m_subjects.at(station);
    subject.block = NO_BLOCK;
    subject.summons = nullptr;
}

void
Watch::SetFairAccess(const StationAddress& station, Word category, const FairAccess& fair)
{
    m_subjects.at(station).stamps.at(category).fair = fair;
}

inline Watch::Subject*
Watch::Find(const StationAddress& station)
{
    const Word block = FindStation(m_memory, station);
    return block == NO_BLOCK ? nullptr : m_byBlock[block / BLOCK_SPACING];
}

inline void
Watch::ReadClocks(Stamp& stamp, Sighting& frame)
{
    const auto since = [](uint32_t& then, const Word* clock) {
        const uint32_t now = firmware::Reading(clock);
        return now - std::exchange(then, now);
    };
    const Word* cell = firmware::CellClocksIn(m_memory);
    const Word* own = firmware::CategoryClocksIn(m_memory, frame.category);
    frame.idleSlots = since(stamp.idleSlots, own + IDLE_CLOCK);
    frame.sureSlots = since(stamp.sureSlots, own + SURE_CLOCK);
    frame.contestedSlots = since(stamp.contestedSlots, own + CONTESTED_CLOCK);
    frame.collisions = since(stamp.collisions, cell + COLLISION_CLOCK);
    frame.lateStarts = since(stamp.lateStarts, cell + LATE_CLOCK);
    frame.blindUs = since(stamp.blindUs, cell + BLIND_CLOCK);
    const uint32_t heeded = m_heededSlots[frame.category];
    // A sleeping station misses the frames that silence the others.
    frame.heededSlots = frame.dozes ? 0 : heeded - stamp.heededSlots;
    stamp.heededSlots = heeded;
}

// A station with nothing to send lets far more slots pass than a few backoffs take.
inline void
Watch::NoteBacklog(Stamp& last, Sighting& frame)
{
    const bool prompt = frame.idleSlots < 8 * (last.fair.backoff.cwMin + 1);
    last.promptness = static_cast<uint8_t>(2 * last.promptness + (prompt ? 1 : 0));
    m_backlogUs = last.promptness == 0xFF && frame.category < VIDEO ? m_nowUs : m_backlogUs;
    frame.backlog = m_nowUs < m_backlogUs + BACKLOG_US;
}

inline void
Watch::CompareWithLast(Stamp& last, Sighting& frame)
{
    // A Block Ack resets the window, yet leaves the MPDUs that it lacks with their Retry bit set.
    const bool single = !frame.aggregate & !frame.request & !frame.triggered;
    const bool comparable = single & last.single & (frame.tid == last.tid);
    const unsigned step = (frame.sequence - last.sequence) & 0xFFF;
    frame.repeats = comparable & (step == 0) & !frame.fragment;
    // ns-3 numbers a frame anew for each RTS.
    const bool consecutive = comparable & !frame.rts & !frame.severalLinks;
    frame.skipped = consecutive & (step - 1 < MOST_SKIPPED) ? step - 1 : 0;

    const bool resent =
        single & last.single & !frame.nextFragment & (frame.retry | (frame.skipped > 0));
    // A request also follows an MPDU that has expired, or was dropped for want of a CTS.
    const bool asks = frame.request & !frame.poll & !frame.continues & !last.triggered & !last.rts &
                      (frame.collisions > 0);
    frame.first = !std::exchange(last.exists, true) || last.triggered;
    frame.afterSuppression = last.suppressed;
    frame.afterFailure = !last.suppressed && (resent || asks);

    last.sequence = frame.sequence;
    last.tid = frame.tid;
    last.suppressed = frame.suppressed;
    last.single = single;
    last.triggered = frame.triggered;
    last.rts = frame.request ? last.rts : frame.rts;
}

void
Watch::CountIn(Subject& subject, bool contends)
{
    if (m_nowUs >= m_epochEndUs)
    {
        m_sendersBefore = m_nowUs < m_epochEndUs + EPOCH_US ? m_sendersNow : 0;
        m_sendersNow = 0;
        m_epochEndUs = m_nowUs + EPOCH_US;
    }
    if (contends)
    {
        ++m_sendersNow;
        subject.epochEndUs = m_epochEndUs;
    }
}

void
Watch::See(Sighting& frame, int32_t aifsn, bool edca)
{
    m_nowUs = frame.endUs;
    if (Subject* const found = Find(frame.sender))
    {
        Subject& subject = *found;
        const Word block = subject.block;
        Stamp& last = subject.stamps[frame.category];
        ReadClocks(last, frame);
        frame.fair = last.fair;

        frame.overhangUs = std::exchange(subject.overhangUs, 0);

        CompareWithLast(last, frame);
        NoteBacklog(last, frame);

        // A gap belongs to the category whose exchange it followed, whatever the station sent next.
        if (subject.lastCategory != NO_CATEGORY)
        {
            subject.stamps[subject.lastCategory].firstGap =
                m_memory[block + FirstGap(m_memory[CATEGORIES])];
        }
        if (const Word gap = std::exchange(last.firstGap, layout::NO_GAP); gap != layout::NO_GAP)
        {
            frame.firstGap = SlotsAfterAifs(gap, frame, aifsn, edca);
        }
        frame.endsFirstGap &= subject.lastCategory == frame.category;
        // The gap that an interview is timing goes on after an aside.
        if (!frame.asked || firmware::AsksAbout(m_memory, frame.category))
        {
            subject.lastCategory = frame.triggered ? NO_CATEGORY : frame.category;
        }
        firmware::AwaitFirstGap(m_memory, block);

        frame.othersAnswered = m_answered - subject.answeredThen;
        subject.answeredThen = m_answered += frame.suppressed ? 0 : 1;
        frame.othersFailed = m_failed - subject.failedThen;
        subject.failedThen = m_failed += frame.afterFailure & !frame.suppressed;
        if (m_nowUs >= subject.epochEndUs)
        {
            // One that sends without a pause is awake, whatever it claims.
            CountIn(subject, !frame.dozes || last.promptness == 0xFF);
        }
        const bool counted = m_nowUs < subject.epochEndUs + EPOCH_US && subject.epochEndUs > 0;
        frame.stations = std::max(m_sendersNow, m_sendersBefore) + (counted ? 0 : 1);

        ++subject.frames;
        subject.nackSum += subject.nackProbability;
        if (subject.detector && m_nowUs >= subject.restUntilUs)
        {
            Verdict verdict = subject.detector->Judge(frame);
            Act(frame.sender, subject, verdict);
            verdict.question.summons &= !frame.severalLinks; // another link may serve it well
            if (verdict.question.withheld > 0 && !verdict.question.summons && !frame.suppressed)
            {
                Ask(subject, frame, verdict.question, aifsn);
            }
            if (Rarely(verdict.question.summons || subject.summons))
            {
                KeepSummons(subject, frame, verdict.question, aifsn);
            }
            if (Rarely(m_nowUs >= m_summonsDueUs) && !frame.suppressed && !frame.opensInterview)
            {
                Summon();
            }
        }
    }
    if (m_handlers.sighting)
    {
        m_handlers.sighting(frame);
    }
}

bool
Watch::Glimpse(Sighting& frame, int32_t aifsn, bool edca)
{
    Subject* const subject = Find(frame.sender);
    if (subject == nullptr)
    {
        return false;
    }
    if (subject->lastCategory == frame.category && subject->detector &&
        frame.endUs >= subject->restUntilUs)
    {
        Stamp last = subject->stamps[frame.category]; // a copy, since the frame will come again
        CompareWithLast(last, frame);
        frame.fair = last.fair;
        const Word gap = m_memory[subject->block + FirstGap(m_memory[CATEGORIES])];
        frame.firstGap =
            gap == layout::NO_GAP ? Sighting::NO_GAP : SlotsAfterAifs(gap, frame, aifsn, edca);
        subject->detector->Glimpse(frame);
    }
    if (frame.asked)
    {
        firmware::AwaitFirstGap(m_memory, subject->block);
    }
    return true;
}

void
Watch::NotifyHeeded(const StationAddress& owner, Word category, Word slots)
{
    m_heededSlots[category] += slots;
    if (Subject* const subject = Find(owner))
    {
        subject->stamps[category].heededSlots += slots;
    }
}

void
Watch::NotifyOverhang(const StationAddress& station, int64_t overhangUs)
{
    if (Subject* const subject = Find(station))
    {
        subject->overhangUs = static_cast<uint16_t>(overhangUs);
    }
}

} // namespace ns3::policing
