"""Users' own variables and equations."""

import math

import pytest
import sympy as sp

from solar_sym.core.errors import InputError
from solar_sym.core.evaluate import value_of
from solar_sym.core.variable import Kind, Variable
from solar_sym.reading.statement import read_statement

VARIABLES = {
    "x": "",
    "y": "",
    "P": "W",
    "A": "m2",
    "E": "W/m²",
    "T": "°C",
    "T2": "degC",
    "Tk": "K",
    "dT": "K",
    "a": "deg",
}
# In SI: T is 45 °C, T2 is 20 °C and a is 30°.
STATE = {"x": 3.0, "A": 2.0, "E": 400.0, "T": 318.15, "T2": 293.15, "Tk": 300.0, "a": math.pi / 6, "tilt": 0.5}
x, y, a = sp.symbols("x y a")


def statement(equation, given=None, variables=VARIABLES):
    return read_statement(None, given or {}, equations=equation, variables=variables)


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        ("y = 1 + 2*x^2 - x/4/2", 18.625),
        ("y = -x**2 - -1", -8),
        ("y = 2^x^2", 512),
        ("y = x^-1 * (x − 1)·2", 4 / 3),
        ("y == sqrt(x² + 16) + abs(-x) + min(x, 1, 2) + max(x, 1)", 12),
        ("y = ln(exp(x)) + log10(1e2) + log(1) + log2(8)", 8),
        ("y = sin(a) + cos(60°) + tan(pi/4) + cot(45 deg)", 3),
        ("a = 90° - slope", math.pi / 2 - 0.5),
        ("a = arctan(1)", math.pi / 4),
        ("P = 20 % * A * E", 160),
        ("y = E / 800 W/m2", 0.5),
        ("P = 5 W/(m^2*K) * A * (T - T2)", 250),
        ("E = stefan_boltzmann_constant * Tk^4", 459.300328),
        ("y = 1 - 0.004 [1/degC] * (T - 25 degC)", 0.92),
        ("y = 1 - 0.4 [%/K] * (T - 77 °F)", 0.92),
        ("y = 0.01 [1/K] * (Tk - 25 degC)", 0.0185),
        ("T = T2 + (45 degC - 20 degC) * E / 800 [W/m2]", 305.65),
        ("T = T2 + 5 degC", 298.15),
        ("T = T2 - 9 °F", 288.15),
        ("T = -5 degC", 268.15),
        ("dT = T - -5 degC", 50),
        ("dT = T - (-5 degC)", 50),
        ("T = max(T2, 30 degC)", 303.15),
        ("Tk = (T + T2)/2", 305.65),
        (sp.Eq(y, sp.sin(a) ** 2 / 2 - 0.5 * x), -1.375),
        (sp.Eq(y, sp.Piecewise((x, x < 0), (sp.Max(x, 7), True))), 7),
        (sp.Eq(a, sp.pi / 2 - sp.Symbol("tilt", positive=True)), math.pi / 2 - 0.5),
    ],
    ids=str,
)
def test_an_equation_means_what_it_says(equation, expected):
    law = statement(equation).library.equations[0]
    assert (law.name, law.soft) == ("own_1", False)
    assert value_of(law.rhs, STATE) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("equation", "words"),
    [
        ("P = x * E + A", r"x \* E is in W/m², but A is in m²"),
        ("dT = T - 20", r"20 \[degC\]"),
        ("y = exp(E)", "pure number"),
        ("y = 0.004 [1/degC] * T", "absolute zero"),
        ("Tk = T + 273.15 K", "converted to kelvin"),
        ("Tk = T - 25 degC", r"298.15 K.*25 K"),
        ("y = T / 25 degC", r"298.15 K.*25 K"),
        ("E = stefan_boltzmann_constant * (T - 6 degC)^4", "279.15 K"),
        ("y = 0.01 [1/K] * (T + 5 degC)", "278.15 K"),
        ("T = T2 + ambient_temperature", "delta_degC"),
        ("a = 90 - tilt", "90°"),
        ("y = sin(30)", "30°"),
        ("a = 23.45° * sin(360 * (284 + doy) / 365)", "360°"),
        ("y = cos(a * pi / 180)", "converted for you"),
        ("P = 2 A * E", "square brackets"),
        ("P = A E", r"\* for a product"),
        ("y = x(1 + x)", r"\* for a product"),
        ("y = z", "no variable z"),
        ("y = 0,5 * x", "point"),
        ("y + x", "="),
        ("y = x = 1", "the end"),
        ("y = (x", "closing bracket"),
        ("y = sin(x, x)", "one argument"),
        ("y = open('notes.txt')", "not a function"),
        ("y = x.real", "the end"),
        ("y = y", "says nothing"),
        ("y = x / (x - x)", "zero"),
        ("y = sqrt(-1)", "real"),
        ("y = 9^9^9", "too large"),
        ("y = x^9^9", "at most 100"),
        ("y = 9^(x - x + 9^9)", "at most 100"),
        ("y = exp(1e9 * ln(2*x))", "at most 100"),
        ("y = (((9*x)^99)^99)^99", "at most 100"),
        ("y = x * 18^0.987654321", "decimals"),
        pytest.param("y = " + "(" * 30 + "x" + ")" * 30, "20 deep", id="deep"),
        pytest.param("y = " + "+".join("x" * 500), "400", id="many"),
        pytest.param("y = " + "x" * 3000, "2,000", id="long"),
        (sp.Eq(y, sp.gamma(x)), "gamma"),
        (sp.Eq(y, sp.Function("f")(x)), "cannot be used"),
        (sp.Eq(y, x + sp.Symbol("A")), "m²"),
        (sp.Eq(x, x), "text such as"),
    ],
    ids=str,
)
def test_refusals(equation, words):
    with pytest.raises(InputError, match=words):
        statement(equation)


def test_what_may_be_meant_otherwise_gets_a_note():
    assert "kelvin" in statement("E = stefan_boltzmann_constant * T^4").notes[0]
    assert "radians" in statement("y = 0.01 * a").notes[0]
    assert "313.15 K" in statement([], {"Tk": "40 °C"}).notes[0]
    assert not statement("y = 0.01 [1/K] * (T - T2) * cos(a)", {"dT": "40 °C"}).notes


def test_names_that_are_special_elsewhere_are_ordinary():
    names = ["E", "I", "S", "N", "beta", "gamma", "lambda", "pi", "min", "η"]
    law = statement(f"y = {' + '.join(names)}", variables=dict.fromkeys([*names, "y"], "")).library.equations[0]
    assert value_of(law.rhs, dict.fromkeys(names, 2.0)) == 20


def test_a_users_name_wins():
    variables = {"tilt": "m", "ghi": "kg", "date": "s", "t": "s", "T": "K"}
    assert statement([], dict.fromkeys(variables, 2), variables).values == dict.fromkeys(variables, 2)
    found = statement([], {"date": "1 Feb", "month": 40}, {"month": "kg"}).values
    assert found == {"month": 40, "day_of_year": 32, "catalog_month": 2}


def test_the_same_definitions_give_the_same_library():
    first, second = (statement("y = x", variables=[Variable("x"), Variable("y", domain=(0, 1))]) for _ in range(2))
    assert first.library is second.library
    assert first.library is not statement("y = x", variables=[Variable("x"), Variable("y", domain=(0, 2))]).library


@pytest.mark.parametrize(
    ("definition", "kind", "raw", "si"),
    [
        ("°F", Kind.TEMPERATURE, 32, 273.15),
        ("delta_degC", Kind.TEMPERATURE_DIFFERENCE, "9 F", 5),
        ({"unit": "degC", "kind": "difference"}, Kind.TEMPERATURE_DIFFERENCE, 5, 5),
        (Variable("v", "degrees"), Kind.ANGLE, 180, math.pi),
        ({"unit": "deg", "kind": "azimuth"}, Kind.AZIMUTH, "west", math.pi / 2),
        ("%", Kind.FRACTION, 15, 0.15),
        ("W/mK", Kind.PLAIN, "2 W/(m K)", 2),
        ("W/m2K", Kind.PLAIN, "2 W/m^2/K", 2),
        ("1/°C", Kind.PLAIN, "-0.4 %/K", -0.004),
        ("kWh", Kind.PLAIN, 1, 3.6e6),
        ("m/s", Kind.PLAIN, "2 ms-1", 2),
        ("V", Kind.PLAIN, "600 mV", 0.6),
        ({"unit": "kW", "domain": ["500 W", ""]}, Kind.PLAIN, 0.5, 500),
    ],
    ids=str,
)
def test_definitions(definition, kind, raw, si):
    read = statement([], {"v": raw}, {"v": definition})
    assert (read.library["v"].kind, read.values["v"]) == (kind, pytest.approx(si))


@pytest.mark.parametrize(
    ("variables", "words"),
    [
        ({"a b": ""}, "cannot name"),
        ({"x}": ""}, "cannot name"),
        ({"x": 5}, "Values go in given"),
        ({"x": "blorps"}, "not a known unit"),
        ({"x": "W/m^2*K"}, "could be"),
        ({"x": {"unit": "", "domian": [0, 1]}}, "Did you mean domain"),
        ({"x": {"unit": "", "domain": [1, 0]}}, "lower limit"),
        ({"x": {"unit": "", "domain": [0, 1], "default": 2}}, "from 0 to 1"),
        ({"x": {"unit": "m", "kind": "angle"}}, "does not go with"),
        ({"x": {"unit": "m", "symbol": r"\input"}}, "symbol"),
        (["x"], "must map"),
    ],
    ids=str,
)
def test_bad_definitions(variables, words):
    with pytest.raises(InputError, match=words):
        statement([], variables=variables)


def test_an_angle_inside_a_sine_lies_within_one_turn():
    assert statement("y = sin(a)", {"a": 270}).values["a"] == pytest.approx(-math.pi / 2)
    assert statement("y = sin(a/2)").library["a"].domain == (-180, 180)
    assert not statement("y = sin(a/2)").library["a"].wraps
    assert statement("a = 2 * tilt", {"a": 270}).values["a"] == pytest.approx(1.5 * math.pi)


def test_variables_mix_with_sympy():
    power, area = Variable("P", "W"), Variable("A", "m^2")
    law = statement(sp.Eq(power, area * sp.Symbol("ghi") / 5), variables=[power, area]).library.equations[0]
    assert value_of(law.rhs, {"A": 2, "global_horizontal": 500}) == 200
