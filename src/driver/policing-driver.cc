// SPDX-License-Identifier: GPL-2.0-only

#include "policing-driver.h"

#include "ns3/policing-station-table.h"

#include <cmath>
#include <tuple>
#include <utility>

namespace ns3::policing
{

using namespace layout;

namespace
{

/**
 * A station is judged by its worst link, or it could pay for cheating on one by resting on another.
 * But the higher of two noisy ratios is above 1 in an honest station too. So the links that differ
 * from the worst by no more than luck are pooled with it.
 */
void
MarkWorstLink(StationReport* begin, StationReport* end)
{
    constexpr double LUCK = 6; // three deviations, each twice that of a Poisson count
    StationReport& worst = *std::max_element(begin, end, [](auto& one, auto& other) {
        return std::tie(one.seen.rateRatio, one.seen.presence) <
               std::tie(other.seen.rateRatio, other.seen.presence);
    });
    worst.decides = true;
    const auto due = [](const StationReport& report) { return std::max(1.0, report.fairFrames); };
    double sum = 0;
    double weight = 0;
    for (const StationReport* link = begin; link != end; ++link)
    {
        const double luck = LUCK * std::sqrt(1 / due(worst) + 1 / due(*link));
        if (link->seen.rateRatio >= std::max(worst.seen.rateRatio - luck, worst.seen.rateRatio / 2))
        {
            sum += link->seen.rateRatio * due(*link);
            weight += due(*link);
        }
    }
    if (weight > due(worst))
    {
        worst.pooledRatio = sum / weight;
    }
}

} // namespace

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
    for (Driver* const link : m_links)
    {
        link->m_ledger.try_emplace(station);
    }
    Account& account = m_ledger.at(station);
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
    for (Driver* const link : m_links)
    {
        if (const auto found = link->m_ledger.find(station); found != link->m_ledger.end())
        {
            link->SampleChannel();
            link->Collect(found->second);
            found->second.block = NO_BLOCK;
            RemoveStation(link->m_memory, station);
            if (link->m_watch)
            {
                link->m_watch->Release(station);
            }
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
    const std::size_t links = m_links.size();
    std::vector<StationReport> reports(m_ledger.size() * links);
    for (std::size_t index = 0; index < links; ++index)
    {
        Driver& link = *m_links[index];
        link.SampleChannel();
        std::size_t place = index;
        for (auto& [station, account] : link.m_ledger)
        {
            link.Collect(account);
            StationReport& report = reports[std::exchange(place, place + links)];
            report = link.Report(station, account);
            report.link = static_cast<uint8_t>(index);
            report.decides = false;
        }
    }
    for (std::size_t first = 0; first < reports.size(); first += links)
    {
        MarkWorstLink(&reports[first], &reports[first] + links);
    }
    return reports;
}

std::vector<StationReport>
Driver::Update()
{
    std::vector<StationReport> reports = Measure();
    for (std::size_t first = 0; first < reports.size(); first += m_links.size())
    {
        m_controller.GetPolicy().UsesDetector() ? ShowToDetectors(&reports[first])
                                                : Judge(&reports[first]);
    }
    RestartPeriod();
    return reports;
}

/// @param links one station's reports
void
Driver::Judge(StationReport* links)
{
    StationReport* const end = links + m_links.size();
    StationReport& worst = *std::find_if(links, end, [](auto& one) { return one.decides; });
    const StationAddress station = worst.seen.station;
    const bool associated = std::any_of(m_links.begin(), m_links.end(), [&](const Driver* link) {
        return link->m_ledger.at(station).block != NO_BLOCK;
    });
    if (!associated && worst.frames == 0)
    {
        return;
    }
    Standing standing = worst.standing;
    worst.expelled = m_controller.Judge(standing, worst.Overall()) && associated;
    worst.flagged = m_controller.Flags(worst.standing.penalty, standing.penalty);
    worst.peakScore = m_controller.GetPolicy().enabled ? standing.penalty : NAN;
    std::for_each(links, end, [&](StationReport& report) { report.standing = standing; });
    SetStanding(station, standing);
    if (worst.expelled)
    {
        Release(station);
    }
}

void
Driver::ShowToDetectors(StationReport* links)
{
    for (std::size_t link = 0; link < m_links.size(); ++link)
    {
        m_links[link]->m_watch->EndPeriod(links[link].seen);
    }
    for (std::size_t link = 0; link < m_links.size(); ++link)
    {
        const StationAddress& station = links[link].seen.station;
        links[link].standing = StandingOf(station);
        links[link].peakScore = m_links[link]->m_watch->SummaryOf(station).peakScore;
    }
}

void
Driver::RestartPeriod()
{
    for (Driver* const link : m_links)
    {
        link->SampleChannel();
        for (Yardstick& yardstick : link->m_yardsticks)
        {
            yardstick.fairFrames = 0;
        }
        for (auto& [station, account] : link->m_ledger)
        {
            link->Collect(account);
            account.frames = {};
            account.fairFrames = {};
        }
        if (link->m_watch)
        {
            link->m_watch->RestartPeriod();
        }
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
    SetStanding(station, {penalty, StandingOf(station).defiantPeriods});
}

void
Driver::SetStanding(const StationAddress& station, const Standing& standing)
{
    for (Driver* const link : m_links)
    {
        Account& account = link->m_ledger[station];
        account.standing = standing;
        link->WriteNackProbability(account);
    }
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
