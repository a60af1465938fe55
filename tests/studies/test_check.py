"""check, on workings whose slips are made here in plain arithmetic."""

import math

import pytest

import solar_sym as ss

EARLY = {"latitude": 40, "declination": 20, "hour_angle": -80}
ROOF = {"tilt": 30, "surface_azimuth": 10}
CLOCK = {"clock_time": "12:00", "longitude": "80 W", "utc_offset": -5, "equation_of_time": "10 min"}
TWO_TIMES = {"latitude": 40, "declination": 10, "solar_altitude": 30}


def sin(degrees):
    return math.sin(math.radians(degrees))


def cos(degrees):
    return math.cos(math.radians(degrees))


def altitude(latitude, declination, hour_angle):
    return math.degrees(
        math.asin(sin(latitude) * sin(declination) + cos(latitude) * cos(declination) * cos(hour_angle))
    )


def arcsine_azimuth(declination, hour_angle, alpha):
    return math.degrees(math.asin(cos(declination) * sin(hour_angle) / cos(alpha)))


def incidence(alpha, azimuth, facing=10):
    return math.degrees(math.acos(cos(alpha) * sin(30) * cos(azimuth - facing) + sin(alpha) * cos(30)))


ALPHA = altitude(**EARLY)
# At that hour the sun is north of east, where the arcsine fails.
BY_ARCSINE = arcsine_azimuth(20, -80, ALPHA)
AZIMUTH = -180 - BY_ARCSINE


@pytest.mark.parametrize(
    ("claim", "ok"),
    [("-8", True), ("-8.3", True), ("-8.29", True), ("-8°18'", True), ("-0.145 rad", True), (-8.3, True)]
    + [(claim, False) for claim in ("-8.30", "-8.2", "-9", "8.3", "-40")],
)
def test_right_means_to_the_digits_typed(claim, ok):
    assert 23.45 * sin(360 * (284 + 60) / 365) == pytest.approx(-8.2937, abs=1e-4)
    report = ss.check({"declination": claim}, date="1 March")
    assert (report.ok, report.wrong) == (ok, [] if ok else ["declination"])


def test_carrying_ones_own_rounding_is_right():
    claims = {"solar_altitude": "49.90", "declination": "-8"}
    assert dict(ss.check(claims, latitude=32.1, date="1 March", solar_time=12).marks) == {
        "declination": "right",
        "solar_altitude": "right",
    }
    assert not ss.check({"solar_altitude": "49.90"}, latitude=32.1, date="1 March", solar_time=12).ok


def test_a_slip_is_carried_through_a_value_that_the_shortest_route_skips():
    claims = {"incidence_angle": f"{incidence(17, AZIMUTH):.2f}", "solar_altitude": "17.0"}
    report = ss.check(claims, **EARLY, **ROOF)
    assert list(report.marks.items()) == [("solar_altitude", "wrong"), ("incidence_angle", "carried")]
    assert report.wrong == ["solar_altitude"]
    assert "right given the earlier slip" in " ".join(str(report).split())


def test_a_slip_is_carried_through_the_textbook_arcsine():
    claims = {"solar_altitude": "52.0", "solar_azimuth": f"{arcsine_azimuth(10, -30, 52):.2f}"}
    report = ss.check(claims, latitude=40, declination=10, hour_angle=-30)
    assert dict(report.marks) == {"solar_altitude": "wrong", "solar_azimuth": "carried"}
    assert not report.causes


def test_a_second_slip_is_wrong_too_and_in_the_order_of_the_working():
    report = ss.check({"incidence_angle": "33.33", "solar_altitude": "17.00"}, **EARLY, **ROOF)
    assert report.wrong == ["solar_altitude", "incidence_angle"]


def test_a_slip_is_carried_through_simultaneous_equations():
    points = [{"efficiency": 0.4, "collector_temperature": 30}, {"efficiency": 0.2, "collector_temperature": 40}]
    report = ss.check({"a1": "7", "eta0": "0.575"}, points=points, collector_irradiance=400, ambient_temperature=20)
    assert sorted(report.marks.values()) == ["carried", "wrong"]


@pytest.mark.parametrize(
    ("claims", "wrong"),
    [
        ({"hour_angle": "59.0", "solar_time": "15:56"}, 0),
        ({"hour_angle": "-59.0", "solar_time": "8:04"}, 0),
        ({"hour_angle": "-59.0", "solar_time": "15:56"}, 1),
    ],
)
def test_any_root_counts_but_only_one_at_a_time(claims, wrong):
    assert altitude(40, 10, 59.015) == pytest.approx(30, abs=1e-3)
    assert len(ss.check(claims, **TWO_TIMES).wrong) == wrong


@pytest.mark.parametrize(
    ("name", "claim", "given", "words"),
    [
        ("declination", f"{23.45 * math.sin(360 * 384 / 365):.2f}", {"day_of_year": 100}, "radian mode"),
        ("solar_altitude", f"{math.radians(ALPHA):.4f}", EARLY, "radian mode"),
        ("air_mass", f"{1 / math.cos(50):.4f}", {"zenith_angle": 50}, "radian mode"),
        ("solar_azimuth", f"{BY_ARCSINE:.2f}", EARLY, "quadrant"),
        ("incidence_angle", f"{incidence(ALPHA, BY_ARCSINE):.2f}", EARLY | ROOF, "quadrant"),
        ("solar_azimuth", f"{-AZIMUTH:.2f}", EARLY, "west of south is positive"),
        ("solar_azimuth", f"{AZIMUTH + 180:.2f}", EARLY, "not from north"),
        ("incidence_angle", f"{incidence(ALPHA, AZIMUTH, -10):.2f}", EARLY | ROOF, "sign convention"),
        ("solar_altitude", f"{altitude(40, -20, -80):.2f}", EARLY, "sign of"),
        ("solar_time", "11:30", CLOCK, "sign of equation_of_time"),
        ("solar_time", "12:30", CLOCK, "convention of longitude"),
        ("solar_time", "11:50", CLOCK | {"daylight_saving": 1}, "daylight saving was forgotten"),
        ("solar_time", "12:50", CLOCK | {"daylight_saving": 1}, "not added"),
        ("emissive_power", f"{5.670374e-8 * 100**4:.3f}", {"body_temperature": "100 °C"}, "°C for K"),
        ("body_temperature", f"{2897.77 / 5:.1f} °C", {"peak_wavelength": 5}, "°C for K"),
        ("load_energy", f"{4186 * 313.15e-4:.1f}", {"water_mass": 100, "temperature_rise": 40}, "273.15"),
    ],
)
def test_the_likely_cause(name, claim, given, words):
    report = ss.check({name: claim}, **given)
    assert report.wrong == [name]
    assert words in report.causes[name]


def test_slips_are_replayed_in_ones_own_equations():
    own = {"equations": ["y = 3*x - 2*z"], "variables": {"x": "", "y": "", "z": ""}}
    assert "sign" in ss.check({"y": "23.00"}, x=5, z=4, **own).causes["y"]
    assert not ss.check({"y": "21.00"}, x=5, z=4, **own).causes


def test_the_report_as_data_and_as_a_document(tmp_path):
    report = ss.check({"sky_view_factor": "25 %"}, tilt=60)
    entry = report.to_dict()["claims"]["sky_view_factor"]
    assert (entry["mark"], entry["claimed"], entry["value"]) == ("wrong", 0.25, pytest.approx(0.75))
    assert "Likely cause" in report.save(tmp_path / "marked.md").read_text("utf-8")


@pytest.mark.parametrize("claims", [{}, ["tilt"], {"tlit": 3}, {"zenith": "soon"}, {"zenith": 3, "zenith_angle": 3}])
def test_bad_input(claims):
    with pytest.raises(ss.InputError):
        ss.check(claims, solar_altitude=30)


@pytest.mark.parametrize(
    ("claim", "right"), [("41900 kJ", True), ("41 900 kJ", True), ("42000 kJ", False), ("41900.0 kJ", False)]
)
def test_zeros_that_only_hold_the_place(claim, right):
    # 200 kg × 4.186 kJ/(kg K) × 50 K = 41,860 kJ
    assert ss.check({"load_energy": claim}, water_volume=200, temperature_rise=50).ok is right
