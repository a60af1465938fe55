"""The figures that `solar-sym plot` draws, by name. Each takes a statement's givens and gives a matplotlib figure."""

from collections.abc import Callable
from typing import Any

from ...core.statement import Statement
from .efficiency import efficiency
from .radiation import day, planck
from .sky import analemma, sun_path

PLOTS: dict[str, Callable[[Statement], Any]] = {
    "sun-path": sun_path,
    "analemma": analemma,
    "day": day,
    "efficiency": efficiency,
    "planck": planck,
}
