import os
import subprocess
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("WIFI_POLICING_BUILD", TOP / "build"))


class Program:
    """Runs a program in the test's own folder, and checks its exit status."""

    def __init__(self, path, folder):
        self.path = str(path)
        self.folder = folder

    def __call__(self, *arguments, status=0, **options):
        options.setdefault("cwd", self.folder)
        done = subprocess.run(
            [self.path, *map(str, arguments)], capture_output=True, text=True, **options
        )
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
