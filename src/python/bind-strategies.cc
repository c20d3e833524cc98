// SPDX-License-Identifier: GPL-2.0-only

// What a strategy gets and gives.

#include "python/bindings.h"

#include "ns3/policing-strategy.h"

namespace ns3::policing::python
{
namespace
{

using namespace nb::literals;

Access
Replace(Access access,
        std::optional<uint32_t> cwMin,
        std::optional<uint32_t> cwMax,
        std::optional<uint32_t> aifsn,
        std::optional<uint32_t> retryLimit,
        std::optional<double> txopMs,
        std::optional<double> navExtensionMs)
{
    access.cwMin = cwMin.value_or(access.cwMin);
    access.cwMax = cwMax.value_or(access.cwMax);
    access.aifsn = aifsn.value_or(access.aifsn);
    access.retryLimit = retryLimit.value_or(access.retryLimit);
    access.txopMs = txopMs.value_or(access.txopMs);
    access.navExtensionMs = navExtensionMs.value_or(access.navExtensionMs);
    return access;
}

void
InitTricks(Tricks* self,
           std::optional<decltype(Tricks::backoff)> backoff,
           double keptBackoff,
           double hiddenRetries,
           bool renumbers,
           bool feignsRetries,
           int64_t rtsExtensionUs,
           std::optional<Access> whileAsked)
{
    Tricks& tricks = *new (self) Tricks;
    tricks.backoff = backoff.value_or(nullptr);
    tricks.keptBackoff = keptBackoff;
    tricks.hiddenRetries = hiddenRetries;
    tricks.renumbers = renumbers;
    tricks.feignsRetries = feignsRetries;
    tricks.rtsExtensionUs = rtsExtensionUs;
    tricks.whileAsked = whileAsked;
}

void
InitMove(Move* self,
         const Access& access,
         double untilS,
         Activity activity,
         std::optional<Tricks> tricks)
{
    new (self) Move{activity, access, untilS, tricks.value_or(Tricks())};
}

} // namespace

void
BindStrategies(nb::module_& module)
{
    nb::class_<Access>(module, "Access", "How a station contends. Times are in milliseconds.")
        .def_ro("cw_min", &Access::cwMin)
        .def_ro("cw_max", &Access::cwMax)
        .def_ro("aifsn", &Access::aifsn)
        .def_ro("retry_limit", &Access::retryLimit)
        .def_ro("txop", &Access::txopMs)
        .def_ro("nav_extension", &Access::navExtensionMs)
        .def("replace",
             Replace,
             nb::kw_only(),
             "cw_min"_a = nb::none(),
             "cw_max"_a = nb::none(),
             "aifsn"_a = nb::none(),
             "retry_limit"_a = nb::none(),
             "txop"_a = nb::none(),
             "nav_extension"_a = nb::none(),
             "A copy with these changes.");

    nb::class_<Situation>(module, "Situation", "What a station knows of itself.")
        .def_ro("now_s", &Situation::nowS)
        .def_ro("attempts", &Situation::attempts, "its data transmissions so far")
        .def_ro("acknowledged", &Situation::acknowledged, "those that got a response")
        .def_ro("selfish", &Situation::selfish, "the settings of its group")
        .def_ro("honest", &Situation::honest, "the fair ones")
        .def_ro("member", &Situation::member, "its place in its group, from 0");

    nb::enum_<Activity>(module,
                        "Activity",
                        "SILENT is associated but sends nothing, and AWAY is not associated.")
        .value("SENDING", Activity::SENDING)
        .value("SILENT", Activity::SILENT)
        .value("AWAY", Activity::AWAY);

    nb::class_<Tricks>(module,
                       "Tricks",
                       "Ways to cheat that no setting gives. `backoff` draws one, from the size of "
                       "the window and a random number from [0, 1).")
        .def("__init__",
             InitTricks,
             nb::kw_only(),
             "backoff"_a = nb::none(),
             "kept_backoff"_a = 1.0,
             "hidden_retries"_a = 0.0,
             "renumbers"_a = false,
             "feigns_retries"_a = false,
             "rts_extension_us"_a = 0,
             "while_asked"_a = nb::none());

    nb::class_<Move>(module, "Move", "What a station does until `until_s`, when it is asked again.")
        .def("__init__",
             InitMove,
             "access"_a,
             "until_s"_a = FOREVER,
             "activity"_a = Activity::SENDING,
             "tricks"_a = nb::none())
        .def_ro("access", &Move::access)
        .def_ro("until_s", &Move::untilS)
        .def_ro("activity", &Move::activity);
}

} // namespace ns3::policing::python
