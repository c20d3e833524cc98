"""One metric over two swept keys."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.patches import Patch, Rectangle

from . import style, tables

MOST_NUMBERS_LABELLED = 8
UNDRAWABLE = {
    "not measured": {"facecolor": "white", "edgecolor": "#999999", "hatch": "///", "linewidth": 0},
    "-Inf": {"facecolor": style.COLOURS[0], "linewidth": 0},
}


def in_order(column: pd.Series) -> list[object]:
    """Numbers rise, and names stay as the sweep lists them."""
    return sorted(column.unique()) if tables.is_numeric(column) else list(column.unique())


def label(axis: Axis, column: pd.Series) -> list[str]:
    """A number between two labels can be guessed, and a name cannot."""
    values = in_order(column)
    step = -(-len(values) // MOST_NUMBERS_LABELLED) if tables.is_numeric(column) else 1
    shown = values[::step]
    labels = [f"{value:.3g}" if isinstance(value, float) else str(value) for value in shown]
    if len(set(labels)) < len(labels) or any("e+" in text for text in labels):
        labels = list(map(str, shown))
    axis.set_ticks(np.arange(len(values))[::step] + 0.5, labels)
    axis.set_label_text(str(column.name))
    return labels


def draw_heat_map(axes: Axes, rows: pd.DataFrame, metric: str, across: str, up: str) -> None:
    grid = (
        rows.drop_duplicates([up, across])
        .pivot(index=up, columns=across, values=metric)
        .reindex(index=in_order(rows[up]), columns=in_order(rows[across]))
        .to_numpy(float)
    )
    axes.grid(False)
    mesh = axes.pcolormesh(np.where(np.isfinite(grid), grid, np.nan), cmap="cividis")
    if np.isfinite(grid).any():
        axes.figure.colorbar(mesh, ax=axes, label=style.LABELS.get(metric, metric))
    else:
        axes.text(1.02, 0.5, style.LABELS.get(metric, metric), transform=axes.transAxes,
                  rotation=90, va="center")

    key = {}
    for y, x in np.argwhere(~np.isfinite(grid)):
        name = style.spell(grid[y, x])
        axes.add_patch(Rectangle((x, y), 1, 1, **UNDRAWABLE[name]))
        key[name] = Patch(label=name, **UNDRAWABLE[name])
    if key:
        axes.legend(handles=list(key.values()), loc="lower right", bbox_to_anchor=(1, 1), ncol=2,
                    borderaxespad=0, handlelength=1.2, columnspacing=0.8, fontsize=7)

    label(axes.yaxis, rows[up])
    if sum(map(len, label(axes.xaxis, rows[across]))) > 26:
        for text in axes.get_xticklabels():
            text.set(rotation=35, ha="right", rotation_mode="anchor")
