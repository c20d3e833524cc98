// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_REGISTRY_H
#define POLICING_REGISTRY_H

#include "policing-parameters.h"

#include <functional>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace ns3::policing
{

/// The implementations of an interface that attributes and scenarios can choose by name.
template <typename Interface>
class Registry
{
  public:
    using Factory = std::function<std::unique_ptr<Interface>(const ParameterValues&)>;

    /**
     * Call before any scenario is read or simulation starts.
     * @param parameters their values go to the implementation's constructor, if it takes them
     * @throws std::invalid_argument if the name is taken
     */
    template <typename Implementation>
    Registry& Add(const std::string& name, std::vector<Parameter> parameters = {})
    {
        const auto create = []([[maybe_unused]] const ParameterValues& values) {
            if constexpr (std::is_constructible_v<Implementation, const ParameterValues&>)
            {
                return std::make_unique<Implementation>(values);
            }
            else
            {
                return std::make_unique<Implementation>();
            }
        };
        if (m_kinds.count(name) != 0)
        {
            throw std::invalid_argument('"' + name + "\" is already registered");
        }
        return Set(name, std::move(parameters), create);
    }

    /// Add(), with a function that makes the implementation. It replaces any of that name.
    Registry& Set(const std::string& name, std::vector<Parameter> parameters, Factory create)
    {
        m_kinds[name] = {std::move(parameters), std::move(create)};
        ++m_revision;
        return *this;
    }

    /// Grows with each change.
    std::size_t Revision() const
    {
        return m_revision;
    }

    /**
     * @param values those that are not to have their defaults
     * @throws std::invalid_argument if nothing has that name
     */
    std::unique_ptr<Interface> Create(const std::string& name, ParameterValues values = {}) const
    {
        values.merge(DefaultsOf(ParametersOf(name)));
        return Find(name).create(values);
    }

    /// @throws std::invalid_argument if nothing has that name
    const std::vector<Parameter>& ParametersOf(const std::string& name) const
    {
        return Find(name).parameters;
    }

    std::vector<std::string> Names() const
    {
        std::vector<std::string> names;
        names.reserve(m_kinds.size());
        for (const auto& entry : m_kinds)
        {
            names.push_back(entry.first);
        }
        return names;
    }

  private:
    struct Kind
    {
        std::vector<Parameter> parameters;
        Factory create;
    };

    const Kind& Find(const std::string& name) const
    {
        if (const auto found = m_kinds.find(name); found != m_kinds.end())
        {
            return found->second;
        }
        std::string message = '"' + name + "\" is not one of:";
        for (const std::string& known : Names())
        {
            message.append(" ").append(known);
        }
        throw std::invalid_argument(message);
    }

    std::map<std::string, Kind> m_kinds;
    std::size_t m_revision{0};
};

} // namespace ns3::policing

#endif // POLICING_REGISTRY_H
