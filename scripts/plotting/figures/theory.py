"""Figures 2, 3, 6 and 7: the paper's theoretical predictions."""

import pandas as pd

from .. import style
from . import layouts
from .model import Claim, Drawing, Recipe, Source, ratio


def throughput(source: Source) -> Drawing:
    series = source.table("series")
    lead = ratio(series, "throughput_mbps")
    measure = "selfish over fair throughput in the {} period"
    claims = [
        Claim("The selfish station starts above the fair ones", measure.format("first"),
              lead.iloc[0], least=1),
        Claim("It ends below them", measure.format("last"), lead.iloc[-1], most=1),
    ]
    return Drawing(layouts.over_time(series, ["throughput_mbps"]), series, claims, over_time=True)


def suppression(source: Source) -> Drawing:
    table = source.table("suppression")
    figure, (axes,) = style.panels(1, height=2.9)
    for index, failure in enumerate((0, 0.1, 0.3, 0.5, 0.7, 0.9)):
        rows = table[table["f"] == failure]
        axes.plot(rows["p_nack"], rows["rate_ratio"], label=f"f = {failure}", markevery=5,
                  **style.mark(index))
    axes.plot([0, 1], [1, 0.6], "k--", label="1 − 0.4 P_NACK")
    axes.set(xlabel="P_NACK", ylabel="Attempt rate over the fair rate", ylim=(0, 1.03))
    style.legend(axes, 4)

    def bounded(rows: pd.DataFrame, which: str, cause: str = "") -> Claim:
        excess = (rows["rate_ratio"] - (1 - 0.4 * rows["p_nack"])).max()
        return Claim(f"A fair station stays below 1 − 0.4 P_NACK {which}",
                     "its largest excess over that line", excess, most=0, cause=cause)

    claims = [
        bounded(table[table["f"] <= 0.7], "for f up to 0.7"),
        bounded(table, "for f up to 0.9",
                "With a retry limit, g(f) flattens as f nears 1, and suppression has little "
                "left to slow. The bound holds up to f of about 0.77."),
    ]
    return Drawing(figure, table, claims)


def virtual_failure(source: Source) -> Drawing:
    table = source.table("virtual-failure")
    figure, (axes,) = style.panels(1, width=4.4, height=2.9)
    axes.plot(table["f_v"], table["f_1"], color=style.COLOURS[1], label="real station, f₁")
    axes.plot([0, 1], [0, 1], "k:", label="virtual station, fᵥ")
    axes.set(xlabel="Failure probability of the virtual station", ylabel="Failure probability")
    style.legend(axes)
    gap = table["f_v"] - table["f_1"]
    claims = [
        Claim("The mapping is one-to-one", "the smallest rise in f_v for 0.01 of f_1",
              table["f_v"].diff().min(), least=1e-9),
        Claim("The gap narrows with contention", "the largest change in it for 0.01 of f_1",
              gap.diff().max(), most=0),
    ]
    return Drawing(figure, table, claims)


def observation_time(source: Source) -> Drawing:
    table = source.table("observation")
    figure, (axes,) = style.panels(1, height=2.4)
    axes.plot(table["stations"], table["observation_time_s"], markevery=3, **style.mark(1))
    axes.axhline(5, color="black", linestyle=":")
    axes.set(xlabel="Saturated stations", ylabel="Observation time (s)")
    style.from_zero([axes])
    claim = Claim(
        "About 5 s is enough in many cases",
        "the most stations that 5 s is enough for; the paper's testbed has 8",
        table[table["observation_time_s"] <= 5]["stations"].max(),
        least=8,
    )
    return Drawing(figure, table, [claim])


RECIPES = {
    2: Recipe("Throughput under policing, in theory", throughput),
    3: Recipe("How suppression slows a fair station", suppression),
    6: Recipe("Failure probability of a real and a virtual station", virtual_failure),
    7: Recipe("Time needed to observe the channel", observation_time),
}
