// SPDX-License-Identifier: GPL-2.0-only

// Searches for the cheat that earns most against the robust scheme.

#include "study/validation/suites.h"

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

namespace ns3::policing::validation
{
namespace
{

constexpr std::size_t FINALISTS = 3;

/// Settings of every strategy, for a fair first window of this size.
std::vector<std::string>
Candidates(uint32_t window, uint32_t stations, bool aggregates)
{
    const auto cwMin = [&](double share) {
        return fmt::format("cw_min={}", std::lround(share * window) - 1);
    };
    const auto cwMax = [&](uint32_t times) { return fmt::format("cw_max={}", times * window - 1); };
    std::vector<std::string> cheats{
        cwMin(0.94),
        cwMin(0.875),
        cwMin(0.8),
        cwMin(0.5),
        cwMax(1),
        cwMax(4),
        cwMax(16),
        "aifsn=1",
        "retry_limit=3",
        aggregates ? "txop=8" : "txop=2.6",
        "strategy=ignore-acks",
        "strategy=alternating",
        "strategy=bandit",
        "strategy=raised-carrier-sense",
        "strategy=inflate-duration strategy.extra=0.02",
        "strategy=least-favourable strategy.g=0.93",
        "strategy=least-favourable strategy.g=0.85",
        "strategy=fair-first strategy.keep=0.85",
        "strategy=fair-first strategy.keep=0.6",
        cwMin(0.5) + " strategy=watchful",
        cwMin(0.5) + " strategy=take-turns strategy.players=8",
        cwMin(0.5) + " strategy=hit-and-run strategy.on=4.9 strategy.off=0.1",
        fmt::format("cw_min=0 cw_max=0 strategy=on-off strategy.silent=true strategy.on={:.3f} "
                    "strategy.off={:.3f}",
                    0.9 / stations,
                    1 - 0.9 / stations)};
    if (!aggregates)
    {
        cheats.insert(cheats.end(),
                      {cwMax(2) + " strategy=hide-retry",
                       cwMax(8) + " strategy=hide-retry strategy.share=0.3",
                       cwMax(2) + " strategy=renumber"});
    }
    return cheats;
}

/// The cheats by what they earn in so many runs, the best first; none until those have been run.
std::vector<std::string>
Ranked(Lab& lab, const Trial& network, std::vector<std::string> cheats, const Trial& length)
{
    std::map<std::string, double> earned;
    bool known = true;
    for (const std::string& cheat : cheats)
    {
        Trial trial = network.With(SELFISH, 1, cheat).Times(length.runs);
        trial.assignments.insert(trial.assignments.end(),
                                 length.assignments.begin(),
                                 length.assignments.end());
        earned[cheat] = lab.Try(trial, SlotEngine()).Get(SELFISH, THROUGHPUT_MBPS).Mean();
        known = known && !std::isnan(earned[cheat]);
    }
    cheats.resize(known ? cheats.size() : 0);
    std::stable_sort(cheats.begin(), cheats.end(), [&](auto& a, auto& b) {
        return earned[a] > earned[b];
    });
    return cheats;
}

struct Links
{
    const char* name;
    const char* keys;
    bool hidden;
};

void
AddRow(Lab& lab, Table& table, const std::string& standard, const Links& links, uint32_t stations)
{
    // At 30 m, the faster rates would not arrive.
    const char* const slower =
        standard == "802.11a" ? " rate=12" : (standard == "802.11ax" ? " mcs=2" : "");
    Trial network =
        Trial()
            .With("policing.scheme=robust standard=" + standard + (links.hidden ? slower : ""))
            .With(FAIR, stations - 1, links.keys)
            .With(SELFISH, 1, links.keys);
    const Scenario scenario = network.ToScenario();
    std::vector<std::string> best =
        Ranked(lab,
               network,
               Candidates(scenario.fairCwMin + 1, stations, scenario.standard->Aggregates()),
               Trial().Lasting(40, 120).Times(1));
    best.resize(std::min(best.size(), FINALISTS));
    best = Ranked(lab, network, best, Trial().Lasting(60, 180).Times(2));
    if (best.empty())
    {
        return;
    }

    // The best of many is partly luck. Seeds follow from the scenario, so another duration brings
    // fresh ones.
    const bool qos = network.With(SELFISH, 1, best.front()).ToScenario().qos;
    const auto gainOn = [&](const Engine& engine, double warmupS, double measuredS, uint32_t runs) {
        const auto run = [&](const Trial& trial) {
            return lab.Try(trial.Lasting(warmupS, measuredS).Times(runs), engine);
        };
        const Outcome honest = run(
            network.With(fmt::format("policing.scheme=paper policing.enabled=false qos={}", qos))
                .With(SELFISH, 0)
                .With(FAIR, stations));
        const Estimate earned =
            run(network.With(SELFISH, 1, best.front())).Get(SELFISH, THROUGHPUT_MBPS);
        const double fair = honest.Get(FAIR, THROUGHPUT_MBPS).Mean();
        return lab.Judge(
            earned.Mean() / fair <= (links.hidden ? 1.05 : 1.03),
            fmt::format("{:.3f} \u00B1 {:.3f}", earned.Mean() / fair, earned.Ci95() / fair));
    };
    const bool onNs3 = standard == "802.11b" && stations == 3 && lab.Tests(Ns3Engine());
    table.AddRow({standard,
                  links.name,
                  std::to_string(stations),
                  gainOn(SlotEngine(), 60, 240, 6),
                  onNs3 ? gainOn(Ns3Engine(), 30, 90, 3) : "",
                  boost::replace_all_copy(best.front(), "strategy.", "")});
}

} // namespace

Table
CheckRobustSearch(Lab& lab)
{
    Table table({"standard", "links", "stations", "gain on fresh seeds", "on ns3", "best cheat"});
    for (const char* standard : {"802.11b", "802.11a", "802.11ax"})
    {
        for (const Links& links : {Links{"clean", "", false},
                                   {"30% errors", "frame_error_rate=0.3", false},
                                   {"hidden", "distance=30", true},
                                   {"hidden with RTS/CTS", "distance=30 rts=true", true}})
        {
            for (const uint32_t stations : {2, 3, 8, 20})
            {
                AddRow(lab, table, standard, links, stations);
            }
        }
    }
    return table;
}

} // namespace ns3::policing::validation
