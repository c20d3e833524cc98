// SPDX-License-Identifier: GPL-2.0-only

#include "engine/engine.h"
#include "engine/ns3/actor.h"
#include "host/version.h"

#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"

#include <deque>
#include <fmt/format.h>

namespace ns3::policing
{
namespace full
{
namespace
{

/// Holds ns-3's one simulator for a run, and clears it however the run ends.
struct SimulatorLease
{
    explicit SimulatorLease(uint64_t seed)
    {
        RngSeedManager::SetSeed(1);
        RngSeedManager::SetRun(seed);
        // The same order of events as the default map gives, with no allocation for each.
        Simulator::SetScheduler(ObjectFactory("ns3::PriorityQueueScheduler"));
    }

    ~SimulatorLease()
    {
        Simulator::Destroy();
    }

    SimulatorLease(const SimulatorLease&) = delete;
    SimulatorLease& operator=(const SimulatorLease&) = delete;
};

class Simulation
{
  public:
    Simulation(const Scenario& scenario, const RunOptions& options)
        : m_scenario(scenario),
          m_observer(options.observer),
          m_recorder(scenario, options.observer),
          m_lease(options.seed)
    {
        m_network = BuildNetwork(scenario, options.pcapPath);
        for (const Station& station : scenario.Stations())
        {
            const std::size_t index = m_actors.size();
            m_actors.emplace_back(scenario,
                                  scenario.groups[station.group],
                                  m_network,
                                  index,
                                  [this, index](double rateMbps) { OnPhyRate(index, rateMbps); });
            m_byAddress[m_network.stations[index].device->GetMac()->GetAddress()] =
                &m_actors.back();
        }
        ConnectToAp("AckedMpdu", &Simulation::OnApAcknowledged);
        ConnectToAp("Suppression", &Simulation::OnSuppression);
        ConnectToAp("Disassociation", &Simulation::OnDisassociation);
        ConnectToAp("Memory", &Simulation::OnMemory);
        ConnectToAp("Update", &Simulation::OnUpdate);
        if (scenario.standard->Aggregates())
        {
            m_network.ap.device->GetPhy()->TraceConnectWithoutContext(
                "PhyTxPsduBegin",
                MakeCallback(&Simulation::OnApTransmission, this));
        }
    }

    RunResult Run()
    {
        Associate();
        PolicingApWifiMac& ap = *m_network.apMac;
        m_timeZero = Simulator::Now();
        // Scheduled before the AP's first update, so that one at the same instant never happens.
        Simulator::Stop(MicroSeconds(ToMicroseconds(m_scenario.durationS)));
        ap.SetBeaconInterval(MicroSeconds(m_scenario.BeaconIntervalUs()));
        ap.SetAttribute("UpdatePeriod",
                        TimeValue(MicroSeconds(ToMicroseconds(m_scenario.updatePeriodS))));
        ap.RestartUpdatePeriod();
        for (Actor& actor : m_actors)
        {
            actor.Begin([this] { m_recorder.NotifyPresence(NowUs(), Snapshots()); });
        }
        m_recorder.NotifyPresence(0, Snapshots());
        ScheduleEndOfWarmup();
        Simulator::Run();
        OnMemory(ap.GetSharedMemory());
        OnUpdate(ap.Measure());
        return {m_recorder.Results(), ap.GetSharedMemory().Bytes(), std::nullopt};
    }

  private:
    template <typename Method>
    void ConnectToAp(const char* trace, Method method)
    {
        m_network.apMac->TraceConnectWithoutContext(trace, MakeCallback(method, this));
    }

    /// Runs the time before time 0.
    void Associate()
    {
        const auto isReady = [](const Actor& actor) { return actor.IsReady(); };
        do
        {
            if (Simulator::Now() > Seconds(600))
            {
                throw std::runtime_error("some stations did not associate within 600 s");
            }
            Simulator::Stop(MilliSeconds(250));
            Simulator::Run();
        } while (!std::all_of(m_actors.begin(), m_actors.end(), isReady));
    }

    void ScheduleEndOfWarmup()
    {
        if (!m_recorder.IsFinished() && !m_recorder.StopEndsPeriod())
        {
            Simulator::Schedule(m_timeZero + MicroSeconds(m_recorder.NextStopUs()) -
                                    Simulator::Now(),
                                [this] { OnUpdate({}); });
        }
    }

    std::vector<Recorder::Snapshot> Snapshots() const
    {
        std::vector<Recorder::Snapshot> snapshots;
        for (const Actor& actor : m_actors)
        {
            snapshots.push_back(actor.Snapshot());
        }
        return snapshots;
    }

    void OnUpdate(const std::vector<StationReport>& reports)
    {
        m_recorder.Record(Snapshots(), reports);
        ScheduleEndOfWarmup();
    }

    void OnApAcknowledged(Ptr<const WifiMpdu> mpdu)
    {
        if (mpdu->GetHeader().IsAssocResp())
        {
            // After the AP's own handler, which is what lets it send to the station.
            Simulator::ScheduleNow(&Actor::NotifyAssociated,
                                   m_byAddress.at(mpdu->GetHeader().GetAddr1()));
        }
    }

    void OnApTransmission(WifiConstPsduMap psdus, WifiTxVector, double)
    {
        if (const WifiMacHeader& header = psdus.begin()->second->GetHeader(0); header.IsBlockAck())
        {
            m_byAddress.at(header.GetAddr1())->GetProbe().NotifyBlockAck();
        }
    }

    void OnSuppression(Mac48Address station)
    {
        m_byAddress.at(station)->GetProbe().NotifySuppression();
    }

    void OnDisassociation(Mac48Address station)
    {
        m_byAddress.at(station)->NotifyExpelled();
    }

    void OnMemory(const SharedMemory& memory)
    {
        if (m_observer != nullptr)
        {
            m_observer->OnMemory(NowS(), memory);
        }
    }

    void OnPhyRate(std::size_t station, double rateMbps)
    {
        if (m_observer != nullptr)
        {
            m_observer->OnPhyRate(NowS(), station, rateMbps);
        }
    }

    int64_t NowUs() const
    {
        return (Simulator::Now() - m_timeZero).GetMicroSeconds();
    }

    double NowS() const
    {
        return static_cast<double>(NowUs()) / 1e6;
    }

    const Scenario& m_scenario;
    RunObserver* m_observer;
    Recorder m_recorder;
    Network m_network;
    std::deque<Actor> m_actors;
    std::map<Mac48Address, Actor*> m_byAddress;
    Time m_timeZero;
    SimulatorLease m_lease; ///< last, since ns-3 calls back into the members above as it is cleared
};

class FullStack : public Engine
{
  public:
    std::string Name() const override
    {
        return "ns3";
    }

    std::string ModelVersion() const override
    {
        return fmt::format("1+ns-{}", Ns3Version());
    }

    bool NeedsOwnProcess() const override
    {
        return true;
    }

    std::optional<std::string> Unmodelled(const Scenario& scenario) const override
    {
        for (const Group& group : scenario.groups)
        {
            if (group.direction == Direction::DOWN && group.rateControl != RateControl::CONSTANT)
            {
                return "rate_control at the AP, for a group with direction = \"down\"";
            }
        }
        return std::nullopt;
    }

    RunResult Run(const Scenario& scenario, const RunOptions& options) const override
    {
        return Simulation(scenario, options).Run();
    }
};

} // namespace
} // namespace full

const Engine&
Ns3Engine()
{
    static const full::FullStack ENGINE;
    return ENGINE;
}

} // namespace ns3::policing
