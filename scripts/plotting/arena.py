"""An arena's index.html: no script, nothing from the network, and every string escaped."""

import io
from collections.abc import Callable
from html import escape
from pathlib import Path

import numpy as np
import pandas as pd

from . import fonts, style
from .figures.page import STYLE
from .tables import BadInput

NAMES = ["scheme", "network", "cheat"]
NO_CHEAT = "none"
HEAT_STYLE = """
body { max-width: 80rem; }
.maps { display: flex; flex-wrap: wrap; gap: 0 1.5rem; }
.maps > div, .wide { max-width: 100%; overflow-x: auto; }
.heat { width: auto; font-size: .8rem; font-variant-numeric: tabular-nums; margin-top: 0; }
.heat th, .heat td { padding: .15rem .25rem; border: 1px solid white; white-space: nowrap; }
.heat td, .heat thead th { text-align: center; }
.heat thead th { white-space: normal; vertical-align: bottom; font-size: .7rem; width: 2rem; }
.heat tbody th { font-weight: normal; }
.heat caption { text-align: left; font-weight: 600; }
.heat a { color: inherit; text-decoration: none; display: block; }
.cell { display: none; position: fixed; inset: auto 0 0; background: white; padding: .5rem 2rem;
        border-top: 2px solid #555; }
.cell:target { display: block; }
.cell pre { white-space: pre-wrap; margin: .3rem 0; }
svg { max-width: 100%; height: auto; }
"""


def read(path: Path) -> pd.DataFrame:
    try:
        return pd.read_csv(path, dtype=dict.fromkeys(NAMES, str), keep_default_na=False,
                           na_values=[""])
    except ValueError as error:
        raise BadInput(f"{path}: is not a CSV file of wifi-policing: {error}") from None


def shade(badness: float) -> str:
    """Orange for bad, from 0 to 1, and a lighter blue for good. Dark text stays legible."""
    red, green, blue = (240, 120, 30) if badness > 0 else (150, 195, 230)
    return f"rgba({red},{green},{blue},{np.sqrt(min(1.0, abs(badness))):.2f})"


# For each mapped metric: its title, how a value is written, and how bad it is.
Look = tuple[str, Callable[[float], str], Callable[[float], float]]
MAPS: dict[str, Look] = {
    "net_gain": ("The cheat's gain", lambda gain: f"{gain:.2f}",
                 lambda gain: (gain - 1) / (2 if gain > 1 else 1)),
    "policing_cost": ("The honest stations' loss", lambda loss: f"{round(100 * loss)}%",
                      lambda loss: 2 * loss),
}


def cell_html(row: pd.Series, metric: str) -> str:
    _, write, badness = MAPS[metric]
    if np.isnan(row[metric]):
        return "<td>-</td>"
    return (f'<td style="background:{shade(badness(row[metric]))}">'
            f'<a href="#cell{row.name}">{write(row[metric])}</a></td>')


def heat_map(cells: pd.DataFrame, metric: str, down: str) -> str:
    """A row for each value of `down`, with the worst of the cells that share it and a scheme."""
    schemes = cells["scheme"].unique()
    lines = []
    for name, rows in cells.groupby(down, sort=False):
        worst = rows.sort_values(metric, ascending=False).drop_duplicates("scheme")
        entries = [cell_html(worst[worst["scheme"] == one].iloc[0], metric) for one in schemes]
        lines.append(f"<tr><th>{escape(str(name))}</th>{''.join(entries)}</tr>\n")
    heads = "".join(f"<th>{escape(scheme)}</th>" for scheme in schemes)
    return (f'<div><table class="heat"><caption>{escape(MAPS[metric][0])}</caption>\n'
            f"<thead><tr><th>{down}</th>{heads}</tr></thead><tbody>\n"
            f"{''.join(lines)}</tbody></table></div>\n")


def heat_maps(cells: pd.DataFrame, down: str) -> str:
    return f'<div class="maps">{"".join(heat_map(cells, metric, down) for metric in MAPS)}</div>\n'


def details(row: pd.Series) -> str:
    facts = []
    for metric in [*MAPS, "detection_rate", "detection_delay_s", "false_alarms_per_hour"]:
        if not np.isnan(row[metric]):
            spread = row[f"{metric}_ci95"]
            facts.append(f"{style.LABELS[metric]}: {row[metric]:.3f}"
                         + ("" if np.isnan(spread) else f" ± {spread:.3f}"))
    title = f"{row['scheme']} against {row['cheat']} in {row['network']}"
    return (f'<div class="cell" id="cell{row.name}"><strong>{escape(title)}</strong> '
            f'(<a href="#closed">close</a>)<small>{escape("; ".join(facts))}. To repeat its '
            f'{row["runs"]} runs, in this folder:</small>'
            f'<pre>{escape(row["command"])}</pre></div>\n')


def false_alarms(cells: pd.DataFrame) -> str:
    honest = cells[cells["cheat"] == NO_CHEAT].dropna(subset="false_alarms_per_hour")
    schemes = honest["scheme"].unique()
    lines = [f"<tr><th>network</th>{''.join(f'<th>{escape(one)}</th>' for one in schemes)}</tr>"]
    for network, rows in honest.groupby("network", sort=False):
        entries = {
            row.scheme: f"{row.false_alarms_per_hour:.1f}"
            + ("" if np.isnan(row.threshold) else f"<small>at {row.threshold:.3g}</small>")
            for row in rows.itertuples()
        }
        lines.append(f"<tr><th>{escape(str(network))}</th>"
                     + "".join(f"<td>{entries.get(one, '-')}</td>" for one in schemes) + "</tr>")
    return f'<div class="wide"><table class="heat">{"".join(lines)}</table></div>'


def curves_svg(curves: pd.DataFrame) -> str:
    networks = curves["network"].unique()
    figure, panels = style.panels(2, len(networks), width=max(5.6, 2.3 * len(networks)),
                                  sharex=True, sharey="row")
    for place, network in enumerate(networks):
        roc, delay = panels[place], panels[len(networks) + place]
        for index, (scheme, rows) in enumerate(curves.groupby("scheme", sort=False)):
            rows = rows[rows["network"] == network].sort_values("calibrated_alarms_per_hour")
            for axes, metric in ((roc, "detection_rate"), (delay, "detection_delay_s")):
                axes.plot(rows["calibrated_alarms_per_hour"], rows[metric], label=f" {scheme}",
                          **style.mark(index, index // len(style.COLOURS)))
                axes.set_ylabel(style.LABELS[metric] if place == 0 else "")
        roc.set(title=network, xscale="log", ylim=(-0.05, 1.05))
        delay.set_xlabel("False alarms a station-hour")
    if (curves["detection_delay_s"] > 0).any():
        panels[-1].set_yscale("log")
    for axis in (panels[-1].xaxis, panels[-1].yaxis):  # the default labels need mathtext
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter("")
    panels[-1].legend(*panels[0].get_legend_handles_labels(), loc="upper left",
                      bbox_to_anchor=(1, 1))
    fonts.cover(figure)
    text = io.StringIO()
    figure.savefig(text, format="svg", metadata={"Date": None, "Creator": None, "Type": None})
    return text.getvalue()[text.getvalue().index("<svg"):]


def curves_html(curves: pd.DataFrame) -> str:
    if curves["detection_rate"].isna().all():
        return ""
    return f"""<section><h2>ROC and delay curves</h2>
<p>The cheat is {escape(curves["cheat"][0])}. Each point is {curves["runs"].max()} runs at the
threshold that gave so many false alarms in the calibration. The delay is a mean over the cheats
that were flagged. <a href="curves.csv">curves.csv</a> has the intervals and the commands.</p>
{curves_svg(curves)}</section>
"""


def write_page(folder: Path) -> str:
    cells = read(folder / "arena.csv")
    networks = "".join(
        f"<section><h2>Network: {escape(str(network))}</h2>\n{heat_maps(rows, 'cheat')}</section>\n"
        for network, rows in cells.groupby("network", sort=False)
    )
    rate = cells["calibrated_alarms_per_hour"].max()
    calibration = "" if np.isnan(rate) else f"""Each threshold is the lowest that gave at most
{rate:g} false alarms an honest station-hour, on honest runs with other seeds."""
    page = f"""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Arena: schemes against selfish 802.11 stations</title>
<style>{STYLE}{HEAT_STYLE}</style>
<h1>Arena: schemes against selfish 802.11 stations</h1>
<p>Gain and loss are of throughput, against the same network with everyone honest and no policing.
Cheating pays where the gain is above 1; orange is bad for the scheme. Each cell is the mean of
{cells["runs"].max()} runs on the {escape(cells["engine"][0])} engine. <strong>Click a cell</strong>
for its 95% intervals and its command. All of it is in <a href="arena.csv">arena.csv</a>.</p>
<section><h2>The worst cheat for each scheme</h2>
{heat_maps(cells, "network")}</section>
{networks}{curves_html(read(folder / "curves.csv"))}<section><h2>False alarms</h2>
<p>{calibration} These are the alarms an honest station-hour in the runs without a cheat, and the
thresholds. Those runs are few, so the rates are rough.</p>
{false_alarms(cells)}</section>
{"".join(details(row) for _, row in cells.iterrows())}</html>
"""
    (folder / "index.html").write_text(page, encoding="utf-8")
    return f"wrote {folder / 'arena.csv'} and {folder / 'index.html'}"
