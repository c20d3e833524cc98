// SPDX-License-Identifier: GPL-2.0-only

#include "policing-strategy-player.h"
#include "selfish-sta-wifi-mac.h"

#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <set>
#include <sstream>
#include <utility>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(SelfishStaWifiMac);

using namespace policing;

template <auto FIELD, typename Value>
void
SelfishStaWifiMac::SetCheat(Value value)
{
    m_cheat.*FIELD = value;
    if (m_player)
    {
        m_player->Play();
    }
    else
    {
        ApplyCheat();
    }
}

template <auto FIELD, typename Value>
Value
SelfishStaWifiMac::GetCheat() const
{
    return m_cheat.*FIELD;
}

template <auto FIELD>
void
SelfishStaWifiMac::SetStrategy(std::string text)
{
    NS_ABORT_MSG_UNLESS(m_ownLinks.empty(),
                        "SelfishStaWifiMac: the strategy cannot change during a run");
    this->*FIELD = std::move(text);
}

template <auto FIELD>
std::string
SelfishStaWifiMac::GetStrategy() const
{
    return this->*FIELD;
}

void
SelfishStaWifiMac::SetCheatLinks(std::string text)
{
    constexpr int LAST_LINK = 14;
    std::string spaced = text;
    std::replace(spaced.begin(), spaced.end(), ',', ' ');
    std::istringstream items(spaced);
    std::set<uint8_t> links;
    for (int link = 0; !(items >> std::ws).eof();)
    {
        NS_ABORT_MSG_UNLESS(items >> link && link >= 0 && link <= LAST_LINK,
                            "SelfishStaWifiMac: CheatLinks is \""
                                << text << "\"; allowed: link IDs as in 0,2, or nothing for all");
        links.insert(static_cast<uint8_t>(link));
    }
    m_cheatLinks.assign(links.begin(), links.end());
    ApplyCheat();
    PlayTricks();
}

void
SelfishStaWifiMac::WarnOfIdleCheatLinks()
{
    const std::vector<uint8_t> own = compat::LinksOf(*this);
    if (!std::includes(own.begin(), own.end(), m_cheatLinks.begin(), m_cheatLinks.end()) &&
        !std::exchange(m_warned, true))
    {
        std::clog << "SelfishStaWifiMac " << GetAddress() << ": CheatLinks is " << GetCheatLinks()
                  << ", but the station lacks some of those links\n";
    }
}

std::string
SelfishStaWifiMac::GetCheatLinks() const
{
    std::string text;
    for (const uint8_t link : m_cheatLinks)
    {
        text += (text.empty() ? "" : ",") + std::to_string(link);
    }
    return text;
}

void
SelfishStaWifiMac::SetCategory(std::string name)
{
    NS_ABORT_MSG_UNLESS(m_ownLinks.empty(),
                        "SelfishStaWifiMac: AccessCategory cannot change during a run");
    for (const std::vector<std::string>& names :
         {CategoryNames(), std::vector<std::string>{"AC_BE", "AC_BK", "AC_VI", "AC_VO"}})
    {
        if (const auto found = std::find(names.begin(), names.end(), name); found != names.end())
        {
            m_category = static_cast<AcIndex>(found - names.begin());
            return;
        }
    }
    NS_FATAL_ERROR("SelfishStaWifiMac: no AccessCategory is called "
                   << name << "; allowed: best-effort, background, video, voice");
}

std::string
SelfishStaWifiMac::GetCategory() const
{
    return CategoryNames().at(m_category);
}

TypeId
SelfishStaWifiMac::GetTypeId()
{
    using Self = SelfishStaWifiMac;
    static const TypeId tid =
        TypeId("ns3::SelfishStaWifiMac")
            .SetParent<StaWifiMac>()
            .SetGroupName("WifiPolicing")
            .AddConstructor<Self>()
            .AddAttribute("AccessCategory",
                          "Where it cheats: best-effort, background, video or voice.",
                          StringValue("best-effort"),
                          MakeStringAccessor(&Self::SetCategory, &Self::GetCategory),
                          MakeStringChecker())
            .AddAttribute("CwMin",
                          "The first backoff is drawn from 0..CwMin; 65535 to be honest.",
                          UintegerValue(HONEST),
                          MakeUintegerAccessor(&Self::SetCheat<&Access::cwMin, uint32_t>,
                                               &Self::GetCheat<&Access::cwMin, uint32_t>),
                          MakeUintegerChecker<uint32_t>(0, HONEST))
            .AddAttribute("CwMax",
                          "The window stops doubling here, and CwMin is cut to it; 65535 to be "
                          "honest.",
                          UintegerValue(HONEST),
                          MakeUintegerAccessor(&Self::SetCheat<&Access::cwMax, uint32_t>,
                                               &Self::GetCheat<&Access::cwMax, uint32_t>),
                          MakeUintegerChecker<uint32_t>(0, HONEST))
            .AddAttribute("Aifsn",
                          "The slots waited after SIFS, up to 255; 65535 to be honest.",
                          UintegerValue(HONEST),
                          MakeUintegerAccessor(&Self::SetCheat<&Access::aifsn, uint32_t>,
                                               &Self::GetCheat<&Access::aifsn, uint32_t>),
                          MakeUintegerChecker<uint32_t>(0, HONEST))
            .AddAttribute("TxopLimit",
                          "How long it keeps the medium, rounded down to 32 us; needs QoS. "
                          "Negative to be honest.",
                          TimeValue(Access().txopLimit),
                          MakeTimeAccessor(&Self::SetCheat<&Access::txopLimit, Time>,
                                           &Self::GetCheat<&Access::txopLimit, Time>),
                          MakeTimeChecker(Time::Min(), MicroSeconds(MAX_NAV_US)))
            .AddAttribute("NavExtension",
                          "What it adds to the Duration field of its data frames.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&Self::SetCheat<&Access::navExtension, Time>,
                                           &Self::GetCheat<&Access::navExtension, Time>),
                          MakeTimeChecker(Seconds(0), MicroSeconds(MAX_NAV_US)))
            .AddAttribute("CheatLinks",
                          "The IDs of the links on which it cheats, as in 0,2; empty for all.",
                          StringValue(""),
                          MakeStringAccessor(&Self::SetCheatLinks, &Self::GetCheatLinks),
                          MakeStringChecker())
            .AddAttribute("Strategy",
                          "How it uses those settings over time, such as on-off or watchful.",
                          StringValue("fixed"),
                          MakeStringAccessor(&Self::SetStrategy<&Self::m_strategy>,
                                             &Self::GetStrategy<&Self::m_strategy>),
                          MakeStringChecker())
            .AddAttribute("StrategyParameters",
                          "The parameters of that strategy, as in on=5,off=20.",
                          StringValue(""),
                          MakeStringAccessor(&Self::SetStrategy<&Self::m_strategyParameters>,
                                             &Self::GetStrategy<&Self::m_strategyParameters>),
                          MakeStringChecker());
    return tid;
}

} // namespace ns3
