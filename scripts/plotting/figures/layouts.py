"""Arrangements that several figures share."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .. import style
from .model import rows_of

STATES = ((False, "plain AP"), (True, "policed"))
COURSE = ("throughput_mbps", "attempts_per_s", "penalty")


def over_time(series: pd.DataFrame, metrics: Sequence[str] = COURSE) -> Figure:
    """A panel for each metric, with a line for each group."""
    figure, panels = style.panels(len(metrics), height=max(1.55, 2.6 / len(metrics)), sharex=True)
    groups = series["group"].unique()
    for index, group in enumerate(groups):
        for axes, metric in zip(panels, metrics):
            style.course(axes, rows_of(series, group), metric, group, **style.mark(index, index))
    style.from_zero(panels)
    style.legend(panels[0], len(groups))
    panels[-1].set_xlabel("Time (s)")
    return figure


def policing_bars(axes: Axes, summary: pd.DataFrame, names: Sequence[str], metric: str) -> None:
    """For each of the named points, a bar for each group without and with policing."""
    series = [
        (f"{group}, {state}", rows_of(summary, group, policed), index, policed)
        for index, group in enumerate(summary["group"].unique())
        for policed, state in STATES
    ]
    style.bars(axes, names, series, metric)


def group_bars(axes: Axes, summary: pd.DataFrame, metric: str) -> None:
    """For each group of a single point, a bar without and with policing."""
    series = [
        (state, summary[summary["policing.enabled"] == policed], 1, policed)
        for policed, state in STATES
    ]
    style.bars(axes, summary["group"].unique(), series, metric)
