// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_TRICK_PLAYER_H
#define POLICING_TRICK_PLAYER_H

#include "policing-ns3-compat.h"

#include "ns3/policing-strategy.h"

namespace ns3::policing
{

/// Plays a station's Tricks on the backoffs, the headers and the carrier sense of one radio.
class TrickPlayer : public compat::CarrierListener
{
  public:
    /// The MAC must outlive this. @param cheatsOn whether the tricks hold on a link
    TrickPlayer(compat::Mac& mac,
                const Ptr<Txop>& txop,
                const Ptr<WifiPhy>& phy,
                std::function<bool(uint8_t)> cheatsOn);
    ~TrickPlayer() override;
    TrickPlayer(const TrickPlayer&) = delete;
    TrickPlayer& operator=(const TrickPlayer&) = delete;

    void Set(const Tricks& tricks);

    /// Rewrites the header of a single data frame as it reaches the PHY.
    void Forge(WifiMacHeader& header);

    /// Its frame has got a CTS in place of the answer.
    void NotifyAsked(uint8_t link)
    {
        m_justAsked |= ActiveLink() == link;
    }

    void NotifySignal(Time duration) override;
    void NotifyPayload(Time duration) override;

  private:
    template <typename... Link>
    void NotifyBackoff(uint32_t slots, Link... link);
    void Redraw(uint32_t slots, uint8_t link);

    /// That on which its radio is, if the station cheats there.
    std::optional<uint8_t> ActiveLink() const;

    /// Spreads evenly over [0, 1), so that no random stream is needed.
    static double NextFraction(double& last);

    compat::Mac& m_mac;
    Ptr<Txop> m_txop;
    Ptr<WifiPhy> m_phy;
    std::function<bool(uint8_t)> m_cheatsOn;
    std::optional<double> m_carrierSenseDbm;
    CallbackBase m_onBackoff;
    Tricks m_tricks;
    EventId m_redraw;
    bool m_cuts{false};
    bool m_justAsked{false};
    uint32_t m_asked{0};
    uint16_t m_skipped{0};
    double m_drawFraction{0};
    double m_lieFraction{0};
};

} // namespace ns3::policing

#endif // POLICING_TRICK_PLAYER_H
