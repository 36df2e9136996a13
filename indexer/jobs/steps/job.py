"""What all writing jobs have in common: reading, counting, timing, and refusing bad deliveries."""

from __future__ import annotations

import os
import sqlite3
import time
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sized
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import Any, TypeVar, cast

from indexer.engines.protocol import Engine
from indexer.engines.state import Settings
from indexer.errors import BadDeliveryError, StorageError, ZetaError
from indexer.formats import Input, read_batches
from indexer.formats.entries import Batch, Rejected
from indexer.formats.repeats import Repeats
from indexer.holdings import Libraries
from indexer.holdings.shelf import packed_table
from indexer.jobs.options import Options, Progress
from indexer.jobs.report import Report
from indexer.jobs.steps.dates import Dates
from indexer.jobs.steps.rejects import RejectsFile, default_folder
from indexer.jobs.steps.scratch import Scratch, failure
from indexer.jobs.steps.screening import Numbered, Tally
from indexer.jobs.steps.workers import Pool, Task, cores, pool
from indexer.outputs import refuse_filling
from indexer.record import Record

_FEW_RECORDS = 8000  # fewer are done before workers would have started and warmed up
_SKIPS_A_RECORD = 25
_MOST_KEPT = 1000

_Batch = TypeVar("_Batch", bound=Sized)


class Job:
    def __init__(self, name: str, index: str, options: Options | None) -> None:
        self.options = options or Options()
        self.report = Report(name)
        self.kinds: Counter[str] = Counter()
        """See `Tally.kinds`."""
        self.refused: list[str] = []
        """The ids of the records that an engine would not take."""
        self.dates = Dates()
        self.last_warnings: list[str] = []
        """What the guards have to say of all that the job has committed."""
        self.scratch = Scratch()
        self._repeats = Repeats()
        self._rejects = RejectsFile(Path(self.options.rejects or default_folder(index)))
        self._progress = Progress("reading", 0, 0, None)
        self._phase_start = time.perf_counter()

    def __enter__(self) -> Job:
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        self.scratch.close()
        for line in (*self.last_warnings, *self._repeats.lines()):
            self.warn(line)
        self.end_phase("failed" if error else "commit")
        if isinstance(error, sqlite3.OperationalError):
            refusal = failure(error)
            refusal.report = self.report
            raise refusal from error
        if isinstance(error, ZetaError):
            error.report = self.report

    def end_phase(self, name: str) -> None:
        now = time.perf_counter()
        self.report.timings[name] = self.report.timings.get(name, 0.0) + now - self._phase_start
        self._phase_start = now

    def new_scratch(self) -> None:
        self.scratch.close()
        self.scratch = Scratch()

    def settings(self, remembered: Settings) -> Settings:
        """An index's settings, as far as the options leave them."""
        options, chosen = self.options, dict[str, Any]()
        if options.rollback is not None:
            chosen["rollback"] = options.rollback
        if options.libraries is not None:
            chosen["libraries"] = tuple(sorted({name.strip() for name in options.libraries}))
        if options.library_table is not None:
            chosen["library_table"] = self._table
        return replace(remembered, **chosen)

    @cached_property
    def _table(self) -> str:
        path = self.options.library_table
        return packed_table(Libraries.read(path, self.warn)) if path else ""

    def batches(self, inputs: Iterable[Input] | Input) -> Iterator[Batch]:
        def note(bytes_read: int, size: int | None) -> None:
            self._progress = self._progress._replace(bytes_read=bytes_read, size=size)

        single = isinstance(inputs, str | os.PathLike | Record) or hasattr(inputs, "read")
        several = cast("Iterable[Input]", [inputs] if single else inputs)
        if isinstance(several, Collection):  # any other could be gone through only once
            refuse_filling(self.options.rejects, several, "--rejects")
        return read_batches(
            several,
            format=self.options.format,
            encoding=self.options.encoding,
            allow_truncated=self.options.allow_truncated,
            warn=self._repeats.add_message,
            progress=note,
        )

    def workers(self, records: int) -> int:
        return self.options.workers or (cores() if records > _FEW_RECORDS else 1)

    def workers_for(self, batches: Iterable[Numbered]) -> tuple[int, Iterator[Numbered]]:
        """How many workers the batches are worth, found by looking ahead; and the batches.

        Records that are skipped on the way count a little, as workers can start meanwhile.
        """
        batches, ahead, start = iter(batches), list[Numbered](), self.report.read
        records = work = 0
        while not self.options.workers and work <= _FEW_RECORDS and (one := next(batches, None)):
            ahead.append(one)
            records += len(one[1])
            work = records + (self.report.read - start) // _SKIPS_A_RECORD
        return self.workers(work), chain(ahead, batches)

    def read(
        self, task: Task[Numbered, Tally], batches: Iterable[Numbered], workers: int
    ) -> list[Any]:
        """Run a task over delivered records, and give what its copies finish with."""
        with pool(task, workers) as running:
            for tally in running.map(batches):
                self._count(tally)
            self.end_phase("read")
            return self._finish(running)

    def write(
        self, task: Task[tuple[range, _Batch], Tally], batches: Iterable[_Batch], workers: int
    ) -> list[Any]:
        """As `read`, for what has been counted before."""
        with pool(task, workers) as running:
            for tally in running.map(numbered(batches)):
                self.refused += [reject.id or "" for reject in tally.rejects]
                self._reject(tally.rejects)
            return self._finish(running)

    def skipped(self, titles: int, holdings: int) -> None:
        """Count records that were not parsed, as the index has them already."""
        self._count(Tally(titles + holdings, Counter(title=titles, holdings=holdings)))

    @property
    def brings_titles_alone(self) -> bool:
        """Whether a complete delivery leaves the holdings that an index has."""
        return not (self.kinds["holdings"] or self.kinds["embedded"] or self.options.drop_holdings)

    def note_holdings(self, engine: Engine) -> None:
        """After the commit, which nothing here may make look failed."""
        with suppress(StorageError):
            report = self.report
            report.holdings_indexed, report.holdings_waiting = engine.snapshot().holdings()

    def warn(self, message: str) -> None:
        if len(self.report.warnings) < _MOST_KEPT:
            self.report.warnings.append(message)
        if self.options.on_warning:
            self.options.on_warning(message)

    def _finish(self, running: Pool[Any, Tally]) -> list[Any]:
        self._tell(phase="writing")
        outputs = running.finish()
        self.end_phase("write")
        return outputs

    def _count(self, tally: Tally) -> None:
        report, kinds = self.report, self.kinds
        report.read += tally.read
        kinds.update(tally.kinds)
        report.authority, report.holdings = kinds["authority"], kinds["holdings"]
        report.holdings_embedded = kinds["embedded"]
        report.holdings_not_kept = kinds["other libraries"]
        report.holdings_unread = kinds["unread"]
        report.unknown_fields.update(tally.unknown_fields)
        for (rule, severity), count in tally.findings.items():
            report.findings[rule] += count
            report.severities[severity] += count
        for place, warning in tally.warnings:
            self._repeats.add(place, warning)
        for kind, newest in tally.dates.newest().items():
            self.dates.add(kind, newest)
        self.scratch.records.add(tally.records)
        self.scratch.titles.add(tally.titles)
        self.scratch.lines.add(tally.holdings)
        self._tell(phase="reading", records=report.read)
        self._reject(tally.rejects)

    def _reject(self, rejects: list[Rejected]) -> None:
        if not rejects:
            return
        report, most = self.report, self.options.max_rejects
        if self.options.on_warning:
            for reject in rejects if most is None else rejects[: most + 1 - report.rejected]:
                self.options.on_warning(f"rejected: {reject}")
        report.rejected += len(rejects)
        report.rejects += rejects[: _MOST_KEPT - len(report.rejects)]
        try:
            self._rejects.save(rejects)
            report.rejects_file = self._rejects.path
        except OSError as error:
            place = self._rejects.path.parent
            self.warn(f"cannot save rejected records in {place} ({error.strerror}): set --rejects")
        if most is not None and report.rejected > most:
            raise BadDeliveryError(
                f"more than {most} records were rejected; --max-rejects allows more"
            )

    def _tell(self, **changes: Any) -> None:
        self._progress = self._progress._replace(**changes)
        if self.options.on_progress:
            self.options.on_progress(self._progress)


def numbered(batches: Iterable[_Batch]) -> Iterator[tuple[range, _Batch]]:
    """Each batch with the sequence numbers of what is in it."""
    sequence = 0
    for batch in batches:
        yield range(sequence, sequence + len(batch)), batch
        sequence += len(batch)
