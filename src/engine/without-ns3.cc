// SPDX-License-Identifier: GPL-2.0-only

// Takes the place of engine/ns3 in a build without ns-3.

#include "engine/engine.h"
#include "input/input-error.h"

namespace ns3::policing
{
namespace
{

const char* const ADVICE =
    "this wifi-policing was built without ns-3, so it has no ns3 engine. Use --engine slot, or get "
    "ns-3.37 or later (apt-get install libns3-dev, or build it from nsnam.org) and run "
    "scripts/run --ns3 FOLDER; see docs/install.md";

class MissingNs3 : public Engine
{
  public:
    std::string Name() const override
    {
        return "ns3";
    }

    std::string ModelVersion() const override
    {
        return "none";
    }

    std::optional<std::string> Unavailable() const override
    {
        return ADVICE;
    }

    std::optional<std::string> Unmodelled(const Scenario&) const override
    {
        return std::nullopt;
    }

    RunResult Run(const Scenario&, const RunOptions&) const override
    {
        throw InputError(ADVICE);
    }
};

} // namespace

const Engine&
Ns3Engine()
{
    static const MissingNs3 ENGINE;
    return ENGINE;
}

} // namespace ns3::policing
