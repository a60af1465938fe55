"""First-order uncertainties against Monte Carlo, and against derivatives by hand."""

import math

import numpy as np
import pytest
from pytest import approx

import solar_sym as ss

ROOF = {"latitude": 30, "day_of_year": 110, "solar_time": 10, "surface_azimuth": -45}
CLEAR_DAY = {"models": {"radiation": "ashrae", "daily": "integral"}, "day_of_year": 21, "surface_azimuth": 20}
CURVE = {"collector_temperature_1": 30, "collector_temperature_2": 60, "collector_temperature_3": 90, "points": 3}
CASES = {
    "forward": (
        "tilted_irradiance",
        ROOF,
        {"global_horizontal": (750, 10), "tilt": (20, 1), "ground_reflectance": (0.3, 0.03)},
    ),
    "numeric": (
        "tilt",
        ROOF | {"within": {"tilt": (35, 90)}},
        {"tilted_irradiance": (780, 3), "global_horizontal": (750, 2)},
    ),
    "simultaneous": (
        "loss_coefficient",
        CURVE | {"models": {"collector": "iso_9806"}},
        {
            "efficiency_1": (0.7635, 0.001),
            "efficiency_2": (0.636, 0.001),
            "efficiency_3": (0.4815, 0.002),
            "collector_irradiance": (1000, 10),
            "ambient_temperature": (20, 0.5),
        },
    ),
    "integral": ("daily_tilted", CLEAR_DAY, {"latitude": (35, 0.5), "tilt": (30, 1)}),
}


@pytest.mark.parametrize("case", CASES)
def test_agrees_with_monte_carlo(case):
    name, exact, uncertain = CASES[case]
    sigma = ss.solve(name, **exact, **{n: f"{mean} ± {s}" for n, (mean, s) in uncertain.items()}).uncertainty[name].m
    draws = np.random.default_rng(1).normal(size=(len(uncertain), 150))
    # Uncorrelated and of unit variance exactly, so that a few draws are enough.
    draws -= draws.mean(axis=1, keepdims=True)
    draws = np.linalg.solve(np.linalg.cholesky(np.cov(draws)), draws)
    samples = [{n: mean + s * z for (n, (mean, s)), z in zip(uncertain.items(), row, strict=True)} for row in draws.T]
    assert sigma == approx(np.std([ss.solve(name, **exact, **sample)[name].m for sample in samples], ddof=1), rel=0.03)


def test_the_budget_names_each_share():
    given = {"optical_efficiency": "0.6 ± 0.006", "loss_coefficient": 8, "ambient_temperature": 20}
    solution = ss.solve("efficiency", collector_irradiance=500, collector_temperature="40 ± 0.5 °C", **given)
    assert solution.uncertainty["efficiency"].m == approx(math.hypot(0.006, 0.008))
    assert "64.0 %" in str(solution)
    assert "36.0 %" in str(solution)
    assert solution.to_dict()["roots"][0]["efficiency"]["uncertainty"] == approx(0.01)


def test_the_uncertainty_of_a_temperature_is_a_difference():
    given = {"optical_efficiency": 0.6, "loss_coefficient": 8, "ambient_temperature": 20}
    solution = ss.solve("stagnation_temperature", collector_irradiance="800 W/m2 ± 2 %", **given)
    assert solution.uncertainty["stagnation_temperature"].to("K").m == approx(1.2)


def test_each_root_has_its_own():
    solution = ss.solve("wavelength", body_temperature="5800 ± 10", spectral_emissive_power=4e7)
    assert len({round(root.uncertainty["wavelength"].m, 6) for root in solution.roots}) == 2


def test_a_stationary_point_is_not_passed_off_as_exact():
    solution = ss.solve("solar_altitude", latitude=40, declination=10, hour_angle="0 ± 5")
    assert any("far from linear" in note for note in solution.notes)
