import json
import os
import pty
import re
import resource
import shlex
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pandas as pd
import pytest

from conftest import needs_ns3

GRID = 'runs = 3\n"policing.alpha" = [0.1, 0.2]\n"stations.fair.count" = [1, 4]'
LONG = ('runs = 40\n"stations.fair.count" = [2, 3, 4]', "duration = 600")


def tables(folder):
    return [(folder / name).read_bytes() for name in ("summary.csv", "runs.csv")]


def counts(done):
    """The runs that were already stored, and those that were computed."""
    return tuple(map(int, re.search(r"(\d+) already stored, (\d+) computed", done.stdout).groups()))


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.002)
    return found


def test_the_summary_is_students_t_over_the_kept_runs(command, sweep_file, tmp_path):
    command("sweep", sweep_file(GRID), "--out", "o")
    summary, runs = (pd.read_csv(tmp_path / "o" / name) for name in ("summary.csv", "runs.csv"))
    keys = ["policing.alpha", "stations.fair.count", "group"]
    assert list(summary.columns[:4]) == [*keys, "runs"]
    assert summary[keys].values.tolist() == [
        [alpha, count, group]
        for alpha in (0.1, 0.2)
        for count in (1, 4)
        for group in ("selfish", "fair")
    ]
    by_point = runs.groupby(keys, sort=False)
    for metric in ("throughput_mbps", "jain", "utility", "policing_cost", "gain", "honest_loss"):
        assert list(summary[metric]) == pytest.approx(list(by_point[metric].mean()), abs=1e-7)
        interval = 4.302653 * by_point[metric].sem()
        assert list(summary[f"{metric}_ci95"]) == pytest.approx(list(interval), abs=1e-6)

    row = runs.iloc[-2]
    flags = ("--set", "policing.alpha=0.2", "--set", "stations.fair.count=4", "--seed", row["seed"])
    again = json.loads(command("run", "sweep.toml", "--engine", "slot", "--json", *flags).stdout)
    assert again["stations"][0]["throughput_mbps"] == pytest.approx(row["throughput_mbps"])


def test_jobs_shards_and_growth_give_the_same_bytes(command, sweep_file, tmp_path):
    command("sweep", sweep_file(GRID), "--out", "one", "--jobs", 1)
    command("sweep", "sweep.toml", "--out", "many", "--jobs", 7)
    for shard in ("0/3", "2/3"):
        assert counts(command("sweep", "sweep.toml", "--out", "shards", "--shard", shard)) == (0, 4)
    assert not (tmp_path / "shards" / "summary.csv").exists()
    assert counts(command("sweep", "sweep.toml", "--out", "shards")) == (8, 4)

    command("sweep", sweep_file('runs = 2\n"stations.fair.count" = [4]'), "--out", "grown")
    assert counts(command("sweep", sweep_file(GRID), "--out", "grown")) == (2, 10)
    for other in ("many", "shards", "grown"):
        assert tables(tmp_path / other) == tables(tmp_path / "one")


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_resumes_after_a_signal(command, sweep_file, tmp_path, ending):
    command("sweep", sweep_file(*LONG), "--out", "whole")

    def stored():
        return sum(log.read_text().count("\n") - 1 for log in tmp_path.glob("cut/store/*.log"))

    sweep = command.start(
        "sweep", "sweep.toml", "--out", "cut", "--jobs", 1,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    wait_for(lambda: stored() >= 3)
    sweep.send_signal(ending)
    assert sweep.wait() == -ending
    kept = stored()
    assert counts(command("sweep", "sweep.toml", "--out", "cut")) == (kept, 120 - kept)
    assert tables(tmp_path / "cut") == tables(tmp_path / "whole")


def test_resumes_after_writes_fail_in_mid_record(command, sweep_file, tmp_path):
    command("sweep", sweep_file(GRID), "--out", "whole")

    def cramped():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1500, 1500))

    failed = command("sweep", "sweep.toml", "--out", "o", status=1, preexec_fn=cramped)
    assert "the same command resumes" in failed.stderr
    (log,) = (tmp_path / "o" / "store").iterdir()
    kept = log.read_text().count("\n") - 1
    assert kept > 0 and not log.read_text().endswith("\n")
    assert counts(command("sweep", "sweep.toml", "--out", "o")) == (kept, 12 - kept)

    # A summary that cannot be written leaves the last one as it was.
    command("sweep", "sweep.toml", "--out", "o", status=1, preexec_fn=cramped)
    assert tables(tmp_path / "o") == tables(tmp_path / "whole")


def test_two_sweeps_share_a_folder(command, sweep_file, tmp_path):
    command("sweep", sweep_file(*LONG), "--out", "alone")
    both = [command.start("sweep", "sweep.toml", "--out", "o") for _ in range(2)]
    assert [sweep.wait() for sweep in both] == [0, 0]
    assert tables(tmp_path / "o") == tables(tmp_path / "alone")


def test_a_damaged_record_is_done_again(command, sweep_file, tmp_path):
    command("sweep", sweep_file(GRID), "--out", "o")
    before = tables(tmp_path / "o")
    (log,) = (tmp_path / "o" / "store").iterdir()
    log.write_text(log.read_text().replace(" 0.", " 9.", 1))
    assert counts(command("sweep", "sweep.toml", "--out", "o")) == (11, 1)
    assert tables(tmp_path / "o") == before


def test_other_results_are_kept_apart_and_named(command, sweep_file, tmp_path):
    command("sweep", sweep_file(GRID), "--out", "o")
    for change in (("--set", "payload=500"), ("--engine", "analytic")):
        done = command("sweep", "sweep.toml", "--out", "o", *change)
        assert counts(done) == (0, 12)
        assert "runs of other scenarios, engines or model versions" in done.stderr
    assert counts(command("sweep", "sweep.toml", "--out", "o")) == (12, 0)
    (tmp_path / "o" / "store" / "later.log").write_text("wifi-policing sweep store, format 3\n")
    assert "format 3" in command("sweep", "sweep.toml", "--out", "o", status=2).stderr


def test_a_corrected_model_names_only_the_runs_that_it_changed(command, sweep_file, tmp_path):
    grid = sweep_file('runs = 1\n"stations.fair.distance" = [0.5, 40]')
    command("sweep", grid, "--out", "o", "--set", "stations.fair.count=2")
    runs = pd.read_csv(tmp_path / "o" / "runs.csv", dtype=str)
    versions = runs.groupby("stations.fair.distance")["model_version"].first()
    assert versions.to_dict() == {"0.5": "1", "40": "1.1"}
    (log,) = (tmp_path / "o" / "store").iterdir()
    assert {line.split("\t")[4] for line in log.read_text().splitlines()[1:]} == {"1", "1.1"}


def test_a_store_of_format_1_still_opens(command, top, tmp_path):
    shutil.copytree(top / "test" / "cli" / "format-1", tmp_path / "o")
    before = pd.read_csv(tmp_path / "o" / "summary.csv")
    done = command("sweep", "o/sweep.toml", "--out", "o")
    assert counts(done) == (4, 0) and "Add --complete" in done.stderr
    after = pd.read_csv(tmp_path / "o" / "summary.csv")
    corrected = before.filter(regex="settling_time_s|overshoot").columns
    kept = before.drop(columns=corrected)
    assert after[kept.columns].equals(kept)
    assert after[[*corrected, "policing_cost", "delay_ms"]].isna().all(axis=None)

    assert counts(command("sweep", "o/sweep.toml", "--out", "o", "--complete")) == (0, 4)
    completed = pd.read_csv(tmp_path / "o" / "summary.csv")
    assert completed[kept.columns].equals(kept)
    assert completed[["policing_cost", "delay_ms"]].notna().all(axis=None)
    assert command("sweep", "o/sweep.toml", "--out", "o").stderr == ""


def test_a_log_may_name_other_columns_in_another_order(command, sweep_file, tmp_path):
    command("sweep", sweep_file(GRID), "--out", "o")
    before = pd.read_csv(tmp_path / "o" / "summary.csv")
    (log,) = (tmp_path / "o" / "store").iterdir()
    text = log.read_text().replace("jain utility", "utility jain").replace("delay_ms", "newer")
    log.write_text(text)
    assert counts(command("sweep", "sweep.toml", "--out", "o")) == (12, 0)
    after = pd.read_csv(tmp_path / "o" / "summary.csv")
    assert after["utility"].equals(before["jain"]) and after["gain"].equals(before["gain"])
    assert after["delay_ms"].isna().all()


@pytest.mark.parametrize("megabytes", [150, 250, 400, 700])
def test_a_lack_of_threads_or_memory_is_a_message(command, sweep_file, tmp_path, megabytes):
    def cramped():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20,) * 2)

    path = sweep_file("runs = 200")
    sweep = command.start("sweep", path, "--out=o", "--jobs=64", preexec_fn=cramped)
    _, errors = sweep.communicate()
    assert sweep.returncode == 0 or (sweep.returncode == 1 and "resumes" in errors), errors
    stored = sum(log.read_text().count("\n") - 1 for log in tmp_path.glob("o/store/*.log"))
    assert counts(command("sweep", path, "--out=o")) == (stored, 200 - stored)


@needs_ns3
def test_a_crashed_worker_is_reported_and_the_rest_go_on(command, sweep_file, tmp_path):
    path = sweep_file("runs = 3\nbaseline = false\npayload = [900]", "duration = 11")
    sweep = command.start("sweep", path, "--out", "o", "--engine", "ns3", "--jobs", 1)

    def workers():
        tasks = Path(f"/proc/{sweep.pid}/task").glob("*")
        threads = {task.name for task in tasks}
        listing = subprocess.run(["pgrep", "-P", ",".join(threads), "-f", "worker$"],
                                 capture_output=True, text=True)
        return listing.stdout.split()

    os.kill(int(wait_for(workers)[0]), signal.SIGSEGV)
    _, errors = sweep.communicate()
    assert sweep.returncode == 1
    assert "killed by signal 11" in errors
    assert list(pd.read_csv(tmp_path / "o" / "summary.csv")["runs"]) == [2, 2]

    repeat = shlex.split(re.search("repeat it with: wifi-policing (.*)", errors).group(1))
    repeated = json.loads(command(*repeat, "--json").stdout)
    assert counts(command("sweep", path, "--out", "o", "--engine", "ns3")) == (2, 1)
    runs = pd.read_csv(tmp_path / "o" / "runs.csv")
    row = runs[runs["seed"] == repeated["seed"]].iloc[0]
    assert row["attempts_per_s"] == pytest.approx(repeated["stations"][0]["attempts_per_s"])


@pytest.mark.parametrize(
    "table, flags, message",
    [
        ("warmup = [0, 1, 30]", (), "(at the grid point warmup = 30)"),
        ('"stations.fair.traffic" = ["saturated", "tcp"]', (), "use --engine ns3"),
        ("runs = 10000000\npayload = [1, 2]", (), "allowed: up to 10000000"),
        (GRID, ("--shard", "3/3"), "allowed: I/N"),
        (GRID, ("--set", "policing.alpha=0.3"), "that key is swept"),
    ],
)
def test_nothing_runs_unless_all_is_valid(command, sweep_file, tmp_path, table, flags, message):
    assert message in command("sweep", sweep_file(table), "--out", "o", *flags, status=2).stderr
    assert not (tmp_path / "o").exists()


def test_a_dry_run_counts_and_estimates(command, sweep_file, tmp_path):
    printed = command("sweep", sweep_file(GRID), "--out", "o", "--dry-run").stdout
    assert re.match(r"4 points, 12 runs, 0 already stored; the other 12 take about \d+ s", printed)
    assert not (tmp_path / "o").exists()


def test_a_terminal_gets_a_progress_bar(command, sweep_file, tmp_path):
    terminal, line = pty.openpty()
    subprocess.run([command.path, "sweep", sweep_file(*LONG), "--out", tmp_path / "o", "--jobs=1"],
                   stderr=line, stdout=subprocess.DEVNULL, check=True)
    assert re.search(r"\[#+ *\] \d+/120 runs, \d+ s left", os.read(terminal, 65536).decode())
