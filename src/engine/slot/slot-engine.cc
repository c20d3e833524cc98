// SPDX-License-Identifier: GPL-2.0-only

#include "engine/arrivals.h"
#include "engine/recorder.h"
#include "engine/slot/cell.h"
#include "scenario/station-script.h"

#include <deque>
#include <queue>

namespace ns3::policing
{
namespace slot
{
namespace
{

/// Feeds a cell with all that comes from outside it: packets, scripts and the driver's updates.
class Simulation
{
  public:
    Simulation(const Scenario& scenario, const RunOptions& options)
        : m_scenario(scenario),
          m_observer(options.observer),
          m_recorder(scenario, options.observer),
          m_policer(scenario.policy, {{scenario.HonestAccess(), scenario.qos}}),
          m_cell(scenario, m_policer, options.seed),
          m_random(options.seed + SEED_LIMIT)
    {
        for (const Group& group : scenario.groups)
        {
            for (uint32_t i = 0; i < group.count; ++i)
            {
                m_events.push({0, static_cast<NodeId>(m_actors.size()), SCRIPT});
                m_actors.push_back(
                    {group, {scenario, group}, {group, [this] { return m_random.Uniform(); }}});
            }
        }
    }

    RunResult Run()
    {
        while (!m_recorder.IsFinished())
        {
            const int64_t stopUs = m_recorder.NextStopUs();
            while (!m_events.empty() && m_events.top().timeUs < stopUs)
            {
                const Event event = m_events.top();
                m_events.pop();
                m_cell.RunUntil(m_nowUs = event.timeUs);
                event.spell == SCRIPT ? PlayScript(event.station) : Arrive(event);
                if (m_presenceChanged && (m_events.empty() || m_events.top().timeUs > m_nowUs))
                {
                    m_presenceChanged = false;
                    m_recorder.NotifyPresence(m_nowUs, Snapshots());
                }
            }
            m_cell.RunUntil(m_nowUs = stopUs);
            Stop();
        }
        return {m_recorder.Results(), m_policer.GetMemory().Bytes(), std::nullopt};
    }

  private:
    static constexpr uint32_t SCRIPT = 0;

    /// A station's next move, or the arrival of a packet in one of its spells of traffic.
    struct Event
    {
        int64_t timeUs;
        NodeId station;
        uint32_t spell;

        bool operator<(const Event& other) const
        {
            return std::tie(other.timeUs, other.station, other.spell) <
                   std::tie(timeUs, station, spell);
        }
    };

    struct Actor
    {
        const Group& group;
        StationScript script;
        Arrivals arrivals;
        Activity activity{Activity::AWAY};
        bool associated{false};
        bool flowing{false};
        uint32_t spell{SCRIPT}; ///< goes up as traffic starts and stops, which voids older arrivals
    };

    void PlayScript(NodeId id)
    {
        Actor& actor = m_actors[id];
        const Tally tally = m_cell.TallyOf(id);
        const Move move = actor.script.Next(m_nowUs,
                                            static_cast<uint64_t>(tally.attempts),
                                            static_cast<uint64_t>(tally.acknowledged));
        m_cell.SetAccess(id, move.access);
        const bool wasAway = std::exchange(actor.activity, move.activity) == Activity::AWAY;
        if (move.activity == Activity::AWAY && !wasAway)
        {
            m_policer.GetDriver().Release(AddressOfStation(id));
            Disassociate(id);
        }
        else if (move.activity != Activity::AWAY && wasAway)
        {
            actor.associated = m_policer.AdmitGrowing(AddressOfStation(id));
        }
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
        m_cell.Flush(id);
    }

    void SteerFlow(NodeId id)
    {
        Actor& actor = m_actors[id];
        const bool flowing = actor.associated && actor.activity == Activity::SENDING;
        if (std::exchange(actor.flowing, flowing) == flowing)
        {
            return;
        }
        ++actor.spell;
        m_cell.SetSaturated(id, flowing && actor.group.traffic == Traffic::SATURATED);
        if (flowing && HasArrivals(actor.group.traffic))
        {
            Schedule(actor.arrivals.First(static_cast<double>(m_nowUs) / 1e6), id, actor.spell);
        }
    }

    void Arrive(const Event& event)
    {
        Actor& actor = m_actors[event.station];
        if (event.spell == actor.spell)
        {
            m_cell.Offer(event.station);
            Schedule(actor.arrivals.Next(), event.station, event.spell);
        }
    }

    void Schedule(double timeS, NodeId station, uint32_t spell)
    {
        if (timeS < m_scenario.durationS)
        {
            m_events.push({std::max(m_nowUs, ToMicroseconds(timeS)), station, spell});
        }
    }

    void Stop()
    {
        std::vector<StationReport> reports;
        if (m_recorder.StopEndsPeriod())
        {
            if (m_observer != nullptr)
            {
                m_observer->OnMemory(static_cast<double>(m_nowUs) / 1e6, m_policer.GetMemory());
            }
            Driver& driver = m_policer.GetDriver();
            reports = m_recorder.StopEndsRun() ? driver.Measure() : driver.Update();
        }
        for (const StationReport& report : reports)
        {
            if (report.expelled)
            {
                Disassociate(static_cast<NodeId>(IndexOfStation(report.seen.station)));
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
            snapshots.push_back({m_cell.TallyOf(id), actor.associated, &m_cell.DelaysOf(id)});
        }
        return snapshots;
    }

    const Scenario& m_scenario;
    RunObserver* m_observer;
    Recorder m_recorder;
    Policer m_policer;
    Cell m_cell;
    Random m_random; ///< for traffic, so that the same packets arrive whatever the MAC does
    std::deque<Actor> m_actors;
    std::priority_queue<Event> m_events;
    int64_t m_nowUs{0};
    bool m_presenceChanged{false}; ///< told once for all stations that move at the same moment
};

std::optional<std::string>
UnmodelledGeometry(const Scenario& scenario)
{
    if (Radio::IsUniform(scenario))
    {
        return std::nullopt;
    }
    if (!Radio::IsOneCollisionDomain(scenario))
    {
        return "a distance at which stations are hidden or lose frames to noise";
    }
    const auto opening = [&](const Group& group) {
        const bool rts = group.direction == Direction::DOWN ? scenario.rts : group.rts;
        return std::tuple(rts, group.rateMbps, rts ? 0 : group.payloadBytes);
    };
    for (const Group& group : scenario.groups)
    {
        if (opening(group) != opening(scenario.groups.front()))
        {
            return "capture (distance) between frames of different lengths";
        }
    }
    return std::nullopt;
}

class SlotLevel : public Engine
{
  public:
    std::string Name() const override
    {
        return "slot";
    }

    std::string ModelVersion() const override
    {
        return "1";
    }

    std::optional<std::string> Unmodelled(const Scenario& scenario) const override
    {
        if (scenario.standard->Aggregates())
        {
            return scenario.standard->name;
        }
        for (const Group& group : scenario.groups)
        {
            if (group.traffic == Traffic::TCP || group.traffic == Traffic::WEB)
            {
                return "TCP traffic";
            }
            if (group.rateControl != RateControl::CONSTANT)
            {
                return "rate_control";
            }
            if (group.category != AccessCategory::BEST_EFFORT)
            {
                return "an access_category other than best effort";
            }
        }
        return UnmodelledGeometry(scenario);
    }

    RunResult Run(const Scenario& scenario, const RunOptions& options) const override
    {
        return Simulation(scenario, options).Run();
    }
};

} // namespace
} // namespace slot

const Engine&
SlotEngine()
{
    static const slot::SlotLevel ENGINE;
    return ENGINE;
}

} // namespace ns3::policing
