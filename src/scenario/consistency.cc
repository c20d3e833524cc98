// SPDX-License-Identifier: GPL-2.0-only

#include "scenario/consistency.h"

#include "input/input-error.h"

#include <algorithm>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <set>

namespace ns3::policing
{
namespace
{

/// Refuses and warns at the place of a section's keys.
class Checker
{
  public:
    using Keys = std::initializer_list<const char*>;

    Checker(const Section& section, Warnings& warnings)
        : m_section(section),
          m_warnings(warnings)
    {
    }

    template <typename... Arguments>
    void RefuseIf(bool wrong, Keys keys, const char* format, const Arguments&... arguments) const
    {
        if (wrong)
        {
            throw InputError(Place(keys) + fmt::format(fmt::runtime(format), arguments...));
        }
    }

    template <typename... Arguments>
    void WarnIf(bool odd, Keys keys, const char* format, const Arguments&... arguments) const
    {
        if (odd)
        {
            m_warnings.push_back(Place(keys) + fmt::format(fmt::runtime(format), arguments...));
        }
    }

  private:
    /// Where the first of the keys that the user gave stands.
    std::string Place(Keys keys) const
    {
        for (const char* key : keys)
        {
            if (const Value* value = m_section.Find(key))
            {
                return value->origin + ": ";
            }
        }
        return m_section.origin + ": ";
    }

    const Section& m_section;
    Warnings& m_warnings;
};

void
CheckRate(const Checker& check, const Standard& standard, double rateMbps, uint32_t mcs)
{
    const std::vector<double>& rates = standard.ratesMbps;
    check.RefuseIf(!rates.empty() && std::find(rates.begin(), rates.end(), rateMbps) == rates.end(),
                   {"rate"},
                   "rate = {} is not a rate of {}; allowed: {}",
                   rateMbps,
                   standard.name,
                   fmt::join(rates, ", "));
    check.RefuseIf(rates.empty() && mcs > standard.highestMcs,
                   {"mcs"},
                   "mcs = {} is not an MCS of {}; allowed: 0 to {}",
                   mcs,
                   standard.name,
                   standard.highestMcs);
}

void
CheckTop(const Checker& check, const Scenario& scenario)
{
    CheckRate(check, *scenario.standard, scenario.rateMbps, scenario.mcs);
    check.RefuseIf(scenario.standard->Aggregates() && !scenario.qos,
                   {"qos"},
                   "qos = false, but {} always has QoS; allowed: true",
                   scenario.standard->name);
    check.RefuseIf(ToMicroseconds(scenario.warmupS) >= ToMicroseconds(scenario.durationS),
                   {"warmup"},
                   "warmup = {} leaves nothing to measure; allowed: less than duration = {}",
                   scenario.warmupS,
                   scenario.durationS);
    check.RefuseIf(scenario.StationCount() == 0,
                   {},
                   "there are no stations; allowed: one or more [[stations]] with a count above 0");

    const bool policed = scenario.policy.enabled;
    check.WarnIf(policed && scenario.policy.alpha >= 1,
                 {"policing.alpha"},
                 "policing.alpha = {} is outside the paper's range of 0 to 1, and the penalty may "
                 "oscillate",
                 scenario.policy.alpha);
    check.WarnIf(policed && scenario.updatePeriodS >= scenario.durationS,
                 {"policing.update_period", "duration"},
                 "policing.update_period = {} is not shorter than duration = {}, so nobody is "
                 "ever penalised",
                 scenario.updatePeriodS,
                 scenario.durationS);
    check.WarnIf(scenario.updatePeriodS < 0.5,
                 {"policing.update_period"},
                 "policing.update_period = {} holds too few frames for a sound rate_ratio",
                 scenario.updatePeriodS);
}

void
CheckAccess(const Checker& check, const Scenario& scenario, const Group& group)
{
    const Access& access = group.access;
    check.RefuseIf(access.cwMin > access.cwMax,
                   {"cw_min", "cw_max"},
                   "cw_min = {} is above cw_max = {}; allowed: cw_min up to cw_max",
                   access.cwMin,
                   access.cwMax);
    for (const auto& [key, window] : {std::pair{"cw_min", access.cwMin}, {"cw_max", access.cwMax}})
    {
        check.WarnIf(window >= 2 && (window & (window - 1)) == 0,
                     {key},
                     "{0} = {1} draws from 0..{1}, which is {2} values; the paper's window of {1} "
                     "is written {0} = {3}",
                     key,
                     window,
                     window + 1,
                     window - 1);
    }
    check.WarnIf(access.txopMs > 0 && access.TxopUs() < 200,
                 {"txop"},
                 "txop = {} is in milliseconds, and too short for a second frame",
                 access.txopMs);
    check.RefuseIf(NeedsQos(group) && !scenario.qos,
                   {"txop", "access_category"},
                   "txop and access_category need QoS, but qos = false; allowed: qos = true, or "
                   "no qos key");
    check.RefuseIf(group.category != AccessCategory::BEST_EFFORT && !scenario.IsHonest(group),
                   {"access_category"},
                   "access_category: a group outside best effort cannot cheat; allowed: its "
                   "default cw_min, cw_max, aifsn, txop, retry_limit and strategy");
    check.WarnIf(group.strategy == "watchful" && access.cwMin >= scenario.fairCwMin,
                 {"strategy.kind"},
                 "the watchful strategy lowers the window to cw_min = {}, which is no cheat",
                 access.cwMin);
}

void
CheckSchedule(const Checker& check, const Scenario& scenario, const Group& group)
{
    const std::vector<double>& starts = group.startsS;
    const std::vector<double>& stops = group.stopsS;
    bool alternates = stops.size() == starts.size() || stops.size() + 1 == starts.size();
    for (std::size_t i = 0; alternates && i < stops.size(); ++i)
    {
        alternates = starts[i] < stops[i] && (i + 1 == starts.size() || stops[i] < starts[i + 1]);
    }
    check.RefuseIf(!alternates,
                   {"stop", "start"},
                   "start and stop do not alternate; allowed: rising times, as in start = [0, 60] "
                   "and stop = [30, 90], where the last stop may be left out");
    check.WarnIf(starts.front() >= scenario.durationS,
                 {"start"},
                 "start = {} is not before duration = {}, so the group never joins",
                 starts.front(),
                 scenario.durationS);
}

} // namespace

bool
NeedsQos(const Group& group)
{
    return group.access.txopMs > 0 || group.category != AccessCategory::BEST_EFFORT;
}

void
CheckConsistency(const Scenario& scenario, const Document& document, Warnings& warnings)
{
    CheckTop({document.top, warnings}, scenario);
    std::set<std::string> names;
    std::size_t stations = 0;
    for (std::size_t index = 0; index < scenario.groups.size(); ++index)
    {
        const Group& group = scenario.groups[index];
        const Checker check(document.groups[index], warnings);
        check.RefuseIf(!names.insert(group.name).second,
                       {"name"},
                       "name = \"{}\" is taken; allowed: one name for each group",
                       group.name);
        stations += group.count;
        check.RefuseIf(stations > layout::MAX_STATIONS,
                       {"count"},
                       "count = {} makes {} stations; allowed: up to {} in all",
                       group.count,
                       stations,
                       layout::MAX_STATIONS);
        CheckRate(check, *scenario.standard, group.rateMbps, group.mcs);
        CheckAccess(check, scenario, group);
        CheckSchedule(check, scenario, group);
    }
}

} // namespace ns3::policing
