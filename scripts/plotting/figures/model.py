"""What a figure is made from, and what comes out."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from .. import tables

POLICED = "policing.enabled"
CONVERGED = 0.1


@dataclass(frozen=True)
class Claim:
    """A sentence, and the number that decides it. The number must be from `least` to `most`."""

    text: str
    measure: str
    measured: float
    least: float = -math.inf
    most: float = math.inf
    ours: bool = False
    cause: str = ""  # why it fails in the shipped scenario, where that is known

    @property
    def holds(self) -> bool:
        return bool(self.least <= self.measured <= self.most)

    @property
    def threshold(self) -> str:
        if self.least == -math.inf:
            return f"at most {self.most:g}"
        if self.most == math.inf:
            return f"at least {self.least:g}"
        return f"{self.least:g} to {self.most:g}"


@dataclass(frozen=True)
class Source:
    """The tables that one file of examples/figures gave, and its entry in the manifest."""

    folder: Path
    facts: dict[str, Any]

    def table(self, name: str = "summary") -> pd.DataFrame:
        table = tables.read(self.folder / f"{name}.csv")
        if POLICED in table and not table[POLICED].any():
            # Policing was switched off, so the plain AP stands on both sides of each comparison.
            return pd.concat([table, table.assign(**{POLICED: True})], ignore_index=True)
        return table


@dataclass(frozen=True)
class Drawing:
    figure: Figure
    table: pd.DataFrame
    claims: list[Claim]
    over_time: bool = False  # it shows the whole run, and not means after the warmup


@dataclass(frozen=True)
class Recipe:
    title: str
    draw: Callable[[Source], Drawing]


def rows_of(table: pd.DataFrame, group: str, policed: bool | None = None) -> pd.DataFrame:
    conditions: dict[str, object] = {"group": group}
    if policed is not None:
        conditions[POLICED] = policed
    rows = tables.where(table, conditions)
    if rows.empty:
        raise LookupError(f"no rows with {conditions}")
    return rows.reset_index(drop=True)


def ratio(
    table: pd.DataFrame,
    metric: str,
    policed: bool | None = None,
    groups: tuple[str, str] = ("selfish", "fair"),
) -> pd.Series:
    """One group's mean over another's, point by point."""
    return rows_of(table, groups[0], policed)[metric] / rows_of(table, groups[1], policed)[metric]


def furthest_from_one(values: pd.Series) -> float:
    return math.nan if values.isna().any() else float(values[(values - 1).abs().idxmax()])


def equal_rates(table: pd.DataFrame, tolerance: float = 0.05) -> Claim:
    return Claim(
        "Policing equalises the attempt rates",
        "selfish over fair attempt rate, where furthest from 1",
        furthest_from_one(ratio(table, "attempts_per_s", True)),
        1 - tolerance,
        1 + tolerance,
    )


def earns_less(table: pd.DataFrame, ours: bool = False) -> Claim:
    return Claim(
        "Policed, a selfish station earns less than a fair one",
        "selfish over fair throughput, at its highest",
        ratio(table, "throughput_mbps", True).max(skipna=False),
        most=1,
        ours=ours,
    )


def updates_to_converge(series: pd.DataFrame) -> float:
    """The updates after which the rate rests within 10% of the fair rate; NaN if it does not.

    It rests from the first period in that band after which no two periods in a row leave it by
    more than noise explains. The rest must fill a third of the periods, and at least three.
    """
    excess = series["rate_ratio"].dropna().to_numpy() - 1
    rest = excess[-max(3, len(excess) // 3):]
    if len(rest) < 3 or abs(rest.mean()) > CONVERGED:
        return math.nan
    noise = min(CONVERGED, np.diff(rest).std() / math.sqrt(2))
    far = abs(excess) > CONVERGED + 2 * noise
    departures = (far[1:] & far[:-1]).nonzero()[0]
    start = departures[-1] + 2 if len(departures) else 0
    arrivals = (abs(excess[start:]) <= CONVERGED).nonzero()[0] + start
    settled = len(arrivals) > 0 and arrivals[0] <= len(excess) - len(rest)
    return float(arrivals[0]) if settled else math.nan
