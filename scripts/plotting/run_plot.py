"""Runs over time, from the periods.csv or links.csv of `run --out`."""

from pathlib import Path

from matplotlib.figure import Figure

from . import style, tables

DEFAULT_METRICS = ["attempts_per_s", "throughput_mbps", "penalty"]


def plot_runs(folders: list[Path], metrics: list[str]) -> Figure:
    """A column of panels for each folder, and in them a line for the mean of each group."""
    if not metrics and all((folder / "links.csv").exists() for folder in folders):
        return plot_links(folders)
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


def plot_links(folders: list[Path]) -> Figure:
    """A column for each folder and a row for each link, with each group's throughput there."""
    columns = ["group", "time_s", "link", "throughput_mbps"]
    runs = [tables.read(folder / "links.csv", columns) for folder in folders]
    links = sorted({link for run in runs for link in run["link"]})
    figure, panels = style.panels(
        len(links), len(runs), 1.4 + 3.8 * len(runs), 1.7, sharex="col", sharey="all"
    )
    for column, (folder, run) in enumerate(zip(folders, runs)):
        own = panels[column::len(runs)]
        for index, (group, rows) in enumerate(run.groupby("group", sort=False)):
            for link, on_link in rows.groupby("link"):
                means = on_link.groupby("time_s").mean(numeric_only=True).reset_index()
                axes = own[links.index(link)]
                style.course(axes, means, "throughput_mbps", group, **style.mark(index, index))
        for link, axes in zip(links, own):
            axes.set_ylabel(f"Link {link} (Mb/s)" if column == 0 else "")
        own[0].set_title(folder.resolve().name)
        max(own, key=lambda axes: len(axes.lines)).legend()
        own[-1].set_xlabel("Time (s)")
    style.from_zero([max(panels, key=lambda axes: float(axes.dataLim.y1))])
    return figure
