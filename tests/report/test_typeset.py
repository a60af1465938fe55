"""Order, brackets, symbols and line breaks."""

import math

import pytest
import sympy as sp

from solar_sym.catalog import EQUATIONS, LIBRARY
from solar_sym.core import tree, typeset
from solar_sym.core.typeset.as_latex import box_latex
from solar_sym.core.typeset.as_text import chain_text
from solar_sym.core.typeset.glyphs import glyph
from solar_sym.core.typeset.values import filled
from solar_sym.core.writing import OTHERWISE, Eq, Term, cases, cos, sin, sqrt

a, b, c = (Term(tree.symbol(name)) for name in "abc")


def lines(equation, width):
    left, right = (typeset.layout(side, LIBRARY) for side in equation.args)
    return chain_text(left, [right], width)


def in_numbers(node, values, kelvin=False):
    return filled(node, LIBRARY, values, {}, kelvin)


@pytest.mark.parametrize(
    ("term", "text", "latex"),
    [
        (c + b - a, "c + b − a", "c + b - a"),
        (a - (b - c), "a − (b − c)", "a - (b - c)"),
        (a / (b * c), "a/(b c)", r"\frac{a}{b\,c}"),
        ((a / b) * c, "(a/b) c", r"\frac{a}{b}\,c"),
        (a / (b / c), "a/(b/c)", r"\frac{a}{b/c}"),
        ((-a) ** 2, "(−a)²", r"\left(-a\right)^{2}"),
        ((a**b) ** c, "(a^b)^c", r"\left(a^{b}\right)^{c}"),
        (a ** (b / 2), "a^(b/2)", "a^{b/2}"),
        (sin(a) * cos(b), "sin a cos b", r"\sin a \cos b"),
        (sin(a) * b, "sin(a) b", r"\sin(a)\,b"),
        (cos(a) / 2, "(cos a)/2", r"\frac{\cos a}{2}"),
        (sin(a) ** 2, "sin² a", r"\sin^{2} a"),
        (sqrt(a + b) * 2, "√(a + b) × 2", r"\sqrt{a + b} \times 2"),
        (Term(tree.build(sp.Pow, a.node, sp.Float(0.5))), "√a", r"\sqrt{a}"),
    ],
)
def test_brackets_stand_where_they_are_needed(term, text, latex):
    assert typeset.text(term.node, LIBRARY) == text
    assert typeset.latex(term.node, LIBRARY) == latex


@pytest.mark.parametrize(
    ("name", "latex"),
    [
        ("θ_z", r"\theta_{z}"),
        ("G_T,b", "G_{T,b}"),
        ("ω′_s", r"\omega'_{s}"),
        ("ṁ", r"\dot{m}"),
        ("m_dot", r"\dot{m}"),
        ("eta0", r"\eta_{0}"),
        ("T_in", r"T_{\mathrm{in}}"),
        ("my_long_name", r"\mathrm{my}\_\mathrm{long}\_\mathrm{name}"),
        (r"\input{x}", r"\backslash\mathrm{input}\{\mathrm{x}\}"),
    ],
)
def test_symbols(name, latex):
    assert box_latex(glyph(name)) == latex


def test_values_are_bracketed_and_keep_their_units():
    values = {"optical_efficiency": 0.6, "loss_coefficient": 8, "collector_irradiance": 400}
    values |= {"collector_temperature": 303.15, "ambient_temperature": 268.15}
    line = typeset.text(in_numbers(EQUATIONS["flat_plate"].rhs, values), LIBRARY)
    assert line == "0.6 − (8 W/(m² K)) (30 °C − (−5 °C))/(400 W/m²)"


def test_a_temperature_in_a_product_is_in_kelvin():
    product = 2 * LIBRARY["ambient_temperature"] ** 4
    assert (
        typeset.text(in_numbers(product.node, {"ambient_temperature": 293.15}, kelvin=True), LIBRARY)
        == "2 × (293.15 K)⁴"
    )


def test_a_long_sum_breaks_before_its_signs():
    equation = EQUATIONS["incidence_five_term"]
    values = dict.fromkeys(equation.names[1:], math.radians(-12.34))
    numbers = in_numbers(equation.written.node, values)
    first, *rest = lines(numbers, 80)
    assert len(rest) >= 3
    assert all(line.strip()[0] in "+−" and len(line) <= 80 for line in rest)
    assert " ".join([first, *map(str.strip, rest)]) == typeset.text(numbers, LIBRARY)


def test_every_equation_fits_a_terminal():
    assert [line for e in LIBRARY.equations for line in lines(e.written.node, 80) if len(line) > 80] == []


def test_a_root_that_is_broken_over_lines_keeps_its_sign():
    equation = Eq(a, sqrt(b * sin(a) + c * cos(a) + b * cos(c) + c * sin(b))).node
    printed = lines(equation, 30)
    assert len(printed) > 1
    assert " ".join(map(str.strip, printed)) == "a = √(b sin a + c cos a + b cos c + c sin b)"


def test_each_of_many_short_cases_stands_beside_its_condition():
    table = cases(*((number, b < number) for number in range(1, 12)), (12, OTHERWISE))
    printed = lines(Eq(a, table).node, 40)
    assert len(printed) == 12
    assert printed[1].split() == ["⎪", "2", "if", "b", "<", "2"]
