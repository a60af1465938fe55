"""The last pass before printing: operations that a back end lacks, or is slow at, in terms of those it is fast at."""

import math
from fractions import Fraction
from functools import cache

from ..core.evaluate import TOUCHING
from .graph import CONDITIONS, Line, Node, Program
from .rules import Algebra

# π and ln 2 in two parts, the first short enough to be multiplied by a whole number exactly.
_PI = 3.141592653468251, 1.2154201013012384e-10
_LN2 = 0.6931471803691238, 1.9082149292705877e-10
# Beyond this the two parts of π no longer reduce an angle exactly.
_LARGEST_ANGLE = 1e5
_TERMS = 26
# Taylor series in z = x²: sin x / x, cos x, atan x / x and atanh x / x. The last is of exp x, in x.
_SERIES = {
    "sin": [Fraction((-1) ** n, math.factorial(2 * n + 1)) for n in range(_TERMS)],
    "cos": [Fraction((-1) ** n, math.factorial(2 * n)) for n in range(_TERMS)],
    "atan": [Fraction((-1) ** n, 2 * n + 1) for n in range(_TERMS)],
    "atanh": [Fraction(1, 2 * n + 1) for n in range(_TERMS)],
    "exp": [Fraction(1, math.factorial(n)) for n in range(_TERMS)],
}


class Plain(Algebra):
    """Leaves only what every language has."""

    def expand(self, line: Line, args: list[Node]) -> Node:
        node = self._spelt_out(line, args)
        # The long form's own range is looser than the one that is known.
        return node if line.op in CONDITIONS or node.op == line.op != "checked" else self.checked(node, *line.range[:2])

    def _spelt_out(self, line: Line, args: list[Node]) -> Node:
        if line.op == "checked":
            return args[0]
        if line.op == "wrap":
            low, period = line.value
            turns = self.make("floor", self.affine(args[0], 1 / period, -low / period))
            return self.minus(args[0], self.affine(turns, period))
        if line.op in ("asin", "acos") and line.value:
            near = 1 - TOUCHING
            snapped = self.where(self.make("le", near, args[0]), self.const(1.0), args[0])
            return self.function(line.op, self.where(self.make("le", args[0], -near), self.const(-1.0), snapped))
        if line.op == "integral":
            return self.make("integral", *args, value=self.applied(line.value))
        return self.make(line.op, *args, value=line.value) if line.value else self.function(line.op, *args)

    def function(self, op: str, *args: Node) -> Node:
        return self.make(op, *args)

    @classmethod
    def applied(cls, program: Program) -> Program:
        graph = cls()
        return graph.replay(program, graph.expand)


class HalfAngles(Plain):
    """NumPy vectorises the tangent of doubles, but not their sine or cosine. One tangent gives both."""

    def function(self, op: str, *args: Node) -> Node:
        if op not in ("sin", "cos"):
            return self.make(op, *args)
        tangent = self.make("tan", self.affine(args[0], 0.5))
        share = self.make("div", 2.0, self.affine(self.make("mul", tangent, tangent), 1, 1))
        return self.make("mul", tangent, share) if op == "sin" else self.affine(share, 1, -1)


@cache
def _economised(series: str, low: Fraction, high: Fraction) -> tuple[float, ...]:
    """The series with as many of its last terms traded for Chebyshev polynomials as round-off would hide."""
    scale, shift = 2 / (high - low), (low + high) / (low - high)
    chebyshev = [[Fraction(1)], [shift, scale]]
    while len(chebyshev) < _TERMS:
        before, last = chebyshev[-2:]
        columns = zip([*last, 0], [0, *last], [*before, 0, 0], strict=True)
        chebyshev.append([2 * (shift * same + scale * lower) - old for same, lower, old in columns])
    terms, error = list(_SERIES[series]), Fraction(0)
    while True:
        weight = terms[-1] / chebyshev[len(terms) - 1][-1]
        if (error := error + abs(weight)) > 1e-16 or len(terms) == 2:
            return (1.0, *map(float, terms[1:]))
        terms = [term - weight * part for term, part in zip(terms, chebyshev[len(terms) - 1], strict=True)][:-1]


class Polynomials(Plain):
    """Elementary functions without a call or a branch, so that a compiler can vectorise the loop around them.

    They rest on `rint`, `copysign`, `exp2` of a whole number, `exponent` (the whole part of a binary logarithm) and
    `flip` (a change of sign, a whole number of times).
    """

    def function(self, op: str, *args: Node) -> Node:
        x, one = args[0], self.const(1.0)
        if op in ("sin", "cos") and x.range.size < _LARGEST_ANGLE:
            return self._sine(x) if op == "sin" else self._cosine(x)
        if op == "tan" and x.range.size < _LARGEST_ANGLE:
            return self.make("div", self._sine(x), self._cosine(x))
        if op in ("asin", "acos"):
            other = self.sqrt(self.make("mul", self.affine(x, -1, 1), self.affine(x, 1, 1)))
            return self._angle(x, other) if op == "asin" else self._angle(other, x)
        if op in ("atan", "atan2"):
            return self._angle(x, args[1] if op == "atan2" else one)
        if op == "pow" and args[1].constant and not args[1].value.is_integer():
            logarithm = self._log(x)
            return self.where(self.make("le", 0.0, x), self._exp(self.affine(logarithm, args[1].value)), logarithm)
        if op == "pow" and x.range.low >= 0:
            # 0⁰ and 1 to an infinite power are 1.
            exponent = self.make("mul", self._log(x), args[1])
            return self.where(self.make("defined", exponent), self._exp(exponent), one)
        if op in ("exp", "log"):
            return self._exp(x) if op == "exp" else self._log(x)
        return self.make(op, *args)

    def _series(self, series: str, x: Node, low: float, high: float) -> Node:
        """Even and odd terms go in two chains, which the processor runs side by side."""
        terms = _economised(series, Fraction(math.floor(low * 256), 256), Fraction(math.ceil(high * 256) or 1, 256))
        square = self.make("mul", x, x)

        def chain(part: tuple[float, ...]) -> Node:
            total = self.const(part[-1])
            for term in reversed(part[:-1]):
                total = self.make("add", self.make("mul", total, square), term)
            return total

        return self.make("add", self.make("mul", chain(terms[1::2]), x), chain(terms[::2]))

    def _odd(self, series: str, x: Node, size: float) -> Node:
        return self.make("mul", x, self._series(series, self.make("mul", x, x), 0, size**2))

    def _less_multiple(self, x: Node, times: Node, parts: tuple[float, float]) -> Node:
        for part in parts:
            x = self.make("sub", x, self.make("mul", times, part))
        return x

    def _reduced_sine(self, x: Node, half_turns: Node, flips: Node) -> Node:
        """sin(x − half_turns·π), with its sign changed `flips` times."""
        rest = self._less_multiple(x, half_turns, _PI)
        return self._odd("sin", self.make("flip", rest, flips), math.pi / 2)

    def _sine(self, x: Node) -> Node:
        if x.range.size <= math.pi / 2 + 1e-6:
            return self._odd("sin", x, x.range.size)
        whole = self.make("rint", self.affine(x, 1 / math.pi))
        return self._reduced_sine(x, whole, whole)

    def _cosine(self, x: Node) -> Node:
        if x.range.size <= 1:
            return self._series("cos", self.make("mul", x, x), 0, x.range.size**2)
        if x.range.size <= math.pi + 1e-6:
            rest = self.make("add", self.make("sub", math.pi / 2, self.make("abs", x)), math.cos(math.pi / 2))
            return self._odd("sin", rest, math.pi / 2)
        whole = self.make("rint", self.affine(x, 1 / math.pi, 0.5))
        return self._reduced_sine(x, self.make("sub", whole, 0.5), whole)

    def _angle(self, y: Node, x: Node) -> Node:
        up, across = self.make("min", self.make("abs", y), 1e307), self.make("min", self.make("abs", x), 1e307)
        small, large = self.make("min", up, across), self.make("max", self.make("max", up, across), 5e-324)
        limit = math.tan(math.pi / 8)
        far = self.make("lt", self.make("mul", large, limit), small)
        above = self.where(far, self.make("sub", small, large), small)
        ratio = self.make("div", above, self.where(far, self.make("add", small, large), large))
        angle = self._odd("atan", ratio, limit)
        angle = self.where(far, self.make("add", angle, math.pi / 4), angle)
        angle = self.where(self.make("lt", across, up), self.make("sub", math.pi / 2, angle), angle)
        if x.range.low < 0:
            angle = self.where(self.make("lt", x, 0.0), self.make("sub", math.pi, angle), angle)
        return self.make("copysign", angle, y)

    def _exp(self, x: Node) -> Node:
        x = self.clamp(x, -750, 715)
        whole = self.make("rint", self.affine(x, 1 / math.log(2)))
        result = self._series("exp", self._less_multiple(x, whole, _LN2), -0.35, 0.35)
        # In two factors, so that it overflows and underflows only when it should.
        half = self.make("rint", self.affine(whole, 0.5))
        for part in (half, self.make("sub", whole, half)):
            result = self.make("mul", result, self.make("exp2", part))
        return result

    def _log(self, x: Node) -> Node:
        shift = self.where(self.make("lt", x, 1.0), self.const(64.0), self.const(-64.0))
        scaled = self.make("mul", x, self.make("exp2", shift))
        whole = self.make("exponent", self.affine(scaled, math.sqrt(2)))
        near_one = self.make("mul", scaled, self.make("exp2", self.affine(whole, -1)))
        ratio = self.make("div", self.make("sub", near_one, 1.0), self.make("add", near_one, 1.0))
        rest = self.affine(self._odd("atanh", ratio, 0.172), 2)
        result = self._less_multiple(rest, self.make("sub", shift, whole), _LN2[::-1])
        result = self.where(self.make("lt", x, math.inf), result, x)
        at_most_zero = self.where(self.make("lt", x, 0.0), self.const(math.nan), self.const(-math.inf))
        return self.where(self.make("lt", 0.0, x), result, at_most_zero)
