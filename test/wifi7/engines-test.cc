// SPDX-License-Identifier: GPL-2.0-only

#include "engine/running.h"
#include "engine/slot/site/error-curve.h"
#include "input/input-error.h"
#include "mld.h"
#include "scenario/mcs-airtime.h"

#include "ns3/table-based-error-rate-model.h"

namespace ns3::policing::test
{

using OneLink = From<41>;
using WideLink = From<45>;

inline const std::string SMALL = "max_ampdu = 2500\n";

/// `slot`, and `ns3` from the release that it follows on 802.11be.
inline std::vector<const Engine*>
EnginesOf80211be()
{
    return POLICING_NS3_RELEASE < 44 ? std::vector{&SlotEngine()}
                                     : std::vector{&SlotEngine(), &Ns3Engine()};
}

/// Runs it, and calls `onFrame` with each station and frame that its AP sees.
inline void
Observe(const Engine& engine,
        const std::string& toml,
        std::function<void(std::size_t, const Sighting&)> onFrame)
{
    struct Observer : RunObserver
    {
        bool WantsSightings() const override
        {
            return true;
        }

        void OnSighting(std::size_t station, const Sighting& frame, const Move&) override
        {
            onFrame(station, frame);
        }

        std::function<void(std::size_t, const Sighting&)> onFrame;
    } observer;

    observer.onFrame = std::move(onFrame);
    engine.Run(ParseScenario(toml), {1, &observer});
}

TEST(Release, ThatLacksAFeatureNamesTheFirstThatHasIt)
{
    for (const auto& [top, keys, release] : {std::tuple{"", "", 41},
                                             {"links = 2", "", 44},
                                             {"links = 2\nchannel_width = 320", "", 45},
                                             {"links = 2", "power_save = true", 48}})
    {
        std::string refusal;
        try
        {
            RequireModelled(Ns3Engine(), ParseScenario(Network(BE + top, keys)), "file");
        }
        catch (const InputError& error)
        {
            refusal = error.what();
        }
        EXPECT_EQ(refusal.find(" is ns-3." + std::to_string(release)) != std::string::npos,
                  release > POLICING_NS3_RELEASE)
            << refusal;
        EXPECT_EQ(refusal.empty(), release <= POLICING_NS3_RELEASE) << refusal;
    }
}

inline WifiTxVector
EhtVector(uint32_t mcs, uint16_t widthMhz, uint8_t streams, double guardUs)
{
    WifiTxVector txVector;
    txVector.SetMode(WifiMode("EhtMcs" + std::to_string(mcs)));
    txVector.SetPreambleType(WIFI_PREAMBLE_EHT_MU);
    txVector.SetChannelWidth(widthMhz);
    txVector.SetNss(streams);
    SetGuardInterval(txVector, guardUs);
    return txVector;
}

TEST_F(OneLink, SlotFollowsNs3InTheAirtimeOfEveryMcs)
{
    const Standard& standard = Standards().back();
    for (int width = 20; width <= (POLICING_NS3_RELEASE >= 45 ? 320 : 160); width *= 2)
    {
        for (uint8_t streams = 1; streams <= 4; ++streams)
        {
            for (const uint32_t mcs : standard.Mcss(width, streams))
            {
                for (const double guardUs : standard.GuardIntervalsUs())
                {
                    const WifiTxVector txVector = EhtVector(mcs, width, streams, guardUs);
                    for (const uint32_t bytes : {67, 7777, 1000000})
                    {
                        const Time exact =
                            WifiPhy::CalculateTxDuration(bytes, txVector, WIFI_PHY_BAND_6GHZ);
                        ASSERT_EQ(McsAirtime(standard, mcs, width, streams, guardUs).Ppdu(bytes),
                                  (exact.GetNanoSeconds() + 500) / 1000)
                            << txVector;
                    }
                }
            }
        }
    }
}

TEST_F(OneLink, SlotFollowsNs3InWhere4096QamDecodes)
{
    const auto model = CreateObject<TableBasedErrorRateModel>();
    for (const uint32_t mcs : {12, 13})
    {
        const WifiTxVector txVector = EhtVector(mcs, 20, 1, 3.2);
        const auto& curve = slot::site::ErrorCurve::OfMcs(mcs);
        for (double sinr = curve.SafeSinr() / 20; sinr < curve.SafeSinr(); sinr *= 1.2)
        {
            EXPECT_NEAR(std::exp(-1066 * curve.LossPerByte(sinr, 1066)),
                        model->GetChunkSuccessRate(txVector.GetMode(), txVector, sinr, 8 * 1066),
                        0.02);
        }
    }
}

TEST_F(OneLink, TheEnginesAgreeOnAggregatesBeyondTheWindowOf80211ax)
{
    const std::string large = "max_ampdu = 150000\npayload = 200\n";
    for (const std::string errors : {"", "frame_error_rate = 0.2\n"})
    {
        const std::string toml =
            Network(BE + UNPOLICED + "mcs = 13\nchannel_width = 40\nduration = 0.6\nwarmup = 0.1",
                    large + errors,
                    0);
        const StationResult slot = RunOn(SlotEngine(), toml)[0];
        EXPECT_GT(slot.tally.payloadBytes / 200 / slot.tally.attempts, errors.empty() ? 256 : 200);
        EXPECT_NEAR(RunOn(Ns3Engine(), toml)[0].tally.payloadBytes / slot.tally.payloadBytes,
                    1,
                    0.03)
            << errors;
    }
}

TEST_F(WideLink, TheEnginesAgreeAt320Mhz)
{
    const std::string top = "mcs = 12\nchannel_width = 320\nduration = 0.4\nwarmup = 0.1";
    const std::string toml = Network(BE + UNPOLICED + top, "", 0);
    EXPECT_NEAR(Carried(RunOn(Ns3Engine(), toml)) / Carried(RunOn(SlotEngine(), toml)), 1, 0.03);
}

TEST(Txop, IsNotGivenBackAfterAFailureOn80211be)
{
    const auto earlyStarts = [](const Engine& engine, const std::string& standard) {
        const std::string top = standard + "duration = 1.5\npolicing.update_period = 0.2";
        int count = 0;
        int64_t reservedUs = 0;
        Observe(engine, Network(top, SMALL + "txop = 1") + SMALL, [&](auto station, auto& frame) {
            count += station > 0 && frame.startUs < reservedUs ? 1 : 0;
            reservedUs = station == 0 && frame.suppressed ? frame.endUs + frame.navUs : 0;
        });
        return count;
    };
    EXPECT_GT(earlyStarts(SlotEngine(), "standard = '802.11ax'\n"), 0);
    for (const Engine* engine : EnginesOf80211be())
    {
        EXPECT_EQ(earlyStarts(*engine, BE), 0) << engine->Name();
    }
}

TEST(Txop, HasRoomForARequestIfItsRtsCanReserveIt)
{
    // The Block Ack and its SIFS, and by how much a request is shorter than at the data's rate.
    constexpr uint16_t LEAST_NAV_US = 88 + 32;
    const std::string top = BE + "rts = true\nduration = 1.5\npolicing.update_period = 0.2";
    const std::string network = Network(top, SMALL + "txop = 1.5") + SMALL;
    for (const Engine* engine : EnginesOf80211be())
    {
        uint16_t leastUs = UINT16_MAX;
        Observe(*engine, network, [&](auto station, auto& frame) {
            leastUs = station == 0 && frame.request ? std::min(leastUs, frame.navUs) : leastUs;
        });
        EXPECT_GE(leastUs, LEAST_NAV_US) << engine->Name();
        EXPECT_LT(leastUs, LEAST_NAV_US + 16) << engine->Name() << " wants a SIFS to spare";
    }
}

// The NAV of its RTS puts the rival's slots 4 us before its own, give or take the times of flight.
TEST(Requester, CollidesRightAfterItsBlockAckOnlyWithAFartherRival)
{
    const auto share = [](const Engine& engine, const std::string& distance) {
        const std::string top = BE + "rts = true\nduration = 3\npolicing.update_period = 0.1";
        const std::string cheat = SMALL + "cw_min = 7\ndistance = " + distance;
        double chances = 0;
        double collisions = 0;
        bool answered = false;
        Observe(engine, Network(top, cheat, 1) + SMALL, [&](auto station, auto& frame) {
            chances += answered && station == 0 ? 1 : 0;
            collisions += answered && station == 0 && frame.collisions > 0 ? 1 : 0;
            answered = station == 0 && frame.request && !frame.suppressed;
        });
        return collisions / chances;
    };
    for (const Engine* engine : EnginesOf80211be())
    {
        EXPECT_LT(share(*engine, "0.5"), 0.005) << engine->Name();
        EXPECT_GT(share(*engine, "0.25"), 0.005) << engine->Name();
    }
}

// The AP heeds no NAV of frames to itself, so it would keep half of the channel if it got its CTS.
TEST(Rts, GetsNoAnswerUnderAnotherStationsNavOn80211be)
{
    const auto downlinkShare = [](const Engine& engine, const std::string& standard) {
        const std::string top = standard + UNPOLICED + "rts = true\nduration = 1.5\nwarmup = 0.5";
        const std::vector<StationResult> stations =
            RunOn(engine,
                  Network(top, SMALL + "nav_extension = 0.1", 1) + SMALL + "direction = 'down'");
        return stations[1].figures[THROUGHPUT_MBPS] / Carried(stations);
    };
    EXPECT_NEAR(downlinkShare(SlotEngine(), "standard = '802.11ax'\n"), 0.5, 0.05);
    for (const Engine* engine : EnginesOf80211be())
    {
        EXPECT_LT(downlinkShare(*engine, BE), 0.25) << engine->Name();
    }
}

TEST(Txop, KeepsItsWidthAfterARequest)
{
    const auto narrowShare = [](const Engine& engine, const std::string& top) {
        const std::string rest = "channel_width = 40\nfair_txop = 2\nmcs = 0\nduration = 1";
        double frames = 0;
        double narrow = 0;
        bool followsRequest = false;
        Observe(engine, Network(top + rest, "payload = 100\ncount = 4", 0), [&](auto, auto& frame) {
            followsRequest = frame.request || (followsRequest && frame.continues);
            frames += followsRequest && !frame.request ? 1 : 0;
            narrow += !frame.request && frame.rateMbps < 10 ? 1 : 0;
        });
        return narrow / frames;
    };
    for (const Engine* engine : EnginesOf80211be())
    {
        EXPECT_EQ(narrowShare(*engine, "standard = '802.11ax'\n"), 0) << engine->Name();
        EXPECT_EQ(narrowShare(*engine, BE), 0) << engine->Name();
        EXPECT_EQ(narrowShare(*engine, BE + "guard_interval = 0.8\n"), 0) << engine->Name();
    }
}

// A request lasts 32 us, which on 802.11ax harms nothing but the sturdy part of a preamble.
TEST(Capture, OverARequestFailsInTheFieldEhtSig)
{
    const auto captures = [](const Engine& engine, const std::string& standard) {
        const std::string far = SMALL + "distance = 2\ncount = 2";
        int count = 0;
        Observe(engine,
                Network(standard + "duration = 1.5", far, 1) + "max_ampdu = 0",
                [&](auto, auto& frame) { count += frame.crowded && frame.startUs > 500'000; });
        return count;
    };
    const int on80211ax = captures(SlotEngine(), "standard = '802.11ax'\n");
    for (const Engine* engine : EnginesOf80211be())
    {
        // Only a request that began a little sooner is over in time.
        EXPECT_LT(captures(*engine, BE), on80211ax / 5) << engine->Name();
    }
}

TEST(RetryLimit, DropsNoFrameOfAnyCategoryOn80211be)
{
    for (const Engine* engine : EnginesOf80211be())
    {
        for (const std::string category : {"best-effort", "background", "video", "voice"})
        {
            const std::string keys =
                "max_ampdu = 0\nframe_error_rate = 0.8\naccess_category = '" + category + "'";
            int frames = 0;
            int gaps = 0;
            Observe(*engine, Network(BE + "duration = 0.5", keys, 0), [&](auto, auto& frame) {
                ++frames;
                gaps += frame.request || frame.skipped > 0 ? 1 : 0;
            });
            EXPECT_GT(frames, 50);
            EXPECT_EQ(gaps, 0) << engine->Name() << ' ' << category;
        }
    }
}

// These stations send an RTS before a Block Ack Request too, which must not end an interview.
TEST(RobustScheme, ProvesAWindowThatHardlyDoublesBehindAnRts)
{
    const std::string top = BE + "mcs = 0\nduration = 60\nrts = true\npolicing.scheme = 'robust'";
    for (const Engine* const engine : EnginesOf80211be())
    {
        for (const char* const keys : {"cw_max = 15", "retry_limit = 1"})
        {
            const auto stations = RunOn(*engine, Linked(top, "distance = 30", keys, 2));
            EXPECT_TRUE(stations[0].disassociatedAtS) << keys;
            EXPECT_FALSE(stations[1].flaggedAtS || stations[2].flaggedAtS) << keys;
        }
    }
}

TEST(EveryScheme, FlagsASmallWindowOn80211be)
{
    const std::string single = "max_ampdu = 0\n";
    const std::string top = BE + "mcs = 13\nduration = 1.5\npolicing.update_period = 0.5";
    const std::string network = Network(top, single + "cw_min = 3") + single;
    for (const std::string scheme :
         {"paper", "robust", "domino", "sprt", "cusum", "ks", "fair-share", "throughput-2011"})
    {
        std::string toml = "policing.scheme = '" + scheme + "'\n";
        toml.append(scheme == "domino" ? "policing.domino.period = 0.1\n" : "").append(network);
        const bool several = POLICING_NS3_RELEASE >= 44;
        EXPECT_TRUE(RunOn(SlotEngine(), toml)[0].flaggedAtS) << scheme;
        EXPECT_TRUE(!several || RunOn(Ns3Engine(), "links = 2\n" + toml)[0].flaggedAtS) << scheme;
    }
}

} // namespace ns3::policing::test
