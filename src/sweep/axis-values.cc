// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/axis-values.h"

#include "input/input-error.h"
#include "scenario/keys.h"
#include "sweep/grid.h"

#include "ns3/policing-portable-math.h"

#include <fmt/format.h>

namespace ns3::policing
{
namespace
{

constexpr double MAX_RANGE_VALUES = 100'000;

/// A key of any table, reduced to what an axis needs.
struct SweptKey
{
    std::optional<Range> range;
    std::string allowed;
    std::function<Value(const Value&)> respell; ///< throws BadValue
};

template <typename Owner>
SweptKey
Swept(const Key<Owner>& key, const Owner& scratch)
{
    return {key.range, key.allowed(), [&key, owner = scratch](const Value& value) mutable {
                key.read(value, owner);
                return Value{key.write(owner).value_or(value).data, value.origin};
            }};
}

SweptKey
LookUp(const Document& document,
       const std::string& key,
       const std::string& origin,
       std::vector<std::string> known)
{
    if (const auto [ap, leaf] = document.LocateAp(key, origin); ap)
    {
        for (const Key<AccessPoint>& candidate : ApKeys())
        {
            if (candidate.name == leaf && leaf != "name")
            {
                return Swept(candidate, AccessPoint());
            }
            known.push_back(key.substr(0, key.size() - leaf.size()) + candidate.name);
        }
    }
    const auto [group, leaf] = document.Locate(key, origin);
    const std::string prefix = key.substr(0, key.size() - leaf.size());
    for (const Key<Scenario>& candidate : ScenarioKeys())
    {
        if (!group && candidate.name == leaf)
        {
            return Swept(candidate, Scenario());
        }
        known.push_back(candidate.name);
    }
    for (const StrategyKind& kind : StrategyKinds())
    {
        Group scratch;
        scratch.strategyParameters = kind.Defaults();
        for (const Key<Group>& candidate : GroupKeys(kind.name))
        {
            if (group && candidate.name == leaf && leaf != "name")
            {
                return Swept(candidate, scratch);
            }
            known.push_back((group ? prefix : "stations.NAME.") + candidate.name);
        }
    }
    known.erase(std::remove(known.begin(), known.end(), key), known.end());
    throw InputError(fmt::format("{}: unknown key {} in [sweep]; did you mean {}? A range is "
                                 "written {{ from = 1, to = 9, steps = 5 }}",
                                 origin,
                                 Value{key}.Excerpt(),
                                 Nearest(key, known)));
}

double
ToDigits(double number, int digits)
{
    return ReadNumber(Value{fmt::format("{:.{}g}", number, digits)}, Unit::NONE);
}

/// @throws BadValue
std::vector<double>
Expand(const Section& spec, const Range& range)
{
    const std::vector<std::string> fields{"from", "to", "step", "steps", "scale"};
    for (const auto& entry : spec.entries)
    {
        if (std::find(fields.begin(), fields.end(), entry.first) == fields.end())
        {
            throw BadValue{fmt::format("has the unknown key {} (did you mean {}?)",
                                       Value{entry.first}.Excerpt(),
                                       Nearest(entry.first, fields))};
        }
    }
    const Value* step = spec.Find("step");
    const Value* steps = spec.Find("steps");
    const Value* scale = spec.Find("scale");
    const bool logarithmic = scale != nullptr && ReadChoice(*scale, {"linear", "log"}) == 1;
    const bool implicitStep = step == nullptr && steps == nullptr && range.whole && !logarithmic;
    if (spec.Find("to") == nullptr || (!implicitStep && (step == nullptr) == (steps == nullptr)) ||
        (logarithmic && step != nullptr))
    {
        throw BadValue{"is incomplete or says too much"};
    }
    const double from = ReadNumber(*spec.Find("from"), range);
    const double to = ReadNumber(*spec.Find("to"), range);
    if (from >= to || (logarithmic && from <= 0))
    {
        throw BadValue{from >= to ? "does not rise" : "is logarithmic, but not positive"};
    }

    double count = 0;
    double spacing = 1;
    if (steps != nullptr)
    {
        count = ReadNumber(*steps, Range{2, MAX_RANGE_VALUES, Unit::NONE, true});
        spacing = (logarithmic ? Log(to / from) : to - from) / (count - 1);
    }
    else
    {
        spacing = implicitStep ? 1 : ReadNumber(*step, Range{1e-12, 1e12, range.unit, range.whole});
        count = std::floor((to - from) / spacing + 1e-9) + 1;
    }
    if (count > MAX_RANGE_VALUES)
    {
        throw BadValue{"has too many values"};
    }

    std::vector<double> numbers{from};
    for (int i = 1; i < count; ++i)
    {
        const double exact = logarithmic ? from * Exp(i * spacing) : from + i * spacing;
        const bool last = steps != nullptr && i + 1 == count;
        numbers.push_back(last          ? to
                          : range.whole ? std::round(exact)
                                        : ToDigits(exact, logarithmic ? 4 : 12));
    }
    return numbers;
}

Value::List
RangeValues(const std::string& key, const SweptKey& swept, const Section& spec, Warnings& warnings)
{
    try
    {
        if (!swept.range)
        {
            throw BadValue{"is for a key that is not a number"};
        }
        std::vector<double> numbers = Expand(spec, *swept.range);
        const std::size_t asked = numbers.size();
        numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
        if (numbers.size() < asked)
        {
            warnings.push_back(fmt::format("{}: {} has {} different values after rounding, not {}",
                                           spec.origin,
                                           key,
                                           numbers.size(),
                                           asked));
        }
        Value::List values;
        for (const double number : numbers)
        {
            values.emplace_back().data = number;
            values.back().origin = spec.origin;
        }
        return values;
    }
    catch (const BadValue& bad)
    {
        throw InputError(fmt::format("{}: the range of {}, or a part of it, {}; allowed: from and "
                                     "to ({}), then step, or steps (up to {}) and an optional "
                                     "scale = \"log\"",
                                     spec.origin,
                                     key,
                                     bad.reason,
                                     swept.allowed,
                                     MAX_RANGE_VALUES));
    }
}

} // namespace

Value::List
AxisValues(const Document& document,
           const std::string& key,
           const Section& spec,
           const std::vector<std::string>& options,
           Warnings& warnings)
{
    const SweptKey swept = LookUp(document, key, spec.origin, options);
    Value::List values;
    if (const Value* given = spec.Find(""); given != nullptr && spec.entries.size() == 1)
    {
        const auto* list = std::get_if<Value::List>(&given->data);
        values = list != nullptr ? *list : Value::List{*given};
        if (values.empty())
        {
            throw Refusal(key, *given, {"is an empty list"}, "one value or more");
        }
    }
    else
    {
        values = RangeValues(key, swept, spec, warnings);
    }
    for (Value& value : values)
    {
        try
        {
            value = swept.respell(value);
        }
        catch (const BadValue& bad)
        {
            throw Refusal(key, value, bad, swept.allowed);
        }
    }
    return values;
}

} // namespace ns3::policing
