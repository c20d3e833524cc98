"""Figures 11, 12, 13 and 19: larger networks."""

import pandas as pd
from matplotlib.figure import Figure

from .. import style
from . import layouts
from .model import Claim, Drawing, Recipe, Source, earns_less, equal_rates, ratio, rows_of


def against_count(summary: pd.DataFrame, group: str, label: str) -> Figure:
    figure, panels = style.panels(2, sharex=True)
    for axes, metric in zip(panels, ("attempts_per_s", "throughput_mbps")):
        for index, name in enumerate(("selfish", "fair")):
            for policed, state in layouts.STATES:
                rows = rows_of(summary, name, policed)
                style.points(axes, rows[f"stations.{group}.count"], rows, metric,
                             f"{name}, {state}", **style.mark(index, int(not policed)))
    style.from_zero(panels)
    style.legend(panels[0])
    panels[-1].set_xlabel(label)
    return figure


def one_selfish(source: Source) -> Drawing:
    summary = source.table()
    claims = [
        Claim("Unpoliced, the selfish station stays well ahead",
              "selfish over fair throughput, at its lowest",
              ratio(summary, "throughput_mbps", False).min(skipna=False), least=1.5),
        Claim("It cannot hide in a crowd",
              "selfish over fair attempt rate, policed, at its highest",
              ratio(summary, "attempts_per_s", True).max(skipna=False), most=1.05),
        earns_less(summary),
    ]
    return Drawing(against_count(summary, "fair", "Fair stations"), summary, claims)


def many_selfish(source: Source, label: str) -> Drawing:
    summary = source.table()
    claims = [equal_rates(summary), earns_less(summary)]
    return Drawing(against_count(summary, "selfish", label), summary, claims)


def estimators(source: Source) -> Drawing:
    summary = source.table()
    figure, panels = style.panels(2, sharex=True)
    gains = {}
    for index, name in enumerate(("printed", "virtual-mac")):
        own = summary[summary["policing.estimator"] == name]
        selfish, fair = rows_of(own, "selfish"), rows_of(own, "fair")
        stations = selfish["stations.fair.count"] + 1
        style.points(panels[0], stations, selfish, "gain", name, **style.mark(index))
        style.points(panels[1], stations, fair, "rate_ratio", name, **style.mark(index))
        gains[name] = selfish["gain"]
    for axes in panels:
        axes.axhline(1, color="black", linestyle=":")
    panels[0].set_ylabel("Cheat's gain")
    panels[1].set(xlabel="Stations", ylabel="Honest rate over the estimate")
    style.from_zero(panels)
    style.legend(panels[0])
    claims = [
        Claim("Under the virtual-MAC estimator a cheat gains nothing at any size",
              "its highest gain", gains["virtual-mac"].max(skipna=False), most=1, ours=True),
        Claim("Under the formula as printed it keeps most of its gain in a crowd",
              "its gain in the largest network", gains["printed"].iloc[-1], least=1.5, ours=True),
    ]
    return Drawing(figure, summary, claims)


RECIPES = {
    11: Recipe("One selfish station in a growing network", one_selfish),
    12: Recipe("One fair station among selfish ones",
               lambda source: many_selfish(source, "Selfish stations")),
    13: Recipe("Eight stations in every split",
               lambda source: many_selfish(source, "Selfish stations, of eight")),
    19: Recipe("The two estimators against network size", estimators),
}
