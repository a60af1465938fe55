"""Every zero of a function of one variable, with no first guess.

A grid over the whole domain is refined wherever a zero could hide: at a change of sign, at the edge of where the
function has a value or is zero, and wherever it bends or jumps by more than its distance from zero.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core.errors import UnderdeterminedError
from ..core.variable import Variable
from . import domain

# A function gives its residual as a share of the size of its terms, and the residual itself.
Function = Callable[[Any], tuple[Any, Any]]

ZERO = 1e-13
# A stretch of zeros that is wider than this share of the scale is a range, and not one root.
RANGE = 2e-4
_MOST_ROOTS = 60
_MOST_CELLS = 300
_MOST_ROUNDS = 24


@dataclass(frozen=True)
class Zeros:
    points: tuple[float, ...]
    ranges: tuple[tuple[float, float], ...]


def too_many_roots(names: str) -> UnderdeterminedError:
    return UnderdeterminedError(f"There are too many values of {names} to list. Narrow them with `within`.")


def scan(function: Function, variable: Variable, spans: list[tuple[float, float]], costly: bool = False) -> Zeros:
    found = [_zeros(variable, *_refined(function, variable, span, costly)) for span in spans]
    return Zeros(sum((zeros.points for zeros in found), ()), sum((zeros.ranges for zeros in found), ()))


def _refined(function: Function, variable: Variable, span: tuple[float, float], costly: bool) -> tuple[Any, Any, Any]:
    x = domain.grid(variable, *span, 121 if costly else 1441)
    share, gap = function(x)
    if np.count_nonzero((gap[:-1] * np.sign(gap[1:]) < 0) & (np.abs(share[1:]) > 1e-6)) > _MOST_ROOTS:
        raise too_many_roots(variable.name)
    fractions = np.linspace(0, 1, 6 if costly else 17)[1:-1]
    for _ in range(_MOST_ROUNDS):
        cells = _suspect_cells(variable, x, share, gap)[: _MOST_CELLS // (10 if costly else 1)]
        if not cells.size:
            break
        left, width = x[cells], x[cells + 1] - x[cells]
        secant = gap[cells] / (gap[cells] - gap[cells + 1])
        new = np.concatenate([(left[:, None] + width[:, None] * fractions).ravel(), left + width * secant])
        inside = np.concatenate([np.ones(cells.size * fractions.size, bool), (secant > 0) & (secant < 1)])
        new_share, new_gap = function(new[inside])
        x, order = np.unique(np.concatenate([x, new[inside]]), return_index=True)
        share, gap = np.concatenate([share, new_share])[order], np.concatenate([gap, new_gap])[order]
    return x, share, gap


def _suspect_cells(variable: Variable, x: Any, share: Any, gap: Any) -> Any:
    """The cells that may hide a zero, the most promising first."""
    if x.size < 2:
        return np.zeros(0, int)
    width = np.diff(x)
    fineness = width / domain.scale(variable, np.maximum(np.abs(x[:-1]), np.abs(x[1:])))
    zero, missing = np.abs(share) <= ZERO, np.isnan(gap)
    change = np.nan_to_num(np.abs(np.diff(np.diff(gap) / width)), posinf=0.0)
    bend = np.maximum(np.concatenate([[0], change]), np.concatenate([change, [0]])) * width
    crossing = gap[:-1] * np.sign(gap[1:]) < 0
    hiding = crossing | (np.minimum(np.abs(gap[:-1]), np.abs(gap[1:])) < 2 * bend) | (missing[:-1] != missing[1:])
    suspect = np.where(zero[:-1] | zero[1:], (zero[:-1] != zero[1:]) & (fineness > 1e-8), hiding & (fineness > 1e-14))
    cells = np.flatnonzero(suspect)
    promise = np.where(crossing, 0, np.fmin(np.abs(share[:-1]), np.abs(share[1:])))
    return cells[np.argsort(promise[cells], kind="stable")]


def _zeros(variable: Variable, x: Any, share: Any, gap: Any) -> Zeros:
    size = np.nan_to_num(np.abs(share), nan=np.inf)
    zero = size <= ZERO
    zero[_pinched(variable, x, gap, zero)] = True
    points, ranges = [], []
    # Out here round-off ends a range that has no end.
    far = 1e5 * max(map(abs, variable.usual_bounds))
    for first, end in _runs(zero, size):
        low, high, last = float(x[first]), float(x[end - 1]), end == x.size
        beside = np.abs(gap[max(first - 1, 0) : end + 1])
        if (low < -far or high > far or domain.is_nothing(variable, low)) and 0 < np.nanmax(beside) < 1e-200:
            continue  # a tail that has underflowed, and never reaches zero
        if is_range(variable, low, high):
            ranges.append((variable.bounds[0] if low < -far else low, variable.bounds[1] if high > far else high))
        elif first == 0 or last:
            points.append(high if last else low)
        elif np.isnan(gap[first - 1]) and low - x[0] < 1e-25 * far:
            points.append(float(x[0]))  # the limit at the domain's end, where the equation itself is 0/0
        elif gap[first - 1] * np.sign(gap[end]) > 0:
            points.append((low + high) / 2)  # it touches zero: the middle is better than any one noisy point
        else:
            points.append(float(x[first + np.argmin(size[first:end])]))
    apart = [p for p in points if not domain.is_nothing(variable, p) and not any(a <= p <= b for a, b in ranges)]
    return Zeros(tuple(apart), tuple(r for r in ranges if not any(o[0] < r[0] <= o[1] for o in ranges)))


def _runs(zero: Any, size: Any) -> list[tuple[int, int]]:
    """The slices of neighbouring zeros. Round-off that flickers about `ZERO` does not cut one in two."""
    edges = np.flatnonzero(np.diff(np.concatenate([[False], zero, [False]])))
    runs: list[tuple[int, int]] = []
    for first, end in zip(edges[::2], edges[1::2], strict=True):
        if runs and size[runs[-1][1] : first].max() <= 2 * ZERO:
            first = runs.pop()[0]
        runs.append((first, end))
    return runs


def _pinched(variable: Variable, x: Any, gap: Any, zero: Any) -> Any:
    """Zeros that the size of the terms cannot vouch for: a steep crossing, or a product or a square that is zero.

    At one of these the residual is next to nothing beside its value a short way off. At a jump or a pole it is not.
    """
    height = np.nan_to_num(np.abs(gap), nan=np.inf)
    padded = np.concatenate([[np.inf], height, [np.inf]])
    lows = np.flatnonzero((height < padded[:-2]) & (height <= padded[2:]) & ~zero)
    reach = RANGE * domain.breadth(variable, x[lows])
    sides = [
        np.interp(x[lows] + side * reach, x, np.nan_to_num(np.abs(gap), nan=1e300), 1e300, 1e300) for side in (-1, 1)
    ]
    nearby = np.minimum(*sides)
    return lows[(height[lows] <= 1e-5 * nearby) & (nearby < 1e200)]


def is_range(variable: Variable, low: Any, high: Any) -> Any:
    return high - low > RANGE * domain.breadth(variable, np.maximum(np.abs(low), np.abs(high)))
