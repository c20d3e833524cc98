// SPDX-License-Identifier: GPL-2.0-only

#include "scenario/standard.h"

#include "ns3/policing-portable-math.h"

#include <cmath>

namespace ns3::policing
{
namespace
{

constexpr int64_t DSSS_PREAMBLE_US = 192;
constexpr int64_t OFDM_PREAMBLE_US = 20;
constexpr int64_t ERP_SIGNAL_EXTENSION_US = 6;
constexpr uint32_t MAC_HEADER_AND_FCS_BYTES = 28;
constexpr uint32_t ACK_BYTES = 14;
constexpr uint32_t RTS_BYTES = 20; // and a CF-End
constexpr uint32_t BLOCK_ACK_REQUEST_BYTES = 24;
constexpr uint32_t BLOCK_ACK_BYTES = 24; // without its bitmap

int64_t
DsssFrame(uint32_t bytes, double rateMbps)
{
    return DSSS_PREAMBLE_US + static_cast<int64_t>(std::ceil(8 * bytes / rateMbps));
}

} // namespace

const std::vector<Standard>&
Standards()
{
    static const std::vector<double> OFDM{6, 9, 12, 18, 24, 36, 48, 54};
    static const std::vector<Standard> STANDARDS{
        {"802.11b", 31, 20, 10, true, false, {1, 2, 5.5, 11}, 0},
        {"802.11g", 15, 9, 10, false, true, OFDM, 0},
        {"802.11a", 15, 9, 16, false, false, OFDM, 0},
        {"802.11n", 15, 9, 16, false, false, {}, 7, 40, 65535, 58},
        {"802.11ac", 15, 9, 16, false, false, {}, 8, 160, 1048575, 86},
        {"802.11ax", 15, 9, 16, false, false, {}, 11, 160, 6500631, 119},
        {"802.11be", 15, 9, 16, false, false, {}, 13, 320, 15523200, 135, 1024, 3}};
    return STANDARDS;
}

std::vector<double>
Standard::GuardIntervalsUs() const
{
    if (HasLongSymbols())
    {
        return {3.2, 1.6, 0.8};
    }
    return Aggregates() ? std::vector{0.8, 0.4} : std::vector{0.8};
}

// 802.11ac leaves out an MCS whose bits do not divide among its encoders (802.11-2020 21.5).
std::vector<uint32_t>
Standard::Mcss(uint32_t widthMhz, uint32_t streams) const
{
    const bool vht = name == "802.11ac";
    const bool hasNine = widthMhz == 20 ? streams == 3 : widthMhz != 160 || streams != 3;
    std::vector<uint32_t> mcss;
    for (uint32_t mcs = 0; Aggregates() && mcs <= (vht && hasNine ? 9 : highestMcs); ++mcs)
    {
        if (!(vht && mcs == 6 && widthMhz == 80 && streams == 3))
        {
            mcss.push_back(mcs);
        }
    }
    return mcss;
}

double
PowerDbmAt(double metres)
{
    return DBM_AT_ONE_METRE - 30 * Log(std::max(1.0, metres)) / Log(10);
}

uint32_t
MpduBytes(uint32_t payloadBytes, bool qos)
{
    constexpr uint32_t UDP_IP_LLC_BYTES = 8 + 20 + 8;
    return payloadBytes + UDP_IP_LLC_BYTES + MAC_HEADER_AND_FCS_BYTES + (qos ? 2 : 0);
}

Airtime::Airtime(const Standard& standard)
    : m_standard(standard)
{
}

int64_t
Airtime::Frame(uint32_t bytes, double rateMbps) const
{
    if (m_standard.dsss)
    {
        return DsssFrame(bytes, rateMbps);
    }
    // 16 service bits and 6 tail bits, in symbols of 4 us (802.11-2020 17.4.3).
    const auto symbols = static_cast<int64_t>(std::ceil((22 + 8 * bytes) / (4 * rateMbps)));
    return OFDM_PREAMBLE_US + 4 * symbols + (m_standard.erp ? ERP_SIGNAL_EXTENSION_US : 0);
}

int64_t
Airtime::Broadcast(uint32_t bytes) const
{
    return m_standard.dsss || m_standard.erp ? DsssFrame(bytes, 1) : Frame(bytes, 6);
}

double
Airtime::ControlRate(double dataRateMbps) const
{
    if (m_standard.dsss)
    {
        return dataRateMbps < 2 ? 1 : 2;
    }
    if (dataRateMbps < 24)
    {
        return dataRateMbps < 12 ? 6 : 12;
    }
    return 24;
}

int64_t
Airtime::Data(uint32_t payloadBytes, double rateMbps, bool qos) const
{
    return Frame(MpduBytes(payloadBytes, qos), rateMbps);
}

int64_t
Airtime::Ack(double dataRateMbps) const
{
    return Frame(ACK_BYTES, ControlRate(dataRateMbps));
}

int64_t
Airtime::Rts(double dataRateMbps) const
{
    return Frame(RTS_BYTES, ControlRate(dataRateMbps));
}

int64_t
Airtime::BlockAckRequest(double dataRateMbps) const
{
    return Frame(BLOCK_ACK_REQUEST_BYTES, ControlRate(dataRateMbps));
}

int64_t
Airtime::BlockAck(double dataRateMbps) const
{
    return Frame(BLOCK_ACK_BYTES + m_standard.blockAckWindow / 8, ControlRate(dataRateMbps));
}

int64_t
Airtime::Beacon(bool qos) const
{
    const std::size_t fixedFields = 12;
    const std::size_t ssid = 2 + SCENARIO_SSID.size();
    const std::size_t rates = 2 + (m_standard.dsss ? 4 : 8);
    const std::size_t dsssParameters = m_standard.dsss || m_standard.erp ? 3 : 0;
    const std::size_t erpAndExtendedRates = m_standard.erp ? 3 + 6 : 0;
    const std::size_t edcaParameters = qos ? 20 : 0;
    return Broadcast(MAC_HEADER_AND_FCS_BYTES + fixedFields + ssid + rates + dsssParameters +
                     erpAndExtendedRates + edcaParameters + m_standard.capabilityBytes);
}

int64_t
Airtime::CfEnd() const
{
    return Broadcast(RTS_BYTES);
}

int64_t
Airtime::SlowestCts() const
{
    return Broadcast(ACK_BYTES);
}

int64_t
Airtime::SlowestRts() const
{
    return Broadcast(RTS_BYTES);
}

int64_t
Airtime::Preamble(bool dsss)
{
    return dsss ? DSSS_PREAMBLE_US : OFDM_PREAMBLE_US;
}

int64_t
Airtime::ResponseTimeout() const
{
    return m_standard.sifsUs + m_standard.slotUs + Preamble(m_standard.dsss);
}

int64_t
Airtime::EifsExtra() const
{
    return m_standard.sifsUs + Broadcast(ACK_BYTES);
}

int64_t
Airtime::RecoveryPifs() const
{
    return m_standard.sifsUs + (m_standard.erp ? 20 : m_standard.slotUs);
}

} // namespace ns3::policing
