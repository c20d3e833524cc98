// SPDX-License-Identifier: GPL-2.0-only

#include "policing-built-in-strategies.h"

namespace ns3::policing::built_in
{
namespace
{

class InflateDuration : public Strategy
{
  public:
    explicit InflateDuration(const StrategyParameters& parameters)
        : m_extraMs(parameters.at("extra"))
    {
    }

    Move Next(const Situation& situation) override
    {
        Access access = situation.selfish;
        access.navExtensionMs = m_extraMs;
        return {Activity::SENDING, access, FOREVER};
    }

  private:
    double m_extraMs;
};

} // namespace

StrategyKind
InflateDurationKind()
{
    return {"inflate-duration",
            "reserves the medium beyond its ACK, and counts down alone meanwhile",
            {{"extra", 1, Range{0, 32, Unit::MILLISECONDS}, "added to the Duration field"}},
            Make<InflateDuration>};
}

} // namespace ns3::policing::built_in
