"""`solar-sym solve`."""

from collections.abc import Sequence
from typing import Any

import click

from . import NO_ANSWER
from .options import Stated, deliver, json_option, output_option, problem_options


@click.command("solve")
@problem_options
@output_option
@json_option
@click.option("--questions", is_flag=True, help="Leave the working and the answers out, for a problem sheet.")
@click.option("--title", help="The title of a document of several problems.")
def solve_command(output: Sequence[str], as_json: bool, questions: bool, title: str | None, **stated: Any) -> int:
    """Find any unknown, and show the working.

    \b
      solar-sym solve day_length latitude=45N date="21 June"
      solar-sym solve solar_time solar_altitude=30 latitude=40 declination=10
      solar-sym solve one.toml two.toml -o solutions.pdf

    Several files make one document with a table of contents. A document saves as .pdf, .docx, .html, .md, .tex
    or .txt.
    """
    from ..problem import worked

    result = worked(Stated(**stated).problems(), title, questions)
    deliver(result, output, as_json)
    return 0 if getattr(result, "ok", True) else NO_ANSWER
