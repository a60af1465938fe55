"""A day's irradiance by component, and the Planck spectrum."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...catalog.constants import CONSTANTS
from ...core.display import quantity_text, words
from ...core.errors import InputError
from ...core.statement import Statement
from ...core.variable import Role
from . import canvas
from .canvas import Series
from .curves import TIMES, at_each_point, curves, fixed_values, having, place, require, without

_ON_SURFACE = {
    "tilted_irradiance": "Total",
    "tilted_beam": "Beam",
    "tilted_diffuse": "Sky diffuse",
    "tilted_reflected": "Ground-reflected",
}
_ON_GROUND = {"global_horizontal": "Total", "beam_horizontal": "Beam", "diffuse_horizontal": "Diffuse"}
_VISIBLE = ("violet", "red")


def day(statement: Statement) -> Any:
    """On a surface if one is given. The sky is ASHRAE's clear one, unless a model or a clearness says otherwise."""
    require(statement, "day", "latitude", 'latitude=40N date="21 June"')
    require(statement, "day", "day_of_year", 'date="21 June"')
    library, site = statement.library, without(statement, TIMES)
    for name in site.givens:
        if library[name].role is Role.INSTANT and library[name].listed_unit:
            raise InputError(
                f"{name} changes through the day, so the day plot cannot hold it at one value. Leave it out."
            )
    if "radiation" not in site.models and "clearness_index" not in site.givens:
        implied = "hottel" if "climate" in site.models else "ashrae"
        site = replace(site, models={**site.models, "radiation": implied})
    tracker = site.models.get("tracking", "fixed") != "fixed"
    tilted = tracker or bool({"tilt", "surface_azimuth", "surface_bearing"} & site.givens.keys())
    parts, hours = _ON_SURFACE if tilted else _ON_GROUND, np.linspace(0, 24, 1441)
    *values, altitude = curves(site, [*parts, "solar_altitude"], solar_time=hours)
    series = [Series(hours, y, label) for y, label in zip(values, parts.values(), strict=True)]
    total = library[next(iter(parts))]
    label = canvas.axis_label(total if tilted else replace(total, description="irradiance on the ground"))
    figure = canvas.xy_plot(
        series, canvas.axis_label(library["solar_time"]), label, statement.title or _day_title(site)
    )
    lit = hours[altitude > 0]
    start, end = (max(np.floor(lit[0] - 0.5), 0), min(np.ceil(lit[-1] + 0.5), 24)) if lit.size else (0, 24)
    figure.axes[0].set(xlim=(start, end), xticks=np.arange(start + start % 2, end + 1, 2))
    figure.axes[0].set_ylim(0, None if lit.size else 1)
    if not lit.size:
        canvas.note(figure.axes[0], "The sun does not rise.", (12, 0.5), (0, 0))
    return figure


def _day_title(site: Statement) -> str:
    library, given = site.library, site.values
    said = [place(site)]
    if "day_of_year" in given:
        said.append(words(library["day_of_year"], given["day_of_year"], site.year))
    if "tilt" in given:
        said.append(f"tilt {quantity_text(library['tilt'], given['tilt'])}")
    facing = [name for name in ("surface_azimuth", "surface_bearing") if name in given]
    said += [f"facing {words(library[name], given[name])}" for name in facing]
    return f"{', '.join(said)}\n{', '.join(f'{slot} = {choice}' for slot, choice in site.models.items())}".strip()


def planck(statement: Statement) -> Any:
    """A curve for each point's temperature. With none, the sun's."""
    library, bodies = statement.library, []
    for body in at_each_point(without(statement, ("wavelength",))):
        if not body.givens.keys() & {"body_temperature", "peak_wavelength", "emissive_power"}:
            body = having(body, body_temperature=CONSTANTS["sun_surface_temperature"].node.number)
        if (known := fixed_values(body, ("body_temperature", "peak_wavelength"))) is None:
            raise InputError("The planck plot needs body_temperature, as in body_temperature=5800K.")
        bodies.append((body, known["body_temperature"], known["peak_wavelength"]))
    wavelength, power = library["wavelength"], library["spectral_emissive_power"]
    longest = 6 * wavelength.from_si(max(peak for *_, peak in bodies))
    x, series = np.linspace(longest / 2000, longest, 1000), []
    for body, temperature, peak in bodies:
        label = f"{quantity_text(library['body_temperature'], temperature)}, peak at {quantity_text(wavelength, peak)}"
        series.append(Series(x, curves(body, [power.name], wavelength=x)[0], label))
    x_label = canvas.axis_label(replace(wavelength, description="wavelength"))
    figure = canvas.xy_plot(series, x_label, canvas.axis_label(power), statement.title or "Planck spectrum")
    axes = figure.axes[0]
    for body, _, peak in bodies:
        top = wavelength.from_si(peak), float(curves(body, [power.name], wavelength=wavelength.from_si(peak))[0])
        axes.plot(*top, "o", color="black", markersize=3.5)
    edges = [edge for low, high, name in wavelength.bands if name in _VISIBLE for edge in (low, high)]
    if longest / 40 < max(edges) and min(edges) < longest:
        axes.axvspan(min(edges), max(edges), color=canvas.SUN, alpha=0.15, linewidth=0)
        canvas.note(axes, "visible", (float(np.mean(edges)), 0), (0, 4))
    axes.set(xlim=(0, longest), ylim=(0, axes.get_ylim()[1] * 1.05))
    axes.ticklabel_format(axis="y", useMathText=True)
    axes.yaxis.get_offset_text().set_fontsize(canvas.SMALL)
    return figure
