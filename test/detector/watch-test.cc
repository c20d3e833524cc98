// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/policing-memory-decoder.h"
#include "ns3/policing-policer.h"

#include <gmock/gmock.h>

namespace ns3::policing::test
{

/// Finds a cheat in every frame of a chosen length.
class ByLength : public Detector
{
  public:
    explicit ByLength(const ParameterValues& values)
        : m_bytes(values.at("bytes"))
    {
    }

    Verdict Judge(const Sighting& frame) override
    {
        Verdict verdict{frame.bytes == m_bytes};
        verdict.banTimes = banTimes;
        return verdict;
    }

    static inline double banTimes{1};

  private:
    double m_bytes;
};

/// An 802.11b AP with two stations, whose frames last 1,000 us and ACKs 203 us.
class Timeline
{
  public:
    explicit Timeline(Response response = Response::NONE)
        : policer(PolicyWith(response), {FairAccess()})
    {
        lookout.SetTiming(10, 20);
        lookout.SetWaits({{}});
        driver.GetWatch()->SetHandlers({[this](const Sighting& frame) { last = frame; },
                                        [this](auto&, int64_t) { ++alarms; },
                                        [this](auto&, int64_t) { ++expulsions; }});
        EXPECT_TRUE(driver.Admit(one) && driver.Admit(other));
    }

    /// A frame that starts so many slots after a DIFS. Returns whether it got its ACK.
    bool Send(const StationAddress& sender, int64_t slots, uint32_t bytes = 0)
    {
        Sighting frame;
        frame.sender = sender;
        frame.bytes = bytes;
        frame.sequence = ++sequence[sender];
        frame.startUs = nowUs + 50 + 20 * slots;
        nowUs = frame.endUs = frame.startUs + 1000;
        lookout.Hear(frame.startUs + SENSE_DELAY_US, nowUs);
        lookout.NotifyDecoded(nowUs + 213);
        frame.suppressed = !policer.ReceiveFrame({sender}, 0x8000);
        lookout.Sight(frame, 222);
        if (!frame.suppressed)
        {
            lookout.Send(nowUs + 10, nowUs + 213, false);
        }
        nowUs += frame.suppressed ? 222 : 213;
        return !frame.suppressed;
    }

    /// Frames that the AP cannot decode. The second, if any, begins in the middle of the first.
    void Garble(int64_t slots, bool late = false)
    {
        const int64_t startUs = nowUs + 50 + 20 * slots;
        nowUs = startUs + 1000;
        lookout.Hear(startUs + SENSE_DELAY_US, nowUs);
        lookout.NotifyExtraSignal(startUs + (late ? 500 : 0));
    }

    static Policy PolicyWith(Response response)
    {
        static const auto& registered =
            Schemes().Add<ByLength>("by-length", {{"bytes", 1, Range{0, 9}, ""}});
        Policy policy;
        policy.scheme = registered.Names().front();
        policy.parameters[policy.scheme]["bytes"] = 7;
        policy.response = response;
        return policy;
    }

    const StationAddress one{0, 0, 0x100};
    const StationAddress other{0, 0, 0x200};
    Policer policer;
    Driver& driver = policer.GetDriver();
    Lookout& lookout = *policer.GetLookout();
    std::map<StationAddress, uint16_t> sequence;
    int64_t nowUs{0};
    Sighting last;
    int alarms{0};
    int expulsions{0};
};

TEST(Lookout, CountsTheSlotsBetweenAStationsFrames)
{
    Timeline air;
    air.Send(air.one, 3);
    air.Send(air.one, 9);
    EXPECT_EQ(air.last.ObservedBackoff(), 9U);
    EXPECT_EQ(air.last.firstGap, 9);
    EXPECT_TRUE(air.last.endsFirstGap && air.last.inSureSlot && !air.last.IsEarly());

    air.Send(air.other, 4);
    air.Garble(2);
    air.Send(air.one, 15); // of which the first 222 us may have been an ACK timeout or a NAV
    const Sighting& seen = air.last;
    EXPECT_EQ(std::tie(seen.idleSlots,
                       seen.sureSlots,
                       seen.contestedSlots,
                       seen.collisions,
                       seen.lateStarts),
              std::tuple(21U, 4U + 2 + 4, 3U, 1U, 0U));
    EXPECT_EQ(std::tie(seen.firstGap, seen.endsFirstGap, seen.othersAnswered, seen.stations),
              std::tuple(4, false, 1U, 2U));

    air.Garble(0, true);
    ++air.sequence[air.one];
    air.Send(air.one, 5);
    EXPECT_EQ(std::tie(seen.lateStarts, seen.inSureSlot, seen.afterFailure),
              std::tuple(1U, false, true));
    EXPECT_EQ(seen.ObservedBackoff(), std::nullopt);

    air.Send(air.one, -1);
    EXPECT_TRUE(seen.IsEarly() && !seen.continues);
    air.Send(air.one, -2);
    EXPECT_TRUE(seen.IsEarly() && seen.continues);
    EXPECT_EQ(seen.burstUs, 1000 + 213 + 10 + 1000);
}

TEST(Lookout, TimesNoGapThatAnotherSignalMayHaveHidden)
{
    Timeline air;
    air.Send(air.one, 3);
    air.lookout.Extend(air.nowUs += 400);
    air.Send(air.one, 0);
    EXPECT_EQ(air.last.firstGap, Sighting::NO_GAP);

    air.lookout.SetWaits({{3, true, 0}}); // of which the stations have yet to hear
    air.Send(air.one, 0);
    EXPECT_FALSE(air.last.IsEarly());
}

TEST(Lookout, DatesABurstFromNoRtsThatFailedUnderAHiddenFrame)
{
    const auto burstUs = [](int64_t afterRtsUs, bool request) {
        Timeline air;
        air.lookout.Hear(1000 + SENSE_DELAY_US, 9000);
        air.lookout.NotifyRts(air.one, 1000, 5000);
        Sighting frame;
        frame.sender = air.one;
        frame.request = request;
        frame.startUs = 1000 + afterRtsUs;
        frame.endUs = frame.startUs + 100;
        EXPECT_TRUE(air.policer.ReceiveFrame({air.one}, 0x8000));
        air.lookout.Sight(frame, 222);
        return air.last.burstUs;
    };
    EXPECT_EQ(burstUs(676, false), 776);
    EXPECT_EQ(burstUs(676, true), 100);
    EXPECT_EQ(burstUs(5000, false), 100);
}

TEST(Layout2, IsWhereTheSpecificationSaysAndItsClocksCarry)
{
    Timeline air;
    air.Send(air.one, 60'000);
    air.Garble(10'000, true);
    air.Send(air.other, 0);
    const std::vector<uint8_t> image = air.policer.GetMemory().Image();
    const auto words = [&](std::size_t byte, std::size_t count) {
        std::vector<int> read;
        for (; read.size() < count; byte += 2)
        {
            read.push_back(image[byte] | image[byte + 1] << 8);
        }
        return read;
    };
    EXPECT_THAT(words(0xEF0, 3), testing::ElementsAre(2, 1, 15));
    const int secondBlock = 0xF2A / 2 + 7;
    EXPECT_THAT(words(0xF10, 4), testing::ElementsAre(1, 0, 1, 0));
    EXPECT_THAT(words(0xF1C, 7),
                testing::ElementsAre(secondBlock, 70'000 - 65'536, 1, 70'000 - 65'536, 1, 2, 0));
    EXPECT_THAT(words(0xF2A, 7), testing::ElementsAre(0, 0, 0, 0x100, 0, 1, 10'002));
    EXPECT_THAT(DecodeMemory(SharedMemory::FromImage(image)),
                testing::AllOf(testing::HasSubstr("idle=70000"),
                               testing::HasSubstr("first_gap=10002"),
                               testing::HasSubstr("first_gap=none")));

    air.driver.Release(air.other);
    EXPECT_EQ(air.policer.GetMemory()[0xF1C / 2], NO_BLOCK);
}

TEST(Watch, HoldsAnAlarmAndItsResponseForAWhile)
{
    for (const Response response : {Response::NONE, Response::SUPPRESS})
    {
        Timeline air(response);
        EXPECT_TRUE(air.Send(air.one, 0, 1));
        EXPECT_TRUE(air.Send(air.one, 0, 7));
        air.nowUs += 9'900'000;
        EXPECT_EQ(air.Send(air.one, 0, 7), response == Response::NONE);
        EXPECT_TRUE(air.Send(air.other, 0));
        EXPECT_EQ(air.alarms, 1);
        air.nowUs += 200'000;
        air.Send(air.one, 0);
        EXPECT_TRUE(air.Send(air.one, 0, 7));
        EXPECT_EQ(air.alarms, 2);
        EXPECT_NEAR(air.driver.Update().at(0).meanNackProbability.value(),
                    response == Response::NONE ? 0 : 0.4,
                    1e-9);
    }
}

TEST(Watch, DoublesABanEachTime)
{
    Timeline air(Response::DISASSOCIATE);
    for (const int64_t banUs : {60'000'000, 120'000'000, 240'000'000})
    {
        air.Send(air.one, 0, 7);
        EXPECT_FALSE(air.Send(air.one, 0));
        EXPECT_TRUE(air.driver.IsBanned(air.one, air.nowUs + banUs - 10'000));
        EXPECT_FALSE(air.driver.IsBanned(air.other, air.nowUs));
        EXPECT_FALSE(air.driver.IsBanned(air.one, air.nowUs += banUs));
        EXPECT_TRUE(air.driver.Admit(air.one));
        EXPECT_TRUE(air.Send(air.one, 0));
    }
    EXPECT_EQ(air.expulsions, 3);
}

TEST(Watch, LetsADetectorLengthenABan)
{
    Timeline air(Response::DISASSOCIATE);
    ByLength::banTimes = 2.5;
    air.Send(air.one, 0, 7);
    EXPECT_TRUE(air.driver.IsBanned(air.one, air.nowUs + 149'000'000));
    EXPECT_FALSE(air.driver.IsBanned(air.one, air.nowUs + 151'000'000));
    ByLength::banTimes = NAN;
    EXPECT_THROW(air.Send(air.other, 0, 7), std::domain_error);
    ByLength::banTimes = 1;
}

} // namespace ns3::policing::test
