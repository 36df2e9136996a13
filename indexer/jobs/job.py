"""What all writing jobs have in common: reading, counting, timing, and refusing bad deliveries."""

from __future__ import annotations

import os
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any, cast

from indexer.errors import BadDeliveryError, ZetaError
from indexer.formats import Input, read_batches
from indexer.formats.entries import Batch, Rejected
from indexer.jobs.options import Options, Progress
from indexer.jobs.rejects import RejectsFile, default_folder
from indexer.jobs.report import Report
from indexer.jobs.tasks import Numbered, Packed, Tally
from indexer.jobs.workers import Task, cores, pool
from indexer.record import Record

_FEW_RECORDS = 12_000  # fewer are done before workers would have started and warmed up
_MOST_KEPT = 1000


class Job:
    def __init__(self, name: str, index: str, options: Options | None) -> None:
        self.options = options or Options()
        self.report = Report(name)
        self.kinds: Counter[str] = Counter()
        self.collected: dict[str, Packed] = {}
        """The last record of each id that a `Collecting` task has seen."""
        self._rejects = RejectsFile(Path(self.options.rejects or default_folder(index)))
        self._progress = Progress("reading", 0, 0, None)
        self._phase_start = time.perf_counter()

    def __enter__(self) -> Job:
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        self.end_phase("failed" if error else "commit")
        if isinstance(error, ZetaError):
            error.report = self.report

    def end_phase(self, name: str) -> None:
        now = time.perf_counter()
        self.report.timings[name] = self.report.timings.get(name, 0.0) + now - self._phase_start
        self._phase_start = now

    def batches(self, inputs: Iterable[Input] | Input) -> Iterator[Batch]:
        def note(bytes_read: int, size: int | None) -> None:
            self._progress = self._progress._replace(bytes_read=bytes_read, size=size)

        single = isinstance(inputs, str | os.PathLike | Record) or hasattr(inputs, "read")
        return read_batches(
            cast("Iterable[Input]", [inputs] if single else inputs),
            format=self.options.format,
            encoding=self.options.encoding,
            allow_truncated=self.options.allow_truncated,
            warn=self.warn,
            progress=note,
        )

    def workers_for(self, batches: Iterable[Batch]) -> tuple[int, Iterator[Batch]]:
        """How many workers the batches are worth, found by looking ahead; and the batches."""
        batches = iter(batches)
        if self.options.workers:
            return self.options.workers, batches
        ahead: list[Batch] = []
        for batch in batches:
            ahead.append(batch)
            if sum(map(len, ahead)) > _FEW_RECORDS:
                return cores(), chain(ahead, batches)
        return 1, iter(ahead)

    def run(
        self,
        task: Task[Numbered, Tally],
        batches: Iterable[Batch],
        workers: int,
        *,
        counting: bool = True,
    ) -> list[Any]:
        """Run the task over the batches, and give what its copies finish with."""
        with pool(task, workers) as running:
            for tally in running.map(_numbered(batches)):
                if counting:
                    self._count(tally)
                self._reject(tally.rejects)
            self.end_phase("read" if counting else "write")
            self._tell(phase="writing")
            receipts = running.finish()
        self.end_phase("write")
        return receipts

    def warn(self, message: str) -> None:
        if len(self.report.warnings) < _MOST_KEPT:
            self.report.warnings.append(message)
        if self.options.on_warning:
            self.options.on_warning(message)

    def refuse_if_empty(self, usable: int) -> None:
        if not usable and not self.options.allow_empty:
            found = f"none of the {self.report.read:,} records is a usable title"
            raise BadDeliveryError(
                f"{found if self.report.read else 'the input holds no records'}; "
                "--allow-empty accepts that"
            )

    def _count(self, tally: Tally) -> None:
        report = self.report
        report.read += tally.read
        self.kinds += tally.kinds
        report.authority, report.holdings = self.kinds["authority"], self.kinds["holdings"]
        report.unknown_fields += tally.unknown_fields
        for (rule, severity), count in tally.findings.items():
            report.findings[rule] += count
            report.severities[severity] += count
        for warning in tally.warnings:
            self.warn(warning)
        self.collected.update(tally.records)
        self._tell(records=report.read)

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


def _numbered(batches: Iterable[Batch]) -> Iterator[Numbered]:
    sequence = 0
    for batch in batches:
        yield sequence, batch
        sequence += len(batch)
