"""Every root of one equation in one unknown, for many rows at once.

A grid over the domain is divided further wherever a root could hide, and each change of sign is then closed in on.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..core.variable import Variable
from ..solver import domain
from ..solver.scan import RANGE

# From guesses and the rows that they belong to. `Signs` takes a column of guesses for each row, or one for them all.
Signs = Callable[[Any, Any], Any]
Residual = Callable[[Any, Any], tuple[Any, Any]]

_FRACTIONS = np.linspace(0, 1, 9)[:, None]
_ROUNDS, _MOST_CELLS, _ITERATIONS = 10, 24, 80
# A change of sign that leaves more of a residual than this is a jump or a pole.
_STEEP_ZERO = 1e-8


@dataclass
class _Findings:
    """Lists of tuples of arrays, each of which starts with the rows."""

    brackets: list[tuple[Any, ...]] = field(default_factory=list)
    zeros: list[tuple[Any, ...]] = field(default_factory=list)
    plateaus: list[Any] = field(default_factory=list)


def _is_wide(variable: Variable, low: Any, high: Any) -> Any:
    least = 1e-3 * (variable.usual_bounds[1] - variable.usual_bounds[0])
    return high - low > RANGE * np.maximum(domain.scale(variable, np.maximum(np.abs(low), np.abs(high))), least)


def _examine(variable: Variable, rows: Any, x: Any, gap: Any, found: _Findings, last: bool) -> tuple[Any, Any, Any]:
    """Note what a column of points shows for each row, and give the cells that need a closer look."""
    width, rise = np.diff(x, axis=0), np.diff(gap, axis=0)
    turn = np.zeros(gap.shape)
    slope = rise / width
    np.fmax(np.abs(slope[1:] - slope[:-1]), 0, out=turn[1:-1])
    # How far the function may stray from a straight line within each cell.
    stray = np.maximum(turn[:-1], turn[1:]) * width
    distance, above, missing = np.abs(gap), gap > 0, np.isnan(gap)
    near = np.minimum(distance[:-1], distance[1:]) <= stray
    cell, column = np.nonzero(near | (above[:-1] != above[1:]) | (missing[:-1] != missing[1:]))

    x = np.broadcast_to(x, gap.shape)
    row, a, b, at_a, at_b = rows[column], x[cell, column], x[cell + 1, column], gap[cell, column], gap[cell + 1, column]
    found.zeros += [(row[at == 0], end[at == 0]) for end, at in ((a, at_a), (b, at_b))]
    level = (at_a == 0) & (at_b == 0)
    found.plateaus.append(row[level][_is_wide(variable, a[level], b[level])])
    crossing = np.sign(at_a) * np.sign(at_b) < 0
    fine = last | (b - a <= 1e-12 * domain.scale(variable, np.maximum(np.abs(a), np.abs(b))))
    simple = crossing & (fine | (2 * stray[cell, column] < np.abs(at_b - at_a)))
    found.brackets.append(tuple(part[simple] for part in (row, a, b, at_a, at_b)))
    doubtful = np.flatnonzero(~(simple | level | fine))
    if doubtful.size and np.bincount(row[doubtful]).max() > _MOST_CELLS:
        # Round-off noise would multiply the cells without end. Keep those of each row that promise most.
        promise = np.where(crossing, 0, np.fmin(np.abs(at_a), np.abs(at_b)))[doubtful]
        doubtful = doubtful[np.lexsort((promise, row[doubtful]))]
        doubtful = doubtful[ranks(row[doubtful]) < _MOST_CELLS]
    return row[doubtful], a[doubtful], b[doubtful]


def ranks(rows: Any) -> Any:
    """For sorted rows: how many of the same row come before each."""
    places = np.arange(len(rows))
    return places - np.maximum.accumulate(np.where(np.diff(rows, prepend=-1) != 0, places, 0))


def _close_in(residual: Residual, rows: Any, a: Any, b: Any, at_a: Any, at_b: Any) -> tuple[Any, Any]:
    """Anderson and Björck's false position, with a bisection now and then for the few that are slow."""
    found = [(rows[:0], a[:0])]
    for iteration in range(_ITERATIONS):
        if not rows.size:
            break
        x = (a + b) / 2 if iteration > 8 and iteration % 2 else b - at_b / (at_b - at_a) * (b - a)
        gap, size = residual(x, rows)
        error, tiny = np.abs(gap), 4e-16 * np.abs(x)
        going = (error > 2e-16 * size) & (np.minimum(np.abs(b - a), np.abs(x - b) * 4) > tiny)
        going &= iteration < _ITERATIONS - 1
        crossed, shrink = (gap > 0) != (at_b > 0), 1 - gap / at_b
        a, at_a = np.where(crossed, b, a), np.where(crossed, at_b, at_a * np.where(shrink > 0, shrink, 0.5))
        b, at_b = x, gap
        if not going.all():
            root, kept = np.flatnonzero(~going & (error <= _STEEP_ZERO * size)), np.flatnonzero(going)
            found.append((rows[root], x[root]))
            rows, a, b, at_a, at_b = (part[kept] for part in (rows, a, b, at_a, at_b))
    return _joined(found)


def _joined(parts: list[Any]) -> Any:
    return tuple(map(np.concatenate, zip(*parts, strict=True)))


def _touching(variable: Variable, zeros: tuple[Any, Any], ends: Any) -> tuple[Any, Any]:
    """One root for each huddle of points at which the residual vanishes: its middle, or the end of the domain."""
    rows, x = zeros
    if not rows.size:
        return rows, x
    order = np.lexsort((x, rows))
    rows, x = rows[order], x[order]
    first = np.flatnonzero(np.concatenate([[True], (rows[1:] != rows[:-1]) | _is_wide(variable, x[:-1], x[1:])]))
    low, high = x[first], x[np.append(first[1:], len(x)) - 1]
    return rows[first], np.where(np.isin(low, ends), low, np.where(np.isin(high, ends), high, (low + high) / 2))


def roots(variable: Variable, grids: list[Any], signs: Signs, residual: Residual, length: int) -> tuple[Any, Any]:
    """The rows that have roots, once for each, and the roots. A row that has a whole range of them has none."""
    found, every = _Findings(), np.arange(length)
    for grid in grids:
        rows, x = every, grid[:, None]
        for round_ in range(_ROUNDS):
            rows, a, b = _examine(variable, rows, x, signs(x, rows), found, round_ == _ROUNDS - 1)
            if not rows.size:
                break
            x = a + (b - a) * _FRACTIONS
            x[-1] = b
    if not grids:
        return every[:0], np.zeros(0)
    ends = [end for grid in grids for end in (grid[0], grid[-1])]
    rows, x = _joined([_close_in(residual, *_joined(found.brackets)), _touching(variable, _joined(found.zeros), ends)])
    single = ~np.isin(rows, np.concatenate(found.plateaus))
    return rows[single], x[single]
