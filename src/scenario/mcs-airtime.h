// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_MCS_AIRTIME_H
#define WIFI_POLICING_MCS_AIRTIME_H

#include "scenario/standard.h"

namespace ns3::policing
{

/// How long frames last at one MCS of 802.11n or later, to the nearest microsecond.
class McsAirtime
{
  public:
    /// The longest PPDU that a legacy header can announce (802.11-2020, Table 19-25).
    static constexpr int64_t LONGEST_PPDU_US = 5484;

    McsAirtime(const Standard& standard,
               uint32_t mcs,
               uint32_t widthMhz,
               uint32_t streams,
               double guardIntervalUs);

    double RateMbps() const;

    /// The 802.11a rate that its acknowledgements follow.
    double ReferenceRateMbps() const;

    int64_t Preamble() const;

    /// Of that, the field EHT-SIG of 802.11be; 0 on other standards.
    int64_t EhtSignal() const;

    int64_t Ppdu(uint32_t psduBytes) const;

  private:
    uint32_t m_mcs;
    int64_t m_preambleUs;
    double m_symbolUs;
    double m_bitsPerSymbol;
    double m_tailBits;
    int64_t m_ehtSignalUs;
};

/// The rate of the RTS before a frame at this MCS.
double RtsRateMbps(uint32_t mcs);

/// The bytes of an A-MPDU of equal MPDUs, with delimiters and padding (802.11-2020 9.7.1).
uint32_t AmpduBytes(uint32_t mpduBytes, uint32_t mpdus);

} // namespace ns3::policing

#endif // WIFI_POLICING_MCS_AIRTIME_H
