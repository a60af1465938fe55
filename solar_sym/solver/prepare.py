"""Plan a statement, standing in for what its answer does not depend on."""

from dataclasses import replace

from ..core import tree
from ..core.errors import UnderdeterminedError
from ..core.statement import Statement
from . import missing, remarks
from .context import Context, context_of
from .lanes import all_closed
from .outcome import Prepared
from .plan import Closed, Plan
from .standins import stand_ins


def planned(context: Context) -> tuple[Plan, dict[str, float]]:
    """A plan and its stand-ins. Raises UnderdeterminedError with the givens that are missing."""
    if plan := context.plan():
        return plan, {}
    options = missing.completions(context)
    plans = [
        (plan, names)
        for names in options
        if set(names).isdisjoint(context.statement.find) and (plan := context.plan(names))
    ]
    # Any of them would show whether the answer moves. Best is one whose stand-ins cancel in the algebra.
    if plans:
        plan, names = min(plans, key=lambda pair: (not all_closed(pair[0].steps), _mentions(*pair)))
        if values := stand_ins(context, plan, names):
            return plan, values
    raise UnderdeterminedError(missing.explanation(context, options))


def _mentions(plan: Plan, names: tuple[str, ...]) -> bool:
    steps = [step for step in plan.leading_to(plan.find) if isinstance(step, Closed)]
    return any(name in tree.names(value) for step in steps for value in step.expressions for name in names)


def prepare(statement: Statement) -> Prepared:
    """The plan of a formula or a function, whose inputs have no values yet."""
    context = context_of(statement)
    plan, standing_in = planned(context)
    # Of what a root must also have, keep what the user limited and the other unknowns of the answer's own blocks.
    answering = plan.leading_to(plan.find)
    coupled = {name for step in answering for equation in step.equations for name in equation.names if not standing_in}
    coupled -= {name for step in answering for name in step.unknowns}
    required = tuple(name for name in plan.required if name in context.statement.within or name in coupled)
    steps = plan.leading_to([*plan.find, *required, *(name for check in plan.checks for name in check.reads)])
    plan = replace(plan, steps=steps, required=required)
    assumed = remarks.assumptions(context, plan, answering, standing_in)
    return Prepared(context.statement, plan, statement.values | standing_in, assumed)
