// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_AP_LINK_H
#define POLICING_AP_LINK_H

#include "policing-attempt-classifier.h"
#include "policing-fair-rules.h"
#include "policing-interviewer.h"
#include "policing-sighting-maker.h"

namespace ns3::policing
{

/// What a policing AP has on each of its links: a policer, and all that ties it to the link's PHY.
class ApLink
{
  public:
    /// The AP must outlive this. @throws std::invalid_argument as a Policer does
    ApLink(ApWifiMac& ap,
           const Policy& policy,
           const FairRules& rules,
           std::size_t memoryBytes,
           bool watching);

    /// @throws std::invalid_argument
    void Configure(const Policy& policy, const FairRules& rules);

    /// Lets go of the PHY. The policer stays.
    void Stop();

    /// Shows a frame for the AP to its detector. Returns whether a CTS replaces the response.
    bool Sight(const MacTap::Reception& reception, bool fragment, bool answered);

    /// Whether the host is to throw that data away.
    bool IsSummoned(const MacTap::Reception& reception) const;

    const uint8_t id;
    Policer policer;
    std::shared_ptr<ChannelMonitor> monitor;
    std::unique_ptr<AttemptClassifier> attempts;
    bool acknowledging{true}; ///< the firmware's verdict on the last attempt

  private:
    void NotifyDamaged(Ptr<const Packet> psdu, double snr);

    Ptr<WifiPhy> m_phy;
    Ptr<WifiPhyStateHelper> m_state;            ///< the PHY lets go of it when disposed of
    std::unique_ptr<SightingMaker> m_sightings; ///< null unless single frames are looked at
    std::unique_ptr<Interviewer> m_interviewer; ///< likewise
};

} // namespace ns3::policing

#endif // POLICING_AP_LINK_H
