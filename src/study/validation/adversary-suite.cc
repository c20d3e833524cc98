// SPDX-License-Identifier: GPL-2.0-only

// Puts the paper's Theorem 4 to the test: searches for the cheat that earns most in the long run.

#include "study/validation/suites.h"

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

namespace ns3::policing::validation
{
namespace
{

constexpr double MOST_GAIN = 1.02;

/// The settings of every strategy that the search tries.
std::vector<std::string>
Candidates()
{
    std::vector<std::string> cheats{"cw_min=29",
                                    "cw_min=23",
                                    "cw_min=15",
                                    "aifsn=1",
                                    "txop=2.6",
                                    "strategy=ignore-acks",
                                    "strategy=ignore-acks cw_min=63"};
    for (const char* extra : {"0.02", "0.1", "1"})
    {
        cheats.push_back(fmt::format("strategy=inflate-duration strategy.extra={}", extra));
    }
    for (const char* margin : {"0", "0.03", "0.1"})
    {
        cheats.push_back(fmt::format("cw_min=7 strategy=watchful strategy.margin={}", margin));
    }
    return cheats;
}

/// Cycles within an update period, and over several. `share` is a fair station's part of the time.
std::vector<std::string>
CyclicCandidates(double share)
{
    std::vector<std::string> cheats;
    const auto add =
        [&](const char* access, const char* rest, double duty, double cycle, double at) {
            const double on = std::round(duty * cycle * 1000) / 1000;
            cheats.push_back(fmt::format("{} strategy={} strategy.on={:g} strategy.off={:g} "
                                         "strategy.phase={:g}",
                                         access,
                                         rest,
                                         on,
                                         cycle - on,
                                         at));
        };
    const char* const seize = "cw_min=0 cw_max=0 aifsn=0";
    const char* const silent = "on-off strategy.silent=true";
    // A burst pays more the longer it is, up to a cliff, so its length is searched finely.
    for (int percent = 74; percent <= 102; percent += 2)
    {
        add(seize, silent, share * percent / 100, 10, 0);
    }
    for (int percent = 70; percent <= 130; percent += 10)
    {
        add("cw_min=1 cw_max=1 aifsn=3", silent, share * percent / 100, 10, 0);
        add("cw_min=3 cw_max=3", silent, share * percent / 100, 10, 0);
    }
    for (const double cycle : {10, 40})
    {
        for (const double duty : {0.4 * share, 0.8 * share})
        {
            add(seize, silent, duty, cycle, 10 - duty * cycle / 2); // across an update
            add(seize, "hit-and-run", duty, cycle, 0);
        }
        add(seize, "on-off", 0.1 * share, cycle, 0);
        add("cw_min=15", "hit-and-run", 0.5, cycle, 0);
        add("cw_min=15", silent, 0.6, cycle, 0);
        add("cw_min=15", "on-off", 0.25, cycle, 0);
        add("cw_min=15", "on-off", 0.25, cycle, 5);
    }
    return cheats;
}

struct Best
{
    std::string cheat;
    double throughputMbps{0};
};

Best
Search(Lab& lab, const Trial& network, uint32_t stations)
{
    std::vector<std::string> cheats = CyclicCandidates(1.0 / stations);
    const std::vector<std::string> steady = Candidates();
    cheats.insert(cheats.end(), steady.begin(), steady.end());
    Best best;
    for (const std::string& cheat : cheats)
    {
        const Trial trial = network.With(SELFISH, 1, cheat).Lasting(400, 1200).Times(1);
        const double earned = lab.Try(trial, SlotEngine()).Get(SELFISH, THROUGHPUT_MBPS).Mean();
        best = earned > best.throughputMbps ? Best{cheat, earned} : best;
    }
    return best;
}

void
AddRow(Lab& lab, Table& table, bool hardened, double alpha, uint32_t stations)
{
    Trial network = Trial()
                        .With(fmt::format("policing.alpha={}", alpha))
                        .With(hardened ? "policing.surcharge=true policing.control_law=credit" : "")
                        .With(FAIR, stations - 1);
    const Best best = Search(lab, network, stations);
    if (best.cheat.empty())
    {
        return; // the search has yet to run
    }
    // The best of many is partly luck. Seeds follow from the scenario, so another duration brings
    // fresh ones.
    network.baseline = true;
    const Trial again = network.With(SELFISH, 1, best.cheat);
    const auto gainOf = [&](const Outcome& outcome) {
        const Estimate gain = outcome.Get(SELFISH, GAIN);
        return hardened ? lab.Within(gain, 0, MOST_GAIN) : FormatEstimate(gain, 3);
    };
    const Outcome fresh = lab.Try(again.Lasting(400, 2400).Times(10), SlotEngine());
    const bool onNs3 = alpha == Policy().alpha && stations <= 8;
    table.AddRow({hardened ? "hardened" : "Algorithm 1",
                  fmt::format("{}", alpha),
                  std::to_string(stations),
                  gainOf(fresh),
                  onNs3 ? gainOf(lab.Try(again.Lasting(80, 240).Times(3))) : "",
                  FormatEstimate(fresh.Get(FAIR, HONEST_LOSS), 3),
                  boost::replace_all_copy(best.cheat, "strategy.", "")});
}

} // namespace

Table
CheckAdversary(Lab& lab)
{
    Table table({"policer",
                 "alpha",
                 "stations",
                 "gain on fresh seeds",
                 "on ns3",
                 "fair stations' loss",
                 "best cheat"});
    for (const bool hardened : {false, true})
    {
        for (const double alpha : {0.05, 0.1, 0.4})
        {
            for (const uint32_t stations : {2, 3, 8, 20})
            {
                AddRow(lab, table, hardened, alpha, stations);
            }
        }
    }
    return table;
}

} // namespace ns3::policing::validation
