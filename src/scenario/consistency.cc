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

using Categories = std::vector<AccessCategory>;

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
CheckRate(const Checker& check, const Scenario& scenario, double rateMbps, uint32_t mcs)
{
    const Standard& standard = *scenario.standard;
    const std::vector<double>& rates = standard.ratesMbps;
    check.RefuseIf(!rates.empty() && std::find(rates.begin(), rates.end(), rateMbps) == rates.end(),
                   {"rate"},
                   "rate = {} is not a rate of {}; allowed: {}",
                   rateMbps,
                   standard.name,
                   fmt::join(rates, ", "));
    const std::vector<uint32_t> mcss = standard.Mcss(scenario.channelWidthMhz, scenario.streams);
    check.RefuseIf(rates.empty() && std::find(mcss.begin(), mcss.end(), mcs) == mcss.end(),
                   {"mcs"},
                   "mcs = {} is not an MCS of {} with channel_width = {} and streams = {}; "
                   "allowed: {}",
                   mcs,
                   standard.name,
                   scenario.channelWidthMhz,
                   scenario.streams,
                   fmt::join(mcss, ", "));
}

void
CheckWidth(const Checker& check, const Scenario& scenario)
{
    std::vector<uint32_t> widths;
    for (uint32_t width = 20; width <= scenario.standard->widestMhz; width *= 2)
    {
        widths.push_back(width);
    }
    check.RefuseIf(std::count(widths.begin(), widths.end(), scenario.channelWidthMhz) == 0,
                   {"channel_width"},
                   "channel_width = {} is not a width of {}; allowed: {}",
                   scenario.channelWidthMhz,
                   scenario.standard->name,
                   fmt::join(widths, ", "));
}

void
CheckGuardInterval(const Checker& check, const Scenario& scenario)
{
    const std::vector<double> allowed = scenario.standard->GuardIntervalsUs();
    check.RefuseIf(std::count(allowed.begin(), allowed.end(), scenario.guardIntervalUs) == 0,
                   {"guard_interval"},
                   "guard_interval = {} is not one of {}; allowed: {} us",
                   scenario.guardIntervalUs,
                   scenario.standard->name,
                   fmt::join(allowed, ", "));
}

/// @param inherited what the AP would do by default, which has been checked; null at the top
void
CheckPolicing(const Checker& check,
              const Scenario& scenario,
              const AccessPoint& ap,
              const AccessPoint* inherited)
{
    const Policy& policy = ap.policy;
    const bool responds = policy.DetectorResponds();
    check.WarnIf(responds && policy.response != Response::NONE,
                 {"policing.response"},
                 "policing.response is ignored, since the scheme \"{}\" has a response of its own",
                 policy.scheme);
    check.RefuseIf(
        policy.UsesDetector() && !responds && policy.response == Response::DISASSOCIATE &&
            !policy.disassociate,
        {"policing.response", "policing.disassociate"},
        "policing.response = \"disassociate\", but policing.disassociate = false; allowed: true");
    const bool policed =
        policy.enabled && (!policy.UsesDetector() || policy.scheme == "throughput-2011");
    const bool wasPoliced = inherited != nullptr && inherited->policy.enabled;
    const bool ownPeriod = inherited == nullptr || ap.updatePeriodS != inherited->updatePeriodS;
    check.WarnIf(policy.enabled && !policy.UsesDetector() && ap.policy.alpha >= 1 &&
                     !(wasPoliced && ap.policy.alpha == inherited->policy.alpha),
                 {"policing.alpha"},
                 "policing.alpha = {} is outside the paper's range of 0 to 1, and the penalty may "
                 "oscillate",
                 ap.policy.alpha);
    check.WarnIf(policed && ap.updatePeriodS >= scenario.durationS && (ownPeriod || !wasPoliced),
                 {"policing.update_period", "duration"},
                 "policing.update_period = {} is not shorter than duration = {}, so nobody is "
                 "ever penalised",
                 ap.updatePeriodS,
                 scenario.durationS);
    check.WarnIf(ap.updatePeriodS < 0.5 && ownPeriod,
                 {"policing.update_period"},
                 "policing.update_period = {} holds too few frames for a sound rate_ratio",
                 ap.updatePeriodS);
}

void
CheckTop(const Checker& check, const Scenario& scenario)
{
    CheckWidth(check, scenario);
    CheckGuardInterval(check, scenario);
    check.RefuseIf(
        scenario.fairCwMin > scenario.fairCwMax,
        {"fair_cw_max", "fair_cw_min"},
        "fair_cw_min = {} is above fair_cw_max = {}; allowed: fair_cw_min up to fair_cw_max",
        scenario.fairCwMin,
        scenario.fairCwMax);
    CheckRate(check, scenario, scenario.rateMbps, scenario.mcs);
    check.RefuseIf(scenario.standard->Aggregates() && !scenario.qos,
                   {"qos"},
                   "qos = false, but {} always has QoS; allowed: true",
                   scenario.standard->name);
    check.RefuseIf(ToMicroseconds(scenario.warmupS) >= ToMicroseconds(scenario.durationS),
                   {"warmup"},
                   "warmup = {} leaves nothing to measure; allowed: less than duration = {}",
                   scenario.warmupS,
                   scenario.durationS);
    check.RefuseIf(scenario.fairTxopMs > 0 && !scenario.qos,
                   {"fair_txop"},
                   "fair_txop needs QoS, but qos = false; allowed: qos = true, or no qos key");
    check.RefuseIf(scenario.StationCount() == 0,
                   {},
                   "there are no stations; allowed: one or more [[stations]] with a count above 0");
    CheckPolicing(check, scenario, scenario.DefaultAp(), nullptr);
}

void
CheckAps(const Scenario& scenario, const Document& document, Warnings& warnings)
{
    const AccessPoint inherited = scenario.DefaultAp();
    std::set<std::string> names;
    for (std::size_t index = 0; index < scenario.aps.size(); ++index)
    {
        const AccessPoint& ap = scenario.aps[index];
        const Checker check(document.aps[index], warnings);
        check.RefuseIf(!names.insert(ap.name).second,
                       {"name"},
                       "name = \"{}\" is taken; allowed: one name for each AP",
                       ap.name);
        CheckPolicing(check, scenario, ap, &inherited);
    }
}

void
CheckMembership(const Checker& check, const Scenario& scenario, const Group& group)
{
    std::vector<std::string> names;
    names.reserve(scenario.aps.size());
    for (const AccessPoint& ap : scenario.aps)
    {
        names.push_back(ap.name);
    }
    check.RefuseIf(!group.ap.empty() && std::count(names.begin(), names.end(), group.ap) == 0,
                   {"ap"},
                   "ap = {} names no AP; {}",
                   Value{group.ap}.Excerpt(),
                   names.empty() ? "allowed: a name from [[aps]], of which there are none"
                                 : "did you mean " + Nearest(group.ap, names) + '?');
}

void
CheckLinks(const Checker& check, const Scenario& scenario, const Group& group)
{
    const std::vector<uint8_t> own = scenario.LinksOf(group);
    const std::vector<uint8_t> cheated = scenario.CheatLinksOf(group);
    check.RefuseIf(own.back() >= scenario.links,
                   {"links"},
                   "links names link {}, but links = {} at the top; allowed: {}",
                   own.back(),
                   scenario.links,
                   fmt::join(scenario.LinksOf({}), ", "));
    check.RefuseIf(!std::includes(own.begin(), own.end(), cheated.begin(), cheated.end()),
                   {"cheat_links"},
                   "cheat_links names a link that the group does not use; allowed: {}",
                   fmt::join(own, ", "));
    check.WarnIf(cheated != own && group.access.retryLimit != Backoff().retryLimit,
                 {"retry_limit"},
                 "retry_limit holds on all of a station's links, whatever cheat_links says");
}

void
CheckAggregation(const Checker& check, const Scenario& scenario, const Group& group)
{
    const Standard& standard = *scenario.standard;
    if (!standard.Aggregates())
    {
        return;
    }
    check.RefuseIf(group.maxAmpduBytes > standard.largestAmpduBytes,
                   {"max_ampdu"},
                   "max_ampdu = {} is more than {} has; allowed: up to {}",
                   group.maxAmpduBytes,
                   standard.name,
                   standard.largestAmpduBytes);
    check.WarnIf(group.maxAmpduBytes > 0 && group.maxAmpduBytes <= 256,
                 {"max_ampdu"},
                 "max_ampdu = {} is in bytes, not in frames",
                 group.maxAmpduBytes);
    for (const Group* other = scenario.groups.data(); other != &group; ++other)
    {
        const bool sameQueue = group.direction == Direction::DOWN &&
                               other->direction == Direction::DOWN &&
                               scenario.ApOf(*other) == scenario.ApOf(group);
        for (const AccessCategory category : sameQueue ? group.Categories() : Categories())
        {
            const Categories theirs = other->Categories();
            check.RefuseIf(std::count(theirs.begin(), theirs.end(), category) > 0 &&
                               scenario.MaxAmpduBytes(*other, category) !=
                                   scenario.MaxAmpduBytes(group, category),
                           {"max_ampdu", "direction"},
                           "max_ampdu differs from that of the group \"{}\"; allowed: one size for "
                           "all that an AP sends in one access category",
                           other->name);
        }
    }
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
    check.RefuseIf(
        NeedsQos(group) && !scenario.qos,
        {"txop", "access_category", "other_categories", "power_save"},
        "power_save, txop and access_category need QoS, but qos = false; allowed: qos = true, or "
        "no qos key");
    const Categories categories = group.Categories();
    check.RefuseIf(std::set(categories.begin(), categories.end()).size() < categories.size(),
                   {"other_categories"},
                   "other_categories repeats a category; allowed: each one once, and not that of "
                   "access_category");
    check.WarnIf(group.strategy == "watchful" &&
                     access.cwMin >= scenario.HonestAccess(group.category).cwMin,
                 {"strategy.kind"},
                 "the watchful strategy lowers the window to cw_min = {}, which is no cheat",
                 access.cwMin);
}

void
CheckTricks(const Checker& check, const Scenario& scenario, const Group& group)
{
    const std::string& strategy = group.strategy;
    const bool forges =
        strategy == "hide-retry" || strategy == "renumber" || strategy == "feign-retry";
    const auto kept = group.strategyParameters.find("keep");
    const bool needsSettings = (forges || strategy == "take-turns" || strategy == "fresh-address" ||
                                strategy == "polite") &&
                               (kept == group.strategyParameters.end() || kept->second == 1);
    check.WarnIf(needsSettings && group.access == scenario.HonestAccess(group.category),
                 {"strategy.kind"},
                 "the {} strategy only disguises a cheat, and this group has the fair settings; "
                 "give it a cw_min, say",
                 strategy);
    check.WarnIf(forges && scenario.standard->Aggregates(),
                 {"strategy.kind"},
                 "the {} strategy changes no frame on {}, where Block Ack has no use for it",
                 strategy,
                 scenario.standard->name);
    if (strategy == "raised-carrier-sense")
    {
        const double apDbm = PowerDbmAt(group.distanceM);
        const double thresholdDbm = group.strategyParameters.at("threshold");
        check.RefuseIf(thresholdDbm >= apDbm,
                       {"strategy.threshold", "distance"},
                       "strategy.threshold = {} makes it deaf to its AP; allowed: below {:.1f} at "
                       "this distance",
                       thresholdDbm,
                       std::floor(10 * apDbm) / 10);
    }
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
    // Without QoS, ns-3's AP does not hold frames back for a station that sleeps.
    return group.access.txopMs > 0 || group.powerSave ||
           group.Categories() != Categories{AccessCategory::BEST_EFFORT};
}

void
CheckConsistency(const Scenario& scenario, const Document& document, Warnings& warnings)
{
    CheckTop({document.top, warnings}, scenario);
    CheckAps(scenario, document, warnings);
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
        CheckMembership(check, scenario, group);
        CheckLinks(check, scenario, group);
        CheckRate(check, scenario, group.rateMbps, group.mcs);
        CheckAggregation(check, scenario, group);
        CheckAccess(check, scenario, group);
        CheckTricks(check, scenario, group);
        CheckSchedule(check, scenario, group);
    }
}

} // namespace ns3::policing
