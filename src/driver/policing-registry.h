// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_REGISTRY_H
#define POLICING_REGISTRY_H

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
    /// Call before any simulation starts. @throws std::invalid_argument if the name is taken
    template <typename Implementation>
    Registry& Add(const std::string& name)
    {
        if (!m_factories.emplace(name, [] { return std::make_unique<Implementation>(); }).second)
        {
            throw std::invalid_argument('"' + name + "\" is already registered");
        }
        return *this;
    }

    /// @throws std::invalid_argument if nothing has that name
    std::unique_ptr<Interface> Create(const std::string& name) const
    {
        if (const auto found = m_factories.find(name); found != m_factories.end())
        {
            return found->second();
        }
        std::string message = '"' + name + "\" is not one of:";
        for (const std::string& known : Names())
        {
            message.append(" ").append(known);
        }
        throw std::invalid_argument(message);
    }

    std::vector<std::string> Names() const
    {
        std::vector<std::string> names;
        names.reserve(m_factories.size());
        for (const auto& entry : m_factories)
        {
            names.push_back(entry.first);
        }
        return names;
    }

  private:
    std::map<std::string, std::function<std::unique_ptr<Interface>()>> m_factories;
};

} // namespace ns3::policing

#endif // POLICING_REGISTRY_H
