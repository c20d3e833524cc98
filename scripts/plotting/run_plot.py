"""Runs over time, from the periods.csv of `run --out`."""

from pathlib import Path

from matplotlib.figure import Figure

from . import style, tables

DEFAULT_METRICS = ["attempts_per_s", "throughput_mbps", "penalty"]


def plot_runs(folders: list[Path], metrics: list[str]) -> Figure:
    """A column of panels for each folder, and in them a line for the mean of each group."""
    metrics = metrics or DEFAULT_METRICS
    columns = len(folders)
    figure, panels = style.panels(
        len(metrics), columns, 1.4 + 3.8 * columns, 1.7, sharex="col", sharey="row"
    )
    for column, folder in enumerate(folders):
        periods = tables.read(folder / "periods.csv", ["group", "time_s", *metrics])
        own = panels[column::columns]
        for index, (group, rows) in enumerate(periods.groupby("group", sort=False)):
            means = rows.groupby("time_s").mean(numeric_only=True).reset_index()
            for axes, metric in zip(own, metrics):
                if metric not in means:
                    raise tables.BadInput(f"--metric {metric}: is not a number")
                style.course(axes, means, metric, group, **style.mark(index, index))
        own[0].set_title(folder.resolve().name)
        own[0].legend()
        own[-1].set_xlabel("Time (s)")
    for row in range(len(metrics)):
        alike = panels[row * columns:(row + 1) * columns]
        style.from_zero([max(alike, key=lambda axes: float(axes.dataLim.y1))])
        for axes in alike[1:]:
            axes.set_ylabel("")
    return figure
