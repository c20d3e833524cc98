// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_FRONTEND_H
#define WIFI_POLICING_FRONTEND_H

#include <string>

namespace ns3::policing
{

/// How the command reaches its user and starts its workers. A program that embeds it overrides
/// this.
class Frontend
{
  public:
    /// Makes a frontend that of the present thread, for as long as this lives.
    class Scope
    {
      public:
        explicit Scope(Frontend& frontend);
        ~Scope();
        Scope(const Scope&) = delete;
        Scope& operator=(const Scope&) = delete;

      private:
        Frontend* m_outer;
    };

    /// That of the present thread; by default the terminal.
    static Frontend& Current();

    virtual ~Frontend() = default;

    virtual void Print(const std::string& text);
    virtual void Warn(const std::string& message);

    virtual bool ShowsProgress() const;

    /// It may throw to stop the work.
    virtual void ShowProgress(const std::string& line);

    virtual void EraseProgress() noexcept;

    /// Whether the runs of every engine go to workers, and not only those that need a process.
    virtual bool PrefersWorkers() const
    {
        return false;
    }

    /// Has another process serve the request. @throws std::runtime_error if that run alone failed
    virtual std::string AskWorker(const std::string& request);

    /// The version of a scheme or strategy that the embedding program brought; empty for none.
    virtual std::string VersionOf(const std::string& /* name */) const
    {
        return "";
    }
};

} // namespace ns3::policing

#endif // WIFI_POLICING_FRONTEND_H
