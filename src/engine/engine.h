// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_ENGINE_H
#define WIFI_POLICING_ENGINE_H

#include "result/result.h"
#include "scenario/station-script.h"

#include "ns3/policing-driver.h"

namespace ns3::policing
{

struct Document;

/// Seeds stay below this, so that they survive a trip through a double in R or JSON.
constexpr uint64_t SEED_LIMIT = uint64_t{1} << 48;

struct RunOptions
{
    uint64_t seed{1};
    RunObserver* observer{nullptr};
    std::string pcapPath{}; ///< where to capture what the AP hears and sends; empty for nowhere
    bool needsDelayQuantiles{true}; ///< without them, many live runs at once are faster
};

/// A run that its caller advances, and may act on in between.
class LiveRun
{
  public:
    virtual ~LiveRun() = default;

    /// Plays until then, or until the scenario's end.
    virtual void RunUntil(int64_t timeUs) = 0;

    /// Plays what is left.
    virtual RunResult Finish() = 0;

    /// Since time 0.
    virtual Tally TallyOf(std::size_t station) const = 0;

    virtual bool IsAssociated(std::size_t station) const = 0;

    /// From now on, whatever its strategy says. Its group must be `steered`.
    virtual void Steer(std::size_t station, const Steering& steering) = 0;

    /// Driver::SetPenalty(), at the station's AP.
    virtual void SetPenalty(std::size_t station, double penalty) = 0;

    /// What an AP has measured in its update period so far, which it then forgets.
    virtual std::vector<StationReport> TakeMeasurements(std::size_t ap) = 0;
};

/// A way of finding out what happens in a scenario.
class Engine
{
  public:
    virtual ~Engine() = default;

    virtual std::string Name() const = 0;

    /// Changes whenever the seeded results of scenarios in general do.
    virtual std::string ModelVersion() const = 0;

    /// The same, with the corrections that bear on this one.
    virtual std::string ModelVersionFor(const Scenario&) const
    {
        return ModelVersion();
    }

    /// That, with the version of a scheme that has changed. Sweeps never mix two of these.
    std::string VersionOfResults(const Scenario& scenario) const;

    /// Whether runs must each have a process of their own to go on at the same time.
    virtual bool NeedsOwnProcess() const
    {
        return false;
    }

    /// Why this build cannot run it, and what to do about that; nothing if it can.
    virtual std::optional<std::string> Unavailable() const
    {
        return std::nullopt;
    }

    /// Something in the scenario that it does not model, if there is anything.
    virtual std::optional<std::string> Unmodelled(const Scenario& scenario) const = 0;

    /// Something in a scenario that needs a later ns-3 than this build has.
    struct Lack
    {
        std::string feature;
        int firstRelease; ///< 44 for ns-3.44
    };

    virtual std::optional<Lack> Lacks(const Scenario&) const
    {
        return std::nullopt;
    }

    /// Why its answer may mislead, if it may. The scenario must have nothing Unmodelled.
    virtual std::optional<std::string> Doubt(const Scenario&) const
    {
        return std::nullopt;
    }

    /// The scenario must pass RequireModelled().
    virtual RunResult Run(const Scenario& scenario, const RunOptions& options) const = 0;

    /// Run(), stopped at time 0. The scenario must outlive it. @throws InputError if it cannot stop
    virtual std::unique_ptr<LiveRun> Start(const Scenario& scenario,
                                           const RunOptions& options) const;
};

const Engine& AnalyticEngine();
const Engine& SlotEngine();
const Engine& Ns3Engine();

/// The engines, fastest first.
std::vector<const Engine*> Engines();

/// @throws InputError
const Engine& FindEngine(const std::string& name);

/// What a user should hear before a run: settings without effect, and the engine's Doubt().
std::vector<std::string> CaveatsOf(const Engine& engine,
                                   const Document& document,
                                   const Scenario& scenario);

/// @throws InputError that names an engine which does model the scenario, if this one does not
void RequireModelled(const Engine& engine, const Scenario& scenario, const std::string& file);

} // namespace ns3::policing

#endif // WIFI_POLICING_ENGINE_H
