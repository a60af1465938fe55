"""What the results of studies share: a plot of their own, and the opening of their documents."""

from collections.abc import Callable, Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..api.rendered import Rendered
from ..core.errors import InputError
from ..core.library import Library
from ..core.statement import Statement
from ..reading.names import resolve_key
from ..report import givens, phrases
from ..report.document import Block, Maths, Span
from ..report.files import PathLike, target

PICTURES = (".png", ".svg")


class Plotted(Rendered):
    _draw: Callable[[], Any]
    _more_suffixes: tuple[str, ...] = ()

    def save(self, path: PathLike) -> Path:
        """Write the document as .pdf, .docx, .html, .md, .tex or .txt, or the plot alone as .png or .svg."""
        from ..report.save import SUFFIXES, save_figure

        file = target(path, (*self._more_suffixes, *PICTURES, *SUFFIXES))
        return save_figure(self._draw(), file) if file.suffix.lower() in PICTURES else super().save(file)


def opening(statement: Statement, used: Collection[str] = ()) -> list[Block]:
    return [*givens.problem_text(statement), *givens.given_section(statement, used)]


def named(names: Sequence[str], library: Library) -> tuple[Span, ...]:
    return phrases.listed(phrases.named(name, library) for name in names)


def labelled(name: str, library: Library, value: Maths, *more: Span) -> tuple[Span, ...]:
    """A line of an answer."""
    description = library[name].description
    return f"{phrases.capitalised(description)}: " if description else "", value, *more


def refuse_given(library: Library, given: Mapping[str, Any], names: Sequence[str], points: int, role: str) -> None:
    """What a study varies or estimates cannot have a value too."""
    for typed in given:
        name, point = resolve_key(library, typed, points)
        if (f"{name}_{point}" if point else name) in names:
            raise InputError(f"{name} is {role}, so it cannot be given too. Leave it out of the givens.")
