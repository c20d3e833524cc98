// SPDX-License-Identifier: GPL-2.0-only

#include "study/challenge/everyday-networks.h"

#include "scenario/idle-keys.h"
#include "study/challenge/cheat-space.h"
#include "study/challenge/quest.h"
#include "study/dice.h"

#include <boost/algorithm/string/predicate.hpp>
#include <fmt/format.h>

namespace ns3::policing::challenge
{
namespace
{

constexpr double SHORTEST_DURATION_S = 30;

template <typename Test>
void
EraseKeys(Section& section, Test test)
{
    auto& entries = section.entries;
    const auto goes = [&](const auto& entry) { return test(entry.first); };
    entries.erase(std::remove_if(entries.begin(), entries.end(), goes), entries.end());
}

/// Leaves out the groups' keys that have no effect.
Document
Tidied(Document network)
{
    if (const std::optional<Scenario> scenario = PlayableScenario(network, SlotEngine()))
    {
        for (std::size_t i = 0; i < network.groups.size(); ++i)
        {
            EraseKeys(network.groups[i], [&](const std::string& key) {
                return WhyIdle(*scenario, scenario->groups[i], key) != nullptr;
            });
        }
    }
    return network;
}

class Draw : Dice
{
  public:
    explicit Draw(uint32_t number)
        : Dice(number),
          m_standard(Standards()[m_random.Below(COMMON_STANDARDS)]),
          m_widthMhz(std::min<uint32_t>(m_standard.widestMhz, Pick({20, 20, 40, 80}))),
          m_reachM(Pick({6, 15, 25, 36, 36}))
    {
    }

    /// All honest. The first group is one station that could cheat, if that is wanted.
    std::string Network(bool withCheat, double durationS)
    {
        std::string toml =
            fmt::format("standard = '{}'\nduration = {}\n", m_standard.name, durationS);
        toml += m_standard.Aggregates() && m_widthMhz > 20
                    ? fmt::format("channel_width = {}\n", m_widthMhz)
                    : "";
        const bool neighbour = Chance(0.25);
        if (neighbour)
        {
            toml += fmt::format("[[aps]]\nname = 'home'\n[[aps]]\nname = 'neighbour'\nx = {}\n",
                                15 + m_random.Below(60));
        }
        if (withCheat)
        {
            toml += fmt::format("[[stations]]\nname = '{}'\n{}", CHEAT_GROUP, Link());
        }
        const uint32_t groups = (withCheat ? 1 : 2) + m_random.Below(3);
        for (uint32_t i = 0; i < groups + (neighbour ? 1 : 0); ++i)
        {
            toml += fmt::format("[[stations]]\nname = '{:c}'\n", 'a' + i);
            toml += i == groups ? "ap = 'neighbour'\n" : "";
            toml += Stations();
        }
        return toml;
    }

  private:
    /// Mostly the fastest that a link of this length carries with a margin, and else any below.
    std::string Rate(uint32_t metres)
    {
        const double wideDb = m_widthMhz == 20 ? 0 : (m_widthMhz == 40 ? 3 : 6);
        const double share = m_standard.dsss ? 1 : (PowerDbmAt(metres) + 86 - wideDb) / 32;
        const std::vector<uint32_t> mcss =
            m_standard.Aggregates() ? m_standard.Mcss(m_widthMhz, 1) : std::vector<uint32_t>();
        const auto all =
            static_cast<double>(mcss.empty() ? m_standard.ratesMbps.size() : mcss.size());
        const auto usable = static_cast<uint32_t>(std::clamp(all * share, 1.0, all));
        const uint32_t index = Chance(0.6) ? usable - 1 : m_random.Below(usable);
        return mcss.empty() ? fmt::format("rate = {}\n", m_standard.ratesMbps[index])
                            : fmt::format("mcs = {}\n", mcss[index]);
    }

    std::string Link()
    {
        const uint32_t metres = m_reachM - m_random.Below(Chance(0.5) ? m_reachM : m_reachM / 4);
        std::string toml = fmt::format("distance = {}\n", metres);
        toml += Chance(0.5) ? fmt::format("angle = {}\n", 30 * m_random.Below(12)) : "";
        toml += Rate(metres);
        if (Chance(0.4))
        {
            toml += fmt::format("frame_error_rate = {}\n", Pick({0.02, 0.05, 0.1, 0.2, 0.3}));
            toml += Chance(0.3) ? "error_burst = 4\n" : "";
        }
        return toml + (Chance(0.2) ? "rts = true\n" : "");
    }

    /// Voice and video carry only calls and streams, which is what they are for.
    std::string Traffic()
    {
        const double load = Pick({0.01, 0.05, 0.2, 0.5, 1.0});
        switch (m_random.Below(10))
        {
        case 0:
            return "access_category = 'voice'\ntraffic = 'constant'\nload = 0.064\npayload = 160\n";
        case 1:
            return fmt::format("access_category = 'video'\ntraffic = 'video'\nload = {}\n",
                               Pick({0.5, 1.0, 2.0}));
        case 2:
            return "access_category = 'background'\n";
        case 3:
        case 4:
            return fmt::format("traffic = 'poisson'\nload = {}\npayload = {}\n",
                               load,
                               Pick({200, 600, 1400}));
        case 5:
            return fmt::format("traffic = 'on-off'\nload = {}\noff_time = {}\n",
                               8 * load,
                               Pick({1, 3}));
        default:
            return Chance(0.5) ? "payload = 1400\n" : "";
        }
    }

    std::string Stations()
    {
        const std::string traffic = Traffic();
        const bool streams = traffic.find("video") != std::string::npos;
        const int count = streams ? Pick({1, 1, 2}) : Pick({1, 1, 1, 2, 2, 3, 4, 6, 12});
        std::string toml = count > 1 ? fmt::format("count = {}\n", count) : "";
        toml += Link();
        return toml + traffic + (Chance(0.2) ? "direction = 'down'\n" : "");
    }

    const Standard& m_standard;
    uint32_t m_widthMhz;
    uint32_t m_reachM;
};

Document
WithCheat(const Document& honest, uint32_t number, const Engine& engine)
{
    Warnings ignored;
    const Scenario network = ReadScenario(honest, ignored);
    RequireModelled(engine, network, honest.top.origin);
    CheatSpace space(network, network.groups[CHEAT], number);
    for (;;)
    {
        Document document = honest;
        for (const auto& [key, value] : space.KeysOf(space.Draw(CHEAT_CLASSES[number / 2 % 2])))
        {
            document.Override(InGroup(CHEAT_GROUP, key), value);
        }
        document = Tidied(document);
        const std::optional<Scenario> scenario = PlayableScenario(document, engine);
        if (scenario && scenario->IsCheat(scenario->groups[CHEAT]))
        {
            return document;
        }
    }
}

double
NumberOr(const Section& section, const std::string& key, double otherwise)
{
    const Value* value = section.Find(key);
    return value != nullptr ? std::get<double>(value->data) : otherwise;
}

} // namespace

Document
DrawEverydayNetwork(uint32_t number, const Brief& brief, const Engine& engine)
{
    const bool withCheat = number % 2 == 0;
    Document network =
        Tidied(Document::Parse(Draw(number).Network(withCheat, brief.honestDurationS),
                               fmt::format("network {}", number)));
    network = withCheat ? WithCheat(network, number, engine) : network;
    brief.Police(network);
    return network;
}

std::vector<Document>
SimplerThan(const Document& network)
{
    std::vector<Document> simpler;
    const auto add = [&]() -> Document& { return simpler.emplace_back(network); };
    const auto isNextDoor = [](const Section& group) { return group.Find("ap") != nullptr; };
    const std::vector<Section>& groups = network.groups;
    if (!network.aps.empty())
    {
        Document& alone = add();
        alone.aps.clear();
        alone.groups.erase(std::remove_if(alone.groups.begin(), alone.groups.end(), isNextDoor),
                           alone.groups.end());
    }
    for (std::size_t i = 0; i < groups.size(); ++i)
    {
        std::vector<Section>& fewer = add().groups;
        fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
    }
    for (std::size_t i = 0; i < groups.size(); ++i)
    {
        if (const double count = NumberOr(groups[i], "count", 1); count > 2)
        {
            add().groups[i].Set("count", {std::ceil(count / 2)});
        }
    }
    for (std::size_t i = 0; i < groups.size(); ++i)
    {
        // A call or a stream must not turn into bulk traffic, nor a rate outrun its link.
        const bool privileged = groups[i].Find("access_category") != nullptr;
        const bool far = groups[i].Find("distance") != nullptr;
        for (const auto& entry : groups[i].entries)
        {
            const std::string& key = entry.first;
            const bool stays =
                key == "name" || key == "ap" || key == "load" || (key == "traffic" && privileged) ||
                ((key == "rate" || key == "mcs") && far) || boost::starts_with(key, "strategy.");
            if (!stays)
            {
                EraseKeys(add().groups[i], [&](const std::string& one) {
                    return one == key || (key == "traffic" && (one == "load" || one == "off_time"));
                });
            }
        }
    }
    if (network.top.Find("channel_width") != nullptr)
    {
        EraseKeys(add().top, [](const std::string& key) { return key == "channel_width"; });
    }
    if (const double halfS = NumberOr(network.top, "duration", 0) / 2; halfS >= SHORTEST_DURATION_S)
    {
        add().top.Set("duration", {halfS});
    }
    return simpler;
}

} // namespace ns3::policing::challenge
