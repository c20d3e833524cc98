// SPDX-License-Identifier: GPL-2.0-only

#include "study/validation/suites.h"

#include <fmt/format.h>

namespace ns3::policing::validation
{
namespace
{

constexpr double RATE_TOLERANCE = 0.03;
constexpr double NACK_TOLERANCE = 0.03;
constexpr uint32_t SLOT_RUNS_EACH = 50; // for each on ns3, so that all the noise is ns3's

struct Case
{
    const char* label;
    Trial trial;
};

double
Difference(const Estimate& value, const Estimate& reference)
{
    return value.Mean() == reference.Mean() ? 0 : value.Mean() / reference.Mean() - 1;
}

std::string
Percent(double share)
{
    return fmt::format("{:+.1f}%", 100 * share);
}

std::string
NoiseOf(const Estimate& estimate)
{
    return fmt::format("\u00B1{:.1f}%",
                       estimate.Mean() == 0 ? 0 : 100 * estimate.Ci95() / estimate.Mean());
}

Table
Compare(Lab& lab, const std::vector<Case>& cases)
{
    Table table({"case",
                 "group",
                 "ns3 Mb/s",
                 "its 95% interval",
                 "slot: Mb/s",
                 "attempts",
                 "P_NACK",
                 "analytic: Mb/s",
                 "attempts",
                 "P_NACK"});
    for (const auto& [label, trial] : cases)
    {
        const Outcome ns3 = lab.Try(trial, Ns3Engine());
        const Outcome slot = lab.Try(trial.Times(SLOT_RUNS_EACH * trial.runs), SlotEngine());
        const bool solvable = lab.Models(AnalyticEngine(), trial);
        const Outcome analytic = solvable ? lab.Try(trial.Times(1), AnalyticEngine()) : Outcome();
        for (const auto& [role, name] :
             {std::pair{SELFISH, "selfish"}, {FAIR, "fair"}, {OTHER, "other"}})
        {
            const Estimate throughput = ns3.Get(role, THROUGHPUT_MBPS);
            if (std::isnan(throughput.Mean()))
            {
                continue;
            }
            std::vector<std::string> row{label,
                                         name,
                                         fmt::format("{:.3f}", throughput.Mean()),
                                         NoiseOf(throughput)};
            for (const Outcome* other : {&slot, &analytic})
            {
                for (const Figure figure : {THROUGHPUT_MBPS, ATTEMPTS_PER_S, P_NACK})
                {
                    const Estimate value = other->Get(role, figure);
                    const Estimate reference = ns3.Get(role, figure);
                    const bool absolute = figure == P_NACK;
                    const double gap =
                        absolute ? value.Mean() - reference.Mean() : Difference(value, reference);
                    const std::string shown = absolute ? fmt::format("{:+.3f}", gap) : Percent(gap);
                    const bool holds =
                        std::abs(gap) <= (absolute ? NACK_TOLERANCE : RATE_TOLERANCE);
                    row.push_back(other == &slot ? lab.Judge(holds, shown)
                                                 : (solvable ? shown : ""));
                }
            }
            table.AddRow(row);
        }
    }
    return table;
}

Trial
Plain(double seconds)
{
    return Trial().With("policing.enabled=false").Lasting(2, seconds);
}

/// From the third period on, with the transient: the engines must agree on that too.
Trial
Policed(double seconds)
{
    return Trial().Lasting(20, seconds);
}

Trial
OneOfThree(const Trial& trial, const char* cheat)
{
    return trial.With(SELFISH, 1, cheat).With(FAIR, 2);
}

} // namespace

Table
CheckSmoke(Lab& lab)
{
    return Compare(lab,
                   {{"3 honest", Plain(10).With(FAIR, 3)},
                    {"CWmin halved", OneOfThree(Plain(30), "cw_min=15")},
                    {"CWmin halved, policed", OneOfThree(Policed(60), "cw_min=15")}});
}

Table
CheckAgreement(Lab& lab)
{
    const char* const halved = "cw_min=15";
    const char* const noBeb = "cw_min=15 cw_max=15";
    return Compare(
        lab,
        {{"1 honest", Plain(10).With(FAIR, 1)},
         {"3 honest", Plain(10).With(FAIR, 3)},
         {"8 honest, policed", Policed(30).With(FAIR, 8)},
         {"20 honest", Plain(10).With(FAIR, 20)},
         {"50 honest", Plain(10).With(FAIR, 50)},
         {"CWmin halved", OneOfThree(Plain(30), halved)},
         {"CWmin halved, policed", OneOfThree(Policed(60), halved)},
         {"BEB off", OneOfThree(Plain(40), noBeb)},
         {"BEB off, policed", OneOfThree(Policed(80), noBeb).With("warmup=0")},
         {"AIFS = SIFS", OneOfThree(Plain(40), "aifsn=0")},
         {"AIFS = SIFS, policed", OneOfThree(Policed(60), "aifsn=0")},
         {"TXOP", OneOfThree(Plain(150), "txop=6.413")},
         {"TXOP, policed", OneOfThree(Policed(200), "txop=6.413")},
         {"all three at once, policed", OneOfThree(Policed(200), "cw_min=23 aifsn=1 txop=3")},
         {"2 CWmin, 2 AIFS of 8, policed",
          Policed(100).With(SELFISH, 2, halved).With(FAIR, 4).With(OTHER, 2, "aifsn=0")},
         {"10 of 20, policed", Policed(60).With(SELFISH, 10, halved).With(FAIR, 10)},
         {"25 of 50", Plain(60).With(SELFISH, 25, halved).With(FAIR, 25)},
         {"802.11g, policed", OneOfThree(Policed(30), "cw_min=7").With("standard=802.11g")},
         {"802.11a, QoS, TXOP", OneOfThree(Plain(20), "txop=1").With("standard=802.11a")},
         {"RTS/CTS, policed", OneOfThree(Policed(80), halved).With("rts=true")},
         {"mixed rates and payloads", Plain(60).With(FAIR, 2).With(OTHER, 2, "rate=2 payload=400")},
         {"10% frame errors, policed",
          OneOfThree(Policed(60), halved).With(FAIR, 2, "frame_error_rate=0.1")},
         {"capture", Plain(40).With(FAIR, 2, "distance=8").With(OTHER, 1, "distance=2")},
         {"8 on a circle of 5 m", Plain(15).With(FAIR, 8, "distance=5")},
         {"Poisson and constant rate",
          Policed(60)
              .With(SELFISH, 1, halved)
              .With(FAIR, 3, "traffic=poisson load=0.5")
              .With(OTHER, 2, "traffic=constant load=0.3")},
         {"on-off",
          Plain(100).With(FAIR, 1).With(OTHER, 4, "traffic=on-off on_time=0.1 off_time=0.1")},
         {"downlink, policed", OneOfThree(Policed(80), halved).With(OTHER, 2, "direction=down")},
         {"leaves and returns", OneOfThree(Policed(130), "cw_min=15 start=[10,90] stop=[60,140]")},
         {"on-off cheat",
          OneOfThree(Policed(100), "cw_min=7 strategy=on-off strategy.on=5 strategy.off=15")},
         {"inflated Duration, policed",
          OneOfThree(Policed(150), "strategy=inflate-duration strategy.extra=0.2")}});
}

Table
CheckAgreementOn80211be(Lab& lab)
{
    const std::string be = "standard=802.11be policing.update_period=1 ";
    const Trial large = Plain(1).Lasting(0.5, 1).With(be + "mcs=13 channel_width=160");
    const char* const full = "max_ampdu=2000000";
    // Short A-MPDUs, since the noise goes by their number and ns3's time by their frames.
    const auto cheated = [&](const Trial& trial, const std::string& cheat) {
        return trial.With(be)
            .With(SELFISH, 1, "max_ampdu=2500 " + cheat)
            .With(FAIR, 2, "max_ampdu=2500");
    };
    const Trial policed = Trial().Lasting(3, 9).Times(32); // one run of a cheat is 10% out
    std::vector<Case> cases{
        {"MCS 13, 160 MHz, 600 frames an A-MPDU", large.With(FAIR, 3, full)},
        {"the same with 20% frame errors",
         large.With(FAIR, 3, full + std::string(" frame_error_rate=0.2"))},
        {"MCS 12, 320 MHz", large.Lasting(0.5, 0.5).With("mcs=12 channel_width=320").With(FAIR, 3)},
        {"CWmin halved", cheated(Plain(8), "cw_min=7")},
        {"CWmin halved, policed", cheated(policed, "cw_min=7")},
        {"CWmin halved, robust",
         cheated(Plain(3).With("policing.enabled=true policing.scheme=robust"), "cw_min=7")},
        {"RTS/CTS, policed", cheated(policed.With("rts=true"), "cw_min=7")},
        {"TXOP, policed", cheated(policed.Times(128), "txop=1")}, // whose runs differ most
        {"RTS/CTS and downlink, policed",
         cheated(policed.With("rts=true"), "cw_min=7")
             .With(OTHER, 1, "direction=down max_ampdu=2500")},
        // It waits for its Block Ack agreement, whose request it would give up on. Then it is
        // nearly starved, so one run is 15% out.
        {"retry limit of 1, policed",
         cheated(Trial().Lasting(4, 3).Times(160),
                 "cw_min=7 retry_limit=1 strategy=on-off strategy.phase=1 strategy.on=1000")}};
    const auto isLacking = [&](const Case& one) { return !lab.Models(Ns3Engine(), one.trial); };
    cases.erase(std::remove_if(cases.begin(), cases.end(), isLacking), cases.end());
    return Compare(lab, cases);
}

Table
CheckBianchi(Lab& lab)
{
    Table table({"stations", "Bianchi, Mb/s in all", "slot", "ns3"});
    // His counters move in busy slots as EDCA's do, he has no retry limit, and no beacons.
    const Trial ideal = Plain(10).With("qos=true beacon_interval=60");
    for (const uint32_t count : {5, 10, 20, 35, 50})
    {
        const Trial trial = ideal.With(FAIR, count, "retry_limit=255");
        const Estimate model = lab.Try(trial.Times(1), AnalyticEngine()).Get(FAIR, THROUGHPUT_MBPS);
        std::vector<std::string> row{std::to_string(count),
                                     fmt::format("{:.3f}", count * model.Mean())};
        for (const Outcome& outcome :
             {lab.Try(trial.Times(SLOT_RUNS_EACH * trial.runs), SlotEngine()),
              lab.Try(trial, Ns3Engine())})
        {
            const double gap = Difference(outcome.Get(FAIR, THROUGHPUT_MBPS), model);
            row.push_back(lab.Judge(std::abs(gap) <= 0.02, Percent(gap)));
        }
        table.AddRow(row);
    }
    return table;
}

} // namespace ns3::policing::validation
