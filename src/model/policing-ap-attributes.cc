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
                          "A fair station's CWmin without QoS; 0 for the standard's. With QoS, "
                          "what the AP advertises is fair.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::m_fairCwMin),
                          MakeUintegerChecker<uint32_t>(0, 32767))
            .AddAttribute("FairCwMax",
                          "A fair station's CWmax without QoS.",
                          UintegerValue(Backoff().cwMax),
                          MakeUintegerAccessor(&Self::m_fairCwMax),
                          MakeUintegerChecker<uint32_t>(1, 32767))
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
                            "This station was disassociated because suppression did not slow it.",
                            MakeTraceSourceAccessor(&Self::m_disassociationTrace),
                            "ns3::Mac48Address::TracedCallback")
            .AddTraceSource("Update",
                            "The reports of the stations that were there, after each update.",
                            MakeTraceSourceAccessor(&Self::m_updateTrace),
                            "ns3::PolicingApWifiMac::UpdateCallback")
            .AddTraceSource("Memory",
                            "The shared memory as the driver finds it at each update.",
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
            m_surcharge};
}

FairRules
PolicingApWifiMac::ReadFairRules() const
{
    return {*this, m_fairCwMin, m_fairCwMax, m_fairRetryLimit};
}

} // namespace ns3
