"""A library's collection: which titles it has, and their rows as they are made."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from itertools import islice
from typing import BinaryIO, TypeVar

from indexer import searching
from indexer.collection import kbart, writing
from indexer.collection.comparing import CopyComparison
from indexer.collection.libraries import Names, held_by, names_in
from indexer.collection.others import Counter
from indexer.collection.row import CollectionRow, Totals
from indexer.collection.titles import BatchTask, RowMaker
from indexer.engines.protocol import Snapshot
from indexer.errors import QueryTooCostlyError, UsageError, some_of
from indexer.jobs.steps.workers import cores, pool
from indexer.keys.document import ANALYSIS_VERSION
from indexer.outputs import refuse_overwriting, replacing
from indexer.query.tree import Query

_Row = TypeVar("_Row")

_BATCH = 200
_BATCH_WITH_TIMEOUT = 10
_LEAST_FOR_WORKERS = 2_000


class Collection:
    """The rows of a list, in the order of their titles. They are made as they are read."""

    def __init__(
        self,
        snapshot: Snapshot,
        location: str,
        library: Iterable[str] | str,
        query: str | Query | None,
        *,
        copies: int,
        among: Iterable[str] | str,
        offset: int,
        limit: int | None,
        timeout: float | None,
        workers: int | None,
        on_progress: Callable[[int, int], None] | None,
    ) -> None:
        """Use `Catalog.collection`."""
        if copies < 1 or (workers is not None and workers < 1):
            raise UsageError("copies and workers must be 1 or more")
        if min(offset, limit or 0) < 0:
            raise UsageError("offset and limit must be 0 or more")
        if not snapshot.holdings().total:
            raise UsageError("the index has no holdings")
        self._snapshot, self._location = snapshot, location
        self._offset, self._limit, self._timeout = offset, limit, timeout
        self._workers, self._on_progress = workers, on_progress
        self._today = date.today()

        names, owners, others = Names(snapshot), names_in(library), names_in(among)
        if among and not others:  # as from an empty variable; it would count far more libraries
            raise UsageError("among names no library and no loan region")
        self._owner = names.owner(owners)
        is_current = snapshot.state.analysis == ANALYSIS_VERSION
        counter = Counter(copies, names.among(others), self._today, keys_are_current=is_current)
        partial_index = _partial_index(snapshot)
        self._comparison = CopyComparison(self._owner, counter, self._today, partial_index)
        self._search = searching.Search(snapshot, query or Query.everything(), [held_by(owners)])

        self.total = self._search.result("title", 0, 0, (), None, timeout).total
        """The number of titles, whatever `offset` and `limit`."""
        self.warnings = [*filter(None, (partial_index, *names.warnings, _waiting(snapshot)))]
        """What a reader of the list has to know."""
        self.totals = Totals()
        """Of the rows that have been read."""
        self._question = {
            "Library": ", ".join(owners),
            "Query": str(query or "all titles"),
            "Compared with": ", ".join(others) or "all other libraries in the index",
            "Last copy": "no other keeps the year"
            if copies == 1
            else f"fewer than {copies} others keep the year",
            "Judged on": str(self._today),
            "Index as of": snapshot.state.updated,
        }

    def __iter__(self) -> Iterator[CollectionRow]:
        self.totals = Totals()
        for row in self._rows(self._comparison):
            self.totals.add(row)
            yield row

    def write(
        self,
        output: str | os.PathLike[str] | BinaryIO,
        format: str | None = None,
        *,
        on_warning: Callable[[str], None] | None = None,
    ) -> dict[str, int]:
        """Write ``csv``, ``xlsx``, ``jsonl`` or ``kbart``, by default as the file's name ends.

        Gives the totals, by their labels. `on_warning` hears of each holding that KBART leaves out.
        """
        format = writing.format_for(output, format)
        if isinstance(output, str | os.PathLike):
            refuse_overwriting(output, (), self._location, "the output")
            with replacing(output) as stream:
                return self.write(stream, format, on_warning=on_warning)
        if format == "kbart":
            return kbart.write(output, self._rows(kbart.Offering(self._today)), on_warning)
        writing.write(output, self, format, self._about, on_warning)
        return self.totals.describe()

    def _about(self) -> list[tuple[str, str]]:
        warnings = [("Warning", warning) for warning in self.warnings]
        totals = [(label, f"{count:,}") for label, count in self.totals.describe().items()]
        return [*warnings, *self._question.items(), *totals]

    def _rows(self, make: RowMaker[_Row]) -> Iterator[_Row]:
        deadline = None if self._timeout is None else time.monotonic() + self._timeout
        hits = islice(self._search.stream("title", self._offset, self._timeout), self._limit)
        size = _BATCH if deadline is None else _BATCH_WITH_TIMEOUT
        batches = iter(lambda: [hit.id for hit in islice(hits, size)], [])
        expected = len(range(self.total)[self._offset :][: self._limit])
        workers = self._workers or (cores() if expected >= _LEAST_FOR_WORKERS else 1)
        own_snapshot = self._snapshot if workers == 1 else None
        with pool(BatchTask(self._location, own_snapshot, self._owner, make), workers) as running:
            for number, rows in enumerate(running.map(batches), 1):
                yield from rows
                done = min(number * size, expected)
                if self._on_progress:
                    self._on_progress(done, expected)
                if deadline is not None and done < expected and time.monotonic() > deadline:
                    raise QueryTooCostlyError("the list takes too long", mend="ask for fewer rows")


def _partial_index(snapshot: Snapshot) -> str:
    if not (kept := snapshot.state.settings.libraries):
        return ""
    return (
        f"PARTIAL INDEX: it keeps only the holdings of {some_of(kept)}, "
        "so no other library is counted"
    )


def _waiting(snapshot: Snapshot) -> str:
    if not (waiting := snapshot.holdings().waiting):
        return ""
    return (
        f"holdings whose title the index lacks are not listed; it has {waiting:,}, of any library"
    )
