// SPDX-License-Identifier: GPL-2.0-only

#include "engine/arrivals.h"

#include "ns3/policing-portable-math.h"

namespace ns3::policing
{
namespace
{

// A stream in the manner of MPEG-4: every twelfth picture is a key frame of four times the size.
constexpr double VIDEO_FRAME_S = 0.04;
constexpr uint64_t PICTURES_IN_GROUP = 12;
constexpr double KEY_FRAME_WEIGHT = 4;

} // namespace

bool
HasArrivals(Traffic traffic)
{
    return traffic == Traffic::CONSTANT || traffic == Traffic::POISSON ||
           traffic == Traffic::ON_OFF || traffic == Traffic::VIDEO;
}

double
UnitExponential(double uniform)
{
    return -Log(1 - uniform);
}

Arrivals::Arrivals(const Group& group, std::function<double()> uniform)
    : Arrivals(group, std::move(uniform), nullptr)
{
}

Arrivals::Arrivals(const Group& group,
                   std::function<double()> uniform,
                   std::function<double()> exponential)
    : m_group(group),
      m_uniform(std::move(uniform)),
      m_exponential(std::move(exponential)),
      m_gapS(group.payloadBytes * 8 / (group.loadMbps * 1e6))
{
}

double
Arrivals::Exponential(double mean)
{
    return mean * (m_exponential ? m_exponential() : UnitExponential(m_uniform()));
}

double
Arrivals::First(double nowS)
{
    const double stepS = m_group.traffic == Traffic::VIDEO ? VIDEO_FRAME_S : m_gapS;
    m_lastS = m_group.traffic == Traffic::POISSON ? nowS : nowS - stepS * m_uniform();
    m_videoPackets = 0;
    if (m_group.traffic == Traffic::ON_OFF)
    {
        const bool on = m_uniform() * (m_group.onTimeS + m_group.offTimeS) < m_group.onTimeS;
        m_onUntilS = nowS + (on ? Exponential(m_group.onTimeS) : 0);
    }
    return Next();
}

double
Arrivals::Next()
{
    switch (m_group.traffic)
    {
    case Traffic::POISSON:
        m_lastS += Exponential(m_gapS);
        break;
    case Traffic::VIDEO:
        for (; m_videoPackets < 1; ++m_videoFrame)
        {
            const double weight = m_videoFrame % PICTURES_IN_GROUP == 0 ? KEY_FRAME_WEIGHT : 1;
            const double meanWeight =
                (KEY_FRAME_WEIGHT + PICTURES_IN_GROUP - 1) / PICTURES_IN_GROUP;
            m_videoPackets += weight / meanWeight * VIDEO_FRAME_S / m_gapS;
            m_lastS += VIDEO_FRAME_S;
        }
        m_videoPackets -= 1;
        break;
    default:
        m_lastS += m_gapS;
        // The packet clock stands still during a pause, as in ns-3's OnOffApplication.
        while (m_group.traffic == Traffic::ON_OFF && m_lastS >= m_onUntilS)
        {
            const double pauseS = Exponential(m_group.offTimeS);
            m_lastS += pauseS;
            m_onUntilS += pauseS + Exponential(m_group.onTimeS);
        }
    }
    return m_lastS;
}

} // namespace ns3::policing
