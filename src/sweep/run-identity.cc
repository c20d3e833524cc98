// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/run-identity.h"

#include "scenario/writer.h"

#include <boost/uuid/name_generator_sha1.hpp>
#include <fmt/format.h>

namespace ns3::policing
{
namespace
{

/// The RFC 4122 version 5 UUID of a name within a namespace.
RunKey
Derive(const RunKey& parent, const std::string& name)
{
    boost::uuids::uuid space{};
    std::copy(parent.begin(), parent.end(), space.begin());
    const boost::uuids::uuid derived = boost::uuids::name_generator_sha1(space)(name);
    RunKey key{};
    std::copy(derived.begin(), derived.end(), key.begin());
    return key;
}

} // namespace

RunIdentity::RunIdentity(const Experiment& experiment)
    : m_scenario(Derive({}, CanonicalToml(experiment.scenario))),
      m_experiment(Derive(m_scenario,
                          fmt::format("{} {} baseline={} series={}",
                                      experiment.engine->Name(),
                                      experiment.engine->ModelVersion(),
                                      experiment.baseline,
                                      experiment.series)))
{
}

uint64_t
RunIdentity::Seed(uint32_t run) const
{
    const RunKey digest = Derive(m_scenario, std::to_string(run));
    uint64_t seed = 0;
    for (std::size_t i = 0; i < 6; ++i) // the first 48 bits, which hold no UUID version
    {
        seed = seed << 8 | digest[i];
    }
    return seed;
}

RunKey
RunIdentity::Key(uint32_t run) const
{
    return Derive(m_experiment, std::to_string(run));
}

} // namespace ns3::policing
