"""What the commands that write an index share: options, log, summary and report file."""

from __future__ import annotations

import gc
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

import click

from indexer.cli import ending, options, terminal, writing
from indexer.cli.terminal import counted
from indexer.engines.state import now
from indexer.errors import UsageError, ZetaError, some_of
from indexer.formats import read
from indexer.formats.entries import Entry
from indexer.jobs.options import Options, Progress
from indexer.jobs.report import Report
from indexer.jobs.steps.workers import GC_THRESHOLDS
from indexer.outputs import refuse_overwriting
from indexer.profile import Profile

_MOST_WARNINGS = 100
_MOST_FIELDS = 8
_OUTCOMES = {
    "added": "added",
    "changed": "changed",
    "deleted": "deleted",
    "unchanged": "unchanged",
    "superseded": "superseded by a later one",
    "authority": "passed over as authority data",
    "holdings": "of holdings",
    "rejected": "rejected",
}

log_options = options.combined(
    click.option(
        "--report",
        type=click.Path(dir_okay=False, readable=False, allow_dash=True),
        help="Write counts, findings and timings as JSON, also if the job fails.",
    ),
    click.option("--quiet", "-q", is_flag=True, help="Print only warnings and errors."),
)
allow_shrink = click.option(
    "--allow-shrink", is_flag=True, help="Accept the loss of most titles or holdings."
)
job_options = options.combined(
    click.option(
        "--workers",
        type=click.IntRange(1, 256),
        metavar="N",
        help="Worker processes.  [default: one for each core, if the input is large]",
    ),
    click.option(
        "--max-rejects",
        type=options.COUNT,
        default=Options.max_rejects,
        metavar="N",
        help=f"Fail if more records than this are damaged.  [default: {Options.max_rejects}]",
    ),
    click.option(
        "--rejects",
        type=click.Path(file_okay=False),
        metavar="DIR",
        help="Where to save damaged records.  [default: NAME.rejects beside the index]",
    ),
    click.option(
        "--library",
        "libraries",
        multiple=True,
        metavar="ISIL",
        callback=lambda context, parameter, names: _libraries(names),
        help="Keep only these libraries' holdings, or 'all'. Repeatable.  [default: as before]",
    ),
    click.option(
        "--allow-unknown-library", is_flag=True, help="Accept a --library that no holding has."
    ),
    click.option(
        "--library-table",
        type=click.Path(readable=False),
        metavar="FILE",
        help="A table of ISIL, Sigel and name.  [default: as before]",
    ),
    click.option(
        "--rollback/--no-rollback",
        default=None,
        help="Keep the state before each job.  [default: as before, or yes]",
    ),
    log_options,
)
allow_empty = click.option("--allow-empty", is_flag=True, help="Accept a delivery without records.")
allow_loss = click.option(
    "--allow-loss", is_flag=True, help="Go on without what a damaged index no longer gives back."
)
guard_options = options.combined(
    allow_shrink,
    click.option("--allow-untitled", is_flag=True, help="Accept records that mostly lack a title."),
)
change_options = options.combined(
    guard_options,
    click.option(
        "--allow-older", is_flag=True, help="Apply records that are older than the indexed ones."
    ),
)
rebuild_options = options.combined(
    allow_empty,
    guard_options,
    allow_loss,
    click.option(
        "--allow-older", is_flag=True, help="Accept a dump that is months older than the index."
    ),
    click.option(
        "--drop-holdings", is_flag=True, help="Let a delivery without holdings remove the index's."
    ),
)


def run(
    job: Callable[[Options], Report],
    *,
    report: str | None,
    quiet: bool,
    input_format: str | None = None,
    inputs: Sequence[str] = (),
    **settings: Any,
) -> int:
    """Run a job with the options above, and give the exit status."""
    context = click.get_current_context()
    name, started = context.command.name or "", now()
    files_read = [*inputs, context.params.get("profile"), settings.get("library_table")]
    refuse_overwriting(report, files_read, context.params.get("location"), "--report")
    if report and report != "-":
        _check_report_file(Path(report))
    log = _Log()
    gc.set_threshold(*GC_THRESHOLDS)
    try:
        with _progress(quiet) as show:
            done = job(
                Options(format=input_format, on_warning=log.warn, on_progress=show, **settings)
            )
    except BaseException as error:
        so_far = (error.report if isinstance(error, ZetaError) else None) or Report(name)
        log.close(so_far)
        _save(report, so_far, started, ending.status_of(error), ending.describe(error))
        raise
    # The index has changed, so nothing from here on may end in status 3.
    log.close(done)
    status = ending.FLAWED if done.rejected else ending.DONE
    if not _save(report, done, started, status, None):
        status = ending.FLAWED
    if not quiet and report != "-":
        with suppress(OSError):
            terminal.say(*_summary(done))
    terminal.drain()
    return status


class _Log:
    """Tells of every rejected record, but does not bury them under a dump's worth of warnings."""

    def __init__(self) -> None:
        self._warnings = 0

    def warn(self, message: str) -> None:
        rejected = message.startswith("rejected:")
        self._warnings += not rejected
        if rejected or self._warnings <= _MOST_WARNINGS:
            terminal.warn(message)

    def close(self, report: Report) -> None:
        if (more := self._warnings - _MOST_WARNINGS) > 0:
            terminal.warn(f"and {more:,} more; 'zeta validate' lists all that concern files")
        if report.rejects_file:
            terminal.note(f"The rejected records are saved in {report.rejects_file}")


def _progress(quiet: bool) -> AbstractContextManager[Callable[[Progress], None] | None]:
    if quiet or not sys.stderr.isatty():
        return nullcontext()
    from indexer.cli.progress import progress_bar

    return progress_bar()


def _summary(report: Report) -> Iterator[str]:
    if report.job not in ("rollback", "copy"):
        yield from _what_was_read(report)
    holdings = f" and {counted(report.holdings_indexed, 'holding')}" * bool(report.holdings_indexed)
    waiting = f", {report.holdings_waiting:,} of them without their title" * bool(
        report.holdings_waiting
    )
    yield f"The index has {counted(report.records, 'title')}{holdings}{waiting}."


def _what_was_read(report: Report) -> Iterator[str]:
    if report.afresh:
        yield f"Built afresh, as {report.afresh}."
    speed = f"{report.seconds:.1f} s ({report.records_per_second:,.0f} records/s)"
    counts = [f"{n:,} {text}" for name, text in _OUTCOMES.items() if (n := getattr(report, name))]
    outcome = f": {', '.join(counts)}" if counts else ""
    yield f"Read {counted(report.read, 'record')} in {speed}{outcome}."
    effects = {
        "read within titles": report.holdings_embedded,
        "of other libraries": report.holdings_not_kept,
        "seen and not read": report.holdings_unread,
        **report.holdings_changes,
    }
    if counts := [f"{count:,} {text}" for text, count in effects.items() if count]:
        yield f"Holdings: {', '.join(counts)}."
    if report.severities:
        found = ", ".join(counted(n, name) for name, n in sorted(report.severities.items()))
        yield f"Findings: {found}; 'zeta validate' lists them."
    if unknown := report.unknown_fields:
        tags = [f"{tag} ({n:,})" for tag, n in unknown.most_common()]
        yield f"Unknown fields, kept but not indexed: {some_of(tags, _MOST_FIELDS)}."


def _libraries(names: Sequence[str]) -> list[str] | None:
    listed = [name.strip() for each in names for name in terminal.typed_text(each).split(",")]
    return None if not names else [] if "all" in listed else listed


def _check_report_file(path: Path) -> None:
    """Better to know before the job than after it."""
    if path.exists() and not path.is_file():
        return
    if _holds_records(path):  # `--report $UNSET *.mrc` takes the first dump for the report
        raise UsageError(f"--report would overwrite the records in {path}")
    try:
        TemporaryFile(dir=path.resolve().parent).close()
    except OSError as error:
        raise ZetaError(f"cannot write the report {path}: {error.strerror}") from None


def _holds_records(path: Path) -> bool:
    with suppress(ZetaError):
        return path.is_file() and isinstance(next(iter(read([path], Profile.load())), None), Entry)
    return False


def _save(name: str | None, report: Report, started: str, status: int, error: str | None) -> bool:
    if not name:
        return True
    outcome = {"status": status, "error": error, "started": started, "finished": now()}
    try:
        with writing.opened(name) as stream:
            stream.write(f"{terminal.to_json(outcome | report.to_dict(), indent=2)}\n".encode())
            stream.flush()
    except OSError as failure:
        terminal.warn(f"cannot write the report {name}: {failure.strerror}")
        return False
    return True
