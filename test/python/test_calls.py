"""The package's functions give what the command gives, and leave the interpreter standing."""

import json
import os
import signal
import subprocess
import sys
import threading
import time

import numpy as np
import pandas as pd
import pytest
import wifi_policing as wp
from conftest import needs_ns3

ENGINES = ["slot", pytest.param("ns3", marks=needs_ns3)]
PAIR = {"duration": 2, "stations": [{"name": "selfish", "cw_min": 15}, {"name": "fair"}]}


@pytest.mark.parametrize("engine", [*ENGINES, "analytic"])
def test_a_run_has_the_commands_numbers(command, halved, tmp_path, engine):
    short = {"duration": 2, "warmup": "1 s", "policing.update_period": np.float32(0.5)}
    result = wp.run(halved, engine=engine, runs=2, seed=7, set=short)
    sets = [f"--set={key}={value}" for key, value in short.items()]
    command("run", halved, f"--engine={engine}", "--runs=2", "--seed=7", *sets, "--out=o")
    assert result.json == json.loads((tmp_path / "o" / "result.json").read_text())
    assert list(result.stations) == list(result.json["stations"][0])
    assert result.stations["disassociated_at_s"].dtype == float
    pd.testing.assert_frame_equal(result.periods, pd.read_csv(tmp_path / "o" / "periods.csv"))


@pytest.mark.parametrize("engine", ENGINES)
def test_sweeps_and_observations_have_the_commands_numbers(command, sweep_file, tmp_path, engine):
    file = sweep_file("runs = 2\npolicing.alpha = [0.1, 0.4]",
                      "duration = 1\npolicing.update_period = 0.3")
    command("sweep", file, f"--engine={engine}", "--out=o")
    summary = wp.sweep(file, out=tmp_path / "p", engine=engine, jobs=2)
    pd.testing.assert_frame_equal(summary, pd.read_csv(tmp_path / "o" / "summary.csv"))
    assert "0 computed" in command("sweep", file, f"--engine={engine}", "--out=p").stdout

    command("run", file, f"--engine={engine}", "--observations=seen.csv")
    with pytest.warns(wp.ScenarioWarning, match=r"ignores \[sweep\]") as heard:
        seen = wp.observations(file, engine)
    pd.testing.assert_frame_equal(seen, pd.read_csv(tmp_path / "seen.csv"))
    assert heard[0].filename == __file__


def test_a_dict_is_a_file(sweep_file):
    grid = {**PAIR, "policing": {"update_period": 1}, "policing.disassociate": False,
            "sweep": {"runs": 2, "policing.alpha": np.array([0.1, 0.4])}}
    file = sweep_file("runs = 2\npolicing.alpha = [0.1, 0.4]",
                      "duration = 2\npolicing = { update_period = 1, disassociate = false }")
    pd.testing.assert_frame_equal(wp.sweep(grid), wp.sweep(file))


def test_a_name_stays_a_name():
    result = wp.run({"duration": 1, "stations": [{"name": "NA"}, {"name": "7"}]}, "slot")
    assert list(result.periods["group"]) == ["NA", "7"]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("call", [wp.run, wp.observations, wp.sweep])
def test_bad_input_has_the_commands_message(command, halved, call, engine):
    said = command("run", halved, "--set=policing.alpha=-1", status=2).stderr
    with pytest.raises(wp.InputError) as caught:
        call(halved, engine=engine, set={"policing.alpha": -1})
    assert said == f"wifi-policing: {caught.value}\n"


@pytest.mark.parametrize("arguments, message", [
    (dict(scenario={**PAIR, "duratoin": 3}), "^<dict>: unknown key .*did you mean duration"),
    (dict(scenario={**PAIR, "warmup": None}), "warmup = None is not allowed"),
    (dict(scenario=3), "the path of a TOML file, or a dict"),
    (dict(scenario="--help"), "--help"),
    (dict(scenario=PAIR, runs=0), "--runs: 0 is not allowed"),
    (dict(scenario=PAIR, set=["duration=1"]), "allowed: a dict"),
])
def test_other_bad_input(arguments, message):
    with pytest.raises(wp.InputError, match=message):
        wp.run(engine="slot", **arguments)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("call", ["run(s", "sweep({**s, 'sweep': {'runs': 4}}"])
def test_a_long_call_shows_progress_and_obeys_ctrl_c(call, engine):
    script = f"""if True:
        import os, wifi_policing as wp
        s = {{"duration": 1e6, "stations": [{{"count": 50}}], "policing.scheme": "robust"}}
        try:
            wp.{call}, engine="{engine}", progress=True)
        except KeyboardInterrupt:
            print(len(wp.run({PAIR}, "slot").stations))
            os.wait()"""
    python = subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE, start_new_session=True)
    try:
        assert python.stderr.read(2) == b"\r["
        os.killpg(python.pid, signal.SIGINT)
        output, errors = python.communicate(timeout=60)
    finally:
        python.kill()
    assert output == b"2\n"
    assert b"ChildProcessError" in errors, "a process was left behind"


def test_a_run_releases_the_gil():
    # Without a release, this thread could not go on before the run has ended.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    glimpses = 0
    try:
        long = {**PAIR, "duration": 5000, "policing.update_period": 1000}
        thread = threading.Thread(target=wp.run, args=(long, "slot"))
        thread.start()
        while thread.is_alive():
            glimpses += sys._current_frames()[thread.ident].f_code.co_name == "_execute"
            time.sleep(0.001)
    finally:
        sys.setswitchinterval(interval)
    assert glimpses > 0


def test_it_plots_and_carries_the_command(tmp_path):
    wp.run(wp.EXAMPLES / "scenarios" / "halved-cwmin.toml", "slot", out=tmp_path / "run")
    wp.plot(tmp_path / "run", tmp_path / "run.svg")
    assert "<svg" in (tmp_path / "run.svg").read_text()
    version = subprocess.check_output([sys.executable, "-m", "wifi_policing", "--version"])
    assert wp.__version__ in version.decode()
