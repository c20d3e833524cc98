// SPDX-License-Identifier: GPL-2.0-only

// Detectors and strategies that are Python classes.

#include "python/bindings.h"

#include "ns3/policing-detector.h"
#include "ns3/policing-strategy.h"

namespace ns3::policing::python
{
namespace
{

using namespace nb::literals;

/// An object of a registered class. The engines call it, and destroy it, without the GIL.
class Part
{
  public:
    /// The registries outlive the interpreter, so the class itself stays in Python.
    Part(const char* kind, const std::string& name, const ParameterValues& values)
    {
        const nb::gil_scoped_acquire gil;
        m_object = nb::module_::import_("wifi_policing._parts").attr("create")(kind, name, values);
    }

    ~Part()
    {
        const nb::gil_scoped_acquire gil;
        m_object.reset();
    }

    Part(const Part&) = delete;
    Part& operator=(const Part&) = delete;

    bool Has(const char* method) const
    {
        const nb::gil_scoped_acquire gil;
        return nb::hasattr(m_object, method);
    }

    /// The method gets a copy of the argument, which it may keep.
    template <typename Result, typename Argument>
    Result Call(const char* method, const Argument& argument, const char* expected) const
    {
        const nb::gil_scoped_acquire gil;
        const nb::object returned = m_object.attr(method)(nb::cast(argument, nb::rv_policy::copy));
        Result result{};
        if (!nb::try_cast(returned, result))
        {
            const nb::str message =
                nb::str("{}.{} must return {}, not {!r}")
                    .format(m_object.type().attr("__name__"), method, expected, returned);
            throw nb::type_error(message.c_str());
        }
        return result;
    }

  private:
    nb::object m_object;
};

class PythonDetector : public Detector
{
  public:
    PythonDetector(const std::string& name, const ParameterValues& values, bool responds)
        : m_part("detector", name, values),
          m_glimpses(m_part.Has("glimpse")),
          m_endsPeriods(m_part.Has("end_period")),
          m_responds(responds)
    {
    }

    Verdict Judge(const Sighting& frame) override
    {
        return m_part.Call<Verdict>("judge", frame, "a Verdict");
    }

    void Glimpse(const Sighting& damaged) override
    {
        if (m_glimpses)
        {
            m_part.Call<std::optional<bool>>("glimpse", damaged, "None");
        }
    }

    std::optional<Verdict> EndPeriod(const Observation& seen) override
    {
        return m_endsPeriods
                   ? m_part.Call<std::optional<Verdict>>("end_period", seen, "a Verdict or None")
                   : std::nullopt;
    }

    bool HasOwnResponse() const override
    {
        return m_responds;
    }

  private:
    Part m_part;
    bool m_glimpses;
    bool m_endsPeriods;
    bool m_responds;
};

class PythonStrategy : public Strategy
{
  public:
    PythonStrategy(const std::string& name, const ParameterValues& values)
        : m_part("strategy", name, values)
    {
    }

    Move Next(const Situation& situation) override
    {
        return m_part.Call<Move>("next", situation, "a Move");
    }

  private:
    Part m_part;
};

/// Its name and default, and for a number its least and most and whether it is whole.
using Declared = std::tuple<std::string, double, std::optional<std::tuple<double, double, bool>>>;

std::vector<Parameter>
ToParameters(const std::vector<Declared>& declared)
{
    std::vector<Parameter> parameters;
    for (const auto& [name, byDefault, bounds] : declared)
    {
        parameters.push_back({name, byDefault, std::nullopt, "a parameter of a Python class"});
        if (bounds)
        {
            const auto [least, most, whole] = *bounds;
            parameters.back().range = {least, most, Unit::NONE, whole};
        }
    }
    return parameters;
}

void
SetDetector(const std::string& name, const std::vector<Declared>& parameters, bool responds)
{
    Schemes().Set(name, ToParameters(parameters), [=](const ParameterValues& values) {
        return std::make_unique<PythonDetector>(name, values, responds);
    });
}

void
SetStrategy(const std::string& name, const std::vector<Declared>& parameters)
{
    StrategyKind kind{name,
                      "is a Python class",
                      ToParameters(parameters),
                      [name](const ParameterValues& values) {
                          return std::make_unique<PythonStrategy>(name, values);
                      }};
    std::vector<StrategyKind>& kinds = StrategyKinds();
    const auto old = std::find_if(kinds.begin(), kinds.end(), [&](const StrategyKind& other) {
        return other.name == name;
    });
    kind.revision = old == kinds.end() ? 0 : old->revision + 1;
    (old == kinds.end() ? kinds.emplace_back() : *old) = std::move(kind);
}

std::vector<std::string>
StrategyNames()
{
    const std::vector<StrategyKind>& kinds = StrategyKinds();
    std::vector<std::string> names(kinds.size());
    std::transform(kinds.begin(), kinds.end(), names.begin(), std::mem_fn(&StrategyKind::name));
    return names;
}

} // namespace

void
BindParts(nb::module_& module)
{
    module.def("set_detector", SetDetector, "name"_a, "parameters"_a, "responds"_a);
    module.def("set_strategy", SetStrategy, "name"_a, "parameters"_a);
    module.def(
        "schemes",
        [] { return Schemes().Names(); },
        "The values of policing.scheme.");
    module.def("strategies", StrategyNames, "The values of a group's strategy.");
}

} // namespace ns3::policing::python
