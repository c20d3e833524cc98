// SPDX-License-Identifier: GPL-2.0-only

#include "scenario/keys.h"

#include "scenario/policing-keys.h"

#include <algorithm>
#include <fmt/format.h>
#include <mutex>
#include <set>

namespace ns3::policing
{
namespace
{

using namespace key_builders;

/// One time, or a list of them.
template <typename Field>
Key<Group>
Times(std::string name, Field field, std::string meaning)
{
    const Range range{0, MAX_DURATION_S, Unit::SECONDS};
    return {std::move(name),
            std::move(meaning),
            [range] { return range.Describe() + ", or a list of them"; },
            [=](const Value& value, Group& group) {
                const auto* list = std::get_if<Value::List>(&value.data);
                field(group).clear();
                for (const Value& item : list != nullptr ? *list : Value::List{value})
                {
                    field(group).push_back(ReadNumber(item, range));
                }
                if (field(group).empty())
                {
                    throw BadValue{"is an empty list"};
                }
            },
            [=](const Group& group) -> std::optional<Value> {
                Value::List times;
                for (const double timeS : field(group))
                {
                    times.emplace_back().data = timeS;
                }
                if (times.empty())
                {
                    return std::nullopt;
                }
                return times.size() == 1 ? times.front() : Value{times};
            },
            range};
}

template <typename Owner>
Key<Owner>
NameKey(const char* meaning)
{
    return {"name",
            meaning,
            [] { return "text of 1 to 200 bytes, without control characters"; },
            [](const Value& value, Owner& owner) {
                owner.name = ReadText(value);
                const auto isControl = [](unsigned char c) { return c < 0x20 || c == 0x7F; };
                if (owner.name.empty() || owner.name.size() > 200 ||
                    std::any_of(owner.name.begin(), owner.name.end(), isControl))
                {
                    throw BadValue{"cannot be a name"};
                }
            },
            [](const Owner& owner) { return Value{owner.name}; }};
}

Key<Group>
ApKey()
{
    return {"ap",
            "the AP that it joins",
            [] { return "the name of one of the [[aps]]"; },
            [](const Value& value, Group& group) {
                group.ap = ReadText(value);
                if (group.ap.empty())
                {
                    throw BadValue{"cannot be a name"};
                }
            },
            [](const Group& group) {
                return group.ap.empty() ? std::nullopt : std::optional(Value{group.ap});
            }};
}

Key<Group>
OtherCategoriesKey()
{
    return {"other_categories",
            "it sends the same traffic in each of these as well, honestly",
            [] { return "a list of access categories"; },
            [](const Value& value, Group& group) {
                const auto* list = std::get_if<Value::List>(&value.data);
                group.otherCategories.clear();
                for (const Value& item : list != nullptr ? *list : Value::List{value})
                {
                    group.otherCategories.push_back(
                        static_cast<AccessCategory>(ReadChoice(item, CategoryNames())));
                }
            },
            [](const Group& group) {
                Value::List names;
                for (const AccessCategory category : group.otherCategories)
                {
                    names.emplace_back().data = CategoryNames()[static_cast<std::size_t>(category)];
                }
                return names.empty() ? std::nullopt : std::optional(Value{names});
            }};
}

template <typename Owner>
bool
HasLinks(const Scenario& scenario, const Owner&)
{
    return scenario.standard->mostLinks > 1;
}

/// One link, or a list of them.
template <typename Field>
Key<Group>
LinksKey(std::string name, Field field, std::string meaning)
{
    const Range range{0, 2, Unit::NONE, true};
    Key<Group> key{std::move(name),
                   std::move(meaning),
                   [] { return "a list of links, each from 0 to 2"; },
                   [=](const Value& value, Group& group) {
                       const auto* list = std::get_if<Value::List>(&value.data);
                       std::set<uint8_t> links;
                       for (const Value& item : list != nullptr ? *list : Value::List{value})
                       {
                           if (!links.insert(static_cast<uint8_t>(ReadNumber(item, range))).second)
                           {
                               throw BadValue{"repeats a link"};
                           }
                       }
                       if (links.empty())
                       {
                           throw BadValue{"is an empty list"};
                       }
                       field(group).assign(links.begin(), links.end());
                   },
                   [=](const Group& group) {
                       Value::List links;
                       for (const uint8_t link : field(group))
                       {
                           links.emplace_back().data = static_cast<double>(link);
                       }
                       return links.empty() ? std::nullopt : std::optional(Value{links});
                   },
                   range};
    return std::move(key).Only("802.11be", HasLinks<Group>);
}

Key<Group>
RoleKey()
{
    static const Names ROLES{"honest", "cheat"};
    return {"role",
            "which side it is on in `gain`, `honest_loss` and `policing_cost`",
            [] { return R"("honest", "cheat")"; },
            [](const Value& value, Group& group) {
                group.role = static_cast<GroupRole>(ReadChoice(value, ROLES));
            },
            [](const Group& group) -> std::optional<Value> {
                if (!group.role)
                {
                    return std::nullopt;
                }
                return Value{ROLES[static_cast<std::size_t>(*group.role)]};
            }};
}

Key<Group>
StrategyKey(const StrategyKind::Parameter& parameter)
{
    const auto field = [name = parameter.name](auto& group) -> auto&
    {
        return group.strategyParameters.at(name);
    };
    const std::string name = "strategy." + parameter.name;
    return parameter.range ? Number<Group>(name, field, *parameter.range, parameter.meaning)
                           : Flag<Group>(name, field, parameter.meaning);
}

template <typename Owner>
Key<Owner>
RateKey(const char* meaning)
{
    return Number<Owner>("rate",
                         FIELD<&Owner::rateMbps>,
                         {1, 54, Unit::MEGABITS_PER_SECOND},
                         meaning)
        .Only("802.11b, g and a",
              [](const Scenario& scenario, auto&) { return !scenario.standard->Aggregates(); });
}

template <typename Owner>
Key<Owner>
WithAggregation(Key<Owner> key)
{
    return std::move(key).Only("802.11n and later", [](const Scenario& scenario, auto&) {
        return scenario.standard->Aggregates();
    });
}

template <typename Owner>
Key<Owner>
McsKey(const char* meaning)
{
    return WithAggregation(Number<Owner>("mcs", FIELD<&Owner::mcs>, {0, 13}, meaning));
}

auto
WithTraffic(const std::vector<Traffic>& kinds)
{
    return [kinds](const Scenario&, const Group& group) {
        return std::find(kinds.begin(), kinds.end(), group.traffic) != kinds.end();
    };
}

const Range PAYLOAD{1, 2268, Unit::BYTES}; // fills the largest MSDU

std::vector<Key<Group>>
CommonGroupKeys()
{
    using G = Group;
    const Range window{0, 32767};
    const char* const inherited = "the scenario's";
    return {
        NameKey<G>("what results and --set call the group").Default("group1, group2, ..."),
        ApKey().Default("the first"),
        RoleKey().Default("inferred from its settings"),
        Number<G>("count", FIELD<&G::count>, {0, layout::MAX_STATIONS}, "stations in the group"),
        Number<G>("cw_min",
                  FIELD<&G::access, &Access::cwMin>,
                  window,
                  "the first backoff is drawn from 0 to this")
            .Default("`fair_cw_min`"),
        Number<G>("cw_max", FIELD<&G::access, &Access::cwMax>, window, "the largest window")
            .Default("`fair_cw_max`"),
        Number<G>("aifsn",
                  FIELD<&G::access, &Access::aifsn>,
                  {0, 15},
                  "slots waited after SIFS; 0 is AIFS = SIFS")
            .Default("`fair_aifsn`"),
        Number<G>("txop",
                  FIELD<&G::access, &Access::txopMs>,
                  {0, 32, Unit::MILLISECONDS},
                  "how long it keeps the medium, rounded down to 32 us")
            .Default("`fair_txop`"),
        Number<G>("retry_limit",
                  FIELD<&G::access, &Access::retryLimit>,
                  {1, 255},
                  "attempts a frame"),
        Number<G>("nav_extension",
                  FIELD<&G::access, &Access::navExtensionMs>,
                  {0, 32, Unit::MILLISECONDS},
                  "added to the Duration field of its data frames"),
        Choice<G>(
            "strategy.kind",
            FIELD<&G::strategy>,
            [] { return NamesOf(StrategyKinds()); },
            "how it uses those settings over time"),
        Choice<G>("access_category",
                  FIELD<&G::category>,
                  CategoryNames,
                  "the category of its traffic, which sets the defaults of the keys above"),
        OtherCategoriesKey().Default("none"),
        LinksKey("links", FIELD<&G::links>, "those of its AP's links that it uses").Default("all"),
        LinksKey("cheat_links",
                 FIELD<&G::cheatLinks>,
                 "those on which its settings and strategy hold")
            .Default("all that it uses"),
        Flag<G>("power_save",
                FIELD<&G::powerSave>,
                "it sleeps when it has nothing to send or fetch"),
        Times("start", FIELD<&G::startsS>, "when it joins"),
        Times("stop", FIELD<&G::stopsS>, "when it leaves").Default("never"),
        Choice<G>(
            "traffic",
            FIELD<&G::traffic>,
            OneOf({"saturated", "constant", "poisson", "on-off", "video", "tcp", "web", "none"}),
            "what it sends; all but tcp and web are UDP"),
        Choice<G>("direction",
                  FIELD<&G::direction>,
                  OneOf({"up", "down"}),
                  "to the AP, or from it"),
        Number<G>("payload", FIELD<&G::payloadBytes>, PAYLOAD, "UDP payload or TCP segment")
            .Default(inherited),
        Number<G>("load",
                  FIELD<&G::loadMbps>,
                  {0.0001, 1000, Unit::MEGABITS_PER_SECOND},
                  "payload offered by each station; for on-off, while on")
            .Only("constant, poisson, on-off and video traffic",
                  WithTraffic(
                      {Traffic::CONSTANT, Traffic::POISSON, Traffic::ON_OFF, Traffic::VIDEO})),
        Number<G>("on_time", FIELD<&G::onTimeS>, SPAN, "mean of the exponential time on")
            .Only("on-off traffic", WithTraffic({Traffic::ON_OFF})),
        Number<G>("off_time", FIELD<&G::offTimeS>, SPAN, "mean of the exponential pause")
            .Only("on-off and web traffic", WithTraffic({Traffic::ON_OFF, Traffic::WEB})),
        Number<G>("file_size", FIELD<&G::fileBytes>, {1, 1e12, Unit::BYTES, true}, "one transfer")
            .Only("web traffic", WithTraffic({Traffic::WEB})),
        RateKey<G>("its PHY rate").Default(inherited),
        McsKey<G>("its MCS").Default(inherited),
        WithAggregation(Number<G>("max_ampdu",
                                  FIELD<&G::maxAmpduBytes>,
                                  {0, 15523200, Unit::BYTES},
                                  "the largest A-MPDU of its traffic; 0 for none"))
            .Default("65535; 0 for voice and background"),
        Choice<G>("rate_control",
                  FIELD<&G::rateControl>,
                  OneOf({"constant", "minstrel"}),
                  "how it picks its rate"),
        Flag<G>("rts", FIELD<&G::rts>, "RTS/CTS before its data frames").Default(inherited),
        Number<G>("frame_error_rate",
                  FIELD<&G::frameErrorRate>,
                  {0, 1},
                  "the share of its traffic's data frames that their receiver fails to decode"),
        Number<G>("error_burst",
                  FIELD<&G::errorBurst>,
                  {1, 1e6},
                  "the mean number of those errors in a row; 1 for independent ones"),
        Number<G>("distance",
                  FIELD<&G::distanceM>,
                  {0, 50, Unit::METRES},
                  "from its AP; up to 0.5 m, all hear each other equally"),
        Number<G>("angle", FIELD<&G::angleDeg>, {-360, 360, Unit::DEGREES}, "its bearing")
            .Default("spread evenly")};
}

/// The keys with those of [policing], which grow whenever a scheme or a control law is registered.
template <typename Owner>
const std::vector<Key<Owner>>&
Completed(const std::vector<Key<Owner>>& own)
{
    static std::mutex mutex;
    static std::map<std::size_t, std::vector<Key<Owner>>> byRegistered;
    const std::lock_guard lock(mutex);
    std::vector<Key<Owner>>& keys = byRegistered[Schemes().Revision() + ControlLaws().Revision()];
    if (keys.empty())
    {
        keys = WithPolicingKeys(own);
    }
    return keys;
}

} // namespace

const std::vector<Key<Scenario>>&
ScenarioKeys()
{
    using S = Scenario;
    static const std::vector<Key<S>> KEYS(
        {Choice<S>(
             "standard",
             FIELD<&S::standard>,
             [] { return NamesOf(Standards()); },
             "the PHY"),
         RateKey<S>("the PHY rate: one of the standard's").Default("11 on 802.11b, else 54"),
         McsKey<S>("the MCS of each stream"),
         WithAggregation(Number<S>("channel_width",
                                   FIELD<&S::channelWidthMhz>,
                                   {20, 320, Unit::MEGAHERTZ},
                                   "20, 40, 80, 160 or 320")),
         WithAggregation(Number<S>("streams",
                                   FIELD<&S::streams>,
                                   {1, 4},
                                   "spatial streams, and the antennas of every node")),
         WithAggregation(Number<S>("guard_interval",
                                   FIELD<&S::guardIntervalUs>,
                                   {0.4, 3.2, Unit::MICROSECONDS},
                                   "0.4 or 0.8; on 802.11ax and be 0.8, 1.6 or 3.2"))
             .Default("0.8; 3.2 on 802.11ax and be"),
         Number<S>("links",
                   FIELD<&S::links>,
                   {1, 3},
                   "the links of each AP: 0 is at 5 GHz, 1 at 6 GHz and 2 at 2.4 GHz")
             .Only("802.11be", HasLinks<S>),
         Number<S>("payload",
                   FIELD<&S::payloadBytes>,
                   PAYLOAD,
                   "UDP payload; throughput counts payload only"),
         Number<S>("fair_cw_min",
                   FIELD<&S::fairCwMin>,
                   {1, 1023},
                   "the CWmin of an honest best-effort station")
             .Default("31 on 802.11b, else 15"),
         Number<S>("fair_cw_max",
                   FIELD<&S::fairCwMax>,
                   {1, 32767},
                   "its CWmax; equal to `fair_cw_min` for one fixed window"),
         Number<S>("fair_aifsn", FIELD<&S::fairAifsn>, {2, 15}, "its AIFSN; 2 is a DIFS"),
         Number<S>("fair_txop",
                   FIELD<&S::fairTxopMs>,
                   {0, 32, Unit::MILLISECONDS},
                   "the TXOP limit that the AP advertises for best effort; 0 is one exchange"),
         Flag<S>("qos", FIELD<&S::qos>, "EDCA in place of DCF")
             .Default("false, unless the standard or a group needs it"),
         Flag<S>("rts", FIELD<&S::rts>, "RTS/CTS before every data frame"),
         Number<S>("beacon_interval",
                   FIELD<&S::beaconIntervalS>,
                   {0.01, 67, Unit::SECONDS},
                   "rounded to units of 1,024 us"),
         Number<S>("duration", FIELD<&S::durationS>, SPAN, "time 0 is when traffic starts"),
         Number<S>("warmup",
                   FIELD<&S::warmupS>,
                   {0, MAX_DURATION_S, Unit::SECONDS},
                   "left out of the summary")});
    return Completed(KEYS);
}

const std::vector<Key<AccessPoint>>&
ApKeys()
{
    using A = AccessPoint;
    const Range place{-1e6, 1e6, Unit::METRES};
    static const std::vector<Key<A>> KEYS(
        {NameKey<A>("what groups, results and --set call the AP").Default("ap1, ap2, ..."),
         Number<A>("x", FIELD<&A::x>, place, "its place towards a bearing of 0 degrees"),
         Number<A>("y", FIELD<&A::y>, place, "its place towards a bearing of 90 degrees")});
    return Completed(KEYS);
}

const std::vector<Key<Group>>&
GroupKeys(const std::string& strategy)
{
    static std::mutex mutex;
    static std::map<std::pair<std::string, std::size_t>, std::vector<Key<Group>>> byStrategy;
    const std::lock_guard lock(mutex);
    std::vector<Key<Group>>& keys = byStrategy[{strategy, FindStrategyKind(strategy).revision}];
    if (keys.empty())
    {
        keys = CommonGroupKeys();
        for (const StrategyKind::Parameter& parameter : FindStrategyKind(strategy).parameters)
        {
            keys.push_back(StrategyKey(parameter));
        }
    }
    return keys;
}

} // namespace ns3::policing
