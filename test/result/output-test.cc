// SPDX-License-Identifier: GPL-2.0-only

#include "result/delay-histogram.h"
#include "result/output-file.h"
#include "result/statistics.h"

#include <cmath>
#include <gtest/gtest.h>

namespace ns3::policing::test
{

TEST(Estimate, GivesStudentsInterval)
{
    Estimate estimate;
    estimate.Add(1);
    EXPECT_TRUE(std::isnan(estimate.Ci95()));
    for (const double sample : {2.0, 3.0, double{NAN}, 4.0, 5.0})
    {
        estimate.Add(sample);
    }
    EXPECT_DOUBLE_EQ(estimate.Mean(), 3);
    EXPECT_NEAR(estimate.Ci95(), 2.776445 * std::sqrt(2.5 / 5), 1e-6);
}

TEST(Csv, KeepsNamesText)
{
    EXPECT_EQ(CsvText("plain-1"), "plain-1");
    EXPECT_EQ(CsvText("a,\"b\""), "\"a,\"\"b\"\"\"");
    EXPECT_EQ(CsvText("=1+1"), "'=1+1");
    EXPECT_EQ(CsvText(" @x"), "\"' @x\"");
}

TEST(DelayHistogram, TakesDelaysInAnyOrderAndOfNoLength)
{
    DelayHistogram delays;
    delays.Add(0);
    EXPECT_EQ(delays.QuantileMs(0.5), 0);
    delays.Add(8000, 2);
    delays.Add(1000, 97);
    EXPECT_NEAR(delays.QuantileMs(0.5), 1, 0.03);
    EXPECT_NEAR(delays.QuantileMs(0.99), 8, 0.24);
    delays.Clear();
    delays.Add(2000);
    EXPECT_EQ(delays.QuantileMs(1), 2);
    delays.Disable();
    delays.Clear();
    delays.Add(90'000);
    EXPECT_TRUE(std::isnan(delays.QuantileMs(0.5)));
}

} // namespace ns3::policing::test
