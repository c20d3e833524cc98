// SPDX-License-Identifier: GPL-2.0-only

#include "study/validation/random-networks.h"

#include "study/dice.h"

#include <fmt/format.h>

namespace ns3::policing::validation
{
namespace
{

enum class Layout
{
    CLOSE,
    SPREAD, ///< all hear all, but not equally well
    HIDDEN,
    SEVERAL_APS
};

/// How long the network takes to send 40,000 frames, which is what a run of ns3 costs.
double
AffordableSeconds(const Trial& trial)
{
    const Scenario pilot = trial.Lasting(0, 10).ToScenario();
    double frames = 0;
    for (const StationResult& station : SlotEngine().Run(pilot, {}).stations)
    {
        frames += station.tally.servedFrames + station.tally.lost;
    }
    return std::clamp(std::round(40'000 * pilot.durationS / frames), 4.0, 60.0);
}

class Draw : study::Dice
{
  public:
    explicit Draw(uint64_t number)
        : Dice(number),
          m_standard(Standards()[number % COMMON_STANDARDS]),
          m_layout(static_cast<Layout>(m_random.Below(4)))
    {
    }

    RandomNetwork Network()
    {
        Trial trial = Trial().With("standard=" + m_standard.name).With(Channel());
        trial = trial.With(Chance(0.5) ? "policing.update_period=1 policing.alpha=0.2"
                                       : "policing.enabled=false");
        trial = trial.With(Chance(0.3) ? "rts=true" : "");
        if (m_layout == Layout::SEVERAL_APS)
        {
            trial.aps = 2 + m_random.Below(2);
            trial = trial.With(fmt::format("aps.ap2.x={}", Pick({20, 45, 60, 80})));
            trial = trial.With(trial.aps > 2 ? fmt::format("aps.ap3.y={}", Pick({30, 70})) : "");
        }
        m_categories = Chance(0.4);
        for (const Role role : {SELFISH, FAIR, OTHER})
        {
            const uint32_t count = 1 + m_random.Below(role == FAIR ? 5 : 2);
            const std::string keys = Group(role);
            trial = trial.With(
                role,
                count,
                keys + (trial.aps > 0 ? fmt::format(" ap=ap{}", role % trial.aps + 1) : ""));
        }
        const bool hidden = m_layout == Layout::HIDDEN || m_layout == Layout::SEVERAL_APS;
        // Among hidden stations, ns-3 takes seconds to agree on Block Ack.
        const double warmupS = hidden && m_standard.Aggregates() ? 6 : 1;
        return {trial.Lasting(warmupS, AffordableSeconds(trial)), hidden};
    }

  private:
    std::string Channel()
    {
        if (!m_standard.Aggregates())
        {
            return "";
        }
        m_widthMhz = std::min<uint32_t>(m_standard.widestMhz, Pick({20, 20, 40, 80, 160}));
        m_streams = Pick({1, 1, 2, 3, 4});
        return fmt::format("channel_width={} streams={} mcs=0", m_widthMhz, m_streams);
    }

    /// One that a link of this length can carry.
    std::string Rate(double metres)
    {
        if (!m_standard.Aggregates())
        {
            const std::vector<double>& rates = m_standard.ratesMbps;
            const std::size_t usable = m_standard.dsss || metres < 20 ? rates.size() : 5;
            return fmt::format("rate={}", rates[m_random.Below(usable)]);
        }
        const std::vector<uint32_t> mcss = m_standard.Mcss(m_widthMhz, m_streams);
        const std::size_t atRange = metres < 20 ? 5 : (m_widthMhz > 40 ? 2 : 3);
        return fmt::format("mcs={}", mcss[m_random.Below(metres < 5 ? mcss.size() : atRange)]);
    }

    std::string Group(Role role)
    {
        const double metres = m_layout == Layout::CLOSE    ? 0.5
                              : m_layout == Layout::SPREAD ? Pick({2, 4, 8, 15})
                              : m_layout == Layout::HIDDEN ? Pick({15, 28, 32, 36})
                                                           : Pick({4, 12, 25});
        std::string keys = Rate(metres);
        keys += fmt::format(" distance={} payload={}", metres, Pick({300, 1000, 1400}));
        keys += Pick({"", "", " frame_error_rate=0.05", " frame_error_rate=0.2"});
        keys +=
            m_standard.Aggregates() ? Pick({"", "", " max_ampdu=8000", " max_ampdu=30000"}) : "";
        const std::string category =
            m_categories ? Pick({"best-effort", "background", "video", "voice"}) : "best-effort";
        keys += " access_category=" + category;
        if (role == SELFISH)
        {
            const bool urgent = category == "video" || category == "voice";
            keys += urgent ? Pick({" cw_min=1", " txop=8", " aifsn=1"})
                           : Pick({" cw_min=7", " cw_max=31", " aifsn=1", " txop=3"});
        }
        if (role == OTHER)
        {
            keys += Pick({"", " direction=down"});
            keys += Pick({"", "", " traffic=poisson load=0.5"});
            keys +=
                m_categories && category != "video" && Chance(0.6) ? " other_categories=video" : "";
        }
        return keys;
    }

    const Standard& m_standard;
    Layout m_layout;
    bool m_categories{false};
    uint32_t m_widthMhz{20};
    uint32_t m_streams{1};
};

} // namespace

RandomNetwork
DrawNetwork(uint64_t number)
{
    return Draw(number).Network();
}

} // namespace ns3::policing::validation
