// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SITE_REACH_H
#define WIFI_POLICING_SITE_REACH_H

#include "engine/slot/site/ppdu.h"

#include <boost/range/iterator_range_core.hpp>

namespace ns3::policing::slot::site
{

struct Node;

struct Hearer
{
    Node* node;
    double power;
};

/// The others that one node's signal reaches.
class Reach
{
  public:
    using Hearers = boost::iterator_range<const Hearer*>;

    Reach() = default;

    /**
     * @param sensed the power from which a signal alone turns the medium busy
     * @param weakestWide that from which one on more than 20 MHz is heard at all
     * @param others how many other nodes there are, heard or not
     */
    Reach(std::vector<Hearer> hearers, double sensed, double weakestWide, std::size_t others);

    Reach(Reach&&) = default;
    Reach& operator=(Reach&&) = default;

    Hearers All() const
    {
        return {m_hearers.data(), m_ends[0]};
    }

    Hearers In(const Mode& mode) const
    {
        return {m_hearers.data(), m_ends[mode.wide ? 1 : 0]};
    }

    /// Those who find the medium busy from this signal alone.
    Hearers Audience() const
    {
        return {m_hearers.data(), m_audienceEnd};
    }

    bool AudienceIsEveryone() const
    {
        return m_audienceIsEveryone;
    }

    /// The least power with which it reaches any of those.
    double WeakestInAudience() const
    {
        return m_weakestInAudience;
    }

  private:
    std::vector<Hearer> m_hearers; ///< the audience first, and those who hear only 20 MHz last
    std::array<const Hearer*, 2> m_ends{};
    const Hearer* m_audienceEnd{nullptr};
    double m_weakestInAudience{0x1p50};
    bool m_audienceIsEveryone{false};
};

} // namespace ns3::policing::slot::site

#endif // WIFI_POLICING_SITE_REACH_H
