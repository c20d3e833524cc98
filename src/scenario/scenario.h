// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SCENARIO_H
#define WIFI_POLICING_SCENARIO_H

#include "scenario/standard.h"

#include "ns3/policing-detector.h"
#include "ns3/policing-strategy.h"

#include <cmath>
#include <map>
#include <optional>

namespace ns3::policing
{

enum class Traffic
{
    SATURATED,
    CONSTANT,
    POISSON,
    ON_OFF,
    VIDEO,
    TCP,
    WEB,
    NONE
};

enum class Direction
{
    UP,
    DOWN
};

enum class AccessCategory
{
    BEST_EFFORT,
    BACKGROUND,
    VIDEO,
    VOICE
};

enum class RateControl
{
    CONSTANT,
    MINSTREL
};

/// Whether results take a group for honest. It changes nothing that its stations do.
enum class GroupRole
{
    HONEST,
    CHEAT
};

/// Like stations. docs/scenarios.md describes each field under its key.
struct Group
{
    std::string name;
    uint32_t count{1};
    Access access;
    AccessCategory category{AccessCategory::BEST_EFFORT};
    std::string strategy{"fixed"};
    StrategyParameters strategyParameters;

    std::vector<double> startsS{0};
    std::vector<double> stopsS; ///< as many as startsS, or one fewer

    Traffic traffic{Traffic::SATURATED};
    Direction direction{Direction::UP};
    uint32_t payloadBytes{0};
    double loadMbps{1};
    double onTimeS{1};
    double offTimeS{1};
    double fileBytes{2e6};

    double rateMbps{0};
    uint32_t mcs{0};
    RateControl rateControl{RateControl::CONSTANT};
    bool rts{false};
    double frameErrorRate{0};
    double distanceM{0.5};
    std::optional<double> angleDeg;
    std::optional<GroupRole> role; ///< inferred if empty

    std::string ap; ///< empty for the first
    uint32_t maxAmpduBytes{0};
    std::vector<AccessCategory> otherCategories; ///< the same traffic again in each, honestly
    double errorBurst{1};

    bool steered{false}; ///< a program may change its settings during a run; no key sets this

    std::vector<uint8_t> links{};      ///< rising; empty for all of its AP's
    std::vector<uint8_t> cheatLinks{}; ///< likewise, for all of its own
    bool powerSave{false};

    /// `category`, and then the others.
    std::vector<AccessCategory> Categories() const;

    /// Whether its stations are associated from time 0 to the end.
    bool StaysThroughout() const
    {
        return startsS == std::vector<double>{0} && stopsS.empty();
    }
};

/// An AP, and how it polices.
struct AccessPoint
{
    std::string name;
    double x{0}; ///< metres
    double y{0};
    Policy policy;
    double updatePeriodS{0};
    double precision{0};
};

/// One station of a scenario.
struct Station
{
    std::string name;
    std::size_t group;
    double x; ///< metres from its AP
    double y;
    std::size_t ap{0};
};

/// What to simulate, with every default filled in and every value checked.
struct Scenario
{
    const Standard* standard{&Standards().front()};
    double rateMbps{11};
    uint32_t mcs{7};
    uint32_t payloadBytes{1000};
    uint32_t fairCwMin{31};
    bool qos{false};
    bool rts{false};
    double beaconIntervalS{0.1024};
    double durationS{180};
    double warmupS{0};

    Policy policy;
    double updatePeriodS{10};
    double precision{0.01};

    std::vector<Group> groups;

    uint32_t channelWidthMhz{20};
    uint32_t streams{1};
    std::vector<AccessPoint> aps; ///< those that are declared; see AccessPoints()
    double fairTxopMs{0};
    uint32_t fairCwMax{1023};
    uint32_t fairAifsn{2};
    double guardIntervalUs{0.8};
    uint32_t links{1};

    /// The defaults under a standard, with no stations.
    static Scenario For(const Standard& standard);

    /// The defaults of a group in this scenario.
    Group DefaultGroup(AccessCategory category = AccessCategory::BEST_EFFORT) const;

    /// An AP at the origin that polices as this scenario says.
    AccessPoint DefaultAp() const;

    /// The declared APs, or else the default one.
    std::vector<AccessPoint> AccessPoints() const;

    /// The index of a group's AP. @throws std::out_of_range if it names none
    std::size_t ApOf(const Group& group) const;

    /// The links that a group uses, and those on which its settings and strategy hold.
    std::vector<uint8_t> LinksOf(const Group& group) const;
    std::vector<uint8_t> CheatLinksOf(const Group& group) const;

    /// The largest A-MPDU of a group's traffic in one of its categories.
    uint32_t MaxAmpduBytes(const Group& group, AccessCategory category) const;

    /// Whether any group has frame errors on what its AP sends to it.
    bool HasDownlinkErrors() const;

    /// Whether any AP polices.
    bool IsPoliced() const;

    /// The same network with APs that only measure.
    Scenario Unpoliced() const;

    /// What the standard, and this AP's beacons, ask of a station.
    Access HonestAccess(AccessCategory category = AccessCategory::BEST_EFFORT) const;

    /// Whether the group contends exactly as HonestAccess() says.
    bool IsHonest(const Group& group) const;

    /// Whether the standard allows these settings: it also leaves a choice of TXOP and retry limit.
    bool Allows(const Access& access, AccessCategory category) const;

    /// Whether the group does nothing but what Allows() says.
    bool KeepsRules(const Group& group) const;

    /// The group's declared role. Without one: whether it breaks the rules of its category.
    bool IsCheat(const Group& group) const;

    /// The same network with every cheat playing fair.
    Scenario HonestTwin() const;

    /// The beacon interval in the standard's time units of 1,024 us, rounded.
    int64_t BeaconIntervalUs() const;

    std::size_t StationCount() const;

    /// The stations, group by group. Those without an angle are spread evenly round their AP.
    std::vector<Station> Stations() const;
};

} // namespace ns3::policing

#endif // WIFI_POLICING_SCENARIO_H
