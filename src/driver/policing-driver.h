// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_DRIVER_H
#define POLICING_DRIVER_H

#include "policing-controller.h"

#include "ns3/policing-shared-memory.h"

#include <cmath>
#include <optional>

namespace ns3::policing
{

/// One station's update period on one link.
struct StationReport
{
    Observation seen;
    double frames{0};      ///< x_i, in frames that arrived intact during the period
    double fairFrames{0};  ///< x̄, in the same unit, while it was associated
    Standing standing;     ///< after the update
    bool expelled{false};  ///< the update disassociated it
    bool flagged{false};   ///< the update lifted its penalty past the paper scheme's threshold
    double peakScore{NAN}; ///< the highest that the scheme gave it in this period

    /// A detector moves P_NACK at any time. This is its mean over the period's frames.
    std::optional<double> meanNackProbability{};

    uint8_t link{0};                     ///< of the AP. The standing is the same on all
    bool decides{true};                  ///< the station is furthest over its rate on this link
    std::optional<double> pooledRatio{}; ///< there: the ratio over the links that are about as bad

    /// What the station is judged by, if this report decides.
    Observation Overall() const
    {
        return {seen.station, pooledRatio.value_or(seen.rateRatio), seen.presence};
    }
};

class Watch;

/// What the driver needs of the Watch, which judges single frames in place of the controller.
class FrameJudge
{
  public:
    /// What a detector has made of a station since the period began.
    struct Summary
    {
        double nackProbability; ///< the mean over its frames
        double peakScore;       ///< NaN if it was not judged
    };

    /// @param memory has clocks, and outlives the judge @param release frees a station's block
    static std::unique_ptr<FrameJudge> Create(SharedMemory& memory,
                                              std::function<void(const StationAddress&)> release);

    virtual ~FrameJudge() = default;
    virtual Watch* AsWatch() = 0;

    /// A new scheme, or new parameters, start every station afresh. @throws std::invalid_argument
    virtual void SetPolicy(const Policy& policy) = 0;

    virtual void Admit(const StationAddress& station, Word block) = 0;
    virtual void Release(const StationAddress& station) = 0;
    virtual void SetFairAccess(const StationAddress& station,
                               Word category,
                               const FairAccess& fair) = 0;
    virtual bool IsBanned(const StationAddress& station, int64_t nowUs) const = 0;
    virtual double NackProbability(const StationAddress& station) const = 0;
    virtual Summary SummaryOf(const StationAddress& station) const = 0;
    virtual void EndPeriod(const Observation& seen) = 0;
    virtual void RestartPeriod() = 0;
};

/**
 * The host's side of the policer. It learns of the channel through the shared memory alone, and
 * acts through it alone. Its ledger holds every station that it has ever admitted.
 *
 * An AP has one for each link. Admit() and what says how to contend are for that link alone. All
 * else may be called on any of them, and holds for all.
 */
class Driver
{
  public:
    /**
     * Formats the memory, which must outlive the driver.
     * @param fair the fair access of each category that the firmware is to count: one or four
     * @param watching keep a Watch even under the paper's scheme
     * @throws std::invalid_argument if the policy names no known scheme, control law or estimator
     */
    Driver(SharedMemory& memory,
           const Policy& policy,
           const std::vector<FairAccess>& fair,
           bool watching = false);

    /// Call before any station is admitted. @param links all of the AP's in order, with this one
    void SetLinks(std::vector<Driver*> links)
    {
        m_links = std::move(links);
    }

    /// Null unless single frames are looked at.
    Watch* GetWatch()
    {
        return m_watch ? m_watch->AsWatch() : nullptr;
    }

    /// Whether a detector has thrown the station out, and it may not associate yet.
    bool IsBanned(const StationAddress& station, int64_t nowUs) const;

    /// Changes the policy, and what is fair in the same categories, from now on.
    void Configure(const Policy& policy, const std::vector<FairAccess>& fair);

    /// Starts policing a station, with the penalty that it left with. False if it does not fit.
    [[nodiscard]] bool Admit(const StationAddress& station);

    /**
     * Holds an admitted station's best effort to other rules than the AP's own: those of an older
     * standard, say. They apply until it is next admitted.
     */
    void SetOwnAccess(const StationAddress& station, const std::optional<FairAccess>& fair);

    /// Frees a station's block. What it sent in this period is still charged at the next update.
    void Release(const StationAddress& station);

    /**
     * Empties the counters that layout::STATUS points to. Call whenever that word is not zero.
     * @throws std::overflow_error if the call came too late and counts were lost
     */
    void ServiceInterrupt();

    /// The period so far, by station of the ledger and then by link. It changes no penalty.
    std::vector<StationReport> Measure();

    /// Ends the period: updates penalties, writes P_NACK back and releases expelled stations.
    std::vector<StationReport> Update();

    /// Forgets the period so far.
    void RestartPeriod();

    Standing StandingOf(const StationAddress& station) const;

    /// It need not have been admitted yet. @throws std::invalid_argument under a detector
    void SetPenalty(const StationAddress& station, double penalty);

  private:
    using PerCategory = std::array<double, 4>;

    /// A way of contending, and what it has earned. The first ones are the categories' own.
    struct Yardstick
    {
        Word category;
        FairAccess fair;
        std::unique_ptr<FairRateEstimator> estimator;
        double fairFrames{0}; ///< x̄ of this period so far
    };

    struct Account
    {
        Standing standing;
        Word block{0};            ///< NO_BLOCK while away
        PerCategory frames{};     ///< in this period
        PerCategory fairFrames{}; ///< in this period, while associated
        PerCategory chargedTo{};  ///< the yardsticks when fairFrames was last brought up to date
        std::size_t bestEffortYardstick{0};
    };

    double FairFramesOf(const Account& account, Word category) const;
    void SetYardstick(Account& account, std::size_t yardstick);
    void ShareRules(const StationAddress& station, const Account& account);
    void SampleChannel();
    void Collect(Account& account);
    StationReport Report(const StationAddress& station, const Account& account) const;
    void Judge(StationReport* links);
    void ShowToDetectors(StationReport* links);
    void SetStanding(const StationAddress& station, const Standing& standing);
    void WriteNackProbability(const Account& account);

    SharedMemory& m_memory;
    Controller m_controller;
    std::vector<Yardstick> m_yardsticks;
    std::map<StationAddress, Account> m_ledger;
    std::unique_ptr<FrameJudge> m_watch;
    std::vector<Driver*> m_links{this}; ///< whose ledgers hold the same stations
};

/// P_NACK in the firmware's fixed point.
Word NackThreshold(double nackProbability);

} // namespace ns3::policing

#endif // POLICING_DRIVER_H
