import functools
import os
import re
import subprocess
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("WIFI_POLICING_BUILD", TOP / "build"))


@functools.cache
def ns3_release():
    """The release that the command was built with, or None."""
    version = subprocess.check_output([BUILD / "wifi-policing", "--version"], text=True)
    return match[1] if (match := re.search(r"\(ns-(3.*)\)", version)) else None


needs_ns3 = pytest.mark.skipif(not ns3_release(), reason="needs ns-3")


class Program:
    """Runs a program in the test's own folder, and checks its exit status."""

    def __init__(self, path, folder):
        self.path = str(path)
        self.folder = folder
        self.skips_without_ns3 = True

    def __call__(self, *arguments, status=0, **options):
        options.setdefault("cwd", self.folder)
        done = subprocess.run(
            [self.path, *map(str, arguments)], capture_output=True, text=True, **options
        )
        if "built without ns-3" in done.stderr and not ns3_release() and self.skips_without_ns3:
            pytest.skip("needs ns-3")
        assert done.returncode == status, done.stdout + done.stderr
        return done

    def start(self, *arguments, **options):
        return subprocess.Popen(
            [self.path, *map(str, arguments)],
            cwd=self.folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            **options,
        )


@pytest.fixture
def top():
    return TOP


@pytest.fixture
def build():
    return BUILD


@pytest.fixture
def program(tmp_path):
    return lambda path: Program(path, tmp_path)


@pytest.fixture
def command(program):
    return program(BUILD / "wifi-policing")


@pytest.fixture
def halved():
    return TOP / "examples" / "scenarios" / "halved-cwmin.toml"


@pytest.fixture
def sweep_file(tmp_path):
    """Writes a sweep of one cheat among fair stations, with this [sweep] table."""

    def write(table, top="duration = 30"):
        path = tmp_path / "sweep.toml"
        path.write_text(
            f'{top}\n[[stations]]\nname = "selfish"\ncw_min = 15\n'
            f'[[stations]]\nname = "fair"\n[sweep]\n{table}\n'
        )
        return path

    return write
