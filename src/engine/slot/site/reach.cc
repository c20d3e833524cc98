// SPDX-License-Identifier: GPL-2.0-only

#include "engine/slot/site/reach.h"

namespace ns3::policing::slot::site
{

Reach::Reach(std::vector<Hearer> hearers, double sensed, double weakestWide, std::size_t others)
    : m_hearers(std::move(hearers))
{
    m_hearers.shrink_to_fit();
    Hearer* const first = m_hearers.data();
    const auto bringForward = [&](Hearer* from, double least) {
        return std::stable_partition(from, first + m_hearers.size(), [&](const Hearer& hearer) {
            return hearer.power >= least;
        });
    };
    Hearer* const audienceEnd = bringForward(first, sensed);
    m_audienceEnd = audienceEnd;
    m_ends = {first + m_hearers.size(), bringForward(audienceEnd, weakestWide)};
    m_audienceIsEveryone = Audience().size() == others;
    for (const Hearer& hearer : Audience())
    {
        m_weakestInAudience = std::min(m_weakestInAudience, hearer.power);
    }
}

} // namespace ns3::policing::slot::site
