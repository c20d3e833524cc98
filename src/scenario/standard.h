// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_STANDARD_H
#define WIFI_POLICING_STANDARD_H

#include <cstdint>
#include <string>
#include <vector>

namespace ns3::policing
{

/// An 802.11 PHY.
struct Standard
{
    std::string name;
    uint32_t cwMin;
    int64_t slotUs;
    int64_t sifsUs;
    bool dsss;                     ///< 802.11b
    bool erp;                      ///< 802.11g
    std::vector<double> ratesMbps; ///< rising; empty where a rate is chosen by MCS
    uint32_t highestMcs;           ///< on one stream and 20 MHz
    uint32_t widestMhz{20};
    uint32_t largestAmpduBytes{0};
    uint32_t capabilityBytes{0}; ///< what its beacons hold beyond those of 802.11a
    uint32_t blockAckWindow{64}; ///< the MPDUs that one Block Ack reports on
    uint32_t mostLinks{1};

    /// 802.11n and later, which always have QoS, A-MPDU and Block Ack.
    bool Aggregates() const
    {
        return ratesMbps.empty();
    }

    /// 802.11ax and be, whose symbols last four times as long as their forerunners'.
    bool HasLongSymbols() const
    {
        return highestMcs >= 11;
    }

    /// 802.11be, where the retry limit resets the window and drops no frame, as from ns-3.44 on.
    bool CountsFailures() const
    {
        return highestMcs >= 13;
    }

    /// The guard intervals that it has. The first is ns-3's default.
    std::vector<double> GuardIntervalsUs() const;

    /// The MCSs that it has at this width and number of streams.
    std::vector<uint32_t> Mcss(uint32_t widthMhz, uint32_t streams) const;
};

/// The first is the default.
const std::vector<Standard>& Standards();

/// The first so many of those, which every ns-3 has. Networks that are drawn at random keep to
/// them.
constexpr std::size_t COMMON_STANDARDS = 6;

/// How long frames last at the rates of 802.11b, g and a, in us. 802.11b uses the long preamble.
class Airtime
{
  public:
    explicit Airtime(const Standard& standard);

    /// A UDP datagram with its IP, LLC and MAC headers.
    int64_t Data(uint32_t payloadBytes, double rateMbps, bool qos) const;
    int64_t Ack(double dataRateMbps) const; ///< a CTS lasts the same
    int64_t Rts(double dataRateMbps) const;
    int64_t BlockAckRequest(double dataRateMbps) const;
    int64_t BlockAck(double dataRateMbps) const;
    int64_t Beacon(bool qos) const;
    int64_t CfEnd() const;
    int64_t SlowestCts() const; ///< at the rate of a beacon, which every station decodes
    int64_t SlowestRts() const; ///< likewise

    /// The PHY's preamble and header.
    static int64_t Preamble(bool dsss);

    /// From the end of a frame until its sender gives up on the response.
    int64_t ResponseTimeout() const;

    /// What an EIFS adds to a DIFS.
    int64_t EifsExtra() const;

    /// The wait before a TXOP goes on after a failure. ns-3 keeps the long slot in it on 802.11g.
    int64_t RecoveryPifs() const;

    /// The highest basic rate up to the data rate, at which control frames go.
    double ControlRate(double dataRateMbps) const;

  private:
    int64_t Frame(uint32_t bytes, double rateMbps) const;
    int64_t Broadcast(uint32_t bytes) const;

    const Standard& m_standard;
};

/// The bytes of the MPDU that carries a UDP datagram.
uint32_t MpduBytes(uint32_t payloadBytes, bool qos);

/// A signal's power under ns-3's defaults. Further away, it falls with the cube of the distance.
constexpr double DBM_AT_ONE_METRE = 16.0206 - 46.6777;

double PowerDbmAt(double metres);

/// The SSID of a scenario's first AP. Its length is part of a beacon's airtime.
inline const std::string SCENARIO_SSID = "policed";

} // namespace ns3::policing

#endif // WIFI_POLICING_STANDARD_H
