// SPDX-License-Identifier: GPL-2.0-only

#include "scenario/mcs-airtime.h"

#include <array>
#include <cmath>
#include <map>

namespace ns3::policing
{
namespace
{

struct Modulation
{
    double bitsPerSubcarrier;
    double codeNumerator;
    double codeDenominator;
    double referenceMbps; ///< 802.11-2020, Table 10-10
};

constexpr std::array<Modulation, 14> MODULATIONS{{{1, 1, 2, 6},
                                                  {2, 1, 2, 12},
                                                  {2, 3, 4, 18},
                                                  {4, 1, 2, 24},
                                                  {4, 3, 4, 36},
                                                  {6, 2, 3, 48},
                                                  {6, 3, 4, 54},
                                                  {6, 5, 6, 54},
                                                  {8, 3, 4, 54},
                                                  {8, 5, 6, 54},
                                                  {10, 3, 4, 54},
                                                  {10, 5, 6, 54},
                                                  {12, 3, 4, 54},
                                                  {12, 5, 6, 54}}};

double
DataSubcarriers(bool he, uint32_t widthMhz)
{
    static const std::map<uint32_t, double> HT{{20, 52}, {40, 108}, {80, 234}, {160, 468}};
    static const std::map<uint32_t, double> HE{{20, 234},
                                               {40, 468},
                                               {80, 980},
                                               {160, 1960},
                                               {320, 3920}};
    return (he ? HE : HT).at(widthMhz);
}

/// ns-3 sends the field EHT-SIG at the data's MCS, up to 5, and as long as 802.11ax's HE-SIG-B.
int64_t
EhtSignalUs(uint32_t mcs, uint32_t widthMhz)
{
    const Modulation& modulation = MODULATIONS[std::min(mcs, 5U)];
    const double bitsPerSymbol = DataSubcarriers(false, 20) * modulation.bitsPerSubcarrier *
                                 modulation.codeNumerator / modulation.codeDenominator;
    const double bits = widthMhz <= 40 ? 49 : 42 + 0.2 * widthMhz;
    return 4 * std::llround(std::ceil(bits / bitsPerSymbol));
}

} // namespace

McsAirtime::McsAirtime(const Standard& standard,
                       uint32_t mcs,
                       uint32_t widthMhz,
                       uint32_t streams,
                       double guardIntervalUs)
    : m_mcs(mcs),
      m_ehtSignalUs(standard.name == "802.11be" ? EhtSignalUs(mcs, widthMhz) : 0)
{
    const bool he = standard.HasLongSymbols();
    const Modulation& modulation = MODULATIONS.at(mcs);
    const int64_t trainingFields = streams == 3 ? 4 : streams;
    m_preambleUs = he ? 36 + m_ehtSignalUs + 8 * trainingFields : 32 + 4 * trainingFields;
    m_symbolUs = std::round((he ? 128 : 32) + 10 * guardIntervalUs) / 10;
    m_bitsPerSymbol = DataSubcarriers(he, widthMhz) * modulation.bitsPerSubcarrier * streams *
                      modulation.codeNumerator / modulation.codeDenominator;

    // Each convolutional encoder ends in six tail bits, and a fast link needs several.
    const bool ht = standard.name == "802.11n";
    const bool oneMore = widthMhz == 160 && streams == 4 && mcs == 7;
    const double encoders = std::ceil(m_bitsPerSymbol / 4 / (ht ? 320 : 540)) + (oneMore ? 1 : 0);
    m_tailBits = 6 * (he ? 1 : encoders);
}

double
McsAirtime::RateMbps() const
{
    return m_bitsPerSymbol / m_symbolUs;
}

double
McsAirtime::ReferenceRateMbps() const
{
    return MODULATIONS[m_mcs].referenceMbps;
}

int64_t
McsAirtime::Preamble() const
{
    return m_preambleUs;
}

int64_t
McsAirtime::EhtSignal() const
{
    return m_ehtSignalUs;
}

int64_t
McsAirtime::Ppdu(uint32_t psduBytes) const
{
    constexpr double SERVICE_BITS = 16;
    const double symbols = (SERVICE_BITS + 8.0 * psduBytes + m_tailBits) / m_bitsPerSymbol;
    return m_preambleUs + std::llround(m_symbolUs * std::ceil(symbols));
}

double
RtsRateMbps(uint32_t mcs)
{
    return mcs < 3 ? 6 : 24;
}

uint32_t
AmpduBytes(uint32_t mpduBytes, uint32_t mpdus)
{
    const uint32_t subframe = 4 + mpduBytes;
    return (mpdus - 1) * ((subframe + 3) / 4 * 4) + subframe;
}

} // namespace ns3::policing
