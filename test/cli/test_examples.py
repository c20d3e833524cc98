import io
import json
import re

import pandas as pd
import pytest

from conftest import ns3_release


@pytest.fixture
def example(program, build):
    if not ns3_release():
        pytest.skip("needs ns-3")
    return lambda name: program(build / "examples" / name)


def test_halved_cwmin(example, tmp_path):
    printed = example("wifi-policing-halved-cwmin")().stdout
    selfish, fair = map(float, re.findall(r"[\d.]+(?= Mb/s)", printed))
    assert (selfish, fair) == pytest.approx((1.23, 1.79), rel=0.1)
    assert len(pd.read_csv(tmp_path / "halved-cwmin.csv")) == 3 * 14


def test_changing_the_type_names_is_enough(example):
    lines = [line.split() for line in example("wifi-policing-type-names")().stdout.splitlines()]
    cheat = {int(line[0]): float(line[3]) for line in lines if line[2].endswith("02")}
    assert cheat[20] < 0.05 and cheat[70] > 0.25 and cheat[120] < cheat[70] / 2


def test_options_survive_the_way_that_sem_passes_them(example, tmp_path):
    options = example("wifi-policing-options")
    listing = options("--PrintHelp").stdout.split("General Arguments:")[0]
    defaults = dict(re.findall(r"--(\w+):.*?(?: \[(.*)\])?\n", listing))
    assert {"alpha", "cwMin", "txop", "policing", "csv"} <= set(defaults)

    def as_python_prints(text):
        try:
            return float(text)
        except ValueError:
            return {"true": True, "": None}.get(text, text)

    brief = ["--duration=4", "--warmup=2", "--updatePeriod=1"]
    altered = [f"--{name}={as_python_prints(text)}" for name, text in defaults.items()]
    printed = options(*altered, *brief, "--RngRun=2").stdout
    assert printed == options(*brief, "--RngRun=2").stdout != options(*brief, "--RngRun=3").stdout
    assert list(pd.read_csv(io.StringIO(printed))["group"]) == ["selfish", "fair", "fair"]
    assert not (tmp_path / "None").exists()
    assert "whole number" in options("--nFair=2.5", status=2).stderr


def test_a_policer_of_ones_own_runs_in_sweeps_on_ns3(example, sweep_file, top, tmp_path):
    assert len((top / "examples" / "own-policer.cc").read_text().splitlines()) < 60
    own = example("own-policer")
    path = sweep_file(
        'runs = 1\nbaseline = false\n"policing.control_law" = ["algorithm-1", "pi"]',
        "duration = 4\nwarmup = 2\npolicing.update_period = 2\npolicing.estimator = 'wary'",
    )
    own("sweep", path, "--out", "o", "--engine", "ns3")
    first_penalty = pd.read_csv(tmp_path / "o" / "summary.csv")["penalty"]
    assert first_penalty[2] / first_penalty[0] == pytest.approx(1.5, rel=0.25)


def test_every_shipped_file_is_valid_and_quiet(command, top):
    files = sorted((top / "examples").glob("*/*.toml"))
    assert len(files) > 20
    for path in files:
        needs = re.search(r"It needs ns-(3\.\d+)", path.read_text())
        lacks = needs and ns3_release() and ns3_release() < needs[1]
        done = command("sweep", path, "--engine=ns3", "--out=o", "--shard=9999999/10000000",
                       status=2 if lacks else 0)
        assert f" is ns-{needs[1]}" in done.stderr if lacks else done.stderr == "", path


def test_the_analytic_engine_adds_its_analysis(command, halved):
    result = json.loads(command("run", halved, "--engine=analytic", "--json").stdout)
    assert result["groups"][0]["equilibrium_p_nack"] == pytest.approx(0.32, abs=0.01)
    assert 0.3 < result["largest_stable_alpha"] < 1
    assert 1 < result["observation_time_s"] < 5
