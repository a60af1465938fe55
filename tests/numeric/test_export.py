"""Exports are run by their own compilers and programs, and compared with `solve`."""

import json
import subprocess
import sys

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_allclose

import solar_sym as ss
from solar_sym.cli import main

NAN = float("nan")
# What to find, the inputs, the fixed givens and the options, and rows of inputs.
CASES = {
    "perez": (
        ["tilted_irradiance"],
        ["day_of_year", "solar_time", "global_horizontal"],
        {"latitude": 35, "tilt": 30, "surface_azimuth": 10, "models": {"sky": "perez"}},
        [(100, 9.5, 500), (355, 16.7, 30), (172, 12, 0), (10, 23, 5), (400, 12, 500), (100, 12, -1)],
    ),
    "inverse": (
        ["clock_time", "solar_azimuth"],
        ["solar_altitude", "day_of_year"],
        {"latitude": -33.9, "longitude": 151.2, "utc_offset": 10, "root": "highest"},
        [(20, 10), (-5, 200), (80, 172)],
    ),
    "tracker": (
        ["tilt", "air_mass"],
        ["latitude", "hour_angle"],
        {"declination": 10, "models": {"tracking": "east_west_axis", "air_mass": "kasten_young"}},
        [(50, -30), (-20, 45), (0, 0)],
    ),
}


def run(*words):
    with pytest.raises(SystemExit) as stop:
        main(["export", *map(str, words)])
    return stop.value.code


def export(case, path):
    find, inputs, fixed, _ = CASES[case]
    words = [f"{name}={value}" for name, value in fixed.items() if name not in ("models", "root")]
    words += [f"--model={slot}={choice}" for slot, choice in fixed.get("models", {}).items()]
    words += ["--root", fixed["root"]] if "root" in fixed else []
    assert run(*find, "--inputs", ",".join(inputs), *words, "-o", path) == 0
    return find[0] if len(find) == 1 else "calculate"


def expected(case, **changed):
    find, inputs, fixed, rows = CASES[case]
    given = {name: value for name, value in fixed.items() if name != "root"} | changed

    def answer(row):
        try:
            roots = ss.solve(find, **dict(zip(inputs, row, strict=True)), **given).roots
        except (ss.InputError, ss.NoSolutionError):
            return [NAN] * len(find)
        return max([root[name].magnitude for name in find] for root in roots)

    return [answer(row) for row in rows]


def output(*command, **options):
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, check=True, **options).stdout


def assert_as_solved(text, case):
    found = np.array(text.split(), float).reshape(len(CASES[case][3]), -1)
    assert_allclose(found, expected(case), rtol=1e-10, atol=1e-12)


@pytest.mark.parametrize("case", CASES)
def test_python(case, tmp_path):
    name = export(case, tmp_path / "made.py")
    script = f"""{(tmp_path / "made.py").read_text("utf-8")}
for row in {CASES[case][3]}:
    result = {name}(*row)
    print(*(result.values() if isinstance(result, dict) else [result]))
"""
    # Without site-packages, to show that it stands alone.
    assert_as_solved(output(sys.executable, "-I", "-S", "-c", script), case)


@pytest.mark.parametrize("case", CASES)
def test_c(case, tmp_path, program):
    name, (find, _, _, rows) = export(case, tmp_path / "made.c"), CASES[case]
    fields = [f".{field}" for field in find] if len(find) > 1 else [""]
    calls = "".join(f'printf("%.17g\\n", {name}{row}{field});' for row in rows for field in fields)
    (tmp_path / "main.c").write_text(f'#include <stdio.h>\n#include "made.c"\nint main(void) {{ {calls} return 0; }}\n')
    flags = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"]
    output(program("gcc", "cc"), *flags, "main.c", "-o", "main", "-lm", cwd=tmp_path)
    assert_as_solved(output(tmp_path / "main"), case)


@pytest.mark.parametrize(("case", "ending"), list(zip(CASES, ["js", "js", "mjs"], strict=True)))
def test_javascript(case, ending, tmp_path, program):
    name = export(case, tmp_path / f"made.{ending}")
    script = f"""import("./made.{ending}").then((made) => {{
      for (const row of {json.dumps(CASES[case][3])}) {{
        const result = made.{name}(...row);
        console.log((typeof result === "object" ? Object.values(result) : [result]).join(" "));
      }}
    }})"""
    assert_as_solved(output(program("node", "nodejs"), "-e", script, cwd=tmp_path), case)


def cells(sheet):
    """The value cell of the last row of each name."""
    return {row[1].value: row[2] for row in sheet.iter_rows()}


def test_workbooks_recalculate(tmp_path, program):
    # A fixed given is a live cell too.
    changes = {"perez": {"tilt": 45}, "inverse": {"longitude": 145}, "tracker": {}}
    for case, (_, inputs, _, rows) in CASES.items():
        export(case, tmp_path / "made.xlsx")
        book = openpyxl.load_workbook(tmp_path / "made.xlsx")
        book.save(tmp_path / f"{case}-as-made.xlsx")
        for number, row in enumerate([*rows, (None, *rows[0][1:])]):
            for name, value in (dict(zip(inputs, row, strict=True)) | changes[case]).items():
                cells(book.active)[name].value = value
            book.save(tmp_path / f"{case}-{number}.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    files = sorted(tmp_path.glob("*-*.xlsx"))
    output(
        program("soffice", "libreoffice"),
        profile,
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        tmp_path / "out",
        *files,
    )

    def answers(file, find):
        values = cells(openpyxl.load_workbook(tmp_path / "out" / file, data_only=True).active)
        return [NAN if values[name].value == "#N/A" else float(values[name].value) for name in find]

    for case, (find, _, _, rows) in CASES.items():
        found = [answers(f"{case}-{number}.xlsx", find) for number in range(len(rows))]
        assert_allclose(found, expected(case, **changes[case]), rtol=1e-10, atol=1e-12)
        assert np.isfinite(answers(f"{case}-as-made.xlsx", find)).all()
        assert np.isnan(answers(f"{case}-{len(rows)}.xlsx", find)).all(), "an empty input is not 0"


def test_a_workbook_has_a_labelled_row_a_step(tmp_path):
    assert (
        run("solar_altitude", "-i", "doy", "day_of_year=60", "solar_time=9", "latitude=35", "-o", tmp_path / "a.xlsx")
        == 0
    )
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx").active
    rows = {row[1].value: [cell.value for cell in row[:5]] for row in sheet.iter_rows()}
    assert rows["day_of_year"][2] == 60
    label, _, formula, unit, source = rows["declination"]
    assert (label, unit, source) == ("Declination", "°", "Declination (Cooper)")
    assert cells(sheet)["day_of_year"].coordinate in formula
    assert "SIN(" in formula


def test_a_given_that_chose_the_equations_is_not_offered_for_change(tmp_path):
    words = ["incidence_angle", "-i", "latitude,declination,tilt", "hour_angle=20", "surface_azimuth=0"]
    assert run(*words, "-o", tmp_path / "a.xlsx") == 0
    sources = {row[1].value: row[4].value for row in openpyxl.load_workbook(tmp_path / "a.xlsx").active.iter_rows()}
    assert "export again" in sources["surface_azimuth"]
    assert not sources["hour_angle"]


def test_users_text_stays_text_and_names_stay_legal(tmp_path, program):
    (tmp_path / "own.toml").write_text(
        'title = "=1+1 \\u0007"\nfind = ["double"]\nequations = ["double = lambda * sin(η) / t1"]\n'
        '[variables]\ndouble = ""\nlambda = ""\n"η" = ""\nt1 = ""\n',
        "utf-8",
    )
    files = [word for ending in ("xlsx", "py", "c") for word in ("-o", tmp_path / f"own.{ending}")]
    assert run(tmp_path / "own.toml", "--inputs", "lambda,η,t1", *files) == 0
    sheet = openpyxl.load_workbook(tmp_path / "own.xlsx").active
    assert (sheet["A1"].value.strip(), sheet["A1"].data_type) == ("=1+1", "s")
    assert {cell.column_letter for row in sheet.iter_rows() for cell in row if cell.data_type == "f"} <= set("CFGH")
    script = "from own import double_; print(double_(3, 1, 2), double_(3, 1, 0))"
    assert_allclose(np.array(output(sys.executable, "-c", script, cwd=tmp_path).split(), float), [1.5 * np.sin(1), NAN])
    output(program("gcc", "cc"), "-Wall", "-Werror", "-c", "own.c", cwd=tmp_path)


@pytest.mark.parametrize(
    ("words", "file", "status", "message"),
    [
        ("sky_view_factor -i tilt", "a.txt", 2, ".xlsx"),
        ("sky_view_factor tilt=30", "a.c", 2, "--inputs"),
        ("solar_time -i solar_altitude,declination latitude=35", "a.c", 1, "--root lowest"),
        ("band_fraction -i body_temperature wavelength_low=0 wavelength_high=1", "a.js", 2, "numeric integral"),
        ("fin_number -i fin_efficiency", "a.py", 2, "found by a search"),
    ],
)
def test_refusals_leave_no_file(words, file, status, message, tmp_path, capsys):
    assert run(*words.split(), "-o", tmp_path / file) == status
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_an_overflow_in_python_keeps_its_sign(tmp_path):
    (tmp_path / "own.toml").write_text('find = ["y"]\nequations = ["y = tanh(sinh(x))"]\nvariables = {x = "", y = ""}')
    assert run(tmp_path / "own.toml", "--inputs", "x", "-o", tmp_path / "own.py") == 0
    script = "from own import y; print(y(-1000), y(1000))"
    assert output(sys.executable, "-c", script, cwd=tmp_path).split() == ["-1.0", "1.0"]


def test_a_workbook_keeps_the_case_of_a_name(tmp_path):
    text = 'find = ["η"]\nequations = ["η = t / T"]\nvariables = {"η" = "", t = "", T = ""}'
    (tmp_path / "own.toml").write_text(text, "utf-8")
    assert run(tmp_path / "own.toml", "--inputs", "t,T", "-o", tmp_path / "own.xlsx") == 0
    rows = openpyxl.load_workbook(tmp_path / "own.xlsx").active.iter_rows(values_only=True)
    assert {row[1]: row[0] for row in rows if row[1] in ("η", "t", "T")} == {"η": "η", "t": "t", "T": "T"}
