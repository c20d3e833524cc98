// SPDX-License-Identifier: GPL-2.0-only

#include "policing-ap-wifi-mac.h"

#include "policing-ap-link.h"
#include "policing-caveats.h"
#include "policing-frames.h"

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
    GetDriver().RestartPeriod();
    for (const auto& link : m_policed)
    {
        link->monitor->DiscardPendingSlots();
    }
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
    return GetDriver().Measure();
}

double
PolicingApWifiMac::GetPenalty(Mac48Address station) const
{
    return m_policed.empty() ? 0 : GetDriver().StandingOf(ToStationAddress(station)).penalty;
}

void
PolicingApWifiMac::SetPenalty(Mac48Address station, double penalty)
{
    GetDriver().SetPenalty(ToStationAddress(station), penalty);
}

const SharedMemory&
PolicingApWifiMac::GetSharedMemory() const
{
    return GetSharedMemoryOn(0);
}

const SharedMemory&
PolicingApWifiMac::GetSharedMemoryOn(uint8_t link) const
{
    NS_ABORT_MSG_UNLESS(link < m_policed.size(),
                        "PolicingApWifiMac has no policer until the simulation starts, and then "
                        "one for each of its links");
    return m_policed[link]->policer.GetMemory();
}

/// That of any link speaks for all.
Driver&
PolicingApWifiMac::GetDriver() const
{
    NS_ABORT_MSG_IF(m_policed.empty(),
                    "PolicingApWifiMac has no policer until the simulation starts");
    return m_policed.front()->policer.GetDriver();
}

void
PolicingApWifiMac::NotifyConstructionCompleted()
{
    ApWifiMacBase::NotifyConstructionCompleted();
    compat::LetSchedulerForget(*this);
    MacTap::Install(*this,
                    {[this] { Start(); },
                     [this](const MacTap::Reception& reception) { return AdmitFrame(reception); },
                     nullptr,
                     [this] { Stop(); },
                     [this](const MacTap::Reception& reception) {
                         return m_policed[reception.link]->IsSummoned(reception);
                     }});
}

void
PolicingApWifiMac::Start()
{
    NS_LOG_FUNCTION(this);
    NS_ABORT_MSG_UNLESS(compat::TraitsOf(*this).policeable,
                        "PolicingApWifiMac cannot police this standard. It polices 802.11a, b, g, "
                        "n, ac, ax and be, and several links from ns-3.44 on: choose one with "
                        "WifiHelper::SetStandard");
    Configure();
    std::vector<Policer*> policers;
    for (const auto& link : m_policed)
    {
        policers.push_back(&link->policer);
        ListenToWatch(*link);
    }
    Policer::Affiliate(policers);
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
PolicingApWifiMac::ListenToWatch(ApLink& link)
{
    if (Watch* const watch = link.policer.GetDriver().GetWatch())
    {
        watch->SetHandlers({[this](const Sighting& frame) { m_sightingTrace(frame); },
                            [this, id = link.id](const StationAddress& station, int64_t) {
                                TraceFlagged(ToMac48Address(station), id);
                            },
                            [this](const StationAddress& station, int64_t) {
                                // Once the MAC has dealt with the frame that is arriving.
                                Simulator::Schedule(MilliSeconds(1),
                                                    &PolicingApWifiMac::Expel,
                                                    this,
                                                    ToMac48Address(station));
                            }});
    }
}

void
PolicingApWifiMac::Stop()
{
    m_updateEvent.Cancel();
    if (!m_policed.empty() && m_enabled && !m_everMeasured && m_scheme == PAPER_SCHEME)
    {
        Warn("the simulation ended before the first update, so nobody was policed. Shorten "
             "UpdatePeriod");
    }
    for (const auto& link : m_policed)
    {
        link->Stop();
    }
}

void
PolicingApWifiMac::Warn(const std::string& message) const
{
    std::clog << "PolicingApWifiMac " << m_name << ": " << message << '\n';
}

void
PolicingApWifiMac::Configure()
{
    try
    {
        for (const uint8_t link : compat::LinksOf(*this))
        {
            const FairRules rules = ReadFairRules(link);
            rules.Advertise(m_rulesInForce ? *m_rulesInForce
                                           : FairRules{*this, 0, Backoff().cwMax, 0});
            if (link == m_policed.size())
            {
                const bool watching = !m_sightingTrace.IsEmpty();
                m_policed.push_back(
                    std::make_shared<ApLink>(*this, ReadPolicy(), rules, m_memorySize, watching));
            }
            m_policed[link]->Configure(ReadPolicy(), rules);
        }
    }
    catch (const std::invalid_argument& error)
    {
        NS_FATAL_ERROR("PolicingApWifiMac: bad Scheme, Response, Estimator, ControlLaw, parameters "
                       "or MemorySize: "
                       << error.what());
    }
    m_rulesInForce = std::make_shared<FairRules>(ReadFairRules(0));
}

bool
PolicingApWifiMac::AdmitFrame(const MacTap::Reception& reception)
{
    ApLink& link = *m_policed[reception.link];
    link.monitor->NotifyReception(reception);
    const WifiMacHeader& header = reception.psdu.GetHeader(0);
    if (header.GetAddr1() != compat::AddressOf(*this, link.id))
    {
        return true;
    }
    const Mac48Address station = compat::DeviceOf(*this, header.GetAddr2());
    if (!AdmitMember(reception, station))
    {
        return false;
    }
    const bool contended = AttemptClassifier::IsContended(reception);
    // Only a first fragment is judged. Once a sender gives up on a later one, ns-3's receiver waits
    // for it for ever, and delivers nothing more from that sender.
    const bool nextFragment = contended && link.attempts->IsNextFragment(reception.psdu);
    bool acknowledge = !contended || nextFragment || Judge(link, reception.psdu, station);
    if (link.Sight(reception, nextFragment, acknowledge) && std::exchange(acknowledge, false) &&
        !header.IsRts())
    {
        TraceSuppression(station, link.id);
    }
    if (contended && acknowledge)
    {
        link.attempts->NotifyAcknowledged(reception.psdu);
    }
    return acknowledge;
}

bool
PolicingApWifiMac::Judge(ApLink& link, const WifiPsdu& psdu, Mac48Address station)
{
    const bool knewOfSeveral = link.attempts->SawSeveralCategories();
    const std::optional<firmware::Frame> attempt = link.attempts->Classify(psdu, station);
    if (!attempt)
    {
        return link.acknowledging;
    }
    if (link.attempts->SawSeveralCategories() != knewOfSeveral)
    {
        Configure();
    }
    TakeBackIfRoamed(station, link.id);
    if (GetQosSupported())
    {
        LearnOfQos(psdu.GetHeader(0), station, link);
    }
    const auto random = static_cast<Word>(m_randomWord->GetInteger(0, 0xFFFF));
    link.acknowledging = link.policer.ReceiveFrame(*attempt, random);
    if (!link.acknowledging)
    {
        NS_LOG_DEBUG("Withholding the response to " << station << " on link " << +link.id);
        TraceSuppression(station, link.id);
    }
    return link.acknowledging;
}

void
PolicingApWifiMac::TraceSuppression(Mac48Address station, uint8_t link) const
{
    m_suppressionTrace(station);
    m_suppressionOnLinkTrace(station, link);
}

void
PolicingApWifiMac::TraceFlagged(Mac48Address station, uint8_t link) const
{
    m_flaggedTrace(station);
    m_flaggedOnLinkTrace(station, link);
}

void
PolicingApWifiMac::Update()
{
    NS_LOG_FUNCTION(this);
    for (const auto& link : m_policed)
    {
        m_memoryTrace(link->policer.GetMemory());
    }
    Configure();
    const double seconds = (Simulator::Now() - m_periodStart).GetSeconds();
    std::vector<StationReport> reports = GetDriver().Update();
    const auto wasAway = [](const StationReport& report) { return report.seen.presence == 0; };
    reports.erase(std::remove_if(reports.begin(), reports.end(), wasAway), reports.end());
    m_everMeasured = true;
    ScheduleUpdate();
    for (const StationReport& report : reports)
    {
        if (!report.decides)
        {
            continue;
        }
        const Mac48Address station = ToMac48Address(report.seen.station);
        m_attemptRateTrace(station, report.frames / seconds);
        m_fairRateTrace(station, report.fairFrames / seconds);
        m_penaltyTrace(station, report.standing.penalty);
        m_nackProbabilityTrace(station, report.standing.NackProbability());
        if (report.flagged)
        {
            TraceFlagged(station, report.link);
        }
        if (report.expelled)
        {
            Expel(station);
        }
    }
    m_updateTrace(reports);
}

} // namespace ns3
