// SPDX-License-Identifier: GPL-2.0-only

#include "policing-ap-wifi-mac.h"
#include "policing-fair-rules.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(PolicingApWifiMac);

using namespace policing;

namespace
{

template <typename Choice>
Choice
Named(const std::string& name, const std::vector<std::string>& names)
{
    std::string refusal = '"' + name + "\" is not one of:";
    for (std::size_t i = 0; i < names.size(); ++i)
    {
        if (names[i] == name)
        {
            return static_cast<Choice>(i);
        }
        refusal.append(" ").append(names[i]);
    }
    throw std::invalid_argument(refusal);
}

} // namespace

TypeId
PolicingApWifiMac::GetTypeId()
{
    using Self = PolicingApWifiMac;
    const Policy defaults;
    const char* const stationValue = "ns3::PolicingApWifiMac::StationValueCallback";
    static const TypeId tid =
        TypeId("ns3::PolicingApWifiMac")
            .SetParent<ApWifiMac>()
            .SetGroupName("WifiPolicing")
            .AddConstructor<Self>()
            .AddAttribute("Enabled",
                          "Whether to police. If not, the AP only measures.",
                          BooleanValue(defaults.enabled),
                          MakeBooleanAccessor(&Self::m_enabled),
                          MakeBooleanChecker())
            .AddAttribute("Scheme",
                          "How cheats are found: paper, robust, or another registered name.",
                          StringValue(defaults.scheme),
                          MakeStringAccessor(&Self::m_scheme),
                          MakeStringChecker())
            .AddAttribute("SchemeParameters",
                          "The parameters of that scheme, as in gamma=0.8,threshold=2.",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_schemeParameters),
                          MakeStringChecker())
            .AddAttribute("Radio",
                          "What detectors are told: ideal, or commodity for only what a real chip "
                          "can tell.",
                          StringValue("ideal"),
                          MakeStringAccessor(&Self::m_radio),
                          MakeStringChecker())
            .AddAttribute("Response",
                          "What follows an alarm of a scheme that only detects: none, suppress or "
                          "disassociate.",
                          StringValue("none"),
                          MakeStringAccessor(&Self::m_response),
                          MakeStringChecker())
            .AddAttribute("SuppressionProbability",
                          "The P_NACK of the response suppress.",
                          DoubleValue(defaults.suppression),
                          MakeDoubleAccessor(&Self::m_suppression),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("Hold",
                          "How long an alarm, and that response, last.",
                          TimeValue(Seconds(defaults.holdS)),
                          MakeTimeAccessor(&Self::m_hold),
                          MakeTimeChecker(MilliSeconds(1), Seconds(1e7)))
            .AddAttribute("Ban",
                          "How long a station that a detector disassociates is kept out; it "
                          "doubles each time.",
                          TimeValue(Seconds(defaults.banS)),
                          MakeTimeAccessor(&Self::m_ban),
                          MakeTimeChecker(Seconds(0), Seconds(1e7)))
            .AddAttribute("Alpha",
                          "How fast the penalty follows a station's excess rate.",
                          DoubleValue(defaults.alpha),
                          MakeDoubleAccessor(&Self::m_alpha),
                          MakeDoubleChecker<double>(1e-6, 10))
            .AddAttribute("UpdatePeriod",
                          "The time between updates of the penalties.",
                          TimeValue(Seconds(10)),
                          MakeTimeAccessor(&Self::m_updatePeriod),
                          MakeTimeChecker(MilliSeconds(1)))
            .AddAttribute(
                "ControlLaw",
                "The name of the law that turns rates into penalties: algorithm-1 or credit.",
                StringValue(defaults.controlLaw),
                MakeStringAccessor(&Self::m_controlLaw),
                MakeStringChecker())
            .AddAttribute("ControlLawParameters",
                          "The parameters of that law, as in gain=0.5.",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_controlLawParameters),
                          MakeStringChecker())
            .AddAttribute("Estimator",
                          "The name of the fair-rate estimator: virtual-mac or printed.",
                          StringValue(defaults.estimator),
                          MakeStringAccessor(&Self::m_estimator),
                          MakeStringChecker())
            .AddAttribute("Disassociate",
                          "Whether to disassociate a station that suppression cannot slow.",
                          BooleanValue(defaults.disassociate),
                          MakeBooleanAccessor(&Self::m_disassociate),
                          MakeBooleanChecker())
            .AddAttribute("DisassociationPeriods",
                          "How many periods in a row it must stay above the fair rate at "
                          "P_NACK = 1.",
                          UintegerValue(defaults.disassociationPeriods),
                          MakeUintegerAccessor(&Self::m_disassociationPeriods),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("Surcharge",
                          "Whether frames that skip the backoff countdown count twice.",
                          BooleanValue(defaults.surcharge),
                          MakeBooleanAccessor(&Self::m_surcharge),
                          MakeBooleanChecker())
            .AddAttribute("FairCwMin",
                          "A fair best-effort station's CWmin, which a QoS AP advertises; 0 leaves "
                          "it as it is.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::m_fairCwMin),
                          MakeUintegerChecker<uint32_t>(0, 32767))
            .AddAttribute("FairCwMax",
                          "Its CWmax.",
                          UintegerValue(Backoff().cwMax),
                          MakeUintegerAccessor(&Self::m_fairCwMax),
                          MakeUintegerChecker<uint32_t>(1, 32767))
            .AddAttribute("FairAifsn",
                          "Its AIFSN; 0 leaves it as it is.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::m_fairAifsn),
                          MakeUintegerChecker<uint32_t>(0, 15))
            .AddAttribute("FairRetryLimit",
                          "A fair station's attempts a frame; 0 for 7, or for no limit where "
                          "Block Ack is used.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::m_fairRetryLimit),
                          MakeUintegerChecker<uint32_t>(0, FairRules::UNLIMITED_RETRIES))
            .AddAttribute("MemorySize",
                          "The bytes of shared memory that the firmware starts with.",
                          UintegerValue(layout::CARD_BYTES),
                          MakeUintegerAccessor(&Self::m_memorySize),
                          MakeUintegerChecker<uint32_t>(layout::CARD_BYTES, layout::LARGE_BYTES))
            .AddAttribute("GrowMemory",
                          "When a station does not fit: move to the large memory and say so, or "
                          "else stop the simulation.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Self::m_growMemory),
                          MakeBooleanChecker())
            .AddTraceSource("Penalty",
                            "A station's penalty, p, after each update.",
                            MakeTraceSourceAccessor(&Self::m_penaltyTrace),
                            stationValue)
            .AddTraceSource("NackProbability",
                            "A station's P_NACK after each update.",
                            MakeTraceSourceAccessor(&Self::m_nackProbabilityTrace),
                            stationValue)
            .AddTraceSource("AttemptRate",
                            "A station's rate, x, over each period: intact frames a second.",
                            MakeTraceSourceAccessor(&Self::m_attemptRateTrace),
                            stationValue)
            .AddTraceSource("FairRate",
                            "The fair rate that it was compared with, in the same unit.",
                            MakeTraceSourceAccessor(&Self::m_fairRateTrace),
                            stationValue)
            .AddTraceSource("Suppression",
                            "A frame from this station was dropped without a response.",
                            MakeTraceSourceAccessor(&Self::m_suppressionTrace),
                            "ns3::Mac48Address::TracedCallback")
            .AddTraceSource("Disassociation",
                            "This station was disassociated for cheating.",
                            MakeTraceSourceAccessor(&Self::m_disassociationTrace),
                            "ns3::Mac48Address::TracedCallback")
            .AddTraceSource("Flagged",
                            "The scheme has newly judged this station a cheat.",
                            MakeTraceSourceAccessor(&Self::m_flaggedTrace),
                            "ns3::Mac48Address::TracedCallback")
            .AddTraceSource("SuppressionOnLink",
                            "Suppression, with the link of the frame.",
                            MakeTraceSourceAccessor(&Self::m_suppressionOnLinkTrace),
                            "ns3::PolicingApWifiMac::StationLinkCallback")
            .AddTraceSource("FlaggedOnLink",
                            "Flagged, with the link that gave the station away.",
                            MakeTraceSourceAccessor(&Self::m_flaggedOnLinkTrace),
                            "ns3::PolicingApWifiMac::StationLinkCallback")
            .AddTraceSource(
                "Sighting",
                "What a detector is told of each frame. Connect before the simulation starts.",
                MakeTraceSourceAccessor(&Self::m_sightingTrace),
                "ns3::PolicingApWifiMac::SightingCallback")
            .AddTraceSource("Update",
                            "The reports of the stations that were there, one for each link, after "
                            "each update.",
                            MakeTraceSourceAccessor(&Self::m_updateTrace),
                            "ns3::PolicingApWifiMac::UpdateCallback")
            .AddTraceSource(
                "Memory",
                "The shared memory as the driver finds it at each update, link by link.",
                MakeTraceSourceAccessor(&Self::m_memoryTrace),
                "ns3::PolicingApWifiMac::MemoryCallback");
    return tid;
}

Policy
PolicingApWifiMac::ReadPolicy() const
{
    return {m_enabled,
            m_alpha,
            m_controlLaw,
            m_estimator,
            m_disassociate,
            m_disassociationPeriods,
            m_surcharge,
            m_scheme,
            Named<Response>(m_response, ResponseNames()),
            m_suppression,
            m_hold.GetSeconds(),
            m_ban.GetSeconds(),
            {{m_scheme,
              ParseParameters(m_scheme, Schemes().ParametersOf(m_scheme), m_schemeParameters)},
             {m_controlLaw,
              ParseParameters(m_controlLaw,
                              ControlLaws().ParametersOf(m_controlLaw),
                              m_controlLawParameters)}},
            Named<RadioKind>(m_radio, RadioNames())};
}

FairRules
PolicingApWifiMac::ReadFairRules(uint8_t link) const
{
    return {*this, m_fairCwMin, m_fairCwMax, m_fairRetryLimit, m_fairAifsn, link};
}

} // namespace ns3
