"""The subcommands, as functions that return pandas frames."""

from __future__ import annotations

import json
import os
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ._command import IN_PROCESS, run_alone, run_with_workers
from ._input import PathLike, Settings, Source, as_file, assignments

if TYPE_CHECKING:  # pandas takes a second to load, and the command and environments need none
    from pandas import DataFrame

_NAMES = ("station", "group", "ap", "network", "cheat", "scheme", "truth_station", "truth_group")


@dataclass(frozen=True)
class Result:
    """What `run` returns."""

    stations: DataFrame
    """A row for each station, with the fields of `run --json`: means after the warmup."""

    groups: DataFrame = field(repr=False)
    """The same for each group."""

    periods: DataFrame = field(repr=False)
    """periods.csv: a row for each run, update period and station."""

    json: dict[str, Any] = field(repr=False)
    """All of `run --json`."""


class Findings(NamedTuple):
    """What `challenge` returns: cheats.csv and honest.csv."""

    cheats: DataFrame
    honest: DataFrame


@contextmanager
def _folder(out: PathLike | None) -> Iterator[Path]:
    if out is not None:
        yield Path(out)
        return
    with tempfile.TemporaryDirectory(prefix="wifi-policing-") as folder:
        yield Path(folder)


def _flags(settings: Settings, **options: Any) -> list[str]:
    given = [f"--{name}={value}" for name, value in options.items() if value is not None]
    return given + [word for one in assignments(settings) for word in ("--set", one)]


def _csv(path: Path) -> DataFrame:
    import pandas

    return pandas.read_csv(
        path,
        dtype=dict.fromkeys(_NAMES, str),
        keep_default_na=False,
        na_values=[""],
        low_memory=False,
    )


def _frame(rows: list[dict[str, Any]]) -> DataFrame:
    import pandas

    return pandas.DataFrame(
        {key: float("nan") if value is None else value for key, value in row.items()}
        for row in rows
    )


def _run(scenario: Source, engine: str, progress: bool | None, flags: list[str]) -> str:
    with as_file(scenario) as file:
        words = ["run", f"--engine={engine}", "--json", *flags, "--", file]
        return run_alone(words, engine not in IN_PROCESS, progress)


def _study(
    name: str, source: Source | None, jobs: int | None, progress: bool | None, flags: list[str]
) -> None:
    if source is None:
        run_with_workers([name, *flags], jobs, progress)
        return
    with as_file(source) as file:
        run_with_workers([name, *flags, "--", file], jobs, progress)


def run(
    scenario: Source,
    engine: str = "ns3",
    runs: int = 1,
    seed: int = 1,
    set: Settings = None,
    *,
    out: PathLike | None = None,
    progress: bool | None = None,
) -> Result:
    """Simulates a scenario, which is a TOML file or a dict of the same shape.

    `set` overrides keys, as in {"policing.alpha": 0.2}. `out` is a folder in which to keep the
    command's files. `progress` draws a bar; by default only on a terminal or in a notebook.
    Bad input raises InputError.
    """
    with _folder(out) as folder:
        flags = _flags(set, runs=runs, seed=seed, out=folder)
        report = json.loads(_run(scenario, engine, progress, flags))
        periods = _csv(folder / "periods.csv")
    return Result(_frame(report["stations"]), _frame(report["groups"]), periods, report)


def observations(
    scenario: Source,
    engine: str = "ns3",
    runs: int = 1,
    seed: int = 1,
    set: Settings = None,
    *,
    progress: bool | None = None,
) -> DataFrame:
    """A row for each frame that an AP receives, as `run --observations` writes them.

    The columns that begin with `truth_` are labels, which no AP could know.
    """
    with _folder(None) as folder:
        path = folder / "observations.csv"
        _run(scenario, engine, progress, _flags(set, runs=runs, seed=seed, observations=path))
        return _csv(path)


def sweep(
    grid: Source,
    out: PathLike | None = None,
    *,
    engine: str | None = None,
    set: Settings = None,
    jobs: int | None = None,
    progress: bool | None = None,
) -> DataFrame:
    """Runs a scenario with a [sweep] table, and returns summary.csv.

    With `out`, the runs are kept in that folder, and the same call resumes. The engine is the
    file's, or else slot. `jobs` is the number of processes; by default one for each core.
    """
    with _folder(out) as folder:
        _study("sweep", grid, jobs, progress, _flags(set, engine=engine, out=folder))
        return _csv(folder / "summary.csv")


def arena(
    matrix: Source | None = None,
    out: PathLike | None = None,
    *,
    engine: str = "slot",
    set: Settings = None,
    jobs: int | None = None,
    progress: bool | None = None,
) -> DataFrame:
    """Plays every scheme of a matrix against its cheats, and returns arena.csv. See `sweep`."""
    with _folder(out) as folder:
        _study("arena", matrix, jobs, progress, _flags(set, engine=engine, out=folder))
        return _csv(folder / "arena.csv")


def challenge(
    brief: Source | None = None,
    out: PathLike | None = None,
    *,
    scheme: str | None = None,
    effort: float | None = None,
    engine: str = "slot",
    set: Settings = None,
    jobs: int | None = None,
    progress: bool | None = None,
) -> Findings:
    """Searches for a scheme's best cheats, and for networks in which it harms. See `sweep`."""
    with _folder(out) as folder:
        flags = _flags(set, scheme=scheme, effort=effort, engine=engine, out=folder)
        _study("challenge", brief, jobs, progress, flags)
        return Findings(_csv(folder / "cheats.csv"), _csv(folder / "honest.csv"))


def plot(folder: PathLike, out: PathLike, metrics: Sequence[str] = ()) -> None:
    """Draws the `out` folder of a run or a sweep into an SVG, PDF or PNG file."""
    chosen = [f"--metric={name}" for name in ([metrics] if isinstance(metrics, str) else metrics)]
    run_alone(["plot", f"--out={os.fspath(out)}", *chosen, "--", os.fspath(folder)], False, False)
