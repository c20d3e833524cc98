"""Figures 1, 8, 9 and 10: the four misbehaviours in a small network."""

from dataclasses import replace

import pandas as pd

from .. import style
from . import layouts
from .model import (
    POLICED,
    Claim,
    Drawing,
    Recipe,
    Source,
    earns_less,
    equal_rates,
    ratio,
    rows_of,
    updates_to_converge,
)

HALVED, NO_BEB, AIFS, TXOP = CHEATS = ("CWmin halved", "CWmin = CWmax", "AIFS = SIFS", "Large TXOP")
ALL_FAIR = "All fair"
CONVERGENCE = "updates until its rate has come within 10% of the fair rate"


def labelled(table: pd.DataFrame) -> pd.DataFrame:
    """With a first column that names each row's misbehaviour."""
    cw_min, cw_max, aifsn, txop = (
        table[f"stations.selfish.{key}"] for key in ("cw_min", "cw_max", "aifsn", "txop")
    )
    names = pd.Series(ALL_FAIR, table.index)
    for name, applies in zip(CHEATS, (cw_min < 31, cw_min == cw_max, aifsn == 0, txop > 0)):
        names[applies] = name
    table.insert(0, "misbehaviour", names)
    return table


def two_stations(source: Source) -> Drawing:
    summary = source.table()
    figure, (axes,) = style.panels(1, width=4.4, height=2.5)
    layouts.group_bars(axes, summary, "attempts_per_s")
    style.legend(axes)
    doubles = Claim("Unpoliced, the selfish station sends about twice as often",
                    "selfish over fair attempt rate",
                    ratio(summary, "attempts_per_s", False).iloc[0], 1.75, 2.5)
    return Drawing(figure, summary, [doubles, equal_rates(summary)])


def performance(source: Source) -> Drawing:
    summary = labelled(source.table())
    cheats = summary[summary["misbehaviour"] != ALL_FAIR]
    all_fair = rows_of(summary[summary["misbehaviour"] == ALL_FAIR], "fair", False).iloc[0]
    figure, panels = style.panels(2, width=6.4, sharex=True)
    for axes, metric in zip(panels, ("throughput_mbps", "attempts_per_s")):
        layouts.policing_bars(axes, cheats, CHEATS, metric)
        axes.axhline(all_fair[metric], color="black", linestyle=":", label=" all fair")
    style.legend(panels[0], 3)

    def earned(policed: bool) -> pd.Series:
        rows = rows_of(cheats, "selfish", policed).set_index("misbehaviour")
        return rows["throughput_mbps"] / all_fair["throughput_mbps"]

    gains = earned(False)
    claims = [
        Claim("Unpoliced, every misbehaviour gains",
              "the least throughput over the all-fair one", gains.min(skipna=False), least=1.05),
        Claim("AIFS = SIFS gains least", "its gain over the next smallest",
              gains[AIFS] / gains.drop(AIFS).min(skipna=False), most=1),
        replace(
            equal_rates(cheats[cheats["misbehaviour"].isin([HALVED, AIFS])]),
            text="Policing equalises the attempt rates of the CWmin and AIFS cheats",
        ),
        replace(
            equal_rates(cheats[cheats["misbehaviour"] == TXOP], 0.1),
            text="Policing equalises the attempt rate of the TXOP cheat",
            cause="After 90 s it is still paying off the overshoot that figure 10 shows. In "
            "steady state it is within 10%: see the cheats suite of wifi-policing validate.",
        ),
        earns_less(cheats),
        Claim("CWmin = CWmax ends at zero", "its policed throughput over the all-fair one",
              earned(True)[NO_BEB], most=0.01),
    ]
    return Drawing(figure, summary, claims)


def policed_series(source: Source, cheat: str) -> pd.DataFrame:
    series = labelled(source.table("series"))
    return series[(series["misbehaviour"] == cheat) & series[POLICED]]


def halved_over_time(source: Source) -> Drawing:
    series = policed_series(source, HALVED)
    claim = Claim("It is near convergence after a few steps", CONVERGENCE,
                  updates_to_converge(rows_of(series, "selfish")), most=6)
    return Drawing(layouts.over_time(series), series, [claim], over_time=True)


def txop_over_time(source: Source) -> Drawing:
    series = policed_series(source, TXOP)
    updates = updates_to_converge(rows_of(series, "selfish"))
    halved = updates_to_converge(rows_of(policed_series(source, HALVED), "selfish"))
    claims = [
        Claim("It converges within the three minutes", CONVERGENCE, updates, most=17),
        Claim("It converges sooner than with CWmin halved",
              "how many more updates it takes than in figure 9", updates - halved, most=-1,
              cause="In ns-3 the cheat's NAV outlasts its burst, and it sends at over ten times "
              "the fair rate. The first update then overshoots to P_NACK of about 1, and the "
              "penalty can fall by no more than alpha in each period."),
    ]
    return Drawing(layouts.over_time(series), series, claims, over_time=True)


RECIPES = {
    1: Recipe("One selfish and one fair station", two_stations),
    8: Recipe("Four misbehaviours among three stations", performance),
    9: Recipe("CWmin halved, over time", halved_over_time),
    10: Recipe("A TXOP of 6.413 ms, over time", txop_over_time),
}
