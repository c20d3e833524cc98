// SPDX-License-Identifier: GPL-2.0-only

// Strategies that play one trick throughout, on top of the group's settings.

#include "policing-built-in-strategies.h"

#include "ns3/policing-least-favourable.h"

#include <utility>

namespace ns3::policing::built_in
{
namespace
{

class Trickster : public Strategy
{
  public:
    explicit Trickster(Tricks tricks)
        : m_tricks(std::move(tricks))
    {
    }

    Move Next(const Situation& situation) override
    {
        return {Activity::SENDING, situation.selfish, FOREVER, m_tricks};
    }

  private:
    Tricks m_tricks;
};

class Polite : public Strategy
{
  public:
    explicit Polite(const StrategyParameters& parameters)
        : m_keptBackoff(parameters.at("keep"))
    {
    }

    Move Next(const Situation& situation) override
    {
        Move move{Activity::SENDING, situation.selfish, FOREVER};
        move.tricks.whileAsked = situation.honest;
        move.tricks.keptBackoff = m_keptBackoff;
        return move;
    }

  private:
    double m_keptBackoff;
};

/// @param choose sets the tricks from the parameters
template <typename Choose>
auto
Playing(Choose choose)
{
    return [choose](const StrategyParameters& parameters) {
        Tricks tricks;
        choose(parameters, tricks);
        return std::make_unique<Trickster>(std::move(tricks));
    };
}

const Parameter LYING_SHARE{"share", 1, Range{0, 1}, "of its retries that it disguises"};
const Parameter ALSO_KEPT{"keep", 1, Range{0, 1}, "as in fair-first; 1 leaves that trick out"};

} // namespace

StrategyKind
LeastFavourableKind()
{
    return {
        "least-favourable",
        "draws its backoff from the law that is hardest to tell from the uniform one",
        {{"g", 0.75, Range{0.01, 1}, "its mean backoff, over that of a uniform draw"}},
        Playing([](const StrategyParameters& parameters, Tricks& tricks) {
            tricks.backoff = [share = parameters.at("g"),
                              laws = std::map<uint32_t, LeastFavourableLaw>()](
                                 uint32_t window,
                                 double uniform) mutable {
                return laws.try_emplace(window, window - 1, share).first->second.Quantile(uniform);
            };
        })};
}

StrategyKind
AlternatingKind()
{
    return {"alternating",
            "backs off for no slot and for its whole window in turn, which keeps the mean",
            {},
            Playing([](const StrategyParameters&, Tricks& tricks) {
                tricks.backoff = [rests = true](uint32_t window, double) mutable {
                    rests = !rests;
                    return rests ? window - 1 : 0;
                };
            })};
}

StrategyKind
FairFirstKind()
{
    return {
        "fair-first",
        "counts down fairly in the gap after its ACK, which the AP times, and cuts what is left",
        {{"keep", 0.5, Range{0, 1}, "the share of the rest that it still counts"}},
        Playing([](const StrategyParameters& parameters, Tricks& tricks) {
            tricks.keptBackoff = parameters.at("keep");
        })};
}

StrategyKind
HideRetryKind()
{
    return {"hide-retry",
            "clears the Retry bit, so that its link seems to lose nothing",
            {LYING_SHARE},
            Playing([](const StrategyParameters& parameters, Tricks& tricks) {
                tricks.hiddenRetries = parameters.at("share");
            })};
}

StrategyKind
RenumberKind()
{
    return {
        "renumber",
        "clears the Retry bit and takes a new sequence number, so that a retry seems a new frame",
        {LYING_SHARE},
        Playing([](const StrategyParameters& parameters, Tricks& tricks) {
            tricks.hiddenRetries = parameters.at("share");
            tricks.renumbers = true;
        })};
}

StrategyKind
InflateRtsKind()
{
    return {"inflate-rts",
            "reserves too much in its RTS, which the AP's CTS repeats, and leaves its data clean",
            {{"extra", 1, Range{0, 32, Unit::MILLISECONDS}, "added to the Duration field"}},
            Playing([](const StrategyParameters& parameters, Tricks& tricks) {
                tricks.rtsExtensionUs = ToMicroseconds(parameters.at("extra") / 1000);
            })};
}

StrategyKind
PoliteKind()
{
    return {"polite",
            "backs off honestly while the AP interviews it, and uses its settings at other times",
            {ALSO_KEPT},
            Make<Polite>};
}

StrategyKind
FeignRetryKind()
{
    return {"feign-retry",
            "sets the Retry bit on every frame, so that the AP finds no first attempt to time",
            {ALSO_KEPT},
            Playing([](const StrategyParameters& parameters, Tricks& tricks) {
                tricks.feignsRetries = true;
                tricks.keptBackoff = parameters.at("keep");
            })};
}

StrategyKind
RaisedCarrierSenseKind()
{
    StrategyKind kind{"raised-carrier-sense",
                      "does not defer to weak signals",
                      {{"threshold",
                        -76,
                        Range{-82, 0},
                        "in dBm; it hears nothing weaker. The standard's is -82"}},
                      Playing([](const StrategyParameters& parameters, Tricks& tricks) {
                          tricks.carrierSenseDbm = parameters.at("threshold");
                      })};
    kind.changesCarrierSense = true;
    return kind;
}

} // namespace ns3::policing::built_in
