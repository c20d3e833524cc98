"""Figures 14 to 18: changing networks, real traffic, rate control and capture."""

from .. import style
from . import layouts
from .model import POLICED, Claim, Drawing, Recipe, Source, ratio, rows_of, updates_to_converge

RATE_CONTROL = "stations.selfish.rate_control"
RATES_FIRST = ("attempts_per_s", "throughput_mbps", "penalty")


def dynamic(source: Source) -> Drawing:
    series = source.table("series")
    selfish = rows_of(series, "selfish").set_index("time_s", drop=False)
    away = selfish.loc[301:, "penalty"]
    claims = [
        Claim("The AP is quick to react",
              "updates from its arrival until its rate has come within 10% of the fair rate",
              updates_to_converge(selfish.loc[101:300]), most=6),
        Claim("The newcomer is unharmed", "its highest P_NACK",
              rows_of(series, "newcomer")["p_nack"].max(skipna=False), most=0.05),
        Claim("The penalty is kept on leaving", "its penalty at the end over that when it left",
              away.iloc[-1] / away.iloc[0] if len(away) and away.iloc[0] else float("nan"),
              0.99, 1.01),
    ]
    return Drawing(layouts.over_time(series, RATES_FIRST), series, claims, over_time=True)


def real_traffic(source: Source) -> Drawing:
    summary, runs, series = (source.table(name) for name in ("summary", "runs", "series"))
    shown = series[series["time_s"] <= 1800]
    peak = runs["highest_p_nack"].max(skipna=False)
    claims = [
        Claim("Penalties stay below 0.05", "the highest in any run", peak, most=0.05),
        Claim("The video is served", "its throughput in Mb/s, of 1 offered",
              rows_of(summary, "video")["throughput_mbps"].iloc[0], least=0.95),
        Claim("Upload and download share equally", "upload over download throughput",
              ratio(summary, "throughput_mbps", groups=("upload", "download")).iloc[0], 0.9, 1.1),
    ]
    figure = layouts.over_time(shown, RATES_FIRST)
    figure.axes[-1].set_ylim(-0.003, max(0.06, figure.axes[-1].get_ylim()[1]))
    return Drawing(figure, shown, claims, over_time=True)


def minstrel(source: Source) -> Drawing:
    series = source.table("series")
    rows = rows_of(series[series[RATE_CONTROL] == "minstrel"], "selfish")
    share = (rows["share_at_rate"] * rows["attempts_per_s"]).sum() / rows["attempts_per_s"].sum()
    claim = Claim("Minstrel almost always keeps 11 Mb/s", "the share of attempts at that rate",
                  share, least=0.9,
                  cause="Minstrel is not misled: it starts over 99% of frames at 11 Mb/s. But in "
                  "ns-3 it sends a frame's later retries at slower rates, and withheld ACKs make "
                  "those common.")
    figure = layouts.over_time(rows, ("phy_rate_mbps", "share_at_rate", "penalty"))
    return Drawing(figure, rows, [claim], over_time=True)


def utility(source: Source) -> Drawing:
    rows = rows_of(source.table(), "selfish")
    figure, (axes,) = style.panels(1, width=4.4, height=2.5)
    names = rows[RATE_CONTROL].map({"constant": "Fixed at 11 Mb/s", "minstrel": "Minstrel"})
    style.bars(axes, names, [("", rows, 1, True)], "utility")
    by_control = rows.set_index(RATE_CONTROL)["utility"]
    claim = Claim("Rate control leaves the utility as it is",
                  "utility with Minstrel less that without; 0.1 is 3% for each station",
                  by_control["minstrel"] - by_control["constant"], -0.1, 0.1,
                  cause="The slow retries of figure 16 take airtime from all three stations.")
    return Drawing(figure, rows, [claim])


def capture(source: Source) -> Drawing:
    summary = source.table()
    figure, panels = style.panels(2, width=4.4)
    layouts.group_bars(panels[0], summary, "throughput_mbps")
    network = rows_of(summary, "near").assign(group="network")
    layouts.group_bars(panels[1], network, "utility")
    panels[1].set_xlim(-1, 1)
    style.legend(panels[0])

    def lead(policed: bool) -> float:
        return float(ratio(summary, "throughput_mbps", policed, ("near", "far")).iloc[0])

    by_state = network.set_index(POLICED)["utility"]
    cause = ("The AP cannot tell a captured frame from one that was sent alone, so it takes the "
             "near station for a cheat. It equalises frames received, and those that it then "
             "suppresses use the air and deliver nothing.")
    claims = [
        Claim("Unpoliced, the near station leads", "near over far throughput", lead(False),
              least=1.05),
        Claim("Policed, they are nearly equal", "near over far throughput", lead(True), 0.9, 1.1,
              cause=cause),
        Claim("That costs no utility", "utility with policing less that without",
              by_state[True] - by_state[False], least=-0.1, cause=cause),
    ]
    return Drawing(figure, summary, claims)


RECIPES = {
    14: Recipe("Stations that come and go", dynamic),
    15: Recipe("Honest stations with real traffic", real_traffic),
    16: Recipe("Minstrel at a policed station", minstrel),
    17: Recipe("Network utility with and without Minstrel", utility),
    18: Recipe("The capture effect", capture),
}
