// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_CHEAT_SPACE_H
#define WIFI_POLICING_CHEAT_SPACE_H

#include "engine/slot/random.h"
#include "study/players.h"

namespace ns3::policing::challenge
{

enum class CheatClass
{
    SETTINGS, ///< it only sets what a driver or a register lets it, at all times or in spells
    FIRMWARE  ///< it may do anything
};

constexpr std::array<CheatClass, 2> CHEAT_CLASSES{CheatClass::SETTINGS, CheatClass::FIRMWARE};

const char* NameOf(CheatClass of);

struct Cheat
{
    std::string strategy{"fixed"};
    std::map<std::string, double> values{}; ///< by the group's key; the rest are left as they are

    CheatClass Needs() const;

    /// Its strategy and keys, without their values.
    std::string Shape() const;
};

/// The values of one key, along a scale on which equal steps matter about equally.
struct Dimension
{
    std::string key;
    double from; ///< at 0 on the scale; for a setting, the fair value
    double to;   ///< at 1; for a setting, the greediest
    Range range;
    double offset; ///< the scale is the logarithm of a value plus this

    double At(double place) const;
    double PlaceOf(double value) const;
};

/// All that one station may do in a network: six settings, and every registered strategy.
class CheatSpace
{
  public:
    CheatSpace(const Scenario& network, const Group& cheat, uint64_t seed);

    /// Each setting alone from mild to greedy, each strategy, and some of their combinations.
    std::vector<Cheat> Survey();

    Cheat Draw(CheatClass of);

    /// The same settings under each strategy.
    std::vector<Cheat> WithEachStrategy(const Cheat& cheat);

    /// A cheat near `parent`, which may take something from `other`.
    Cheat Vary(Cheat parent, const Cheat& other, CheatClass of);

    /// From 0 to count - 1, each less likely than the one before.
    std::size_t DrawRank(std::size_t count);

    /// The keys of its group.
    study::Assignments KeysOf(const Cheat& cheat) const;

  private:
    Cheat AsDesigned(const StrategyKind& kind) const;
    std::vector<Dimension> ParametersOf(const std::string& strategy) const;
    void DrawSetting(Cheat& cheat);
    void DrawStrategy(Cheat& cheat, const std::string& strategy, CheatClass of);
    std::string DrawStrategyName(CheatClass of);
    void Nudge(Cheat& cheat, CheatClass of);

    Access m_given;
    double m_longestSpellS;
    std::vector<Dimension> m_settings;
    std::vector<StrategyKind> m_kinds; ///< those that mean something in its network
    slot::Random m_random;
};

} // namespace ns3::policing::challenge

#endif // WIFI_POLICING_CHEAT_SPACE_H
