"""The progress bar of a command that goes through a known number of rows."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from indexer.jobs.options import Progress


@contextmanager
def row_progress(phase: str, quiet: bool) -> Iterator[Callable[[int, int], None] | None]:
    """Gives what takes the rows that are done and all rows; None unless a terminal shows it."""
    if quiet or not sys.stderr.isatty():
        yield None
        return
    from indexer.cli.progress import progress_bar

    with progress_bar() as show:
        yield lambda done, rows: show(Progress(phase, done, done, rows))
