"""The look of every figure, and a plain x–y plot."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ...core.errors import optional
from ...core.units import unit_text
from ...core.variable import Variable
from ..document import printable
from ..phrases import label

# Told apart by readers with any common colour blindness.
COLOURS = ("#17406b", "#d55e00", "#009e73", "#e69f00", "#56b4e9", "#cc79a7", "#555555")
INK, RED, GREEN, SUN, SKY, _, GREY = COLOURS
FAINT = "#dddddd"
SMALL = 8.5
_DASHES = ("-", "--", "-.", ":")


@dataclass(frozen=True)
class Series:
    """Numbers as they are to be shown, in the axes' units. NaN leaves a gap."""

    x: Any
    y: Any
    label: str = ""
    line: bool = True
    markers: bool = False


def new_figure(width: float = 5.6, height: float = 3.5) -> Any:
    """Sizes are in inches."""
    figure = optional("matplotlib.figure", "documents", "Drawing a figure").Figure
    return figure(figsize=(width, height), layout="constrained")


def literal(text: str) -> str:
    """Text that matplotlib will not take for mathematics."""
    return "\n".join(map(printable, text.split("\n"))).replace("$", r"\$")


def axis_label(variable: Variable, unit: str | None = None) -> str:
    """`Tilt (°)`."""
    said = label(variable)
    shown = unit_text(variable.listed_unit if unit is None else unit)
    return f"{said} ({shown})" if shown and "(" not in shown else f"{said}, {shown}" if shown else said


def new_axes(x_label: str, y_label: str, title: str = "", height: float = 3.5) -> Any:
    axes = new_figure(height=height).add_subplot()
    style(axes, x_label)
    axes.set_ylabel(literal(y_label), fontsize=9.5, wrap=True)
    set_title(axes, title)
    return axes


def style(axes: Any, x_label: str) -> None:
    axes.set_xlabel(literal(x_label), fontsize=9.5)
    axes.tick_params(labelsize=SMALL)
    axes.grid(color=FAINT, linewidth=0.6)
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)


def set_title(axes: Any, title: str) -> None:
    axes.set_title(literal(title), fontsize=10, wrap=True)


def draw(axes: Any, series: Sequence[Series]) -> None:
    lines = []
    for index, each in enumerate(series):
        style = _DASHES[index // len(COLOURS) % len(_DASHES)] if each.line else "none"
        marker = "o" if each.markers else ""
        colour = COLOURS[index % len(COLOURS)]
        lines += axes.plot(each.x, each.y, color=colour, linestyle=style, marker=marker, markersize=4.5, linewidth=1.6)
    if named := [(line, literal(each.label)) for line, each in zip(lines, series, strict=True) if each.label]:
        axes.legend(*zip(*named, strict=True), fontsize=SMALL, frameon=False, ncols=1 + len(named) // 9)


def xy_plot(series: Sequence[Series], x_label: str, y_label: str, title: str = "", *, zero_line: bool = False) -> Any:
    """A matplotlib figure of lines and points. `axis_label` makes a variable's label."""
    axes = new_axes(x_label, y_label, title)
    if zero_line:
        axes.axhline(0, color=GREY, linewidth=0.8)
    draw(axes, series)
    return axes.figure


def note(axes: Any, text: str, at: tuple[float, float], offset: tuple[float, float], colour: str = GREY) -> None:
    """A label that stands off from a point, by `offset` in printer's points."""
    across = "center" if abs(offset[0]) < 2 else "left" if offset[0] > 0 else "right"
    up = "center" if abs(offset[1]) < 2 else "bottom" if offset[1] > 0 else "top"
    axes.annotate(text, at, offset, textcoords="offset points", ha=across, va=up, fontsize=SMALL, color=colour)
