// SPDX-License-Identifier: GPL-2.0-only

#include "study/validation/suites.h"

namespace ns3::policing::validation
{

const std::vector<Suite>&
Suites()
{
    static const std::vector<Suite> SUITES{
        {"smoke", "a few rows of agreement, with its tolerances", CheckSmoke},
        {"estimator",
         "the rate_ratio of honest saturated stations, unpoliced, is from 0.97 to 1.02",
         CheckEstimator},
        {"honest",
         "their mean P_NACK is below 0.02 up to 8 stations and below 0.05 at 20",
         CheckHonest},
        {"cheats",
         "policed, a cheat's attempt rate is within 5% of a fair station's (TXOP: 10%), it earns "
         "less, and fair stations get within 5% of what they get among honest ones",
         CheckCheats},
        {"agreement",
         "slot is within 3% of ns3 in attempts and throughput, and within 0.03 in P_NACK; the "
         "analytic engine's error is only stated",
         CheckAgreement},
        {"agreement-be",
         "likewise on 802.11be, in the cases that this release of ns-3 has",
         CheckAgreementOn80211be},
        {"random",
         "on networks drawn at random, slot is within 3% of ns3 in attempts and throughput (5% "
         "with "
         "hidden stations; for a starved group, 1% of the network's total), and within 0.03 in "
         "P_NACK",
         CheckRandomNetworks},
        {"bianchi",
         "under its assumptions, honest throughput is within 2% of Bianchi's model",
         CheckBianchi},
        {"standards",
         "with A-MPDU, honest P_NACK is below 0.03, a halved CWmin gains 1.5 times or more, and "
         "policed it earns less than fair stations, who lose under 10%",
         CheckStandards},
        {"strain",
         "honest stations where the estimator's assumptions fail: P_NACK is below 0.05",
         CheckStrain},
        {"adversary",
         "the most that a cheat earns in the long run, over what it earns honestly, is at most "
         "1.02 when hardened; under Algorithm 1 it is only stated",
         CheckAdversary},
        {"robust-honest",
         "under the robust scheme, in the challenge's everyday networks, no honest station is "
         "banned or flagged, and no group loses over 1%",
         CheckRobustHonest},
        {"robust-hours", "nor is any banned or flagged in an hour of each", CheckRobustHours},
        {"robust-harm", "the same as robust-honest, with a cheat among them", CheckRobustHarm},
        {"robust-search",
         "the best cheat that the challenge finds gains at most 1.03, or 1.05 among hidden "
         "stations",
         CheckRobustSearch}};
    return SUITES;
}

} // namespace ns3::policing::validation
