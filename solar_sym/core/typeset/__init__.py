"""Written expressions in print: LaTeX and terminal text, from one layout.

With `values` (in SI), each variable that has one is printed as a number with its unit.
"""

from collections.abc import Mapping

import sympy as sp

from ..display import FIGURES
from ..library import Library
from ..tree import Node
from .as_latex import box_latex, chain_latex
from .as_text import box_text, chain_text
from .boxes import Box
from .breaking import PAGE
from .layout import arranged
from .values import filled

__all__ = ["PAGE", "Box", "latex", "layout", "text"]


def layout(node: Node, library: Library, values: Mapping[str, float] | None = None, figures: int = FIGURES) -> Box:
    """A symbol that the library does not hold is printed from its name, which may be a glyph such as `θ_z`."""

    def glyph_of(name: str) -> str:
        try:
            return library[name].glyph or name
        except KeyError:
            return name

    return arranged(node if values is None else filled(node, library, values, figures), glyph_of)


def _sides(
    node: Node, library: Library, values: Mapping[str, float] | None, figures: int
) -> tuple[Box | None, list[Box]]:
    node = node if values is None else filled(node, library, values, figures)
    if isinstance(node, sp.Equality):
        return layout(node.args[0], library), [layout(node.args[1], library)]
    return None, [layout(node, library)]


def latex(
    node: Node,
    library: Library,
    values: Mapping[str, float] | None = None,
    figures: int = FIGURES,
    *,
    width: float | None = None,
) -> str:
    """Mathematics without its dollar signs. With a `width` in ems, such as PAGE, a long one takes several lines."""
    if width is None:
        return box_latex(layout(node, library, values, figures))
    return chain_latex(*_sides(node, library, values, figures), width)


def text(
    node: Node,
    library: Library,
    values: Mapping[str, float] | None = None,
    figures: int = FIGURES,
    *,
    width: int | None = None,
) -> str:
    """Unicode text. With a `width` in columns, a long one takes several lines."""
    if width is None:
        return box_text(layout(node, library, values, figures))
    return "\n".join(chain_text(*_sides(node, library, values, figures), width))
