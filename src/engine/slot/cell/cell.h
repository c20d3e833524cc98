// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_CELL_CELL_H
#define WIFI_POLICING_CELL_CELL_H

#include "engine/slot/cell/policed-ap.h"
#include "engine/slot/cell/radio.h"

#include <utility>

namespace ns3::policing::slot::cell
{

/// Whether a Cell models all that is in the scenario.
bool Suits(const Scenario& scenario);

/// An AP and its stations in one collision domain, played one frame exchange at a time.
class Cell final : public Model
{
  public:
    /// The scenario and the policer must outlive the cell. Short cuts change only the speed.
    Cell(const Scenario& scenario, Policer& policer, uint64_t seed, bool takesShortCuts);

    void RunUntil(int64_t limitUs) override;
    void SetAccess(NodeId id, const Access& access) override;
    void SetTricks(NodeId station, const Tricks& tricks) override;
    void OfferTo(NodeId station, std::size_t flow) override;
    void SetSaturated(NodeId station, bool saturated) override;
    void Flush(NodeId station) override;
    Tally TallyOf(NodeId station) const override;
    DelayHistogram& DelaysOf(NodeId station) override;

  private:
    friend class ShortCuts;

    /// A TXOP that is to go on.
    struct Txop
    {
        NodeId holder{NOBODY};
        int64_t endUs{0};
        int64_t nextUs{NEVER};
        int64_t ownEndUs{0}; ///< when the holder's last exchange, or its timeout, ended
    };

    template <Kind KIND = WATCHED>
    void Occupy(int64_t endUs, bool garbledAtAp = false)
    {
        m_medium.busyEndUs = endUs;
        m_medium.apFreeUs = garbledAtAp ? endUs + m_airtime.EifsExtra() : endUs;
        m_medium.apFreeUs =
            KIND == WATCHED ? std::max(m_medium.apFreeUs, m_silenceEndUs) : m_medium.apFreeUs;
        m_contention.Release(m_medium);
        m_ap.Extend<KIND>(endUs);
    }

    template <Kind KIND = WATCHED>
    void BackOff(NodeId sender, int64_t ownEndUs);

    // In exchange.cc.
    template <Kind KIND>
    void Play(int64_t limitUs);
    template <Kind KIND>
    void Transmit(int64_t startUs, int64_t beaconUs);
    template <Kind KIND>
    bool PlayExchange(NodeId sender, int64_t startUs);
    template <Kind KIND>
    bool PlayCrowded(int64_t startUs, bool beacon);
    void Announce(int64_t startUs);
    void RenewPause();
    int64_t CountsFromUs(NodeId id) const;
    Radio::Reception Hear(NodeId listener);
    void DeferBystanders(int64_t startUs, int64_t endUs);
    void CutBackoffs();
    bool TxopGoesOn() const;
    void EndTxop();

    bool m_qos;
    Airtime m_airtime;
    int64_t m_sifsUs;
    int64_t m_slotUs;
    int64_t m_pifsUs;
    int64_t m_fairAifsUs;
    int64_t m_timeoutUs;
    int64_t m_beaconUs;
    int64_t m_beaconIntervalUs;
    Lookout::NoticeLengths m_noticeLengths;
    Kind m_kind{BASIC}; ///< only ever rises

    Random m_random;
    Links m_links;
    PolicedAp m_ap;
    std::optional<Radio> m_radio; ///< only where capture is possible
    Contention m_contention;
    Senders m_senders;
    std::vector<NodeId> m_cutters; ///< stations whose tricks may shorten the present countdown

    int64_t m_nowUs{0};
    Medium m_medium;
    Txop m_txop;
    int64_t m_nextBeaconUs;
    int64_t m_silenceEndUs{0}; ///< of an interview, which the AP keeps too
};

template <Kind KIND>
inline void
Cell::BackOff(NodeId sender, int64_t ownEndUs)
{
    Node& node = m_links[sender];
    const uint32_t counter =
        Rarely(KIND == WATCHED && node.trickery)
            ? node.trickery->Draw(node.window, node.window == node.firstWindow, m_random)
            : m_random.Below(node.window);
    if (Rarely(KIND == WATCHED && node.trickery))
    {
        m_cutters.push_back(sender);
    }
    if (m_links.HasFrame<KIND>(sender))
    {
        m_contention.Enter(sender, counter, m_medium, ownEndUs);
    }
    else
    {
        m_contention.Park(sender, counter);
    }
}

} // namespace ns3::policing::slot::cell

#endif // WIFI_POLICING_CELL_CELL_H
