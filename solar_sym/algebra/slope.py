"""The derivative of a written expression at a point, along one direction, by the chain rule."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np
import sympy as sp

from ..core import tree
from ..core.evaluate import Values, evaluator, quadrature
from ..core.tree import Node

_X, _Y = tree.symbol("x"), tree.symbol("y")


@cache
def _partials(head: Any, count: int) -> tuple[Node, ...]:
    """sympy's derivatives of a function of x, or of x and y."""
    places = (_X, _Y)[:count]
    return tuple(tree.written(sp.diff(head(*places), place)) for place in places)


def _times(factor: Any, change: Any) -> Any:
    """What does not move adds nothing, even through an infinite or undefined derivative."""
    return np.where(change == 0, 0.0, factor * change)


def slope(node: Node, values: Values, changes: Mapping[str, Any]) -> Any:
    """How fast the node changes when each variable changes as fast as `changes` says. The others hold still."""
    if not any(name in changes for name in tree.names(node)):
        return 0.0
    if node.is_Symbol:
        return changes[node.name]
    if isinstance(node, tree.Integral):
        return _of_integral(node, values, changes)
    if isinstance(node, sp.Piecewise):
        tests = [evaluator(condition)(values) == 1 for _, condition in node.args]
        return np.select(np.broadcast_arrays(*tests), [slope(value, values, changes) for value, _ in node.args], np.nan)
    parts = tree.arguments(node)
    moves = [slope(part, values, changes) for part in parts]
    if node.is_Add:
        return sum(moves)
    at = [evaluator(part)(values) for part in parts]
    if node.is_Mul:
        others = [np.prod(np.broadcast_arrays(*at[:index], *at[index + 1 :]), axis=0) for index in range(len(at))]
        return sum(map(_times, others, moves))
    if isinstance(node, sp.Max | sp.Min):
        return np.select([value == evaluator(node)(values) for value in np.broadcast_arrays(*at)], moves, np.nan)
    if isinstance(node, sp.Abs):
        return np.where(at[0] < 0, -moves[0], moves[0])
    if node.is_Pow:
        base, power = at
        return _times(power * base ** (power - 1), moves[0]) + _times(base**power * np.log(base), moves[1])
    head: Any = type(node)
    place = dict(zip("xy", at, strict=False))
    return sum(_times(evaluator(p)(place), move) for p, move in zip(_partials(head, len(at)), moves, strict=True))


def _of_integral(node: Node, values: Values, changes: Mapping[str, Any]) -> Any:
    integrand, variable, lower, upper, chain = node.args
    nodes, weights = quadrature()
    start, end = evaluator(lower)(values), evaluator(upper)(values)
    start_moves, end_moves = slope(lower, values, changes), slope(upper, values, changes)
    local = {**values, variable.name: start + (end - start) * nodes}
    moving = {name: changes[name] for name in tree.names(node) if name in changes}
    moving[variable.name] = start_moves + (end_moves - start_moves) * nodes
    for name, link in chain:
        local[name.name], moving[name.name] = evaluator(link)(local), slope(link, local, moving)
    stretched = (end_moves - start_moves) * evaluator(integrand)(local)
    return np.sum(weights * (stretched + (end - start) * slope(integrand, local, moving)))
