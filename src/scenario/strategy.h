// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_STRATEGY_H
#define WIFI_POLICING_STRATEGY_H

#include "scenario/scenario.h"
#include "scenario/value.h"

#include <functional>
#include <limits>
#include <memory>

namespace ns3::policing
{

constexpr double FOREVER = std::numeric_limits<double>::infinity();

enum class Activity
{
    SENDING,
    SILENT, ///< associated, but offering no traffic
    AWAY    ///< not associated
};

/// What a station knows of itself.
struct Situation
{
    double nowS;
    uint64_t attempts;     ///< its data transmissions so far
    uint64_t acknowledged; ///< those that got a response
    Access selfish;        ///< its group's settings
    Access honest;         ///< the standard's
};

/// What a station does from now until `untilS`, when it is asked again.
struct Move
{
    Activity activity;
    Access access;
    double untilS;
};

/// The mind of one cheating station. The slot and ns3 engines run the same object.
class Strategy
{
  public:
    virtual ~Strategy() = default;
    virtual Move Next(const Situation& situation) = 0;
};

/// A strategy as a group's `strategy = { kind = "...", ... }` chooses it.
struct StrategyKind
{
    struct Parameter
    {
        std::string name;
        double byDefault;
        std::optional<Range> range; ///< none for true or false, which arrive as 1 and 0
        std::string meaning;
    };

    std::string name;
    std::string meaning;
    std::vector<Parameter> parameters;
    std::function<std::unique_ptr<Strategy>(const StrategyParameters&)> create;

    StrategyParameters Defaults() const;
};

/// Every kind. Append your own before any scenario is read.
std::vector<StrategyKind>& StrategyKinds();

/// @throws std::out_of_range
const StrategyKind& FindStrategyKind(const std::string& name);

/// A station's strategy within its group's start and stop times: all that an engine has to obey.
class StationScript
{
  public:
    /// The scenario must outlive the script.
    StationScript(const Scenario& scenario, const Group& group);

    /// The move from `nowUs` on. It lasts for at least a millisecond.
    Move Next(int64_t nowUs, uint64_t attempts, uint64_t acknowledged);

  private:
    const Group& m_group;
    Access m_honest;
    bool m_qos;
    std::unique_ptr<Strategy> m_strategy;
};

} // namespace ns3::policing

#endif // WIFI_POLICING_STRATEGY_H
