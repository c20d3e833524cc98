// SPDX-License-Identifier: GPL-2.0-only

#include "engine/slot/simulation.h"

#include "engine/arrivals.h"
#include "engine/recorder.h"
#include "engine/slot/cell/cell.h"
#include "engine/slot/fair-rules.h"
#include "engine/slot/site/archipelago.h"
#include "engine/slot/traffic-random.h"
#include "scenario/station-script.h"

#include <deque>
#include <queue>
#include <set>

namespace ns3::policing::slot
{
namespace
{

std::unique_ptr<Model>
MakeModel(const Scenario& scenario,
          std::deque<Policer>& policers,
          uint64_t seed,
          Detail detail,
          bool takesShortCuts)
{
    if (detail == Detail::EXCHANGES)
    {
        return std::make_unique<cell::Cell>(scenario, policers.front(), seed, takesShortCuts);
    }
    const std::vector<site::Island> islands = site::IslandsOf(scenario);
    if (islands.size() == 1)
    {
        return std::make_unique<site::Site>(scenario,
                                            islands.front(),
                                            policers,
                                            seed,
                                            takesShortCuts);
    }
    return std::make_unique<site::Archipelago>(scenario, islands, policers, seed, takesShortCuts);
}

/// Feeds a model with all that comes from outside it: packets, scripts and the drivers' updates.
class Simulation final : public LiveRun
{
  public:
    Simulation(const Scenario& scenario,
               const RunOptions& options,
               Detail detail,
               bool takesShortCuts)
        : m_scenario(scenario),
          m_aps(scenario.AccessPoints()),
          m_observer(options.observer),
          m_recorder(scenario, options.observer),
          m_random(options.seed + SEED_LIMIT)
    {
        for (std::size_t ap = 0; ap < m_aps.size(); ++ap)
        {
            m_policers.emplace_back(m_aps[ap].policy,
                                    FairAccessAt(scenario, ap),
                                    layout::CARD_BYTES,
                                    m_observer != nullptr && m_observer->WantsSightings());
            Listen(m_policers.back());
            m_detects = m_detects || m_aps[ap].policy.UsesDetector();
            ScheduleUpdate(ap);
        }
        m_model = MakeModel(scenario, m_policers, options.seed, detail, takesShortCuts);
        for (const Group& group : scenario.groups)
        {
            const Arrivals arrivals(
                group,
                [this] { return m_random.Next().uniform; },
                [this] { return m_random.Next().exponential; });
            for (uint32_t i = 0; i < group.count; ++i)
            {
                m_events.push({0, static_cast<NodeId>(m_actors.size()), SCRIPT});
                m_actors.push_back({group,
                                    m_policers[scenario.ApOf(group)],
                                    {scenario, group, i},
                                    std::vector(group.Categories().size(), arrivals)});
            }
        }
        for (NodeId id = 0; !options.needsDelayQuantiles && id < m_actors.size(); ++id)
        {
            m_model->DelaysOf(id).Disable();
        }
    }

    void RunUntil(int64_t timeUs) override
    {
        while (!m_recorder.IsFinished())
        {
            const int64_t stopUs = m_recorder.NextStopUs();
            const int64_t untilUs = std::min(stopUs, timeUs);
            while (!m_events.empty() && m_events.top().timeUs < untilUs)
            {
                const Event event = m_events.top();
                m_events.pop();
                Advance(event.timeUs);
                Play(event);
                if (m_presenceChanged && (m_events.empty() || m_events.top().timeUs > m_nowUs))
                {
                    m_presenceChanged = false;
                    m_recorder.NotifyPresence(m_nowUs, Snapshots());
                }
            }
            Advance(untilUs);
            if (untilUs < stopUs)
            {
                return;
            }
            Stop();
        }
    }

    RunResult Finish() override
    {
        RunUntil(std::numeric_limits<int64_t>::max());
        std::size_t memoryBytes = 0;
        for (const Policer& policer : m_policers)
        {
            memoryBytes = std::max(memoryBytes, policer.GetMemory().Bytes());
        }
        return {m_recorder.Results(), memoryBytes, std::nullopt};
    }

    Tally TallyOf(std::size_t station) const override
    {
        return m_model->TallyOf(static_cast<NodeId>(station));
    }

    bool IsAssociated(std::size_t station) const override
    {
        return m_actors[station].associated;
    }

    void Steer(std::size_t station, const Steering& steering) override
    {
        Actor& actor = m_actors[station];
        actor.script.Steer(steering, actor.move);
        if (m_nowUs > 0) // else its first move is yet to come
        {
            m_model->SetAccess(static_cast<NodeId>(station), actor.move.access);
        }
    }

    void SetPenalty(std::size_t station, double penalty) override
    {
        const Actor& actor = m_actors[station];
        actor.policer.GetDriver().SetPenalty(AddressOfStation(station, actor.address[1]), penalty);
    }

    std::vector<StationReport> TakeMeasurements(std::size_t ap) override
    {
        Driver& driver = m_policers[ap].GetDriver();
        std::vector<StationReport> reports = driver.Measure();
        driver.RestartPeriod();
        return reports;
    }

  private:
    static constexpr uint32_t SCRIPT = 0;

    /// How soon a station notices that a detector has thrown it out, or lets it back in.
    static constexpr int64_t NOTICE_US = 50'000;

    /// A station's next move, a packet in one of its spells of traffic, or an AP's own update.
    struct Event
    {
        int64_t timeUs;
        NodeId station; ///< NOBODY for an update
        uint32_t spell;
        uint32_t flow{0}; ///< or the AP

        bool operator<(const Event& other) const
        {
            if (Usually(timeUs != other.timeUs))
            {
                return other.timeUs < timeUs;
            }
            return std::tie(other.station, other.spell, other.flow) <
                   std::tie(station, spell, flow);
        }
    };

    struct Actor
    {
        const Group& group;
        Policer& policer;
        StationScript script;
        std::vector<Arrivals> arrivals; ///< by flow
        Move move{Activity::AWAY, {}, 0};
        StationAddress address{};
        bool associated{false};
        bool flowing{false};
        uint32_t spell{SCRIPT}; ///< goes up as traffic starts and stops, which voids older arrivals
    };

    void Listen(Policer& policer)
    {
        Watch::Handlers handlers;
        if (m_observer != nullptr && m_observer->WantsSightings())
        {
            handlers.sighting = [this](const Sighting& frame) {
                const std::size_t station = IndexOfStation(frame.sender);
                m_observer->OnSighting(station, frame, m_actors[station].move);
            };
        }
        handlers.alarm = [this](const StationAddress& station, int64_t timeUs) {
            m_recorder.NotifyAlarm(IndexOfStation(station), std::max(timeUs, m_nowUs));
        };
        handlers.expulsion = [this](const StationAddress& station, int64_t timeUs) {
            m_recorder.NotifyExpulsion(IndexOfStation(station), std::max(timeUs, m_nowUs));
            m_expelled.push_back(static_cast<NodeId>(IndexOfStation(station)));
        };
        if (Watch* const watch = policer.GetDriver().GetWatch())
        {
            watch->SetHandlers(handlers);
        }
    }

    void Advance(int64_t limitUs)
    {
        do
        {
            const int64_t untilUs = m_detects ? std::min(limitUs, m_nowUs + NOTICE_US) : limitUs;
            m_model->RunUntil(untilUs);
            m_nowUs = untilUs;
            if (!m_expelled.empty() || !m_refused.empty())
            {
                FollowBans();
            }
        } while (m_nowUs < limitUs);
    }

    void FollowBans()
    {
        bool changed = !m_expelled.empty();
        for (const NodeId id : std::exchange(m_expelled, {}))
        {
            Disassociate(id);
        }
        for (const NodeId id : std::exchange(m_refused, {}))
        {
            Associate(id);
            SteerFlow(id);
            changed = changed || m_actors[id].associated;
        }
        if (changed)
        {
            m_recorder.NotifyPresence(m_nowUs, Snapshots());
        }
    }

    void Associate(NodeId id)
    {
        Actor& actor = m_actors[id];
        if (actor.policer.GetDriver().IsBanned(actor.address, m_nowUs))
        {
            m_refused.insert(id);
        }
        else
        {
            actor.associated = actor.policer.AdmitGrowing(actor.address);
        }
    }

    void Play(const Event& event)
    {
        if (event.station == NOBODY)
        {
            m_recorder.RecordUpdate(event.flow, m_nowUs, Update(event.flow, false));
            m_presenceChanged = true;
            ScheduleUpdate(event.flow);
        }
        else
        {
            event.spell == SCRIPT ? PlayScript(event.station) : Arrive(event);
        }
    }

    void PlayScript(NodeId id)
    {
        Actor& actor = m_actors[id];
        const Tally tally = m_model->TallyOf(id);
        const Move move = actor.script.Next(m_nowUs,
                                            static_cast<uint64_t>(tally.attempts),
                                            static_cast<uint64_t>(tally.acknowledged));
        m_model->SetAccess(id, move.access);
        const bool wasAway = std::exchange(actor.move, move).activity == Activity::AWAY;
        if (move.activity == Activity::AWAY && !wasAway)
        {
            actor.policer.GetDriver().Release(actor.address);
            m_refused.erase(id);
            Disassociate(id);
        }
        else if (move.activity != Activity::AWAY && wasAway)
        {
            actor.address = AddressOfStation(id, move.tricks.identity);
            Associate(id);
        }
        Tricks tricks = move.tricks;
        tricks.identity = actor.address[1]; // a new one waits for the next association
        m_model->SetTricks(id, tricks);
        if (wasAway != (move.activity == Activity::AWAY) || m_nowUs == 0)
        {
            m_presenceChanged = true;
        }
        SteerFlow(id);
        Schedule(move.untilS, id, SCRIPT);
    }

    void Disassociate(NodeId id)
    {
        m_actors[id].associated = false;
        SteerFlow(id);
        m_model->Flush(id);
    }

    void SteerFlow(NodeId id)
    {
        Actor& actor = m_actors[id];
        const bool flowing = actor.associated && actor.move.activity == Activity::SENDING;
        if (std::exchange(actor.flowing, flowing) == flowing)
        {
            return;
        }
        ++actor.spell;
        m_model->SetSaturated(id, flowing && actor.group.traffic == Traffic::SATURATED);
        const bool arrives = flowing && HasArrivals(actor.group.traffic);
        for (uint32_t flow = 0; arrives && flow < actor.arrivals.size(); ++flow)
        {
            const double nowS = static_cast<double>(m_nowUs) / 1e6;
            Schedule(actor.arrivals[flow].First(nowS), id, actor.spell, flow);
        }
    }

    void Arrive(const Event& event)
    {
        Actor& actor = m_actors[event.station];
        if (event.spell == actor.spell)
        {
            m_model->OfferTo(event.station, event.flow);
            Schedule(actor.arrivals[event.flow].Next(), event.station, event.spell, event.flow);
        }
    }

    void Schedule(double timeS, NodeId station, uint32_t spell, uint32_t flow = 0)
    {
        if (timeS < m_scenario.durationS)
        {
            m_events.push({std::max(m_nowUs, ToMicroseconds(timeS)), station, spell, flow});
        }
    }

    void ScheduleUpdate(std::size_t ap)
    {
        if (!m_recorder.IsInStep(ap))
        {
            const int64_t dueUs = m_nowUs + ToMicroseconds(m_aps[ap].updatePeriodS);
            m_events.push({dueUs, NOBODY, SCRIPT, static_cast<uint32_t>(ap)});
        }
    }

    std::vector<StationReport> Update(std::size_t ap, bool onlyMeasure)
    {
        if (m_observer != nullptr)
        {
            m_observer->OnMemoryOf(ap,
                                   static_cast<double>(m_nowUs) / 1e6,
                                   m_policers[ap].GetMemory());
        }
        Driver& driver = m_policers[ap].GetDriver();
        std::vector<StationReport> reports = onlyMeasure ? driver.Measure() : driver.Update();
        for (const StationReport& report : reports)
        {
            if (report.expelled)
            {
                Disassociate(static_cast<NodeId>(IndexOfStation(report.seen.station)));
            }
        }
        return reports;
    }

    void Stop()
    {
        std::vector<StationReport> reports;
        for (std::size_t ap = 0; m_recorder.StopEndsPeriod() && ap < m_aps.size(); ++ap)
        {
            if (m_recorder.IsInStep(ap) || m_recorder.StopEndsRun())
            {
                const std::vector<StationReport> own = Update(ap, m_recorder.StopEndsRun());
                reports.insert(reports.end(), own.begin(), own.end());
            }
        }
        m_recorder.Record(Snapshots(), reports);
    }

    std::vector<Recorder::Snapshot> Snapshots()
    {
        std::vector<Recorder::Snapshot> snapshots;
        snapshots.reserve(m_actors.size());
        for (const Actor& actor : m_actors)
        {
            const auto id = static_cast<NodeId>(snapshots.size());
            snapshots.push_back({m_model->TallyOf(id), actor.associated, &m_model->DelaysOf(id)});
        }
        return snapshots;
    }

    const Scenario& m_scenario;
    std::vector<AccessPoint> m_aps;
    RunObserver* m_observer;
    Recorder m_recorder;
    std::deque<Policer> m_policers;
    std::unique_ptr<Model> m_model;
    TrafficRandom m_random; ///< apart, so that the same packets arrive whatever the MAC does
    std::deque<Actor> m_actors;
    std::priority_queue<Event> m_events;
    bool m_detects{false};
    std::vector<NodeId> m_expelled; ///< that have yet to notice
    std::set<NodeId> m_refused;     ///< that ask to associate during a ban
    int64_t m_nowUs{0};
    bool m_presenceChanged{false}; ///< told once for all stations that move at the same moment
};

} // namespace

RunResult
Simulate(const Scenario& scenario, const RunOptions& options, Detail detail, bool takesShortCuts)
{
    return Simulation(scenario, options, detail, takesShortCuts).Finish();
}

std::unique_ptr<LiveRun>
StartSimulation(const Scenario& scenario, const RunOptions& options, Detail detail)
{
    return std::make_unique<Simulation>(scenario, options, detail, true);
}

} // namespace ns3::policing::slot
