// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_AP_WIFI_MAC_H
#define POLICING_AP_WIFI_MAC_H

#include "policing-channel-monitor.h"

#include "ns3/random-variable-stream.h"
#include "ns3/traced-callback.h"

#include <set>

namespace ns3
{

namespace policing
{
class ApLink;
struct FairRules;
} // namespace policing

/**
 * @ingroup wifi
 *
 * An access point that slows selfish stations by withholding their ACKs, after Patras, Feghhi,
 * Malone and Leith, "Policing 802.11 MAC Misbehaviours".
 *
 * Attributes that are changed during a run take effect at the next update.
 *
 * Each link has a firmware, a fair rate and detectors of its own. Penalties and bans belong to the
 * station, which traces and calls name by the address of its whole multi-link device.
 */
class PolicingApWifiMac : public policing::compat::ApWifiMacBase
{
  public:
    static TypeId GetTypeId();

    /**
     * Fixes the random streams of this MAC. Before ns-3.42 WifiHelper::AssignStreams does not
     * reach the one that decides on ACKs, so call this too.
     * @return the number of streams used
     */
    int64_t AssignStreams(int64_t stream) POLICING_OVERRIDES_ASSIGN_STREAMS;

    /// Discards the present update period and begins a new one now, as when traffic starts.
    void RestartUpdatePeriod();

    /// The present update period so far. It changes no penalty.
    std::vector<policing::StationReport> Measure();

    /// A station's penalty, p; 0 for one that has never associated.
    double GetPenalty(Mac48Address station) const;

    /**
     * Under the paper's scheme, gives a station that penalty now. Its P_NACK follows, and the next
     * update goes on from there. Call it once the MAC is initialised.
     */
    void SetPenalty(Mac48Address station, double penalty);

    /// The firmware's memory, of the first link. It exists once the MAC is initialised.
    const policing::SharedMemory& GetSharedMemory() const;

    const policing::SharedMemory& GetSharedMemoryOn(uint8_t link) const;

    using StationValueCallback = void (*)(Mac48Address station, double value);
    using StationLinkCallback = void (*)(Mac48Address station, uint8_t link);
    using UpdateCallback = void (*)(const std::vector<policing::StationReport>& reports);
    using SightingCallback = void (*)(const policing::Sighting& frame);
    using MemoryCallback = void (*)(const policing::SharedMemory& memory);

  protected:
    void NotifyConstructionCompleted() override;

  private:
    void Start();
    void Stop();
    policing::Driver& GetDriver() const;
    void Warn(const std::string& message) const;
    void Configure();
    bool AdmitFrame(const policing::MacTap::Reception& reception);
    void ListenToWatch(policing::ApLink& link);
    bool Judge(policing::ApLink& link, const WifiPsdu& psdu, Mac48Address station);
    void TraceSuppression(Mac48Address station, uint8_t link) const;
    void TraceFlagged(Mac48Address station, uint8_t link) const;
    void ScheduleUpdate();
    void Update();

    // In policing-ap-attributes.cc.
    policing::Policy ReadPolicy() const;
    policing::FairRules ReadFairRules(uint8_t link) const;

    // In policing-ap-membership.cc.
    void WatchAssociations();
    bool AdmitMember(const policing::MacTap::Reception& reception, Mac48Address station);
    void NotifyAssociation(uint16_t associationId, Mac48Address address);
    void NotifyAcked(Ptr<const policing::compat::Mpdu> acknowledged);
    void NotifyDropped(WifiMacDropReason reason, Ptr<const policing::compat::Mpdu> dropped);
    void NotifyOtherAp(Ptr<const policing::compat::Mpdu> acknowledged);
    void TakeBackIfRoamed(Mac48Address station, uint8_t link);
    void LearnOfQos(const WifiMacHeader& header, Mac48Address station, policing::ApLink& link);
    void Expel(Mac48Address station);
    void SendDisassociation(Mac48Address address, uint8_t link);
    void Forget(Mac48Address station);

    bool m_enabled{true};
    double m_alpha{0};
    Time m_updatePeriod;
    std::string m_controlLaw;
    std::string m_estimator;
    bool m_disassociate{true};
    uint32_t m_disassociationPeriods{0};
    bool m_surcharge{false};
    std::string m_scheme;
    std::string m_schemeParameters;
    std::string m_controlLawParameters;
    std::string m_response;
    std::string m_radio;
    double m_suppression{0};
    Time m_hold;
    Time m_ban;
    uint32_t m_fairCwMin{0};
    uint32_t m_fairCwMax{0};
    uint32_t m_fairRetryLimit{0};
    uint32_t m_fairAifsn{0};
    uint32_t m_memorySize{0};
    bool m_growMemory{true};

    Ptr<UniformRandomVariable> m_randomWord{CreateObject<UniformRandomVariable>()};
    std::vector<std::shared_ptr<policing::ApLink>> m_policed; ///< empty until it is initialised
    std::shared_ptr<const policing::FairRules> m_rulesInForce;
    EventId m_updateEvent;
    Time m_periodStart;
    std::set<Mac48Address> m_roamed; ///< stations last known to be with another AP
    std::map<Mac48Address, std::optional<bool>> m_usesQos; ///< unknown until it sends data

    /// Those that were dozing when expelled and do not know yet, and whether the news is queued.
    std::map<Mac48Address, bool> m_untold;

    bool m_everMeasured{false};
    Mac48Address m_name; ///< its address, for messages while it is being disposed of

    TracedCallback<Mac48Address, double> m_penaltyTrace;
    TracedCallback<Mac48Address, double> m_nackProbabilityTrace;
    TracedCallback<Mac48Address, double> m_attemptRateTrace;
    TracedCallback<Mac48Address, double> m_fairRateTrace;
    TracedCallback<Mac48Address> m_suppressionTrace;
    TracedCallback<Mac48Address> m_disassociationTrace;
    TracedCallback<Mac48Address> m_flaggedTrace;
    TracedCallback<Mac48Address, uint8_t> m_suppressionOnLinkTrace;
    TracedCallback<Mac48Address, uint8_t> m_flaggedOnLinkTrace;
    TracedCallback<const policing::Sighting&> m_sightingTrace;
    TracedCallback<const std::vector<policing::StationReport>&> m_updateTrace;
    TracedCallback<const policing::SharedMemory&> m_memoryTrace;
};

} // namespace ns3

#endif // POLICING_AP_WIFI_MAC_H
