"""Every root of one equation in one unknown, for many rows at once.

A grid over the domain is divided further wherever a root could hide, and each change of sign is then closed in on.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..core.variable import Variable
from ..solver import domain
from ..solver.scan import is_range

# From guesses and the rows that they belong to. `Signs` takes a column of guesses for each row, or one for them all.
Signs = Callable[[Any, Any], Any]
Residual = Callable[[Any, Any], tuple[Any, Any]]

_FRACTIONS = np.linspace(0, 1, 9)[:, None]
_ROUNDS, _MOST_CELLS, _ITERATIONS = 9, 24, 80
# A change of sign is taken for one root when the cell rises this many times more than it may stray from a line.
_STRAIGHT = 32
# How many points are examined at once.
_BATCH = 1 << 15
# A change of sign that leaves more of a residual than this is a jump or a pole.
_STEEP_ZERO = 1e-8


@dataclass
class _Findings:
    """Lists of tuples of arrays, each of which starts with the rows."""

    brackets: list[tuple[Any, ...]] = field(default_factory=list)
    zeros: list[tuple[Any, ...]] = field(default_factory=list)
    plateaus: list[Any] = field(default_factory=list)


def _examine(variable: Variable, rows: Any, x: Any, gap: Any, found: _Findings, last: bool) -> tuple[Any, ...]:
    """Note what a column of points shows for each row, and give the cells that need a closer look."""
    width, rise = np.diff(x, axis=0), np.diff(gap, axis=0)
    turn = np.zeros(gap.shape)
    slope = rise / width
    np.fmax(np.abs(slope[1:] - slope[:-1]), 0, out=turn[1:-1])
    # How far the function may stray from a straight line within each cell.
    stray = np.maximum(turn[:-1], turn[1:]) * width
    distance, above, missing = np.abs(gap), gap > 0, np.isnan(gap)
    near = np.minimum(distance[:-1], distance[1:]) <= 2 * stray
    cell, column = np.nonzero(near | (above[:-1] != above[1:]) | (missing[:-1] != missing[1:]))

    x = np.broadcast_to(x, gap.shape)
    row, a, b, at_a, at_b = rows[column], x[cell, column], x[cell + 1, column], gap[cell, column], gap[cell + 1, column]
    level = (at_a == 0) & (at_b == 0)
    flat = level & is_range(variable, a, b)
    found.plateaus.append(np.unique(row[flat]))
    found.zeros += [(row[zero], end[zero]) for end, zero in ((a, (at_a == 0) & ~flat), (b, (at_b == 0) & ~flat))]
    crossing = np.sign(at_a) * np.sign(at_b) < 0
    fine = last | (b - a <= 1e-12 * domain.scale(variable, np.maximum(np.abs(a), np.abs(b))))
    simple = crossing & (fine | (_STRAIGHT * stray[cell, column] < np.abs(at_b - at_a)))
    found.brackets.append(tuple(part[simple] for part in (row, a, b, at_a, at_b)))
    doubtful = ~(simple | level | fine)
    promise = np.where(crossing, 0, np.fmin(np.abs(at_a), np.abs(at_b)))
    return tuple(part[doubtful] for part in (row, a, b, promise))


def _most_promising(cells: list[tuple[Any, ...]], found: _Findings) -> tuple[Any, Any, Any]:
    """Round-off noise would multiply the cells without end, so each row keeps only so many."""
    rows, a, b, promise = _joined(cells)
    order = np.lexsort((promise, rows))
    order = order[~np.isin(rows[order], np.concatenate(found.plateaus))]
    kept = order[ranks(rows[order]) < _MOST_CELLS]
    return rows[kept], a[kept], b[kept]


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
    first = np.flatnonzero(np.concatenate([[True], (rows[1:] != rows[:-1]) | is_range(variable, x[:-1], x[1:])]))
    low, high = x[first], x[np.append(first[1:], len(x)) - 1]
    return rows[first], np.where(np.isin(low, ends), low, np.where(np.isin(high, ends), high, (low + high) / 2))


def _batches(columns: int, points: int) -> list[slice]:
    size = _BATCH // points
    return [slice(start, start + size) for start in range(0, columns, size)]


def roots(variable: Variable, grids: list[Any], signs: Signs, residual: Residual, length: int) -> tuple[Any, Any]:
    """The rows that have roots, once for each, and the roots. A row that has a whole range of them has none."""
    found, every = _Findings(), np.arange(length)
    for grid in grids:
        x = grid[:, None]
        gap = signs(x, every)
        cells = [_examine(variable, every[part], x, gap[:, part], found, False) for part in _batches(length, len(x))]
        for left in reversed(range(_ROUNDS)):
            (rows, a, b), cells = _most_promising(cells, found), []
            for part in _batches(len(rows), len(_FRACTIONS)):
                x = a[part] + (b - a)[part] * _FRACTIONS
                x[-1] = b[part]
                cells.append(_examine(variable, rows[part], x, signs(x, rows[part]), found, last=not left))
            if not cells:
                break
    if not grids:
        return every[:0], np.zeros(0)
    ends = [end for grid in grids for end in (grid[0], grid[-1])]
    brackets = _joined(found.brackets)
    closed = [_close_in(residual, *(array[part] for array in brackets)) for part in _batches(len(brackets[0]), 2)]
    rows, x = _joined([*closed, _touching(variable, _joined(found.zeros), ends)])
    single = ~np.isin(rows, np.concatenate(found.plateaus))
    return rows[single], x[single]
