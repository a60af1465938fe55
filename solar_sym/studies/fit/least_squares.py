"""Unconstrained least squares with no first guess: exact for a linear model, and otherwise from many starts."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core.variable import ANGLES, Variable
from ...solver import domain
from ..progress import progress

# From trials of the parameters, by (trial, parameter), and some rows, to the residuals by (trial, row).
Residuals = Callable[[Any, Any], Any]

_TRIALS, _STARTS, _SAMPLED_ROWS = 600, 16, 200
# Scaled to length 1, derivatives that are dependent to within this are dependent.
_DEPENDENT = 1e-7


@dataclass(frozen=True)
class Estimate:
    values: Any
    residuals: Any
    # Of the residuals, by (row, parameter).
    jacobian: Any

    @property
    def cost(self) -> float:
        return float(self.residuals @ self.residuals)

    def inseparable(self) -> list[int]:
        """The parameters that can change together without changing the fit."""
        lengths = np.linalg.norm(self.jacobian, axis=0)
        _, sizes, directions = np.linalg.svd(self.jacobian / np.where(lengths > 0, lengths, 1), full_matrices=False)
        return np.flatnonzero((np.abs(directions[sizes < _DEPENDENT]) > 1e-3).any(axis=0)).tolist()

    def covariance(self) -> Any:
        """NaN if there are no more rows than parameters."""
        lengths = np.linalg.norm(self.jacobian, axis=0)
        inverse = np.linalg.pinv(self.jacobian / lengths) / lengths[:, None]
        spare = self.residuals.size - self.values.size
        return inverse @ inverse.T * (self.cost / spare if spare else math.nan)


@dataclass(frozen=True)
class Problem:
    residuals: Residuals
    variables: Sequence[Variable]
    rows: Any
    # The size of the response, which sets that of its round-off.
    size: float

    def at(self, values: Any, rows: Any = None) -> Any:
        return self.residuals(values[None], self.rows if rows is None else rows)[0]

    @property
    def widths(self) -> Any:
        return np.array([variable.usual_width for variable in self.variables])

    @property
    def sample(self) -> Any:
        return self.rows[np.unique(np.linspace(0, self.rows.size - 1, _SAMPLED_ROWS).astype(int))]

    def jacobian(self, values: Any, rows: Any) -> Any:
        """By central differences, with a longer step wherever a short one is lost in round-off."""
        steps = 1e-5 * np.where(values == 0, 1e-6 * self.widths, np.abs(values))
        for _ in range(6):
            both = self.residuals(np.concatenate([values + np.diag(steps), values - np.diag(steps), [values]]), rows)
            after, before = both[: values.size] - both[-1], both[-1] - both[values.size : -1]
            change = np.where(np.isnan(after), before, np.where(np.isnan(before), after, (after + before) / 2))
            change = np.nan_to_num(change, nan=0.0, posinf=0.0, neginf=0.0)
            largest = np.abs(change).max(axis=1)
            lost = (largest < 1e-8 * self.size) & (steps < 1e-5 * self.widths)
            if not lost.any():
                break
            steps = np.where(lost, np.minimum(steps * 1e3, 1e-5 * self.widths), steps)
        return (np.where(largest[:, None] > 1e-14 * self.size, change, 0.0) / steps[:, None]).T


def trials(variables: Sequence[Variable], count: int = _TRIALS) -> Any:
    """Likely values, and where a domain is open, values of every order of size."""
    random, columns = np.random.default_rng(0), []
    for variable in variables:
        low, high = variable.bounds
        values = domain.samples(variable, count, random)
        if math.isinf(high - low):
            sizes = variable.conversion()[0] * 10 ** random.normal(-0.5, 2, count)
            signs = random.choice([-1, 1, 1], count) if low < 0 else 1
            values = np.where(random.random(count) < 0.6, sizes * signs, values)
        columns.append(values)
    return np.stack(columns, axis=1)


def linear(problem: Problem) -> Estimate | None:
    """The exact answer, if the residuals are linear in the parameters."""
    widths, count = problem.widths, len(problem.variables)
    base = problem.at(np.zeros(count))
    changes = np.array([problem.at(step) - base for step in np.diag(widths)]).T
    if not (np.isfinite(base).all() and np.isfinite(changes).all()):
        return None
    changes[:, np.abs(changes).max(axis=0) <= 1e-13 * problem.size] = 0.0
    lengths = np.linalg.norm(changes, axis=0)
    lengths[lengths == 0] = 1.0
    shares = np.linalg.lstsq(changes / lengths, -base, rcond=_DEPENDENT / 10)[0] / lengths
    for probe in (*np.random.default_rng(0).uniform(-1, 1, (3, count)), shares):
        residuals, room = (
            problem.at(probe * widths),
            1e-9 * (np.abs(base) + np.abs(changes) @ np.abs(probe) + problem.size),
        )
        if not (np.abs(residuals - base - changes @ probe) <= room).all():
            return None
    return Estimate(shares * widths, residuals, changes / widths)


def descended(problem: Problem, start: Any, rows: Any, patience: int = 400) -> Estimate:
    from scipy.optimize import least_squares

    def residuals(values: Any) -> Any:
        return np.clip(np.nan_to_num(problem.at(values, rows) / problem.size, nan=1e30), -1e30, 1e30)

    def jacobian(values: Any) -> Any:
        return np.clip(problem.jacobian(values, rows) / problem.size, -1e100, 1e100)

    tight = {"xtol": 1e-14, "ftol": 1e-14, "gtol": 1e-14}
    values = least_squares(residuals, start, jacobian, method="lm", x_scale="jac", max_nfev=patience, **tight).x
    return Estimate(values, problem.at(values, rows), problem.jacobian(values, rows))


def nonlinear(problem: Problem) -> list[Estimate]:
    """The best fit, or all that are equally good. Of those, ones inside the physical domain come first and alone."""
    starts, sample = trials(problem.variables), problem.sample
    order = _ranked(problem, starts)
    # The most promising, and a spread of the rest in case those all lie in one valley.
    rest = order[_STARTS // 2 : max(len(order) // 2, _STARTS)]
    chosen = [*order[: _STARTS // 2], *rest[:: 1 + 2 * len(rest) // _STARTS]]
    # No descent crosses the pole of 1/x, so what cannot be negative is started on that side too.
    positive = np.array([variable.bounds[0] >= 0 and math.isinf(variable.bounds[1]) for variable in problem.variables])
    if positive.any():
        negated = positive & (np.random.default_rng(1).random(starts.shape) < 0.6)
        chosen += _ranked(problem, np.where(negated, -starts, starts))[:3]
    found = []
    with progress("Fitting", len(chosen) + 1) as advance:
        for start in chosen:
            found.append(descended(problem, start, sample, 80))
            advance(1)
        found = _distinct(problem, [_turned(problem, estimate, sample) for estimate in found])
        floor = 1e-20 * problem.size**2 * problem.rows.size
        near = [estimate for estimate in found if estimate.cost <= 1.5 * found[0].cost + floor][:6]
        found = [_turned(problem, descended(problem, each.values, problem.rows), problem.rows) for each in near]
    found = _distinct(problem, found)
    tied = [estimate for estimate in found if estimate.cost <= found[0].cost * (1 + 1e-8) + floor]
    return [estimate for estimate in tied if _physical(problem, estimate)] or tied[:1]


def _ranked(problem: Problem, starts: Any) -> list[Any]:
    """Those that give every sampled row a value, the best first."""
    parts = np.array_split(starts, 20)
    costs = np.concatenate([(problem.residuals(part, problem.sample) ** 2).sum(axis=1) for part in parts])
    return list(starts[np.argsort(costs)[: np.count_nonzero(np.isfinite(costs))]])


def _physical(problem: Problem, estimate: Estimate) -> bool:
    return all(np.isfinite(domain.admitted(v, x)) for v, x in zip(problem.variables, estimate.values, strict=True))


def _turned(problem: Problem, estimate: Estimate, rows: Any) -> Estimate:
    """With angles and times brought back by whole turns, where that changes nothing."""
    for number, variable in enumerate(problem.variables):
        period, (low, high) = variable.period or (math.tau if variable.kind in ANGLES else 0.0), variable.bounds
        if not period or low <= (x := estimate.values[number]) <= high:
            continue
        middle = (low + high) / 2
        values = estimate.values.copy()
        values[number] = x - period * round((x - middle) / period)
        residuals = problem.at(values, rows)
        if np.allclose(residuals, estimate.residuals, rtol=0, atol=1e-9 * problem.size):
            estimate = Estimate(values, residuals, estimate.jacobian)
    return estimate


def _distinct(problem: Problem, estimates: Sequence[Estimate]) -> list[Estimate]:
    """The best first."""
    kept: list[Estimate] = []
    for estimate in sorted((e for e in estimates if math.isfinite(e.cost)), key=lambda e: e.cost):
        room = 1e-4 * np.abs(estimate.values) + 1e-7 * problem.widths

        def gaps(other: Estimate, values: Any = estimate.values) -> Any:
            return np.array([*map(domain.distance, problem.variables, values, other.values)])

        if not any((gaps(other) <= room).all() for other in kept):
            kept.append(estimate)
    return kept
