"""More givens than the problem needs: do they agree, as far as their typed digits can tell?"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..core.equation import Equation
from ..core.errors import ConflictError, listing
from ..core.evaluate import as_floats, quietly
from . import domain
from .context import Context
from .execute import Path, run
from .plan import Plan, needed_steps
from .residual import SATISFIED, mismatch


def broken(context: Context, plan: Plan, path: Path, equations: Sequence[Equation]) -> Equation | None:
    """The first of these equations that the path misses by more than the givens' digits allow."""
    for equation in equations:
        with quietly():
            gap, size = mismatch(equation, path.values, context.library)
        if abs(gap) > SATISFIED * size and not _explained(context, plan, path, equation, float(gap)):
            return equation
    return None


def _explained(context: Context, plan: Plan, path: Path, equation: Equation, gap: float) -> bool:
    givens, library = context.statement.givens, context.library
    part = replace(plan, steps=needed_steps(plan.steps, equation.reads))
    start = {name: value for name, value in path.values.items() if name not in path.taken}
    found = [name for step in part.steps for name in step.unknowns if not math.isnan(path.values[name])]

    def remoteness(other: Path) -> float:
        gaps = [
            domain.distance(library[n], other.values[n], path.values[n]) / domain.scale(library[n], path.values[n])
            for n in found
        ]
        return math.inf if math.isnan(sum(gaps)) else float(sum(gaps))

    allowed = 0.0
    for name in sorted(path.behind(equation.reads) & givens.keys()):
        shifts = [0.0]
        # A stated uncertainty widens what a value allows to three standard deviations.
        for nudge in (-1, 1) if (slack := givens[name].tolerance + 3 * givens[name].sigma) else ():
            twin = min(run(part, start | {name: start[name] + nudge * slack}, {}), key=remoteness)
            with quietly():
                shifts.append(abs(float(mismatch(equation, twin.values, library)[0]) - gap))
        allowed += max(shift for shift in shifts if not math.isnan(shift))
        if abs(gap) <= allowed * (1 + 1e-9):
            return True
    return False


def _second_opinion(context: Context, involved: Sequence[str]) -> tuple[str, Plan, list[Path]] | None:
    """One of the givens, as the others would have it."""
    for name in involved[:4]:
        other = context.asking(name)
        if plan := other.plan():
            plan = replace(plan, steps=plan.leading_to([name]), required=(), checks=())
            if paths := [path for path in run(plan, other.statement.values, {}) if not path.failure(plan)]:
                return name, plan, paths
    return None


def _values_text(context: Context, name: str, paths: list[Path]) -> str:
    return listing(dict.fromkeys(context.show(name, path.values[name]) for path in paths), "or")


def conflict(context: Context, path: Path, equation: Equation) -> ConflictError:
    involved = context.most_derived(path.behind(equation.reads))
    lines = [f"These givens contradict each other: {listing(map(context.given_text, involved))}."]
    if opinion := _second_opinion(context, involved):
        name, _, paths = opinion
        lines.append(
            f"The others make {name} {_values_text(context, name, paths)}. Correct one of them, or leave one out."
        )
    else:
        lines.append(f"They cannot satisfy “{equation.title}”. Correct one of them, or leave one out.")
    if len({context.library.split(name)[1] for name in involved} - {0}) > 1:
        lines.append("For more test points than unknowns, use `fit`: it finds the least-squares values.")
    return ConflictError("\n".join(lines))


def overruled_notes(context: Context, plan: Plan, used: set[str]) -> list[str]:
    """Both values, wherever a given that the answer used differs from what a correlation or a default would give."""
    if not plan.overruled:
        return []
    givens, notes = context.statement.givens, {}
    surplus: Mapping[Equation, frozenset[str]] = context.special.matched(context.known).surplus
    for equation in plan.overruled:
        names = surplus.get(equation, frozenset())
        if used.isdisjoint(names & givens.keys()) or any(givens[n].implied for n in equation.names if n in givens):
            continue
        if not (opinion := _second_opinion(context, context.most_derived(names))):
            continue
        name, other_plan, paths = opinion
        last = other_plan.steps[-1].equations[-1]
        given = {name: givens[name].value}
        if any(not broken(context, _without_last(other_plan), _with(path, given), [last]) for path in paths):
            continue
        models = dict.fromkeys(soft_title(e) for step in other_plan.steps for e in step.equations if e.soft)
        notes[name] = (
            f"{name} is given as {context.show(name, givens[name].value)}, and that value is used. "
            f"The other givens would make it {_values_text(context, name, paths)}, by {listing(models)}."
        )
    return list(notes.values())


def soft_title(equation: Equation) -> str:
    return f"the default {equation.output}" if equation.standing == "default" else f"“{equation.title}”"


def _without_last(plan: Plan) -> Plan:
    return replace(plan, steps=plan.steps[:-1])


def _with(path: Path, given: Mapping[str, float]) -> Path:
    return Path(
        {**path.values, **as_floats(given)}, {name: taken for name, taken in path.taken.items() if name not in given}
    )
