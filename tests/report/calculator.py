"""A reader with a calculator. It knows the printed page and pint, and nothing of solar_sym."""

import math
import re

import pint

UNITS = pint.UnitRegistry()
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_POWER = "[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]"
_SYMBOL = rf"(?:°C|°F|°|min|rad|kWh|MJ|kJ|kW|kg|km|µm|nm|eV|Hz|[WKJLhms])(?![a-zA-Z_(]){_POWER}*"
_PRODUCT = rf"{_SYMBOL}(?: {_SYMBOL})*"
_QUANTITY = rf"(\d+(?:\.\d+)?)(?: × 10({_POWER}+))?(?: ?({_PRODUCT}(?:/{_SYMBOL}|/\({_PRODUCT}\))?))?"
_TOKEN = re.compile(rf"\s*(?:{_QUANTITY}|({_POWER}+|[a-z]+2?|\S))")
_WORDS = re.compile(r" \((?:\d\d:\d\d|[\d.]+°? [A-Za-z]{3}|[A-Za-z][-a-z]{2})[^()]*\)$")


def _pure(function):
    return lambda x: UNITS.Quantity(function(x.m_as("")))


_FUNCTIONS = {name: _pure(getattr(math, name)) for name in ("sin", "cos", "tan", "tanh", "exp")} | {
    "arcsin": _pure(math.asin),
    "arccos": _pure(math.acos),
    "arctan": _pure(math.atan),
    "ln": _pure(math.log),
    "atan2": lambda y, x: UNITS.Quantity(math.atan2(y.m, x.m_as(y.u))),
    "max": lambda *values: max(values, key=lambda value: value.m),
    "min": lambda *values: min(values, key=lambda value: value.m),
}


class NotNumbersError(Exception):
    """The line has a symbol in it."""


def _quantity(digits, exponent, unit, sign=1):
    number = sign * float(f"{digits}e{(exponent or '0').translate(_RAISED)}")
    unit = re.sub(f"{_POWER}+", lambda power: f"**{power[0].translate(_RAISED)}", unit or "")
    unit = unit.replace("°C", "degC").replace("°F", "degF").replace("°", "deg").replace(" ", "*")
    return UNITS.Quantity(number, unit)


class _Line:
    """The usual precedence, with juxtaposition as a product like any other, from left to right."""

    def __init__(self, text):
        self.tokens = [found.groups() for found in _TOKEN.finditer(text)]
        self.bars = 0

    def peek(self):
        return (self.tokens[0][3] or "number") if self.tokens else None

    def take(self, *signs):
        return self.tokens.pop(0)[3] if self.peek() in signs else None

    def sum(self):
        if self.peek() == "−" and self.tokens[1][2] in ("°C", "°F"):
            self.tokens[:2] = [("-" + self.tokens[1][0], *self.tokens[1][1:])]
        total = -self.product() if self.take("−") else self.product()
        while sign := self.take("+", "−"):
            total = total + self.product() if sign == "+" else total - self.product()
        return total

    def product(self):
        total = self.power()
        while self.peek() not in (None, "+", "−", ")", ",") and not (self.peek() == "|" and self.bars):
            divide = self.take("×", "/") == "/"
            total = total / self.power() if divide else total * self.power()
        return total

    def raised(self):
        return int(self.tokens.pop(0)[3].translate(_RAISED)) if re.match(_POWER, self.peek() or "") else 1

    def power(self):
        base = self.atom() ** self.raised()
        return base ** self.atom().m_as("") if self.take("^") else base

    def bracketed(self):
        if not self.take("("):
            raise NotNumbersError
        values = [self.sum()]
        while self.take(","):
            values.append(self.sum())
        assert self.take(")")
        return values

    def atom(self):
        if self.peek() == "number":
            return _quantity(*self.tokens.pop(0)[:3]).to_base_units()
        if self.take("π"):
            return UNITS.Quantity(math.pi)
        if self.take("√"):
            return self.atom() ** 0.5
        if self.take("|"):
            self.bars += 1
            inside = self.sum()
            self.bars -= 1
            assert self.take("|")
            return abs(inside)
        if name := self.take(*_FUNCTIONS):
            power = self.raised()
            return _FUNCTIONS[name](*self.bracketed()) ** power
        (value,) = self.bracketed()
        return value


def evaluate(text):
    line = _Line(text)
    value = line.sum()
    assert not line.tokens, text
    return value


def chains(page):
    """Each displayed `a = b = c` of the working in a terminal's text, as its sides."""
    working = page.partition("\nWorking\n")[2].partition("┌")[0].partition("\nNotes\n")[0]
    joined = re.sub(r"(?<=,)\n {6,}|\n +(?=[=+−×] |/)", " ", working)
    lines = (line.strip() for line in joined.splitlines() if line.startswith("   "))
    return [line.split(" = ") for line in lines if " = " in line and not re.search(r"[A-Z][a-z]+ |[.:]$|[⎧⎪⎩]", line)]


def latex_chains(source):
    """The same from LaTeX."""
    blocks = re.findall(r"\\begin\{align\*\}(.*?)\\end\{align\*\}", source, flags=re.DOTALL)
    return [_from_latex(block).split(" = ") for block in blocks if "cases" not in block and " = " in _from_latex(block)]


def _from_latex(text):
    raised = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
    text = re.sub(r"\\left|\\right|\\bigg?[lr]?", "", re.sub(r"\\\\|&|\\quad|\\,|\n", " ", text))
    text = re.sub(r"(\{\})?\^\{\\circ\}", "°", text).replace(r"\mu\mathrm", r"µ\mathrm")
    text = re.sub(r"\\(?:mathrm|text)\{([^{}]*)\}", r"\1", text)
    text = re.sub(r"\^\{(-?\d+)\}", lambda power: power[1].translate(raised), text)
    rules = {r"\\frac\{([^{}]*)\}\{([^{}]*)\}": r"((\1)/(\2))", r"\\sqrt\{([^{}]*)\}": r"√(\1)"}
    rules |= {r"\^\{([^{}]*)\}": r"^(\1)", r"_\{([^{}]*)\}": r"_\1", r"(?<![a-z}^_])\{([^{}]*)\}": r"\1"}
    for _ in range(12):
        for pattern, plain in rules.items():
            text = re.sub(pattern, plain, text)
    text = (
        text.replace(r"\surd{}", "√")
        .replace(r"\times", "×")
        .replace(r"\pi", "π")
        .replace(r"\int", "∫")
        .replace("\\", " ")
    )
    return " ".join(re.sub(r"-(?!ray)", "−", text).replace("=", " = ").split())


def check(sides, figures=4):
    """Asserts that each side in numbers rounds to the last side. Returns how many there were."""
    *lines, last = sides
    result = re.fullmatch(f"(−?){_QUANTITY}", _WORDS.sub("", last))
    if result is None:
        return 0
    sign, digits, exponent, unit = result.groups()
    shown = _quantity(digits, exponent, unit, -1 if sign else 1)
    # A result that is exact is printed without its trailing zeros.
    count = max(
        figures, len(digits.replace(".", "").strip("0")), len(digits.replace(".", "").lstrip("0")) * ("." in digits)
    )
    place = 10.0 ** (math.floor(math.log10(abs(shown.m))) + 1 - count) if shown.m else 1e-6
    checked = 0
    for position, line in enumerate(lines):
        if "∫" in line:
            continue
        try:
            value = evaluate(line)
        except NotNumbersError:
            assert position < 2, f"cannot evaluate {line}"
            continue
        assert abs(value.m_as(shown.u) - shown.m) <= 0.5001 * place, f"{line} is {value.to(shown.u)}, not {last}"
        checked += 1
    return checked
