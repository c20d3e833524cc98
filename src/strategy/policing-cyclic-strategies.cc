// SPDX-License-Identifier: GPL-2.0-only

#include "policing-built-in-strategies.h"

#include <utility>

namespace ns3::policing::built_in
{
namespace
{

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

class FreshAddress : public HitAndRun
{
  public:
    using HitAndRun::HitAndRun;

    Move Next(const Situation& situation) override
    {
        Move move = HitAndRun::Next(situation);
        const bool away = move.activity == Activity::AWAY;
        m_identity += !std::exchange(m_away, away) && away ? 1 : 0;
        move.tricks.identity = m_identity;
        return move;
    }

  private:
    bool m_away{true};
    uint16_t m_identity{0};
};

/// Each member of the group has one turn in a round.
class TakeTurns : public Strategy
{
  public:
    explicit TakeTurns(const StrategyParameters& parameters)
        : m_turnUs(ToMicroseconds(parameters.at("turn"))),
          m_players(static_cast<int64_t>(parameters.at("players"))),
          m_first(static_cast<int64_t>(parameters.at("place")))
    {
    }

    Move Next(const Situation& situation) override
    {
        const int64_t turn = ToMicroseconds(situation.nowS) / m_turnUs;
        const bool own = turn % m_players == (m_first + situation.member) % m_players;
        return {Activity::SENDING,
                own ? situation.selfish : situation.honest,
                static_cast<double>((turn + 1) * m_turnUs) / 1e6};
    }

  private:
    int64_t m_turnUs;
    int64_t m_players;
    int64_t m_first;
};

class HopLinks : public Strategy
{
  public:
    explicit HopLinks(const StrategyParameters& parameters)
        : m_dwellUs(ToMicroseconds(parameters.at("dwell")))
    {
    }

    Move Next(const Situation& situation) override
    {
        const int64_t hop = ToMicroseconds(situation.nowS) / m_dwellUs;
        Move move{Activity::SENDING,
                  situation.selfish,
                  static_cast<double>((hop + 1) * m_dwellUs) / 1e6};
        move.tricks.hop = static_cast<uint32_t>(hop);
        return move;
    }

  private:
    int64_t m_dwellUs;
};

std::vector<StrategyKind::Parameter>
CycleParameters()
{
    return {{"on", 10, TIME_SPAN, "how long it cheats"},
            {"off", 30, TIME_SPAN, "how long it rests"},
            {"phase", 0, Range{0, 1e6, Unit::SECONDS}, "when a cheating spell begins"}};
}

} // namespace

StrategyKind
OnOffKind()
{
    std::vector<StrategyKind::Parameter> parameters = CycleParameters();
    parameters.push_back({"silent", 0, std::nullopt, "send nothing while resting"});
    return KeepingToSettings({"on-off",
                              "alternates between the group's settings and the standard's",
                              parameters,
                              Make<OnOff>});
}

StrategyKind
HitAndRunKind()
{
    return KeepingToSettings(
        {"hit-and-run", "cheats, disassociates, and returns", CycleParameters(), Make<HitAndRun>});
}

StrategyKind
FreshAddressKind()
{
    StrategyKind kind{"fresh-address",
                      "cheats, disassociates, and returns under a new MAC address",
                      CycleParameters(),
                      Make<FreshAddress>};
    kind.changesAddress = true;
    return KeepingToSettings(kind);
}

StrategyKind
TakeTurnsKind()
{
    return KeepingToSettings(
        {"take-turns",
         "cheats in turn with the other stations of its group, and is honest meanwhile",
         {{"turn", 1, TIME_SPAN, "how long each one cheats"},
          {"players", 2, Range{1, 2007, Unit::NONE, true}, "the turns in a round"},
          {"place",
           0,
           Range{0, 2006, Unit::NONE, true},
           "the turn of the group's first station, from 0"}},
         Make<TakeTurns>});
}

StrategyKind
HopLinksKind()
{
    StrategyKind kind{"hop-links",
                      "cheats on each of its links in turn, and is honest on the others",
                      {{"dwell", 0.1, TIME_SPAN, "how long it stays on one link"}},
                      Make<HopLinks>};
    kind.needsLinks = true;
    return KeepingToSettings(kind);
}

} // namespace ns3::policing::built_in
