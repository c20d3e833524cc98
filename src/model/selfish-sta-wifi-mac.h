// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SELFISH_STA_WIFI_MAC_H
#define WIFI_POLICING_SELFISH_STA_WIFI_MAC_H

#include "policing-mac-tap.h"

#include "ns3/policing-strategy.h"

#include <optional>

namespace ns3
{

namespace policing
{
class StrategyPlayer;
class TrickPlayer;
} // namespace policing

/**
 * @ingroup wifi
 *
 * A station that contends in one access category with parameters of its own, whatever the
 * standard and the AP's beacons say. Its attributes can change during a run; with none set it is
 * honest. Unlike a stock station it obeys a disassociation, and it can leave and come back.
 * With several links it cheats on all, or on those of CheatLinks.
 */
class SelfishStaWifiMac : public policing::compat::StaWifiMacBase
{
  public:
    /// For CwMin, CwMax and Aifsn: do as the standard or the AP says. So does a negative TxopLimit.
    static constexpr uint32_t HONEST = 65535;

    static TypeId GetTypeId();

    /// Drops what is queued, disassociates, and stays away until Join().
    void Leave();

    /// Looks for the AP again after Leave() or a disassociation.
    void Join();

    /// Whether it has left or been disassociated. IsAssociated() follows at the next beacon.
    bool IsAway() const;

    /// Plays these from now on. A strategy sets its own with each move.
    void SetTricks(const policing::Tricks& tricks);

  protected:
    void NotifyConstructionCompleted() override;
    bool MaySendData() const override;

  private:
    static constexpr int64_t MAX_NAV_US = 32767;

    struct Access
    {
        uint32_t cwMin{HONEST};
        uint32_t cwMax{HONEST};
        uint32_t aifsn{HONEST};
        Time txopLimit{Seconds(-1)};
        Time navExtension;
    };

    struct Link
    {
        Ptr<FrameExchangeManager> manager; ///< association may change the link's ID, but not this
        Access honest{};
        uint32_t windowBeforeFrame{0};
        std::size_t failuresBeforeFrame{0};
        bool sentProtection{false}; ///< its last frame was an RTS or a CTS
    };

    /// EMLSR moves these from link to link.
    struct Radio
    {
        Ptr<WifiPhy> phy;
        Ptr<WifiPhyStateHelper> state;                        ///< the PHY lets go of it first
        std::shared_ptr<policing::TrickPlayer> trickPlayer{}; ///< null until it has a trick
    };

    // In selfish-sta-attributes.cc.
    void SetCheatLinks(std::string text);
    std::string GetCheatLinks() const;
    void SetCategory(std::string name);
    std::string GetCategory() const;

    template <auto FIELD, typename Value>
    void SetCheat(Value value);

    template <auto FIELD, typename Value>
    Value GetCheat() const;

    template <auto FIELD>
    void SetStrategy(std::string text);

    template <auto FIELD>
    std::string GetStrategy() const;

    void Start();
    void Stop();
    uint8_t IdOf(const Link& link) const;
    Link& LinkAt(uint8_t id);
    bool CheatsOn(uint8_t link) const;
    Access CheatOn(uint8_t link) const;
    void ReadHonestAccess();
    void WriteAccess(const Access& access, uint8_t link);
    Access Resolve(const Access& cheat, const Access& honest) const;
    void ApplyCheat();
    void RestoreWindow(const Link& link);
    void OnTransmission(std::size_t radio,
                        WifiConstPsduMap psdus,
                        WifiTxVector txVector,
                        double powerW);

    void StartStrategy();
    void Play(const policing::Move& move);

    bool AdmitFrame(const WifiMacHeader& header);
    void WarnOfIdleCheatLinks();
    void AfterFrame(const WifiMacHeader& header);
    void YieldToOwnFrame(const WifiMacHeader& received);
    void PlayTricks();
    void TakeAddress();
    void GoAway();
    void FlushQueues();
    void ForgetQueues();
    void NotifyApLost(Mac48Address ap);
    bool PutsOffForRts(void (SelfishStaWifiMac::*flushing)());
    void FallSilent();
    void SayGoodbye();
    void FinishLeaving(uint8_t link);

    AcIndex m_category{AC_BE};
    Access m_cheat;
    std::vector<uint8_t> m_cheatLinks; ///< empty for all
    std::vector<Link> m_ownLinks;      ///< empty until the simulation starts
    std::vector<Radio> m_radios;
    uint8_t m_receivingLink{0};
    bool m_warned{false};

    std::string m_strategy;
    std::string m_strategyParameters;
    std::shared_ptr<policing::StrategyPlayer> m_player; ///< null for the fixed strategy
    std::optional<Access> m_move;                       ///< what stands in for m_cheat
    policing::Activity m_activity{policing::Activity::SENDING};
    uint32_t m_retryLimit{policing::Backoff().retryLimit};

    policing::Tricks m_tricks;
    uint16_t m_identity{0};

    bool m_away{false};
    bool m_leaving{false}; ///< the base class has yet to drop the association that we ended
    bool m_probesActively{false};
    EventId m_flushEvent;
    EventId m_finishLeavingEvent;
};

} // namespace ns3

#endif // WIFI_POLICING_SELFISH_STA_WIFI_MAC_H
