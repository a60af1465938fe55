"""Boxes as LaTeX, in the part of it that amsmath, MathJax, GitHub and pandoc all read."""

import re
from collections.abc import Sequence

from .boxes import DEGREE, EMPTY, GAP, PRIME, Atom, Box, Cases, Face, Fenced, Fraction, Radical, Row, Script, is_tall
from .breaking import broken
from .glyphs import GREEK, under_dot

_LIKE_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
# The mathematical command for a character.
COMMANDS = (
    {letter: f"\\{name}" for name, letter in GREEK.items()}
    | _LIKE_LATIN
    | {"ε": r"\varepsilon", "ϵ": r"\epsilon", "ϕ": r"\phi", "ς": r"\varsigma", "ϑ": r"\vartheta", "µ": r"\mu"}
    | {"−": "-", "×": r"\times", "≤": r"\le", "≥": r"\ge", "≠": r"\ne", "≈": r"\approx", "±": r"\pm", "∓": r"\mp"}
    | {"∞": r"\infty", "∫": r"\int", "∑": r"\sum", "·": r"\cdot", "∂": r"\partial", "√": r"\surd{}", "′": "{}'"}
    | {"″": "{}''", "°": r"{}^{\circ}", "⇒": r"\Rightarrow", "∝": r"\propto", "∈": r"\in", "≡": r"\equiv"}
)
_ESCAPED = {c: f"\\{c}" for c in "_%&#${}"} | {"\\": r"\backslash", "^": r"\wedge", "~": r"\sim", " ": r"\ "}
_OPERATORS = frozenset(
    {"sin", "cos", "tan", "cot", "sec", "csc", "arcsin", "arccos", "arctan", "sinh", "cosh", "tanh"}
    | {"exp", "ln", "max", "min"}
)


def box_latex(box: Box) -> str:
    match box:
        case Atom():
            return _atom(box)
        case Row(parts):
            return _row(parts)
        case Fenced(body, opening, closing):
            return _grown(box) if is_tall(body) or opening == "|" else opening + box_latex(body) + closing
        case Fraction(above, below):
            return rf"\frac{{{box_latex(above)}}}{{{box_latex(below)}}}"
        case Radical(body):
            return rf"\sqrt{{{box_latex(body)}}}"
        case Script(base, sub, sup):
            # Word needs the whole bracket as the base, and gets that only from \left and \right.
            start = _grown(base) if isinstance(base, Fenced) else box_latex(base)
            start = f"{{{start}}}" if isinstance(base, Script) or start.endswith(COMMANDS["°"][2:]) else start
            lowered = f"_{{{box_latex(sub)}}}" if sub else ""
            return f"{start}'{lowered}" if sup == PRIME else start + lowered + (f"^{{{box_latex(sup)}}}" if sup else "")
        case Cases(rows):
            lines = r" \\ ".join(f"{box_latex(value)} & {box_latex(test)}" for value, test in rows)
            return rf"\begin{{cases}} {lines} \end{{cases}}"


def _grown(box: Fenced) -> str:
    return rf"\left{box.opening}{box_latex(box.body)}\right{box.closing}"


def _row(parts: Sequence[Box]) -> str:
    printed = ""
    for index, part in enumerate(parts):
        piece = box_latex(part)
        if part in (DEGREE, PRIME) and index and isinstance(parts[index - 1], Atom | Row) and printed[-1:].isalnum():
            piece = piece.removeprefix("{}")
        elif part == GAP and any(_is_operator(near) for near in parts[max(index - 1, 0) : index + 2]):
            # TeX puts a thin space round `sin` by itself.
            piece = " " if _is_operator(parts[index + 1]) or not isinstance(parts[index - 1], Row) else piece
        printed = _then(printed, piece)
    return printed


def _then(printed: str, piece: str) -> str:
    return printed + (" " if piece[:1].isalnum() and re.search(r"\\[A-Za-z]+$", printed[-16:]) else "") + piece


def _is_operator(box: Box) -> bool:
    while isinstance(box, Script) or (isinstance(box, Row) and box.parts):
        box = box.base if isinstance(box, Script) else box.parts[0]
    return isinstance(box, Atom) and box.face is Face.FUNCTION and box.text in _OPERATORS


def _atom(atom: Atom) -> str:
    text = atom.text
    match atom.face:
        case Face.GAP:
            return r"\,"
        case Face.INDENT:
            return r"\quad "
        case Face.OPERATOR:
            return f" {COMMANDS.get(text, text)} "
        case Face.BRACKET | Face.TALL_BRACKET:
            side = {"(": "l", ")": "r"}.get(text, "")
            return rf"\{'big' if atom.face is Face.BRACKET else 'bigg'}{side}{text}"
        case Face.FUNCTION if text in _OPERATORS:
            return f"\\{text}"
        case Face.WORDS:
            return _upright(text, "text", "A-Za-z0-9 .,:;()'/+=?!-")
        case Face.NAME | Face.FUNCTION:
            return _upright(text, "mathrm", "A-Za-z0-9")
        case Face.LETTER if letter := under_dot(text):
            return rf"\dot{{{_character(letter)}}}"
        case Face.LETTER:
            return _character(text)
    return COMMANDS.get(text, text)


def _character(character: str) -> str:
    command = COMMANDS.get(character) or _ESCAPED.get(character)
    return command or (character if character.isascii() else rf"\text{{{character}}}")


def _upright(text: str, command: str, plain: str) -> str:
    printed = ""
    for run, other in re.findall(f"([{plain}]+)|(.)", text, flags=re.DOTALL):
        printed = _then(printed, f"\\{command}{{{run}}}" if run else _character(other))
    return printed


def chain_rows(left: Box | None, rights: Sequence[Box]) -> list[str]:
    """The rows of an alignment, each with its `&`."""
    return [f"{box_latex(before)} &{box_latex(after).strip()}".strip() for before, after in broken(left, rights)]


def chain_latex(left: Box | None, rights: Sequence[Box]) -> str:
    """One formula for display: an `aligned` block if it takes several lines."""
    lines = broken(left, rights)
    if len(lines) == 1:
        return box_latex(Row(tuple(part for part in lines[0] if part != EMPTY)))
    return "\\begin{aligned}\n" + " \\\\\n".join(chain_rows(left, rights)) + "\n\\end{aligned}"
