// SPDX-License-Identifier: GPL-2.0-only

#include "engine/running.h"
#include "mld.h"

namespace ns3::policing::test
{

using PowerSave = From<48>;

inline const std::string DOZER = "power_save = true\n";

TEST_F(PowerSave, NoSchemeFlagsADozerMoreThanOneThatStaysAwake)
{
    // The first falls asleep after most frames, and is woken within a backoff's time.
    const std::string network = Network("duration = 10\npolicing.update_period = 2",
                                        DOZER + "traffic = 'poisson'\nload = 1",
                                        1) +
                                "[[stations]]\n" + DOZER +
                                "direction = 'down'\ntraffic = 'constant'\nload = 0.3";
    for (const std::string scheme :
         {"paper", "robust", "domino", "sprt", "cusum", "ks", "fair-share"})
    {
        const auto stations =
            RunOn(Ns3Engine(), ("policing.scheme = '" + scheme + "'\n").append(network));
        for (const std::size_t dozer : {0, 2})
        {
            EXPECT_EQ(stations[dozer].alarms, 0) << scheme << ' ' << dozer;
            EXPECT_GT(stations[dozer].figures[THROUGHPUT_MBPS], 0.27) << scheme << ' ' << dozer;
        }
    }
}

TEST_F(PowerSave, ADozerCountsAsContendingOnlyIfItNeverRests)
{
    struct Census : RunObserver
    {
        bool WantsSightings() const override
        {
            return true;
        }

        void OnSighting(std::size_t station, const Sighting& frame, const Move&) override
        {
            last[station] = frame;
        }

        std::map<std::size_t, Sighting> last;
    };

    for (const auto& [traffic, contenders] :
         {std::pair{"traffic = 'constant'\nload = 0.02", 2U}, {"", 3U}})
    {
        Census census;
        Ns3Engine().Run(ParseScenario(Network("duration = 4", DOZER + traffic)), {1, &census});
        EXPECT_TRUE(census.last[0].dozes);
        EXPECT_EQ(census.last[0].stations, 3U);
        EXPECT_EQ(census.last[1].stations, contenders);
    }
}

TEST_F(PowerSave, ACheatIsBannedWhetherItSendsOrPolls)
{
    for (const char* direction : {"direction = 'up'", "direction = 'down'"})
    {
        const std::string cheat = DOZER + "cw_min = 15\n" + direction;
        const auto stations =
            RunOn(Ns3Engine(),
                  Network("duration = 6\nwarmup = 4\npolicing.scheme = 'robust'", cheat));
        EXPECT_TRUE(stations[0].disassociatedAtS) << direction;
        EXPECT_EQ(stations[0].tally.attempts, 0) << direction;
        EXPECT_EQ(stations[1].alarms + stations[2].alarms, 0) << direction;
    }
}

TEST(Dozer, BehindTheApsRtsIsWarnedOf)
{
    const std::string network = Network("", DOZER + "direction = 'down'");
    EXPECT_FALSE(Ns3Engine().Doubt(ParseScenario(network)));
    EXPECT_TRUE(Ns3Engine().Doubt(ParseScenario("rts = true" + network)));
}

/// Bans whoever is there at the end of a period.
class BanAll : public Detector
{
    Verdict Judge(const Sighting&) override
    {
        return {};
    }

    std::optional<Verdict> EndPeriod(const Observation&) override
    {
        return Verdict{true, 1, Response::DISASSOCIATE};
    }
};

TEST_F(PowerSave, AStationThatIsAsleepLearnsOfItsDisassociation)
{
    Schemes().Add<BanAll>("ban-all");
    // One that hears every beacon is told at the next. One that hears few is told when it sends.
    for (const auto& [links, listenInterval] : {std::pair{1U, 1U}, {2, 1}, {1, 9}, {2, 9}})
    {
        SCOPED_TRACE(std::to_string(links) + " links, every " + std::to_string(listenInterval));
        Config::SetDefault("ns3::PowerSaveManager::ListenInterval", UintegerValue(listenInterval));
        MultiLinkBss bss({{"Scheme", "ban-all"}, {"UpdatePeriod", "1.25s"}}, links);
        const auto station = bss.Install<SelfishStaWifiMac>({{"MaxMissedBeacons", "100"}});
        LetDoze(station);
        Bss::RunUntil(1.249);
        ASSERT_TRUE(station->IsAssociated() && compat::PhyOf(*station, 0)->IsStateSleep());
        Bss::RunUntil(1.4);
        EXPECT_EQ(station->IsAway(), listenInterval == 1);
        Bss::RunUntil(1.9);
        station->GetDevice()->Send(Create<Packet>(100), bss.ap->GetAddress(), 1);
        Bss::RunUntil(2);
        EXPECT_TRUE(station->IsAway());
        EXPECT_EQ(bss.delivered[station->GetAddress()], 0);
        EXPECT_FALSE(bss.ap->GetWifiRemoteStationManager()->IsAssociated(station->GetAddress()));
    }
    Config::SetDefault("ns3::PowerSaveManager::ListenInterval", UintegerValue(1));
}

TEST_F(PowerSave, AnApWithoutQosCanExpelADozerToo)
{
    Bss bss;
    const auto ap = bss.AddAp("Scheme", StringValue("robust"));
    const auto cheat = bss.AddSelfish("CwMin", UintegerValue(7));
    LetDoze(cheat);
    Bss::Flood(cheat, ap);
    Bss::RunUntil(2);
    EXPECT_TRUE(cheat->IsAway());
    EXPECT_FALSE(ap->GetWifiRemoteStationManager()->IsAssociated(cheat->GetAddress()));
}

} // namespace ns3::policing::test
