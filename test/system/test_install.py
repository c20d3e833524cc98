"""Users' own projects against a Debian package, an installed copy and a git URL."""

import os
import shutil
import subprocess

import pytest

from conftest import BUILD, TOP

USER_PROJECT = """
cmake_minimum_required(VERSION 3.18)
project(mine CXX)
{find}
add_executable(mine wifi-policing-type-names.cc)
target_link_libraries(mine wifi-policing::wifi-policing ns3::libapplications)
"""


def run(*words, **options):
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", folder, cwd=folder)
    (deb,) = folder.glob("*.deb")
    return deb


@pytest.fixture(scope="module", params=["cmake --install", "deb"])
def prefix(request, package, tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    if request.param == "deb":
        run("dpkg-deb", "--extract", package, folder)
        return folder / "usr"
    run("cmake", "--install", BUILD, "--prefix", folder)
    return folder


@pytest.fixture
def project(tmp_path):
    """A script that names the MACs only in strings, the hardest case for the linker."""
    for name in ("wifi-policing-type-names.cc", "saturated-uplink.h"):
        shutil.copy(TOP / "examples" / name, tmp_path)
    return tmp_path


def has_the_policing_mac(program):
    return "Alpha" in run(program, "--PrintAttributes=ns3::PolicingApWifiMac")


def build_with_cmake(project, find, *flags):
    (project / "CMakeLists.txt").write_text(USER_PROJECT.format(find=find))
    run("cmake", "-S", project, "-B", project / "build", "-G", "Ninja", *flags)
    run("ninja", "-C", project / "build", "-j", os.cpu_count())
    return project / "build" / "mine"


def test_the_package_depends_on_what_it_needs(package):
    depends = run("dpkg-deb", "--field", package, "Depends")
    for needed in ("libns3.37", "libfmt9", "libns3-dev", "libgsl-dev", "python3-matplotlib"):
        assert needed in depends
    assert "Inst wifi-policing" in run("apt-get", "install", "--simulate", package)


def test_the_command_needs_nothing_from_the_checkout(prefix, tmp_path):
    files = [file for file in prefix.rglob("*") if not file.is_dir()]
    assert not [file for file in files if file.is_symlink()]
    command = prefix / "bin" / "wifi-policing"
    assert str(TOP) not in run("ldd", command)
    assert not [file for file in files if str(BUILD).encode() in file.read_bytes()]

    scenario = prefix / "share/wifi-policing/examples/scenarios/halved-cwmin.toml"
    brief = ("--set", "warmup=0", "--set", "duration=11")
    assert "selfish-1" in run(command, "run", scenario, *brief, "--out", "o", cwd=tmp_path)
    run(command, "plot", "o", cwd=tmp_path)
    assert "2 of 2" in run(command, "figures", "1", "--out", "f", cwd=tmp_path)
    assert (tmp_path / "o" / "plot.png").exists() and (tmp_path / "f" / "fig01.pdf").exists()


def test_find_package(prefix, project):
    shutil.copy(prefix / "share/wifi-policing/examples/own-policer.cc", project)
    find = """find_package(wifi-policing REQUIRED)
add_executable(own own-policer.cc)
target_link_libraries(own wifi-policing::command)"""
    assert has_the_policing_mac(build_with_cmake(project, find, f"-DCMAKE_PREFIX_PATH={prefix}"))
    assert '"pi"' in run(project / "build" / "own", "keys")


def test_pkg_config(prefix, project):
    (description,) = prefix.rglob("wifi-policing.pc")
    environment = os.environ | {"PKG_CONFIG_PATH": str(description.parent)}
    flags = run("pkg-config", "--cflags", "--libs", "wifi-policing", env=environment).split()
    run("g++", "wifi-policing-type-names.cc", "-o", "mine", *flags, cwd=project)
    assert has_the_policing_mac(project / "mine")


def test_a_plain_link_keeps_the_library(project):
    prefix = project / "prefix"
    run("cmake", "--install", BUILD, "--prefix", prefix)
    script = project / "wifi-policing-type-names.cc"
    script.write_text('#include "ns3/wifi-policing-module.h"\n' + script.read_text())
    (library,) = prefix.rglob("libwifi-policing.so")
    modules = ("wifi", "applications", "internet", "mobility", "network", "core")
    run("g++", script, "-o", project / "mine", f"-I{prefix}/include", f"-L{library.parent}",
        f"-Wl,-rpath,{library.parent}", "-Wl,--as-needed", "-lwifi-policing",
        *(f"-lns3-{module}" for module in modules))
    assert has_the_policing_mac(project / "mine")


def test_every_released_header_still_compiles_with_its_names(tmp_path):
    run("cmake", "--install", BUILD, "--prefix", tmp_path)
    here = TOP / "test" / "system"
    headers = [line for line in (here / "released-headers.txt").read_text().split("\n")
               if line.endswith(".h")]
    assert len(headers) > 70
    include = tmp_path / "include"
    assert [header for header in headers if not (include / header).exists()] == []
    (tmp_path / "user.cc").write_text(
        "".join(f"#include <{header}>\n" for header in headers)
        + "".join(f"namespace check{i} {{ using {name}; }}\n"
                  for i, name in enumerate((here / "released-names.txt").read_text().split()))
    )
    run("g++", "-std=c++17", "-fsyntax-only", f"-I{include}", f"-I{include}/wifi-policing",
        tmp_path / "user.cc")


def test_fetch_content(project):
    commit = run("git", "rev-parse", "HEAD", cwd=TOP).strip()
    find = f"""include(FetchContent)
FetchContent_Declare(wifi-policing GIT_REPOSITORY "file://{TOP}" GIT_TAG {commit})
FetchContent_MakeAvailable(wifi-policing)"""
    assert has_the_policing_mac(build_with_cmake(project, find))
