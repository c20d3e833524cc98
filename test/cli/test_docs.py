import os
import re
import subprocess

import pytest

from conftest import TOP

PAGES = [TOP / "README.md", *sorted((TOP / "docs").glob("*.md"))]


def blocks(page):
    """The commands that a reader can paste: the blocks marked sh."""
    return re.findall(r"^```sh\n(.*?)^```", page.read_text(), re.M | re.S)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda p: p.name)
def test_the_commands_of_a_page_run(page, build, tmp_path):
    (tmp_path / "examples").symlink_to(TOP / "examples")
    (tmp_path / "build").symlink_to(build)
    environment = os.environ | {"PATH": f"{build}:{os.environ['PATH']}", "HOME": str(tmp_path)}
    done = subprocess.run(["bash", "-euxc", "".join(blocks(page))], cwd=tmp_path, env=environment,
                          capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_the_slow_commands_are_at_least_understood(command):
    """Blocks marked console take minutes, or need a cluster. Their flags and files must exist."""
    lines = [
        words.split()
        for page in PAGES
        for words in re.findall(r"^\$ wifi-policing ([^#\n]*)", page.read_text(), re.M)
    ]
    assert lines
    for subcommand, *words in lines:
        usage = command(subcommand, "--help").stdout
        for word in words:
            assert not word.startswith("--") or word.split("=")[0] in usage, word
            assert not word.startswith("examples/") or (TOP / word).exists(), word


def test_the_key_reference_is_what_the_command_prints(command):
    assert command("keys").stdout in (TOP / "docs" / "scenarios.md").read_text()


def test_every_link_leads_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
