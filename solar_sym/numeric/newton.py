"""Every root of several equations in several unknowns, for many rows at once: damped Newton steps from many starts."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..core.variable import Variable
from ..solver import domain
from .bracket import ranks

# From a row of guesses for each unknown and the rows that they belong to: the residuals, and their terms' sizes.
Residuals = Callable[[Any, Any], tuple[Any, Any]]

STARTS = 96
_ITERATIONS = 60
# More distinct roots than this lie along a curve.
_MOST_ROOTS = 12


def _stride(variables: Sequence[Variable], residuals: Residuals, x: Any, rows: Any, gap: Any, damping: Any) -> Any:
    """Levenberg and Marquardt's step, and the weights that put the equations on a par."""
    scales, identity = domain.scales(variables, x), np.eye(len(variables))
    # Inwards, since a residual may have no value beyond the domain.
    scales *= np.where(x + 1e-8 * scales > np.array([[v.bounds[1]] for v in variables]), -1, 1)
    slopes = [(residuals(x + 1e-8 * scales * unit[:, None], rows)[0] - gap) / 1e-8 for unit in identity]
    jacobian = np.nan_to_num(np.array(slopes).T, posinf=0, neginf=0)
    weights = 1 / np.maximum(np.abs(jacobian).max(axis=2), 1e-150)
    jacobian *= weights[:, :, None]
    across = jacobian.transpose(0, 2, 1)
    error = np.nan_to_num(gap.T * weights)[:, :, None]
    step = np.linalg.solve(across @ jacobian + damping[:, None, None] * identity, -(across @ error))
    return np.nan_to_num(step[:, :, 0].T) * scales, weights.T


def roots(variables: Sequence[Variable], residuals: Residuals, length: int) -> tuple[Any, Any]:
    """The rows that have roots, once for each, and a row of roots for each unknown."""
    random = np.random.default_rng(0)
    x = np.tile([domain.samples(variable, STARTS, random) for variable in variables], length)
    rows, damping = np.repeat(np.arange(length), STARTS), np.full(length * STARTS, 1e-3)
    gap, size = residuals(x, rows)
    for _ in range(_ITERATIONS):
        live = np.flatnonzero((np.abs(gap) > 1e-15 * size).any(axis=0) & np.isfinite(gap).all(axis=0) & (damping < 1e4))
        if not live.size:
            break
        stride, weights = _stride(variables, residuals, x[:, live], rows[live], gap[:, live], damping[live])
        trial = domain.confined(variables, x[:, live] + stride)
        new_gap, new_size = residuals(trial, rows[live])
        better = ((new_gap * weights) ** 2).sum(axis=0) < ((gap[:, live] * weights) ** 2).sum(axis=0) * (1 - 1e-4)
        for old, new in ((x, trial), (gap, new_gap), (size, new_size)):
            old[:, live[better]] = new[:, better]
        damping[live] = np.where(better, np.maximum(damping[live] / 20, 1e-14), damping[live] * 30)
    misfit = np.where(gap == 0, 0, np.abs(gap) / size).max(axis=0)
    order = np.lexsort((misfit, rows))
    order = order[misfit[order] <= 1e-11]
    return _distinct(variables, rows[order], x[:, order])


def _distinct(variables: Sequence[Variable], rows: Any, x: Any) -> tuple[Any, Any]:
    """Take each row's best root and drop its copies, until none are left."""
    kept_rows, kept = [rows[:0]], [x[:, :0]]
    while rows.size and len(kept) <= _MOST_ROOTS:
        rank = ranks(rows)
        kept_rows.append(rows[rank == 0])
        kept.append(x[:, rank == 0])
        best = x[:, np.arange(len(rows)) - rank]
        apart = np.array([domain.distance(v, a, b) for v, a, b in zip(variables, x, best, strict=True)])
        other = (apart > 1e-5 * domain.scales(variables, best)).any(axis=0)
        rows, x = rows[other], x[:, other]
    single = ~np.isin(np.concatenate(kept_rows), rows)
    return np.concatenate(kept_rows)[single], np.concatenate(kept, axis=1)[:, single]
