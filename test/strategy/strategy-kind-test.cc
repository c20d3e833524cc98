// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/policing-strategy.h"

#include <gmock/gmock.h>

namespace ns3::policing::test
{

/// When the first move of a strategy ends, or the message that refuses its parameters.
inline std::string
FirstSpell(const std::string& name, const std::string& parameters)
{
    try
    {
        const StrategyKind& kind = FindStrategyKind(name);
        const auto strategy = kind.create(kind.Parse(parameters));
        return std::to_string(CheckedMove(*strategy, name, {}, false).untilS);
    }
    catch (const std::logic_error& error)
    {
        return error.what();
    }
}

TEST(StrategyKind, TakesItsParametersFromText)
{
    EXPECT_EQ(FirstSpell("on-off", ""), "10.000000");
    EXPECT_EQ(FirstSpell("on-off", "on=2.5,off=20,silent=true"), "2.500000");
}

TEST(StrategyKind, SaysWhatIsAllowed)
{
    using testing::HasSubstr;
    EXPECT_THAT(FirstSpell("onoff", ""), HasSubstr("on-off"));
    EXPECT_THAT(FirstSpell("on-off", "length=2"), HasSubstr("phase"));
    for (const char* bad : {"on=0", "on=nan", "on=2x"})
    {
        EXPECT_THAT(FirstSpell("on-off", bad), HasSubstr("0.001")) << bad;
    }
}

} // namespace ns3::policing::test
