// SPDX-License-Identifier: GPL-2.0-only

// What a detector gets and gives.

#include "python/bindings.h"

#include "ns3/policing-detector.h"
#include "ns3/policing-station-table.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace ns3::policing::python
{
namespace
{

using namespace nb::literals;

void
BindSighting(nb::module_& module)
{
    nb::class_<Sighting>(module,
                         "Sighting",
                         "What an AP knows of one frame. A field that `observations` has too has "
                         "the name of its column.")
        .def_ro("start_us", &Sighting::startUs)
        .def_ro("end_us", &Sighting::endUs)
        .def_ro("rate_mbps", &Sighting::rateMbps)
        .def_ro("category", &Sighting::category, "0 to 3: best effort, background, video, voice")
        .def_ro("bytes", &Sighting::bytes, "of its intact MPDUs, with their MAC headers")
        .def_ro("mpdus", &Sighting::mpdus, "that were intact")
        .def_ro("duration_us", &Sighting::navUs, "its Duration field")
        .def_ro("sequence", &Sighting::sequence)
        .def_ro("tid", &Sighting::tid)
        .def_ro("retry", &Sighting::retry)
        .def_ro("aggregate", &Sighting::aggregate, "it was sent as several MPDUs")
        .def_ro("request", &Sighting::request, "it is a Block Ack Request or a PS-Poll")
        .def_ro("fragment", &Sighting::fragment)
        .def_ro("next_fragment", &Sighting::nextFragment)
        .def_ro("triggered",
                &Sighting::triggered,
                "the AP asked for it, so no backoff came before it")
        .def_ro("suppressed", &Sighting::suppressed, "the AP withheld its response")
        .def_ro("rts", &Sighting::rts)
        .def_ro("continues",
                &Sighting::continues,
                "it came a SIFS after the sender's last exchange")
        .def_ro("crowded", &Sighting::crowded, "another signal began in the same slot")
        .def_ro("after_countdown", &Sighting::afterCountdown)
        .def_ro("in_sure_slot", &Sighting::inSureSlot)
        .def_ro("ends_first_gap",
                &Sighting::endsFirstGap,
                "nothing came between it and the sender's last exchange")
        .def_ro("burst_us",
                &Sighting::burstUs,
                "from the sender's last backoff to the end of this frame")
        .def_ro("first", &Sighting::first, "since the sender associated")
        .def_ro("after_suppression", &Sighting::afterSuppression)
        .def_ro("after_failure",
                &Sighting::afterFailure,
                "it shows that the sender has lost a frame since its last")
        .def_ro("repeats", &Sighting::repeats)
        .def_ro("skipped", &Sighting::skipped)
        .def_ro("idle_slots", &Sighting::idleSlots, "since the sender's last frame")
        .def_ro("sure_slots", &Sighting::sureSlots, "those of them under no NAV or ACK timeout")
        .def_ro("contested_slots",
                &Sighting::contestedSlots,
                "those of them that ended in anyone's attempt")
        .def_ro("collisions", &Sighting::collisions, "since the sender's last frame")
        .def_ro("late_starts", &Sighting::lateStarts)
        .def_ro("blind_us", &Sighting::blindUs)
        .def_ro("others_answered",
                &Sighting::othersAnswered,
                "other stations' frames since the sender's last")
        .def_ro("others_failed", &Sighting::othersFailed)
        .def_ro("stations", &Sighting::stations, "that have contended in the last 5 to 10 s")
        .def_ro("slot_us", &Sighting::slotUs)
        .def_ro("txop_limit_us", &Sighting::txopLimitUs)
        .def_ro("signal_dbm", &Sighting::signalDbm)
        .def_ro("asked", &Sighting::asked, "the AP sent a CTS in place of its response")
        .def_ro("opens_interview", &Sighting::opensInterview)
        .def_ro("summoned", &Sighting::summoned)
        .def_ro("bare_rts", &Sighting::bareRts, "an RTS that got no CTS")
        .def_ro("all_hear_all", &Sighting::allHearAll)
        .def_ro("slower_rivals", &Sighting::slowerRivals)
        .def_ro("pauses_alone", &Sighting::pausesAlone)
        .def_ro("backlog", &Sighting::backlog)
        .def_ro("oldest", &Sighting::oldest)
        .def_ro("overhang_us", &Sighting::overhangUs)
        .def_ro("heeded_slots", &Sighting::heededSlots)
        .def_ro("link", &Sighting::link, "of the AP")
        .def_ro("several_links", &Sighting::severalLinks, "its sender has more than one")
        .def_ro("single_radio", &Sighting::singleRadio, "its sender uses EMLSR")
        .def_ro("dozes", &Sighting::dozes, "its sender is in power save")
        .def_ro("poll", &Sighting::poll, "it is a PS-Poll")
        .def_prop_ro(
            "address",
            [](const Sighting& frame) {
                return fmt::format("{:02x}", fmt::join(OctetsFromAddress(frame.sender), ":"));
            },
            "of its sender")
        .def_prop_ro("backoff",
                     &Sighting::ObservedBackoff,
                     "the idle slots between two first attempts; None after a failure")
        .def_prop_ro(
            "first_gap",
            [](const Sighting& frame) {
                return frame.firstGap == Sighting::NO_GAP ? std::nullopt
                                                          : std::optional(frame.firstGap);
            },
            "the idle slots right after the sender's last exchange, if they could be timed")
        .def_prop_ro("early",
                     &Sighting::IsEarly,
                     "it came sooner than an AIFS, and had no right to")
        .def_prop_ro("inflated_nav",
                     &Sighting::HasInflatedNav,
                     "it reserves more than any response needs")
        .def_prop_ro("fair_cw_min", [](const Sighting& frame) { return frame.fair.backoff.cwMin; })
        .def_prop_ro("fair_cw_max", [](const Sighting& frame) { return frame.fair.backoff.cwMax; });
}

void
BindVerdict(nb::module_& module)
{
    nb::enum_<Response>(module, "Response", "What the AP does to a station.")
        .value("NONE", Response::NONE)
        .value("SUPPRESS", Response::SUPPRESS)
        .value("DISASSOCIATE", Response::DISASSOCIATE);

    nb::class_<Question>(module,
                         "Question",
                         "A wish to interview a station: the AP silences all others, and withholds "
                         "so many answers in a row.")
        .def(nb::init<uint16_t, double, uint16_t, uint16_t, bool, bool, bool, bool>(),
             "withheld"_a,
             "airtime_share"_a,
             "pause_after"_a = 0,
             "pauses"_a = 0,
             "at_rts"_a = false,
             "relayed"_a = false,
             "chained"_a = false,
             "summons"_a = false);

    // Any truth value will do for `cheats`, since NumPy's are not Python's.
    const auto init = [](Verdict* self,
                         nb::handle cheats,
                         double score,
                         std::optional<Response> response,
                         double nackProbability,
                         std::optional<Question> question,
                         double banTimes) {
        new (self) Verdict{static_cast<bool>(nb::bool_(cheats)),
                           score,
                           response,
                           nackProbability,
                           question.value_or(Question()),
                           banTimes};
    };
    nb::class_<Verdict>(module,
                        "Verdict",
                        "`score` is what was compared with the parameter `threshold`. Without a "
                        "`response`, the key policing.response says what follows an alarm.")
        .def("__init__",
             init,
             "cheats"_a = false,
             "score"_a = 0.0,
             "response"_a = nb::none(),
             "p_nack"_a = 1.0,
             "question"_a = nb::none(),
             "ban_times"_a = 1.0)
        .def_ro("cheats", &Verdict::cheats)
        .def_ro("score", &Verdict::score)
        .def_ro("response", &Verdict::response)
        .def_ro("p_nack", &Verdict::nackProbability);
}

} // namespace

void
BindDetectors(nb::module_& module)
{
    BindSighting(module);
    BindVerdict(module);
    nb::class_<Observation>(module,
                            "Period",
                            "A station's update period, as the paper's scheme sees it.")
        .def_ro("rate_ratio", &Observation::rateRatio, "its attempt rate over the fair one")
        .def_ro("presence", &Observation::presence, "the share for which it was associated");
}

} // namespace ns3::policing::python
