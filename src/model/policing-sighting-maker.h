// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_SIGHTING_MAKER_H
#define POLICING_SIGHTING_MAKER_H

#include "policing-channel-monitor.h"

namespace ns3::policing
{

/// Turns the frames that are addressed to an AP into what its Lookout is told of them.
class SightingMaker
{
  public:
    /// The AP, the lookout and the monitor must outlive this.
    SightingMaker(const compat::Mac& ap,
                  uint8_t link,
                  Lookout& lookout,
                  const ChannelMonitor& monitor);

    /**
     * Call for every such frame.
     * @param fragment whether it goes on with a fragmented frame
     * @return as Lookout::Sight()
     */
    bool Notify(const MacTap::Reception& reception, bool fragment, bool answered);

    /// Call for every PSDU that fails its checksum. @return likewise
    bool NotifyDamaged(const Packet& psdu);

    /// As Lookout::IsSummoned(), for data that is arriving.
    bool IsSummoned(const WifiMacHeader& header) const;

  private:
    /// What ns-3 takes long to work out, for one shape of PPDU.
    struct Shape
    {
        std::array<uint32_t, 6> key{};
        int64_t durationUs{0};
        int64_t responsePreambleUs{0};
        double rateMbps{0};
    };

    Sighting From(const WifiMacHeader& header) const;
    void AddMpdu(const WifiPsdu& psdu, bool fragment);
    const Shape& ShapeOf(const MacTap::Reception& reception);

    const compat::Mac& m_ap;
    uint8_t m_link;
    Lookout& m_lookout;
    const ChannelMonitor& m_monitor;
    Ptr<WifiPhy> m_phy;
    bool m_qos;
    std::array<Shape, 2> m_shapes; ///< the last of data, and of a control frame

    /// By sender, since triggered A-MPDUs arrive side by side.
    std::vector<Sighting> m_arriving;
    uint64_t m_ppdu{0};
    bool m_polled{false};    ///< the last sighting was a PS-Poll
    int64_t m_preambleUs{0}; ///< of the last data frame, which a damaged one is taken to share
};

} // namespace ns3::policing

#endif // POLICING_SIGHTING_MAKER_H
