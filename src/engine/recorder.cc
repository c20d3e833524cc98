// SPDX-License-Identifier: GPL-2.0-only

#include "engine/recorder.h"

#include <utility>

namespace ns3::policing
{
namespace
{

constexpr std::size_t FIRST_STATION_NUMBER = 2;

double
ToSeconds(int64_t microseconds)
{
    return static_cast<double>(microseconds) / 1e6;
}

void
SetTally(StationResult& result, const Tally& tally, double seconds)
{
    result.tally = tally;
    result.figures[ATTEMPTS_PER_S] = tally.attempts / seconds;
    result.figures[THROUGHPUT_MBPS] = tally.payloadBytes * 8 / 1e6 / seconds;
}

/// Call after SetTally(). @param links the tallies of the same time
void
SetLinks(StationResult& result, const std::vector<Tally>& links, double seconds)
{
    double bytes = 0;
    for (const Tally& link : links)
    {
        bytes += link.payloadBytes;
    }
    result.links.clear();
    for (const Tally& link : links)
    {
        const double share =
            bytes > 0 ? link.payloadBytes / bytes : 1 / static_cast<double>(links.size());
        result.links.push_back(
            {link.attempts / seconds, share * result.figures[THROUGHPUT_MBPS], NAN, NAN, NAN});
    }
}

} // namespace

void
Recorder::Ratio::Add(const Observation& seen, double seconds)
{
    last = seen.rateRatio;
    sum += seconds * seen.presence * seen.rateRatio;
    associatedS += seconds * seen.presence;
}

StationAddress
AddressOfStation(std::size_t index)
{
    const std::size_t number = index + FIRST_STATION_NUMBER;
    return AddressFromOctets(
        {0, 0, 0, 0, static_cast<uint8_t>(number >> 8), static_cast<uint8_t>(number)});
}

StationAddress
AddressOfStation(std::size_t index, uint16_t identity)
{
    StationAddress address = AddressOfStation(index);
    address[1] = identity;
    return address;
}

std::size_t
IndexOfStation(const StationAddress& address)
{
    const auto octets = OctetsFromAddress(address);
    return (octets[4] << 8 | octets[5]) - FIRST_STATION_NUMBER;
}

Recorder::Recorder(const Scenario& scenario, RunObserver* observer)
    : m_observer(observer),
      m_periodUs(ToMicroseconds(scenario.updatePeriodS)),
      m_warmupUs(ToMicroseconds(scenario.warmupS)),
      m_durationUs(ToMicroseconds(scenario.durationS)),
      m_warm(m_warmupUs == 0),
      m_tracks(scenario.StationCount()),
      m_period(m_tracks.size())
{
    for (const AccessPoint& ap : scenario.AccessPoints())
    {
        m_inStep.push_back(ToMicroseconds(ap.updatePeriodS) == m_periodUs);
    }
    auto track = m_tracks.begin();
    for (const Group& group : scenario.groups)
    {
        for (uint32_t i = 0; i < group.count; ++i)
        {
            track->ap = scenario.ApOf(group);
            track->links.resize(scenario.links > 1 ? scenario.links : 0);
            (track++)->offersTraffic = group.traffic != Traffic::NONE;
        }
    }
}

int64_t
Recorder::PeriodEndUs() const
{
    return std::min(m_periodStartUs + m_periodUs, m_durationUs);
}

int64_t
Recorder::NextStopUs() const
{
    return m_warm ? PeriodEndUs() : std::min(m_warmupUs, PeriodEndUs());
}

bool
Recorder::StopEndsPeriod() const
{
    return NextStopUs() == PeriodEndUs();
}

bool
Recorder::StopEndsRun() const
{
    return NextStopUs() == m_durationUs;
}

bool
Recorder::IsFinished() const
{
    return m_periodStartUs == m_durationUs;
}

void
Recorder::NotifyPresence(int64_t nowUs, const std::vector<Snapshot>& stations)
{
    double deliveredBytes = 0;
    double sharing = 0;
    for (std::size_t i = 0; i < m_tracks.size(); ++i)
    {
        deliveredBytes += stations[i].tally.payloadBytes;
        sharing += m_tracks[i].present && m_tracks[i].offersTraffic ? 1 : 0;
    }
    const double shareBytes =
        m_warm && sharing > 0 ? (deliveredBytes - m_deliveredBytes) / sharing : 0;
    for (std::size_t i = 0; i < m_tracks.size(); ++i)
    {
        Track& track = m_tracks[i];
        m_period[i].associatedS += track.present ? ToSeconds(nowUs - m_presenceUs) : 0;
        if (std::exchange(track.present, stations[i].associated) && m_warm)
        {
            track.presentUs += nowUs - m_presenceUs;
            track.equalShareBytes += shareBytes;
        }
    }
    m_equalShareBytes += shareBytes;
    m_deliveredBytes = deliveredBytes;
    m_presenceUs = nowUs;
}

void
Recorder::Record(const std::vector<Snapshot>& stations, const std::vector<StationReport>& reports)
{
    const bool endsPeriod = StopEndsPeriod();
    NotifyPresence(NextStopUs(), stations);
    if (!m_warm && NextStopUs() == m_warmupUs)
    {
        m_warm = true;
        for (std::size_t i = 0; i < m_tracks.size(); ++i)
        {
            m_tracks[i].atWarmup = stations[i].tally;
            for (std::size_t link = 0; link < m_tracks[i].links.size(); ++link)
            {
                m_tracks[i].links[link].atWarmup = stations[i].links.at(link);
            }
            if (stations[i].delays != nullptr)
            {
                stations[i].delays->Clear();
            }
        }
    }
    for (std::size_t i = 0; StopEndsRun() && i < m_tracks.size(); ++i)
    {
        const DelayHistogram* delays = stations[i].delays;
        m_tracks[i].delayP99Ms = delays != nullptr ? delays->QuantileMs(0.99) : NAN;
    }
    if (endsPeriod)
    {
        EndPeriod(stations, reports);
    }
}

bool
Recorder::IsInStep(std::size_t ap) const
{
    return m_inStep[ap];
}

void
Recorder::RecordUpdate(std::size_t ap, int64_t nowUs, const std::vector<StationReport>& reports)
{
    TakeMeans(reports);
    for (Track& track : m_tracks)
    {
        if (track.ap == ap)
        {
            Age(track, nowUs);
        }
    }
    Apply(reports, nowUs);
}

void
Recorder::NotifyAlarm(std::size_t station, int64_t nowUs)
{
    StationResult& result = m_period.at(station);
    result.flaggedAtS = result.flaggedAtS.value_or(ToSeconds(std::min(nowUs, m_durationUs)));
    ++result.alarms;
}

void
Recorder::NotifyExpulsion(std::size_t station, int64_t nowUs)
{
    std::optional<double>& firstS = m_period.at(station).disassociatedAtS;
    firstS = firstS.value_or(ToSeconds(std::min(nowUs, m_durationUs)));
}

/// Under a detector, what was in force is known only when the period is over.
void
Recorder::TakeMeans(const std::vector<StationReport>& reports)
{
    for (const StationReport& report : reports)
    {
        if (report.meanNackProbability && report.decides && report.seen.presence > 0)
        {
            m_tracks.at(IndexOfStation(report.seen.station)).inForce.penalty =
                *report.meanNackProbability;
        }
    }
}

/// Books the time since the last update of the station's AP under the penalty that was in force.
void
Recorder::Age(Track& track, int64_t nowUs) const
{
    const int64_t sinceUs = std::max(std::exchange(track.updatedUs, nowUs), m_warmupUs);
    track.measuredS = ToSeconds(std::max<int64_t>(0, nowUs - sinceUs));
    track.penaltySum += track.measuredS * track.inForce.penalty;
    track.nackSum += track.measuredS * track.inForce.NackProbability();
}

void
Recorder::Apply(const std::vector<StationReport>& reports, int64_t nowUs)
{
    for (const StationReport& report : reports)
    {
        const std::size_t i = IndexOfStation(report.seen.station);
        Track& track = m_tracks.at(i);
        if (report.seen.presence == 0)
        {
            continue; // it may be an address that the station has given up
        }
        if (report.decides)
        {
            track.ratio.Add(report.Overall(), track.measuredS);
        }
        if (!track.links.empty())
        {
            track.links.at(report.link).ratio.Add(report.seen, track.measuredS);
        }
        track.inForce = report.standing;
        m_period[i].peakScore = std::fmax(m_period[i].peakScore, report.peakScore);
        if (report.flagged)
        {
            NotifyAlarm(i, nowUs);
        }
        if (report.expelled)
        {
            NotifyExpulsion(i, nowUs);
        }
    }
}

void
Recorder::EndPeriod(const std::vector<Snapshot>& stations,
                    const std::vector<StationReport>& reports)
{
    const int64_t endUs = PeriodEndUs();
    TakeMeans(reports);
    for (std::size_t i = 0; i < m_tracks.size(); ++i)
    {
        Track& track = m_tracks[i];
        StationResult& period = m_period[i];
        period.figures = {0, 0, NAN, track.inForce.penalty, track.inForce.NackProbability()};
        SetTally(period,
                 stations[i].tally - track.atPeriodStart,
                 ToSeconds(endUs - m_periodStartUs));
        std::vector<Tally> links = stations[i].links;
        for (std::size_t link = 0; link < links.size(); ++link)
        {
            links[link] = links[link] - std::exchange(track.links[link].atPeriodStart, links[link]);
        }
        SetLinks(period, links, ToSeconds(endUs - m_periodStartUs));
        period.associated = stations[i].associated;
        track.atPeriodStart = stations[i].tally;
        if (m_inStep[track.ap] || endUs == m_durationUs)
        {
            Age(track, endUs);
        }
    }
    Apply(reports, endUs);
    for (std::size_t i = 0; i < m_tracks.size(); ++i)
    {
        m_period[i].figures[RATE_RATIO] = std::exchange(m_tracks[i].ratio.last, NAN);
        for (std::size_t link = 0; link < m_period[i].links.size(); ++link)
        {
            m_period[i].links[link][RATE_RATIO] =
                std::exchange(m_tracks[i].links[link].ratio.last, NAN);
        }
    }
    m_periodStartUs = endUs;
    if (m_observer != nullptr)
    {
        m_observer->OnPeriod(ToSeconds(endUs), m_period);
    }
}

std::vector<StationResult>
Recorder::Results() const
{
    const double seconds = ToSeconds(m_durationUs - m_warmupUs);
    std::vector<StationResult> results = m_period;
    for (std::size_t i = 0; i < results.size(); ++i)
    {
        const Track& track = m_tracks[i];
        Figures& figures = results[i].figures;
        SetTally(results[i], track.atPeriodStart - track.atWarmup, seconds);
        figures[RATE_RATIO] = track.presentUs > 0 ? track.ratio.Mean() : NAN;
        std::vector<Tally> links;
        links.reserve(track.links.size());
        for (const LinkTrack& link : track.links)
        {
            links.push_back(link.atPeriodStart - link.atWarmup);
        }
        SetLinks(results[i], links, seconds);
        for (std::size_t link = 0; link < links.size() && track.presentUs > 0; ++link)
        {
            results[i].links[link][RATE_RATIO] = track.links[link].ratio.Mean();
        }
        figures[PENALTY] = track.penaltySum / seconds;
        figures[P_NACK] = track.nackSum / seconds;

        StationResult& result = results[i];
        const Tally& tally = result.tally;
        result.delayMs = tally.servedFrames > 0 ? 1000 * tally.delaySumS / tally.servedFrames : NAN;
        result.delayP99Ms = track.delayP99Ms;
        result.airtimeShare =
            tally.airtimeS / seconds / static_cast<double>(std::max<std::size_t>(1, links.size()));
        result.presence = ToSeconds(track.presentUs) / seconds;
        result.entitlement =
            m_equalShareBytes > 0 ? track.equalShareBytes / m_equalShareBytes : result.presence;
    }
    return results;
}

} // namespace ns3::policing
