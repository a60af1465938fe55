"""optimize, against calculus and scipy."""

import math

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

import solar_sym as ss

SUN = {"latitude": 40, "declination": 10, "hour_angle": -40}
PLAIN = {"x": "", "y": "", "z": ""}


def sun_vector(latitude, declination, hour_angle):
    """Southward, westward and upward."""
    phi, delta, omega = np.radians([latitude, declination, hour_angle])
    return (
        np.sin(phi) * np.cos(delta) * np.cos(omega) - np.cos(phi) * np.sin(delta),
        np.cos(delta) * np.sin(omega),
        np.sin(phi) * np.sin(delta) + np.cos(phi) * np.cos(delta) * np.cos(omega),
    )


def values(solution, name):
    return [root[name].magnitude for root in solution.roots]


def test_best_tilt_for_a_clear_january_day(tmp_path):
    models = {"radiation": "hottel", "climate": "midlatitude_winter", "daily": "integral"}
    site = {"latitude": 35, "day_of_year": 21, "site_elevation": 500, "solar_constant": 1353}
    best = ss.optimize(maximize="daily_tilted", over="tilt", models=models, surface_azimuth=0, **site)
    assert best["tilt"].magnitude == pytest.approx(59.544, abs=0.01)
    assert best["daily_tilted"].to("MJ/m^2").magnitude == pytest.approx(20.7684, abs=1e-3)
    page = best.save(tmp_path / "best.md").read_text("utf-8")
    assert "Working at the best point" in page
    assert (tmp_path / "best-figure-1.svg").exists()


def test_least_incidence_leaves_the_westward_part():
    south, west, up = sun_vector(**SUN)
    best = ss.optimize(minimize="incidence_angle", over="tilt", surface_azimuth="south", **SUN)
    assert best["tilt"].magnitude == pytest.approx(math.degrees(math.atan2(south, up)), abs=1e-5)
    assert best["incidence_angle"].magnitude == pytest.approx(math.degrees(math.asin(abs(west))), abs=1e-9)
    assert best["zenith_angle"].magnitude == pytest.approx(math.degrees(math.acos(up)))
    assert best.notes == []


@pytest.mark.parametrize(
    "sun", [SUN, SUN | {"latitude": -40, "hour_angle": 0}, SUN | {"latitude": -9, "hour_angle": 1}]
)
def test_two_variables_face_the_sun_across_the_wrap(sun):
    south, west, up = sun_vector(**sun)
    best = ss.optimize(maximize="tilted_beam", over=["tilt", "surface_azimuth"], beam_normal=800, **sun)
    assert best["tilt"].magnitude == pytest.approx(math.degrees(math.acos(up)), abs=1e-4)
    assert best["surface_azimuth"].magnitude == pytest.approx(math.degrees(math.atan2(west, south)), abs=1e-4)
    assert not any("bound" in note for note in best.notes)


def test_the_contours_have_units(tmp_path):
    best = ss.optimize(maximize="tilted_beam", over=["tilt", "surface_azimuth"], beam_normal=800, **SUN)
    drawing = best.save(tmp_path / "best.svg").read_text("utf-8")
    assert all(label in drawing for label in ("Tilt (°)", "Surface azimuth (°)", "(W/m²)"))


def test_the_global_peak_beats_a_nearer_local_one():
    equation = "y = exp(-(x - 1)^2) + 1.1*exp(-(x - 60)^2)"
    best = ss.optimize(maximize="y", over="x", equations=[equation], variables=PLAIN)
    assert best["x"].magnitude == pytest.approx(60)


def test_a_curved_valley():
    best = ss.optimize(minimize="y", over=["x", "z"], equations=["y = 100*(z - x^2)^2 + (1 - x)^2"], variables=PLAIN)
    assert (best["x"].magnitude, best["z"].magnitude) == pytest.approx((1, 1), abs=1e-6)


def test_an_open_domain_gives_wiens_peak():
    best = ss.optimize(maximize="spectral_emissive_power", over="wavelength", body_temperature="5777 K")
    assert best["wavelength"].to("um").magnitude == pytest.approx(2897.771955 / 5777, rel=1e-6)


def test_own_equation_on_top_of_the_catalog():
    def work(t):
        return (0.8 - 4 * (t - 20) / 900) * (1 - 293.15 / (t + 273.15))

    expected = minimize_scalar(lambda t: -work(t), bounds=(20, 200), options={"xatol": 1e-9})
    collector = {"eta0": 0.8, "a1": 4, "ambient_temperature": 20, "collector_irradiance": 900}
    equation = "P = efficiency*(1 - ambient_temperature/collector_temperature)"
    best = ss.optimize(
        maximize="P", over="collector_temperature", equations=[equation], variables={"P": ""}, **collector
    )
    assert best["collector_temperature"].magnitude == pytest.approx(expected.x, abs=1e-4)


def test_an_objective_that_is_found_numerically():
    best = ss.optimize(maximize="y", over="x", equations=["y + exp(y) = x*(4 - x)"], variables=PLAIN)
    y = best["y"].magnitude
    assert (best["x"].magnitude, y + math.exp(y)) == pytest.approx((2, 4))


def test_equal_peaks_are_several_roots():
    best = ss.optimize(maximize="y", over="x", equations=["y = 3 - (x^2 - 4)^2"], variables=PLAIN)
    assert values(best, "x") == pytest.approx([-2, 2])
    assert best["y"].magnitude == pytest.approx(3)
    with pytest.raises(ss.AmbiguousError):
        best["x"]


@pytest.mark.parametrize(("within", "tilt", "words"), [(None, 0, "its domain"), ({"tilt": (10, 60)}, 10, "limits")])
def test_a_bound_is_said(within, tilt, words):
    best = ss.optimize(maximize="sky_view_factor", over="tilt", within=within)
    assert best["tilt"].magnitude == tilt
    assert any("lower bound" in note and words in note for note in best.notes)


def test_limits_on_another_variable_are_a_constraint():
    wall = {"latitude": 40, "declination": 20, "tilt": 90, "surface_azimuth": "north"}
    best = ss.optimize(minimize="incidence_angle", over="solar_time", within={"solar_altitude": (0, 90)}, **wall)
    half_day = math.degrees(math.acos(-math.tan(math.radians(40)) * math.tan(math.radians(20)))) / 15
    assert values(best, "solar_time") == pytest.approx([12 - half_day, 12 + half_day])
    assert any("bound" in note for note in best.notes)


def test_limits_that_run_through_midnight():
    night = {"solar_time": ("22:00", "3:00")}
    best = ss.optimize(maximize="solar_altitude", over="solar_time", within=night, latitude=40, declination=10)
    assert best["solar_time"].magnitude == pytest.approx(3)


def test_a_plateau_is_a_range():
    south, _, up = sun_vector(**SUN)
    with pytest.raises(ss.UnderdeterminedError, match="no one best tilt") as error:
        ss.optimize(minimize="tilted_beam", over="tilt", surface_azimuth=0, beam_normal=800, **SUN)
    assert error.value.ranges[0] == pytest.approx((90 + math.degrees(math.atan2(south, up)), 180))


def test_a_ridge_is_not_a_point():
    with pytest.raises(ss.UnderdeterminedError, match="whole line"):
        ss.optimize(maximize="solar_altitude", over=["latitude", "declination"], hour_angle=0)


def test_a_variable_that_does_not_matter_at_the_best_is_said():
    overhead = {"latitude": 10, "declination": 10, "hour_angle": 0, "beam_normal": 800}
    best = ss.optimize(maximize="tilted_beam", over=["tilt", "surface_azimuth"], **overhead)
    assert best["tilt"].magnitude == 0
    assert any("every surface_azimuth" in note for note in best.notes)


@pytest.mark.parametrize(
    ("goal", "over", "given"),
    [
        ({"maximize": "useful_heat"}, "collector_area", {"efficiency": 0.5, "collector_irradiance": 800}),
        ({"minimize": "useful_heat"}, "collector_area", {"efficiency": 0.5, "collector_irradiance": 800}),
        ({"maximize": "air_mass"}, "solar_time", {"latitude": 40, "declination": 10}),
        ({"maximize": "heat_removal_factor"}, "mass_flow", {"efficiency_factor": 0.9, "a1": 5, "collector_area": 2}),
    ],
)
def test_a_best_that_is_only_approached_is_no_answer(goal, over, given):
    with pytest.raises(ss.NoSolutionError, match="within="):
        ss.optimize(over=over, **goal, **given)


def test_uncertain_givens_carry_to_the_objective_and_the_best_point():
    equation = "y = z*x - x^2"  # greatest at z/2, where it is z²/4
    best = ss.optimize(maximize="y", over="x", z="6 ± 0.1", equations=[equation], variables=PLAIN)
    assert best.uncertainty["x"].magnitude == pytest.approx(0.05, rel=1e-4)
    assert best.uncertainty["y"].magnitude == pytest.approx(0.3, rel=1e-6)
    assert "Uncertainty" in str(best)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"over": "tilt"}, "maximize or minimize"),
        ({"maximize": "tilt", "minimize": "tilt", "over": "tilt"}, "maximize or minimize"),
        ({"maximize": "sky_view_factor"}, "what to vary"),
        ({"maximize": "sky_view_factor", "over": ["tilt", "latitude", "declination"]}, "what to vary"),
        ({"maximize": "sky_view_factor", "over": "tilt", "tilt": 3}, "cannot be given too"),
        ({"maximize": "sky_view_factor", "over": "tilt", "ground_view_factor": 0.2}, "no freedom"),
    ],
)
def test_bad_input(arguments, words):
    with pytest.raises(ss.InputError, match=words):
        ss.optimize(**arguments)


def test_a_small_best_in_a_wide_domain_is_on_no_bound():
    variables = {"cost": "", "x": {"unit": "", "domain": [0, 1e9]}}
    best = ss.optimize(minimize="cost", over="x", equations=["cost = 2000 * x + 0.008 / x"], variables=variables)
    assert best["x"].magnitude == pytest.approx((0.008 / 2000) ** 0.5)
    assert not best.notes


def test_an_equation_that_the_plan_passed_by_takes_no_freedom():
    given = {"latitude": -33, "date": "21 June", "solar_time": "11:50", "global_horizontal": 500}
    given["models"] = {"sky": "perez"}
    best = ss.optimize(maximize="tilted_irradiance", over=["tilt", "surface_azimuth"], **given)
    tilt, azimuth = best["tilt"].magnitude, best["surface_azimuth"].magnitude
    for more, further in ((1, 0), (-1, 0), (0, 1), (0, -1)):
        beside = ss.solve("tilted_irradiance", tilt=tilt + more, surface_azimuth=azimuth + further, **given)
        assert beside["tilted_irradiance"] < best["tilted_irradiance"]
