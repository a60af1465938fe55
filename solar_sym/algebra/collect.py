"""Gather the powers of an unknown part of an expression, leaving everything else as it was written."""

from dataclasses import dataclass

from ..core import tree
from ..core.tree import ONE, Node

# A coefficient for each tuple of powers of the kernels.
Polynomial = dict[tuple[int, ...], Node]
_HIGHEST_DEGREE = 4


class _NotRationalError(Exception):
    pass


@dataclass(frozen=True)
class Ratio:
    above: Polynomial
    below: Polynomial


def as_ratio(node: Node, kernels: tuple[Node, ...], unknowns: frozenset[str]) -> Ratio | None:
    """The node as a ratio of low polynomials in the kernels, if the unknowns stand nowhere else."""
    constant = (0,) * len(kernels)
    one = {constant: ONE}

    def visit(part: Node) -> Ratio:
        if unknowns.isdisjoint(tree.names(part)):
            return Ratio({constant: part}, one)
        if part in kernels:
            return Ratio({tuple(int(part == kernel) for kernel in kernels): ONE}, one)
        if fraction := tree.quotient(part):
            above, below = map(visit, fraction)
            if unknowns.isdisjoint(tree.names(fraction[1])):
                return Ratio({power: tree.div(c, fraction[1]) for power, c in above.above.items()}, above.below)
            return Ratio(times(above.above, below.below), times(above.below, below.above))
        if part.is_Pow and part.exp.is_Integer and 0 < abs(part.exp) <= _HIGHEST_DEGREE:
            base = visit(part.base)
            parts = [base if part.exp > 0 else Ratio(base.below, base.above)] * abs(int(part.exp))
        elif part.is_Add or part.is_Mul:
            parts = [visit(argument) for argument in part.args]
        else:
            raise _NotRationalError
        total = parts[0]
        for other in parts[1:]:
            if not part.is_Add:
                total = Ratio(times(total.above, other.above), times(total.below, other.below))
            elif total.below == other.below:
                total = Ratio(plus(total.above, other.above), total.below)
            else:
                above_sum = plus(times(total.above, other.below), times(other.above, total.below))
                total = Ratio(above_sum, times(total.below, other.below))
        return total

    try:
        return visit(node)
    except _NotRationalError:
        return None


def plus(first: Polynomial, second: Polynomial) -> Polynomial:
    return first | {power: tree.add(first[power], c) if power in first else c for power, c in second.items()}


def times(first: Polynomial, second: Polynomial) -> Polynomial:
    product: Polynomial = {}
    for powers, coefficient in first.items():
        for other_powers, other in second.items():
            summed = tuple(a + b for a, b in zip(powers, other_powers, strict=True))
            if sum(summed) > _HIGHEST_DEGREE:
                raise _NotRationalError
            product = plus(product, {summed: tree.mul(coefficient, other)})
    return product


def cleared(left: Node, right: Node, kernels: tuple[Node, ...], unknowns: frozenset[str]) -> Polynomial | None:
    """The polynomial that is zero when `left = right`, once denominators are cleared."""
    ratio = as_ratio(tree.sub(left, right), kernels, unknowns)
    return {power: c for power, c in ratio.above.items() if c is not tree.ZERO} if ratio else None
