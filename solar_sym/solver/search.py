"""Run a numeric step: its residuals as functions of the guessed unknowns, and their zeros."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ..core import tree
from ..core.equation import Equation
from ..core.evaluate import Values, evaluator
from ..core.library import Library
from . import domain
from .domain import Limits
from .integrals import integral_in
from .plan import Closed, Search
from .residual import mismatch
from .scan import ZERO, Function, Zeros, is_range, scan

# More distinct roots than this, in several unknowns, lie along a curve.
_MOST_ROOTS = 16


def is_costly(equations: Iterable[Equation]) -> bool:
    return any(isinstance(integral_in(equation), tree.Integral) for equation in equations)


def shares(equation: Equation, values: Values, library: Library, shape: tuple[int, ...]) -> tuple[Any, Any]:
    """The residual as a share of its terms' size, and the residual. Both are NaN where round-off has swamped it."""
    gap, size = (np.broadcast_to(part, shape) for part in mismatch(equation, values, library))
    sides = np.abs(evaluator(equation.lhs)(values)) + np.abs(evaluator(equation.rhs)(values))
    swamped = (size > 1e8 * sides) & (sides > 0) & (np.abs(gap) < 1e-12 * size) & (np.abs(gap) > 1e-9 * sides)
    gap = np.where(np.isfinite(gap) & ~(swamped & (size > 1e6)), gap, np.nan)
    return np.where(gap == 0, 0.0, gap / np.where(sides > 1e-6 * size, np.minimum(size, 1e3 * sides), size)), gap


def through(chain: Sequence[Closed], values: Values, library: Library) -> Values:
    """The values, with those of a search's chain added."""
    local = dict(values)
    for step in chain:
        value, variable = evaluator(step.expressions[0])(local), library[step.unknown]
        if period := step.branches[0].period or variable.period:
            value = value + period * domain.turns(variable, value, period)
        local[step.unknown] = value
    return local


def _function(search: Search, values: Values, library: Library) -> Function:
    def residual(x: Any) -> tuple[Any, Any]:
        local = through(search.chain, {**values, search.unknowns[0]: x}, library)
        return shares(search.residuals[0], local, library, x.shape)

    return residual


def zeros(search: Search, values: Values, library: Library, within: Limits) -> Zeros:
    """The roots and ranges of a search in one unknown."""
    variable = library[search.unknowns[0]]
    return scan(
        _function(search, values, library), variable, domain.spans(variable, within), is_costly(search.equations)
    )


def is_flat(step: Closed, values: Values, near: Iterable[float], library: Library, within: Limits) -> bool:
    """The equation holds over a whole range of the unknown, which no closed form can say."""
    variable = library[step.unknown]
    function = _function(Search(step.unknowns, (), (step.equation,)), values, library)
    usual = variable.usual_bounds[1] - variable.usual_bounds[0]
    for low, high in domain.spans(variable, within):
        beside = [x + side * 3e-4 * max(domain.scale(variable, x), 1e-3 * usual) for x in near for side in (-1, 0, 1)]
        x = np.unique([*domain.grid(variable, low, high, 48), *(point for point in beside if low <= point <= high)])
        zero = np.abs(function(x)[0]) <= ZERO
        if any(is_range(variable, x[cell], x[cell + 1]) for cell in np.flatnonzero(zero[:-1] & zero[1:])):
            return True
    return False


def joint_roots(search: Search, values: Values, library: Library) -> list[tuple[float, ...]] | None:
    """The roots of a search in several unknowns, or None if they form a continuum.

    Levenberg–Marquardt runs from starts all over the domains at once.
    """
    variables = [library[name] for name in search.unknowns]
    costly, random = is_costly(search.equations), np.random.default_rng(0)
    x = np.stack([domain.samples(variable, 24 if costly else 600, random) for variable in variables], axis=1)

    def residuals(points: Any) -> tuple[Any, Any]:
        local = through(search.chain, {**values, **dict(zip(search.unknowns, points.T, strict=True))}, library)
        both = np.array([shares(equation, local, library, points.shape[:1]) for equation in search.residuals])
        return both[:, 0].T, both[:, 1].T

    def confined(points: Any) -> Any:
        columns = [
            column + v.period * domain.turns(v, column, v.period) if v.period else np.clip(column, *v.bounds)
            for v, column in zip(variables, points.T, strict=True)
        ]
        return np.stack(columns, axis=1)

    share, gap = residuals(x)
    weight = 1 / np.array([np.median(c[c > 0]) if (c > 0).any() else 1.0 for c in np.abs(gap).T])
    damping = np.full(len(x), 1e-3)
    identity = np.eye(len(variables))
    for _ in range(25 if costly else 80):
        live = np.flatnonzero(np.isfinite(gap).all(axis=1) & (np.abs(share).max(axis=1) > 1e-15) & (damping < 1e4))
        if not live.size:
            break
        here, error = x[live], gap[live] * weight
        scales = np.stack([_stride(v, column) for v, column in zip(variables, here.T, strict=True)], axis=1)
        nudged = [residuals(here + 1e-8 * scales * direction)[1] * weight for direction in identity]
        jacobian = np.nan_to_num((np.stack(nudged, axis=2) - error[:, :, None]) / 1e-8, posinf=0, neginf=0)
        normal = jacobian.transpose(0, 2, 1) @ jacobian
        ridge = damping[live, None, None] * identity * (normal.max(axis=(1, 2), keepdims=True) + 1e-30)
        stride = np.linalg.solve(normal + ridge, -(jacobian.transpose(0, 2, 1) @ error[:, :, None]))[:, :, 0]
        trial = confined(here + np.nan_to_num(stride) * scales)
        trial_share, trial_gap = residuals(trial)
        better = ((trial_gap * weight) ** 2).sum(axis=1) < (error**2).sum(axis=1) * (1 - 1e-4)
        x[live[better]], share[live[better]], gap[live[better]] = trial[better], trial_share[better], trial_gap[better]
        damping[live] = np.where(better, np.maximum(damping[live] / 20, 1e-15), damping[live] * 30)

    roots: list[tuple[float, ...]] = []
    misfit = np.nan_to_num(np.abs(share), nan=np.inf).max(axis=1)
    for point in x[np.argsort(misfit)][: np.count_nonzero(misfit <= 1e-11)]:
        # A touching root is found only to the square root of the residual.
        if not any(
            all(
                domain.distance(v, a, b) <= 1e-5 * _stride(v, a) for v, a, b in zip(variables, point, root, strict=True)
            )
            for root in roots
        ):
            roots.append(tuple(map(float, point)))
            if len(roots) > (6 if costly else _MOST_ROOTS):
                return None
    return sorted(roots)


def _stride(variable: Any, value: Any) -> Any:
    low, high = variable.usual_bounds
    return np.maximum(domain.scale(variable, value), 1e-4 * (high - low)) + np.zeros_like(value)
