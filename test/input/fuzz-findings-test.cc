// SPDX-License-Identifier: GPL-2.0-only

#include "fuzz/read-anything.h"
#include "input/source-text.h"

#include <filesystem>
#include <gtest/gtest.h>

namespace ns3::policing::test
{

TEST(FuzzCorpus, IsReadOrRefusedCleanly)
{
    int inputs = 0;
    for (const auto& file : std::filesystem::directory_iterator(TEST_FOLDER "/fuzz/corpus"))
    {
        EXPECT_NO_THROW(ReadAnything(ReadBytes(file.path()))) << file.path();
        ++inputs;
    }
    EXPECT_GT(inputs, 0);
}

} // namespace ns3::policing::test
