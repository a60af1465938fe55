"""Draw a physical state for each model, hide each input in turn, and find it again from the result."""

import os
import zlib

import numpy as np
import pytest

import solar_sym as ss

DRAWS = int(os.environ.get("ROUND_TRIP_DRAWS", "1"))
# Both hemispheres, the tropics and the polar circles.
BELTS = [(-85, -66.6), (-66.6, -23.5), (-23.4, 23.4), (23.5, 66.6), (66.6, 85)]
RANGES = {
    "day_of_year": (1, 365),
    "solar_time": (7, 17),
    "clock_time": (8, 16),
    "longitude": (20, 40),
    "utc_offset": (1, 3),
    "tilt": (3, 95),
    "surface_azimuth": (-179, 179),
    "global_horizontal": (60, 800),
    "beam_normal": (100, 900),
    "diffuse_horizontal": (30, 300),
    "ground_reflectance": (0.1, 0.8),
    "site_elevation": (0, 2400),
    "zenith_transmittance": (0.5, 0.9),
    "diffuse_fraction": (0.1, 0.6),
    "daily_clearness_index": (0.3, 0.7),
    "optical_efficiency": (0.6, 0.85),
    "loss_coefficient": (2, 7),
    "quadratic_loss_coefficient": (0.005, 0.03),
    "collector_temperature": (30, 70),
    "inlet_temperature": (20, 50),
    "ambient_temperature": (0, 25),
    "collector_area": (2, 8),
    "receiver_area": (0.05, 0.4),
    "collector_irradiance": (400, 1000),
    "mass_flow": (0.01, 0.1),
    "tube_spacing": (0.1, 0.2),
    "tube_diameter": (0.008, 0.02),
    "plate_thickness": (0.0003, 0.001),
    "plate_conductivity": (100, 400),
    "film_coefficient": (200, 1000),
    "overhang_depth": (0.2, 1.5),
    "fin_depth": (0.2, 1.5),
    "hour_angle_start": (-90, -5),
    "hour_angle_end": (5, 90),
    "water_volume": (100, 1000),
    "hot_temperature": (45, 70),
    "cold_temperature": (5, 20),
    "load_duration": (4, 24),
    "useful_heat": (200, 3000),
    "body_temperature": (900, 6000),
    "wavelength": (0.4, 5),
    "wavelength_low": (0.3, 0.8),
    "wavelength_high": (0.9, 3),
    "emittance": (0.2, 0.95),
    "source_diameter": (1e8, 2e9),
    "source_distance": (1e10, 2e11),
    "extinction_coefficient": (0.1, 20),
    "path_length": (0.001, 0.1),
    "refractive_index": (1.1, 2),
}
SUN = "latitude day_of_year solar_time"
CLOCK = "latitude day_of_year clock_time longitude utc_offset"
FACE = "tilt surface_azimuth"
PLATE = "optical_efficiency loss_coefficient collector_temperature ambient_temperature collector_area"
ABSORBER = "tube_spacing tube_diameter plate_thickness plate_conductivity film_coefficient mass_flow"
HOTTEL = {"radiation": "hottel", "climate": "midlatitude_summer"}
CHAINS = [
    *(("solar_altitude", CLOCK, {"equation_of_time": m}) for m in ("three_term", "three_term_364", "spencer")),
    *(("solar_azimuth", SUN, {"declination": m}) for m in ("cooper", "cooper_365_25", "spencer")),
    *(("air_mass", SUN, {"air_mass": m}) for m in ("secant", "kasten_young")),
    ("day_length", "latitude day_of_year", {}),
    ("sunset_clock_time", "latitude day_of_year longitude utc_offset", {}),
    ("incidence_angle", f"{SUN} {FACE}", {}),
    ("beam_ratio", f"{SUN} {FACE}", {}),
    *(("incidence_angle", SUN, {"tracking": m}) for m in ("east_west_axis", "north_south_axis")),
    *(
        ("tilted_irradiance", f"{SUN} beam_normal diffuse_horizontal", {"tracking": m})
        for m in ("two_axis", "east_west_axis", "north_south_axis")
    ),
    ("shadow_height", f"{SUN} surface_azimuth overhang_depth", {}),
    ("shadow_width", f"{SUN} surface_azimuth fin_depth", {}),
    ("tilted_irradiance", f"{SUN} {FACE} global_horizontal ground_reflectance", {"radiation": "erbs"}),
    *(
        ("tilted_irradiance", f"{SUN} {FACE} global_horizontal", {"sky": m})
        for m in ("isotropic", "hay_davies", "hdkr", "perez")
    ),
    ("tilted_irradiance", f"{SUN} {FACE} beam_normal diffuse_horizontal", {"sky": "perez"}),
    ("tilted_irradiance", f"{SUN} {FACE} global_horizontal", {"ground": "bright_green_grass"}),
    ("tilted_irradiance", f"{SUN} {FACE} site_elevation", HOTTEL),
    *(
        ("tilted_irradiance", f"{SUN} {FACE}", {"radiation": "ashrae", "ashrae_table": m})
        for m in ("original", "revised")
    ),
    ("tilted_irradiance", f"{SUN} {FACE} zenith_transmittance diffuse_fraction", {"radiation": "transmittance"}),
    ("daily_extraterrestrial", "latitude day_of_year", {}),
    ("period_extraterrestrial", "latitude day_of_year hour_angle_start hour_angle_end", {}),
    *(
        ("daily_tilted", f"latitude day_of_year {FACE} daily_clearness_index", {"daily": m})
        for m in ("liu_jordan", "erbs")
    ),
    ("daily_tilted", "latitude day_of_year daily_clearness_index", {"tracking": "north_south_axis"}),
    ("daily_tilted", f"latitude day_of_year {FACE}", {**HOTTEL, "daily": "integral"}),
    ("useful_heat", f"{CLOCK} {FACE} global_horizontal {PLATE}", {}),
    ("useful_heat", f"{SUN} {FACE} beam_normal {PLATE} receiver_area", {"collector": "concentrating"}),
    ("useful_heat", f"collector_irradiance {PLATE} quadratic_loss_coefficient", {"collector": "iso_9806"}),
    (
        "outlet_temperature",
        f"collector_irradiance {PLATE.replace('collector_t', 'inlet_t')} quadratic_loss_coefficient mass_flow",
        {"collector": "iso_9806"},
    ),
    ("outlet_temperature", f"collector_irradiance {PLATE.replace('collector_t', 'inlet_t')} {ABSORBER}", {}),
    ("stagnation_temperature", "collector_irradiance optical_efficiency loss_coefficient ambient_temperature", {}),
    ("solar_fraction", "useful_heat water_volume hot_temperature cold_temperature load_duration", {}),
    ("spectral_emissive_power", "wavelength body_temperature emittance", {}),
    ("band_fraction", "wavelength_low wavelength_high body_temperature", {}),
    ("source_irradiance", "body_temperature source_diameter source_distance emittance", {}),
    ("photon_energy", "wavelength refractive_index", {}),
    ("path_transmittance", "extinction_coefficient path_length", {}),
]


def state(result, inputs, models, belt, random):
    """Inputs that have a result, and that result."""
    for _ in range(100):
        given = {name: float(random.uniform(*(belt if name == "latitude" else RANGES[name]))) for name in inputs}
        sun = {name: given[name] for name in SUN.split() if name in given}
        if "beam_normal" in given and ss.solve("solar_altitude", **sun)["solar_altitude"].magnitude < 0:
            continue  # no beam can be measured at night
        try:
            return given, ss.solve(result, models=models, **given).roots[0][result].magnitude
        except ss.NoSolutionError:
            continue  # a shadow at night, say
    pytest.fail(f"no state has a {result}")


def recovered(hidden, value, given, models):
    span = np.ptp(RANGES.get(hidden, (-90, 90)))
    try:
        roots = ss.solve(hidden, models=models, **given).roots
    except ss.UnderdeterminedError as error:
        return any(low - 1e-5 * span <= value <= high + 1e-5 * span for low, high in error.ranges) or str(error)
    except ss.SolarSymError as error:
        return str(error)
    found = [root[hidden].magnitude for root in roots]
    return any(abs(root - value) <= 1e-6 * span for root in found) or found


@pytest.mark.parametrize(("result", "inputs", "models"), CHAINS, ids=lambda part: str(part)[:40])
def test_each_input_is_found_from_the_result(result, inputs, models):
    random = np.random.default_rng(zlib.crc32(f"{result}{inputs}{models}".encode()))
    belts = BELTS if "latitude" in inputs else BELTS[:2]
    misses = []
    for belt in belts * DRAWS:
        given, value = state(result, inputs.split(), models, belt, random)
        for hidden in given:
            others = {name: number for name, number in given.items() if name != hidden} | {result: value}
            if (verdict := recovered(hidden, given[hidden], others, models)) is not True:
                misses.append((hidden, given[hidden], others, verdict))
    assert not misses
