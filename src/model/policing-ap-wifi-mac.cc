// SPDX-License-Identifier: GPL-2.0-only

#include "policing-ap-wifi-mac.h"

#include "policing-attempt-classifier.h"
#include "policing-caveats.h"
#include "policing-fair-rules.h"
#include "policing-frames.h"
#include "policing-interviewer.h"
#include "policing-sighting-maker.h"

#include "ns3/config.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("PolicingApWifiMac");

using namespace policing;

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
    m_everMeasured = true;
    return GetPolicer().GetDriver().Measure();
}

double
PolicingApWifiMac::GetPenalty(Mac48Address station) const
{
    return m_policer ? m_policer->GetDriver().StandingOf(ToStationAddress(station)).penalty : 0;
}

void
PolicingApWifiMac::SetPenalty(Mac48Address station, double penalty)
{
    GetPolicer().GetDriver().SetPenalty(ToStationAddress(station), penalty);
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
    compat::LetSchedulerForget(*this);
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
    ListenToWatch();
    const auto phys = Config::LookupMatches("/NodeList/*/DeviceList/*/$ns3::WifiNetDevice/Phy");
    for (std::size_t i = 0; i < phys.GetN(); ++i)
    {
        compat::ReceiveAllOf80211b(*DynamicCast<WifiPhy>(phys.Get(i)));
    }
    WatchAssociations();
    m_name = GetAddress();
    for (const std::string& caveat : CaveatsOf(*this))
    {
        Warn(caveat);
    }
    RestartUpdatePeriod();
}

void
PolicingApWifiMac::ListenToWatch()
{
    Lookout* const lookout = m_policer->GetLookout();
    if (lookout == nullptr)
    {
        return;
    }
    m_sightings =
        std::make_shared<SightingMaker>(*lookout, *m_monitor, m_monitoredPhy, GetQosSupported());
    m_monitoredPhy->TraceConnectWithoutContext(
        "PhyRxDrop",
        MakeCallback(&ChannelMonitor::NotifyDrop, m_monitor.get()));
    m_interviewer = std::make_shared<Interviewer>(*this, *lookout, *m_monitor);
    m_monitoredState->TraceConnectWithoutContext(
        "RxError",
        MakeCallback(&PolicingApWifiMac::NotifyDamaged, this));
    m_policer->GetDriver().GetWatch()->SetHandlers(
        {[this](const Sighting& frame) { m_sightingTrace(frame); },
         [this](const StationAddress& station, int64_t) {
             m_flaggedTrace(ToMac48Address(station));
         },
         [this](const StationAddress& station, int64_t) {
             // Once the MAC has dealt with the frame that is arriving.
             Simulator::Schedule(MilliSeconds(1),
                                 &PolicingApWifiMac::Expel,
                                 this,
                                 ToMac48Address(station));
         }});
}

void
PolicingApWifiMac::Stop()
{
    m_updateEvent.Cancel();
    if (m_monitor)
    {
        if (m_enabled && !m_everMeasured && m_scheme == PAPER_SCHEME)
        {
            Warn("the simulation ended before the first update, so nobody was policed. Shorten "
                 "UpdatePeriod");
        }
        m_monitoredState->UnregisterListener(compat::ListenerHandle(m_monitor));
        m_monitoredPhy->TraceDisconnectWithoutContext(
            "PhyTxPsduBegin",
            MakeCallback(&ChannelMonitor::NotifyTransmission, m_monitor.get()));
    }
    if (m_sightings)
    {
        m_monitoredPhy->TraceDisconnectWithoutContext(
            "PhyRxDrop",
            MakeCallback(&ChannelMonitor::NotifyDrop, m_monitor.get()));
        m_monitoredState->TraceDisconnectWithoutContext(
            "RxError",
            MakeCallback(&PolicingApWifiMac::NotifyDamaged, this));
    }
    m_sightings = nullptr;
    m_interviewer = nullptr;
    m_attempts = nullptr;
    m_monitor = nullptr;
    m_monitoredPhy = nullptr;
    m_monitoredState = nullptr;
}

void
PolicingApWifiMac::Warn(const std::string& message) const
{
    std::clog << "PolicingApWifiMac " << m_name << ": " << message << '\n';
}

void
PolicingApWifiMac::Configure()
{
    const FairRules rules = ReadFairRules();
    rules.Advertise(m_rulesInForce ? *m_rulesInForce : FairRules{*this, 0, Backoff().cwMax, 0});
    m_rulesInForce = std::make_shared<FairRules>(rules);
    const auto windows = rules.Windows(m_attempts && m_attempts->SawSeveralCategories());
    try
    {
        if (!m_policer)
        {
            m_policer = std::make_unique<Policer>(ReadPolicy(),
                                                  windows,
                                                  m_memorySize,
                                                  !m_sightingTrace.IsEmpty());
            m_monitor = std::make_shared<ChannelMonitor>(*m_policer, m_monitoredPhy);
            m_attempts = std::make_shared<AttemptClassifier>(*m_monitor, GetQosSupported());
        }
        m_policer->GetDriver().Configure(ReadPolicy(), windows);
    }
    catch (const std::invalid_argument& error)
    {
        NS_FATAL_ERROR("PolicingApWifiMac: bad Scheme, Response, Estimator, ControlLaw, parameters "
                       "or MemorySize: "
                       << error.what());
    }
    m_monitor->SetCategories(rules.Waits());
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
    if (header.IsAssocReq() || header.IsReassocReq())
    {
        if (m_policer->GetDriver().IsBanned(ToStationAddress(header.GetAddr2()),
                                            Simulator::Now().GetMicroSeconds()))
        {
            return false;
        }
        compat::AssociationIds::FreeUnused(*this, header.GetAddr2());
    }
    const bool contended = AttemptClassifier::IsContended(reception);
    // Only a first fragment is judged. Once a sender gives up on a later one, ns-3's receiver waits
    // for it for ever, and delivers nothing more from that sender.
    const bool nextFragment = contended && m_attempts->IsNextFragment(reception.psdu);
    bool acknowledge = !contended || nextFragment || Judge(reception.psdu);
    if (m_sightings && m_sightings->Notify(reception, nextFragment, acknowledge))
    {
        m_interviewer->Ask();
        if (std::exchange(acknowledge, false))
        {
            m_suppressionTrace(header.GetAddr2());
        }
    }
    if (contended && acknowledge)
    {
        m_attempts->NotifyAcknowledged(reception.psdu);
    }
    return acknowledge;
}

void
PolicingApWifiMac::NotifyDamaged(Ptr<const Packet> psdu, double)
{
    if (m_sightings->NotifyDamaged(*psdu, GetAddress()))
    {
        m_interviewer->Ask();
    }
}

bool
PolicingApWifiMac::Judge(const WifiPsdu& psdu)
{
    const bool knewOfSeveral = m_attempts->SawSeveralCategories();
    const std::optional<firmware::Frame> attempt = m_attempts->Classify(psdu);
    if (!attempt)
    {
        return m_acknowledging;
    }
    if (m_attempts->SawSeveralCategories() != knewOfSeveral)
    {
        Configure();
    }
    const Mac48Address sender = psdu.GetHeader(0).GetAddr2();
    TakeBackIfRoamed(sender);
    if (GetQosSupported())
    {
        LearnOfQos(psdu.GetHeader(0));
    }
    const auto random = static_cast<Word>(m_randomWord->GetInteger(0, 0xFFFF));
    m_acknowledging = m_policer->ReceiveFrame(*attempt, random);
    if (!m_acknowledging)
    {
        NS_LOG_DEBUG("Withholding the response to " << sender);
        m_suppressionTrace(sender);
    }
    return m_acknowledging;
}

void
PolicingApWifiMac::Update()
{
    NS_LOG_FUNCTION(this);
    m_memoryTrace(GetSharedMemory());
    Configure();
    const double seconds = (Simulator::Now() - m_periodStart).GetSeconds();
    std::vector<StationReport> reports = m_policer->GetDriver().Update();
    const auto wasAway = [](const StationReport& report) { return report.seen.presence == 0; };
    reports.erase(std::remove_if(reports.begin(), reports.end(), wasAway), reports.end());
    m_everMeasured = true;
    ScheduleUpdate();
    for (const StationReport& report : reports)
    {
        const Mac48Address station = ToMac48Address(report.seen.station);
        m_attemptRateTrace(station, report.frames / seconds);
        m_fairRateTrace(station, report.fairFrames / seconds);
        m_penaltyTrace(station, report.standing.penalty);
        m_nackProbabilityTrace(station, report.standing.NackProbability());
        if (report.flagged)
        {
            m_flaggedTrace(station);
        }
        if (report.expelled)
        {
            Expel(station);
        }
    }
    m_updateTrace(reports);
}

} // namespace ns3
