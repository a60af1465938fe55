"""Every root is found, labelled and verified, with no first guess."""

import math
from itertools import permutations

import numpy as np
import plain_geometry as plain
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq

import solar_sym as ss

NOON = {"latitude": "32.1 N", "date": "1 March", "solar_time": "12:00", "surface_azimuth": "south"}
TEST = {"collector_irradiance": 400, "ambient_temperature": 20}
POINTS = [{"efficiency": 0.4, "collector_temperature": 30}, {"efficiency": 0.2, "collector_temperature": 40}]


def roots(name, **given):
    return [root[name].magnitude for root in ss.solve(name, **given).roots]


def test_zero_incidence_is_one_touching_root():
    assert roots("tilt", incidence_angle=0, **NOON) == approx([32.1 - plain.cooper(60)], abs=1e-9)


@pytest.mark.parametrize("seed", range(12))
def test_zero_incidence_fixes_both_angles_and_each_alone_touches(seed):
    random = np.random.default_rng(seed)
    place = random.uniform(-50, 50), random.uniform(-23, 23), random.uniform(-60, 60)
    given = dict(zip(("latitude", "declination", "hour_angle"), place, strict=True), incidence_angle=0)
    tilt, facing = 90 - plain.altitude(*place), plain.azimuth(*place)
    (both,) = ss.solve(["tilt", "surface_azimuth"], **given).roots
    assert [both["tilt"].m, both["surface_azimuth"].m] == approx([tilt, facing])
    assert roots("tilt", surface_azimuth=facing, **given) == approx([tilt], abs=1e-4)
    assert roots("surface_azimuth", tilt=tilt, **given) == approx([facing], abs=1e-3)


def test_a_miss_within_the_typed_digits_touches_with_a_note():
    given = NOON | {"tilt": "40.4 deg"}
    del given["solar_time"]
    solution = ss.solve("solar_time", incidence_angle=0, **given)
    assert solution["solar_time"].m == approx(12, abs=1e-4)
    assert "within the digits typed" in solution.notes[0]
    with pytest.raises(ss.NoSolutionError):
        ss.solve("solar_time", incidence_angle=0, **given | {"tilt": "40.6 deg"})


def test_sun_overhead_fixes_day_and_hour():
    solution = ss.solve(["day_of_year", "solar_time"], latitude=10, solar_altitude=90)
    assert [plain.cooper(root["day_of_year"].m) for root in solution.roots] == approx([10, 10])
    assert solution["solar_time"].m == approx(12)


def test_morning_and_afternoon():
    given = {"latitude": 40, "declination": 10, "solar_altitude": 30}
    hours = brentq(lambda hour: plain.altitude(40, 10, hour) - 30, 0, 180) / 15
    assert roots("solar_time", **given) == approx([12 - hours, 12 + hours])
    assert roots("solar_time", within={"solar_time": ("12:00", "24:00")}, **given) == approx([12 + hours])
    assert roots("solar_azimuth", within={"solar_time": (0, 12)}, **given) == approx(
        [plain.azimuth(40, 10, -15 * hours)]
    )
    with pytest.raises(ss.AmbiguousError, match=r"morning.*afternoon"):
        ss.solve("solar_time", **given)["solar_time"]


def test_branches_of_one_fact_are_paired():
    solution = ss.solve(["hour_angle", "solar_azimuth"], latitude=40, declination=10, solar_altitude=59.99)
    assert [np.sign([root["hour_angle"].m, root["solar_azimuth"].m]).tolist() for root in solution.roots] == [
        [-1, -1],
        [1, 1],
    ]


def test_a_date_that_the_laws_overrule_still_picks_between_roots():
    place = 40, plain.cooper(100), 25
    given = {"solar_altitude": plain.altitude(*place), "incidence_angle": plain.incidence(place, 30, 20)}
    given |= {"latitude": 40, "tilt": 30, "surface_azimuth": 20}
    assert len(roots("hour_angle", **given)) == 2
    assert roots("hour_angle", day_of_year=100, **given) == approx([25])


def test_times_wrap():
    late = roots("solar_time", clock_time="23:50", longitude=10, utc_offset=0, day_of_year=100)
    assert late == approx([(23 + 50 / 60 + (40 + plain.equation_of_time(100)) / 60) % 24])
    assert roots("longitude", clock_time=1, solar_time=23, utc_offset=-11, equation_of_time=0) == approx([165])


def test_two_unknowns_with_no_closed_form():
    place = 52, 14, 40
    day_length = 2 / 15 * brentq(lambda hour: plain.altitude(52, 14, hour), 0, 180)
    given = {"hour_angle": 40, "solar_altitude": plain.altitude(*place), "day_length": day_length}
    found = [
        (root["latitude"].m, root["declination"].m) for root in ss.solve(["latitude", "declination"], **given).roots
    ]
    assert found == [approx((-52, -14)), approx((52, 14))]


def test_every_root_of_three_coupled_unknowns():
    equations = ["x^2 + y^2 + z^2 = 14", "x * y * z = 6", "x^3 + y^3 + z^3 = 36"]
    found = ss.solve(list("xyz"), equations=equations, variables=dict.fromkeys("xyz", "")).roots
    assert {tuple(round(value.m, 6) for value in root.values()) for root in found} == set(permutations((1, 2, 3)))


def test_many_points_on_one_line_still_need_no_ambient_temperature():
    points = [{"efficiency": 0.8 - 0.01 * step, "collector_temperature": 20 + step} for step in range(12)]
    assert roots("loss_coefficient", points=points, collector_irradiance=400) == approx([4])
    with pytest.raises(ss.UnderdeterminedError, match="ive ambient_temperature"):
        ss.solve("optical_efficiency", points=points, collector_irradiance=400)


def test_two_close_roots_of_a_search_are_both_found():
    options = {"equations": ["y = (x - 3)^2 + 0.001 * sin(x - 3)^4"], "variables": {"x": "", "y": ""}}
    assert roots("x", y=1e-8, **options) == approx([3 - 1e-4, 3 + 1e-4], abs=1e-9)
    assert roots("x", y=0, **options) == approx([3], abs=1e-5)
    options["equations"] = ["y = (x - 0.7) * exp(x / (1 + x^2))"]
    assert roots("x", y=0, **options) == approx([0.7])


def test_a_side_that_only_fades_away_gives_no_root():
    plate = {"efficiency_factor": 0.9, "a1": 6, "eta0": 0.8, "collector_area": 3, "inlet_temperature": 40, **TEST}
    # The fluid's excess over stagnation decays exponentially along the plate.
    stagnation = 20 + 0.8 * 400 / 6
    flow = 3 * 6 * 0.9 / (4186 * math.log((stagnation - 40) / (stagnation - 60)))
    assert roots("mass_flow", outlet_temperature=60, **plate) == approx([flow])
    with pytest.raises(ss.NoSolutionError, match=r"most is 73\.33"):
        ss.solve("mass_flow", outlet_temperature=160, **plate)
    assert roots("x", equations=["x * exp(-x) = y"], variables={"x": "", "y": ""}, y=0) == [0]


def test_without_sun_there_is_a_heat_loss_but_no_efficiency():
    dark = {"eta0": 0.7, "a1": 4, "collector_area": 2, "ambient_temperature": 20, "collector_irradiance": 0}
    assert roots("useful_heat", collector_temperature=50, **dark) == approx([-240])
    with pytest.raises(ss.NoSolutionError, match="efficiency"):
        ss.solve("efficiency", collector_temperature=50, **dark)
    del dark["collector_irradiance"]
    rated = ss.function("useful_heat", "collector_irradiance", inlet_temperature=50, heat_removal_factor=0.5, **dark)
    assert rated(collector_irradiance=0) == approx(-120)
    curve = {"models": {"collector": "iso_9806"}, "a2": 0, "inlet_temperature": 50, "mass_flow": 4 / 4186}
    outlet = ss.function("outlet_temperature", "collector_irradiance", **curve, **dark)
    # 4 (To − 50) = −8 ((To + 50)/2 − 20)
    assert outlet(collector_irradiance=0) == approx(20)


def test_a_sunrise_just_before_midnight_on_the_clock():
    found = roots("sunrise_clock_time", sunrise_time="00:10", longitude=22.5, utc_offset=1, equation_of_time=0)
    assert found == approx([23 + 40 / 60])


def test_two_pyranometers_outrank_the_split_correlation():
    angles = {"zenith_angle": 60, "incidence_angle": 0, "tilt": 60, "day_of_year": 100, "ground_reflectance": 0}
    # 500 = Gbn/2 + Gd and 875 = Gbn + 3 Gd/4
    assert roots("beam_normal", global_horizontal=500, tilted_irradiance=875, **angles) == approx([800])


def test_two_sightings_on_one_day():
    points = [{"hour_angle": hour, "solar_altitude": plain.altitude(40, 15, hour)} for hour in (0, 45)]
    found = ss.solve(["latitude", "declination"], points=points).roots
    assert [(root["latitude"].m, root["declination"].m) for root in found] == [approx((-40, -15)), approx((40, 15))]


def test_endless_roots_ask_for_limits():
    options = {"equations": ["y = sin(x)"], "variables": {"x": "", "y": ""}, "y": 0.5}
    with pytest.raises(ss.UnderdeterminedError, match="within"):
        ss.solve("x", **options)
    assert roots("x", within={"x": (0, 7)}, **options) == approx(np.radians([30, 150, 390]))


def test_a_pole_or_a_jump_is_no_root():
    options = {"equations": ["y = 1 / (x - 2) + exp(x)"], "variables": {"x": "", "y": ""}}
    expected = [brentq(lambda x: 1 / (x - 2) + math.exp(x) - 1, *ends) for ends in ((0, 1), (1.5, 1.99))]
    assert roots("x", y=1, **options) == approx(expected)
    with pytest.raises(ss.NoSolutionError):
        ss.solve("clearness_index", diffuse_fraction="0.17", zenith_angle=30)


def test_collector_from_test_points():
    solution = ss.solve(["loss_coefficient", "optical_efficiency"], points=POINTS, **TEST)
    assert [solution["loss_coefficient"].m, solution["optical_efficiency"].m] == approx([8, 0.6])
    assert roots("efficiency_3", points=[*POINTS, {"collector_temperature": 45}], **TEST) == approx([0.1])


def test_a_test_point_at_the_ambient_temperature():
    points = [{"efficiency": 0.6, "collector_temperature": 20}, POINTS[1]]
    assert roots("loss_coefficient", points=points, **TEST) == approx([8])


def test_quadratic_curve_from_three_points():
    points = [{"efficiency": 0.8 - (3 * d + 0.02 * d * d) / 400, "collector_temperature": 20 + d} for d in (0, 25, 60)]
    names = ["optical_efficiency", "loss_coefficient", "quadratic_loss_coefficient"]
    solution = ss.solve(names, points=points, models={"collector": "iso_9806"}, **TEST)
    assert [solution[name].m for name in names] == approx([0.8, 3, 0.02])


def test_an_unnumbered_state_is_found_at_every_point():
    points = [{"solar_time": 9}, {"solar_time": 14}]
    (root,) = ss.solve("solar_altitude", points=points, latitude=40, day_of_year=100).roots
    expected = {f"solar_altitude_{i}": plain.altitude(40, plain.cooper(100), h) for i, h in ((1, -45), (2, 30))}
    assert {name: value.m for name, value in root.items()} == approx(expected)


def test_values_matter_as_well_as_names():
    loss = ss.solve("loss_coefficient", points=POINTS, collector_irradiance=400)
    assert loss["loss_coefficient"].m == approx(8)
    assert any("does not depend on ambient_temperature" in line for line in loss.assumptions)
    assert roots("incidence_angle", latitude=40, declination=10, hour_angle=0, tilt=0) == approx([30])
    assert roots("tilted_beam", solar_altitude=-5) == [0]
    assert roots("day_length", latitude=0) == approx([12])


def test_a_given_that_says_nothing_leaves_the_correlation_in_place():
    found = roots("solar_altitude", latitude=75, day_length=24, day_of_year=172, hour_angle=0)
    assert found == approx([15 + plain.cooper(172)])


@pytest.mark.parametrize("seed", range(25))
def test_daily_beam_ratio_is_the_integral_for_any_surface(seed):
    random = np.random.default_rng(seed)
    latitude, declination = random.uniform(-65, 65), random.uniform(-23, 23)
    tilt, facing = random.uniform(0, 180), random.choice([0, 180, random.uniform(-180, 180)])
    hours = np.linspace(-180, 180, 14401)
    places = [(latitude, declination, hour) for hour in hours]
    up = np.array([plain.sun(*place)[2] for place in places])
    lit = np.array([max(plain.cos_incidence(place, tilt, facing), 0) for place in places])
    given = {"latitude": latitude, "declination": declination, "tilt": tilt, "surface_bearing": facing + 180}
    assert roots("daily_beam_ratio", **given) == approx([lit[up > 0].sum() / up[up > 0].sum()], rel=2e-3, abs=1e-3)


def test_clear_day_is_the_integral_of_the_instants():
    given = {"latitude": 50, "day_of_year": 150, "tilt": 70, "surface_azimuth": -90}

    def instant(hour):
        place = 50, plain.cooper(150), 15 * hour
        up = plain.sun(*place)[2]
        return 1104 * math.exp(-0.196 / up) * max(plain.cos_incidence(place, 70, -90), 0) if up > 0 else 0

    found = roots("daily_tilted_beam", models={"radiation": "ashrae", "daily": "integral"}, **given)
    assert found == approx([quad(instant, -12, 12, limit=500)[0] * 0.0036], rel=1e-5)


def test_the_month_of_a_leap_day_is_february():
    assert roots("ashrae_a", date="2024-02-29") == [1215]
    assert roots("ashrae_a", day_of_year=60) == [1186]


def test_twenty_coupled_unknowns_need_no_first_guess():
    x = [0.5 + 0.1 * i for i in range(20)]
    rings = [(i, (i + 1) % 20, (i + 2) % 20) for i in range(20)]
    equations = [
        f"x{i}^3 + x{j}^3 + exp(x{k}) + x{i} = {x[i] ** 3 + x[j] ** 3 + math.exp(x[k]) + x[i]!r}" for i, j, k in rings
    ]
    roots = ss.solve("x1", equations=equations, variables={f"x{i}": "" for i in range(20)}).roots
    assert any(root["x1"].m == approx(0.6) for root in roots)
