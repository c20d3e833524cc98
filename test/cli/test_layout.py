"""Each folder of src/ includes only from the folders before it."""

import re

from conftest import TOP

ORDER = ["theory", "firmware", "driver", "detector", "strategy", "model", "helper",
         "host", "input", "scenario", "result", "engine", "sweep", "study", "cli", "python"]
MAY_USE_NS3 = ("model/", "helper/", "engine/ns3/")
SOURCE = TOP / "src"
FILES = [path.relative_to(SOURCE) for path in SOURCE.rglob("*") if path.suffix in (".h", ".cc")]
FLAT = {f"ns3/{path.name}": path.parts[0] for path in FILES if path.parts[0] in ORDER[:7]}


def faults(path, text):
    """The includes that a file at this place must not have."""
    allowed = ORDER[: ORDER.index(path.split("/")[0]) + 1]
    for name in re.findall(r'^\s*#\s*include\s*["<]([^">]+)', text, re.M):
        folder = FLAT.get(name, name.split("/")[0])
        if folder == "ns3":
            fine = path.startswith(MAY_USE_NS3)
        elif name in FLAT:
            fine = folder in allowed and (folder not in ORDER[5:7] or path.startswith(MAY_USE_NS3))
        elif folder in ORDER:
            fine = folder in allowed and (SOURCE / name).exists()  # and not one of compat/
        else:
            fine = ".." not in name
        if not fine:
            yield name


def test_no_folder_includes_one_that_it_should_not():
    found = {str(path): list(faults(str(path), (SOURCE / path).read_text())) for path in FILES}
    assert {path: names for path, names in found.items() if names} == {}


def test_each_kind_of_wrong_include_is_caught():
    for path, name in [("input/a.cc", "sweep/grid.h"), ("driver/a.cc", "ns3/simulator.h"),
                       ("firmware/a.h", "ns3/policing-driver.h"), ("theory/a.h", "../cli/b.h"),
                       ("sweep/a.cc", "scenario/table.h"), ("driver/a.cc", "ns3/policing-watch.h"),
                       ("engine/slot/a.cc", "ns3/policing-frames.h")]:
        assert list(faults(path, f'#include "{name}"')) == [name]
