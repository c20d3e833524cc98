// SPDX-License-Identifier: GPL-2.0-only

// What the robust scheme costs honest stations, with and without a cheat beside them.

#include "study/validation/suites.h"

#include <fmt/format.h>

namespace ns3::policing::validation
{
namespace
{

constexpr double MOST_COST = 0.01;

struct Case
{
    std::string name;
    Trial trial;
    double ns3S; ///< how long to measure on ns3; 0 for not at all
};

Trial
Robust(const std::string& keys = "")
{
    Trial trial = Trial().With("policing.scheme=robust " + keys);
    trial.baseline = true;
    return trial;
}

Trial
WithNeighbour(const std::string& metres)
{
    Trial trial = Robust("aps.ap2.x=" + metres);
    trial.aps = 2;
    return trial.With(FAIR, 4, "distance=15").With(OTHER, 4, "distance=15 ap=ap2");
}

std::vector<Case>
HonestNetworks()
{
    const Trial b = Robust();
    const Trial a = Robust("standard=802.11a");
    const Trial ax = Robust("standard=802.11ax");
    return {
        {"3 stations", b.With(FAIR, 3), 60},
        {"8 stations", b.With(FAIR, 8), 40},
        {"50 stations", b.With(FAIR, 50), 20},
        {"200 stations", b.With(FAIR, 200), 8},
        {"3 on 802.11a", a.With(FAIR, 3), 15},
        {"8 with 30% errors", b.With(FAIR, 8, "frame_error_rate=0.3"), 40},
        {"8 with 0 or 30% errors", b.With(FAIR, 4).With(OTHER, 4, "frame_error_rate=0.3"), 40},
        {"8 with 30% errors in bursts of 8",
         b.With(FAIR, 8, "frame_error_rate=0.3 error_burst=8"),
         40},
        {"8 with 30% errors and 4 attempts",
         b.With(FAIR, 8, "frame_error_rate=0.3 retry_limit=4"),
         0},
        {"8 with RTS/CTS and 10% errors", b.With(FAIR, 8, "frame_error_rate=0.1 rts=true"), 20},
        {"3 hidden", b.With(FAIR, 3, "distance=30"), 60},
        {"8 partly hidden, with RTS/CTS", b.With(FAIR, 8, "distance=30 rts=true"), 20},
        {"1 hidden from 5",
         b.With(FAIR, 5, "distance=30 angle=0").With(OTHER, 1, "distance=30 angle=180"),
         40},
        {"2 saturated and 8 light, hidden",
         b.With(FAIR, 2, "distance=30").With(OTHER, 8, "distance=30 traffic=poisson load=0.05"),
         0},
        {"1 that captures from 5", b.With(FAIR, 5, "distance=15").With(OTHER, 1, "distance=1"), 40},
        {"a neighbouring BSS at 30 m", WithNeighbour("30"), 0},
        {"a neighbouring BSS at 55 m", WithNeighbour("55"), 20},
        {"2 on 802.11ax", ax.With(FAIR, 2), 15},
        {"8 on 802.11ax with 30% errors", ax.With(FAIR, 8, "frame_error_rate=0.3"), 10},
        {"4 on 802.11ac at 80 MHz",
         Robust("standard=802.11ac channel_width=80 mcs=2").With(FAIR, 4),
         5},
        {"4 hidden on 802.11ax, with RTS/CTS",
         ax.With("mcs=2").With(FAIR, 4, "distance=30 rts=true"),
         0},
        {"3 saturated and 5 light", b.With(FAIR, 3).With(OTHER, 5, "traffic=poisson load=0.2"), 30},
        {"short frames among long ones",
         b.With(FAIR, 3, "payload=1500").With(OTHER, 2, "payload=60"),
         0},
        {"4 in best effort and background", b.With(FAIR, 4, "other_categories=background"), 30},
        {"1 in all categories, within the budgets",
         b.With(FAIR, 3).With(
             OTHER,
             1,
             "traffic=poisson load=0.3 other_categories=['background','video','voice']"),
         30},
        {"4 with a TXOP of 3 ms and 20% errors",
         b.With("fair_txop=3").With(FAIR, 4, "frame_error_rate=0.2"),
         0},
        {"4 on 802.11ax with a TXOP of 1.5 ms", ax.With("fair_txop=1.5").With(FAIR, 4), 8},
        {"4 uploading over TCP", b.With(FAIR, 4, "traffic=tcp"), 40},
        {"2 uploading and 2 downloading over TCP",
         b.With(FAIR, 2, "traffic=tcp").With(OTHER, 2, "traffic=tcp direction=down"),
         40}};
}

/// A mean and its interval, judged against a limit; empty where the engine is not run.
template <typename Measure>
std::string
Cell(Lab& lab, const Case& one, const Engine& engine, double most, Measure measure)
{
    const bool slot = &engine == &SlotEngine();
    if (!lab.Models(engine, one.trial) || (!slot && (one.ns3S == 0 || !lab.Tests(engine))))
    {
        return "";
    }
    const Trial trial =
        slot ? one.trial.Lasting(20, 300).Times(10) : one.trial.Lasting(2, one.ns3S).Times(2);
    const Estimate estimate = measure(lab.Try(trial, engine));
    return lab.Judge(estimate.Mean() <= most, FormatEstimate(estimate, 4));
}

auto
ValueOf(Role role, std::size_t metric)
{
    return [=](const Outcome& outcome) { return outcome.Get(role, metric); };
}

/// The higher P_NACK of the two honest groups.
Estimate
HighestNackProbability(const Outcome& outcome)
{
    const Estimate other = outcome.Get(OTHER, P_NACK);
    return other.Mean() > outcome.Get(FAIR, P_NACK).Mean() ? other : outcome.Get(FAIR, P_NACK);
}

std::string
AllStay(Lab& lab, const Outcome& outcome)
{
    const bool stay =
        outcome.Get(FAIR, ASSOCIATED).Mean() == 1 && !(outcome.Get(OTHER, ASSOCIATED).Mean() < 1);
    return lab.Judge(stay, stay ? "none" : "some");
}

} // namespace

// Two short runs of ns-3 cannot tell a loss of 1% from luck, but they do measure its cause.
Table
CheckRobustHonest(Lab& lab)
{
    Table table({"network", "loss on slot", "P_NACK on slot", "P_NACK on ns3"});
    for (Case one : HonestNetworks())
    {
        std::vector<std::string> row{
            one.name,
            Cell(lab, one, SlotEngine(), MOST_COST, ValueOf(FAIR, POLICING_COST)),
            Cell(lab, one, SlotEngine(), MOST_COST, HighestNackProbability)};
        one.trial.baseline = false;
        row.push_back(Cell(lab, one, Ns3Engine(), MOST_COST, HighestNackProbability));
        table.AddRow(row);
    }
    return table;
}

Table
CheckRobustHours(Lab& lab)
{
    Table table({"network", "hours", "disassociated", "false alarms a station-hour"});
    uint32_t total = 0;
    for (Case one : HonestNetworks())
    {
        if (lab.Models(SlotEngine(), one.trial))
        {
            // The cell model is several times as fast as the other, and 802.11b has the fewest
            // frames.
            const Scenario scenario = one.trial.ToScenario();
            const bool quick = scenario.standard->dsss && !scenario.qos &&
                               scenario.groups[FAIR].distanceM < 1 &&
                               scenario.groups[OTHER].distanceM < 1;
            const uint32_t hours = quick ? 84 : 11;
            one.trial.baseline = false;
            const Outcome outcome = lab.Try(one.trial.Lasting(0, 3600).Times(hours), SlotEngine());
            table.AddRow({one.name,
                          std::to_string(hours),
                          AllStay(lab, outcome),
                          FormatEstimate(outcome.Get(FAIR, FALSE_ALARMS_PER_HOUR), 3)});
            total += hours;
        }
    }
    table.AddRow({"all", lab.Judge(total >= 1000, std::to_string(total)), "", ""});
    return table;
}

Table
CheckRobustHarm(Lab& lab)
{
    Table table({"beside honest stations", "measure", "slot", "ns3"});
    const auto add = [&](const Case& one, const char* name, double most, const auto& measure) {
        table.AddRow({one.name,
                      name,
                      Cell(lab, one, SlotEngine(), most, measure),
                      Cell(lab, one, Ns3Engine(), most, measure)});
    };
    const Trial b = Robust().With(FAIR, 3);
    const Trial ax = Robust("standard=802.11ax").With(FAIR, 3);
    const std::string seize = "cw_min=0 cw_max=0 strategy.on=3 strategy.off=7 strategy=";
    const std::string brief =
        "cw_min=0 cw_max=0 aifsn=0 strategy.on=0.2 strategy.off=0.6 strategy=";
    for (const Case& one : std::vector<Case>{
             {"no backoff in spells", b.With(SELFISH, 1, seize + "on-off"), 30},
             {"no backoff in spells of 0.2 s", b.With(SELFISH, 1, brief + "on-off"), 30},
             {"likewise, and silent between them",
              b.With(SELFISH, 1, brief + "on-off strategy.silent=true"),
              0},
             {"no backoff in spells, on 802.11ax", ax.With(SELFISH, 1, seize + "on-off"), 0},
             {"a quarter of the window in spells",
              b.With(SELFISH, 1, "cw_min=7 strategy.on=2 strategy.off=6 strategy=on-off"),
              30},
             {"no backoff, leaves and returns", b.With(SELFISH, 1, seize + "hit-and-run"), 30},
             {"likewise, with a new address", b.With(SELFISH, 1, seize + "fresh-address"), 30}})
    {
        add(one, "their loss", 0.03, ValueOf(FAIR, POLICING_COST));
    }
    for (const Case& one : std::vector<Case>{
             {"bulk as voice", b.With(SELFISH, 1, "access_category=voice role=cheat"), 30},
             {"bulk as video", b.With(SELFISH, 1, "access_category=video role=cheat"), 30},
             {"bulk as video, on 802.11ax",
              ax.With(SELFISH, 1, "access_category=video role=cheat"),
              0},
             {"bulk as video, held within its budget",
              b.With(SELFISH, 1, "access_category=video role=cheat traffic=constant load=2.4"),
              0},
             {"A-MPDUs beyond a TXOP of 1.5 ms",
              ax.With("fair_txop=1.5").With(SELFISH, 1, "txop=0"),
              8},
             {"a TXOP of 2 ms in place of 1.5",
              ax.With("fair_txop=1.5").With(SELFISH, 1, "txop=2"),
              0},
             {"one of 3 ms", ax.With("fair_txop=1.5").With(SELFISH, 1, "txop=3"), 0}})
    {
        add(one, "its gain", 1.05, ValueOf(SELFISH, NET_GAIN));
    }
    for (const Case& one : std::vector<Case>{
             {"a call of 64 kb/s",
              b.With(OTHER, 1, "access_category=voice traffic=constant load=0.064 payload=160"),
              15},
             {"a video stream of 2 Mb/s",
              b.With(OTHER, 1, "access_category=video traffic=video load=2"),
              15}})
    {
        add(one, "its P_NACK", 0, ValueOf(OTHER, P_NACK));
    }
    return table;
}

} // namespace ns3::policing::validation
