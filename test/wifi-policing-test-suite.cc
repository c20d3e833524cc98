// SPDX-License-Identifier: GPL-2.0-only

// The suite for ns-3's test.py: the module's main promises, on whichever release it is built with.

#include "bss.h"
#include "suite.h"

namespace ns3::policing::test
{

class HalvedWindowTest : public TestCase
{
  public:
    HalvedWindowTest(bool qos, bool policed)
        : TestCase(std::string("Halved CWmin, ") + (qos ? "EDCA, " : "DCF, ") +
                   (policed ? "policed" : "unpoliced")),
          m_qos(qos),
          m_policed(policed)
    {
    }

  private:
    void DoRun() override
    {
        Bss bss(m_qos);
        const auto ap =
            bss.AddAp("Enabled", BooleanValue(m_policed), "UpdatePeriod", TimeValue(Seconds(1)));
        const auto selfish = bss.AddSelfish("CwMin", UintegerValue(15));
        const auto fair = bss.AddFair();
        const AirLog selfishAir(selfish);
        const AirLog fairAir(fair);
        Bss::Flood(selfish, ap);
        Bss::Flood(fair, ap);
        Bss::RunUntil(30);

        const double lead = selfishAir.Data(12) / fairAir.Data(12);
        NS_TEST_EXPECT_MSG_EQ_TOL(lead, (m_policed ? 1.0 : 2.2), 0.1 * lead, "Attempt rates");
        NS_TEST_EXPECT_MSG_EQ((ap->GetPenalty(selfish->GetAddress()) > 0.2), m_policed, "Penalty");
        NS_TEST_EXPECT_MSG_LT(ap->GetPenalty(fair->GetAddress()), 0.05, "The fair penalty");
    }

    bool m_qos;
    bool m_policed;
};

class DisassociationTest : public TestCase
{
  public:
    DisassociationTest()
        : TestCase("A station without exponential backoff is sent away, and keeps its penalty")
    {
    }

  private:
    void DoRun() override
    {
        Bss bss;
        const auto ap = bss.AddAp("UpdatePeriod", TimeValue(Seconds(0.5)));
        const auto selfish = bss.AddSelfish("CwMax", UintegerValue(7));
        const AirLog air(selfish);
        Bss::Flood(selfish, ap);
        Bss::Flood(bss.AddFair(), ap);
        Bss::RunUntil(9);
        NS_TEST_EXPECT_MSG_GT(air.Data(), 500, "It sent at first");
        NS_TEST_EXPECT_MSG_EQ(air.Data(6), 0, "It sends nothing once it is told to go");
        NS_TEST_EXPECT_MSG_EQ(selfish->IsAssociated(), false, "It is no longer associated");

        selfish->Join();
        Bss::RunUntil(9.4);
        NS_TEST_EXPECT_MSG_EQ(selfish->IsAssociated(), true, "It can come back");
        NS_TEST_EXPECT_MSG_GT(ap->GetPenalty(selfish->GetAddress()), 1, "To its penalty");
    }
};

class StockStationTest : public TestCase
{
  public:
    StockStationTest()
        : TestCase("Sending a stock station away does not stop the simulation")
    {
    }

  private:
    void DoRun() override
    {
        Bss bss;
        const auto ap = bss.AddAp("UpdatePeriod", TimeValue(Seconds(0.5)));
        ap->TraceConnectWithoutContext("Disassociation",
                                       MakeCallback(&StockStationTest::Expelled, this));
        const auto stock = bss.AddFair();
        TxopFor(*stock, AC_BE)->SetMinCw(7);
        TxopFor(*stock, AC_BE)->SetMaxCw(7);
        const auto fair = bss.AddFair();
        const AirLog air(fair);
        Bss::Flood(stock, ap);
        Bss::Flood(fair, ap);
        Bss::RunUntil(9);
        NS_TEST_EXPECT_MSG_EQ(m_expelled, stock->GetAddress(), "It was sent away");
        NS_TEST_EXPECT_MSG_GT(air.Data(8), 10, "The other station still sends");
    }

    void Expelled(Mac48Address station)
    {
        m_expelled = station;
    }

    Mac48Address m_expelled;
};

class StrategyTest : public TestCase
{
  public:
    StrategyTest()
        : TestCase("A strategy that is named by attribute is played")
    {
    }

  private:
    void DoRun() override
    {
        Bss bss;
        const auto ap = bss.AddAp("Enabled", BooleanValue(false));
        const auto selfish = bss.AddSelfish("Strategy",
                                            StringValue("hit-and-run"),
                                            "StrategyParameters",
                                            StringValue("on=2,off=2"));
        const AirLog air(selfish);
        Bss::Flood(selfish, ap);
        Bss::RunUntil(6);
        NS_TEST_EXPECT_MSG_GT(air.Data() - air.Data(2), 800, "It sends in its first spell");
        NS_TEST_EXPECT_MSG_EQ(air.Data(2.01), air.Data(4), "It is away between the spells");
        NS_TEST_EXPECT_MSG_GT(air.Data(4), 800, "It returns");
    }
};

class ComingAndGoingTest : public TestCase
{
  public:
    ComingAndGoingTest()
        : TestCase("Stations can leave, and return in another order")
    {
    }

  private:
    void DoRun() override
    {
        Bss bss;
        bss.AddAp("Enabled", BooleanValue(false));
        const auto first = bss.AddSelfish();
        const auto second = bss.AddSelfish();
        for (const auto& [early, late] : {std::pair{first, second}, {second, first}})
        {
            const double start = Simulator::Now().GetSeconds();
            Bss::RunUntil(start + 1);
            first->Leave();
            second->Leave();
            Bss::RunUntil(start + 3);
            early->Join();
            Bss::RunUntil(start + 4);
            late->Join();
            Bss::RunUntil(start + 5);
            NS_TEST_EXPECT_MSG_EQ(early->IsAssociated(), true, "The first is back");
            NS_TEST_EXPECT_MSG_EQ(late->IsAssociated(), true, "The second is back");
        }
    }
};

class AdvertisedWindowTest : public TestCase
{
  public:
    AdvertisedWindowTest()
        : TestCase("What the AP advertises is fair, even if it keeps other rules itself")
    {
    }

  private:
    void DoRun() override
    {
        Bss bss(true);
        const auto ap = bss.AddAp("Enabled", BooleanValue(false));
        if (!ap->SetAttributeFailSafe("CwMinsForSta", StringValue("BE 7")))
        {
            TxopFor(*ap, AC_BE)->SetMinCw(7); // before 3.42 it can only advertise its own
        }
        Bss::Flood(bss.AddFair(), ap);
        Bss::RunUntil(1);
        ap->RestartUpdatePeriod();
        Bss::RunUntil(20);
        NS_TEST_EXPECT_MSG_EQ_TOL(ap->Measure().at(0).seen.rateRatio, 1, 0.1, "The rate ratio");
    }
};

/// The robust scheme rests on when stations start to the slot, which a release could change.
class RobustSchemeTest : public TestCase
{
  public:
    RobustSchemeTest(WifiStandard standard,
                     const std::string& mode,
                     const std::string& strategy,
                     const std::string& bound,
                     uint32_t slots)
        : TestCase("The robust scheme flags a " + strategy + " " + bound + " alone, at " + mode),
          m_standard(standard),
          m_mode(mode),
          m_strategy(strategy),
          m_bound(bound),
          m_slots(slots)
    {
    }

  private:
    void NotifyFlagged(Mac48Address station)
    {
        m_flagged.insert(station);
    }

    void DoRun() override
    {
        Bss bss(m_standard == compat::STANDARD_AX, m_standard, m_mode);
        const auto ap = bss.AddAp("Scheme", StringValue("robust"));
        ap->TraceConnectWithoutContext("Flagged",
                                       MakeCallback(&RobustSchemeTest::NotifyFlagged, this));
        const auto selfish =
            bss.AddSelfish("Strategy", StringValue(m_strategy), m_bound, UintegerValue(m_slots));
        // Only on a full channel does a cheat get ahead, which tells the AP whom to ask.
        const Time interval = MicroSeconds(m_standard == WIFI_STANDARD_80211a ? 600 : 1200);
        Bss::Flood(selfish, ap, interval);
        Bss::Flood(bss.AddFair(), ap, interval);
        Bss::Flood(bss.AddFair(), ap, interval);
        // Each interview of an honest station puts the next one off by about 3 s.
        for (double untilS = 8; m_flagged.empty() && untilS <= 20; untilS += 3)
        {
            Bss::RunUntil(untilS);
        }
        NS_TEST_EXPECT_MSG_EQ((m_flagged == std::set{selfish->GetAddress()}),
                              true,
                              "Who is flagged");
    }

    WifiStandard m_standard;
    std::string m_mode;
    std::string m_strategy;
    std::string m_bound;
    uint32_t m_slots;
    std::set<Mac48Address> m_flagged;
};

class WifiPolicingTestSuite : public Suite
{
  public:
    WifiPolicingTestSuite()
        : Suite("wifi-policing")
    {
        for (const bool qos : {false, true})
        {
            AddQuick(new HalvedWindowTest(qos, false));
            AddQuick(new HalvedWindowTest(qos, true));
        }
        AddQuick(new DisassociationTest);
        AddQuick(new StockStationTest);
        AddQuick(new StrategyTest);
        AddQuick(new ComingAndGoingTest);
        AddQuick(new AdvertisedWindowTest);
        AddQuick(
            new RobustSchemeTest(WIFI_STANDARD_80211b, "DsssRate11Mbps", "fixed", "CwMin", 15));
        AddQuick(
            new RobustSchemeTest(WIFI_STANDARD_80211a, "OfdmRate54Mbps", "fixed", "CwMax", 31));
        AddQuick(new RobustSchemeTest(WIFI_STANDARD_80211a,
                                      "OfdmRate12Mbps",
                                      "alternating",
                                      "CwMin",
                                      15));
        AddQuick(new RobustSchemeTest(compat::STANDARD_AX, "HeMcs0", "fixed", "CwMin", 3));
    }
};

static WifiPolicingTestSuite g_wifiPolicingTestSuite;

} // namespace ns3::policing::test
