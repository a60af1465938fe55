"""Plan a statement, standing in for what its answer does not depend on."""

from dataclasses import replace

from ..core.errors import UnderdeterminedError
from ..core.statement import Statement
from . import missing, remarks
from .context import Context, context_of
from .outcome import Prepared
from .plan import Plan
from .standins import stand_ins


def planned(context: Context) -> tuple[Plan, dict[str, float]]:
    """A plan and its stand-ins. Raises UnderdeterminedError with the givens that are missing."""
    if plan := context.plan():
        return plan, {}
    options = missing.completions(context)
    if options and not set(options[0]) & set(context.statement.find):
        plan = context.plan(options[0])
        if plan and (values := stand_ins(context, plan, options[0])):
            return plan, values
    raise UnderdeterminedError(missing.explanation(context, options))


def prepare(statement: Statement) -> Prepared:
    """The plan of a formula or a function, whose inputs have no values yet."""
    context = context_of(statement)
    plan, standing_in = planned(context)
    # Without values, only the answer's own way and the surplus laws can be held against the givens.
    answering = {name for step in plan.leading_to(plan.find) for name in step.unknowns}
    coupled = {name for step in plan.leading_to(plan.find) for equation in step.equations for name in equation.names}
    required = [n for n in plan.required if n in context.statement.within or n in coupled - answering - context.known]
    steps = plan.leading_to([*plan.find, *required, *(name for check in plan.checks for name in check.reads)])
    plan = replace(plan, steps=steps, required=tuple(required))
    assumed = remarks.assumptions(context, plan, plan.leading_to(plan.find), standing_in)
    return Prepared(context.statement, plan, statement.values | standing_in, assumed)
