"""Any sweep, from its summary.csv: lines for one key, heat maps for two."""

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from . import style, tables
from .heat_map import draw_heat_map

DEFAULT_METRICS = ["throughput_mbps", "p_nack", "settling_time_s", "policing_cost", "honest_loss"]
NETWORK_METRICS = ("jain", "utility", "honest_loss", "policing_cost")
MOST_PANELS = 48

Slices = list[tuple[str, pd.DataFrame]]


def independent_keys(summary: pd.DataFrame) -> list[str]:
    """The keys that vary. Those swept together become one column, unless the first says it all."""
    swept = summary.columns[: summary.columns.get_loc("group")]
    keys: list[str] = []
    for key in (key for key in swept if summary[key].nunique() > 1):
        for place, earlier in enumerate(keys):
            pairs = len(summary.groupby([earlier, key]))
            if pairs < summary[earlier].nunique() * summary[key].nunique():
                if pairs > summary[earlier].nunique():
                    keys[place] = f"{earlier}, {key.split('.')[-1]}"
                    summary[keys[place]] = summary[earlier].astype(str).str.cat(
                        summary[key].astype(str), sep=", "
                    )
                break
        else:
            keys.append(key)
    return keys


def slices(table: pd.DataFrame, keys: list[str]) -> Slices:
    parts: Slices = [("", table)]
    for key in keys:
        prefix = "" if key == "group" else f"{key} = "
        parts = [
            (f"{label}, " * bool(label) + f"{prefix}{value}", rows)
            for label, part in parts
            for value, rows in part.groupby(key, sort=False)
        ]
    return parts


def groups_of(summary: pd.DataFrame, metric: str) -> pd.DataFrame:
    """A metric of the whole network stands in every group's row, and is drawn once."""
    if metric in NETWORK_METRICS:
        return summary[summary["group"] == summary["group"].iloc[0]].assign(group="network")
    return summary


def draw_lines(axes: Axes, summary: pd.DataFrame, metric: str, key: str, rest: list[str]) -> None:
    values = summary[key].unique()
    numeric = tables.is_numeric(summary[key])
    for index, (group, own) in enumerate(slices(groups_of(summary, metric), ["group"])):
        for variant, (label, rows) in enumerate(slices(own, rest)):
            rows = rows.sort_values(key) if numeric else rows
            x = rows[key] if numeric else rows[key].map(list(values).index)
            look = style.mark(-1 if metric in NETWORK_METRICS else index, variant)
            style.points(axes, x, rows, metric, group + f", {label}" * bool(label), **look)
    if numeric and values.min() > 0 and np.median(values) < values.max() / 5:
        axes.set_xscale("log")
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axes.xaxis.set_minor_formatter(NullFormatter())
    elif not numeric:
        axes.set_xticks(range(len(values)), list(map(str, values)))
    if summary[metric].isna().all():
        axes.text(0.5, 0.5, "not measured", transform=axes.transAxes, ha="center")
    axes.set_xlabel(key)
    axes.legend()


def plot_sweep(folder: Path, metrics: list[str]) -> Figure:
    summary = tables.read(folder / "summary.csv", ["group"])
    known = [column for column in summary.columns if f"{column}_ci95" in summary]
    for metric in metrics:
        if metric not in known:
            raise tables.BadInput(f"--metric {metric}: allowed: {', '.join(known)}")
    metrics = metrics or [m for m in DEFAULT_METRICS if m in known and summary[m].notna().any()][:4]
    if not metrics:
        raise tables.BadInput(f"{folder}: no run of the sweep has finished")

    keys = independent_keys(summary)
    # A key that is only on or off reads better as a second set of lines than as an axis.
    axes_keys = [key for key in keys if summary[key].dtype != bool][:2] or keys[:1]
    rest = [key for key in keys if key not in axes_keys]
    if len(axes_keys) < 2:
        key = axes_keys[0] if axes_keys else "runs"
        columns = min(2, len(metrics))
        figure, panels = style.panels(-(-len(metrics) // columns), columns, 4.6 * columns, 2.6)
        for axes, metric in zip(panels, metrics):
            draw_lines(axes, summary, metric, key, rest)
        used = len(metrics)
    else:
        maps = [
            (metric, label, rows)
            for metric in metrics
            for label, rows in slices(groups_of(summary, metric), ["group", *rest])
        ]
        used = len(maps)
        if used > MOST_PANELS:
            raise tables.BadInput(
                f"{folder}: that takes {used} heat maps; allowed: up to {MOST_PANELS}. "
                "Choose one --metric, or plot a sweep of fewer keys"
            )
        columns = min(used, max(2, len(slices(summary, rest))), 4)
        figure, panels = style.panels(-(-used // columns), columns, 4.2 * columns, 2.7)
        for axes, (metric, label, rows) in zip(panels, maps):
            draw_heat_map(axes, rows, metric, *axes_keys)
            axes.set_title(label, loc="left")
    for axes in panels[used:]:
        axes.remove()
    return figure
