"""Put closed forms into one another, and say what a closed form demands of its inputs."""

from collections.abc import Iterator, Mapping
from functools import cache

import sympy as sp

from ..core import tree
from ..core.library import Library
from ..core.tree import Node
from ..core.variable import Variable

_SHORT = 40  # nodes
_UNDOING = {(sp.cos, sp.acos), (sp.sin, sp.asin), (sp.tan, sp.atan), (sp.exp, sp.log)}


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
        if _asks_if_zero(part) and parts[0].args and parts[0].args[0].is_zero is False:
            return sp.false
        if part.is_Pow and isinstance(parts[0], sp.Piecewise):
            powers = [(sp.Pow(value, parts[1]), test) for value, test in parts[0].args]
            return tree.piecewise(*((sp.nan if value is sp.zoo else value, test) for value, test in powers))
        deciding = part.is_Relational or isinstance(part, sp.Max | sp.Min | sp.Abs | sp.atan2)
        if deciding and not all(p.is_number and p is not sp.nan for p in parts):
            return tree.build(type(part), *parts)
        if not (part.is_Add or part.is_Mul or all(map(_is_short, parts))):
            return tree.build(type(part), *parts)
        result = type(part)(*parts)
        inexact = result.is_number and result.is_real and result.has(sp.Float)
        return tree.exact(float(f"{float(result):.14g}")) if inexact else result

    return visit(node)


def _asks_if_zero(condition: Node) -> bool:
    """The test by which the quadratic formula gives way to the linear one."""
    return isinstance(condition, sp.LessThan) and isinstance(condition.lhs, sp.Abs) and condition.rhs is tree.ZERO


def _is_short(node: Node) -> bool:
    return not any(index >= _SHORT or isinstance(part, sp.Piecewise) for index, part in enumerate(tree.walk(node)))


def shown_form(written: Node, shown: Mapping[str, Node], value: Node, variable: Variable, library: Library) -> Node:
    """The way to print `value`: as sympy simplified it, unless that would lose the units of its constants."""
    constant, rest = value.as_independent(*value.free_symbols, as_Add=True) if _is_short(value) else (None, None)
    if rest is not None and all(
        number.is_Rational and max(abs(number.p), number.q) <= 2 for number in rest.atoms(sp.Number)
    ):
        # The constant takes the smallest unit among its neighbours: 20.33 min beside the equation of time.
        alike = [library[term.name] for term in sp.Add.make_args(rest) if term.is_Symbol]
        measure = min([variable, *alike], key=lambda other: other.conversion()[0])
        unit = "K" if measure.conversion()[1] else measure.listed_unit
        last = [tree.Literal(float(f"{float(constant) / measure.conversion(unit)[0]:.6g}"), unit)] if constant else []
        return tree.add(tree.written(rest), *last)
    return _tidied(tree.substitute(written, shown))


def _tidied(node: Node) -> Node:
    """Without factors of 1, terms of 0, and functions of their own inverses."""

    def tidy(part: Node) -> Node | None:
        if isinstance(part, tree.Literal) and not part.glyph:
            return tree.ONE if (part.number, part.unit) == (1, "") else None
        if fraction := tree.quotient(part):
            return tree.div(*map(_tidied, fraction))
        if part.is_Mul:
            return tree.mul(*map(_tidied, part.args))
        if part.is_Add:
            return tree.add(*(_tidied(term) for term in part.args if not _is_zero(term)))
        if (type(part), type(part.args[0]) if part.args else None) in _UNDOING:
            return _tidied(part.args[0].args[0])
        return None

    return tree.transform(node, tidy)


def _is_zero(term: Node) -> bool:
    positive = tree.negated(term) or term
    return isinstance(positive, tree.Literal) and positive.si == 0


def demands(node: Node) -> Iterator[Node]:
    """What must hold for an expression to have a real value. Pieces answer for themselves."""
    if isinstance(node, sp.Piecewise) and _asks_if_zero(node.args[0][1]):
        yield from (demand for demand in demands(node.args[1][0]) if not isinstance(demand, sp.Unequality))
    if isinstance(node, sp.Piecewise | tree.Integral):
        return
    for argument in tree.arguments(node):
        yield from demands(argument)
    if isinstance(node, sp.acos | sp.asin):
        yield tree.build(sp.LessThan, tree.build(sp.Abs, node.args[0]), tree.ONE)
    elif isinstance(node, sp.log):
        yield tree.build(sp.StrictGreaterThan, node.args[0], tree.ZERO)
    elif node.is_Pow and node.exp is tree.MINUS_ONE:
        yield from (tree.build(sp.Unequality, factor, tree.ZERO) for factor in _factors(node.base))
    elif node.is_Pow and not node.exp.is_Integer:
        yield tree.build(sp.StrictGreaterThan if node.exp.is_negative else sp.GreaterThan, node.base, tree.ZERO)


def _factors(node: Node) -> Iterator[Node]:
    """The parts of which one must be zero for the node to be."""
    if fraction := tree.quotient(node):
        yield from _factors(fraction[0])
    elif node.is_Mul or (node.is_Pow and node.exp.is_positive):
        yield from (factor for part in (node.args if node.is_Mul else node.args[:1]) for factor in _factors(part))
    else:
        yield node
