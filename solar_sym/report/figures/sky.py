"""The sun's place through the year: the sun-path diagram and the analemma."""

import datetime
from typing import Any

import numpy as np

from ...core.display import MONTHS, quantity_text, words
from ...core.statement import Statement
from . import canvas
from .curves import DATES, TIMES, curves, fixed_values, having, place, require, without

_POSITION = ("solar_bearing", "solar_altitude")
_COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
# The 21st of each month from December to June. The other months repeat these paths.
_PATHS = {12: "21 Dec", 1: "21 Jan, Nov", 2: "21 Feb, Oct", 3: "21 Mar, Sep", 4: "21 Apr, Aug", 5: "21 May, Jul"}
_PATHS |= {6: "21 Jun"}
_PATH_COLOURS = ("#17406b", "#2f74b5", "#56b4e9", "#009e73", "#e6b800", "#e68a00", "#c44400")


def _day(month: int, day: int) -> int:
    return datetime.date(2023, month, day).timetuple().tm_yday


def _above_horizon(bearing: Any, altitude: Any) -> tuple[Any, Any]:
    """Polar coordinates, with the zenith at the centre."""
    return np.radians(bearing), np.where(altitude >= 0, 90 - altitude, np.nan)


def sun_path(statement: Statement) -> Any:
    require(statement, "sun-path", "latitude", "latitude=40N")
    site, hours = without(statement, (*DATES, *TIMES, *_POSITION)), np.linspace(0, 24, 1441)
    axes = _sky_dome(statement.title or f"Sun paths at {place(statement)}, with hours of solar time")
    days = np.array([_day(month, 21) for month in _PATHS])
    paths = curves(site, _POSITION, day_of_year=days[:, None], solar_time=hours)
    for label, colour, *path in zip(_PATHS.values(), _PATH_COLOURS, *paths, strict=True):
        axes.plot(*_above_horizon(*path), color=colour, linewidth=1.4, label=label if path[1].max() > 0 else None)
    half_year = np.linspace(_day(6, 21), _day(12, 21), 120)
    lines = curves(site, _POSITION, day_of_year=half_year, solar_time=np.arange(24)[:, None])
    for hour, (bearing, altitude) in enumerate(zip(*lines, strict=True)):
        angle, radius = _above_horizon(bearing, altitude)
        axes.plot(angle, radius, color=canvas.GREY, linewidth=0.6)
        top = 0 if statement.givens["latitude"].value >= 0 else -1
        if altitude[top] > 2:
            _label_hour(axes, hour, angle, radius, top)
    _mark_given_sun(axes, statement, hours)
    axes.figure.legend(loc="lower center", ncols=4, fontsize=canvas.SMALL, frameon=False)
    return axes.figure


def _sky_dome(title: str) -> Any:
    figure = canvas.new_figure(5.6, 6.0)
    # The automatic layout cuts off the title of round axes.
    figure.set_layout_engine("none")
    axes = figure.add_axes((0.1, 0.19, 0.8, 0.68), projection="polar")
    axes.set_theta_zero_location("N")
    axes.set_theta_direction(-1)
    axes.set_thetagrids(range(0, 360, 45), [f"{name}\n{45 * n}°" for n, name in enumerate(_COMPASS)])
    axes.set_rgrids(range(15, 90, 15), [f"{90 - zenith}°" for zenith in range(15, 90, 15)], angle=0, color=canvas.GREY)
    axes.set_ylim(0, 90)
    axes.tick_params(labelsize=canvas.SMALL, pad=6)
    axes.grid(color=canvas.FAINT, linewidth=0.6)
    canvas.set_title(axes, title)
    return axes


def _label_hour(axes: Any, hour: int, angle: Any, radius: Any, end: int) -> None:
    """Just past the summer end of its line."""
    points = radius * np.exp(1j * angle)
    outward = points[end] - points[12 if end == 0 else -13]
    spot = points[end] + 4 * outward / abs(outward) if np.isfinite(outward) and outward else points[end]
    axes.text(np.angle(spot), min(abs(spot), 87), str(hour), ha="center", va="center", fontsize=canvas.SMALL)


def _mark_given_sun(axes: Any, statement: Statement, hours: Any) -> None:
    library = statement.library
    if not {"day_of_year", "declination"} & statement.givens.keys():
        return
    date = "declination" if "declination" in statement.givens else "day_of_year"
    value = statement.givens[date].value
    label = words(library[date], value, statement.year) or f"δ = {quantity_text(library[date], value)}"
    path = curves(without(statement, (*TIMES, *_POSITION)), _POSITION, solar_time=hours)
    axes.plot(*_above_horizon(*path), color="black", linestyle="--", linewidth=1.4, label=label)
    if statement.givens.keys() & set(TIMES) and (sun := fixed_values(statement, _POSITION)):
        spot = _above_horizon(*(library[name].from_si(sun[name]) for name in _POSITION))
        label = "the sun" if sun["solar_altitude"] >= 0 else "the sun (below the horizon)"
        axes.plot(*spot, "o", color=canvas.SUN, markeredgecolor="black", markersize=9, label=label)


def analemma(statement: Statement) -> Any:
    """With a latitude, as it is seen at one clock time. Without, declination against the equation of time."""
    library, site = statement.library, without(statement, (*DATES, "solar_time", "hour_angle"))
    names, title = ("equation_of_time", "declination"), "Analemma"
    if "latitude" in site.givens:
        names = _POSITION
        site = site if "clock_time" in site.givens else having(site, clock_time=12)
        clock = words(library["clock_time"], site.givens["clock_time"].value)
        if not {"longitude", "utc_offset", "standard_meridian"} & site.givens.keys():
            site, clock = having(site, longitude=0, standard_meridian=0), f"{clock} local mean time"
        title = f"Analemma at {place(site)}, {clock}"
    x, y = curves(site, names, day_of_year=np.arange(1, 366))
    across, up = (canvas.axis_label(library[name]) for name in names)
    axes = canvas.new_axes(across, up, statement.title or title, height=4.8)
    if names == _POSITION:
        # Through north the bearing jumps by a turn.
        x = np.unwrap(x, period=360)
        axes.xaxis.set_major_formatter(lambda bearing, _: f"{bearing % 360:g}")
        if y.min() < 0:
            axes.axhspan(y.min() - 3, min(0, y.max() + 3), color=canvas.FAINT, alpha=0.5, linewidth=0)
    axes.plot([*x, x[0]], [*y, y[0]], color=canvas.INK, linewidth=1.6)
    loop = x / np.ptp(x) + 1j * y / np.ptp(y)
    for month, name in enumerate(MONTHS, 1):
        index = _day(month, 1) - 1
        # Square to the curve, on the side away from the middle.
        normal = 1j * (loop[index + 2] - loop[index])
        normal *= 6 / abs(normal) * (1 if (normal.conjugate() * (loop[index] - loop.mean())).real > 0 else -1)
        axes.plot(x[index], y[index], "o", color=canvas.RED, markersize=4)
        canvas.note(axes, f"1 {name[:3]}", (x[index], y[index]), (normal.real, normal.imag), "black")
    axes.margins(x=0.18, y=0.08)
    return axes.figure
