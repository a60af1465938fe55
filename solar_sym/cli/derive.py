"""`solar-sym derive`."""

from collections.abc import Sequence

import click

from .options import deliver, json_option, output_option


@click.command("derive")
@click.argument("name", nargs=-1)
@output_option
@json_option
def derive_command(name: Sequence[str], output: Sequence[str], as_json: bool) -> None:
    """Derive a formula step by step. With no NAME, list the derivations.

    \b
      solar-sym derive noon_tilt
      solar-sym derive incidence_five_term -o five-term.pdf
    """
    from ..api.derivation import Index, derive

    deliver(derive(" ".join(name)) if name else Index(), output, as_json)
