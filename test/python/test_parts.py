"""Detectors and strategies that are Python classes."""

import os
import traceback

import numpy as np
import pandas as pd
import pytest
import wifi_policing as wp
from conftest import needs_ns3

pytestmark = pytest.mark.filterwarnings("ignore::wifi_policing.ScenarioWarning")

ENGINES = ["slot", pytest.param("ns3", marks=needs_ns3)]


def network(scheme="paper", duration=2, **cheat):
    stations = [{"name": "selfish", "cw_min": 7, **cheat}, {"name": "fair", "count": 2}]
    return {"duration": duration, "policing.scheme": scheme, "stations": stations}


@wp.detector("mean", threshold=wp.Parameter(8.0, 0, 100), frames=40)
class Mean:
    """Scores by how far the mean of some backoffs is under the fair one."""

    def __init__(self, threshold, frames):
        self.threshold, self.frames, self.backoffs = threshold, frames, []

    def judge(self, frame):
        if frame.backoff is not None:
            self.backoffs.append(frame.backoff)
        if len(self.backoffs) < self.frames:
            return wp.Verdict()
        score = frame.fair_cw_min / 2 - np.mean(self.backoffs)
        self.backoffs = []
        return wp.Verdict(score > self.threshold, score)


@wp.strategy("halves", on=0.5)
class Halves:
    def __init__(self, on):
        self.on = on

    def next(self, situation):
        spell = round(situation.now_s / self.on)
        return wp.Move(situation.honest if spell % 2 else situation.selfish, (spell + 1) * self.on)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_detector_flags_by_its_parameters(engine):
    def flagged(**keys):
        return list(wp.run(network("mean"), engine, set=keys).stations["flagged_runs"])

    assert flagged() == [1, 0, 0]
    assert flagged(**{"policing.mean.threshold": 20}) == [0, 0, 0]
    with pytest.raises(wp.InputError, match="0 to 100"):
        flagged(**{"policing.mean.threshold": 101})


def test_a_detector_sees_the_rows_of_observations():
    frames = []

    @wp.detector("keeper")
    class Keeper:
        def judge(self, frame):
            frames.append(frame)
            return wp.Verdict()

    rows = wp.observations(network("keeper", 1, frame_error_rate=0.2), "slot")
    shared = [name for name in rows if hasattr(wp.Sighting, name) and name != "category"]
    assert len(shared) > 20
    seen = pd.DataFrame({name: getattr(frame, name) for name in shared} for frame in frames)
    numbers = [name for name in shared if name != "address"]
    assert list(seen["address"]) == list(rows["address"])
    pd.testing.assert_frame_equal(seen[numbers].astype(float), rows[numbers].astype(float))


def test_a_detector_can_ask_and_respond():
    @wp.detector("asker")
    class Asker:
        has_own_response = True
        asked = False

        def judge(self, frame):
            if self.asked and frame.ends_first_gap and frame.first_gap > 31:
                self.doubles = True
            self.asked = frame.asked
            return wp.Verdict(question=wp.Question(withheld=2, airtime_share=0.5))

        def end_period(self, period):
            if period.rate_ratio > 0 and not hasattr(self, "doubles"):
                return wp.Verdict(True, response=wp.Response.DISASSOCIATE)

    result = wp.run(network("asker", 12, cw_min=31, cw_max=31), "slot")
    assert list(result.stations["associated"]) == [False, True, True]


def test_what_a_summons_brings_is_not_delivered():
    summoned = []

    @wp.detector("summoner")
    class Summoner:
        def judge(self, frame):
            summoned.append(frame.summoned)
            return wp.Verdict(question=wp.Question(2, 0.01, summons=True))

    result = wp.run(network("summoner", 12), "slot", set={"warmup": 0})
    delivered = result.stations["throughput_mbps"].sum() * 1e6 * 12 / 8000
    assert sum(summoned) > 50
    assert delivered == pytest.approx(summoned.count(False), abs=1)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_strategy_plays_as_its_twin_in_cpp(engine):
    def stations(**strategy):
        return wp.run(network(strategy=strategy), engine).stations

    pd.testing.assert_frame_equal(stations(kind="halves", on=0.25),
                                  stations(kind="on-off", on=0.25, off=0.25))


def test_a_strategy_can_draw_its_own_backoffs():
    @wp.strategy("three")
    class Three:
        def next(self, situation):
            tricks = wp.Tricks(backoff=lambda window, uniform: 3)
            return wp.Move(situation.honest.replace(cw_max=63), tricks=tricks)

    rows = wp.observations({"duration": 1, "stations": [{"strategy": "three"}]}, "slot")
    assert rows["backoff"].median() == 3
    assert set(rows["truth_cw_max"]) == {63}


def test_several_jobs_give_the_numbers_of_one():
    grid = {**network("mean", strategy="halves"),
            "sweep": {"runs": 3, "policing.mean.threshold": [4, 20]}}
    summary = wp.sweep(grid, jobs=3)
    pd.testing.assert_frame_equal(summary, wp.sweep(grid, jobs=1))
    assert list(summary.query("group == 'selfish'")["detection_rate"]) == [1, 0]


def test_they_play_in_the_arena_and_the_challenge():
    cells = wp.arena({"runs": 2, "calibration_runs": 2, "every": {"duration": 4, "warmup": 0},
                      "schemes": {"mean": {}}, "networks": {"three": {"size": 3}},
                      "cheats": {"halves": {"cw_min": 3, "strategy": "halves"}}}, jobs=2)
    cell = cells.set_index("cheat").loc["halves"]
    assert cell["detection_rate"] == 1 and cell["threshold"] != 8

    brief = {"honest_networks": 1, "honest_duration": 1, "networks.two": {"size": 2, "duration": 1}}
    found = wp.challenge(brief, scheme="mean", effort=0.05, jobs=2)
    assert found.cheats["gain"].min() > 1 and len(found.honest) == 1


@pytest.mark.parametrize("version, second", [(None, 1), ("1", 0)])
def test_a_store_is_reused_only_for_the_same_version(tmp_path, version, second):
    def detection_rate(cheats):
        @wp.detector("edited", version=version)
        class Edited:
            def judge(self, frame):
                return wp.Verdict(cheats)

        return wp.sweep({**network("edited"), "sweep.runs": 1}, tmp_path)["detection_rate"][0]

    assert (detection_rate(False), detection_rate(True)) == (0, second)


def test_a_class_that_is_defined_anew_brings_its_new_parameters():
    for name in ("first", "second"):
        @wp.strategy("anew", **{name: 3})
        class Anew:
            def __init__(self, **values):
                self.aifsn = values[name]

            def next(self, situation):
                return wp.Move(situation.honest.replace(aifsn=self.aifsn))

        rows = wp.observations(network(duration=0.1, strategy={"kind": "anew", name: 1}), "slot")
        assert rows["truth_aifsn"].min() == 1


def calls(engine, scenario):
    yield lambda: wp.run(scenario, engine)
    yield lambda: wp.sweep({**scenario, "sweep.runs": 4}, engine=engine, jobs=2)


@pytest.mark.parametrize("engine", ENGINES)
def test_an_exception_arrives_with_its_traceback(engine):
    @wp.detector("faulty")
    class Faulty:
        def judge(self, frame):
            return {}["the_missing_key"]

    @wp.strategy("wrong")
    class Wrong:
        def next(self, situation):
            return 7

    for call in calls(engine, network("faulty")):
        with pytest.raises(KeyError) as caught:
            call()
        assert 'return {}["the_missing_key"]' in "".join(traceback.format_exception(caught.value))
    for call in calls(engine, network(strategy="wrong")):
        with pytest.raises(TypeError, match="Wrong.next must return a Move, not 7"):
            call()


@needs_ns3
def test_a_crash_on_ns3_is_an_exception():
    @wp.detector("fatal")
    class Fatal:
        def judge(self, frame):
            os.kill(os.getpid(), 9)

    for call in calls("ns3", network("fatal")):
        with pytest.raises(RuntimeError, match="SIGKILL"):
            call()


def test_a_wrong_definition_is_refused():
    for name, parameters in [("robust", {}), ("none", {}), ("Two words", {}), ("a", {"b": "c"})]:
        with pytest.raises(wp.InputError):
            wp.detector(name, **parameters)
    with pytest.raises(TypeError, match="needs the method next"):
        wp.strategy("mindless")(Mean)
    assert "mean" in wp.schemes() and "mindless" not in wp.strategies()
