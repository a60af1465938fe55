"""Drawing that several studies share."""

import textwrap
from typing import Any

import numpy as np

from ..report.figures import canvas

_MOST_CELLS = 400


def contours(axes: Any, x: Any, y: Any, values: Any, label: str) -> None:
    """`values` has a row for each x. NaN is left blank."""
    across, up = (np.unique(axis, return_index=True)[1][:: 1 + axis.size // _MOST_CELLS] for axis in (x, y))
    x, y, values = x[across], y[up], np.ma.masked_invalid(values[np.ix_(across, up)].T)
    axes.grid(False)
    if min(values.shape) > 1 and values.count() and values.max() > values.min():
        filled = axes.contourf(x, y, values, levels=14, cmap="viridis")
    else:
        filled = axes.pcolormesh(x, y, values, shading="nearest", cmap="viridis")
    bar = axes.figure.colorbar(filled, ax=axes)
    bar.set_label(canvas.literal(label), fontsize=9.5, wrap=True)
    bar.ax.tick_params(labelsize=canvas.SMALL)


def mark_best(axes: Any, x: Any, y: Any) -> None:
    axes.plot(x, y, "o", color=canvas.RED, markeredgecolor="white", markersize=7, clip_on=False, zorder=5)


def style(panel: Any, x_label: str, y_label: str) -> None:
    canvas.style(panel, x_label)
    panel.set_ylabel(textwrap.fill(canvas.literal(y_label), 36), fontsize=9.5)
