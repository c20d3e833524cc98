// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/grid.h"

#include <gmock/gmock.h>

namespace ns3::policing::test
{

/// The points of a [sweep] table, or the message that refuses it.
inline std::string
PointsOf(const std::string& table)
{
    try
    {
        Warnings warnings;
        const Grid grid(Document::Parse("[[stations]]\nname = 'a'\n[sweep]\n" + table, "f"),
                        warnings);
        std::string points;
        for (std::size_t point = 0; point < grid.Size(); ++point)
        {
            grid.ScenarioAt(point, warnings);
            for (const auto& [key, value] : grid.ValuesAt(point))
            {
                points += value.ToToml() + ' ';
            }
            points.back() = ';';
        }
        return points;
    }
    catch (const InputError& error)
    {
        return error.what();
    }
}

TEST(Grid, ExpandsListsAndRanges)
{
    EXPECT_EQ(PointsOf("warmup = [1, '2 s']\nstandard = ['802.11B', '802.11g']"),
              "1 \"802.11b\";1 \"802.11g\";2 \"802.11b\";2 \"802.11g\";");
    EXPECT_EQ(PointsOf("policing.alpha = { from = 0.1, to = 0.4, step = 0.1 }"),
              "0.1;0.2;0.3;0.4;");
    EXPECT_EQ(PointsOf("'policing.alpha' = { from = 0.01, to = 1, steps = 5, scale = 'log' }"),
              "0.01;0.03162;0.1;0.3162;1;");
    EXPECT_EQ(PointsOf("'stations.a.count' = { from = 1, to = 3 }"), "1;2;3;");
    EXPECT_EQ(PointsOf("'stations.a.count' = { from = 1, to = 4, steps = 6, scale = 'log' }"),
              "1;2;3;4;");
    EXPECT_EQ(PointsOf("together = ['warmup', 'payload']\nwarmup = [1, 2]\nrts = [true, false]\n"
                       "payload = [10, 20]"),
              "1 true 10;1 false 10;2 true 20;2 false 20;");
}

TEST(Grid, RefusesWhatItCannotRun)
{
    for (const auto& [table, message] :
         {std::pair{"run = 5", "f:4: unknown key \"run\" in [sweep]; did you mean runs?"},
          {"policing.alfa = [1]", "did you mean policing.alpha?"},
          {"policing.alpha = [0.1, -1]", "f:4: policing.alpha = -1 is negative"},
          {"policing.alpha = []", "is an empty list"},
          {"warmup = [1,5, 2,5]", "lists 5 twice"},
          {"warmup = { from = 1, to = 2 }", "is incomplete"},
          {"warmup = { from = 0, to = 2, steps = 3, scale = 'log' }", "not positive"},
          {"warmup = [1, 500]", "(at the grid point warmup = 500)"},
          {"together = ['warmup', 'rts']\nwarmup = [1]\nrts = [true, false]", "different numbers"},
          {"runs = 11\nwarmup = { from = 0, to = 9, steps = 1000 }\npayload = { from = 1, to = "
           "1000 }",
           "the sweep has 11000000 runs; allowed: up to 10000000"}})
    {
        EXPECT_THAT(PointsOf(table), testing::HasSubstr(message));
    }
}

} // namespace ns3::policing::test
