// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_MAC_TAP_H
#define POLICING_MAC_TAP_H

#include "policing-link-anchor.h"
#include "policing-ns3-compat.h"

#include <functional>
#include <list>

namespace ns3::policing
{

/**
 * Lets a subclass of a stock MAC do what ns-3 keeps private, with no patch to ns-3.
 *
 * Aggregated to the MAC, it is initialised and disposed of with it. From then on it stands between
 * each PHY and its frame exchange manager, so a frame that it holds back gets no response.
 */
class MacTap : public Object
{
  public:
    /// A frame, or one MPDU of an A-MPDU, that the PHY received intact.
    struct Reception
    {
        const WifiPsdu& psdu;
        const WifiTxVector& txVector;
        bool endsPpdu; ///< false for the MPDUs of an A-MPDU, which then comes again as a whole
        double signalDbm{0};
        uint8_t link{0};
    };

    struct Hooks
    {
        std::function<void()> start;
        std::function<bool(const Reception&)> admit;   ///< false keeps the frame from the MAC
        std::function<void(const WifiPsdu&)> admitted; ///< after the MAC has seen it; optional
        std::function<void()> stop;

        /// Of admitted data: true lets the MAC respond, but deliver nothing. Optional.
        std::function<bool(const Reception&)> discards{};
    };

    static TypeId GetTypeId();

    /// Aggregates a tap to a MAC that has just been constructed.
    static void Install(compat::Mac& mac, Hooks hooks);

  private:
    /// Its place in front of one frame exchange manager.
    struct Line
    {
        MacTap& tap;
        Ptr<FrameExchangeManager> manager;

        /// The parameters are those of FrameExchangeManager::Receive, which differ by release.
        template <typename Psdu, typename Signal, typename TxVector, typename Status>
        void Intercept(void (FrameExchangeManager::*)(Psdu, Signal, TxVector, Status));

        template <typename Psdu, typename Signal, typename TxVector, typename Status>
        void Receive(Psdu psdu, Signal signal, TxVector txVector, Status perMpduStatus);
    };

    void DoInitialize() override;
    void DoDispose() override;
    void Intercept();

    compat::Mac* m_mac{nullptr};
    std::list<Line> m_lines; ///< a list, because callbacks point into it
    Hooks m_hooks;
};

} // namespace ns3::policing

#endif // POLICING_MAC_TAP_H
