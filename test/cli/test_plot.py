import re
import sys

import numpy as np
import pandas as pd
import pytest

from conftest import TOP

sys.path.insert(0, str(TOP / "scripts"))
from plotting.figures.model import updates_to_converge  # noqa: E402

GRID = 'runs = 2\n"policing.alpha" = [0.1, 0.2]\n"stations.fair.count" = [1, 4]'


@pytest.fixture
def texts(command, tmp_path):
    """Plots a sweep, and gives the texts in the plot and the warnings."""

    def plot(path, metric):
        command("sweep", path, "--out", "o")
        done = command("plot", "o", "--out", "plot.svg", "--metric", metric)
        found = re.findall(r"<text[^>]*>([^<]*)<", (tmp_path / "plot.svg").read_text())
        return [text.strip() for text in found], done.stderr

    return plot


@pytest.mark.parametrize(
    "table, shown",
    [
        ("runs = 2", "runs"),
        ('standard = ["802.11a", "802.11g"]\n"policing.enabled" = [true, false]', "802.11a"),
        (GRID + "\npayload = [500, 1000]", "fair, payload = 500"),
    ],
)
def test_any_sweep_can_be_plotted(texts, sweep_file, table, shown):
    assert shown in texts(sweep_file(table), "gain")[0]


def test_a_heat_map_names_every_category_and_each_kind_of_gap(texts, sweep_file):
    kinds = ["saturated", "constant", "poisson", "on-off", "video", "none"]
    path = sweep_file(f"runs = 1\nstations.selfish.count = 0\nstations.fair.traffic = {kinds}\n"
                      "stations.fair.frame_error_rate = [0, 1]")
    shown, warnings = texts(path, "utility")
    assert [text for text in shown if text in kinds] == kinds
    assert {"-Inf", "not measured"} <= set(shown) and warnings == ""


def test_a_legend_shows_names_as_they_were_typed(texts, sweep_file):
    path = sweep_file("runs = 1")
    path.write_text(path.read_text().replace("selfish", "=x").replace("fair", "公平 عادل"))
    shown, warnings = texts(path, "gain")
    assert {"=x", "公平 عادل"} <= set(shown) and warnings == ""


def test_a_character_that_no_font_has_is_spelt_out(texts, sweep_file):
    path = sweep_file("runs = 1")
    path.write_text(path.read_text().replace("fair", "a\U00050000"))
    shown, warnings = texts(path, "gain")
    assert "a[U+50000]" in shown and "no installed font" in warnings


def test_plot_refuses_what_it_cannot_draw(command, sweep_file):
    command("sweep", sweep_file(GRID), "--out", "o")
    assert "allowed: attempts_per_s" in command("plot", "o", "--metric", "x", status=2).stderr
    assert "has no periods.csv" in command("plot", "nowhere", status=2).stderr


def updates(ratios):
    return updates_to_converge(pd.DataFrame({"rate_ratio": ratios}))


@pytest.mark.parametrize("periods", [18, 100, 5000])
def test_updates_to_converge_do_not_grow_with_the_run(periods):
    course = 1 + 1.2 * 0.55 ** np.arange(periods)
    noisy = [course + np.random.default_rng(seed).normal(0, 0.04, periods) for seed in range(20)]
    assert updates(course) == 5
    assert np.mean(list(map(updates, noisy))) == pytest.approx(5, rel=0.15)


def test_passing_through_the_band_or_never_reaching_it_is_not_converging():
    assert updates([9, 1, 0.3, 0.5, 0.7, 0.95] + [1] * 6) == 5
    for ratios in (np.linspace(2, 1.5, 18), np.linspace(2, 1, 18), [1, 1], [np.nan] * 9):
        assert np.isnan(updates(ratios))
