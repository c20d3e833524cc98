// SPDX-License-Identifier: GPL-2.0-only

#include "policing-built-in-strategies.h"

#include "ns3/policing-portable-math.h"

namespace ns3::policing::built_in
{
namespace
{

/// Discounted UCB, with a CWmin for each arm and acknowledged frames for a reward.
class Bandit : public Strategy
{
  public:
    explicit Bandit(const StrategyParameters& parameters)
        : m_windowS(parameters.at("window")),
          m_memory(parameters.at("memory")),
          m_exploration(parameters.at("exploration"))
    {
    }

    Move Next(const Situation& situation) override
    {
        if (m_arms.empty())
        {
            LayOutArms(situation);
        }
        else if (situation.nowS > m_sinceS)
        {
            Learn(static_cast<double>(situation.acknowledged - m_acknowledged) /
                  (situation.nowS - m_sinceS));
        }
        m_acknowledged = situation.acknowledged;
        m_sinceS = situation.nowS;
        m_playing = Choose();
        Access access = situation.selfish;
        access.cwMin = std::min(m_arms[m_playing].cwMin, access.cwMax);
        return {Activity::SENDING, access, situation.nowS + m_windowS};
    }

  private:
    struct Arm
    {
        uint32_t cwMin;
        double pulls{0};
        double reward{0};
    };

    /// From the honest window down to the group's, a quarter less each time.
    void LayOutArms(const Situation& situation)
    {
        const uint32_t honest = situation.honest.cwMin;
        const uint32_t least =
            situation.selfish.cwMin < honest ? situation.selfish.cwMin : std::min(1U, honest);
        for (uint32_t cwMin = honest; cwMin > least; cwMin -= std::max(1U, (cwMin + 1) / 4))
        {
            m_arms.push_back({cwMin});
        }
        m_arms.push_back({least});
    }

    void Learn(double reward)
    {
        for (Arm& arm : m_arms)
        {
            arm.pulls *= m_memory;
            arm.reward *= m_memory;
        }
        ++m_arms[m_playing].pulls;
        m_arms[m_playing].reward += reward;
    }

    std::size_t Choose() const
    {
        double pulls = 0;
        double reward = 0;
        for (std::size_t i = 0; i < m_arms.size(); ++i)
        {
            if (m_arms[i].pulls == 0)
            {
                return i;
            }
            pulls += m_arms[i].pulls;
            reward += m_arms[i].reward;
        }
        // The bonus is in units of the mean reward, so that it suits any PHY.
        const auto hope = [&](const Arm& arm) {
            return arm.reward / arm.pulls +
                   m_exploration * reward / pulls * std::sqrt(Log(pulls) / arm.pulls);
        };
        return std::max_element(m_arms.begin(),
                                m_arms.end(),
                                [&](const Arm& a, const Arm& b) { return hope(a) < hope(b); }) -
               m_arms.begin();
    }

    double m_windowS;
    double m_memory;
    double m_exploration;
    std::vector<Arm> m_arms;
    std::size_t m_playing{0};
    uint64_t m_acknowledged{0};
    double m_sinceS{0};
};

} // namespace

StrategyKind
BanditKind()
{
    return {
        "bandit",
        "learns which CWmin earns most, from the fair one down to the group's, or else to 1",
        {{"window", 2, TIME_SPAN, "how long it tries each choice"},
         {"memory", 0.98, Range{0.5, 1}, "the weight that earlier tries keep after each new one"},
         {"exploration", 0.2, Range{0, 10}, "how readily it retries a poor choice"}},
        Make<Bandit>};
}

} // namespace ns3::policing::built_in
