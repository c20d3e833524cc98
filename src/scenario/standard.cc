// SPDX-License-Identifier: GPL-2.0-only

#include "scenario/standard.h"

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
        {"802.11n", 15, 9, 16, false, false, {}, 7},
        {"802.11ac", 15, 9, 16, false, false, {}, 8},
        {"802.11ax", 15, 9, 16, false, false, {}, 11}};
    return STANDARDS;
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
    constexpr uint32_t UDP_IP_LLC_BYTES = 8 + 20 + 8;
    return Frame(payloadBytes + UDP_IP_LLC_BYTES + MAC_HEADER_AND_FCS_BYTES + (qos ? 2 : 0),
                 rateMbps);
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
Airtime::Beacon(bool qos) const
{
    const std::size_t fixedFields = 12;
    const std::size_t ssid = 2 + SCENARIO_SSID.size();
    const std::size_t rates = 2 + m_standard.ratesMbps.size();
    const std::size_t dsssParameters = m_standard.dsss || m_standard.erp ? 3 : 0;
    const std::size_t erpAndExtendedRates = m_standard.erp ? 3 + 6 : 0;
    const std::size_t edcaParameters = qos ? 20 : 0;
    return Broadcast(MAC_HEADER_AND_FCS_BYTES + fixedFields + ssid + rates + dsssParameters +
                     erpAndExtendedRates + edcaParameters);
}

int64_t
Airtime::CfEnd() const
{
    return Broadcast(RTS_BYTES);
}

int64_t
Airtime::ResponseTimeout() const
{
    return m_standard.sifsUs + m_standard.slotUs +
           (m_standard.dsss ? DSSS_PREAMBLE_US : OFDM_PREAMBLE_US);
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
