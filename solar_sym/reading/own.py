"""The catalog with a user's own variables and equations."""

from collections.abc import Mapping

from ..catalog import LIBRARY
from ..core.library import Library
from ..core.statement import Given


def read_library(variables: object, equations: object) -> tuple[Library, tuple[str, ...]]:
    if variables or equations:
        raise NotImplementedError("own variables and equations")
    return LIBRARY, ()


def scale_notes(library: Library, givens: Mapping[str, Given]) -> list[str]:
    return []
