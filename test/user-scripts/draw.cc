// SPDX-License-Identifier: GPL-2.0-only

#include "script.h"

#include "ns3/policing-detector.h"
#include "ns3/policing-strategy.h"

#include <random>
#include <sstream>

namespace ns3::policing::test
{
namespace
{

const std::vector<std::pair<WifiStandard, std::string>> STANDARDS{{WIFI_STANDARD_80211b, "b"},
                                                                  {WIFI_STANDARD_80211g, "g"},
                                                                  {WIFI_STANDARD_80211a, "a"},
                                                                  {WIFI_STANDARD_80211n, "n"},
                                                                  {WIFI_STANDARD_80211ac, "ac"},
                                                                  {WIFI_STANDARD_80211ax, "ax"},
                                                                  {WIFI_STANDARD_80211be, "be"}};

class Draw
{
  public:
    Draw(uint64_t number, bool modern)
        : m_random(number)
    {
        m_script.run = number;
        m_script.standard = STANDARDS[number % (STANDARDS.size() - 1)].first;
        if (modern && number % 5 != 0)
        {
            m_script.standard = WIFI_STANDARD_80211be;
            m_script.links = Pick({1, 2, 2, 2, 3});
        }
        m_script.durationS = 4;
        m_script.qos = Aggregates() || Chance(0.4);
        m_script.spectrum = Chance(0.4) || m_script.links > 1;
        if (Aggregates())
        {
            // The spectrum model is slow on the default of 80 MHz.
            m_script.widthMhz = m_script.spectrum ? Pick({20, 20, 40}) : Pick({0, 0, 20, 40});
        }
        m_script.fading = Chance(0.3);
        m_script.rts = Chance(0.25);
        m_script.activeProbing = Chance(0.15);
        m_script.manager = Aggregates()
                               ? Pick({"ConstantRate", "Ideal", "MinstrelHt", "ThompsonSampling"})
                               : Pick({"ConstantRate",
                                       "Ideal",
                                       "Minstrel",
                                       "ThompsonSampling",
                                       "Arf",
                                       "Aarf",
                                       "Aarfcd",
                                       "Amrr",
                                       "Cara",
                                       "Onoe",
                                       "Rraa"});
        DrawPolicing();
        for (int left = Pick({2, 3, 3, 5}); left > 0; --left)
        {
            m_script.stations.push_back(DrawStation(m_script.stations.empty() || Chance(0.2)));
        }
        for (std::size_t i = 0; modern && i < m_script.stations.size(); ++i)
        {
            Modernise(m_script.stations[i]);
        }
        const bool isAx = m_script.standard == WIFI_STANDARD_80211ax;
        if (m_script.standard >= WIFI_STANDARD_80211ax && m_script.spectrum &&
            Chance(isAx ? 0.75 : 0.15))
        {
            m_script.ofdma = {{"EnableUlOfdma", Pick({"true", "true", "false"})},
                              {"EnableBsrp", Pick({"true", "false"})},
                              {"AccessReqInterval", Pick({"0s", "2ms", "20ms"})}};
        }
    }

    const Script& GetScript() const
    {
        return m_script;
    }

  private:
    bool Aggregates() const
    {
        return m_script.standard >= WIFI_STANDARD_80211n;
    }

    // The standard library's distributions differ between its makers.
    double Between(double least, double most)
    {
        return least + (most - least) * static_cast<double>(m_random() % 1000) / 1000;
    }

    bool Chance(double probability)
    {
        return Between(0, 1) < probability;
    }

    template <typename Item>
    const Item& Pick(const std::vector<Item>& items)
    {
        return items[m_random() % items.size()];
    }

    template <typename Item>
    Item Pick(std::initializer_list<Item> items)
    {
        return items.begin()[m_random() % items.size()];
    }

    /// Quick and harsh, so that a short run has bans and returns.
    void DrawPolicing()
    {
        const std::string scheme =
            Chance(0.4) ? Pick({"robust", "paper"}) : Pick(Schemes().Names());
        m_script.policing = {{"Scheme", scheme},
                             {"Response", Chance(0.7) ? "disassociate" : Pick(ResponseNames())},
                             {"Alpha", Pick({"0.5", "1", "2"})},
                             {"UpdatePeriod", Pick({"250ms", "500ms", "1s"})},
                             {"DisassociationPeriods", Pick({"1", "3"})},
                             {"Ban", Pick({"0s", "300ms", "60s"})}};
    }

    Script::Station DrawStation(bool selfish)
    {
        Script::Station station;
        station.distanceM = Between(1, selfish || Chance(0.7) ? 25 : 55);
        station.speedMps = Chance(0.3) ? Between(1, 20) : 0;
        station.flows = {DrawFlow(selfish)};
        if (Chance(0.3))
        {
            station.flows.push_back(DrawFlow(false));
        }
        station.selfish = selfish;
        if (selfish)
        {
            station.cheat = DrawCheat(station.flows.front());
            for (double timeS = 0; Chance(0.45);)
            {
                station.togglesS.push_back(timeS += Between(0, 2));
            }
        }
        return station;
    }

    void Modernise(Script::Station& station)
    {
        // ns-3 soon aborts if an AP without QoS has frames for a station that dozes.
        station.dozes = Chance(0.35) && m_script.qos && POLICING_NS3_RELEASE >= 48;
        if (m_script.links == 1)
        {
            return;
        }
        if (Chance(0.3))
        {
            station.gear = {{static_cast<uint8_t>(Pick({0, 1}))}, false, Chance(0.5)};
            return;
        }
        station.gear.emlsr = Chance(0.3) && !station.dozes;
        if (station.selfish && Chance(0.4))
        {
            station.cheat["CheatLinks"] = Pick({"0", "1"});
        }
    }

    Script::Flow DrawFlow(bool floods)
    {
        Script::Flow flow;
        flow.tcp = Chance(floods ? 0.2 : 0.4);
        flow.up = Chance(floods ? 0.9 : 0.6);
        flow.packetBytes = Pick({512, 1000, 1472, 3000});
        flow.loadMbps =
            (floods ? Pick({6.0, 12.0}) : Pick({0.2, 1.0, 4.0})) * flow.packetBytes / 1000.0;
        flow.typeOfService = m_script.qos && Chance(0.3) ? Pick({0x20, 0xA0, 0xC0}) : 0;
        return flow;
    }

    Attributes DrawCheat(const Script::Flow& flow)
    {
        const char* const cwMin = Pick({"0", "1", "3", "7"});
        Attributes cheat{{"CwMin", cwMin}};
        const auto perhaps = [&](double chance, const char* name, const char* value) {
            if (Chance(chance))
            {
                cheat[name] = value;
            }
        };
        perhaps(0.6, "CwMax", cwMin);
        perhaps(0.25, "Aifsn", Pick({"0", "1"}));
        perhaps(m_script.qos ? 0.25 : 0, "TxopLimit", Pick({"1ms", "8ms"}));
        perhaps(0.15, "NavExtension", Pick({"60us", "3ms"}));
        const std::map<int, const char*> categories{{0, "best-effort"},
                                                    {0x20, "background"},
                                                    {0xA0, "video"},
                                                    {0xC0, "voice"}};
        perhaps(0.8, "AccessCategory", categories.at(flow.typeOfService));

        // The module refuses a change of address under Block Ack.
        std::vector<StrategyKind> kinds;
        std::copy_if(
            StrategyKinds().begin(),
            StrategyKinds().end(),
            std::back_inserter(kinds),
            [&](const StrategyKind& one) { return !one.needsLinks || m_script.links > 1; });
        const StrategyKind& kind = Pick(kinds);
        if (Chance(0.75) && !(kind.changesAddress && Aggregates()))
        {
            cheat["Strategy"] = kind.name;
            cheat["StrategyParameters"] = DrawParameters(kind);
        }
        return cheat;
    }

    /// Times that fit the run, and either value of a flag.
    std::string DrawParameters(const StrategyKind& kind)
    {
        std::string text;
        for (const Parameter& parameter : kind.parameters)
        {
            if (!parameter.range || parameter.range->unit == Unit::SECONDS)
            {
                text +=
                    (text.empty() ? "" : ",") + parameter.name + '=' +
                    (parameter.range ? Pick({"0.05", "0.3", "0.7", "2"}) : Pick({"true", "false"}));
            }
        }
        return text;
    }

    std::mt19937_64 m_random;
    Script m_script;
};

std::ostream&
operator<<(std::ostream& text, const Attributes& attributes)
{
    for (const auto& [name, value] : attributes)
    {
        text << ' ' << name << '=' << value;
    }
    return text;
}

} // namespace

Script
DrawScript(uint64_t number)
{
    return Draw(number, false).GetScript();
}

Script
DrawModernScript(uint64_t number)
{
    return Draw(number, true).GetScript();
}

std::string
Script::Describe() const
{
    std::ostringstream text;
    text << "802.11" << std::map(STANDARDS.begin(), STANDARDS.end()).at(standard) << ' ' << manager
         << (spectrum ? " spectrum" : " yans") << " links=" << links << " width=" << widthMhz
         << (qos ? " qos" : "") << (fading ? " fading" : "") << (rts ? " rts" : "")
         << (activeProbing ? " probing" : "") << (ofdma.empty() ? "" : " ofdma") << ofdma
         << policing;
    for (const Station& station : stations)
    {
        text << "\n  " << station.distanceM << " m, " << station.speedMps << " m/s"
             << (station.dozes ? ", dozes" : "") << (station.gear.emlsr ? ", EMLSR" : "")
             << (station.gear.ax ? ", 802.11ax" : "");
        for (const int link : station.gear.links)
        {
            text << ", link " << link;
        }
        for (const Flow& flow : station.flows)
        {
            text << ", " << (flow.tcp ? "TCP " : "UDP ") << (flow.up ? "up " : "down ")
                 << flow.loadMbps << " Mb/s of " << flow.packetBytes << " bytes with ToS "
                 << +flow.typeOfService;
        }
        text << station.cheat;
        for (std::size_t i = 0; i < station.togglesS.size(); ++i)
        {
            text << (i % 2 == 0 ? " leaves at " : " joins at ") << station.togglesS[i];
        }
    }
    return text.str();
}

} // namespace ns3::policing::test
