"""The orientation that gathers most in a year."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from ...core.display import value_text
from ...core.errors import UnderdeterminedError, listing
from .. import peaks
from ..progress import progress
from .setup import Setup

# A sum over thousands of sun positions is smooth, so a coarse grid shows every hill.
_GRID = {1: 37, 2: 19}
# A hill is climbed if the grid shows it within this share of the highest.
_NEARLY = 0.05
# The search would close in far beyond what weather can tell. Orientations nearer than this are summed only once.
_FINEST = np.radians(0.001)


def best_orientation(setup: Setup, total: Callable[[Mapping[str, Any]], Any]) -> tuple[dict[str, float], list[str]]:
    """The best value of each variable that is optimised, and notes on those that lie on a bound."""
    statement = setup.statement
    axes = [peaks.axis_of(statement.library[name], statement.within, _GRID[len(setup.over)]) for name in setup.over]

    def rounded(places: Sequence[Any]) -> list[Any]:
        return [axis.confined(np.round(x / _FINEST) * _FINEST) for axis, x in zip(axes, places, strict=True)]

    known: dict[peaks.Point, float] = {}

    def height(places: Sequence[Any]) -> Any:
        points = list(zip(*(x.ravel().tolist() for x in rounded(places)), strict=True))
        if new := sorted(set(points) - known.keys()):
            known.update(zip(new, total(peaks.settings(axes, list(np.array(new).T))), strict=True))
        return np.reshape([known[point] for point in points], places[0].shape)

    with progress("Searching", 2) as advance:
        heights = height(np.meshgrid(*(axis.grid for axis in axes), indexing="ij"))
        advance(1)
        if heights.size > 1 and np.ptp(heights) <= 1e-12 * heights.max():
            name = setup.main_total.name
            same = "the same" if heights.max() else "zero"
            raise UnderdeterminedError(f"{name} is {same} whatever the {listing(setup.over)}, so none is best.")
        hills = [
            at for at in peaks.starts(axes, heights) if peaks.height_at(height, at) >= (1 - _NEARLY) * heights.max()
        ]
        tops = [peaks.refined(height, axes, start) for start in hills]
        point = rounded(max(tops, key=lambda top: peaks.height_at(height, top)))

    notes = []
    for axis, x in zip(axes, point, strict=True):
        if not axis.circle and np.isclose(x, (axis.low, axis.high), 0, _FINEST / 2).any():
            end = min((axis.low, axis.high), key=lambda end: abs(end - x))
            notes.append(peaks.bound_note(axis, end, value_text(axis.variable, float(axis.wrapped(x)))))
    return {name: float(x) for name, x in peaks.settings(axes, point).items()}, notes
