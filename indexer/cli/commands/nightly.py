"""``zeta nightly``"""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import click

from indexer import Catalog, NightlyError, NightlyReport, Options, ZetaError
from indexer.cli import jobs, options, terminal
from indexer.jobs.nightly.config import INSISTING, Config

_insisting_options = options.combined(
    *(
        click.option(f"--{name.replace('_', '-')}", is_flag=True, help="As for 'zeta sync'.")
        for name in INSISTING
    )
)


@click.command()
@click.argument("config", type=click.Path(readable=False))
@click.option("--dry-run", is_flag=True, help="Say what is due, and change nothing.")
@click.option("--allow-gap", is_flag=True, help="Go on although change files are missing.")
@_insisting_options
@click.option(
    "--workers",
    type=click.IntRange(1, 256),
    metavar="N",
    help="Worker processes.  [default: as in CONFIG, or one for each core]",
)
@jobs.log_options
def nightly(config: str, dry_run: bool, allow_gap: bool, **settings: Any) -> int:
    """Fetch and apply whatever is due: dumps, change files, harvests.

    CONFIG is a TOML file that names the index and its sources. The first run builds the index, and
    each later one makes it current. A step that fails is taken up by the next run.
    """
    shows_steps = not settings["quiet"] and settings["report"] != "-"

    def job(options: Options) -> NightlyReport:
        try:
            report = Catalog.nightly(config, dry_run=dry_run, allow_gap=allow_gap, options=options)
        except NightlyError as error:
            terminal.say(*_steps(error.report) * shows_steps)
            raise
        terminal.say(*_steps(report) * shows_steps)
        return report

    settings["quiet"] |= dry_run  # it has read no records to tell of
    return jobs.run(job, inputs=[config, *_files_named_in(config)], **settings)


def _files_named_in(config: str) -> list[Any]:
    """If it cannot be read, the job says so, and in its report too."""
    with suppress(ZetaError):
        return Config.read(config).inputs()
    return []


def _steps(report: NightlyReport) -> list[str]:
    """Why a step failed is told on standard error."""
    rows: list[tuple[str, str]] = [
        (step.outcome, step.name + f": {step.detail}" * bool(step.detail and not step.failed))
        for step in report.steps
    ]
    if report.current_to:
        rows.append(("current to", report.current_to))
    return terminal.aligned(rows)
