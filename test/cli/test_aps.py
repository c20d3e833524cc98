"""Several APs, and the keys of 802.11n and later, through the command."""

import json

import pandas as pd
import pytest

TWO = """duration = 20
[[aps]]
name = "west"
[[aps]]
name = "east"
x = 60
policing.enabled = false
[[stations]]
name = "a"
cw_min = 7
[[stations]]
name = "b"
ap = "east"
count = 2
"""


@pytest.fixture
def two(tmp_path):
    (tmp_path / "two.toml").write_text(TWO)
    return "two.toml"


def test_results_name_the_ap_and_repeat(command, two, tmp_path):
    table = command("run", two, "--engine=slot", "--out=o", "--dump-memory").stdout
    assert "policing on at west" in table and table.count("east") == 2
    result = json.loads((tmp_path / "o" / "result.json").read_text())
    assert [station["ap"] for station in result["stations"]] == ["west", "east", "east"]
    assert [group["ap"] for group in result["groups"]] == ["west", "east"]
    assert result["scenario"]["aps"][1]["policing"]["enabled"] is False
    assert list(pd.read_csv(tmp_path / "o" / "periods.csv")["ap"][:2]) == ["west", "east"]
    east = command("decode", "o/memory/ap2-run1-000010.000s.bin").stdout
    assert east.count("station ") == 2
    assert command("run", "o/resolved-scenario.toml", "--engine=slot").stdout == table


def test_an_ap_s_keys_can_be_set_and_swept(command, two, tmp_path):
    command("sweep", two, "--out=o", "--set", "sweep.aps.east.x=[5, 500]", "--set", "sweep.runs=2",
            "--set", "aps.west.policing.enabled=false")
    summary = pd.read_csv(tmp_path / "o" / "summary.csv").set_index(["aps.east.x", "ap"])
    assert summary["throughput_mbps"][500, "west"] > 5 > summary["throughput_mbps"][5, "west"]
    assert (summary["p_nack"] == 0).all() and summary["settled"].isna().all()


def test_the_cost_of_policing_is_against_no_ap_policing(command, two, tmp_path):
    command("sweep", two, "--out=o", "--set", "sweep.runs=2", "--set", "policing.enabled=false",
            "--set", "aps.east.policing={enabled=true, alpha=9, update_period=0.05}")
    assert pd.read_csv(tmp_path / "o" / "summary.csv")["policing_cost"][1] > 0.1


@pytest.mark.parametrize("assignments, message", [
    (["stations.b.ap=eastt"], 'ap = "eastt" names no AP; did you mean east?'),
    (["aps.east.name=west"], 'name = "west" is taken'),
    (["aps.north.x=1"], "names no AP; allowed: aps.NAME.KEY, where NAME is one of: west, east"),
    (["aps.east.policing.alpah=1"], "did you mean policing.alpha?"),
    (["aps.east.rts=true"], "holds for all APs"),
    (["channel_width=40"], "channel_width is only for 802.11n and later"),
    (["standard=802.11n", "channel_width=80"], "allowed: 20, 40"),
    (["standard=802.11ax", "channel_width=60"], "allowed: 20, 40, 80, 160"),
    (["standard=802.11ac", "mcs=9"], "allowed: 0, 1, 2, 3, 4, 5, 6, 7, 8"),
    (["standard=802.11ac", "mcs=6", "streams=3", "channel_width=80MHz"], "4, 5, 7, 8, 9"),
    (["standard=802.11n", "stations.a.max_ampdu=70000"], "allowed: up to 65535"),
    (["stations.a.other_categories=['best-effort']"], "repeats a category"),
    (["standard=802.11n", "stations.a.ap=east", "stations.a.max_ampdu=0",
      "stations.a.direction=down", "stations.b.direction=down"], "one size for all"),
])
def test_bad_input_says_what_is_allowed(command, two, assignments, message):
    sets = [word for assignment in assignments for word in ("--set", assignment)]
    assert message in command("run", two, "--engine=slot", *sets, status=2).stderr
