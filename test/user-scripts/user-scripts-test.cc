// SPDX-License-Identifier: GPL-2.0-only

#include "script.h"

#include <gtest/gtest.h>

namespace ns3::policing::test
{

TEST(UserScript, ACheatIsDisassociatedWhileItsQueueHoldsExpiredFrames)
{
    Script script;
    script.spectrum = true;
    script.policing = {{"Scheme", "robust"}};
    script.stations = {{6}, {12}, {18}, {24}};
    script.stations[0].selfish = true;
    script.stations[0].cheat = {{"CwMin", "7"},
                                {"Strategy", "on-off"},
                                {"StrategyParameters", "phase=2"}}; // once its queue has filled
    script.durationS = 6;
    const Outcome outcome = Play(script);
    EXPECT_GE(outcome.withFullQueue, 1U);
    EXPECT_GT(outcome.deliveredBytes, 3e6);
}

TEST(UserScript, AnAckIsSafeWhenTheFramesBehindItsOwnHaveExpired)
{
    EXPECT_GT(Play(DrawScript(112)).deliveredBytes, 100e3); // ns-3.37 alone crashes there
}

TEST(UserScript, AnApWithOfdmaForgetsAStationThatLeaves)
{
    Script script;
    script.standard = WIFI_STANDARD_80211ax;
    script.qos = script.spectrum = true;
    script.widthMhz = 20;
    script.manager = "ConstantRate";
    script.ofdma = {{"EnableUlOfdma", "true"},
                    {"EnableBsrp", "false"},
                    {"AccessReqInterval", "2ms"}};
    script.durationS = 1.5;
    script.stations = {{3}, {3}};
    script.stations[0].selfish = script.stations[1].selfish = true;
    script.stations[0].togglesS = {0.8};
    script.stations[1].togglesS = {0, 0.9}; // it then gets the other's association ID
    EXPECT_GT(Play(script).deliveredBytes, 300e3);
}

TEST(UserScript, ACheatThatWaitsOnlyASifsSendsAndAnswersOnAWideChannel)
{
    for (const char* manager : {"ConstantRate", "MinstrelHt", "Ideal"})
    {
        Script script;
        script.standard = WIFI_STANDARD_80211ac;
        script.qos = script.spectrum = true;
        script.manager = manager;
        script.durationS = 3; // a lost ARP request costs a second
        script.stations = {{3}, {3}};
        script.stations[0].selfish = true;
        script.stations[0].flows = {{true, true}, {false, false}};
        script.stations[0].cheat = {{"CwMin", "1"}, {"Aifsn", "0"}};
        const double honestBytes = Script::Flow().loadMbps * 1e6 / 8 * script.durationS;
        EXPECT_GT(Play(script).deliveredBytes, honestBytes) << manager;
    }
}

} // namespace ns3::policing::test
