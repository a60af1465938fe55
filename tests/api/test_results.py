"""The public surface: what a solution gives back, and the catalog's views."""

import json

import pint
import pytest
import sympy as sp
from pytest import approx

import solar_sym as ss

NOON = {"latitude": "32.1 N", "date": "1 March", "solar_time": "12:00", "surface_azimuth": "south"}


@pytest.fixture(scope="module")
def tilt():
    return ss.solve("tilt", incidence_angle=0, **NOON)


def test_every_public_name_imports():
    assert all(getattr(ss, name) is not None for name in ss.__all__)


def test_results_are_quantities_of_the_application_registry(tilt):
    assert (tilt["tilt"] + pint.Quantity(1, "deg")).m_as("deg") == approx(41.394, abs=1e-3)
    assert tilt["declination"].m == approx(-8.294, abs=1e-3)
    assert tilt["Solar altitude"].m == approx(49.606, abs=1e-3)
    with pytest.raises(KeyError, match="Did you mean tilt"):
        tilt["tlit"]


def test_plain_data(tilt):
    data = json.loads(json.dumps(tilt.to_dict()))
    assert data["roots"] == [{"tilt": {"value": approx(40.393705065), "unit": "deg"}}]
    assert (data["assumptions"], data["notes"]) == (tilt.assumptions, [])


def test_prints_for_a_terminal_latex_and_a_notebook(tilt):
    assert "40.39°" in str(tilt)
    assert r"\beta" in tilt.latex()
    assert "$" in tilt._repr_markdown_()


def test_a_given_comes_back_converted():
    assert ss.solve("tilt", tilt=30)["tilt"].m == 30
    assert ss.solve("load_energy", load_energy="3.6 MJ", units={"load_energy": "kWh"})["load_energy"].m == approx(1)
    rise = ss.solve("temperature_rise", hot_temperature=60, cold_temperature=20, units={"temperature_rise": "°F"})
    assert rise["temperature_rise"].m == approx(72)
    assert rise["temperature_rise"].m_as("K") == approx(40)


def test_views_are_read_only():
    for view in (ss.variables, ss.equations, ss.constants):
        with pytest.raises(TypeError):
            view["tilt"] = None
    assert ss.variables["tilt"].domain == (0, 180)
    assert ss.variables["ghi"].unit == pint.Unit("W/m^2")
    assert ss.constants["stefan_boltzmann_constant"].m_as("W/m^2/K^4") == approx(5.670374419e-8)


def test_an_equation_solves_for_each_variable():
    s = ss.symbols
    (loss,) = ss.equations["flat_plate"].solve_for("loss_coefficient")
    excess = s.collector_temperature - s.ambient_temperature
    assert sp.simplify(loss - (s.optical_efficiency - s.efficiency) * s.collector_irradiance / excess) == 0
    assert len(ss.equations["altitude"].solve_for("hour_angle")) == 2
    with pytest.raises(ss.InputError, match="does not hold tilt"):
        ss.equations["altitude"].solve_for("tilt")


def test_own_sympy_equation_joins_the_catalog():
    power, area = ss.Variable("power", "W"), ss.Variable("area", "m^2")
    own = {"equations": [sp.Eq(power.symbol, area.symbol * ss.symbols.tilted_beam / 5)], "variables": [power, area]}
    solution = ss.solve("area", power="1 kW", beam_normal=800, incidence_angle=60, **own)
    assert solution["area"].m == approx(12.5)
    assert "Your equation" in str(solution)


def test_own_law_takes_the_place_of_a_correlation():
    solution = ss.solve("declination", day_of_year=10, equations=["declination = 2 deg * day_of_year"])
    assert solution["declination"].m == approx(20)
