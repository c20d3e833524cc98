// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_KEYS_H
#define WIFI_POLICING_KEYS_H

#include "input/value.h"
#include "scenario/scenario.h"

#include <functional>

namespace ns3::policing
{

constexpr double MAX_DURATION_S = 1e7;
constexpr std::size_t MAX_APS = 500;

/// One key of a scenario file. Reading, writing and the reference all come from this.
template <typename Owner>
struct Key
{
    std::string name;
    std::string meaning;
    std::function<std::string()> allowed;
    std::function<void(const Value&, Owner&)> read; ///< throws BadValue
    std::function<std::optional<Value>(const Owner&)> write;
    std::optional<Range> range{};
    std::string defaultNote{}; ///< for the reference, where the default is not one value

    /// Whether it has any effect here; always, if empty.
    std::function<bool(const Scenario&, const Owner&)> applies{};
    std::string appliesTo{};

    Key&& Default(std::string note) &&
    {
        defaultNote = std::move(note);
        return std::move(*this);
    }

    Key&& Only(std::string where, std::function<bool(const Scenario&, const Owner&)> test) &&
    {
        appliesTo = std::move(where);
        applies = std::move(test);
        return std::move(*this);
    }

    bool AppliesIn(const Scenario& scenario, const Owner& owner) const
    {
        return !applies || applies(scenario, owner);
    }
};

/// The top level, and [policing] as "policing.alpha" and so on.
const std::vector<Key<Scenario>>& ScenarioKeys();

/// The keys of [[aps]]. Those of [policing] are among them.
const std::vector<Key<AccessPoint>>& ApKeys();

/// The keys of [[stations]], with the parameters of one kind of strategy as "strategy.on" etc.
const std::vector<Key<Group>>& GroupKeys(const std::string& strategy);

} // namespace ns3::policing

#endif // WIFI_POLICING_KEYS_H
