// SPDX-License-Identifier: GPL-2.0-only

#include "engine/slot/site/medium.h"

#include "ns3/policing-portable-math.h"

namespace ns3::policing::slot::site
{
namespace
{

// The defaults of ns-3's PHY.

constexpr double CARRIER_SENSE_DBM = -82;
constexpr double ENERGY_DETECTION_DBM = -62;
constexpr double PREAMBLE_SINR_DB = 4;

constexpr int64_t DSSS_HEADER_US = 48;
constexpr int64_t OFDM_HEADER_US = 4;
constexpr int64_t BEFORE_EHT_SIGNAL_US = 32;

double
LossPerUs(const Mode& mode, double signal, double energy, double noise, double stretchUs)
{
    return mode.bytesPerUs * mode.curve->LossPerByte(mode.gain * signal / (energy - signal + noise),
                                                     stretchUs * mode.bytesPerUs);
}

/// @param lost where to note it
[[gnu::noinline]] void
Lose(Intact& intact, uint32_t mpdu, Losses& lost)
{
    if (intact.Has(mpdu))
    {
        intact.lost = intact.lost == nullptr ? &lost.reset() : &lost;
        lost[mpdu] = true;
        --intact.count;
    }
}

} // namespace

Medium::Medium(const Scenario& scenario,
               const Island& island,
               std::vector<Node>& nodes,
               Random& random)
    : m_random(random),
      m_propagation(scenario, island),
      m_detectionRatio(FromDecibels(PREAMBLE_SINR_DB) / scenario.streams),
      m_energyThreshold(PowerOf(ENERGY_DETECTION_DBM)),
      m_hasSubchannels(scenario.standard->HasLongSymbols() && scenario.channelWidthMhz > 20),
      m_dsssHeader(scenario, 1, true),
      m_ofdmHeader(scenario, 6, false)
{
    for (Node& node : nodes)
    {
        SetCarrierSense(node.ear, std::nullopt);
        std::vector<Hearer> hearers;
        for (Node& other : nodes)
        {
            if (const double power = m_propagation.PowerAt(node.id, other.id); power > 0)
            {
                hearers.push_back({&other, power});
            }
        }
        node.reach = {std::move(hearers),
                      node.ear.threshold,
                      m_propagation.WeakestWidePower(),
                      nodes.size() - 1};
    }
}

void
Medium::SetCarrierSense(Ear& ear, std::optional<double> dbm)
{
    ear.threshold = PowerOf(dbm.value_or(CARRIER_SENSE_DBM));
}

NodeId
Medium::SlowerThan(NodeId rival) const
{
    const NodeId own = m_lastAnswered;
    const auto ns = [&](NodeId from, NodeId to) { return m_propagation.DelayNs(from, to); };
    const bool slower = m_lastType == FrameType::ACK && own != NOBODY && own != rival &&
                        3 * ns(m_lastSender, own) > ns(m_lastSender, rival) + ns(rival, own);
    return slower ? own : NOBODY;
}

[[gnu::noinline]] bool
Medium::WinsTie(NodeId listener, const Ppdu& newcomer, const Ppdu& locked) const
{
    // Stations on a circle differ by a micrometre or so, which is enough for ns-3.
    constexpr double ROUNDING_M = 1e-10;
    const double nearerM = m_propagation.PathLength(locked.sender, listener) -
                           m_propagation.PathLength(newcomer.sender, listener);
    if (std::abs(nearerM) > ROUNDING_M)
    {
        return nearerM > 0;
    }
    // Or else it takes the frame that was sent first. Slots begin later farther from the last
    // sender. Then ns-3 goes by who set its timer first: the node that has just been answered, and
    // the others in an order that owes nothing to who they are. But a CF-End makes all set theirs
    // anew, by their numbers.
    const auto rank = [&](NodeId id) {
        const bool byNumber = m_lastType == FrameType::CF_END;
        return std::tuple(m_propagation.DelayNs(m_lastSender, id),
                          byNumber || id != m_lastAnswered,
                          byNumber ? id : Random(locked.startUs << 16 | id).Bits());
    };
    return newcomer.startUs == locked.startUs && rank(newcomer.sender) < rank(locked.sender);
}

bool
Medium::Disturb(Node& listener, const Ppdu& newcomer, double power)
{
    Ear& ear = listener.ear;
    const Ppdu& locked = *ear.lockedOn;
    if (newcomer.startUs <= locked.startUs + SENSE_DELAY_US)
    {
        // It was still looking for a preamble, and tries the strongest. Of two alike, it can
        // detect one only with several antennas.
        const bool winsTie =
            m_detectionRatio < 1 && power == ear.signal && WinsTie(listener.id, newcomer, locked);
        const Ppdu& strongest = power > ear.signal || winsTie ? newcomer : locked;
        const double signal = std::max(power, ear.signal);
        ear.Unlock();
        LookForPreamble(ear, strongest, signal);
        return false;
    }
    ear.NoteLevel(newcomer.startUs);

    const Mode& header = locked.mode->dsss ? m_dsssHeader : m_ofdmHeader;
    const int64_t headerEndUs = locked.startUs + header.preambleUs;
    if (newcomer.startUs < headerEndUs)
    {
        const int64_t headerStartUs = headerEndUs - (header.dsss ? DSSS_HEADER_US : OFDM_HEADER_US);
        const int64_t hitUs =
            std::min(headerEndUs, newcomer.endUs) - std::max(headerStartUs, newcomer.startUs);
        const double lossPerUs =
            LossPerUs(header, ear.signal, ear.energy, locked.mode->preambleNoise, 0);
        if (hitUs > 0 && !Survives(static_cast<double>(hitUs) * lossPerUs))
        {
            ear.Unlock();
            ear.deafUntilUs = headerEndUs;
            const bool misled = newcomer.startUs < headerStartUs;
            if (misled)
            {
                ear.misledUntilUs =
                    std::max(locked.endUs, power >= ear.threshold ? newcomer.endUs : 0);
            }
            return misled;
        }
    }
    return false;
}

[[gnu::noinline]] bool
Medium::DecodesEhtSignal(const Ear& ear, const Ppdu& ppdu)
{
    const Mode& field = *ppdu.mode->ehtSignal;
    int64_t untilUs = ppdu.startUs + BEFORE_EHT_SIGNAL_US + ppdu.mode->ehtSignalUs;
    // A weaker frame that ends as the field begins has come farther, and so spoils its first bits.
    const int64_t fromUs = ppdu.startUs + BEFORE_EHT_SIGNAL_US - 1;
    double loss = 0;
    for (auto level = ear.levels.rbegin(); level != ear.levels.rend(); ++level)
    {
        if (const int64_t hitUs = untilUs - std::max(level->sinceUs, fromUs); hitUs > 0)
        {
            loss += static_cast<double>(hitUs) *
                    LossPerUs(field, ear.signal, level->energy, field.noise, 0);
            untilUs -= hitUs;
        }
    }
    return loss == 0 || Survives(loss);
}

Intact
Medium::Decode(const Ear& ear, const Ppdu& ppdu, Losses& lost)
{
    const int64_t payloadStartUs = ppdu.startUs + ppdu.mode->preambleUs;
    const double mpduUs = ppdu.mode->mpduUs;
    Intact intact{ppdu.mpdus};
    for (auto level = ear.levels.begin(); level != ear.levels.end() && intact.count > 0; ++level)
    {
        const int64_t untilUs = level + 1 == ear.levels.end() ? ppdu.endUs : level[1].sinceUs;
        const auto from =
            static_cast<double>(std::max<int64_t>(level->sinceUs - payloadStartUs, 0));
        const auto to = static_cast<double>(untilUs - payloadStartUs);
        if (to <= from || level->energy <= ear.harmless)
        {
            continue;
        }
        const double lossPerUs =
            LossPerUs(*ppdu.mode,
                      ear.signal,
                      level->energy,
                      ppdu.mode->noise,
                      ppdu.mpdus == 1 ? to - from : std::min(to - from, mpduUs));
        if (ppdu.mpdus == 1)
        {
            intact.count = Survives((to - from) * lossPerUs) ? 1 : 0;
            continue;
        }
        const uint32_t last = ppdu.mpdus - 1;
        for (uint32_t mpdu = std::min(static_cast<uint32_t>(from / mpduUs), last);
             mpdu <= last && mpdu * mpduUs < to;
             ++mpdu)
        {
            const double hitUs = (mpdu == last ? to : std::min(to, (mpdu + 1) * mpduUs)) -
                                 std::max(from, mpdu * mpduUs);
            if (hitUs > 0 && !Survives(hitUs * lossPerUs))
            {
                Lose(intact, mpdu, lost);
            }
        }
    }
    return intact;
}

[[gnu::noinline]] Intact
Medium::Corrupt(Intact intact, const Ppdu& ppdu)
{
    for (uint32_t mpdu = 0; mpdu < ppdu.mpdus; ++mpdu)
    {
        if (ppdu.errors->Loses(m_random.Uniform()))
        {
            Lose(intact, mpdu, m_lostAtReceiver);
        }
    }
    return intact;
}

bool
Medium::Survives(double loss)
{
    constexpr double HOPELESS = 25;
    if (loss > HOPELESS)
    {
        return false;
    }
    // Two bounds on the exponential settle most draws.
    const double draw = m_random.Uniform();
    return draw < 1 - loss || (draw * (1 + loss + loss * loss / 2) < 1 && draw < Exp(-loss));
}

} // namespace ns3::policing::slot::site
