"""What a worked solution and a formula's document say."""

import subprocess
import sys

import pytest
from report.problems import document, outcome

import solar_sym as ss
from solar_sym.report.document import Paragraph
from solar_sym.report.printers.terminal import terminal
from solar_sym.report.worked import solution_document


def page(name):
    return " ".join(terminal(document(name)).split())


def test_the_parts_stand_in_order():
    text = page("noon tilt")
    parts = ["Given", "32.1° (north) 32.1 N", "Find the tilt β", "Assumptions", "Cooper", "Working", "1. ", "Answer"]
    assert sorted(parts, key=text.index) == parts
    assert "δ = 23.45° sin(360° (284 + n)/365) = 23.45° sin(360° (284 + 60)/365) = −8.294°" in text
    assert "Tilt: β = 40.39°" in text


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("noon tilt", "This form holds for γ = 0° and ω = 0°"),
        ("one tilt", "β = −17.9°, is dropped: it lies outside the domain"),
        ("afternoon", "which is dropped: it lies outside the limits"),
        ("side fin", "is dropped: there the sun is behind the wall"),
        ("two times", "Solution 1 (morning)"),
        ("two times", "Solution 2 (afternoon)"),
        ("past midnight", "+ E + 24 h"),
        ("polar day", "Since −tan φ tan δ < −1"),
        ("night", "the sun is below the horizon: G_T,b = 0 W/m²"),
        ("perez", "Since 0.22 < k_T ≤ 0.8"),
        ("search", "β is found numerically"),
        ("search", "G_T = G_T,b + G_T,d + G_T,r"),
        ("five terms backwards", "a sin ω + b cos ω = c"),
        ("two points", "(400 W/m²) (0.2 − 0.4)/(30 °C − 40 °C) = 8 W/(m² K)"),
        ("three points", "Subtract the first from the others, to eliminate η₀"),
        ("hot plate", "(348.15 K)⁴"),
        ("radiating", "(278.15 K)⁴"),
        ("load", "E_L = 9.000 kWh"),
        ("integral", "evaluated numerically"),
    ],
)
def test_it_says(name, said):
    assert said in page(name)


def test_only_the_piece_that_applies_is_shown():
    assert "otherwise" not in page("perez")


def test_a_default_is_an_assumption_and_no_step():
    assumptions, _, working = page("past midnight").partition("Working")
    assert "t_DST = 0 h" in assumptions
    assert "aylight" not in working


def test_steps_that_roots_share_are_printed_once():
    assert page("five terms backwards").count("Find δ") == 1


def test_questions_leave_out_the_working_and_the_answer():
    text = terminal(solution_document(outcome("noon tilt"), questions=True))
    assert "32.1 N" in text
    assert not any(part in text for part in ("Working", "Answer", "40.39"))


def test_a_callers_section_stands_before_the_answer():
    text = terminal(solution_document(outcome("noon tilt"), sections=[Paragraph("A budget.")]))
    assert text.index("Working") < text.index("A budget.") < text.index("Answer")


def test_a_formula_shows_its_algebra_and_its_condition():
    text = str(ss.formula("tilt", ["latitude", "declination"], incidence_angle=0, hour_angle=0, surface_azimuth=0))
    working, _, result = text.partition("Result")
    assert "cos θ = cos(φ − δ − β)" in working
    assert "β = φ − δ\n" in result
    assert "β ≥ 0°" in result


def test_each_branch_of_a_formula_has_its_condition():
    result = str(ss.formula("hour_angle", ["latitude", "declination", "solar_altitude"])).partition("Result")[2]
    branches = result.split("Branch ")[1:]
    assert sorted("ω = −arccos" in branch for branch in branches) == [False, True]
    assert all("≤ 1" in branch for branch in branches)


def test_printing_draws_nothing():
    code = (
        "import sys, solar_sym as ss\n"
        "text = str(ss.solve('solar_altitude', latitude=40, declination=0, hour_angle=15))\n"
        "sys.exit('Answer' not in text or bool({'matplotlib', 'typst', 'pypandoc'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
