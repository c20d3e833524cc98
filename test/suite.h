// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SUITE_H
#define WIFI_POLICING_SUITE_H

#include "ns3/test.h"

namespace ns3::policing::test
{

/// A suite for ns-3's test.py. Its enumerators have moved between releases, but not their values.
class Suite : public TestSuite
{
  protected:
    using TestSuite::TestSuite;

    void AddQuick(TestCase* test)
    {
        Add(test, 1, &Suite::AddTestCase);
    }

    void AddExtensive(TestCase* test)
    {
        Add(test, 2, &Suite::AddTestCase);
    }

  private:
    template <typename Duration>
    void Add(TestCase* test, int duration, void (TestCase::*)(TestCase*, Duration))
    {
        AddTestCase(test, static_cast<Duration>(duration));
    }
};

} // namespace ns3::policing::test

#endif // WIFI_POLICING_SUITE_H
