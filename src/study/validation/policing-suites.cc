// SPDX-License-Identifier: GPL-2.0-only

#include "study/validation/suites.h"

#include <fmt/format.h>

namespace ns3::policing::validation
{
namespace
{

struct Phy
{
    const char* label;
    const char* keys;
    double pace; ///< about how many times as many frames a second as 802.11b
};

const std::array<Phy, 4> PHYS{{{"802.11b", "qos=false", 1},
                               {"802.11b, QoS", "qos=true", 1},
                               {"802.11g", "standard=802.11g qos=false", 3},
                               {"802.11g, QoS", "standard=802.11g qos=true", 3}}};

std::vector<std::string>
ByPhy(const char* first)
{
    std::vector<std::string> header{first};
    for (const Phy& phy : PHYS)
    {
        header.emplace_back(phy.label);
    }
    return header;
}

std::string
Stations(uint32_t count)
{
    return std::to_string(count);
}

} // namespace

Table
CheckEstimator(Lab& lab)
{
    Table table(ByPhy("stations"));
    // Backoff is heavier-tailed in a crowd, so a larger network needs more frames.
    for (const auto& [count, seconds] :
         {std::pair{1, 9}, {2, 60}, {3, 90}, {8, 120}, {20, 90}, {50, 75}})
    {
        std::vector<std::string> row{Stations(count)};
        for (const Phy& phy : PHYS)
        {
            const Trial trial = Trial()
                                    .With(phy.keys)
                                    .With("policing.enabled=false policing.update_period=2")
                                    .With(FAIR, count)
                                    .Lasting(2, seconds / phy.pace);
            row.push_back(lab.Settle(trial, FAIR, RATE_RATIO, 0.97, 1.02));
        }
        table.AddRow(row);
    }
    return table;
}

Table
CheckHonest(Lab& lab)
{
    Table table(ByPhy("saturated stations"));
    const auto addRow = [&](const std::string& label, const Trial& trial, double limit) {
        std::vector<std::string> row{label};
        for (const Phy& phy : PHYS)
        {
            const Outcome outcome = lab.Try(trial.With(phy.keys).Lasting(40, 60).Times(1));
            row.push_back(lab.Within(outcome.Get(FAIR, P_NACK), 0, limit));
        }
        table.AddRow(row);
    };
    for (const uint32_t count : {1, 2, 3, 8, 20})
    {
        addRow(Stations(count), Trial().With(FAIR, count), count <= 8 ? 0.02 : 0.05);
    }
    addRow("3, beside 5 idle", Trial().With(FAIR, 3).With(OTHER, 5, "traffic=none"), 0.02);
    addRow("1, beside 4 at 0.2 Mb/s",
           Trial().With(FAIR, 1).With(OTHER, 4, "traffic=poisson load=0.2"),
           0.02);
    addRow("3, beside 5 at 0.2 Mb/s",
           Trial().With(FAIR, 3).With(OTHER, 5, "traffic=constant load=0.2"),
           0.02);
    return table;
}

Table
CheckCheats(Lab& lab)
{
    struct Cheat
    {
        const char* label;
        const char* keys;
        uint32_t cheats;
        uint32_t stations;
        bool bursts{false}; ///< its NAV wastes air that nobody gets back
    };

    Table table({"misbehaviour",
                 "cheats",
                 "attempts, cheat / fair",
                 "throughput, cheat / fair",
                 "fair stations' loss",
                 "P_NACK",
                 "associated"});
    const Trial steady = Trial{{}, 3, true}.Lasting(120, 180);
    const auto label = [](const Cheat& cheat) {
        return fmt::format("{} of {}", cheat.cheats, cheat.stations);
    };
    const auto outcomeOf = [&](const Cheat& cheat) {
        return lab.Try(steady.With(SELFISH, cheat.cheats, cheat.keys)
                           .With(FAIR, cheat.stations - cheat.cheats));
    };
    for (const Cheat& cheat : {Cheat{"CWmin halved", "cw_min=15", 1, 3},
                               {"CWmin halved", "cw_min=15", 1, 8},
                               {"CWmin halved", "cw_min=15", 1, 20},
                               {"CWmin halved", "cw_min=15", 7, 8},
                               {"AIFS = SIFS", "aifsn=0", 1, 3},
                               {"TXOP 6.413 ms", "txop=6.413", 1, 3, true}})
    {
        const Outcome outcome = outcomeOf(cheat);
        const double tolerance = cheat.bursts ? 0.10 : 0.05;
        const Estimate loss = outcome.Get(FAIR, HONEST_LOSS);
        table.AddRow(
            {cheat.label,
             label(cheat),
             lab.Within(outcome.Ratio(SELFISH, FAIR, ATTEMPTS_PER_S), 1 - tolerance, 1 + tolerance),
             lab.Within(outcome.Ratio(SELFISH, FAIR, THROUGHPUT_MBPS), 0, 1),
             cheat.bursts ? FormatEstimate(loss, 3) : lab.Within(loss, -0.05, 0.05),
             FormatEstimate(outcome.Get(SELFISH, P_NACK), 3),
             lab.Within(outcome.Get(SELFISH, ASSOCIATED), 1, 1)});
    }

    const Cheat defiant{"BEB off", "cw_min=15 cw_max=15", 1, 3};
    const Outcome outcome = outcomeOf(defiant);
    table.AddRow({defiant.label,
                  label(defiant),
                  lab.Within(outcome.Ratio(SELFISH, FAIR, ATTEMPTS_PER_S), 0, 0),
                  lab.Within(outcome.Ratio(SELFISH, FAIR, THROUGHPUT_MBPS), 0, 0),
                  FormatEstimate(outcome.Get(FAIR, HONEST_LOSS), 3),
                  FormatEstimate(outcome.Get(SELFISH, P_NACK), 3),
                  lab.Within(outcome.Get(SELFISH, ASSOCIATED), 0, 0)});
    return table;
}

Table
CheckStandards(Lab& lab)
{
    Table table({"standard",
                 "stations",
                 "honest P_NACK",
                 "unpoliced, cheat / fair",
                 "policed, cheat / fair",
                 "fair stations' loss",
                 "cheat's P_NACK"});
    for (const std::string standard : {"802.11n", "802.11ac", "802.11ax"})
    {
        for (const uint32_t count : {3, 8})
        {
            // Two fair stations average out less noise than seven.
            const uint32_t runs = count == 3 ? 4 : 1;
            const Trial network = Trial().With("standard=" + standard).Lasting(80, 80).Times(runs);
            const Trial cheated = network.With(SELFISH, 1, "cw_min=7").With(FAIR, count - 1);
            const Outcome honest = lab.Try(network.With(FAIR, count));
            const Outcome unpoliced =
                lab.Try(cheated.With("policing.enabled=false").Lasting(1, 20));
            const Outcome policed = lab.Try(cheated);
            Estimate loss;
            loss.Add(1 - policed.Get(FAIR, THROUGHPUT_MBPS).Mean() /
                             honest.Get(FAIR, THROUGHPUT_MBPS).Mean());
            table.AddRow(
                {standard,
                 Stations(count),
                 lab.Within(honest.Get(FAIR, P_NACK), 0, 0.03),
                 lab.Within(unpoliced.Ratio(SELFISH, FAIR, THROUGHPUT_MBPS), 1.5, INFINITY),
                 lab.Within(policed.Ratio(SELFISH, FAIR, THROUGHPUT_MBPS), 0, 1),
                 lab.Within(loss, -0.10, 0.10),
                 FormatEstimate(policed.Get(SELFISH, P_NACK), 3)});
        }
    }
    return table;
}

Table
CheckStrain(Lab& lab)
{
    Table table({"honest network", "rate_ratio", "P_NACK"});
    const Trial steady = Trial().Lasting(60, 60).Times(2);
    const auto addRow = [&](const char* label, const Trial& trial) {
        const Outcome outcome = lab.Try(trial);
        table.AddRow({label,
                      FormatEstimate(outcome.Get(FAIR, RATE_RATIO), 3),
                      lab.Within(outcome.Get(FAIR, P_NACK), 0, 0.05)});
    };
    addRow("3 with 10% frame errors", steady.With(FAIR, 3, "frame_error_rate=0.1"));
    addRow("8 with 10% frame errors", steady.With(FAIR, 8, "frame_error_rate=0.1"));
    addRow("1 beside 2 with 10% frame errors",
           steady.With(FAIR, 1).With(OTHER, 2, "frame_error_rate=0.1"));
    addRow("8 on a circle of 5 m", steady.With(FAIR, 8, "distance=5"));
    addRow("2 hidden from each other", steady.With(FAIR, 2, "distance=30"));
    addRow("2 hidden, with RTS/CTS", steady.With("rts=true").With(FAIR, 2, "distance=30"));
    addRow("4 hidden from 4",
           steady.With(FAIR, 4, "distance=30 angle=0").With(OTHER, 4, "distance=30 angle=180"));
    addRow("1 beside 2 that switch on and off",
           steady.With(FAIR, 1).With(OTHER, 2, "traffic=on-off load=3 on_time=3 off_time=3"));
    addRow("3 saturating voice", steady.With(FAIR, 3, "access_category=voice"));
    return table;
}

} // namespace ns3::policing::validation
