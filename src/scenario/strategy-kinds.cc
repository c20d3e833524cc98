// SPDX-License-Identifier: GPL-2.0-only

#include "scenario/strategy.h"

#include <algorithm>

namespace ns3::policing
{
namespace
{

class Fixed : public Strategy
{
  public:
    explicit Fixed(const StrategyParameters&)
    {
    }

    Move Next(const Situation& situation) override
    {
        return {Activity::SENDING, situation.selfish, FOREVER};
    }
};

/// Cheats for `on` seconds from `phase` on in every cycle, and rests for `off`.
class Cycle : public Strategy
{
  public:
    Cycle(const StrategyParameters& parameters, Activity rest)
        : m_onUs(ToMicroseconds(parameters.at("on"))),
          m_cycleUs(m_onUs + ToMicroseconds(parameters.at("off"))),
          m_phaseUs(ToMicroseconds(parameters.at("phase")) % m_cycleUs),
          m_rest(rest)
    {
    }

    Move Next(const Situation& situation) override
    {
        const int64_t nowUs = ToMicroseconds(situation.nowS);
        const int64_t intoCycleUs = (nowUs - m_phaseUs + m_cycleUs) % m_cycleUs;
        const bool on = intoCycleUs < m_onUs;
        const int64_t untilUs = nowUs - intoCycleUs + (on ? m_onUs : m_cycleUs);
        const bool honest = !on && m_rest == Activity::SENDING;
        return {on ? Activity::SENDING : m_rest,
                honest ? situation.honest : situation.selfish,
                static_cast<double>(untilUs) / 1e6};
    }

  private:
    int64_t m_onUs;
    int64_t m_cycleUs;
    int64_t m_phaseUs;
    Activity m_rest;
};

class OnOff : public Cycle
{
  public:
    explicit OnOff(const StrategyParameters& parameters)
        : Cycle(parameters, parameters.at("silent") != 0 ? Activity::SILENT : Activity::SENDING)
    {
    }
};

class HitAndRun : public Cycle
{
  public:
    explicit HitAndRun(const StrategyParameters& parameters)
        : Cycle(parameters, Activity::AWAY)
    {
    }
};

/// Learns its loss rate while honest, then shrinks CWmin for as long as that rate does not rise.
class Watchful : public Strategy
{
  public:
    explicit Watchful(const StrategyParameters& parameters)
        : m_windowS(parameters.at("window")),
          m_margin(parameters.at("margin"))
    {
    }

    Move Next(const Situation& situation) override
    {
        const auto attempts = static_cast<double>(situation.attempts - m_attempts);
        const auto acknowledged = static_cast<double>(situation.acknowledged - m_acknowledged);
        m_attempts = situation.attempts;
        m_acknowledged = situation.acknowledged;

        Access access = situation.honest;
        if (attempts > 0)
        {
            const double loss = 1 - acknowledged / attempts;
            m_honestLoss = m_honestLoss.value_or(loss);
            const uint32_t mostShrink =
                access.cwMin - std::min(access.cwMin, situation.selfish.cwMin);
            m_shrink =
                loss > *m_honestLoss + m_margin ? m_shrink / 2 : std::min(m_shrink + 1, mostShrink);
        }
        access.cwMin -= m_shrink;
        return {Activity::SENDING, access, situation.nowS + m_windowS};
    }

  private:
    double m_windowS;
    double m_margin;
    uint64_t m_attempts{0};
    uint64_t m_acknowledged{0};
    std::optional<double> m_honestLoss;
    uint32_t m_shrink{0};
};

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

/// With one attempt a frame, a missing ACK brings neither a retry nor a larger window.
class IgnoreAcks : public Strategy
{
  public:
    explicit IgnoreAcks(const StrategyParameters&)
    {
    }

    Move Next(const Situation& situation) override
    {
        Access access = situation.selfish;
        access.retryLimit = 1;
        access.cwMax = access.cwMin; // Block Ack Requests have no retry limit
        return {Activity::SENDING, access, FOREVER};
    }
};

template <typename Kind>
std::unique_ptr<Strategy>
Create(const StrategyParameters& parameters)
{
    return std::make_unique<Kind>(parameters);
}

std::vector<StrategyKind>
BuiltInKinds()
{
    using Parameter = StrategyKind::Parameter;
    const Range span{0.001, 1e6, Unit::SECONDS};
    const Parameter on{"on", 10, span, "how long it cheats"};
    const Parameter off{"off", 30, span, "how long it rests"};
    const Parameter phase{"phase", 0, Range{0, 1e6, Unit::SECONDS}, "when a cheating spell begins"};
    return {
        {"fixed", "keeps the group's settings", {}, Create<Fixed>},
        {"on-off",
         "alternates between the group's settings and the standard's",
         {on, off, phase, {"silent", 0, std::nullopt, "send nothing while resting"}},
         Create<OnOff>},
        {"hit-and-run", "cheats, disassociates, and returns", {on, off, phase}, Create<HitAndRun>},
        {"watchful",
         "lowers CWmin step by step towards the group's, and retreats when more ACKs go missing",
         {{"window", 10, span, "how long it watches before each step"},
          {"margin", 0.03, Range{0, 1}, "the rise in its loss rate that it takes for policing"}},
         Create<Watchful>},
        {"inflate-duration",
         "reserves the medium beyond its ACK, and counts down alone meanwhile",
         {{"extra", 1, Range{0, 32, Unit::MILLISECONDS}, "added to the Duration field"}},
         Create<InflateDuration>},
        {"ignore-acks", "takes every frame for delivered", {}, Create<IgnoreAcks>}};
}

} // namespace

std::vector<StrategyKind>&
StrategyKinds()
{
    static std::vector<StrategyKind> kinds = BuiltInKinds();
    return kinds;
}

} // namespace ns3::policing
