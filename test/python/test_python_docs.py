"""The Python of the manual runs, and so does the example that needs no PyTorch."""

import re
import sys

import pandas as pd
import pytest
from conftest import TOP


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_a_pages_python_runs(program, page):
    blocks = re.findall(r"^```python\n(.*?)^```", (TOP / page).read_text(), re.M | re.S)
    assert blocks
    assert program(sys.executable)("-c", "\n".join(blocks)).stdout


def test_a_trained_detector_stops_a_cheat(program, tmp_path):
    program(sys.executable)(TOP / "examples" / "train-detector.py", 8)
    cells = pd.read_csv(tmp_path / "train-detector" / "arena.csv")
    gains = cells.query("network == 'lossy' and cheat == 'halved'").set_index("scheme")["net_gain"]
    assert gains["learned"] < 1 < gains["none"]
    assert (tmp_path / "train-detector.svg").exists()
