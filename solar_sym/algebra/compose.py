"""Put closed forms into one another, and say what a closed form demands of its inputs."""

from collections.abc import Iterator, Mapping
from functools import cache

import sympy as sp

from ..core import tree
from ..core.tree import Node
from ..core.variable import Variable

_SHORT = 40  # nodes


def composed(node: Node, values: Mapping[str, Node]) -> Node:
    """A written tree as ordinary sympy, with expressions in the place of variables.

    sympy would reason about every comparison and fold every nest of pieces, which takes minutes on a long chain, so
    those are decided only where they are plain numbers.
    """

    @cache
    def visit(part: Node) -> Node:
        if part.is_Symbol:
            return values.get(part.name, part)
        if isinstance(part, tree.Integral):
            outer = {tree.symbol(name): values[name] for name in tree.names(part) if name in values}
            return tree.evaluated(part).xreplace(outer)
        if not tree.arguments(part):
            return tree.evaluated(part)
        if isinstance(part, sp.Piecewise):
            pieces = [(value, test) for value, condition in part.args if (test := visit(condition)) is not sp.false]
            last = next((index for index, (_, test) in enumerate(pieces) if test is sp.true), len(pieces))
            if not pieces or last == 0:
                return visit(pieces[0][0]) if pieces else sp.nan
            return tree.piecewise(*((visit(value), test) for value, test in pieces[: last + 1]))
        parts = [visit(argument) for argument in tree.arguments(part)]
        if isinstance(part, sp.And):
            open_parts = list(dict.fromkeys(p for p in parts if p is not sp.true))
            return sp.false if sp.false in parts else tree.all_of(open_parts)
        deciding = part.is_Relational or isinstance(part, sp.Max | sp.Min | sp.Abs | sp.atan2)
        if deciding and not all(p.is_number and p is not sp.nan for p in parts):
            return tree.build(type(part), *parts)
        return (
            type(part)(*parts)
            if all(map(_is_short, parts)) or part.is_Add or part.is_Mul
            else tree.build(type(part), *parts)
        )

    return visit(node)


def _is_short(node: Node) -> bool:
    return not any(index >= _SHORT or isinstance(part, sp.Piecewise) for index, part in enumerate(tree.walk(node)))


def shown_form(written: Node, shown: Mapping[str, Node], value: Node, variable: Variable) -> Node:
    """The way to print `value`: as sympy simplified it, unless that would lose the units of its constants."""
    constant, rest = value.as_independent(*value.free_symbols, as_Add=True) if _is_short(value) else (None, None)
    if rest is not None and all(number.is_Rational and abs(number.p) <= 2 for number in rest.atoms(sp.Number)):
        scale = variable.conversion()[0]
        unit = "K" if variable.conversion()[1] else variable.listed_unit
        last = [tree.Literal(float(f"{float(constant) / scale:.6g}"), unit)] if constant else []
        return tree.add(tree.written(rest), *last)
    return tree.substitute(written, shown)


def demands(node: Node) -> Iterator[Node]:
    """What must hold for an expression to have a real value. Pieces answer for themselves."""
    if isinstance(node, sp.Piecewise | tree.Integral):
        return
    for argument in tree.arguments(node):
        yield from demands(argument)
    if isinstance(node, sp.acos | sp.asin):
        yield tree.build(sp.LessThan, tree.build(sp.Abs, node.args[0]), tree.ONE)
    elif isinstance(node, sp.log):
        yield tree.build(sp.StrictGreaterThan, node.args[0], tree.ZERO)
    elif node.is_Pow and node.exp is tree.MINUS_ONE:
        yield tree.build(sp.Unequality, node.base, tree.ZERO)
    elif node.is_Pow and not node.exp.is_Integer:
        yield tree.build(sp.GreaterThan, node.base, tree.ZERO)
