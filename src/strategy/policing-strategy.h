// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_STRATEGY_H
#define POLICING_STRATEGY_H

#include "ns3/policing-backoff.h"
#include "ns3/policing-parameters.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <vector>

namespace ns3::policing
{

/// How a station contends.
struct Access : Backoff
{
    uint32_t aifsn{2};
    double txopMs{0};
    double navExtensionMs{0}; ///< added to the Duration field

    /// The TXOP limit in the standard's steps of 32 us, rounded down.
    int64_t TxopUs() const
    {
        return ToMicroseconds(txopMs / 1000) / 32 * 32;
    }

    bool operator==(const Access& other) const
    {
        return Backoff::operator==(other) && aifsn == other.aifsn && txopMs == other.txopMs &&
               navExtensionMs == other.navExtensionMs;
    }
};

/// The access categories as users name them, in the order of the standard's ACI.
std::vector<std::string> CategoryNames();

constexpr double FOREVER = std::numeric_limits<double>::infinity();

enum class Activity
{
    SENDING,
    SILENT, ///< associated, but offering no traffic
    AWAY    ///< not associated
};

/// What a station knows of itself.
struct Situation
{
    double nowS;
    uint64_t attempts;     ///< its data transmissions so far
    uint64_t acknowledged; ///< those that got a response
    Access selfish;        ///< the settings that it was given
    Access honest;         ///< the standard's
    uint32_t member{0};    ///< its place in its group of a scenario, from 0
};

/// Ways to cheat that no setting of a standard MAC gives.
struct Tricks
{
    /// Draws a backoff, given the window's size and a random number from [0, 1).
    std::function<uint32_t(uint32_t window, double uniform)> backoff{};

    /// The share that it keeps of a first attempt's backoff once another's frame interrupts it.
    double keptBackoff{1};

    /// The share of retries that go with the Retry bit clear. Block Ack leaves no use for this.
    double hiddenRetries{0};

    bool renumbers{false}; ///< those retries get a new sequence number too

    /// It takes weaker signals for silence. The StrategyKind must declare this.
    std::optional<double> carrierSenseDbm{};

    /// Its next association is under an address with this number in the two middle octets.
    uint16_t identity{0};

    int64_t rtsExtensionUs{0}; ///< added to the Duration field of an RTS, which the CTS repeats

    /// While the AP interviews it, it draws from these windows as an honest station would.
    std::optional<Backoff> whileAsked{};

    bool feignsRetries{false}; ///< every single frame goes with the Retry bit set

    /// It cheats on only one of its links: that with this place among them, counted round.
    std::optional<uint32_t> hop{};

    /// Whether the move holds on a link. @param links all on which it may cheat
    bool HoldOn(uint8_t link, const std::vector<uint8_t>& links) const
    {
        const auto place = std::find(links.begin(), links.end(), link);
        return place != links.end() && (!hop || links[*hop % links.size()] == link);
    }

    /// Whether any of them touches single frames.
    bool BendFrames() const
    {
        return backoff || keptBackoff != 1 || hiddenRetries > 0 || rtsExtensionUs > 0 ||
               whileAsked || feignsRetries;
    }

    /**
     * A backoff that no engine need check.
     * @param uniform from [0, 1)
     * @param asked how many of its frames in a row have just got a CTS in place of their answer
     */
    uint32_t Draw(uint32_t window, double uniform, uint32_t asked = 0) const
    {
        if (asked > 0 && whileAsked)
        {
            return static_cast<uint32_t>(uniform * whileAsked->Window(asked));
        }
        return std::min(window - 1,
                        backoff ? backoff(window, uniform)
                                : static_cast<uint32_t>(uniform * window));
    }

    uint32_t Shortened(int64_t slots) const
    {
        return static_cast<uint32_t>(static_cast<double>(slots) * keptBackoff);
    }
};

/// What a station does from now until `untilS`, when it is asked again.
struct Move
{
    Activity activity;
    Access access;
    double untilS;
    Tricks tricks{};
};

/// The mind of one cheating station. SelfishStaWifiMac and the engines run the same object.
class Strategy
{
  public:
    virtual ~Strategy() = default;
    virtual Move Next(const Situation& situation) = 0;
};

using StrategyParameters = ParameterValues;

/// A strategy as a scenario's `strategy` key, or the Strategy attribute, chooses it.
struct StrategyKind
{
    using Parameter = policing::Parameter;

    std::string name;
    std::string meaning;
    std::vector<Parameter> parameters;
    std::function<std::unique_ptr<Strategy>(const StrategyParameters&)> create;
    bool changesCarrierSense{false};
    bool changesAddress{false};
    bool keepsToSettings{false}; ///< it only chooses when to use them, so fair ones make it honest
    std::size_t revision{0};     ///< must grow when one kind takes the place of another of its name
    bool needsLinks{false};      ///< with one link it is the strategy "fixed"

    StrategyParameters Defaults() const;

    /**
     * The defaults, with the changes in a text such as "on=5,off=20,silent=true".
     * @throws std::invalid_argument that says what is allowed
     */
    StrategyParameters Parse(const std::string& text) const;
};

/// Every kind. Append your own before any scenario is read or simulation starts.
std::vector<StrategyKind>& StrategyKinds();

/// @throws std::out_of_range
const StrategyKind& FindStrategyKind(const std::string& name);

/**
 * A strategy's next move, which is made to last for at least a millisecond.
 * @throws std::invalid_argument if it has settings that no station may have
 */
Move CheckedMove(Strategy& strategy, const std::string& name, const Situation& situation, bool qos);

} // namespace ns3::policing

#endif // POLICING_STRATEGY_H
