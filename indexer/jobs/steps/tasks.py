"""What workers do with a batch of records or of shelves."""

from __future__ import annotations

import pickle
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from indexer.engines.protocol import Change, Removal, Sink, StoredShelf
from indexer.errors import StorageError
from indexer.formats.entries import Entry, Location, Rejected
from indexer.formats.marc import refreshed
from indexer.holdings.shelf import make_shelf
from indexer.jobs.steps.scratch import title_row
from indexer.jobs.steps.screening import Numbered, Rules, Screening, Tally
from indexer.jobs.steps.versions import version_of
from indexer.keys.document import make_document
from indexer.profile import Profile
from indexer.record import Record, pack, unpack

BATCH_SIZE = 2000


class Packed(NamedTuple):
    """A title or a deletion that has been screened. Without a location, it is from the index."""

    record: str
    digest: int = 0
    location: Location | None = None
    data: bytes | None = None
    version: str = ""
    deleted: bool = False
    has_holdings: bool = False


class StoredBatch:
    """Records from an index, to be read as if they were delivered today."""

    def __init__(self, records: Sequence[str], read_with: Profile) -> None:
        """`read_with` is the profile that the records were read with."""
        self._records = records
        self._read_with = read_with

    def __len__(self) -> int:
        return len(self._records)

    def parse(self, profile: Profile) -> Iterator[Entry]:
        for number, packed in enumerate(self._records, 1):
            record = refreshed(unpack(packed), profile, self._read_with)
            yield Entry(record, Location("the index", number))

    def packed_holdings(self) -> list[str]:
        return []

    def data(self, index: int) -> bytes:
        return f"{self._records[index]}\n".encode()

    def digests(self, salt: int) -> list[int]:
        return [0] * len(self)

    def only(self, indices: Sequence[int]) -> StoredBatch:
        return StoredBatch([self._records[index] for index in indices], self._read_with)


class Indexing:
    """Parses, validates and analyses records, and hands them to an engine."""

    def __init__(self, rules: Rules, sink: Sink) -> None:
        self._rules = rules
        self._sink = sink

    def run(self, numbered: Numbered) -> Tally:
        screened = Screening(self._rules, numbered)
        sequences, batch = screened.parsed
        tally, titles = screened.tally, {sequences[each.index]: each for each in screened.titles}
        changes = [
            _change(sequence, title.record, title.digest, self._rules.profile)
            for sequence, title in titles.items()
        ]
        for sequence, reason in self._sink.write(changes).items():
            title = titles.pop(sequence)
            tally.rejects.append(
                Rejected(title.location, title.id, reason, batch.data(title.index))
            )
        tally.titles = [title_row(title.record) for title in titles.values()]
        tally.kinds.update("title" if row.live else "deletion" for row in tally.titles)
        return tally

    def finish(self) -> Any:
        return self._sink.close()


class Collecting:
    """Parses and validates records, and gives them back."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules

    def run(self, numbered: Numbered) -> Tally:
        screened = Screening(self._rules, numbered)
        sequences, batch = screened.parsed
        for title in screened.titles:
            record, data = title.record, batch.data(title.index)
            facts = version_of(record), record.deleted, title.sources is not None
            packed = Packed(pack(record), title.digest, title.location, data, *facts)
            screened.tally.records.append((sequences[title.index], title.id, pickle.dumps(packed)))
            screened.tally.kinds["deletion" if packed.deleted else "title"] += 1
        return screened.tally

    def finish(self) -> None:
        """Nothing is left over."""


class Writing:
    """Analyses records that have been screened before, and hands them to an engine."""

    def __init__(self, profile: Profile, sink: Sink) -> None:
        self._profile = profile
        self._sink = sink

    def run(self, numbered: tuple[Sequence[int], Sequence[Packed]]) -> Tally:
        records = dict(zip(*numbered, strict=True))
        changes = {
            sequence: _change(sequence, unpack(packed.record), packed.digest, self._profile)
            for sequence, packed in records.items()
        }
        tally = Tally(len(records))
        for sequence, reason in self._sink.write(list(changes.values())).items():
            packed = records[sequence]
            location = packed.location or Location("the index", sequence + 1)
            data = packed.data or f"{packed.record}\n".encode()
            tally.rejects.append(Rejected(location, changes[sequence].id, reason, data))
        return tally

    def finish(self) -> Any:
        return self._sink.close()


class WritingShelves:
    """Hands shelves to an engine. One without content is taken out."""

    def __init__(self, sink: Sink) -> None:
        self._sink = sink

    def run(self, numbered: tuple[Sequence[int], Sequence[StoredShelf]]) -> Tally:
        shelves = dict(zip(*numbered, strict=True))
        changes = [
            Change(sequence, shelf.id, make_shelf(*shelf) if shelf.content else None)
            for sequence, shelf in shelves.items()
        ]
        for sequence, reason in self._sink.write(changes).items():
            raise StorageError(f"cannot store the holdings of {shelves[sequence].id}: {reason}")
        return Tally(len(shelves))

    def finish(self) -> Any:
        return self._sink.close()


def _change(sequence: int, record: Record, digest: int, profile: Profile) -> Change:
    if record.deleted:
        return Change(sequence, record.id, None, Removal(record.redirect, version_of(record)))
    document = make_document(record, profile)
    return Change(sequence, document.id, document, digest=digest)
