// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_ACTOR_H
#define WIFI_POLICING_ACTOR_H

#include "engine/ns3/attempt-probe.h"
#include "engine/ns3/delay-probe.h"
#include "engine/ns3/flow.h"
#include "engine/recorder.h"
#include "scenario/station-script.h"

#include "ns3/selfish-sta-wifi-mac.h"

namespace ns3::policing::full
{

/// Makes an ns-3 station play its script: its settings, its traffic, its coming and going.
class Actor
{
  public:
    /// Makes the script's first move, so that a station that is there at time 0 associates.
    Actor(const Scenario& scenario,
          const Group& group,
          Network& network,
          std::size_t index,
          const std::function<void(double)>& onRateChange);

    /// Whether it is as the script wants it at time 0.
    bool IsReady() const;

    /// It plays fair until time 0, if its cheating has kept it from associating.
    void Relent();

    /// Now is time 0. @param onPresenceChange called when it comes or goes from then on
    void Begin(std::function<void()> onPresenceChange = nullptr);

    /// Both ends know of the association.
    void NotifyAssociated();
    void NotifyExpelled();

    void Steer(const Steering& steering);

    const Move& GetMove() const
    {
        return m_move;
    }

    /// @param link one of the scenario's that the station uses
    AttemptProbe& GetProbe(uint8_t link = 0);
    Recorder::Snapshot Snapshot() const;

  private:
    void Play(const Move& move);
    void SetAccess(const Access& access);
    Tally ReadProbes() const;
    void PlayNext();
    void ScheduleNext();
    void SetAssociated(bool associated);
    void SteerFlow();
    void DropDownlink();

    Ptr<WifiNetDevice> m_device;
    Ptr<SelfishStaWifiMac> m_selfishMac; ///< null for a stock station
    Ptr<ApWifiMac> m_apMac;
    std::map<uint8_t, AttemptProbe> m_probes; ///< by the scenario's link
    uint32_t m_apLinks;
    bool m_sends;
    std::unique_ptr<DelayProbe> m_delays;
    std::function<void()> m_onPresenceChange;
    std::unique_ptr<Flow> m_flow;
    StationScript m_script;
    Move m_move;
    Access m_honest;
    bool m_cheats;
    bool m_relented{false};
    bool m_apUsesRts;
    double m_durationS;
    std::optional<Time> m_timeZero;
    bool m_associated{false};
    bool m_flowing{false};
};

} // namespace ns3::policing::full

#endif // WIFI_POLICING_ACTOR_H
