"""The catalog with a user's own variables and equations."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from ..catalog import LIBRARY
from ..core.display import quantity_text
from ..core.library import Library
from ..core.statement import Given
from ..core.variable import Variable
from .own_equations import equation_list, read_equation
from .own_variables import content, may_be_difference, read_variables
from .unit_words import DIFFERENCES


@dataclass(frozen=True)
class _Definitions:
    """Equal where the content is."""

    contents: tuple[str, ...]
    equations: tuple[object, ...]
    variables: tuple[Variable, ...] = field(compare=False)


def read_library(variables: object = None, equations: object = None) -> tuple[Library, tuple[str, ...]]:
    """The library, and notes on how the equations were read.

    The same definitions give the same object, since the solver keeps its plans by the library's identity.
    """
    own, written = read_variables(variables), equation_list(equations)
    if not own and not written:
        return LIBRARY, ()
    return _extended(_Definitions(tuple(map(content, own)), written, tuple(own)))


@lru_cache(maxsize=64)
def _extended(definitions: _Definitions) -> tuple[Library, tuple[str, ...]]:
    named = LIBRARY.extended(definitions.variables, ())
    read = [read_equation(raw, number, named) for number, raw in enumerate(definitions.equations, 1)]
    library = LIBRARY.extended(definitions.variables, [equation for equation, _ in read])
    return library, tuple(note for _, notes in read for note in notes)


def scale_notes(library: Library, givens: Mapping[str, Given]) -> list[str]:
    """A variable that is only said to be in kelvin may be a difference, and then 40 °C was meant as 40 K."""
    return [
        f"{name} = {given.typed} is taken as a temperature, {quantity_text(library[name], given.value, figures=5)}. "
        'If it is a difference of temperature, give the variable the unit "delta_degC".'
        for name, given in givens.items()
        if given.unit in DIFFERENCES and may_be_difference(library[name])
    ]
