// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/batch.h"

#include "host/frontend.h"
#include "sweep/progress-bar.h"
#include "sweep/worker.h"

#include <fmt/format.h>
#include <thread>
#include <utility>

namespace ns3::policing
{
namespace
{

struct Task
{
    std::shared_ptr<const Point> point;
    RunKey key;
    uint64_t seed;
    bool inShard;
};

/// Walks through the runs of a batch. A run that two points share comes up once.
class Cursor
{
  public:
    Cursor(const Batch& batch, const Shard& shard)
        : m_batch(batch),
          m_shard(shard)
    {
    }

    std::optional<Task> Next()
    {
        while (!m_point || m_run >= m_point->runs)
        {
            if (m_nextPoint == m_batch.size)
            {
                return std::nullopt;
            }
            m_point = std::make_shared<const Point>(m_batch.at(m_nextPoint++));
            m_identity.emplace(m_point->experiment);
            uint32_t& covered = m_runsCovered[m_identity->Key(0)];
            m_run = std::exchange(covered, std::max(covered, m_point->runs));
        }
        ++m_run;
        return Task{m_point,
                    m_identity->Key(m_run),
                    m_identity->Seed(m_run),
                    m_ordinal++ % m_shard.count == m_shard.index};
    }

  private:
    const Batch& m_batch;
    Shard m_shard;
    std::size_t m_nextPoint{0};
    std::shared_ptr<const Point> m_point;
    std::optional<RunIdentity> m_identity;
    uint32_t m_run{0};
    uint64_t m_ordinal{0};
    std::map<RunKey, uint32_t> m_runsCovered;
};

class Pool
{
  public:
    Pool(const Batch& batch,
         const std::filesystem::path& storeFolder,
         const Shard& shard,
         bool redoPartial)
        : m_redoPartial(redoPartial),
          m_stored(storeFolder),
          m_writer(storeFolder),
          m_cursor(batch, shard),
          m_missing(TakeCensus(batch, m_stored, shard).ToDo(redoPartial)),
          m_progress(static_cast<double>(m_missing), batch.unit)
    {
    }

    uint64_t Run(unsigned jobs)
    {
        std::vector<std::thread> threads;
        threads.reserve(jobs);
        try
        {
            StartThreads(threads, std::min<uint64_t>(jobs, m_missing));
        }
        catch (...)
        {
            Abandon(); // the threads that did start finish and store their present runs
        }
        for (std::thread& thread : threads)
        {
            thread.join();
        }
        if (m_fatal)
        {
            std::rethrow_exception(m_fatal);
        }
        m_writer.Sync();
        return m_failed;
    }

  private:
    void StartThreads(std::vector<std::thread>& threads, std::size_t count)
    {
        try
        {
            while (threads.size() < count)
            {
                threads.emplace_back(&Pool::Work, this);
            }
        }
        catch (const std::system_error& error)
        {
            throw std::system_error(
                error.code(),
                fmt::format("cannot start job {} of {} (lower --jobs)", threads.size() + 1, count));
        }
    }

    /// Keeps the exception that is being handled, and hands out no more runs.
    void Abandon()
    {
        const std::lock_guard lock(m_mutex);
        m_fatal = m_fatal ? m_fatal : std::current_exception();
    }

    bool IsStored(const RunKey& key) const
    {
        return m_redoPartial ? m_stored.HasComplete(key) : m_stored.Has(key);
    }

    void Work()
    {
        const Frontend::Scope scope(m_frontend);
        try
        {
            while (const std::optional<Task> task = Take())
            {
                Do(*task);
            }
        }
        catch (...)
        {
            Abandon();
        }
    }

    std::optional<Task> Take()
    {
        const std::lock_guard lock(m_mutex);
        std::optional<Task> task;
        while (!m_fatal && (task = m_cursor.Next()) && (!task->inShard || IsStored(task->key)))
        {
        }
        return task;
    }

    void Do(const Task& task)
    {
        const Experiment& experiment = task.point->experiment;
        const bool apart = experiment.engine->NeedsOwnProcess() || m_frontend.PrefersWorkers();
        const auto measure = apart ? MeasureInWorker : Measure;
        std::vector<double> values;
        try
        {
            values = measure(experiment, task.seed);
        }
        catch (const std::bad_alloc&)
        {
            throw; // the fault of the machine, and not of this run
        }
        catch (const std::exception& error)
        {
            const std::lock_guard lock(m_mutex);
            ++m_failed;
            m_progress.Erase();
            fmt::print(stderr,
                       "a run failed: {}\n  repeat it with: wifi-policing run {} --engine {} "
                       "--seed {}\n",
                       error.what(),
                       task.point->runArguments,
                       experiment.engine->Name(),
                       task.seed);
        }
        if (!values.empty())
        {
            m_writer.Append(task.key,
                            *experiment.engine,
                            values,
                            experiment.scenario.groups.size(),
                            experiment.engine->VersionOfResults(experiment.scenario));
        }
        const std::lock_guard lock(m_mutex);
        m_progress.Show(static_cast<double>(++m_done));
    }

    Frontend& m_frontend{Frontend::Current()};
    bool m_redoPartial;
    StoreReader m_stored;
    StoreWriter m_writer;
    std::mutex m_mutex; ///< guards all below
    Cursor m_cursor;
    uint64_t m_missing;
    ProgressBar m_progress;
    uint64_t m_done{0};
    uint64_t m_failed{0};
    std::exception_ptr m_fatal;
};

} // namespace

std::vector<Measurement>
ReadRuns(StoreReader& store, const Point& point)
{
    const RunIdentity identity(point.experiment);
    std::vector<Measurement> runs;
    for (uint32_t run = 1; run <= point.runs; ++run)
    {
        if (auto record = store.Read(identity.Key(run), point.experiment))
        {
            runs.emplace_back(point.experiment.scenario.groups.size(), std::move(record->values));
        }
    }
    return runs;
}

Census
TakeCensus(const Batch& batch, const StoreReader& store, const Shard& shard)
{
    Census census{0, 0, store.Size()};
    Cursor cursor(batch, shard);
    while (const std::optional<Task> task = cursor.Next())
    {
        const bool stored = store.Has(task->key);
        census.runs += task->inShard ? 1 : 0;
        census.missing += task->inShard && !stored ? 1 : 0;
        census.partial += task->inShard && stored && !store.HasComplete(task->key) ? 1 : 0;
        census.foreign -= stored ? 1 : 0;
    }
    return census;
}

uint64_t
CompleteBatch(const Batch& batch,
              const std::filesystem::path& storeFolder,
              unsigned jobs,
              const Shard& shard,
              bool redoPartial)
{
    return Pool(batch, storeFolder, shard, redoPartial).Run(jobs);
}

double
EstimateRunSeconds(const Batch& batch)
{
    const auto timed = [](Experiment experiment, double durationS) {
        experiment.scenario.durationS = durationS;
        experiment.scenario.warmupS = 0;
        const auto start = std::chrono::steady_clock::now();
        Measure(experiment, 1);
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    };
    const std::size_t trials = std::min<std::size_t>(batch.size, 7);
    double total = 0;
    for (std::size_t trial = 0; trial < trials; ++trial)
    {
        // Steps of the golden ratio fall on all values of every axis, where even steps may not.
        const double place = std::fmod(0.5 + 0.6180339887 * static_cast<double>(trial), 1.0);
        const auto spread = static_cast<std::size_t>(place * static_cast<double>(batch.size));
        const Experiment experiment = batch.at(trials == batch.size ? trial : spread).experiment;
        const double fullS = experiment.scenario.durationS;
        const double trialS = std::min(fullS, experiment.engine->NeedsOwnProcess() ? 1.0 : 180.0);
        const double setUp = timed(experiment, 1e-3);
        total += setUp + std::max(0.0, timed(experiment, trialS) - setUp) * fullS / trialS;
    }
    return total / static_cast<double>(trials);
}

} // namespace ns3::policing
