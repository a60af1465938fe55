"""`solar-sym year`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from ..core.errors import InputError
from .options import Stated, deliver, json_option, names, output_option, problem_options


@click.command("year")
@click.argument("file")
@problem_options
@click.option("--optimize", "--optimise", multiple=True, metavar="NAME,...", help="Find the best tilt, or azimuth too.")
@click.option("--hour", metavar="WHEN", help='One hour as a worked solution: "21 June 12:30", or a row\'s number.')
@output_option
@click.option("--hourly", metavar="FILE", help="Save the hourly table as .csv or .xlsx.")
@click.option("--monthly", metavar="FILE", help="Save the monthly table as .csv or .xlsx.")
@json_option
def year_command(
    file: str,
    optimize: Sequence[str],
    hour: str | None,
    output: Sequence[str],
    hourly: str | None,
    monthly: str | None,
    as_json: bool,
    words: Sequence[str],
    **stated: Any,
) -> None:
    """A year of weather on a surface or a collector.

    \b
      solar-sym year weather.epw tilt=35 surface_azimuth=south
      solar-sym year weather.epw surface_azimuth=south --optimize tilt -o year.pdf
      solar-sym year weather.epw -m tracking=two_axis -m sky=perez --hourly hours.csv
      solar-sym year weather.epw tilt=35 surface_azimuth=south --hour "21 June 12:30"

    FILE is an EPW, TMY3, TMY2 or PVGIS file, or a problem file with a [year] table.
    """
    # The weather file may stand anywhere among the givens.
    words = [file, *words]
    files = [word for word in words if not word.lower().endswith(".toml") and ("=" not in word or Path(word).is_file())]
    weather = next((word for word in files if Path(word).exists()), next(iter(files), None))
    words = [word for word in words if word is not weather]
    problem = Stated(words=words, **stated).problem()
    table = dict(problem.year or {})
    if weather:
        # A path in a problem file starts from that file's folder, and this one does not.
        table["weather"] = Path(weather).expanduser().absolute() if problem.path.name else weather
    elif "weather" not in table:
        raise InputError("Name the weather file, as in: solar-sym year weather.epw tilt=35 surface_azimuth=south")
    if optimize:
        table["optimize"] = names(optimize)
    in_file = table.pop("hour", None)
    hour = in_file if hour is None else hour
    result = replace(problem, year=table).solve()
    for which, path in (("hourly", hourly), ("monthly", monthly)):
        if path:
            click.echo(f"Saved {result.save(path, table=which)}", err=True)
    deliver(result if hour is None else result.hour(hour), output, as_json)
