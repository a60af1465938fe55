"""The sun and a surface, in views that show each angle at its true size. Angles here are in degrees."""

import cmath
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...core.display import number_text
from . import canvas
from .canvas import GREEN, GREY, INK, RED, SUN

_IN_PLANE = 0.05
_ROOM_FOR_A_SYMBOL = 14.0


def sun_and_surface(angles: Mapping[str, float]) -> Any:
    """From the sun's altitude and azimuth and, for a surface, its tilt, azimuth and angle of incidence."""
    altitude, azimuth, tilt = angles["solar_altitude"], angles["solar_azimuth"], angles.get("tilt")
    apart = abs(math.remainder(azimuth - angles.get("surface_azimuth", azimuth), 360))
    if tilt is not None and (min(apart, 180 - apart, tilt, 90 - altitude) < _IN_PLANE):
        (side,) = _views(3.5, 1.7, "")
        _side_view(side, altitude, tilt, behind=apart > 90 and tilt >= _IN_PLANE, incidence=angles["incidence_angle"])
        return side.figure
    if tilt is None:
        plan, side = _views(5.0, 2.2, "From above", "In the sun's vertical plane")
        _side_view(side, altitude, None)
    else:
        titles = "From above", "Each in its own vertical plane", "In the plane of ray and normal"
        plan, side, incidence = _views(6.2, 2.15, *titles)
        _side_view(side, altitude, tilt)
        _incidence_view(incidence, angles["incidence_angle"])
    _plan_view(plan, azimuth, None if tilt is None else angles["surface_azimuth"])
    return plan.figure


def _views(width: float, height: float, *titles: str) -> list[Any]:
    views = list(canvas.new_figure(width, height).subplots(1, len(titles), squeeze=False)[0])
    for axes, title in zip(views, titles, strict=True):
        axes.set(aspect="equal", adjustable="datalim")
        axes.set_title(title, fontsize=canvas.SMALL, color=GREY)
        axes.margins(0.1)
        axes.axis("off")
    return views


def _towards(angle: float, length: float = 1.0) -> tuple[float, float]:
    point = cmath.rect(length, math.radians(angle))
    return point.real, point.imag


def _line(axes: Any, start: tuple[float, float], end: tuple[float, float], colour: str, **style: Any) -> None:
    axes.plot(*zip(start, end, strict=True), color=colour, **{"linewidth": 1.0, **style})


def _label(axes: Any, text: str, angle: float, radius: float, colour: str) -> None:
    canvas.note(axes, text, _towards(angle, radius), _towards(angle, 4), colour)


def _sun(axes: Any, angle: float) -> None:
    arrow = {"arrowstyle": "-|>", "color": SUN, "linewidth": 1.5, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", (0, 0), _towards(angle), arrowprops=arrow)
    axes.plot(*_towards(angle, 1.05), "o", color=SUN, markersize=12, clip_on=False)


def _arc(axes: Any, symbol: str, start: float, end: float, radius: float, colour: str) -> None:
    if abs(end - start) > _ROOM_FOR_A_SYMBOL:
        middle = _towards((start + end) / 2, radius + 0.15)
        axes.text(*middle, f"${symbol}$", ha="center", va="center", fontsize=canvas.SMALL, color=colour)
    turn = np.radians(np.linspace(start, end, 60))
    axes.plot(radius * np.cos(turn), radius * np.sin(turn), color=colour, linewidth=1.1)


def _key(axes: Any, *angles: tuple[str, float, str]) -> None:
    """Each arc's symbol and size, in its colour, under the view: there they cannot collide however small the arc."""
    for index, (symbol, size, colour) in enumerate(angles):
        text = f"${symbol}$ = {number_text(round(size, 6))}°"
        across = (index + 0.5) / len(angles)
        axes.text(
            across, -0.02, text, transform=axes.transAxes, ha="center", va="top", fontsize=canvas.SMALL, color=colour
        )


def _side_view(
    axes: Any, altitude: float, tilt: float | None, behind: bool = False, incidence: float | None = None
) -> None:
    """The surface faces right. Its normal is drawn only if the sun lies in the same plane."""
    sun = 180 - altitude if behind else altitude
    _line(axes, (-1.1, 0), (1.1, 0), GREY)
    axes.fill_between([-1.1, 1.1], -0.07, 0, color=canvas.FAINT, linewidth=0)
    _sun(axes, sun)
    _arc(axes, r"\alpha", 180 if behind else 0, sun, 0.42, RED)
    key = [(r"\alpha", altitude, RED)]
    if tilt is not None:
        _line(axes, (0, 0), _towards(180 - tilt, 0.95), INK, linewidth=3.5, solid_capstyle="butt")
        _arc(axes, r"\beta", 180, 180 - tilt, 0.32, INK)
        key.insert(0, (r"\beta", tilt, INK))
    if tilt is not None and incidence is not None:
        _line(axes, (0, 0), _towards(90 - tilt, 1.3), INK, linestyle="--")
        _label(axes, "normal", 90 - tilt, 1.3, INK)
        _arc(axes, r"\theta", 90 - tilt, 90 - tilt + math.remainder(sun - 90 + tilt, 360), 0.7, GREEN)
        key.insert(1, (r"\theta", incidence, GREEN))
    _key(axes, *key)


def _incidence_view(axes: Any, incidence: float) -> None:
    _line(axes, (-0.9, 0), (0.9, 0), INK, linewidth=3.5)
    _line(axes, (0, 0), (0, 1.15), INK, linestyle="--")
    _label(axes, "normal", 90, 1.15, INK)
    axes.update_datalim([(-1.1, 1.35), (1.1, 0)])
    _sun(axes, 90 - incidence)
    _arc(axes, r"\theta", 90, 90 - incidence, 0.6, GREEN)
    _key(axes, (r"\theta", incidence, GREEN))


def _plan_view(axes: Any, sun: float, surface: float | None) -> None:
    """North is up, so an azimuth runs clockwise from straight down."""
    for name, angle in zip("ENWS", range(0, 360, 90), strict=True):
        _line(axes, (0, 0), _towards(angle, 1.2), canvas.FAINT)
        _label(axes, name, angle, 1.2, GREY)
    axes.update_datalim([(-1.3, -1.4), (1.3, 1.45)])
    _sun(axes, -90 - sun)
    _arc(axes, r"\gamma_s", -90, -90 - sun, 0.4, RED)
    key = [(r"\gamma_s", sun, RED)]
    if surface is not None:
        _line(axes, _towards(-surface, 0.55), _towards(180 - surface, 0.55), INK, linewidth=3.5)
        _line(axes, (0, 0), _towards(-90 - surface, 0.95), INK, linestyle="--")
        _arc(axes, r"\gamma", -90, -90 - surface, 0.8, INK)
        key.append((r"\gamma", surface, INK))
    _key(axes, *key)
