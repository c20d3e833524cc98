// SPDX-License-Identifier: GPL-2.0-only

#include "bss.h"

#include <filesystem>
#include <fstream>
#include <gmock/gmock.h>

namespace ns3::policing::test
{

inline std::vector<std::string>
TracedLines()
{
    const std::string path = testing::TempDir() + "trace" + std::to_string(getpid());
    {
        Bss bss;
        const auto ap = bss.AddAp("UpdatePeriod", TimeValue(Seconds(1)));
        WifiPolicingHelper::EnableCsv(path, NetDeviceContainer(ap->GetDevice()));
        Bss::Flood(bss.AddSelfish("CwMin", UintegerValue(7)), ap);
        Bss::Flood(bss.AddFair(), ap);
        Bss::RunUntil(3.5);
    }
    std::ifstream file(path);
    std::filesystem::remove(path);
    return {std::istream_iterator<std::string>(file), {}};
}

TEST(Helper, WritesARowForEachStationAndUpdate)
{
    const std::vector<std::string> lines = TracedLines();
    ASSERT_EQ(lines.size(), 1U + 2 * 3);
    EXPECT_EQ(lines[0],
              "time_s,ap,station,frames,fair_frames,rate_ratio,penalty,p_nack,disassociated,link");
    EXPECT_THAT(
        lines[5],
        testing::MatchesRegex("3,00:00:00:00:00:01,00:00:00:00:00:02,[0-9]+,[0-9.]+,[0-9.]+,"
                              "0\\.[1-9][0-9]*,0\\.[1-9][0-9]*,false,0"));
}

TEST(Helper, AssignsEveryStreamSoThatARunRepeatsWithinAProcess)
{
    EXPECT_EQ(TracedLines(), TracedLines());
}

} // namespace ns3::policing::test
