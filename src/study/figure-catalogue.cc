// SPDX-License-Identifier: GPL-2.0-only

#include "study/figure-catalogue.h"

namespace ns3::policing
{

const std::vector<FigureSource>&
FigureSources()
{
    using Kind = FigureSource::Kind;
    static const std::vector<FigureSource> SOURCES{
        {"two-stations", Kind::EXPERIMENT, {1}},
        {"theory-throughput", Kind::THEORY, {2}},
        {"backoff-curves", Kind::BACKOFF_CURVES, {3, 6}},
        {"observation-time", Kind::OBSERVATION_TIME, {7}},
        {"misbehaviours", Kind::EXPERIMENT, {8, 9, 10}},
        {"one-selfish", Kind::EXPERIMENT, {11}},
        {"one-fair", Kind::EXPERIMENT, {12}},
        {"eight-stations", Kind::EXPERIMENT, {13}},
        {"dynamic", Kind::EXPERIMENT, {14}},
        {"real-traffic", Kind::EXPERIMENT, {15}, {"sweep.runs=3", "duration=300"}},
        {"minstrel", Kind::EXPERIMENT, {16, 17}},
        {"capture", Kind::EXPERIMENT, {18}},
        {"estimators", Kind::LARGE_STUDY, {19}},
        {"modern-standards", Kind::EXPERIMENT, {20}, {"sweep.runs=3", "duration=70", "warmup=40"}},
        {"adaptive-cheats", Kind::LARGE_STUDY, {21}},
        {"harm", Kind::LARGE_STUDY, {22}},
        {"strained-estimator",
         Kind::EXPERIMENT,
         {23},
         {"sweep.runs=3", "duration=80", "warmup=50"}},
        {"lossy-links", Kind::LARGE_STUDY, {24}}};
    return SOURCES;
}

} // namespace ns3::policing
