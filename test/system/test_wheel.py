"""The Python package, as pip builds it from a git URL and as a user without our tools gets it."""

import subprocess
import sys

import pytest

from conftest import TOP, ns3_release

USE = """if True:
    import os, re, sys, wifi_policing as wp
    scenario = wp.EXAMPLES / "scenarios" / "halved-cwmin.toml"
    short = {"duration": 2, "warmup": 0, "policing.update_period": 1}
    print(wp.run(scenario, sys.argv[1], set=short, out="run").stations["throughput_mbps"][0])
    wp.plot("run", "run.svg")
    with open("/proc/self/maps") as maps:
        print(*set(re.findall(r"/\\S*lib(?:ns3|fmt|gsl|wifi)\\S*", maps.read())))
    """


def run(*words, status=0, **options):
    done = subprocess.run(list(map(str, words)), text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, **options)
    assert done.returncode == status, done.stdout
    return done.stdout


@pytest.fixture(scope="module")
def venv(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a venv")
    run(sys.executable, "-m", "venv", folder)
    return folder


def test_a_missing_header_is_named_by_its_package(venv, tmp_path):
    said = run(venv / "bin" / "pip", "wheel", "--no-deps", "-w", tmp_path, f"git+file://{TOP}",
               "--config-settings=cmake.define.CMAKE_DISABLE_FIND_PACKAGE_fmt=ON", status=1)
    assert "apt-get install libfmt-dev" in said


def test_a_wheel_runs_on_its_own(venv, command, halved, tmp_path):
    run(venv / "bin" / "pip", "wheel", "--no-deps", "-w", tmp_path, f"git+file://{TOP}")
    run(venv / "bin" / "pip", "install", *tmp_path.glob("*.whl"))
    bare = dict(cwd=tmp_path, env={"PATH": "/usr/bin:/bin", "HOME": str(tmp_path)})
    python = venv / "bin" / "python"

    engine = "ns3" if ns3_release() else "slot"
    throughput, libraries = run(python, "-c", USE, engine, **bare).splitlines()[-2:]
    sets = ["--set=duration=2", "--set=warmup=0", "--set=policing.update_period=1"]
    assert throughput in command("run", halved, f"--engine={engine}", "--json", *sets).stdout
    assert libraries.count("/wifi_policing/lib/") == len(libraries.split()) > 2
    assert (tmp_path / "run.svg").exists()

    run(venv / "bin" / "wifi-policing", "figures", "9", "--out=figures", **bare)
    assert (tmp_path / "figures" / "fig09.svg").exists()
    assert "[rl]" in run(python, "-c", "import wifi_policing.envs", status=1, **bare)
    assert list(venv.rglob("wifi_policing/_core.pyi"))
