// SPDX-License-Identifier: GPL-2.0-only

// The numbers by which docs/releases.md compares releases of ns-3. It prints each as a line of CSV.

#include "bss.h"
#include "suite.h"

namespace ns3::policing::test
{
namespace
{

/// Counts what saturated stations send and deliver, and what their AP makes of it.
class Tally
{
  public:
    Tally(const Ptr<PolicingApWifiMac>& ap, double warmupS)
        : m_ap(ap),
          m_warmup(Seconds(warmupS))
    {
        ap->GetDevice()->SetReceiveCallback(MakeCallback(&Tally::Receive, this));
        ap->TraceConnectWithoutContext("Update", MakeCallback(&Tally::Update, this));
    }

    void Saturate(const Ptr<WifiMac>& station, const Time& interval)
    {
        Bss::Flood(station, m_ap, interval);
        m_addresses.push_back(station->GetAddress());
    }

    struct Sums
    {
        double delivered{0};
        double frames{0};
        double fairFrames{0};
        double nackProbabilities{0};
        double updates{0};
    };

    /// The mean over the stations from `first` up to `end`, in the order in which they were added.
    Sums Mean(std::size_t first, std::size_t end)
    {
        Sums mean;
        for (std::size_t i = first; i < end; ++i)
        {
            for (const auto field : {&Sums::delivered,
                                     &Sums::frames,
                                     &Sums::fairFrames,
                                     &Sums::nackProbabilities,
                                     &Sums::updates})
            {
                mean.*field += m_sums[m_addresses[i]].*field / static_cast<double>(end - first);
            }
        }
        return mean;
    }

  private:
    bool Receive(Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address& from)
    {
        m_sums[Mac48Address::ConvertFrom(from)].delivered += Simulator::Now() > m_warmup ? 1 : 0;
        return true;
    }

    void Update(const std::vector<StationReport>& reports)
    {
        for (const StationReport& report : reports)
        {
            if (Simulator::Now() > m_warmup)
            {
                Sums& sums = m_sums[ToMac48Address(report.seen.station)];
                sums.frames += report.frames;
                sums.fairFrames += report.fairFrames;
                sums.nackProbabilities += report.standing.NackProbability();
                ++sums.updates;
            }
        }
    }

    Ptr<PolicingApWifiMac> m_ap;
    Time m_warmup;
    std::vector<Mac48Address> m_addresses;
    std::map<Mac48Address, Sums> m_sums;
};

void
Print(const std::string& test, const char* metric, double value)
{
    std::cout << test << ',' << metric << ',' << value << std::endl;
}

} // namespace

class HonestRateTest : public TestCase
{
  public:
    explicit HonestRateTest(unsigned stations)
        : TestCase(std::to_string(stations) + " honest stations"),
          m_stations(stations)
    {
    }

  private:
    void DoRun() override
    {
        constexpr double WARMUP_S = 10;
        constexpr double MEASURED_S = 400; // for a standard deviation of 0.005 with 8 stations
        Bss bss;
        Tally tally(bss.AddAp("Enabled", BooleanValue(false)), WARMUP_S);
        for (unsigned i = 0; i < m_stations; ++i)
        {
            tally.Saturate(bss.AddFair(), MicroSeconds(1000) * m_stations);
        }
        Bss::RunUntil(WARMUP_S + MEASURED_S + 0.001);
        const Tally::Sums mean = tally.Mean(0, m_stations);
        Print(GetName(), "rate_ratio", mean.frames / mean.fairFrames);
        Print(GetName(), "fair_mbps", mean.delivered * 0.008 / MEASURED_S);
        NS_TEST_EXPECT_MSG_GT(mean.frames / mean.fairFrames, 0.97, "The AP's rate ratio");
        NS_TEST_EXPECT_MSG_LT(mean.frames / mean.fairFrames, 1.02, "The AP's rate ratio");
    }

    unsigned m_stations;
};

/// One cheat beside two fair stations, policed.
class PolicedCheatTest : public TestCase
{
  public:
    struct Cheat
    {
        const char* name;
        uint32_t cwMin{SelfishStaWifiMac::HONEST};
        uint32_t cwMax{SelfishStaWifiMac::HONEST};
        uint32_t aifsn{SelfishStaWifiMac::HONEST};
        int64_t txopUs{-1};
        bool aggregates{false}; ///< 802.11ax with A-MPDU, and not 802.11b
    };

    explicit PolicedCheatTest(const Cheat& cheat)
        : TestCase(cheat.name),
          m_cheat(cheat)
    {
    }

  private:
    void DoRun() override
    {
        constexpr double WARMUP_S = 60;
        const bool expelled = m_cheat.cwMax != SelfishStaWifiMac::HONEST;
        const double measuredS = expelled ? 20 : 160;
        Bss bss(m_cheat.aggregates || m_cheat.txopUs > 0,
                m_cheat.aggregates ? compat::STANDARD_AX : WIFI_STANDARD_80211b,
                m_cheat.aggregates ? "HeMcs0" : "DsssRate11Mbps");
        if (m_cheat.aggregates)
        {
            // 20 MHz, which the stations' traffic saturates.
            POLICING_NS3_MINOR == 35
                ? bss.phy.Set("ChannelNumber", UintegerValue(36))
                : bss.phy.Set("ChannelSettings", StringValue("{36, 20, BAND_5GHZ, 0}"));
        }
        Tally tally(bss.AddAp("UpdatePeriod", TimeValue(Seconds(m_cheat.aggregates ? 4 : 2))),
                    WARMUP_S);
        const auto selfish = bss.AddSelfish("CwMin", UintegerValue(m_cheat.cwMin));
        selfish->SetAttribute("CwMax", UintegerValue(m_cheat.cwMax));
        selfish->SetAttribute("Aifsn", UintegerValue(m_cheat.aifsn));
        selfish->SetAttribute("TxopLimit", TimeValue(MicroSeconds(m_cheat.txopUs)));
        tally.Saturate(selfish, MicroSeconds(1500));
        tally.Saturate(bss.AddFair(), MicroSeconds(2500));
        tally.Saturate(bss.AddFair(), MicroSeconds(2500));
        Bss::RunUntil(WARMUP_S + measuredS + 0.001);

        const Tally::Sums cheat = tally.Mean(0, 1);
        const Tally::Sums fair = tally.Mean(1, 3);
        Print(GetName(), "cheat_mbps", cheat.delivered * 0.008 / measuredS);
        Print(GetName(), "fair_mbps", fair.delivered * 0.008 / measuredS);
        NS_TEST_EXPECT_MSG_LT(cheat.delivered, fair.delivered, "Cheating does not pay");
        NS_TEST_EXPECT_MSG_LT(fair.nackProbabilities / fair.updates, 0.03, "The fair P_NACK");
        NS_TEST_EXPECT_MSG_EQ(selfish->IsAssociated(), !expelled, "It may stay if it backs off");
        if (!expelled)
        {
            NS_TEST_EXPECT_MSG_GT(cheat.delivered, 0.2 * fair.delivered, "It is not cut off");
            Print(GetName(), "cheat_p_nack", cheat.nackProbabilities / cheat.updates);
            NS_TEST_EXPECT_MSG_EQ_TOL(cheat.frames / fair.frames, 1, 0.1, "Rates are equalised");
        }
    }

    Cheat m_cheat;
};

class WifiPolicingReleaseSuite : public Suite
{
  public:
    WifiPolicingReleaseSuite()
        : Suite("wifi-policing-release")
    {
        constexpr uint32_t HONEST = SelfishStaWifiMac::HONEST;
        AddExtensive(new HonestRateTest(3));
        AddExtensive(new HonestRateTest(8));
        AddExtensive(new PolicedCheatTest({"CWmin halved", 15}));
        AddExtensive(new PolicedCheatTest({"No exponential backoff", 15, 15}));
        AddExtensive(new PolicedCheatTest({"AIFS of SIFS", HONEST, HONEST, 0}));
        AddExtensive(new PolicedCheatTest({"Long TXOP", HONEST, HONEST, HONEST, 6413}));
        AddExtensive(
            new PolicedCheatTest({"CWmin halved on 802.11ax", 7, HONEST, HONEST, -1, true}));
    }
};

static WifiPolicingReleaseSuite g_wifiPolicingReleaseSuite;

} // namespace ns3::policing::test
