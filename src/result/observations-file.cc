// SPDX-License-Identifier: GPL-2.0-only

#include "result/observations-file.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace ns3::policing
{
namespace
{

const char* const HEADER =
    "run,ap,start_us,end_us,address,category,type,mpdus,bytes,rate_mbps,duration_us,sequence,retry,"
    "suppressed,rts,continues,crowded,in_sure_slot,after_failure,after_suppression,idle_slots,"
    "sure_slots,contested_slots,backoff,first_gap,ends_first_gap,collisions,late_starts,stations,"
    "truth_station,truth_group,truth_cheat,truth_strategy,truth_cheating_now,truth_cw_min,"
    "truth_cw_max,truth_aifsn,truth_txop_ms,signal_dbm,truth_nav_extension_ms,link\n";

} // namespace

ObservationsFile::ObservationsFile(const Scenario& scenario, const std::filesystem::path& path)
    : m_scenario(scenario),
      m_stations(scenario.Stations()),
      m_categories(CategoryNames()),
      m_file(path)
{
    for (const AccessPoint& ap : scenario.AccessPoints())
    {
        m_apNames.push_back(CsvText(ap.name));
        m_radios.push_back(ap.policy.radio);
    }
    for (const Station& station : m_stations)
    {
        const Group& group = scenario.groups[station.group];
        m_lastingTruth.push_back(fmt::format("{},{},{:d},{}",
                                             CsvText(station.name),
                                             CsvText(group.name),
                                             scenario.IsCheat(group),
                                             CsvText(group.strategy)));
    }
    m_file.Write(HEADER);
}

void
ObservationsFile::Add(uint32_t run, std::size_t station, const Sighting& frame, const Move& move)
{
    // A group chooses its settings in one category and on some links, and is honest elsewhere.
    const Group& group = m_scenario.groups[m_stations[station].group];
    const auto category = static_cast<AccessCategory>(frame.category);
    const Access honest = m_scenario.HonestAccess(category);
    const bool onLink =
        m_scenario.links == 1 || move.tricks.HoldOn(frame.link, m_scenario.CheatLinksOf(group));
    const bool own = category == group.category && onLink;
    const Access& access = own ? move.access : honest;
    const bool tricks =
        (own && move.tricks.BendFrames()) || (onLink && move.tricks.carrierSenseDbm);
    const bool cheating =
        m_scenario.IsCheat(group) &&
        (tricks || !m_scenario.Allows(access, category) || m_scenario.KeepsRules(group));

    const std::optional<uint32_t> backoff = frame.ObservedBackoff();
    const char* const request = frame.poll ? "ps-poll" : "block-ack-request";
    const char* const type = frame.request ? request : (frame.aggregate ? "a-mpdu" : "data");
    const auto ifIdeal = [&](uint32_t value) {
        return m_radios[m_stations[station].ap] == RadioKind::IDEAL ? std::to_string(value) : "";
    };
    m_file.Write(fmt::format("{},{},{},{},{:02x},",
                             run,
                             m_apNames[m_stations[station].ap],
                             frame.startUs,
                             frame.endUs,
                             fmt::join(OctetsFromAddress(frame.sender), ":")));
    m_file.Write(fmt::format(
        "{},{},{},{},{:.6g},{},{},{:d},{},{:d},",
        m_categories[frame.category],
        type,
        frame.mpdus,
        frame.bytes,
        frame.rateMbps,
        frame.navUs,
        frame.request ? "" : std::to_string(frame.sequence),
        fmt::join({frame.retry, frame.suppressed, frame.rts, frame.continues}, ","),
        ifIdeal(frame.crowded),
        fmt::join({frame.inSureSlot, frame.afterFailure, frame.afterSuppression}, ",")));
    m_file.Write(
        fmt::format("{},{},{},{},{},{:d},{},{},{},",
                    frame.idleSlots,
                    frame.sureSlots,
                    frame.contestedSlots,
                    backoff ? std::to_string(*backoff) : "",
                    frame.firstGap == Sighting::NO_GAP ? "" : std::to_string(frame.firstGap),
                    frame.endsFirstGap,
                    frame.collisions,
                    ifIdeal(frame.lateStarts),
                    frame.stations));
    m_file.Write(fmt::format("{},{:d},{},{},{},{},{},{},{}\n",
                             m_lastingTruth[station],
                             cheating,
                             access.cwMin,
                             access.cwMax,
                             access.aifsn,
                             access.txopMs,
                             frame.signalDbm,
                             access.navExtensionMs,
                             frame.link));
}

void
ObservationsFile::Commit()
{
    m_file.Commit();
}

} // namespace ns3::policing
