"""How far an equation is from holding."""

from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp

from ..core import tree
from ..core.equation import Equation
from ..core.evaluate import Values, evaluator, magnitude
from ..core.library import Library
from ..core.tree import Node
from .domain import short_way

# A root must satisfy its equation to this share of the size of the equation's terms.
SATISFIED = 1e-9


@lru_cache(maxsize=16384)
def residual(equation: Equation) -> Node:
    """Left side minus right side. When a guard fails, the output minus its stated value, or NaN."""
    difference = tree.build(sp.Add, equation.lhs, tree.neg(equation.rhs))
    if not equation.guards:
        return difference
    fallback = equation.fallback(equation.output)
    rest = [] if fallback is None else [(tree.sub(tree.symbol(str(equation.output)), fallback), sp.true)]
    return tree.piecewise((difference, equation.guard), *rest)


def residual_period(equation: Equation, library: Library) -> float | None:
    """The residual counts only modulo this: the turn of an output that wraps."""
    if not equation.lhs.is_Symbol:
        return None
    output = library[equation.lhs.name]
    # A sunrise does not wrap, but the clock time beside it does.
    alike = [library[name] for name in equation.names if equation.modulo and library[name].kind is output.kind]
    return next((variable.period for variable in (output, *alike) if variable.period), None)


def mismatch(equation: Equation, values: Values, library: Library) -> tuple[Any, Any]:
    """The residual's value, and the size of the terms that it is the difference of."""
    node = residual(equation)
    gap, size = evaluator(node)(values), magnitude(node)(values)
    if period := residual_period(equation, library):
        return short_way(gap, period), size + period
    return gap, size


def satisfied(equation: Equation, values: Values, library: Library, share: float = SATISFIED) -> Any:
    gap, size = mismatch(equation, values, library)
    return np.isfinite(gap) & (np.abs(gap) <= share * size)
