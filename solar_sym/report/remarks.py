"""The solver's assumptions and notes as lists, with what a user would type set apart from the prose."""

import re
from collections.abc import Sequence

from ..core.equation import Standing
from ..core.evaluate import value_of
from ..solver.plan import Plan
from . import phrases
from .arithmetic import Sheet
from .document import Block, Bullets, Code, Heading, Maths, Span, Text

_TYPED = re.compile(r"(`[^`]+`|\b[a-z_]+=\w+|\b[a-z]{2,}(?:_[a-z0-9]+)+\b)")


def notes(items: Sequence[str]) -> list[Block]:
    return [Heading("Notes"), Bullets(tuple(map(_prose, items)))] if items else []


def assumptions(items: Sequence[str], plan: Plan) -> list[Block]:
    return [Heading("Assumptions"), Bullets(tuple(_assumption(item, plan) for item in items))] if items else []


def _prose(text: str) -> tuple[Span, ...]:
    parts = _TYPED.split(phrases.sentence(text))
    return tuple(Code(part.strip("`")) if index % 2 else part for index, part in enumerate(parts))


def _assumption(text: str, plan: Plan) -> Text:
    """A default is given its symbol, which the working uses."""
    library = plan.library
    for equation in (inner for step in plan.steps for outer in step.equations for inner in (outer, *outer.inner)):
        name = library.split(str(equation.output))[0]
        if equation.standing is Standing.DEFAULT and text.startswith(f"{name} = "):
            value = Maths(Sheet(library, {name: value_of(equation.rhs)}, frozenset({name})).stated(name))
            quantity = phrases.capitalised(phrases.description(name, library))
            return (f"{quantity}: ", value, ", the default for ", Code(name), ".")
        if equation.soft and text == equation.title:
            return f"{text}: an empirical correlation."
    return _prose(text)
