// SPDX-License-Identifier: GPL-2.0-only

#include "policing-ap-wifi-mac.h"

#include "policing-frames.h"

#include "ns3/boolean.h"
#include "ns3/ctrl-headers.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("PolicingApWifiMac");
NS_OBJECT_ENSURE_REGISTERED(PolicingApWifiMac);

using namespace policing;

namespace
{

/// As many stages as stand for "no limit": a frame gets this far less than once in 1,000.
constexpr uint32_t MAX_FAIR_RETRY_LIMIT = 16;

/// The firmware's categories, in the order of AcIndex.
std::vector<AcIndex>
CategoriesOf(const ApWifiMac& mac)
{
    return mac.GetQosSupported() ? std::vector{AC_BE, AC_BK, AC_VI, AC_VO} : std::vector{AC_BE};
}

AcIndex
CategoryOf(const WifiPsdu& psdu)
{
    const WifiMacHeader& header = psdu.GetHeader(0);
    if (header.IsBlockAckReq())
    {
        CtrlBAckRequestHeader request;
        psdu.GetPayload(0)->PeekHeader(request);
        return QosUtilsMapTidToAc(request.GetTidInfo());
    }
    return header.IsQosData() ? QosUtilsMapTidToAc(header.GetQosTid()) : AC_BE;
}

/**
 * Whether a station contended for this frame. A Block Ack Request counts, since answering it
 * resets the window as an ACK does. Of a fragment burst, one backoff, only the last frame counts.
 */
bool
IsAttempt(const WifiMacHeader& header, const WifiTxVector& txVector)
{
    const bool answersTrigger = txVector.IsUlMu();
    return !answersTrigger &&
           (header.IsBlockAckReq() || (header.IsData() && !header.IsMoreFragments()));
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
                          MakeUintegerChecker<uint32_t>(0, MAX_FAIR_RETRY_LIMIT))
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
                            "The reports of all stations after each update.",
                            MakeTraceSourceAccessor(&Self::m_updateTrace),
                            "ns3::PolicingApWifiMac::UpdateCallback")
            .AddTraceSource("Memory",
                            "The shared memory as the driver finds it at each update.",
                            MakeTraceSourceAccessor(&Self::m_memoryTrace),
                            "ns3::PolicingApWifiMac::MemoryCallback");
    return tid;
}

int64_t
PolicingApWifiMac::AssignStreams(int64_t stream)
{
    const int64_t used = ApWifiMac::AssignStreams(stream);
    m_randomWord->SetStream(stream + used);
    return used + 1;
}

void
PolicingApWifiMac::RestartUpdatePeriod()
{
    GetPolicer().GetDriver().RestartPeriod();
    m_monitor->DiscardPendingSlots();
    ScheduleUpdate();
}

void
PolicingApWifiMac::ScheduleUpdate()
{
    m_periodStart = Simulator::Now();
    m_updateEvent.Cancel();
    m_updateEvent = Simulator::Schedule(m_updatePeriod, &PolicingApWifiMac::Update, this);
}

std::vector<StationReport>
PolicingApWifiMac::Measure()
{
    return GetPolicer().GetDriver().Measure();
}

double
PolicingApWifiMac::GetPenalty(Mac48Address station) const
{
    return m_policer ? m_policer->GetDriver().StandingOf(ToStationAddress(station)).penalty : 0;
}

const SharedMemory&
PolicingApWifiMac::GetSharedMemory() const
{
    return GetPolicer().GetMemory();
}

Policer&
PolicingApWifiMac::GetPolicer() const
{
    NS_ABORT_MSG_UNLESS(m_policer, "PolicingApWifiMac has no policer until the simulation starts");
    return *m_policer;
}

void
PolicingApWifiMac::NotifyConstructionCompleted()
{
    ApWifiMac::NotifyConstructionCompleted();
    MacTap::Install(*this,
                    {[this] { Start(); },
                     [this](const MacTap::Reception& reception) { return AdmitFrame(reception); },
                     nullptr,
                     [this] { Stop(); }});
}

void
PolicingApWifiMac::Start()
{
    NS_LOG_FUNCTION(this);
    NS_ABORT_MSG_UNLESS(compat::TraitsOf(*this).policeable,
                        "PolicingApWifiMac cannot police this standard. It polices 802.11a, b, g, "
                        "n, ac and ax on a single link: choose one with WifiHelper::SetStandard");
    m_monitoredPhy = GetWifiPhy();
    m_monitoredState = m_monitoredPhy->GetState();
    Configure();
    m_monitoredState->RegisterListener(compat::ListenerHandle(m_monitor));
    m_monitoredPhy->TraceConnectWithoutContext(
        "PhyTxPsduBegin",
        MakeCallback(&ChannelMonitor::NotifyTransmission, m_monitor.get()));
    TraceConnectWithoutContext("AssociatedSta",
                               MakeCallback(&PolicingApWifiMac::NotifyAssociation, this));
    RestartUpdatePeriod();
}

void
PolicingApWifiMac::Stop()
{
    m_updateEvent.Cancel();
    if (m_monitor)
    {
        m_monitoredState->UnregisterListener(compat::ListenerHandle(m_monitor));
        m_monitoredPhy->TraceDisconnectWithoutContext(
            "PhyTxPsduBegin",
            MakeCallback(&ChannelMonitor::NotifyTransmission, m_monitor.get()));
    }
    m_monitor = nullptr;
    m_monitoredPhy = nullptr;
    m_monitoredState = nullptr;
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

std::vector<FairAccess>
PolicingApWifiMac::ReadFairAccess() const
{
    const compat::StandardTraits standard = compat::TraitsOf(*this);
    uint32_t retryLimit = m_fairRetryLimit;
    if (retryLimit == 0)
    {
        // A Block Ack Request is repeated for as long as the frames that it asks about live.
        retryLimit = standard.blockAck ? MAX_FAIR_RETRY_LIMIT : Backoff().retryLimit;
    }
    if (!GetQosSupported())
    {
        const uint32_t standardCwMin = standard.dsssOnly ? 31 : 15;
        const uint32_t cwMin = m_fairCwMin != 0 ? m_fairCwMin : standardCwMin;
        NS_ABORT_MSG_IF(cwMin > m_fairCwMax, "PolicingApWifiMac: FairCwMin is above FairCwMax");
        return {{{cwMin, m_fairCwMax, retryLimit}, false}};
    }
    std::vector<FairAccess> fair;
    for (const AcIndex category : CategoriesOf(*this))
    {
        const Ptr<Txop> advertised = TxopFor(*this, category);
        fair.push_back({{advertised->GetMinCw(), advertised->GetMaxCw(), retryLimit}, true});
    }
    return fair;
}

void
PolicingApWifiMac::Configure()
{
    try
    {
        if (!m_policer)
        {
            m_policer = std::make_unique<Policer>(ReadPolicy(), ReadFairAccess(), m_memorySize);
            m_monitor = std::make_shared<ChannelMonitor>(*m_policer, m_monitoredPhy);
        }
        m_policer->GetDriver().Configure(ReadPolicy(), ReadFairAccess());
    }
    catch (const std::invalid_argument& error)
    {
        NS_FATAL_ERROR(
            "PolicingApWifiMac: bad Estimator, ControlLaw or MemorySize: " << error.what());
    }

    std::vector<ChannelMonitor::Category> categories;
    for (const AcIndex category : CategoriesOf(*this))
    {
        const Ptr<Txop> txop = TxopFor(*this, category);
        categories.push_back(
            GetQosSupported()
                ? ChannelMonitor::Category{txop->GetAifsn(), true, txop->GetTxopLimit()}
                : ChannelMonitor::Category{});
    }
    m_monitor->SetCategories(std::move(categories));
}

bool
PolicingApWifiMac::AdmitFrame(const MacTap::Reception& reception)
{
    m_monitor->NotifyReception(reception);
    const WifiMacHeader& header = reception.psdu.GetHeader(0);
    if (header.GetAddr1() != GetAddress())
    {
        return true;
    }
    if (header.IsDisassociation())
    {
        m_policer->GetDriver().Release(ToStationAddress(header.GetAddr2()));
    }
    return !IsAttempt(header, reception.txVector) || JudgeAttempt(reception.psdu);
}

bool
PolicingApWifiMac::JudgeAttempt(const WifiPsdu& psdu)
{
    const Mac48Address sender = psdu.GetHeader(0).GetAddr2();
    const auto category = static_cast<Word>(GetQosSupported() ? CategoryOf(psdu) : AC_BE);
    // One backoff earns a whole A-MPDU, and as long a burst as the AP advertises.
    const bool sameAttempt = m_verdict.ppdu == m_monitor->GetPpduNumber() ||
                             (m_verdict.exchange == m_monitor->GetExchangeNumber() &&
                              m_verdict.sender == sender && m_monitor->IsWithinTxop(category));
    if (!sameAttempt)
    {
        const auto random = static_cast<Word>(m_randomWord->GetInteger(0, 0xFFFF));
        const bool afterCountdown = m_verdict.exchange != m_monitor->GetExchangeNumber() &&
                                    m_monitor->FollowedCountdown(category);
        m_verdict = {
            m_monitor->GetPpduNumber(),
            m_monitor->GetExchangeNumber(),
            sender,
            m_policer->ReceiveFrame({ToStationAddress(sender), category, afterCountdown}, random)};
        if (!m_verdict.acknowledge)
        {
            NS_LOG_DEBUG("Withholding the response to " << sender);
            m_suppressionTrace(sender);
        }
    }
    return m_verdict.acknowledge;
}

void
PolicingApWifiMac::NotifyAssociation(uint16_t, Mac48Address station)
{
    NS_LOG_FUNCTION(this << station);
    if (m_policer->GetDriver().Admit(ToStationAddress(station)))
    {
        return;
    }
    const Word capacity = GetSharedMemory()[layout::CAPACITY];
    NS_ABORT_MSG_UNLESS(m_growMemory && m_policer->AdmitGrowing(ToStationAddress(station)),
                        "PolicingApWifiMac: station "
                            << station << " does not fit the firmware's memory, which holds "
                            << capacity << ". Raise MemorySize or set GrowMemory");
    std::clog << "PolicingApWifiMac " << GetAddress() << ": more than " << capacity
              << " stations; the firmware now uses a memory of " << GetSharedMemory().Bytes()
              << " bytes, which the real card lacks\n";
}

void
PolicingApWifiMac::Update()
{
    NS_LOG_FUNCTION(this);
    m_memoryTrace(GetSharedMemory());
    Configure();
    const double seconds = (Simulator::Now() - m_periodStart).GetSeconds();
    const std::vector<StationReport> reports = m_policer->GetDriver().Update();
    ScheduleUpdate();
    for (const StationReport& report : reports)
    {
        const Mac48Address station = ToMac48Address(report.seen.station);
        m_attemptRateTrace(station, report.frames / seconds);
        m_fairRateTrace(station, report.fairFrames / seconds);
        m_penaltyTrace(station, report.standing.penalty);
        m_nackProbabilityTrace(station, report.standing.NackProbability());
        if (report.expelled)
        {
            Expel(station);
        }
    }
    m_updateTrace(reports);
}

void
PolicingApWifiMac::Expel(Mac48Address station)
{
    NS_LOG_FUNCTION(this << station);
    const Mac48Address bssid = GetAddress();
    compat::Enqueue(
        *TxopFor(*this, AC_VO),
        DisassociationBody(DisassociationReason::UNSPECIFIED),
        DisassociationHeader(bssid, station, compat::DisassociationAddress3(bssid, station)));
    // ApWifiMac forgets a station only when that station says goodbye, so say it in its name.
    compat::Deliver(*m_rxMiddle,
                    DisassociationBody(DisassociationReason::LEAVING),
                    DisassociationHeader(station, bssid, bssid));
    m_disassociationTrace(station);
}

} // namespace ns3
