// SPDX-License-Identifier: GPL-2.0-only

#include "engine/ns3/simulation.h"

#include "engine/ns3/actor.h"

#include "ns3/policing-frames.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"

#include <deque>

namespace ns3::policing::full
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

class Simulation final : public LiveRun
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
        }
        for (const Host& ap : m_network.aps)
        {
            m_aps.push_back(DynamicCast<PolicingApWifiMac>(ap.device->GetMac()));
            Listen(m_aps.size() - 1);
        }
        Associate();
        m_timeZero = Simulator::Now();
        // Scheduled before the APs' first updates, so that one at the same instant never happens.
        Simulator::Stop(MicroSeconds(ToMicroseconds(m_scenario.durationS)));
        const std::vector<AccessPoint> aps = m_scenario.AccessPoints();
        for (std::size_t i = 0; i < aps.size(); ++i)
        {
            m_aps[i]->SetBeaconInterval(MicroSeconds(m_scenario.BeaconIntervalUs()));
            m_aps[i]->SetAttribute("UpdatePeriod",
                                   TimeValue(MicroSeconds(ToMicroseconds(aps[i].updatePeriodS))));
            m_aps[i]->RestartUpdatePeriod();
        }
        for (Actor& actor : m_actors)
        {
            actor.Begin([this] { m_recorder.NotifyPresence(NowUs(), Snapshots()); });
        }
        m_recorder.NotifyPresence(0, Snapshots());
        ScheduleStop();
    }

    void RunUntil(int64_t timeUs) override
    {
        const int64_t endUs = ToMicroseconds(m_scenario.durationS);
        if (timeUs < endUs)
        {
            Simulator::Stop(m_timeZero + MicroSeconds(timeUs) - Simulator::Now());
        }
        if (!std::exchange(m_ended, timeUs >= endUs))
        {
            Simulator::Run();
        }
    }

    RunResult Finish() override
    {
        RunUntil(std::numeric_limits<int64_t>::max());
        std::size_t memoryBytes = 0;
        for (std::size_t i = 0; i < m_aps.size(); ++i)
        {
            for (const uint8_t link : compat::LinksOf(*m_aps[i]))
            {
                OnMemory(i, m_aps[i]->GetSharedMemoryOn(link));
            }
            const std::vector<StationReport> reports = m_aps[i]->Measure();
            m_reports.insert(m_reports.end(), reports.begin(), reports.end());
            memoryBytes = std::max(memoryBytes, m_aps[i]->GetSharedMemory().Bytes());
        }
        m_recorder.Record(Snapshots(), m_reports);
        return {m_recorder.Results(), memoryBytes, std::nullopt};
    }

    Tally TallyOf(std::size_t station) const override
    {
        return m_actors[station].Snapshot().tally;
    }

    bool IsAssociated(std::size_t station) const override
    {
        return m_actors[station].Snapshot().associated;
    }

    void Steer(std::size_t station, const Steering& steering) override
    {
        m_actors[station].Steer(steering);
    }

    void SetPenalty(std::size_t station, double penalty) override
    {
        m_aps[m_network.apOf[station]]->SetPenalty(
            m_network.stations[station].device->GetMac()->GetAddress(),
            penalty);
    }

    std::vector<StationReport> TakeMeasurements(std::size_t ap) override
    {
        std::vector<StationReport> reports = m_aps[ap]->Measure();
        m_aps[ap]->RestartUpdatePeriod();
        return reports;
    }

  private:
    void Listen(std::size_t index)
    {
        const auto connect = [&](const char* trace, const CallbackBase& callback) {
            m_aps[index]->TraceConnectWithoutContext(trace, callback);
        };
        connect("AckedMpdu", MakeCallback(&Simulation::OnApAcknowledged, this));
        connect("SuppressionOnLink", MakeCallback(&Simulation::OnSuppression, this));
        connect("Disassociation", MakeCallback(&Simulation::OnDisassociation, this));
        connect("Memory", MakeCallback(&Simulation::OnMemory, this).Bind(index));
        connect("Update", MakeCallback(&Simulation::OnUpdate, this).Bind(index));
        if (m_scenario.AccessPoints()[index].policy.UsesDetector())
        {
            connect("Flagged",
                    MakeCallback(&Simulation::OnAlarm, this)); // the paper's come with its updates
        }
        if (m_observer != nullptr && m_observer->WantsSightings())
        {
            connect("Sighting", MakeCallback(&Simulation::OnSighting, this));
        }
        m_apsInStep += m_recorder.IsInStep(index) ? 1 : 0;
        for (uint8_t link = 0;
             link < m_aps[index]->GetNLinks() && m_scenario.standard->Aggregates();
             ++link)
        {
            m_aps[index]->GetWifiPhy(link)->TraceConnectWithoutContext(
                "PhyTxPsduBegin",
                MakeCallback(&Simulation::OnApTransmission, this).Bind(link));
        }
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
            // Two cheats that draw the same backoffs would collide for ever.
            if (Simulator::Now() > Seconds(10))
            {
                std::for_each(m_actors.begin(), m_actors.end(), std::mem_fn(&Actor::Relent));
            }
            Simulator::Stop(MilliSeconds(250));
            Simulator::Run();
        } while (!std::all_of(m_actors.begin(), m_actors.end(), isReady));
    }

    /// The recorder's next stop, unless the APs' updates or the end of the run bring it.
    void ScheduleStop()
    {
        if (!m_recorder.StopEndsRun() && (!m_recorder.StopEndsPeriod() || m_apsInStep == 0))
        {
            Simulator::Schedule(m_timeZero + MicroSeconds(m_recorder.NextStopUs()) -
                                    Simulator::Now(),
                                [this] { Stop(); });
        }
    }

    void Stop()
    {
        m_recorder.Record(Snapshots(), std::exchange(m_reports, {}));
        ScheduleStop();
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

    void OnUpdate(std::size_t ap, const std::vector<StationReport>& reports)
    {
        if (!m_recorder.IsInStep(ap))
        {
            m_recorder.RecordUpdate(ap, NowUs(), reports);
            return;
        }
        m_reports.insert(m_reports.end(), reports.begin(), reports.end());
        if (++m_updates % m_apsInStep == 0)
        {
            Stop();
        }
    }

    void OnApAcknowledged(Ptr<const WifiMpdu> mpdu)
    {
        if (mpdu->GetHeader().IsAssocResp())
        {
            // After the AP's own handler, which is what lets it send to the station.
            Simulator::ScheduleNow(&Actor::NotifyAssociated,
                                   &ActorAt(mpdu->GetHeader().GetAddr1()));
        }
    }

    void OnApTransmission(uint8_t link, WifiConstPsduMap psdus, WifiTxVector, double)
    {
        if (const WifiMacHeader& header = psdus.begin()->second->GetHeader(0); header.IsBlockAck())
        {
            ActorAt(header.GetAddr1()).GetProbe(link).NotifyBlockAck();
        }
    }

    void OnSuppression(Mac48Address station, uint8_t link)
    {
        ActorAt(station).GetProbe(link).NotifySuppression();
    }

    void OnDisassociation(Mac48Address station)
    {
        m_recorder.NotifyExpulsion(IndexOfStation(ToStationAddress(station)), NowUs());
        ActorAt(station).NotifyExpelled();
    }

    void OnAlarm(Mac48Address station)
    {
        m_recorder.NotifyAlarm(IndexOfStation(ToStationAddress(station)), NowUs());
    }

    void OnSighting(const Sighting& seen)
    {
        if (m_timeZero.IsZero()) // a Null frame, by which it has announced its power mode
        {
            return;
        }
        Sighting frame = seen;
        frame.startUs -= m_timeZero.GetMicroSeconds();
        frame.endUs -= m_timeZero.GetMicroSeconds();
        const std::size_t station = IndexOfStation(frame.sender);
        m_observer->OnSighting(station, frame, m_actors.at(station).GetMove());
    }

    Actor& ActorAt(Mac48Address address)
    {
        return m_actors.at(IndexOfStation(ToStationAddress(address)));
    }

    void OnMemory(std::size_t ap, const SharedMemory& memory)
    {
        for (const uint8_t link : compat::LinksOf(*m_aps[ap]))
        {
            if (m_observer != nullptr && &memory == &m_aps[ap]->GetSharedMemoryOn(link))
            {
                m_observer->OnMemoryOn(ap, link, NowS(), memory);
            }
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
    std::vector<Ptr<PolicingApWifiMac>> m_aps;
    std::size_t m_apsInStep{0};
    std::size_t m_updates{0};             ///< by those APs
    std::vector<StationReport> m_reports; ///< theirs, until the last has updated
    std::deque<Actor> m_actors;
    Time m_timeZero;
    bool m_ended{false};
    SimulatorLease m_lease; ///< last, since ns-3 calls back into the members above as it is cleared
};

} // namespace

std::unique_ptr<LiveRun>
StartSimulation(const Scenario& scenario, const RunOptions& options)
{
    return std::make_unique<Simulation>(scenario, options);
}

} // namespace ns3::policing::full
