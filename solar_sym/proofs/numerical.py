"""Checks the steps that only numbers can check."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import sympy as sp

from ..core import tree
from ..core.evaluate import evaluator, quietly
from ..core.tree import Node
from ..core.variable import Variable
from . import rules

_SAMPLES, _FEWEST = 600, 100


def agrees(rule: rules.Numerical, claim: Node, used: Sequence[Node], variable: Callable[[str], Variable]) -> bool:
    if isinstance(rule, rules.Sampling):
        return _agrees_everywhere(claim, used, variable, rule.tolerance)
    left, right = map(tree.evaluated, claim.args)
    equations = [tuple(map(tree.evaluated, other.args)) for other in used]
    if isinstance(rule, rules.Root):
        # The equation's two sides cross within the tolerance of the value.
        difference = equations[0][0] - equations[0][1]
        below, above = (difference.xreplace({left: right * (1 + side * rule.tolerance)}).evalf() for side in (-1, 1))
        return bool(below.is_number and below * above < 0)
    left, right = (side.xreplace(dict(equations)).evalf() for side in (left, right))
    return bool(left.is_number and right.is_number and abs(left - right) <= rule.tolerance * abs(right))


def _agrees_everywhere(
    claim: Node, used: Sequence[Node], variable: Callable[[str], Variable], tolerance: float
) -> bool:
    """Each equation used gives a variable or its cosine; the other variables are drawn from their domains."""
    recipes: dict[str, Node] = {}
    for left, right in (other.args for other in used if isinstance(other, sp.Equality)):
        recipes[tree.names(left)[0]] = right if left.is_Symbol else tree.build({sp.cos: sp.acos}[left.func], right)
    random = np.random.default_rng(0)
    values: dict[str, Any] = {}

    def value(node: Node) -> Any:
        for name in tree.names(node):
            if name not in values:
                drawn = value(recipes[name]) if name in recipes else random.uniform(*variable(name).bounds, _SAMPLES)
                values[name] = np.broadcast_to(drawn, _SAMPLES)
        return evaluator(node)(values)

    with quietly():
        conditions = [value(other) == 1 for other in used if not isinstance(other, sp.Equality)]
        applies = np.all([np.ones(_SAMPLES, bool), *conditions], axis=0)
        left, right = (value(side)[applies] for side in claim.args)
    return bool(applies.sum() >= _FEWEST and np.all(np.abs(left - right) <= tolerance * np.abs(right).max()))
