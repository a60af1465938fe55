"""`solar-sym sweep`."""

from collections.abc import Sequence
from typing import Any

import click

from . import NO_ANSWER
from .options import Stated, deliver, json_option, output_option, pairs, problem_options


@click.command("sweep")
@problem_options
@click.option("--over", multiple=True, metavar="NAME=VALUES", help="Sweep over a range, or a list: tilt=20,35,60.")
@output_option
@json_option
def sweep_command(over: Sequence[str], output: Sequence[str], as_json: bool, **stated: Any) -> int:
    """Tabulate over one or more variables.

    \b
      solar-sym sweep incidence_angle tilt=0:90:10 latitude=35N date="1 March" \\
          solar_time=12:00 surface_azimuth=south
      solar-sym sweep solar_altitude solar_time=6:00..18:00..30min latitude=35N \\
          --over date="21 June;21 December" -o day.png -o day.xlsx

    A range is START:STOP:STEP and includes both ends. Times of day take START..STOP..STEP. A table saves as .csv or
    .xlsx, its plot as .png or .svg, and both in a document.
    """
    from ..studies.problems import with_ranges_swept

    problem = with_ranges_swept(Stated(**stated).problem(), pairs(over, "tilt=20,35,60"))
    table = problem._study("sweep")
    deliver(table, output, as_json)
    return 0 if table._rows.answered.any() else NO_ANSWER
