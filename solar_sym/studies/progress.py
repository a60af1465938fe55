"""A progress bar for long work: on standard error, on a terminal only, and only once the work has proved slow."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

# Work that ends sooner than this, in seconds, shows nothing and does not import rich.
_PATIENCE = 0.5


@contextmanager
def progress(description: str, total: float) -> Iterator[Callable[[float], None]]:
    """Gives `advance(amount)`, to be called as each part of `total` is done. The bar is erased at the end."""
    start, done = time.monotonic(), 0.0
    on_terminal = sys.stderr is not None and sys.stderr.isatty()
    bar: Any = None
    with ExitStack() as stack:

        def advance(amount: float) -> None:
            nonlocal bar, done
            done += amount
            if bar is None and on_terminal and done < total and time.monotonic() - start >= _PATIENCE:
                from rich.console import Console
                from rich.markup import escape
                from rich.progress import Progress

                bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
                bar.add_task(escape(description), total=total, completed=done)
                stack.enter_context(bar)
            if bar is not None:
                bar.update(bar.task_ids[0], completed=done)

        yield advance
