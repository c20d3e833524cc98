// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_TEAM_H
#define WIFI_POLICING_TEAM_H

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <functional>
#include <thread>
#include <utility>
#include <vector>

namespace ns3::policing::python
{

/// Threads that do one short job after another together. The caller is one of them.
class Team
{
  public:
    using Job = std::function<void(std::size_t member)>;

    explicit Team(std::size_t size)
        : m_errors(size)
    {
        try
        {
            while (m_threads.size() + 1 < size)
            {
                m_threads.emplace_back(&Team::Serve, this, m_threads.size() + 1);
            }
        }
        catch (...)
        {
            Disband();
            throw;
        }
    }

    ~Team()
    {
        Disband();
    }

    Team(const Team&) = delete;
    Team& operator=(const Team&) = delete;

    std::size_t Size() const
    {
        return m_errors.size();
    }

    /// Returns once every member has done the job, or throws what one of them threw.
    void Do(const Job& job)
    {
        m_job = &job;
        m_busy = m_threads.size();
        Announce([this] { ++m_round; });
        Work(0);
        Await([this] { return m_busy == 0; });
        std::exception_ptr first;
        for (std::exception_ptr& error : m_errors)
        {
            const std::exception_ptr own = std::exchange(error, nullptr);
            first = first ? first : own;
        }
        if (first)
        {
            std::rethrow_exception(first);
        }
    }

  private:
    void Serve(std::size_t member)
    {
        for (uint64_t done = 0;; ++done)
        {
            Await([&] { return m_round > done; });
            if (m_job == nullptr)
            {
                return;
            }
            Work(member);
            Announce([this] { --m_busy; });
        }
    }

    void Work(std::size_t member)
    {
        try
        {
            (*m_job)(member);
        }
        catch (...)
        {
            m_errors[member] = std::current_exception();
        }
    }

    template <typename Change>
    void Announce(const Change& change)
    {
        const std::lock_guard lock(m_mutex);
        change();
        m_changed.notify_all();
    }

    /// Waking a thread can take longer than the job, so it stays awake for a moment first.
    template <typename Condition>
    void Await(const Condition& condition)
    {
        using Clock = std::chrono::steady_clock;
        const Clock::time_point bedtime = Clock::now() + std::chrono::microseconds(200);
        while (!condition() && Clock::now() < bedtime)
        {
            std::this_thread::yield();
        }
        if (!condition())
        {
            std::unique_lock lock(m_mutex);
            m_changed.wait(lock, condition);
        }
    }

    void Disband()
    {
        m_job = nullptr;
        Announce([this] { ++m_round; });
        for (std::thread& thread : m_threads)
        {
            thread.join();
        }
    }

    std::vector<std::exception_ptr> m_errors;
    std::vector<std::thread> m_threads;
    const Job* m_job{nullptr};
    std::atomic<uint64_t> m_round{0};
    std::atomic<std::size_t> m_busy{0};
    std::mutex m_mutex;
    std::condition_variable m_changed;
};

} // namespace ns3::policing::python

#endif // WIFI_POLICING_TEAM_H
