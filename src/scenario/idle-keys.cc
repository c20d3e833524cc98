// SPDX-License-Identifier: GPL-2.0-only

#include "scenario/idle-keys.h"

#include "scenario/mcs-airtime.h"
#include "scenario/writer.h"

#include <algorithm>

namespace ns3::policing
{
namespace
{

/// Whether a name is among some. One that ends in a dot stands for all that begin with it.
bool
IsAmong(std::string_view name, std::initializer_list<std::string_view> names)
{
    return std::any_of(names.begin(), names.end(), [&](std::string_view one) {
        return one.back() == '.' ? name.substr(0, one.size()) == one : name == one;
    });
}

template <typename Test>
bool
AnyGroup(const Scenario& scenario, Test test)
{
    return std::any_of(scenario.groups.begin(), scenario.groups.end(), [&](const Group& group) {
        return group.count > 0 && test(group);
    });
}

bool
AnyUses(const Scenario& scenario, AccessCategory category)
{
    return AnyGroup(scenario, [&](const Group& group) {
        const std::vector<AccessCategory> own = group.Categories();
        return std::count(own.begin(), own.end(), category) > 0;
    });
}

bool
AllHearEqually(const Scenario& scenario)
{
    const auto isFar = [](const Group& any) { return any.distanceM > Group().distanceM; };
    return scenario.aps.size() <= 1 && !AnyGroup(scenario, isFar);
}

bool
IsTcp(const Group& group)
{
    return group.traffic == Traffic::TCP || group.traffic == Traffic::WEB;
}

/// Whether data frames go this way between its stations and their AP.
bool
Carries(const Group& group, Direction direction)
{
    return group.traffic != Traffic::NONE && (group.direction == direction || IsTcp(group));
}

/// Whether its strategy never makes it leave or pause. A user's own may.
bool
OnlyChangesContention(const Group& group)
{
    return group.strategy == "on-off" ? group.strategyParameters.at("silent") == 0
                                      : IsAmong(group.strategy,
                                                {"take-turns",
                                                 "hop-links",
                                                 "watchful",
                                                 "bandit",
                                                 "ignore-acks",
                                                 "inflate-duration",
                                                 "inflate-rts",
                                                 "least-favourable",
                                                 "alternating",
                                                 "fair-first",
                                                 "hide-retry",
                                                 "renumber",
                                                 "polite",
                                                 "feign-retry"});
}

bool
MayReturn(const Group& group)
{
    return group.startsS.size() > 1 ||
           !(IsAmong(group.strategy, {"fixed", "on-off", "raised-carrier-sense"}) ||
             OnlyChangesContention(group));
}

/// Whether a frame's last attempt comes before its window has passed the lesser of two limits.
bool
StaysBelow(const Scenario& scenario, const Group& group, uint32_t otherCwMax)
{
    // An unanswered RTS or Block Ack Request doubles the window without limit.
    const Backoff unbounded{group.access.cwMin, UINT32_MAX - 1, group.access.retryLimit};
    return !scenario.standard->Aggregates() && !group.rts &&
           unbounded.Window(unbounded.retryLimit - 1) - 1 <=
               std::min(group.access.cwMax, otherCwMax);
}

const char*
WhyControllerIsIdle(const Policy& policy, bool updates, const std::string& key)
{
    const bool ofPenalties = !IsAmong(key,
                                      {"policing.enabled",
                                       "policing.scheme",
                                       "policing.update_period",
                                       "policing.estimator",
                                       "policing.surcharge",
                                       "policing.precision"});
    if (ofPenalties && (!policy.enabled || !updates))
    {
        return policy.enabled ? "no update period ends before the run does"
                              : "policing.enabled = false";
    }
    return key == "policing.disassociation_periods" && !policy.disassociate
               ? "policing.disassociate = false"
               : nullptr;
}

const char*
WhyResponseIsIdle(const Scenario& scenario, const Policy& policy, const std::string& key)
{
    const bool responds = policy.DetectorResponds();
    if (key == "policing.enabled" && !responds && policy.response == Response::NONE)
    {
        return "the scheme only detects, and policing.response is \"none\"";
    }
    if (!policy.enabled &&
        IsAmong(
            key,
            {"policing.response", "policing.suppression", "policing.ban", "policing.disassociate"}))
    {
        return "policing.enabled = false";
    }
    if (key == "policing.suppression" && (responds || policy.response != Response::SUPPRESS))
    {
        return responds ? "the scheme has a response of its own"
                        : "policing.response is not \"suppress\"";
    }
    const bool bans =
        responds ? policy.scheme != "throughput-2011" : policy.response == Response::DISASSOCIATE;
    if (!bans && IsAmong(key, {"policing.ban", "policing.disassociate"}))
    {
        return "this scheme and response ban nobody";
    }
    const bool expelsForGood =
        policy.enabled && policy.disassociate && bans && !AnyGroup(scenario, MayReturn);
    if (expelsForGood && (key == "policing.ban" || (key == "policing.hold" && !responds)))
    {
        return "a disassociated station only returns at its next start, or by its strategy";
    }
    if ((key == "policing.robust.voice_share" && !AnyUses(scenario, AccessCategory::VOICE)) ||
        (key == "policing.robust.video_share" && !AnyUses(scenario, AccessCategory::VIDEO)))
    {
        return "no group uses that access category";
    }
    return nullptr;
}

const char*
WhyRadioIsIdle(const Scenario& scenario, const Policy& policy)
{
    // Overlaps count as collisions, by which a Block Ack Request shows a failure.
    const bool idle =
        IsAmong(policy.scheme,
                {"paper", "robust", "domino", "sprt", "cusum", "fair-share", "throughput-2011"}) ||
        (policy.scheme == "ks" && !scenario.standard->Aggregates());
    return idle ? "the scheme reads nothing that it blanks, so only --observations can show it"
                : nullptr;
}

const char*
WhyPolicingIsIdle(const Scenario& scenario,
                  const Policy& policy,
                  double periodS,
                  const std::string& key)
{
    if (!IsAmong(key, {"policing."}))
    {
        return nullptr;
    }
    if (key == "policing.radio")
    {
        return WhyRadioIsIdle(scenario, policy);
    }
    return policy.UsesDetector() ? WhyResponseIsIdle(scenario, policy, key)
                                 : WhyControllerIsIdle(policy, periodS < scenario.durationS, key);
}

/// Whether it always has enough for an A-MPDU.
bool
AlwaysAggregates(const Scenario& scenario, const Group& group)
{
    if (!scenario.standard->Aggregates() || group.traffic != Traffic::SATURATED ||
        group.access.txopMs > 0 || !group.otherCategories.empty())
    {
        return false;
    }
    const uint32_t pairBytes = AmpduBytes(MpduBytes(group.payloadBytes, true), 2);
    const McsAirtime airtime(*scenario.standard,
                             group.mcs,
                             20,
                             scenario.streams,
                             scenario.guardIntervalUs);
    return pairBytes <= group.maxAmpduBytes &&
           airtime.Ppdu(pairBytes) <= McsAirtime::LONGEST_PPDU_US;
}

const char*
WhyAccessIsIdle(const Scenario& scenario, const Group& group, const std::string& key)
{
    const bool setting =
        IsAmong(key, {"cw_min", "cw_max", "aifsn", "txop", "retry_limit", "nav_extension"});
    const bool ofStrategy = IsAmong(key, {"strategy."}) && OnlyChangesContention(group);
    const bool polls = group.powerSave && Carries(group, Direction::DOWN) && key != "rts";
    if ((setting || ofStrategy || key == "rts" || key == "cheat_links") &&
        !Carries(group, Direction::UP) && !polls)
    {
        return "the group sends no data, and its AP goes by the keys at the top";
    }
    const Access honest = scenario.HonestAccess(group.category);
    if (ofStrategy && FindStrategyKind(group.strategy).keepsToSettings && group.access == honest)
    {
        return "the group has the fair settings";
    }
    if (group.strategy == "hop-links" && ofStrategy && scenario.CheatLinksOf(group).size() == 1)
    {
        return "the group cheats on one link only, so it has nowhere to hop";
    }
    if (key == "cheat_links" && scenario.IsHonest(group))
    {
        return "the group has the fair settings";
    }
    const StrategyParameters& parameters = group.strategyParameters;
    if (IsAmong(group.strategy, {"on-off", "hit-and-run", "fresh-address"}) &&
        IsAmong(key, {"strategy."}) && parameters.at("phase") == 0 &&
        parameters.at("on") >= scenario.durationS && key != "strategy.on" &&
        key != "strategy.phase")
    {
        return "the run ends before the first spell of strategy.on does";
    }
    if (group.strategy == "raised-carrier-sense" && IsAmong(key, {"strategy."}) &&
        scenario.aps.size() <= 1 && !AnyGroup(scenario, [&](const Group& any) {
            return PowerDbmAt(group.distanceM + any.distanceM) <= parameters.at("threshold");
        }))
    {
        return "no station is far enough away to fall below strategy.threshold";
    }
    if (group.strategy == "inflate-rts" && ofStrategy && !group.rts)
    {
        return "the group sends no RTS; set rts = true";
    }
    if (key == "retry_limit" && !scenario.standard->CountsFailures() &&
        AlwaysAggregates(scenario, group))
    {
        return "the frames of an A-MPDU are retried without limit";
    }
    if ((group.strategy == "watchful" && setting && key != "cw_min") ||
        (group.strategy == "inflate-duration" && key == "nav_extension") ||
        (group.strategy == "ignore-acks" && IsAmong(key, {"cw_max", "retry_limit"})))
    {
        return "the strategy sets it";
    }
    if (key == "cw_max" && group.strategy == Group().strategy &&
        StaysBelow(scenario, group, honest.cwMax))
    {
        return "a frame is dropped before the window gets there";
    }
    const bool singleFrames =
        !scenario.standard->Aggregates() && !IsTcp(group) && honest.txopMs == 0;
    if (key == "txop" && singleFrames &&
        group.access.TxopUs() <
            Airtime(*scenario.standard).Data(group.payloadBytes, group.rateMbps, true))
    {
        return "it is shorter than one frame";
    }
    return nullptr;
}

/// Whether a key at the top is only the default of tables which all have a value of their own.
bool
IsOverridden(const Document& document, const Scenario& scenario, const std::string& key)
{
    if (IsAmong(key, {"policing."}))
    {
        for (std::size_t i = 0; i < scenario.aps.size(); ++i)
        {
            if (document.aps[i].Find(key) == nullptr &&
                WhyIdle(scenario, scenario.aps[i], key) == nullptr)
            {
                return false;
            }
        }
        return !scenario.aps.empty();
    }
    return IsAmong(key, {"rate", "mcs", "payload", "rts"}) &&
           !AnyGroup(scenario, [&](const Group& group) {
               const bool inherits =
                   document.groups[&group - scenario.groups.data()].Find(key) == nullptr;
               return (inherits && WhyIdle(scenario, group, key) == nullptr) ||
                      (key == "rts" && Carries(group, Direction::DOWN));
           });
}

} // namespace

const char*
WhyIdle(const Scenario& scenario, const std::string& key)
{
    if (IsAmong(key, {"fair_cw_min", "fair_cw_max", "fair_aifsn", "fair_txop"}) &&
        !AnyUses(scenario, AccessCategory::BEST_EFFORT))
    {
        return "it is for best effort, which no group uses";
    }
    const auto reachesLimit = [&](const Group& group) {
        return !StaysBelow(scenario, group, Backoff().cwMax);
    };
    if (key == "fair_cw_max" && !reachesLimit(scenario.DefaultGroup()) &&
        !AnyGroup(scenario, reachesLimit))
    {
        return "a frame is dropped before the window gets there";
    }
    return scenario.aps.empty()
               ? WhyPolicingIsIdle(scenario, scenario.policy, scenario.updatePeriodS, key)
               : nullptr;
}

const char*
WhyIdle(const Scenario& scenario, const AccessPoint& ap, const std::string& key)
{
    if (IsAmong(key, {"x", "y"}) && scenario.aps.size() == 1)
    {
        return "there is no other AP, and stations are placed round their own";
    }
    const auto joins = [&](const Group& group) {
        return group.ap.empty() ? ap.name == scenario.aps[0].name : group.ap == ap.name;
    };
    if (IsAmong(key, {"policing."}) && !AnyGroup(scenario, joins))
    {
        return "the AP has no stations";
    }
    return WhyPolicingIsIdle(scenario, ap.policy, ap.updatePeriodS, key);
}

const char*
WhyIdle(const Scenario& scenario, const Group& group, const std::string& key)
{
    if (IsAmong(key, {"name", "role", "count"}))
    {
        return nullptr;
    }
    if (group.count == 0 || (group.startsS.front() >= scenario.durationS && key != "start"))
    {
        return "no station of the group ever joins";
    }
    if (key == "stop" && (group.stopsS.empty() || group.stopsS.front() >= scenario.durationS))
    {
        return "the run ends first";
    }
    if (group.traffic == Traffic::NONE && IsAmong(key,
                                                  {"direction",
                                                   "payload",
                                                   "rate",
                                                   "mcs",
                                                   "max_ampdu",
                                                   "rate_control",
                                                   "frame_error_rate",
                                                   "error_burst",
                                                   "access_category",
                                                   "other_categories"}))
    {
        return "the group has no traffic";
    }
    if (IsAmong(key, {"links", "cheat_links"}) && scenario.links == 1)
    {
        return "the AP has only one link";
    }
    if (key == "error_burst" && group.errorBurst * (1 - group.frameErrorRate) <= 1)
    {
        return "independent errors at this frame_error_rate come in longer bursts";
    }
    if (key == "error_burst" && group.frameErrorRate == 0)
    {
        return "frame_error_rate = 0";
    }
    if (IsAmong(key, {"distance", "angle"}) && AllHearEqually(scenario))
    {
        return "within 0.5 m of the AP, all hear each other equally";
    }
    return WhyAccessIsIdle(scenario, group, key);
}

std::vector<IdleSetting>
IdleSettings(const Document& document, const Scenario& scenario, bool simulated)
{
    std::vector<IdleSetting> idle;
    const auto collect = [&](const Section& section, const Entries& unusual, const auto& why) {
        for (const auto& entry : unusual)
        {
            const std::string& key = entry.first;
            if (const Value* given = section.Find(key))
            {
                if (const char* reason = simulated && key == "policing.precision"
                                             ? "only the analytic engine uses it"
                                             : why(key))
                {
                    idle.push_back({given->origin, key, reason});
                }
            }
        }
    };
    const ScenarioEntries unusual = EntriesOf(scenario, false);
    collect(document.top, unusual.top, [&](const std::string& key) {
        return IsOverridden(document, scenario, key)
                   ? "whatever could use it has a value of its own"
                   : WhyIdle(scenario, key);
    });
    for (std::size_t i = 0; i < scenario.aps.size(); ++i)
    {
        collect(document.aps[i], unusual.aps[i], [&](const std::string& key) {
            return WhyIdle(scenario, scenario.aps[i], key);
        });
    }
    for (std::size_t i = 0; i < scenario.groups.size(); ++i)
    {
        collect(document.groups[i], unusual.groups[i], [&](const std::string& key) {
            return WhyIdle(scenario, scenario.groups[i], key);
        });
    }
    return idle;
}

} // namespace ns3::policing
