// SPDX-License-Identifier: GPL-2.0-only

#include "policing-driver.h"

#include "ns3/policing-station-table.h"

#include <cmath>
#include <utility>

namespace ns3::policing
{

using namespace layout;

Word
NackThreshold(double nackProbability)
{
    return static_cast<Word>(std::min<long>(std::lround(nackProbability * 65536), NACK_ALWAYS));
}

Driver::Driver(SharedMemory& memory,
               const Policy& policy,
               const std::vector<FairAccess>& fair,
               bool watching)
    : m_memory(memory),
      m_controller(policy)
{
    FormatMemory(m_memory, static_cast<Word>(fair.size()), watching || policy.UsesDetector());
    if (HasClocks(m_memory))
    {
        m_watch = FrameJudge::Create(m_memory, [this](auto& station) { Release(station); });
    }
    Configure(policy, fair);
}

void
Driver::Configure(const Policy& policy, const std::vector<FairAccess>& fair)
{
    if (fair.size() != m_memory[CATEGORIES])
    {
        throw std::invalid_argument("the number of access categories cannot change");
    }
    if (m_watch)
    {
        m_watch->SetPolicy(policy);
    }
    else if (policy.UsesDetector())
    {
        throw std::invalid_argument("the scheme cannot change from \"paper\" during a run");
    }
    m_yardsticks.resize(std::max(m_yardsticks.size(), fair.size()));
    for (Word category = 0; category < m_memory[CATEGORIES]; ++category)
    {
        m_yardsticks[category].category = category;
        m_yardsticks[category].fair = fair[category];
    }
    for (Yardstick& yardstick : m_yardsticks)
    {
        if (!yardstick.estimator || policy.estimator != m_controller.GetPolicy().estimator)
        {
            yardstick.estimator = Estimators().Create(policy.estimator);
        }
    }
    m_controller.SetPolicy(policy);
    m_memory[CONTROL] =
        (policy.enabled ? CONTROL_ENFORCE : 0) | (policy.surcharge ? CONTROL_SURCHARGE : 0);
    for (const auto& [station, account] : m_ledger)
    {
        ShareRules(station, account);
    }
}

void
Driver::ShareRules(const StationAddress& station, const Account& account)
{
    const bool watched = m_watch && account.block != NO_BLOCK;
    for (Word category = 0; watched && category < m_memory[CATEGORIES]; ++category)
    {
        const std::size_t yardstick = category == 0 ? account.bestEffortYardstick : category;
        m_watch->SetFairAccess(station, category, m_yardsticks[yardstick].fair);
    }
}

bool
Driver::IsBanned(const StationAddress& station, int64_t nowUs) const
{
    return m_watch && m_watch->IsBanned(station, nowUs);
}

bool
Driver::Admit(const StationAddress& station)
{
    const Word block = InsertStation(m_memory, station);
    if (block == NO_BLOCK)
    {
        return false;
    }
    SampleChannel();
    Account& account = m_ledger[station];
    SetYardstick(account, 0);
    account.block = block;
    WriteNackProbability(account);
    if (m_watch)
    {
        m_watch->Admit(station, block);
    }
    ShareRules(station, account);
    return true;
}

void
Driver::SetOwnAccess(const StationAddress& station, const std::optional<FairAccess>& fair)
{
    SampleChannel();
    std::size_t index = fair ? m_memory[CATEGORIES] : 0;
    while (fair && index < m_yardsticks.size() && !(m_yardsticks[index].fair == *fair))
    {
        ++index;
    }
    if (fair && index == m_yardsticks.size())
    {
        m_yardsticks.push_back({0, *fair, Estimators().Create(m_controller.GetPolicy().estimator)});
    }
    SetYardstick(m_ledger.at(station), index);
    ShareRules(station, m_ledger.at(station));
}

void
Driver::SetYardstick(Account& account, std::size_t yardstick)
{
    Collect(account);
    account.bestEffortYardstick = yardstick;
    account.chargedTo[0] = FairFramesOf(account, 0);
}

double
Driver::FairFramesOf(const Account& account, Word category) const
{
    return m_yardsticks[category == 0 ? account.bestEffortYardstick : category].fairFrames;
}

void
Driver::Release(const StationAddress& station)
{
    if (const auto found = m_ledger.find(station); found != m_ledger.end())
    {
        SampleChannel();
        Collect(found->second);
        found->second.block = NO_BLOCK;
        RemoveStation(m_memory, station);
        if (m_watch)
        {
            m_watch->Release(station);
        }
    }
}

void
Driver::ServiceInterrupt()
{
    SampleChannel();
    if ((m_memory[STATUS] & STATUS_FRAMES_HIGH) != 0)
    {
        for (auto& [station, account] : m_ledger)
        {
            Collect(account);
        }
    }
    m_memory[STATUS] = 0;
}

std::vector<StationReport>
Driver::Measure()
{
    SampleChannel();
    std::vector<StationReport> reports;
    reports.reserve(m_ledger.size());
    for (auto& [station, account] : m_ledger)
    {
        Collect(account);
        reports.push_back(Report(station, account));
    }
    return reports;
}

std::vector<StationReport>
Driver::Update()
{
    std::vector<StationReport> reports = Measure();
    auto report = reports.begin();
    for (auto& [station, account] : m_ledger)
    {
        const bool associated = account.block != NO_BLOCK;
        if (m_controller.GetPolicy().UsesDetector())
        {
            m_watch->EndPeriod(report->seen);
            report->standing = StandingOf(station);
            report->peakScore = m_watch->SummaryOf(station).peakScore;
        }
        else if (associated || report->frames > 0)
        {
            report->expelled = m_controller.Judge(account.standing, report->seen) && associated;
            report->flagged =
                m_controller.Flags(report->standing.penalty, account.standing.penalty);
            report->peakScore = m_controller.GetPolicy().enabled ? account.standing.penalty : NAN;
            report->standing = account.standing;
            WriteNackProbability(account);
        }
        if (report->expelled)
        {
            Release(station);
        }
        ++report;
    }
    RestartPeriod();
    return reports;
}

void
Driver::RestartPeriod()
{
    SampleChannel();
    for (Yardstick& yardstick : m_yardsticks)
    {
        yardstick.fairFrames = 0;
    }
    for (auto& [station, account] : m_ledger)
    {
        Collect(account);
        account.frames = {};
        account.fairFrames = {};
    }
    if (m_watch)
    {
        m_watch->RestartPeriod();
    }
}

Standing
Driver::StandingOf(const StationAddress& station) const
{
    const auto found = m_ledger.find(station);
    if (found == m_ledger.end())
    {
        return {};
    }
    return m_controller.GetPolicy().UsesDetector() ? Standing{m_watch->NackProbability(station)}
                                                   : found->second.standing;
}

void
Driver::SetPenalty(const StationAddress& station, double penalty)
{
    if (m_controller.GetPolicy().UsesDetector() || !std::isfinite(penalty))
    {
        throw std::invalid_argument("a penalty must be finite, and needs the scheme \"paper\"");
    }
    Account& account = m_ledger[station];
    account.standing.penalty = penalty;
    WriteNackProbability(account);
}

// The fair rate is not linear in the counters, so it is summed over short samples: one estimate
// for a whole period would wrong honest stations whenever the load changed within it.
void
Driver::SampleChannel()
{
    if ((m_memory[STATUS] & STATUS_OVERFLOW) != 0)
    {
        throw std::overflow_error("a firmware counter overflowed before the driver read it");
    }
    for (Word category = 0; category < m_memory[CATEGORIES]; ++category)
    {
        const auto take = [&](ChannelCounter counter) -> double {
            return std::exchange(m_memory[ChannelBank(category) + counter], 0);
        };
        const ChannelSample sample{take(EXCHANGES),
                                   take(COLLISIONS),
                                   take(EARLY_COLLISIONS),
                                   {take(SLOTS), take(BUSY)},
                                   {take(TIMEOUT_SLOTS), take(TIMEOUT_BUSY)},
                                   {take(EIFS_SLOTS), take(EIFS_BUSY)}};
        for (Yardstick& yardstick : m_yardsticks)
        {
            if (yardstick.category == category && (sample.exchanges > 0 || sample.all.slots > 0))
            {
                yardstick.fairFrames += yardstick.estimator->FairFrames(sample, yardstick.fair);
            }
        }
    }
}

void
Driver::Collect(Account& account)
{
    for (Word category = 0; category < m_memory[CATEGORIES]; ++category)
    {
        const double fairFrames = FairFramesOf(account, category);
        if (account.block != NO_BLOCK)
        {
            account.frames[category] +=
                std::exchange(m_memory[account.block + FRAMES + category], 0);
            account.fairFrames[category] += fairFrames - account.chargedTo[category];
        }
        account.chargedTo[category] = fairFrames;
    }
}

// Each category has a backoff of its own, so a station is judged by the one furthest over its rate.
StationReport
Driver::Report(const StationAddress& station, const Account& account) const
{
    const double busiest = *std::max_element(account.frames.begin(), account.frames.end());
    StationReport worst;
    for (Word category = 0; category < m_memory[CATEGORIES]; ++category)
    {
        // A cheat can leave no slot idle. One frame, the counter's step, keeps its ratio finite.
        const double due = std::max(1.0, account.fairFrames[category]);
        // The highest of several noisy ratios is above 1 in an honest station too. So its lesser
        // categories, which may get a handful of frames, are allowed two deviations of a count.
        const double luck = account.frames[category] < busiest ? 2 * std::sqrt(due) : 0;
        const double ratio = account.frames[category] / (due + luck);
        if (category == 0 || ratio > worst.seen.rateRatio)
        {
            worst.seen = {station, ratio, due / std::max(1.0, FairFramesOf(account, category))};
            worst.frames = account.frames[category];
            worst.fairFrames = account.fairFrames[category];
        }
    }
    if (account.block == NO_BLOCK && worst.frames == 0 && worst.fairFrames == 0)
    {
        worst.seen.presence = 0;
    }
    worst.standing = account.standing;
    if (m_controller.GetPolicy().UsesDetector())
    {
        const FrameJudge::Summary summary = m_watch->SummaryOf(station);
        worst.standing = StandingOf(station);
        worst.meanNackProbability = summary.nackProbability;
        worst.peakScore = summary.peakScore;
    }
    return worst;
}

void
Driver::WriteNackProbability(const Account& account)
{
    if (account.block != NO_BLOCK)
    {
        m_memory[account.block + NACK_THRESHOLD] =
            NackThreshold(account.standing.NackProbability());
    }
}

} // namespace ns3::policing
