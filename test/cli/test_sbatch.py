"""What the command asks of sbatch. A stand-in records it; test/system has a real Slurm."""

import json
import os
import sys
from pathlib import Path

import pytest

STAND_IN = f"""#!{sys.executable}
import json, os, sys
calls = os.path.join(os.path.dirname(sys.argv[0]), "calls")
with open(calls, "a") as file:
    print(json.dumps([sys.argv[1:], sys.stdin.read(), os.getenv("SBATCH_ARRAY_INX")]), file=file)
answer = os.environ["ANSWERS"].split()[len(open(calls).readlines()) - 1]
sys.exit("sbatch: error: refused") if answer == "refuse" else print(answer)
"""


@pytest.fixture
def submit(command, sweep_file, tmp_path):
    folder = tmp_path / "bin"
    folder.mkdir()
    for name, text in (("sbatch", STAND_IN), ("scontrol", "#!/bin/sh\necho 'MaxArraySize = 30'")):
        (folder / name).write_text(text)
        (folder / name).chmod(0o755)
    path = sweep_file("runs = 2")

    def call(*options, answers="7 8", file=path, **more):
        environment = os.environ | {
            "PATH": f"{folder}:{os.environ['PATH']}", "ANSWERS": answers, "SBATCH_ARRAY_INX": "0-3"
        }
        done = command("sweep", file, "--out=o", "--slurm=40",
                       *(f"--sbatch={option}" for option in options), env=environment, **more)
        calls = folder / "calls"
        return done, calls.exists() and list(map(json.loads, calls.read_text().splitlines()))

    return call


@pytest.mark.parametrize(
    "words", [["--array=0-39%5"], ["-a0-39%5"], ["-a", "0-39%5"], ["--arr=0-39%5"], ["--array=%5"]]
)
def test_the_array_and_its_dependency_stay_out_of_the_summary_job(submit, words):
    _, (shards, summary) = submit(*words, "--time=5", "--dependency=afterok:3", "--quiet")
    assert shards[0][3:] == ["--time=5", "--dependency=afterok:3", "--array=0-39%5"]
    assert summary[0][3:] == ["--time=5", "--dependency=afterany:7"]
    assert summary[2] is None


def test_the_summary_follows_the_array_to_its_cluster(submit):
    done, (_, summary) = submit("--clusters=a,b", answers="7;b 8;b")
    assert summary[0][-2:] == ["--clusters=b", "--dependency=afterany:7"]
    assert "job array 7 on b with 40 shards, and job 8 to" in done.stdout


def test_the_array_is_named_when_the_second_job_is_refused(submit):
    done, _ = submit(answers="7 refuse", status=1)
    assert "job array 7" in done.stdout and "scancel 7" in done.stderr


def test_a_refusal_is_put_down_to_max_array_size(submit):
    assert "allowed: up to 30" in submit(answers="refuse", status=2)[0].stderr


@pytest.mark.parametrize("option", ["--array=0-40", "--array=x", "-a", "--wrap=ls", "--test-only"])
def test_nothing_is_submitted_with_options_that_cannot_work(submit, option):
    done, calls = submit(option, status=2)
    assert not calls and len(done.stderr.splitlines()) == 1


def test_the_jobs_get_a_sweep_that_came_through_a_pipe(submit, command, tmp_path):
    submit(file="/dev/stdin", input=(tmp_path / "sweep.toml").read_text())
    (copy,) = Path(tmp_path, "o", "slurm").glob("*.toml")
    for name, file in (("copy", copy), ("original", "sweep.toml")):
        command("sweep", file, "--out", name)
    assert (tmp_path / "copy/runs.csv").read_text() == (tmp_path / "original/runs.csv").read_text()
