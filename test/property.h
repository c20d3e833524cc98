// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_PROPERTY_H
#define WIFI_POLICING_PROPERTY_H

#include <gtest/gtest.h>
#include <rapidcheck.h>

/// A RapidCheck property as a test.
#define PROPERTY(suite, name)                                                                      \
    void suite##name();                                                                            \
    TEST(suite, name)                                                                              \
    {                                                                                              \
        EXPECT_TRUE(rc::check(suite##name));                                                       \
    }                                                                                              \
    void suite##name()

namespace ns3::policing::test
{

/// Draws from [least, most), over the whole range at every size of test.
inline int
Pick(int least, int most)
{
    return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(least, most));
}

inline double
PickReal(double least, double most)
{
    return least + (most - least) * Pick(0, 10000) / 10000;
}

} // namespace ns3::policing::test

#endif // WIFI_POLICING_PROPERTY_H
