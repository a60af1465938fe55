"""Written expressions in print: LaTeX and terminal text, from one layout."""

from ..library import Library
from ..tree import Node
from .as_latex import box_latex
from .as_text import box_text
from .boxes import Box
from .layout import arranged

__all__ = ["Box", "latex", "layout", "text"]


def layout(node: Node, library: Library) -> Box:
    """A symbol that the library does not hold is printed from its name, which may be a glyph such as `θ_z`."""

    def glyph_of(name: str) -> str:
        try:
            return library[name].glyph or name
        except KeyError:
            return name

    return arranged(node, glyph_of)


def latex(node: Node, library: Library) -> str:
    """Mathematics without its dollar signs."""
    return box_latex(layout(node, library))


def text(node: Node, library: Library) -> str:
    return box_text(layout(node, library))
