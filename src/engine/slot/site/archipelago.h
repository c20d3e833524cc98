// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SITE_ARCHIPELAGO_H
#define WIFI_POLICING_SITE_ARCHIPELAGO_H

#include "engine/slot/site/site.h"

namespace ns3::policing::slot::site
{

/**
 * A Site for each island. They take turns, each for as long as nothing comes from outside, so that
 * one island's state stays in the processor's cache however many there are.
 */
class Archipelago : public Model
{
  public:
    /// The other parameters are a Site's.
    Archipelago(const Scenario& scenario,
                const std::vector<Island>& islands,
                std::deque<Policer>& policers,
                uint64_t seed,
                bool takesShortCuts);

    void RunUntil(int64_t limitUs) override;
    void SetAccess(NodeId station, const Access& access) override;
    void SetTricks(NodeId station, const Tricks& tricks) override;
    void OfferTo(NodeId station, std::size_t flow) override;
    void SetSaturated(NodeId station, bool saturated) override;
    void Flush(NodeId station) override;
    Tally TallyOf(NodeId station) const override;
    DelayHistogram& DelaysOf(NodeId station) override;

  private:
    struct Place
    {
        NodeId island;
        NodeId station; ///< as its site numbers it
    };

    /// Calls a member of the station's site at the present time.
    template <typename Member, typename... Arguments>
    void Change(NodeId station, Member member, const Arguments&... arguments);

    void Reschedule(NodeId island);

    std::vector<std::unique_ptr<Site>> m_sites;
    std::vector<Place> m_places; ///< by station
    Agenda m_agenda;             ///< of the sites
    int64_t m_nowUs{0};
};

} // namespace ns3::policing::slot::site

#endif // WIFI_POLICING_SITE_ARCHIPELAGO_H
