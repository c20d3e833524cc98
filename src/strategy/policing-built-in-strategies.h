// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_BUILT_IN_STRATEGIES_H
#define POLICING_BUILT_IN_STRATEGIES_H

#include "policing-strategy.h"

namespace ns3::policing::built_in
{

constexpr Range TIME_SPAN{0.001, 1e6, Unit::SECONDS};

template <typename Kind>
std::unique_ptr<Strategy>
Make(const StrategyParameters& parameters)
{
    return std::make_unique<Kind>(parameters);
}

inline StrategyKind
KeepingToSettings(StrategyKind kind)
{
    kind.keepsToSettings = true;
    return kind;
}

StrategyKind FixedKind();
StrategyKind OnOffKind();
StrategyKind HitAndRunKind();
StrategyKind WatchfulKind();
StrategyKind InflateDurationKind();
StrategyKind IgnoreAcksKind();
StrategyKind LeastFavourableKind();
StrategyKind AlternatingKind();
StrategyKind FairFirstKind();
StrategyKind HideRetryKind();
StrategyKind RenumberKind();
StrategyKind FreshAddressKind();
StrategyKind RaisedCarrierSenseKind();
StrategyKind TakeTurnsKind();
StrategyKind BanditKind();
StrategyKind InflateRtsKind();
StrategyKind PoliteKind();
StrategyKind FeignRetryKind();
StrategyKind HopLinksKind();

} // namespace ns3::policing::built_in

#endif // POLICING_BUILT_IN_STRATEGIES_H
