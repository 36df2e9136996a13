"""The progress bar of a job on a terminal."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich import progress
from rich.console import Console

from indexer.jobs.options import Progress


@contextmanager
def progress_bar() -> Iterator[Callable[[Progress], None]]:
    """While it shows, whatever goes to standard error appears above it."""
    bar = progress.Progress(
        progress.TextColumn("{task.description}"),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TextColumn("{task.fields[amount]}"),
        progress.TimeElapsedColumn(),
        console=Console(stderr=True, soft_wrap=True),
        transient=True,
        redirect_stdout=False,
        refresh_per_second=4,
    )
    task = bar.add_task("reading", total=None, amount="")

    def show(now: Progress) -> None:
        # Reading runs ahead of the work, and rich stops the clock of a task that is complete.
        total = now.size + 1 if now.size else None
        amount = f"{now.records:,} records"
        if now.phase == "downloading":
            amount = f"{now.bytes_read / 1e6:,.0f} MB"
        bar.update(
            task, description=now.phase, completed=now.bytes_read, total=total, amount=amount
        )

    with bar:
        yield show
