"""A year from the command line and from a problem file, and the files that it saves."""

import json

import pandas as pd
import pytest
from weather.weather_files import SOUTH, epw, kwh, on_surface, sky

import solar_sym as ss
from solar_sym.cli import main

PROBLEM = 'title = "Roof"\n[given]\nsurface_azimuth = "south"\n[year]\nweather = "site.epw"\noptimize = "tilt"\n'


@pytest.fixture
def path(saved):
    return saved(epw(sky("2021-03-30")), "site.epw")


@pytest.fixture
def run(capsys):
    def command(*words):
        with pytest.raises(SystemExit) as exit:
            main([str(word) for word in words])
        return exit.value.code, *capsys.readouterr()

    return command


def test_json(run, path):
    status, out, _ = run("year", path, "tilt=35", "surface_azimuth=south", "--json")
    data, frame = json.loads(out), sky("2021-03-30")
    expected = pytest.approx(kwh(frame, on_surface(frame, 35, 180)), rel=4e-3)
    assert (status, data["roots"][0]["annual_tilted"]) == (0, {"value": expected, "unit": "kWh/m^2"})
    assert (data["monthly"]["month"], data["hours"], data["site"]["format"]) == ([3, 4], 96, "EPW")
    assert "not a whole year" in data["notes"][0]


def test_an_hour_and_the_tables(run, path, tmp_path):
    hourly, monthly = tmp_path / "hours.csv", tmp_path / "months.xlsx"
    options = ["--hour", "30 March 12:30", "--hourly", hourly, "--monthly", monthly, "--json"]
    status, out, _ = run("year", "tilt=35", path, "surface_azimuth=south", *options)
    hours = pd.read_csv(hourly, index_col="time")["tilted_irradiance [W/m^2]"]
    assert status == 0
    assert json.loads(out)["roots"][0]["tilted_irradiance"]["value"] == pytest.approx(hours["2021-03-30 12:30:00"])
    assert pd.read_excel(monthly)["tilted [kWh/m^2]"].sum() == pytest.approx(hours.sum() / 1000)


def test_bad_input_has_status_2(run, saved):
    for words, message in [
        ([saved("junk"), "tilt=3"], "as weather"),
        (["tilt=3"], "Name the weather"),
        (["no.epw"], "no file"),
    ]:
        status, out, err = run("year", *words)
        assert (status, out) == (2, "")
        assert message in err


def test_a_problem_file_finds_its_weather_beside_it(run, path, saved):
    problem = saved(PROBLEM, "roof.toml")
    best = ss.year(path, surface_azimuth="south", optimize="tilt")["tilt"]
    assert ss.load(problem).solve()["tilt"] == best
    for verb in ("solve", "year"):
        assert json.loads(run(verb, problem, "--json")[1])["roots"][0]["tilt"]["value"] == best.m
    status, sheet, _ = run("solve", problem, "--questions")
    assert (status, "is greatest" in sheet, "kWh" in sheet) == (0, True, False)
    assert "tilted_irradiance" in ss.load(saved(PROBLEM + "hour = 12", "hour.toml")).solve()
    with pytest.raises(ss.InputError, match="Did you mean weather"):
        ss.load(saved(PROBLEM.replace("weather", "wether"), "slip.toml")).solve()


def test_weather_on_the_command_line_is_not_sought_beside_the_problem(run, path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "roofs").mkdir()
    (tmp_path / "roofs/south.toml").write_text('find = "annual_tilted"\n[given]\ntilt = 35\nsurface_azimuth = 0\n')
    _, out, _ = run("year", path.name, "roofs/south.toml", "--json")
    frame = sky("2021-03-30")
    expected = pytest.approx(kwh(frame, on_surface(frame, 35, 180)), rel=4e-3)
    assert json.loads(out)["roots"][0]["annual_tilted"]["value"] == expected


@pytest.mark.parametrize(
    "given", [SOUTH, {"optimize": "tilt", "surface_azimuth": 0}, {"optimize": "tilt,surface_azimuth"}]
)
def test_the_document(saved, tmp_path, given):
    result = ss.year(saved(epw(sky("2021-03-30"), "<b>Roof & $1")), **given)
    page = result.save(tmp_path / "year.html").read_text("utf-8")
    for part in ("Site", "Assumptions", "Month by month", "April", "Notes", "&lt;b&gt;Roof &amp; $1"):
        assert part in page
    assert page.count("<figcaption") == (2 if "optimize" in given else 1)
    assert f"{result.monthly['tilted'][4]:.1f}" in page
