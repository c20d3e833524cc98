import html
import io
import json
import re
import shlex
import subprocess
import sys

import pandas as pd
import pytest


def verdicts(folder):
    claims = json.loads((folder / "claims.json").read_text())
    return {(claim["figure"], claim["claim"]): claim["holds"] for claim in claims}


@pytest.fixture
def redraw(program, top):
    return lambda folder: program(top / "scripts" / "plot")("figures", folder)


def test_fairness_claims_hold_with_policing_and_fail_without(command, tmp_path):
    numbers = (1, 8, 11, 12, 13)
    command("figures", *numbers, "--out", "o")
    for number in numbers:
        assert (tmp_path / "o" / f"fig{number:02}.pdf").read_bytes().startswith(b"%PDF")
        assert "throughput_mbps_ci95" in pd.read_csv(tmp_path / "o" / f"fig{number:02}.csv")
    policed = verdicts(tmp_path / "o")
    failing = [claim for claim, holds in policed.items() if not holds]
    assert failing == [(8, "Policing equalises the attempt rate of the TXOP cheat")]

    command("figures", *numbers, "--out", "o", "--set", "policing.enabled=false")
    unpoliced = verdicts(tmp_path / "o")
    assert unpoliced.keys() == policed.keys()
    for (_, claim), holds in unpoliced.items():
        assert holds == claim.startswith(("Unpoliced", "AIFS")), claim


def test_a_policer_that_never_reacts_fails_the_claims_over_time(command, tmp_path):
    command("figures", 2, 9, 14, "--out", "o", "--set", "policing.alpha=1e-6")
    results = verdicts(tmp_path / "o")
    assert not results[2, "It ends below them"]
    assert not results[9, "It is near convergence after a few steps"]
    assert not results[14, "The AP is quick to react"]
    assert "policing.alpha=1e-6" in (tmp_path / "o" / "fig09.svg").read_text()


def test_names_stay_text_in_the_page(command, redraw, tmp_path):
    hostile = "<script>alert(1)</script>"
    command("figures", 3, "--out", "o", "--set", f"stations.fair.name={hostile}")
    manifest = tmp_path / "o" / "data" / "manifest.json"
    manifest.write_text(manifest.read_text().replace('name = \\"fair', f'name = \\"{hostile}'))
    redraw("o")
    page = (tmp_path / "o" / "index.html").read_text()
    assert page.count("&lt;script&gt;alert(1)") == 3
    assert "<script" not in page + (tmp_path / "o" / "fig03.svg").read_text()
    assert "http" not in page


def test_the_page_gives_commands_that_make_the_same_figures(command, tmp_path):
    flags = ("--engine", "slot", "--full", "--set", "sweep.runs=2", "--set", "policing.alpha=0.2")
    warnings = command("figures", 1, 2, "--out", "both", *flags).stderr
    assert "--engine slot does not apply to figure 2, which always uses analytic" in warnings
    page = (tmp_path / "both" / "index.html").read_text()
    commands = re.findall(r"<pre>wifi-policing (figures .*?)</pre>", page)
    assert len(commands) == 2
    for number, line in enumerate(commands, 1):
        assert "does not apply" not in command(*shlex.split(html.unescape(line))).stderr
        name = f"fig{number:02}.svg"
        assert (tmp_path / "DIR" / name).read_bytes() == (tmp_path / "both" / name).read_bytes()


def test_minstrel_slows_only_its_retries_as_figure_16_says(command, halved, tmp_path):
    settings = ("warmup=0", "duration=20", "policing.update_period=1",
                "stations.selfish.rate_control=minstrel")
    command("run", halved, *(f"--set={setting}" for setting in settings), "--pcap", "--out", "o")
    fields = subprocess.check_output(
        ["tshark", "-r", tmp_path / "o" / "ap-run1.pcap", "-T", "fields", "-Y",
         "wlan.fc.type == 2 && wlan.ta == 00:00:00:00:00:02 && frame.time_relative > 5",
         "-e", "wlan.fc.retry", "-e", "radiotap.datarate"],
        text=True,
    )
    frames = pd.read_csv(io.StringIO(fields), sep="\t", names=["retry", "rate"])
    first_attempts, retries = (frames["rate"] == 11).groupby(frames["retry"]).mean()
    assert first_attempts > 0.99
    assert retries < 0.8


def test_says_what_it_cannot_make(command):
    assert "diagrams" in command("figures", 4, "--out", "o", status=2).stderr
    assert "use --engine ns3" in command("figures", 15, "--engine=slot", "--out=o", status=2).stderr


@pytest.mark.parametrize(
    "number, setting, message",
    [
        (9, "sweep.policing.alpha=[0.1, 0.2]", "has no room for another swept key"),
        (1, "sweep.policing.enabled=true", "figure 1 then lacks a group or a point"),
        (14, "stations.newcomer.name=late", "figure 14 then lacks a group or a point"),
        (2, "stations.fair.name=honest", "figure 2 then lacks a group or a point"),
    ],
)
def test_refuses_a_change_that_a_figure_cannot_show(command, tmp_path, number, setting, message):
    assert message in command("figures", number, "--out", "o", "--set", setting, status=2).stderr
    assert not list((tmp_path / "o").glob("*.*"))


def test_the_command_and_the_scripts_know_the_same_figures(command, top):
    sys.path.insert(0, str(top / "scripts"))
    from plotting.figures.report import RECIPES

    last = max(RECIPES)
    assert sorted(RECIPES) == [number for number in range(1, last + 1) if number not in (4, 5)]
    assert f"allowed: 1 to {last}," in command("figures", 99, "--out", "o", status=2).stderr
