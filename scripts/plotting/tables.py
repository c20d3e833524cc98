"""Reads the command's CSV files."""

import re
from collections.abc import Iterable
from pathlib import Path

import pandas as pd


# The command puts an apostrophe before these, so that a spreadsheet does not run the cell.
GUARDED = re.compile(r"^'(?= *[=+\-@])")
FORMULA = re.compile(r"^(?= *[=+\-@])")


class BadInput(Exception):
    """The user's folder or flags are at fault."""


def read(path: Path, needed: Iterable[str] = ()) -> pd.DataFrame:
    """Names stay text, even ones such as NA and 007."""
    try:
        table = pd.read_csv(
            path, dtype=dict.fromkeys(["group", "station", "ap"], str), keep_default_na=False,
            na_values=[""]
        )
    except FileNotFoundError:
        raise BadInput(
            f"{path.parent}: has no {path.name}; allowed: the --out of one sweep, or of runs"
        ) from None
    except ValueError as error:
        raise BadInput(f"{path}: is not a CSV file of wifi-policing: {error}") from None
    for column in needed:
        if column not in table.columns:
            raise BadInput(f"{path}: has no column {column}; allowed: {', '.join(table.columns)}")
    if table.empty:
        raise BadInput(f"{path}: has no rows")
    return rewritten(table, GUARDED, "")


def write(table: pd.DataFrame, path: Path) -> None:
    rewritten(table, FORMULA, "'").to_csv(path, index=False)


def rewritten(table: pd.DataFrame, pattern: re.Pattern[str], replacement: str) -> pd.DataFrame:
    def rewrite(cell: object) -> object:
        return pattern.sub(replacement, cell) if isinstance(cell, str) else cell

    texts = table.select_dtypes(["object", "string"])
    return table.assign(**{column: texts[column].map(rewrite) for column in texts})


def is_numeric(column: pd.Series) -> bool:
    return bool(pd.api.types.is_numeric_dtype(column) and column.dtype != bool)


def where(table: pd.DataFrame, conditions: dict[str, object]) -> pd.DataFrame:
    for column, value in conditions.items():
        table = table[table[column] == value]
    return table
