// SPDX-License-Identifier: GPL-2.0-only

#include "engine/slot/site/ppdu.h"

#include "engine/slot/site/propagation.h"
#include "scenario/mcs-airtime.h"

namespace ns3::policing::slot::site
{

namespace
{

/// 802.11ax-2021 27.3.20.6.5.
double
LoudPower(uint32_t widthMhz)
{
    return PowerOf(widthMhz <= 40 ? -72 : (widthMhz == 80 ? -69 : -62));
}

} // namespace

Mode::Mode(const Scenario& scenario, double rateMbps, bool dsss)
    : curve(&ErrorCurve::OfRate(rateMbps, dsss)),
      dsss(dsss),
      loudPower(LoudPower(20)),
      preambleUs(Airtime::Preamble(dsss)),
      bytesPerUs(rateMbps / 8),
      gain(scenario.streams),
      noise(NOISE),
      preambleNoise(NOISE),
      tolerance(gain / curve->SafeSinr())
{
}

Mode::Mode(const Scenario& scenario, uint32_t mcs)
    : curve(&ErrorCurve::OfMcs(mcs)),
      dsss(false),
      wide(scenario.channelWidthMhz > 20),
      loudPower(LoudPower(scenario.channelWidthMhz)),
      gain(1),
      noise(NOISE * scenario.channelWidthMhz / 20),
      preambleNoise(scenario.standard->HasLongSymbols() ? NOISE : noise)
{
    const McsAirtime airtime(*scenario.standard,
                             mcs,
                             scenario.channelWidthMhz,
                             scenario.streams,
                             scenario.guardIntervalUs);
    preambleUs = airtime.Preamble();
    bytesPerUs = airtime.RateMbps() / scenario.streams / 8;
    if (mcs >= 10)
    {
        // ns-3 has no table from 1024-QAM on, and goes by the energy of each bit.
        const double plainMbps =
            McsAirtime(*scenario.standard, mcs, 20, 1, scenario.guardIntervalUs).RateMbps();
        gain = noise / NOISE * plainMbps / airtime.RateMbps();
    }
    tolerance = gain / curve->SafeSinr();
    ehtSignalUs = airtime.EhtSignal();
    if (ehtSignalUs > 0)
    {
        // It has the data's modulation up to that of 48 Mb/s, on each 20 MHz.
        Mode field(scenario, std::min(airtime.ReferenceRateMbps(), 48.0), false);
        field.bytesPerUs *= scenario.channelWidthMhz / 20.0;
        ehtSignal = std::make_shared<const Mode>(field);
    }
}

} // namespace ns3::policing::slot::site
