// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_ERROR_CHAIN_H
#define WIFI_POLICING_ERROR_CHAIN_H

#include <algorithm>

namespace ns3::policing
{

/// Which of a link's frames are lost: Gilbert's two-state chain, with one step for each frame.
class ErrorChain
{
  public:
    ErrorChain() = default;

    /// @param burst the mean number of losses in a row, unless independent ones give more
    ErrorChain(double rate, double burst)
        : m_chance(rate),
          m_afterLoss(std::max(rate, 1 - 1 / burst)),
          m_afterSuccess(m_afterLoss == rate ? rate : rate * (1 - m_afterLoss) / (1 - rate))
    {
    }

    bool IsLossless() const
    {
        return m_chance == 0;
    }

    /// @param uniform from [0, 1)
    bool Loses(double uniform)
    {
        const bool lost = uniform < m_chance;
        m_chance = lost ? m_afterLoss : m_afterSuccess;
        return lost;
    }

  private:
    double m_chance{0};
    double m_afterLoss{0};
    double m_afterSuccess{0};
};

} // namespace ns3::policing

#endif // WIFI_POLICING_ERROR_CHAIN_H
